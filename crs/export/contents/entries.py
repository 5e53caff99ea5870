"""Entries with all their forms, one at a time, for the formats that list them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from crs.errors import RequestError
from crs.export.contents.selection import Selection
from crs.lookup.compounds import Compounds
from crs.lookup.readings import Meanings, Reading
from crs.lookup.search.forward import Paradigm

_REMEMBERED = 4096
_Selector = list[list[str]]


class ExportedEntry(NamedTuple):
    """An entry or a compound with all its forms.

    `pattern` holds a lexicon line's pattern and columns, and nothing for a compound.

    `cells` are (meanings, form) in declared order, the standard variant of a cell first.
    """

    lemma: str
    pattern: tuple[str, ...]
    inherent: Meanings
    cells: list[tuple[Meanings, str]]
    is_cut: bool = False


class _Rule(NamedTuple):
    """A `compound` line, with the lemmas that can stand first and last by it."""

    first: _Selector
    repeats: bool
    last: _Selector
    firsts: list[str]
    lasts: list[str]


class ExportedEntries:
    """The entries of a selection, inflected one at a time.

    Making this settles the selection's notes, so that a format can write them first.
    """

    def __init__(self, selection: Selection, *, compounds: bool = False) -> None:
        self._selection = selection
        self._vocabulary = selection.interpreter.vocabulary
        self._compounds = Compounds(self._vocabulary)
        self._is_bound = self._compounds.is_bound
        self._ordered = lru_cache(_REMEMBERED)(self._order)
        self._readings = lru_cache(_REMEMBERED)(self._read)
        selection.bound_cycles(selection.cyclic_entries, "and this format has no cycles")
        self._rules = self._compound_rules(compounds)
        selection.note_spellings()

    def __iter__(self) -> Iterator[ExportedEntry]:
        for lemma in self._selection.each_lemma():
            yield from self._of(lemma)
        for rule in self._rules:
            for joins in range(1, (self._selection.depth or 0) + 1 if rule.repeats else 2):
                total = len(rule.firsts) ** joins * len(rule.lasts)
                choices = product(*[rule.firsts] * joins, rule.lasts)
                for lemmas in self._selection.counted("Compounding", choices, total):
                    yield self._compound(lemmas, [rule.first] * joins + [rule.last])

    def is_bound(self, entry: ExportedEntry, meanings: Meanings) -> bool:
        """Whether a form is only a part. A compound stands alone, even if its parts are bound."""
        return bool(entry.pattern) and self._is_bound(meanings)

    def standing_alone(self) -> Iterator[ExportedEntry]:
        """The entries without their bound forms."""
        has_bound = False
        for entry in self:
            if self._vocabulary.declared.bound:
                free = [cell for cell in entry.cells if not self.is_bound(entry, cell[0])]
                has_bound = has_bound or len(free) < len(entry.cells)
                entry = entry._replace(cells=free)
            yield entry
        if has_bound:
            self._selection.notes.append("Left out: bound forms, which never stand alone.")

    def _of(self, lemma: str) -> Iterator[ExportedEntry]:
        description = self._selection.description
        for label in description.labels(lemma):
            paradigm = self._selection.paradigm(lemma, label)
            forms = paradigm.forms(lemma)
            cells = [(meanings, forms[number]) for meanings, number in self._ordered(paradigm)]
            if len(set(forms)) < len(forms):
                cells = list(dict.fromkeys(cells))
            pattern = description.patterns[label]
            inherent = self._vocabulary.meanings(pattern.inherent)
            yield ExportedEntry(
                lemma, pattern.cells, inherent, cells, (lemma, label) in self._selection.cut
            )

    def _order(self, paradigm: Paradigm) -> list[tuple[Meanings, int]]:
        cells = sorted(paradigm.cells, key=lambda cell: self._vocabulary.sort_key(cell[0]))
        return [(self._vocabulary.meanings(meanings), number) for meanings, number in cells]

    def _compound_rules(self, are_listed: bool) -> list[_Rule]:
        """The rules whose compounds are to be listed. Those that are not get a note."""
        depth, notes = self._selection.depth, self._selection.notes
        rules = [
            _Rule(first, repeats, last, self._fitting(first), self._fitting(last))
            for first, repeats, last in self._vocabulary.declared.compounds
        ]
        rules = [rule for rule in rules if rule.firsts and rule.lasts]
        endless = next((rule for rule in rules if rule.repeats), None)
        if are_listed and endless and depth is None:
            first, last = endless.firsts[0], endless.lasts[-1]
            raise RequestError(
                f"there is no last compound ({first}+{last}, {first}+{first}+{last}, …), and this "
                "format has no cycles. --depth 0 leaves compounds out; --depth 1 lists those of "
                "two parts"
            )
        if rules and not (are_listed and depth):
            remedy = " --depth 1 lists those of two parts." if are_listed else ""
            notes.append(f"Left out: compounds and words with clitics.{remedy}")
            return []
        if endless and depth:
            notes.append(f"Left out: compounds of more than {depth + 1} parts.")
        return rules

    def _fitting(self, selector: _Selector) -> list[str]:
        lemmas = self._selection.each_lemma("Finding parts")
        return [lemma for lemma in lemmas if any(True for _ in self._parts(lemma, selector))]

    def _read(self, lemma: str) -> list[Reading]:
        cells = (cell for entry in self._of(lemma) for cell in entry.cells)
        return [Reading(form, lemma, meanings) for meanings, form in cells if form]

    def _parts(self, lemma: str, selector: _Selector) -> Iterator[Reading]:
        return (r for r in self._readings(lemma) if self._compounds.fits(selector, r.meanings))

    def _compound(self, lemmas: tuple[str, ...], selectors: list[_Selector]) -> ExportedEntry:
        choices = product(*map(self._parts, lemmas, selectors))
        wholes = [self._compounds.joined(parts) for parts in choices]
        wholes.sort(key=lambda whole: self._vocabulary.sort_key(whole.meanings))
        cells = dict.fromkeys((whole.meanings, whole.form) for whole in wholes)
        return ExportedEntry(wholes[0].lemma, (), Meanings(), list(cells))
