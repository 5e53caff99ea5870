"""Lemmas in groups that inflect alike, cut into stems and affixes where a transducer can cut."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from crs.export.contents.selection import Selection
from crs.export.transducers.folding import Folder
from crs.export.transducers.loops import Affix, Loop, joined, looping_forms, surface_forms
from crs.export.transducers.symbols import Symbols, is_delicate
from crs.lookup.compounds import JOINER
from crs.lookup.search.forward import Paradigm
from crs.lookup.underlying.stems import AffixingLabels
from crs.phonology.segments import is_mark

_Cell = frozenset[str]
# Meanings, prefix and suffix.
_Cells = tuple[tuple[_Cell, Affix, Affix], ...]
_Forms = list[tuple[_Cell, Affix]]

_LAPS_TRIED = 2
_REMEMBERED_LABELS = 1_000
# A noncharacter, which no text holds.
_ANY_LEMMA = "\ufdd2"


class Group(NamedTuple):
    """Stems that take the same affixes.

    A stem is (upper, lower): its lemma is upper + `tail`, and a form prefix + lower + suffix.
    """

    name: str
    tail: str
    cells: _Cells
    stems: list[tuple[str, str]]


class Grouper:
    """Sorts the entries of a selection into groups."""

    def __init__(self, selection: Selection, symbols: Symbols) -> None:
        self._selection = selection
        self._symbols = symbols
        self._joiner = JOINER if selection.description.settings.compounds else ""
        self._groups: dict[tuple[str, _Cells], Group] = {}
        self._regular: dict[Paradigm, Group | None] = {}
        self._looping: dict[tuple[str, str], _Forms] = {}

    def groups(self) -> list[Group]:
        self._find_loops()
        for lemma in self._selection.each_lemma():
            self._symbols.declare(lemma)
            labels = self._selection.description.labels(lemma)
            if len(labels) > 1 or not self._add_regular(lemma, labels[0]):
                self._add_by_forms(lemma, labels)
        return [group for group in self._groups.values() if group.stems]

    def _find_loops(self) -> None:
        selection, system = self._selection, self._selection.description.system
        entries = selection.cyclic_entries
        if not entries:
            return
        folder, phonology = Folder(system), selection.description.phonology
        only_affixes = AffixingLabels(system).of

        @lru_cache(maxsize=_REMEMBERED_LABELS)
        def looping(lemma: str, label: str) -> _Forms | None:
            is_endless = selection.outruns(lemma, label, _LAPS_TRIED)
            return looping_forms(system, folder, lemma, label) if is_endless else None

        for lemma, label in selection.counted("Finding loops", entries, len(entries)):
            # Rules that only add affixes treat all lemmas alike, so one search serves them all.
            forms = looping(_ANY_LEMMA if label in only_affixes else lemma, label)
            if forms is not None:
                forms = [(cell, _with_lemma(form, lemma)) for cell, form in forms]
                if phonology:
                    forms = [(c, f) for c, form in forms for f in surface_forms(form, phonology)]
                if not any(self._has_delicate_loop(form) for _, form in forms):
                    self._looping[lemma, label] = forms
        unfolded = [entry for entry in entries if entry not in self._looping]
        selection.bound_cycles(unfolded, "which does not fold into a finite-state network")

    def _has_delicate_loop(self, form: Affix) -> bool:
        loops = [piece for piece in form if isinstance(piece, Loop)]
        texts = {text for loop in loops for arcs in loop.arcs for text, _ in arcs if text}
        for text in sorted(texts):
            self._symbols.declare(text)
        # A mark is safe on its letter. At the start of an arc it has none.
        bare = (text[0] + "".join(c for c in text if not is_mark(c)) for text in texts)
        return any(map(self._symbols.is_delicate_below, bare))

    def _add_regular(self, lemma: str, label: str) -> bool:
        """Add an entry to the group of its paradigm without spelling out its forms, if that can
        be done."""
        if label in self._selection.interpreter.forward.cyclic_labels or is_delicate(lemma):
            return False
        paradigm = self._selection.paradigm(lemma, label)
        head = lemma[: len(lemma) - len(paradigm.tail)]
        if not head or (self._joiner and not self._symbols.can_join(JOINER + head, paradigm.tail)):
            return False
        if paradigm not in self._regular:
            cells = _regular_cells(paradigm, self._symbols)
            self._regular[paradigm] = self._group(label, paradigm.tail, cells) if cells else None
        group = self._regular[paradigm]
        if group is not None:
            group.stems.append((head, head))
        return group is not None

    def _add_by_forms(self, lemma: str, labels: Iterable[str]) -> None:
        """Cut each form by itself. One that two entries share gets one path, and is found once."""
        seen: set[tuple[_Cell, Affix]] = set()
        for label in labels:
            head, forms = self._forms(lemma, label)
            upper = head if self._symbols.can_join(self._joiner + head, lemma[len(head) :]) else ""
            by_stem: dict[str, list[tuple[_Cell, Affix, Affix]]] = {}
            cuts: dict[Affix, tuple[Affix, str, Affix]] = {}
            for cell, form in forms:
                if (cell, form) not in seen:
                    seen.add((cell, form))
                    if form not in cuts:
                        cuts[form] = self._cut(form, head)
                    prefix, stem, suffix = cuts[form]
                    by_stem.setdefault(stem, []).append((cell, prefix, suffix))
            for stem, cells in by_stem.items():
                own = upper if upper and stem == head else lemma
                self._group(label, lemma[len(own) :], tuple(cells)).stems.append((own, stem))

    def _forms(self, lemma: str, label: str) -> tuple[str, _Forms]:
        """The head that the forms of an entry have in common, and the forms."""
        forms = self._looping.get((lemma, label))
        if forms is None:
            paradigm = self._selection.paradigm(lemma, label)
            spelt = [(form,) if form else () for form in paradigm.forms(lemma)]
            forms = [(cell, spelt[number]) for cell, number in paradigm.cells]
            if len(paradigm.tail) < len(lemma):
                return lemma[: len(lemma) - len(paradigm.tail)], forms
        head = lemma
        for _, form in forms:
            while head and not any(isinstance(piece, str) and head in piece for piece in form):
                head = head[:-1]
        return head, forms

    def _cut(self, form: Affix, head: str) -> tuple[Affix, str, Affix]:
        """Prefix, stem and suffix. The stem is the head or, failing that, a first symbol."""
        texts = [(number, piece) for number, piece in enumerate(form) if isinstance(piece, str)]
        for _, text in texts:
            self._symbols.declare(text)
        cuts = [(number, text.partition(head)) for number, text in texts if head and head in text]
        cuts += [(number, text.partition(self._symbols.split(text)[0])) for number, text in texts]
        for number, (before, stem, after) in cuts:
            if self._symbols.can_join(before, stem, after):
                return joined(form[:number], (before,)), stem, joined((after,), form[number + 1 :])
        return (), "", form

    def _group(self, label: str, tail: str, cells: _Cells) -> Group:
        name = self._selection.description.patterns[label].cells[0]
        return self._groups.setdefault((tail, cells), Group(name, tail, cells, []))


def _regular_cells(paradigm: Paradigm, symbols: Symbols) -> _Cells:
    """A paradigm's cells, unless some head could make its forms hard to cut or alike."""
    if symbols.is_delicate_below("".join(prefix + suffix for prefix, suffix in paradigm.affixes)):
        return ()
    prefixes: dict[tuple[_Cell, str], str] = {}
    letters = ["".join(sorted(prefix + suffix)) for prefix, suffix in paradigm.affixes]
    for cell, number in paradigm.cells:
        prefix = paradigm.affixes[number][0]
        if prefixes.setdefault((cell, letters[number]), prefix) != prefix:
            return ()
    affixes = [(joined((prefix,)), joined((suffix,))) for prefix, suffix in paradigm.affixes]
    return tuple((cell, *affixes[number]) for cell, number in paradigm.cells)


def _with_lemma(form: Affix, lemma: str) -> Affix:
    return tuple(p.replace(_ANY_LEMMA, lemma) if isinstance(p, str) else p for p in form)
