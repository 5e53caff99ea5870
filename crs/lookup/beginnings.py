"""Which of some types a word may belong to, going by its first letters.

A match under a time limit is slow, so it is made once for each beginning that is met, and only
with the types that the shorter beginning has left: few types are left after `p`, and none after
`ps`, so psa and pstruh cost no match at all.
"""

from __future__ import annotations

from collections.abc import Sequence

from crs.core.sides import Variable

_MOST_REMEMBERED = 50_000


class Beginnings(dict[str, list[int]]):
    """For each beginning, the numbers of the types that may have a string which begins so."""

    def __init__(self, types: Sequence[Variable]) -> None:
        self._types = types
        self._listed = [
            None
            if each.members is None
            else {m[:n] for m in each.members for n in range(len(m) + 1)}
            for each in types
        ]

    def __missing__(self, start: str) -> list[int]:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        left = self[start[:-1]] if start[1:] else range(len(self._types))
        return self.setdefault(start, [n for n in left if self._allows(n, start)] if left else [])

    def _allows(self, number: int, start: str) -> bool:
        listed = self._listed[number]
        return self._types[number].may_start_with(start) if listed is None else start in listed
