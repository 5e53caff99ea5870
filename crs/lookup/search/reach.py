"""How far back from a word's end the rules can reach before they come to their affixes.

If all that follows a label looks at the last two letters at most, then whatever becomes of kitap
there starts with kit. So nothing need be worked out for it until a word starts that way.
"""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import cache
from typing import NamedTuple

from crs.core.sides import Side
from crs.core.system import System

# A cycle that shortens the word reaches ever further.
_FURTHEST = 30


class EndChange(NamedTuple):
    """A rule looks at the last `seen` letters, and shortens the word by at most `lost`.

    That is None if it replaces the whole word. One that is not local tests the rest with a type.
    """

    seen: int
    lost: int | None
    is_local: bool
    adds_prefix: bool


class Reach(NamedTuple):
    letters: int = 0
    is_local: bool = True
    adds_prefix: bool = False

    def kept(self, word: str) -> str:
        return word[: max(len(word) - self.letters, 0)]


def reaches_of(
    system: System, ends: Container[str], change_of: Callable[[Side, Side], EndChange | None]
) -> dict[str, Reach | None]:
    """The reach of each label but the `ends`; None where a rule may change any part of a word."""
    start = Reach(len(system.boundary))
    reaches: dict[str, Reach | None] = {x: start for x in system.by_label if x not in ends}
    change_of = cache(change_of)
    waiting = [rule for label in reaches for rule in system.by_label[label]]
    while waiting:
        rule = waiting.pop()
        change = change_of(rule.left, rule.right)
        for label in (each for each in rule.labels if each in reaches):
            reach = reaches[label]
            for continuation in rule.continuations:
                reach = _joined(reach, change, reaches.get(continuation, start))
            if reach != reaches[label]:
                reaches[label] = reach
                waiting += system.by_continuation.get(label, ())
    return reaches


def _joined(known: Reach | None, change: EndChange | None, onward: Reach | None) -> Reach | None:
    if known is None or change is None:
        return None
    if change.lost is None:
        return known._replace(letters=max(known.letters, change.seen))
    if onward is None or onward.letters + change.lost > _FURTHEST:
        return None
    return Reach(
        max(known.letters, change.seen, onward.letters + change.lost),
        known.is_local and change.is_local and onward.is_local,
        known.adds_prefix or change.adds_prefix or onward.adds_prefix,
    )
