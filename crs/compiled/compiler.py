"""Listing every form of a dictionary, and keeping with each the way back to its lemmas.

1. The forward search gives matka its paradigm: cut -ka, then add -ka, -ky, -ce, -ek and so on. All
   the lemmas that share a paradigm are one *class*, which is worked out once.
2. Each form is filed under its *group*, which tells how to undo it. The group of matce says: cut
   -ce, add -ka, and you have the lemma of {sg,dat} and {sg,loc}. It does not name matka, so babce
   and žabce have the same group.
3. Where two lemmas make one form, their groups are joined: ženu is žena's and hnát's.
4. The sorted forms become a finite-state map to their groups' numbers. Forms that end alike and
   have the same group share their states, which is why millions of them take a few megabytes.

Start reading at `_Compiler.add`.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar, cast

from crs import collector, limits
from crs.compiled.container import pack_records
from crs.errors import LimitError
from crs.lookup.forward import Paradigm
from crs.lookup.interpreter import Interpreter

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


class _Group(NamedTuple):
    """The readings of the forms that are this prefix, some core and this suffix.

    Each member is one lemma, as what stands before and after the core, with its list of cells.
    """

    prefix: bytes
    suffix: bytes
    members: tuple[tuple[bytes, bytes, int], ...]

    def widened(self, prefix: bytes, suffix: bytes) -> _Group:
        """The same readings, for a longer prefix and suffix around a shorter core."""
        start, end = prefix[len(self.prefix) :], suffix[: len(suffix) - len(self.suffix)]
        members = tuple(
            (before + start, end + after, cells) for before, after, cells in self.members
        )
        return _Group(prefix, suffix, members)

    def spelt_out(self, form: bytes) -> _Group:
        """The same readings for one form, with no core."""
        core = form[len(self.prefix) : len(form) - len(self.suffix)]
        members = tuple(
            (b"", before + core + after, cells) for before, after, cells in self.members
        )
        return _Group(b"", form, members)

    def record(self) -> bytes:
        members = (b"%b\0%b\0%d" % member for member in self.members)
        return b"\0".join([b"%d\0%d" % (len(self.prefix), len(self.suffix)), *members])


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
        self._groups: _Numbering[_Group] = _Numbering()
        self._joined_groups: dict[tuple[int, int], tuple[int, int]] = {}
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
        for form in sorted(own.keys() & forms.keys()):
            own[form] = self._joined(forms[form], own[form], form)
        forms.update(own)
        if len(forms) > limits.COMPILED_FORMS:
            raise LimitError(f"it has more forms than the limit of {limits.COMPILED_FORMS:,}")

    def sections(self) -> dict[str, bytes]:
        vocabulary = self._interpreter.vocabulary
        keys = [vocabulary.sort_key(cell) for cell in self._cells.listed]
        names = [str(vocabulary.meanings(cell)).encode() for cell in self._cells.listed]
        records = {
            "groups": [group.record() for group in self._groups.listed],
            "cell lists": [
                b"\n".join([names[cell] for cell in sorted(cells, key=keys.__getitem__)])
                for cells in self._cell_lists.listed
            ],
            "cells": names,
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
        lists = (self._cell_lists[frozenset(cells)] for cells in cells_of)
        grouped = [
            (prefix, suffix, self._groups[_Group(prefix, suffix, ((b"", tail, cells),))])
            for (prefix, suffix), cells in zip(affixes, lists, strict=True)
        ]
        return _Class(self._paradigms[record], len(tail), grouped)

    def _merged(self, made: list[tuple[bytes, int]]) -> dict[bytes, int]:
        """Where one lemma makes a form in several ways, one member has all their cells."""
        own: dict[bytes, int] = {}
        for form, number in made:
            if own.setdefault(form, number) != number:
                first, second = self._groups.listed[own[form]], self._groups.listed[number]
                [(before, after, ours)], [(_, _, theirs)] = first.members, second.members
                cells = self._cell_lists[
                    self._cell_lists.listed[ours] | self._cell_lists.listed[theirs]
                ]
                own[form] = self._groups[first._replace(members=((before, after, cells),))]
        return own

    def _joined(self, earlier: int, later: int, form: bytes) -> int:
        """The group of a form that two groups give, with a core that both have in theirs."""
        number, shortest = self._joined_groups.get((earlier, later), (None, 0))
        if number is not None and len(form) >= shortest:
            return number
        groups = self._groups.listed[earlier], self._groups.listed[later]
        prefix = max(groups[0].prefix, groups[1].prefix, key=len)
        suffix = max(groups[0].suffix, groups[1].suffix, key=len)
        has_core = len(form) >= len(prefix) + len(suffix)
        first, second = (
            g.widened(prefix, suffix) if has_core else g.spelt_out(form) for g in groups
        )
        number = self._groups[first._replace(members=first.members + second.members)]
        if has_core:
            self._joined_groups[earlier, later] = number, len(prefix) + len(suffix)
        return number


def _numbers(numbers: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(numbers)}I", *numbers)


def _finite_state_map(numbers: dict[bytes, int]) -> bytes:
    import ducer

    keys = sorted(numbers)
    built = ducer.Map.build(":memory:", zip(keys, map(numbers.__getitem__, keys), strict=True))
    return bytes(cast(bytes, built))
