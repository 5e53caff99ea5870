"""Enumerating the forms of a dictionary into the sections of an index."""

from __future__ import annotations

import struct
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar, cast

from crs import collector, limits
from crs.compiled.container import pack_records
from crs.errors import LimitError
from crs.query.forward import Paradigm
from crs.query.interpreter import Interpreter

_Value = TypeVar("_Value", bound=Hashable)
_PROGRESS_STEP = 1000


class _Numbering(dict[_Value, int], Generic[_Value]):
    """Gives each new value the next number."""

    def __init__(self) -> None:
        self.listed: list[_Value] = []

    def __missing__(self, value: _Value) -> int:
        self[value] = len(self.listed)
        self.listed.append(value)
        return self[value]


class _Member(NamedTuple):
    """One lemma of a form: the form less some bytes at each end, plus a tail; and its cells."""

    front: int
    back: int
    tail: bytes
    cells: int


class _Class(NamedTuple):
    """A paradigm ready to use: its record's number, and each affix pair with its group."""

    number: int
    tail_length: int
    affixes: list[tuple[bytes, bytes, int]]


@collector.paused()
def compile_sections(
    interpreter: Interpreter, lemmas: Iterable[str], advance: Callable[[float], None]
) -> dict[str, bytes]:
    """The index of these lemmas; a LimitError if one of them has no end of forms."""
    compiler = _Compiler(interpreter)
    # In this order, adding a lemma to the end of a form's group keeps the group sorted.
    for count, lemma in enumerate(sorted(lemmas), 1):
        compiler.add(lemma)
        if count % _PROGRESS_STEP == 0:
            advance(_PROGRESS_STEP)
    return compiler.sections()


class _Compiler:
    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self._forms: dict[bytes, int] = {}
        self._lemmas: dict[bytes, int] = {}
        self._classes: dict[tuple[Paradigm, frozenset[str]], _Class] = {}
        self._cells: _Numbering[frozenset[str]] = _Numbering()
        self._cell_lists: _Numbering[frozenset[int]] = _Numbering()
        self._groups: _Numbering[tuple[_Member, ...]] = _Numbering()
        self._joined_groups: dict[tuple[int, int], int] = {}
        self._layouts: _Numbering[bytes] = _Numbering()
        self._paradigms: _Numbering[bytes] = _Numbering()
        self._entries: _Numbering[tuple[int, ...]] = _Numbering()

    def add(self, lemma: str) -> None:
        spelt = lemma.encode()
        classes = [self._class(lemma, x) for x in self._interpreter.description.dictionary[lemma]]
        self._lemmas[spelt] = self._entries[tuple([each.number for each in classes])]
        made = [
            (prefix + head + suffix, group)
            for _, tail_length, affixes in classes
            for head in [spelt[: len(spelt) - tail_length]]
            for prefix, suffix, group in affixes
        ]
        own = dict(made)
        if len(own) < len(made):
            own = self._merged(made)
        forms = self._forms
        for form in own.keys() & forms.keys():
            own[form] = self._joined(forms[form], own[form])
        forms.update(own)
        if len(forms) > limits.COMPILED_FORMS:
            raise LimitError(f"it has more forms than the limit of {limits.COMPILED_FORMS:,}")

    def sections(self) -> dict[str, bytes]:
        vocabulary = self._interpreter.vocabulary
        keys = [vocabulary.sort_key(cell) for cell in self._cells.listed]
        records = {
            "groups": [
                b"\0".join(b"%d\0%d\0%b\0%d" % member for member in group)
                for group in self._groups.listed
            ],
            "cell lists": [
                _numbers(sorted(cells, key=keys.__getitem__)) for cells in self._cell_lists.listed
            ],
            "cells": [str(vocabulary.meanings(cell)).encode() for cell in self._cells.listed],
            "entries": list(map(_numbers, self._entries.listed)),
            "paradigms": self._paradigms.listed,
            "layouts": self._layouts.listed,
        }
        maps = {"forms": _finite_state_map(self._forms), "lemmas": _finite_state_map(self._lemmas)}
        return maps | {title: pack_records(listed) for title, listed in records.items()}

    def _class(self, lemma: str, label: str) -> _Class:
        paradigm = self._interpreter.forward.paradigm(lemma, label)
        key = (paradigm, self._interpreter.description.patterns[label].inherent)
        known = self._classes.get(key)
        if known is None:
            known = self._classes[key] = self._new_class(*key)
        return known

    def _new_class(self, paradigm: Paradigm, inherent: frozenset[str]) -> _Class:
        tail = paradigm.tail.encode()
        affixes = [(prefix.encode(), suffix.encode()) for prefix, suffix in paradigm.affixes]
        cells_of: list[list[int]] = [[] for _ in affixes]
        layout: list[int] = []
        for meanings, affix in paradigm.cells:
            cell = self._cells[meanings]
            cells_of[affix].append(cell)
            layout += cell, affix
        fields = [b"%d" % self._cells[inherent], b"%d" % self._layouts[_numbers(layout)], tail]
        record = b"\0".join([*fields, *(part for pair in affixes for part in pair)])
        grouped = [
            (prefix, suffix, self._groups[(member,)])
            for (prefix, suffix), cells in zip(affixes, cells_of, strict=True)
            for member in [
                _Member(len(prefix), len(suffix), tail, self._cell_lists[frozenset(cells)])
            ]
        ]
        return _Class(self._paradigms[record], len(tail), grouped)

    def _merged(self, made: list[tuple[bytes, int]]) -> dict[bytes, int]:
        """Where one lemma makes a form in several ways, one member has all their cells."""
        own: dict[bytes, int] = {}
        for form, group in made:
            first, second = (self._groups.listed[each][0] for each in (own.get(form, group), group))
            cells = self._cell_lists.listed[first.cells] | self._cell_lists.listed[second.cells]
            own[form] = self._groups[(first._replace(cells=self._cell_lists[cells]),)]
        return own

    def _joined(self, earlier: int, later: int) -> int:
        if (earlier, later) not in self._joined_groups:
            members = self._groups.listed[earlier] + self._groups.listed[later]
            self._joined_groups[earlier, later] = self._groups[members]
        return self._joined_groups[earlier, later]


def _numbers(numbers: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(numbers)}I", *numbers)


def _finite_state_map(numbers: dict[bytes, int]) -> bytes:
    import ducer

    keys = sorted(numbers)
    built = ducer.Map.build(":memory:", zip(keys, map(numbers.__getitem__, keys), strict=True))
    return bytes(cast(bytes, built))
