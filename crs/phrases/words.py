"""One word inflected, with no needless refusal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from crs.language.reading.features import Cell
from crs.lookup.entries import Entries
from crs.lookup.readings import Reading
from crs.lookup.spellings import Capitals, spellings, with_capital, without_capital
from crs.lookup.words import Lookup
from crs.phrases.grammar import PhraseGrammar


class WordInflector(NamedTuple):
    """`entries` and `analyze` take whether to guess. Both may load the rules, so they come last."""

    grammar: PhraseGrammar
    lookup: Lookup
    entries: Callable[[bool], Entries]
    analyze: Callable[[str, bool], list[Reading]]

    def inflect(self, typed: str, requested: Cell, guess: bool) -> list[Reading]:
        """The readings hold the lexicon's lemma and spelling: see `as_typed`."""
        for lemma in self.lemmas_of(typed):
            readings = self.known(lemma, requested) or self._own_number(lemma, requested)
            if readings := readings or self._completed(lemma, requested):
                return readings
        if readings := self._from_form(typed, requested):
            return readings
        return self.guessed(self.plain(typed), requested) if guess else []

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
        """A long word in capitals is guessed as a name, and a short one as an acronym."""
        is_shouted = typed.isupper() and len(typed) > 4 and typed.isalpha()
        return self.spellings(typed)[1] if is_shouted else typed

    def as_typed(self, reading: Reading, typed: str) -> str:
        """The form, in the capitals that the word was typed in."""
        form, lemma = reading.form, reading.lemma
        if typed.isupper() and typed[1:] and not lemma.isupper():
            return "".join(with_capital(letter, self._capitals) for letter in form)
        if typed[:1].isupper() == lemma[:1].isupper():
            return form
        return (with_capital if typed[:1].isupper() else without_capital)(form, self._capitals)

    def guessed(self, lemma: str, requested: Cell) -> list[Reading]:
        entries = self.entries(True)
        kept = self.grammar.values_of(self.grammar.rules["keeps"])
        if not lemma[:1].isupper() or requested & kept or not kept:
            return entries.readings(lemma, entries.cell(lemma, requested), requested.issubset)

        def forms(label: str) -> list[Reading]:
            for own in sorted(kept, key=self.grammar.vocabulary.declared.meanings.index):
                cells = (frozenset({*cell, own}) for cell in self.grammar.rules["lemma"])
                if any(r.form == lemma for c in cells for r in entries.cell(lemma, c)(label)):
                    return entries.cell(lemma, requested | {own})(label)
            return entries.cell(lemma, requested)(label)

        return entries.readings(lemma, forms, requested.issubset)

    @property
    def _capitals(self) -> Capitals:
        return self.grammar.vocabulary.declared.capitals

    def _cited(self, word: str) -> list[Reading]:
        return [each for each in self.lookup.analyze(word) if self.grammar.is_cited(each.meanings)]

    def _varied(self, typed: str) -> Iterator[str]:
        """moct fills the cell that moci does. ženy is a nominative too, but not the lemma's."""
        styles = self.grammar.styles
        for reading in self._cited(typed):
            forms = self.known(reading.lemma, reading.meanings - styles)
            if any(each.form == reading.lemma for each in forms):
                yield reading.lemma

    def _from_form(self, typed: str, requested: Cell) -> list[Reading]:
        """děti, ona and nebýt keep what they are, unless the request denies it."""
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
        grammar = self.grammar
        kept = grammar.values_of(grammar.rules["keeps"])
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
