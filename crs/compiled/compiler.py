"""Listing every form of a dictionary, and keeping with each the way back to its lemmas.

1. The forward search gives matka its paradigm: cut -ka, then add -ka, -ky, -ce, -ek and so on. All
   the lemmas that share a paradigm are one *class*, which is worked out once.
2. Each form is filed under its *group*, which tells how to undo it. The group of matce says: cut
   -ce, add -ka, and you have the lemma of {sg,dat} and {sg,loc}.
3. Where two lemmas make one form, their groups are joined: ženu is žena's and hnát's.
4. The sorted forms become a finite-state map to their groups' numbers. Forms that end alike and
   have the same group share their states, which is why millions of them take a few megabytes.

Step 4 gets its forms from `sorted_forms`. Start reading at `compile_index`.
"""

from __future__ import annotations

import struct
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from crs.base import garbage_collection, limits
from crs.compiled.container import pack_records
from crs.compiled.endless import ShortForms
from crs.compiled.groups import Groups, Numbering
from crs.compiled.sections import finite_state_map
from crs.compiled.sorted_forms import Buckets, Run
from crs.errors import LimitError
from crs.explain.mistakes.misplaced_sound_rules import suspect_labels
from crs.lookup.compounds import Compounds
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.forward import Paradigm

_MOST_LAST_PARTS = 64


class _Layout(NamedTuple):
    """Which affixes fill which cells. `last_affixes` are those that can end a compound."""

    number: int
    cell_lists: list[int]
    last_affixes: list[int]


class _Class(NamedTuple):
    number: int
    runs: list[Run]
    last_affixes: list[tuple[str, str]]


@garbage_collection.paused()
def compile_index(
    interpreter: Interpreter, lemmas: Collection[str], advance: Callable[[float], None]
) -> tuple[dict[str, object], dict[str, bytes]]:
    """The contents and sections of these lemmas' index; a LimitError if they cannot have one."""
    description = interpreter.description
    # In this order, adding a lemma to the end of a form's group keeps the group sorted.
    ordered = sorted(lemmas)
    lemmas_of = defaultdict(list)
    for lemma in ordered:
        for label in description.dictionary[lemma]:
            lemmas_of[label].append(lemma)
    compiler = _Compiler(interpreter, lemmas)
    classes, entries = {}, sum(map(len, lemmas_of.values()))
    for label, own in lemmas_of.items():
        classes[label] = iter(compiler.classes(label, own))
        advance(len(own) / entries * len(lemmas) / 2)
    for lemma in ordered:
        compiler.add(lemma, classes)
    sections = compiler.sections(lambda share: advance(share * len(lemmas) / 2))
    return compiler.contents(), sections


