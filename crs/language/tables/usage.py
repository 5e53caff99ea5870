"""What a pattern says about the words that use it. It guides tools, and makes no rules.

`takes <S>ek <S>ec` names the lemmas that a pattern is meant for: the rules would as readily make
Purkyněe of Purkyně, but `check` warns of such an entry, and guessing and learning never offer it.
`seldom loc` names the cells in which its words are rare, so that a guess for such a cell prefers
another pattern.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from crs.core.sides import matches
from crs.language.reading.blocks import Block, Takes
from crs.language.reading.features import Selector


class Usage(NamedTuple):
    """The lemmas that a pattern takes, which meet all `conditions`, and its rare cells."""

    conditions: tuple[Takes, ...] = ()
    seldom: Selector = ()

    def refusal(self, lemma: str) -> Takes | None:
        """The first `takes` line that the lemma does not satisfy."""
        small = lemma.lower()
        for takes in self.conditions:
            is_named = not takes.sides or any(matches(side, small) for side in takes.sides)
            if not is_named or any(matches(side, small) for side in takes.excepted):
                return takes
        return None


def usage_of(blocks: Iterable[Block]) -> Usage:
    """What some blocks say together of a pattern's words.

    A table's `takes` or `lemma` line starts afresh.

    An exception's narrows the table's lemmas, and lifts its `except`: the words that a table cannot
    manage are the very ones that an exception is there for.
    """
    conditions: tuple[Takes, ...] = ()
    seldom: Selector = ()
    for block in blocks:
        if block.lemmas or (block.takes and block.kind == "table"):
            conditions = ()
        if block.takes:
            conditions = (*(each._replace(excepted=()) for each in conditions), block.takes)
        seldom += block.seldom
    return Usage(conditions, seldom)
