"""Questions to a morphology's `phrase` block."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache

from crs.language.reading.features import STYLE, Cell
from crs.language.reading.phrases import Cells, Link, PhraseRules, Term, no_phrase_rules
from crs.lookup.readings import Meanings, Reading
from crs.lookup.vocabulary import Vocabulary, is_among
from crs.lookup.word_types import WordTypes


class PhraseGrammar:
    def __init__(self, vocabulary: Vocabulary, rules: PhraseRules) -> None:
        self.vocabulary = vocabulary
        self.rules = rules
        self._categories = vocabulary.declared.categories
        self.category_of = vocabulary.category_of
        self.styles = frozenset(self._categories.get(STYLE, ()))
        self.lemma_meanings = frozenset(meaning for cell in rules["lemma"] for meaning in cell)

    @cached_property
    def inflecting(self) -> Cell:
        """The meanings in which every name inflects, as against those that say what it is."""
        named = {self.category_of.get(meaning, "") for meaning in self.lemma_meanings}
        return self.values_of({*named, *self.rules["keeps"]})

    @cached_property
    def cases(self) -> Cell:
        """The rivals of the first `lemma` cell."""
        first = (meaning for cell in self.rules["lemma"][:1] for meaning in cell)
        return self.values_of([self.category_of.get(meaning, "") for meaning in first])

    @cached_property
    def agreeing(self) -> Cell:
        """The meanings in which any two words agree."""
        return self.values_of([name for link in self.rules["links"] for name in link["categories"]])

    @cached_property
    def genders(self) -> Cell:
        """The meanings that a noun has for life, and that other words take from it."""
        return self.agreeing - self.inflecting

    @cached_property
    def kept(self) -> Cell:
        """The meanings that a name keeps unless it is asked for others: its number."""
        return self.values_of(self.rules["keeps"])

    @cached_property
    def first_number(self) -> Cell:
        return frozenset(self.ordered(self.kept)[:1])

    @cached_property
    def cited_case(self) -> Cell:
        """The case in which a phrase is named."""
        return self.cases & self.lemma_meanings

    def ordered(self, meanings: Cell) -> list[str]:
        return list(self.vocabulary.meanings(frozenset(meanings)))

    def values_of(self, categories: Collection[str]) -> Cell:
        return frozenset(v for name in categories for v in self._categories.get(name, ()))

    def overridden(self, cell: Cell, wanted: Cell) -> Cell:
        """A cell with the wanted meanings in place of their rivals."""
        rivals = self.values_of([self.category_of.get(meaning, "") for meaning in wanted])
        return (cell - rivals) | wanted

    def is_cited(self, meanings: Cell) -> bool:
        """Whether a word in this cell can stand as a lemma."""
        return is_among(self.rules["lemma"], meanings)

    def is_name(self, meanings: Cell) -> bool:
        return is_among(self.rules["name"], meanings)

    def is_bound(self, meanings: Cell) -> bool:
        return is_among(self.vocabulary.declared.bound, meanings)

    def is_mark(self, meaning: str) -> bool:
        """Whether it is a style, or stands against nothing but its absence, as negation does."""
        rivals = self._categories.get(self.category_of.get(meaning, ""), ())
        return meaning in self.styles or len(rivals) < 2

    def is_modifier(self, reading: Reading) -> bool:
        return fits_any(self.rules["modifiers"], reading)

    def head_rank(self, reading: Reading, given: Cells | None = None) -> int | None:
        """How likely a head it is, 0 first; None if it cannot be one.

        A head is typed as a lemma is, unless a word before it may have `given` it another case.
        """
        is_inflected = given is not None and not self.cases.isdisjoint(reading.meanings)
        if not (is_inflected or self.is_cited(reading.meanings)):
            return None
        ranks = (rank for rank, term in enumerate(self.rules["heads"]) if fits(term, reading))
        return next(ranks, None)

    def link(self, first: Reading, between: str, second: Reading) -> tuple[int, Link] | None:
        """The first line that links two readings, with its number."""
        for number, link in enumerate(self.rules["links"]):
            is_named = link["between"] == between and fits(link["first"], first)
            if is_named and fits(link["second"], second) and self._agree(link, first, second):
                return number, link
        return None

    def _agree(self, link: Link, first: Reading, second: Reading) -> bool:
        both = first.meanings | second.meanings
        return bool(link["when"]) or all(
            len(both.intersection(self._categories[name])) < 2 for name in link["categories"]
        )


def fits(term: Term, reading: Reading) -> bool:
    if "pattern" in term:
        return bool(_word_types(term["pattern"]).of(reading.form.lower()))
    if term["words"]:
        return reading.lemma.casefold() in term["words"] or reading.form.casefold() in term["words"]
    return is_among(term["cells"], reading.meanings)


def fits_any(terms: Iterable[Term], reading: Reading) -> bool:
    return any(fits(term, reading) for term in terms)


def unread(text: str) -> Reading:
    """A word as a reading with no meanings, which only a term of words or a pattern can fit."""
    return Reading(text, text, Meanings())


@lru_cache(maxsize=256)
def _word_types(pattern: str) -> WordTypes:
    return WordTypes("phrase", [pattern])


@lru_cache(maxsize=8)
def grammar_of(vocabulary: Vocabulary) -> PhraseGrammar:
    # An older compiled file lacks the newer kinds of line.
    rules = no_phrase_rules()
    rules.update(vocabulary.declared.phrases or rules)
    return PhraseGrammar(vocabulary, rules)
