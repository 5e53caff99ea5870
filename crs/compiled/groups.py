"""A group: how to get from a form to each of its lemmas, and which cells the form fills there.

The group of matce says: cut two letters, add -ka, and that is a lemma with {sg,dat} and {sg,loc}.
What is not cut, mat-, is the form's core. A group names neither, so babce and žabce share it.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Generic, TypeVar

_Value = TypeVar("_Value", bound=Hashable)
# A lemma, as what stands before and after the core, and the number of its list of cells.
Member = tuple[bytes, bytes, int]
# How many bytes are cut from the start and from the end, and the members in their lemmas' order.
Group = tuple[int, int, tuple[Member, ...]]


class Numbering(dict[_Value, int], Generic[_Value]):
    """Gives each new value the next number."""

    def __init__(self) -> None:
        self.listed: list[_Value] = []

    def __missing__(self, value: _Value) -> int:
        number = self[value] = len(self.listed)
        self.listed.append(value)
        return number


class Groups:
    def __init__(self) -> None:
        self.cell_lists: Numbering[frozenset[int]] = Numbering()
        self._numbers: Numbering[Group] = Numbering()
        self._joined: dict[tuple[int, int, bytes, bytes], int] = {}

    def single(self, prefix: bytes, suffix: str, tail: str, cells: int) -> int:
        """The group of a form that has this prefix and suffix in place of its lemma's tail."""
        while tail and suffix[:1] == tail[0]:  # the less is cut, the more forms share the group
            suffix, tail = suffix[1:], tail[1:]
        return self._numbers[len(prefix), len(suffix.encode()), ((b"", tail.encode(), cells),)]

    def joined(self, earlier: int, single: int, form: bytes, lemma: bytes) -> int:
        """The group of a form that has the `earlier` group, and that a lemma makes once more."""
        first, second = self._numbers.listed[earlier], self._numbers.listed[single]
        start, end, members = first
        before, after, cells = members[-1]
        if before + form[start : len(form) - end] + after == lemma:
            lists = self.cell_lists.listed
            both = self.cell_lists[lists[cells] | lists[second[2][0][2]]]
            return self._numbers[start, end, (*members[:-1], (before, after, both))]
        start, end = max(start, second[0]), max(end, second[1])
        if start + end > len(form):
            start, end = 0, len(form)
        key = (earlier, single, form[:start], form[len(form) - end :])
        if key not in self._joined:
            members = _widened(first, form, start, end) + _widened(second, form, start, end)
            self._joined[key] = self._numbers[start, end, members]
        return self._joined[key]

    def records(self) -> list[bytes]:
        return [
            b"%d\0%d\0%b" % (start, end, b"\0".join([b"%b\0%b\0%d" % each for each in members]))
            for start, end, members in self._numbers.listed
        ]


def _widened(group: Group, form: bytes, start: int, end: int) -> tuple[Member, ...]:
    """A group's members for a shorter core, or for none if the whole form is cut."""
    own_start, own_end, members = group
    if start < own_start:
        core = form[own_start : len(form) - own_end]
        return tuple([(b"", before + core + after, cells) for before, after, cells in members])
    left, right = form[own_start:start], form[len(form) - end : len(form) - own_end]
    return tuple([(before + left, right + after, cells) for before, after, cells in members])


def decode_group(record: bytes) -> tuple[slice, list[Member]]:
    """Where a form's core lies, and its lemmas."""
    fields = record.split(b"\0")
    core = slice(int(fields[0]), -int(fields[1]) or None)
    if len(fields) == 5:
        return core, [(fields[2], fields[3], int(fields[4]))]
    return core, list(zip(fields[2::3], fields[3::3], map(int, fields[4::3]), strict=True))
