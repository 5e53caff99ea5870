"""A request that no entry answers as it stands, given to a word or to a phrase."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from crs.base.memory import BoundedDict
from crs.errors import RequestError
from crs.language.reading.features import Cell
from crs.lookup.entries import Entries
from crs.lookup.grids import sections_of
from crs.lookup.readings import GUESS, LEXICON, Meanings, Reading, Remarked
from crs.lookup.tables import EntryTable, lemma_tables
from crs.lookup.words import Lookup
from crs.phrases.constituents import Role, words_of
from crs.phrases.grammar import grammar_of
from crs.phrases.groups import HeadGroup
from crs.phrases.inflection import Phrase, frozen_remark, is_guessed_to_stay, left_remark
from crs.phrases.words import WordInflector

if TYPE_CHECKING:
    from crs.language.outline import Outline

_MOST_GUESSES = 20_000
_GUESSES: WeakKeyDictionary[Lookup, BoundedDict[tuple[str, Cell], list[Reading]]] = (
    WeakKeyDictionary()
)


class Requests(NamedTuple):
    words: WordInflector
    guess: bool
    outline: Callable[[], Outline]

    def inflect(self, lemma: str, requested: Cell) -> list[Reading]:
        if phrase := self.phrase(lemma, requested):
            return phrase.inflect(requested) if self.guess or not phrase.guesses() else []
        if readings := self.words.lookup.inflect(lemma, requested):
            return readings
        forms = self.words.inflect(lemma, requested, self.guess)
        if not forms:
            return self._frozen(lemma, requested)
        readings = Remarked(self._as_typed(each, lemma) for each in forms)
        if is_guessed_to_stay(self.words, lemma, forms):
            readings.remark = left_remark([lemma])
        return readings

    def agreement(self, lemma: str, requested: Cell) -> Meanings:
        """The gender and number that a word outside would agree with, or a RequestError."""
        grammar = self.words.grammar
        if not requested & grammar.cases:
            requested |= grammar.cited_case
        if not words_of(lemma)[0]:
            raise RequestError("there is no word to agree with")
        phrase = Phrase(self.words, lemma, requested, self.guess)
        cell = phrase.whole.agreement(requested) if self.guess or not phrase.guesses() else None
        if cell is None and self.words.is_frozen(lemma) and self.words.lemmas_of(lemma):
            cell = self.words.readings(lemma)[0].meanings | grammar.first_number  # ČEZ
        if cell is None:
            raise RequestError(
                f"cannot tell what agrees with {lemma}: {phrase.obstacle(requested)}"
            )
        return grammar.vocabulary.meanings(cell & (grammar.genders | grammar.kept))

    def phrase(self, lemma: str, requested: Cell) -> Phrase | None:
        """The lemma as a phrase; None for one word, or for e-mail, in which nothing agrees."""
        if len(words_of(lemma)[0]) < 2 or self.words.lemmas_of(lemma) == [lemma]:
            return None
        phrase = Phrase(self.words, lemma, requested, self.guess)
        is_joined = len(phrase.whole.members) > 1 and (self.guess or not phrase.guesses())
        is_spaced = len(lemma.split()) > 1 or "." in lemma or "," in lemma
        return phrase if is_joined or is_spaced else None

    def roles(self, lemma: str, requested: Cell) -> list[Role]:
        """How the request is read, if not as it stands."""
        if phrase := self.phrase(lemma, requested):
            return phrase.whole.inflected(requested).roles
        if self.words.lookup.inflect(lemma, requested):
            return []
        forms = self.words.inflect(lemma, requested, self.guess)
        if not forms:
            return [
                Role(lemma, "stays in every case", None) for _ in self._frozen(lemma, requested)
            ]
        if forms[0].source == GUESS and forms[0].lemma == lemma:
            return []
        cell = [each for each in forms if each.meanings == forms[0].meanings]
        return [Role(lemma, f"read as {forms[0].lemma} {{{forms[0].meanings}}}", cell)]

    def paradigm(self, lemma: str) -> list[Reading]:
        """Every form of a phrase, or of an entry that is typed otherwise."""
        if not (self.phrase(lemma, frozenset()) or self.words.lemmas_of(lemma)):
            return []
        readings = [each for table in self.tables(lemma, frozenset()) for each in table.readings]
        return [self._as_typed(each, lemma) for each in readings]

    def tables(self, lemma: str, narrowed_to: Cell) -> list[EntryTable]:
        if phrase := self.phrase(lemma, narrowed_to):
            is_allowed = self.guess or not phrase.guesses()
            return self._phrase_tables(phrase, narrowed_to) if is_allowed else []
        entries = self.words.entries(self.guess)
        lemmas = self.words.lemmas_of(lemma) or [lemma]
        return [
            table
            for each in lemmas
            for table in lemma_tables(entries, self.outline(), each, narrowed_to)
        ]

    def _as_typed(self, reading: Reading, typed: str) -> Reading:
        source = LEXICON if reading.source == LEXICON else GUESS
        return reading._replace(form=self.words.as_typed(reading, typed), source=source)

    def _frozen(self, typed: str, requested: Cell) -> list[Reading]:
        """The one form of a word that never inflects, if a case is asked of it."""
        grammar = self.words.grammar
        is_case = bool(requested & grammar.cases) and requested <= grammar.agreeing
        if not (is_case and self.words.is_frozen(typed)):
            return []
        readings = Remarked([Reading(typed, typed, grammar.vocabulary.meanings(requested))])
        if typed.isalpha() and not self.words.lemmas_of(typed):
            readings.remark = frozen_remark(typed)
        return readings

    def _phrase_tables(self, phrase: Phrase, narrowed_to: Cell) -> list[EntryTable]:
        grammar, own = self.words.grammar, frozenset[str]()
        # Only a group varies as its head does. The others have a form for each case.
        cells, about = [frozenset({case}) for case in grammar.ordered(grammar.cases)], []
        if isinstance(phrase.whole, HeadGroup) and (head := phrase.whole.head):
            own = head.meanings - grammar.inflecting - grammar.styles
            entries = self.words.entries(head.source == GUESS)
            tables = lemma_tables(entries, self.outline(), head.lemma, own)
            cells = list(dict.fromkeys(x.meanings for table in tables for x in table.readings))
            cells = [cell for cell in cells if not grammar.is_bound(cell)]
            about = [str(grammar.vocabulary.meanings(frozenset(own))), f"head {head.form}"]
        readings = [x for cell in cells for x in phrase.inflect(cell) if narrowed_to <= x.meanings]
        if not readings:
            return []
        if phrase.guesses():
            about.append(GUESS)
        heading = f"{phrase.text} ({'; '.join(about)})" if about else phrase.text
        if not isinstance(phrase.whole, HeadGroup):  # one column, though the number varies by case
            in_order = grammar.vocabulary.meanings
            shown = [x._replace(meanings=in_order(x.meanings & grammar.cases)) for x in readings]
            return [EntryTable(heading, sections_of(self.outline(), shown, own), readings, "")]
        return [EntryTable(heading, sections_of(self.outline(), readings, own), readings, "")]


def requests_to(
    lookup: Lookup,
    entries: Callable[[bool], Entries],
    analyze: Callable[[str, bool], list[Reading]],
    guess: bool,
    outline: Callable[[], Outline],
) -> Requests:
    guesses = _GUESSES.setdefault(lookup, BoundedDict(_MOST_GUESSES))
    words = WordInflector(grammar_of(lookup.vocabulary), lookup, entries, analyze, guesses)
    return Requests(words, guess, outline)
