"""One word inflected, with no needless refusal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from crs.base.characters import without_accents
from crs.base.memory import BoundedDict
from crs.errors import LimitError
from crs.language.reading.features import Cell
from crs.lookup.entries import Entries
from crs.lookup.readings import GUESS, Reading
from crs.lookup.spellings import Capitals, spellings, with_capital, without_capital
from crs.lookup.words import Lookup
from crs.phrases.grammar import PhraseGrammar, fits, fits_any, unread

if TYPE_CHECKING:
    from crs.text.accents import Permuter

# The source of a reading that a word has only once it is given accents. Users see it as a guess.
ACCENTED = "accented"
_MOST_ACCENTINGS = 5_000


class WordInflector(NamedTuple):
    """Finds a typed word's readings and forms.

    `entries` and `analyze` take whether to guess. Both may load the rules, so they come last.
    """

    grammar: PhraseGrammar
    lookup: Lookup
    entries: Callable[[bool], Entries]
    analyze: Callable[[str, bool], list[Reading]]
    # Guesses are slow, and a column repeats its names.
    guesses: BoundedDict[tuple[str, Cell], list[Reading]]

    def inflect(self, typed: str, requested: Cell, guess: bool) -> list[Reading]:
        """A word's forms, with the lexicon's lemma and spelling: see `as_typed`."""
        for lemma in self.lemmas_of(typed):
            readings = self.known(lemma, requested) or self._own_number(lemma, requested)
            if readings := readings or self._completed(lemma, requested):
                return readings
        if readings := self._from_form(typed, requested):
            return readings
        if not guess or self.is_frozen(typed):
            return []
        return self._by_accents(typed, requested) or self.guessed(self.plain(typed), requested)

    def readings(self, typed: str) -> list[Reading]:
        """What the lexicon knows a word of a phrase as. One with a full stop is nothing."""
        if is_abbreviated(typed):
            return []
        analyze, text = self.lookup.analyze, typed.replace(" ", "")
        readings = analyze(text) or analyze(self.spellings(text)[-1])
        return [each._replace(form=typed) for each in readings if not each.parts] or readings

    def is_frozen(self, typed: str) -> bool:
        """Whether a word never inflects: an abbreviation, a number, or a name such as Palackého."""
        if self.is_frozen_name(typed):
            return True
        terms = self.grammar.rules["frozen"]
        if any(typed in term["words"] for term in terms):
            return True
        readings = self.readings(typed)
        caseless = (each for each in readings if self.grammar.cases.isdisjoint(each.meanings))
        return any(fits(term, each) for each in caseless for term in terms if term["cells"])

    def is_frozen_name(self, typed: str) -> bool:
        """Whether a word with a capital is no lemma, and is spelt as a `frozen` line has it."""
        is_spelt_so = typed[:1].isupper() and fits_any(self.grammar.rules["frozen"], unread(typed))
        return is_spelt_so and not self.lemmas_of(typed)

    def with_accents(self, typed: str) -> list[str]:
        """The known words that give this one when their accents are left out: Jiří for Jiri."""
        letters = "".join(self.grammar.rules["accents"])
        if not letters or not typed.isalpha() or without_accents(typed) != typed:
            return []
        with suppress(LimitError):
            spelt = _permuter(letters).spellings(typed.lower())
            is_name = typed[0].isupper()
            known = self.lookup.engine.readings
            return [
                capital if is_name else each
                for each in islice(spelt, 1, _MOST_ACCENTINGS)
                for capital in [with_capital(each, self._capitals)]
                if known(each) or (is_name and known(capital))
            ]
        return []

    def in_cell(self, word: Reading, wanted: Cell) -> list[Reading]:
        """The forms of a word of a phrase with these meanings, and with the rest of its own."""
        grammar = self.grammar
        cell = grammar.overridden(word.meanings - grammar.styles, wanted)
        # A style marks the words that have it, and pět changes its number with its case.
        plain = cell - grammar.styles
        for each in dict.fromkeys([cell, plain, plain - (grammar.kept - wanted)]):
            if word.source == GUESS:
                forms = self.guessed(word.lemma, each)
            else:
                forms = self.lookup.inflect(word.lemma, each)
            if word.source == ACCENTED:
                forms = [form._replace(source=ACCENTED) for form in forms]
            if forms and word.form != word.lemma:  # a variant that was typed comes first
                return sorted(forms, key=lambda x: x.form.casefold() != word.form.casefold())
            if forms:
                return forms
        return []

    def agreeing(self, word: Reading, wanted: Cell) -> list[Reading]:
        """As `in_cell`, but only in the categories that the word has: tři has no gender."""
        grammar = self.grammar
        has = grammar.values_of([grammar.category_of.get(each, "") for each in word.meanings])
        return self.in_cell(word, wanted & (has | grammar.styles))

    def known(self, lemma: str, requested: Cell) -> list[Reading]:
        return [
            Reading(form, lemma, cell) for form, cell in self.lookup.engine.forms(lemma, requested)
        ]

    def lemmas_of(self, typed: str) -> list[str]:
        """The entries meant: the word, or it in other capitals, or what it is a variant of."""
        knows = self.lookup.engine.knows
        if knows(typed):
            return [typed]
        return list(filter(knows, self.spellings(typed))) or list(self._varied(typed))

    def spellings(self, typed: str) -> list[str]:
        capitals = self._capitals
        return list(dict.fromkeys([*spellings(typed, capitals), with_capital(typed, capitals)]))

    def plain(self, typed: str) -> str:
        """The spelling to guess: a long word in capitals is a name, and a short one an acronym."""
        is_shouted = typed.isupper() and len(typed) > 4 and typed.isalpha()
        return self.spellings(typed)[1] if is_shouted else typed

    def as_typed(self, reading: Reading, typed: str) -> str:
        """The form, in the capitals that the word was typed in, and without accents if it was."""
        form, lemma = reading.form, reading.lemma
        if reading.source == ACCENTED:
            form = without_accents(form)
        if typed.isupper() and typed[1:] and not lemma.isupper():
            return "".join(with_capital(letter, self._capitals) for letter in form)
        if typed[:1].isupper() == lemma[:1].isupper():
            return form
        return (with_capital if typed[:1].isupper() else without_capital)(form, self._capitals)

    def guessed(self, lemma: str, requested: Cell) -> list[Reading]:
        """The forms of a lemma by its likeliest pattern. A name keeps the number that it is in."""
        known = self.guesses.get((lemma, requested))
        if known is None:
            known = self.guesses.remember((lemma, requested), self._new_guess(lemma, requested))
        return list(known)

    def _new_guess(self, lemma: str, requested: Cell) -> list[Reading]:
        entries, grammar = self.entries(True), self.grammar
        keeps_number = lemma[:1].isupper() and not requested & grammar.kept

        def cell_under(label: str) -> Cell:
            for own in grammar.ordered(grammar.kept) if keeps_number else ():
                cells = (frozenset({*cell, own}) for cell in grammar.rules["lemma"])
                if any(r.form == lemma for c in cells for r in entries.cell(lemma, c)(label)):
                    return requested | {own}
            return requested

        def forms(label: str) -> list[Reading]:
            cell = cell_under(label)
            found = entries.cell(lemma, cell)(label)
            # Only some odd word that never inflects has a form for `sg` alone, or for `gen`.
            is_half = bool(cell & grammar.cases) != bool(cell & grammar.kept)
            if is_half and lemma.islower() and not grammar.is_cited(cell):
                return [each for each in found if each.form != lemma]
            return found

        return entries.readings(lemma, forms, requested.issubset)

    @property
    def _capitals(self) -> Capitals:
        return self.grammar.vocabulary.declared.capitals

    def _by_accents(self, typed: str, requested: Cell) -> list[Reading]:
        """The forms of a name by the lemma that it would be with accents."""
        if not typed[:1].isupper() or self._cited(typed):
            return []
        for lemma in self.with_accents(typed):
            if self.lookup.engine.knows(lemma):
                forms = self.inflect(lemma, requested, False)
            else:  # Rybar, after rybář
                forms = self.guessed(lemma, requested) if self.lemmas_of(lemma) else []
            if forms:
                return [each._replace(source=ACCENTED) for each in forms]
        return []

    def _cited(self, word: str) -> list[Reading]:
        return [each for each in self.lookup.analyze(word) if self.grammar.is_cited(each.meanings)]

    def _varied(self, typed: str) -> Iterator[str]:
        """The lemmas of which a word is a variant: moct fills the cell that moci does."""
        styles = self.grammar.styles
        for reading in self._cited(typed):
            forms = self.known(reading.lemma, reading.meanings - styles)
            if any(each.form == reading.lemma for each in forms):
                yield reading.lemma

    def _from_form(self, typed: str, requested: Cell) -> list[Reading]:
        """The forms of a word typed as děti, ona or nebýt, which keeps what it is."""
        grammar = self.grammar
        for reading in self._cited(typed) if typed.islower() and requested else ():
            own = reading.meanings - grammar.lemma_meanings - grammar.styles
            cell = grammar.overridden(own, requested)
            if (
                reading.lemma != typed
                and own <= cell
                and (forms := self.known(reading.lemma, cell))
            ):
                return forms
        return []

    def _own_number(self, lemma: str, requested: Cell) -> list[Reading]:
        """The forms of a name in its own number, if the request gives none."""
        grammar, kept = self.grammar, self.grammar.kept
        owns = (
            reading.meanings & kept
            for reading in ([] if requested & kept else self._cited(lemma))
            if reading.lemma == lemma and grammar.is_name(reading.meanings)
        )
        return next(filter(None, (self.known(lemma, requested | own) for own in owns)), [])

    def _completed(self, lemma: str, requested: Cell) -> list[Reading]:
        """The forms of the smallest cells that hold the request, if they are all the same."""
        cells: dict[Cell, list[Reading]] = {}
        for whole in self.entries(False).paradigms(lemma):
            paradigm = [each for each in whole if not self.grammar.is_bound(each.meanings)]
            fitting = [each for each in paradigm if requested <= each.meanings]
            size = min((len(each.meanings) for each in fitting), default=0)
            fitting = [each for each in fitting if len(each.meanings) == size]
            added = _shared(fitting) - requested - _shared(paradigm) if fitting else ()
            if any(map(self.grammar.is_mark, added)):
                return []
            for reading in fitting:
                cells.setdefault(reading.meanings, []).append(reading)
        forms = {frozenset(each.form for each in cell) for cell in cells.values()}
        return [each for cell in cells.values() for each in cell] if len(forms) == 1 else []


def _shared(readings: list[Reading]) -> Cell:
    return frozenset(readings[0].meanings).intersection(*(each.meanings for each in readings))


def is_abbreviated(text: str) -> bool:
    """Whether a word ends in a full stop. Ing., J. and IV. never inflect."""
    return text.endswith(".")


@lru_cache(maxsize=8)
def _permuter(letters: str) -> Permuter:
    from crs.text.accents import Permuter

    return Permuter(letters)