class _Compiler:
    def __init__(self, interpreter: Interpreter, lemmas: Iterable[str]) -> None:
        self._interpreter = interpreter
        self._description = description = interpreter.description
        self._cyclic = interpreter.forward.cyclic_labels
        cyclic = (x for x in lemmas if not self._cyclic.isdisjoint(description.dictionary[x]))
        count = len(list(cyclic)) if self._cyclic else 0
        self._short_forms = ShortForms(description.system, description.phonology, count)
        self._last_parts: set[str] | None = set()
        self._form_count = 0
        self._buckets = Buckets()
        self._lemmas: dict[bytes, int] = {}
        self._groups = Groups()
        self._endless: set[str] = set()
        self._classes: dict[tuple[Paradigm, frozenset[str]], _Class] = {}
        self._layouts: dict[tuple[tuple[frozenset[str], int], ...], _Layout] = {}
        self._cells: Numbering[frozenset[str]] = Numbering()
        self._paradigms: Numbering[bytes] = Numbering()
        self._entries: Numbering[tuple[tuple[int, ...], tuple[str, ...]]] = Numbering()

    def classes(self, label: str, lemmas: list[str]) -> list[_Class]:
        """Each lemma's class under a label. The search keeps its working for one label only."""
        inherent, forward = self._description.patterns[label].inherent, self._interpreter.forward
        classes = []
        for lemma in lemmas:
            short = self._short_forms.paradigm(lemma, label) if label in self._cyclic else None
            paradigm = short or forward.paradigm(lemma, label)
            key = (paradigm, inherent)
            known = self._classes.get(key) or self._classes.setdefault(key, self._new_class(*key))
            classes.append(known)
            if known.last_affixes:
                self._note_last_parts(lemma[: len(lemma) - len(paradigm.tail)], known, bool(short))
            if short:
                self._endless.add(lemma)
            self._form_count += len(paradigm.affixes)
            if self._form_count > limits.COMPILED_FORMS:
                raise LimitError(f"it has more forms than the limit of {limits.COMPILED_FORMS:,}")
        self._interpreter.underlying_forward.forget_routes()
        return classes

    def add(self, lemma: str, classes: dict[str, Iterator[_Class]]) -> None:
        """File a lemma and its forms. Its classes are the next ones of its labels."""
        spelt, labels = lemma.encode(), self._description.dictionary[lemma]
        numbers = []
        for label in labels:
            number, runs, _ = next(classes[label])
            numbers.append(number)
            self._buckets.file(spelt, runs)
        # An entry with no paradigms is inflected by the rules.
        entry = ((), ()) if lemma in self._endless else (tuple(numbers), labels)
        self._lemmas[spelt] = self._entries[entry]

    def contents(self) -> dict[str, object]:
        patterns, suspects = self._description.patterns, suspect_labels(self._description.system)
        return {
            "suspect patterns": [patterns[label].cells for label in patterns if label in suspects],
            "declared": self._interpreter.vocabulary.declared,
            "longest": self._short_forms.longest if self._endless else None,
            "last parts": None if self._last_parts is None else sorted(self._last_parts),
        }

    def sections(self, advance: Callable[[float], None]) -> dict[str, bytes]:
        spelt = self._buckets.spelt(self._groups, advance)
        forms = finite_state_map(chain.from_iterable(spelt))
        vocabulary, patterns = self._interpreter.vocabulary, self._description.patterns
        keys = [vocabulary.sort_key(cell) for cell in self._cells.listed]
        names = [str(vocabulary.meanings(cell)).encode() for cell in self._cells.listed]
        records = {
            "groups": self._groups.records(),
            "cell lists": [
                b"\n".join([names[cell] for cell in sorted(cells, key=keys.__getitem__)])
                for cells in self._groups.cell_lists.listed
            ],
            "cells": names,
            "entries": [_numbers(paradigms) for paradigms, _ in self._entries.listed],
            "patterns": [
                "\0\0".join("\0".join(patterns[label].cells) for label in labels).encode()
                for _, labels in self._entries.listed
            ],
            "paradigms": self._paradigms.listed,
            "layouts": [
                _numbers([number for cell, affix in cells for number in (self._cells[cell], affix)])
                for cells in self._layouts
            ],
        }
        maps = {"forms": forms, "lemmas": finite_state_map(self._lemmas.items())}
        return maps | {title: pack_records(listed) for title, listed in records.items()}

    def _new_class(self, paradigm: Paradigm, inherent: frozenset[str]) -> _Class:
        layout, tail = self._layout(paradigm), paradigm.tail
        runs: dict[str, Run] = {}
        # Sorted runs are quicker to sort again in their buckets.
        for (prefix, suffix), cells in sorted(
            zip(paradigm.affixes, layout.cell_lists, strict=True)
        ):
            run = runs.get(prefix) or runs.setdefault(
                prefix, Run(prefix.encode(), len(tail.encode()))
            )
            run.endings.append(
                (suffix.encode(), self._groups.single(run.prefix, suffix, tail, cells))
            )
        fields = [f"{self._cells[inherent]}\0{layout.number}", tail, *chain(*paradigm.affixes)]
        number = self._paradigms["\0".join(fields).encode()]
        last = [paradigm.affixes[affix] for affix in layout.last_affixes]
        return _Class(number, list(runs.values()), last)

    def _layout(self, paradigm: Paradigm) -> _Layout:
        key = tuple(paradigm.cells)
        if layout := self._layouts.get(key):
            return layout
        cells_of: list[list[int]] = [[] for _ in paradigm.affixes]
        for meanings, affix in key:
            cells_of[affix].append(self._cells[meanings])
        lists = [self._groups.cell_lists[frozenset(cells)] for cells in cells_of]
        vocabulary = self._interpreter.vocabulary
        fits = Compounds(vocabulary).fits
        lasts = [last for _, _, last in vocabulary.declared.compounds]
        last_affixes = [affix for last in lasts for cell, affix in key if fits(last, cell)]
        self._layouts[key] = _Layout(len(self._layouts), lists, last_affixes)
        return self._layouts[key]

    def _note_last_parts(self, head: str, known: _Class, is_endless: bool) -> None:
        """Collect the forms that can end a compound, while they are few and spelt as alone."""
        parts = self._last_parts
        if parts is not None:
            parts.update(prefix + head + suffix for prefix, suffix in known.last_affixes)
            is_simple = all(part[:1].islower() for part in parts)
            if is_endless or len(parts) > _MOST_LAST_PARTS or not is_simple:
                self._last_parts = None


def _numbers(numbers: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(numbers)}I", *numbers)
