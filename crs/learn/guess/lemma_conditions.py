"""A pattern's `takes` lines as plain data, so that an index can hold them and test them quickly.

The records come back from JSON as lists, so they are unpacked and never read by name.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from crs.core.sides import Side, Variable, matches

if TYPE_CHECKING:
    from crs.language.tables.usage import Usage

_MOST_ENDINGS = 1_000
_Test = Callable[[str], bool]


class _PlainVariable(NamedTuple):
    name: str
    pattern: str
    excluded: list[list[str | _PlainVariable]]


class _PlainSides(NamedTuple):
    """Most sides are any stem and one of a few endings. The others are kept piece by piece."""

    endings: list[str]
    others: list[list[str | _PlainVariable]]


class PlainTakes(NamedTuple):
    """What a lemma must match, or None if anything; and what it must not."""

    named: _PlainSides | None
    excepted: _PlainSides


def plain_takes(usage: Usage) -> list[PlainTakes]:
    return [
        PlainTakes(_plain(takes.sides) if takes.sides else None, _plain(takes.excepted))
        for takes in usage.conditions
    ]


def lemma_test(lines: list[PlainTakes]) -> _Test:
    """What `Pattern.takes` would say."""
    tests = [(named and _test(*named), _test(*excepted)) for named, excepted in lines]

    def takes(lemma: str) -> bool:
        small = lemma.lower()
        return all((not named or named(small)) and not but(small) for named, but in tests)

    return takes if tests else bool


def _plain(sides: tuple[Side, ...]) -> _PlainSides:
    endings = {side: _endings(side) for side in sides}
    others = [_pieces(side) for side in sides if not endings[side]]
    return _PlainSides(sorted({ending for each in endings.values() for ending in each}), others)


def _endings(side: Side) -> list[str]:
    """What a side may end in, if it is any stem and then a few choices; otherwise nothing."""
    stem, *rest = side or [""]
    if isinstance(stem, str) or stem.pattern != ".+" or stem.excluded or len({*side}) < len(side):
        return []
    choices = [{piece} if isinstance(piece, str) else piece.members or () for piece in rest]
    is_few = prod(map(len, choices)) <= _MOST_ENDINGS
    return list(map("".join, product(*choices))) if is_few else []


def _pieces(side: Side) -> list[str | _PlainVariable]:
    return [
        p if isinstance(p, str) else _PlainVariable(p.name, p.pattern, [*map(_pieces, p.excluded)])
        for p in side
    ]


def _side(pieces: list[str | _PlainVariable]) -> Side:
    variables = {
        name: Variable(name, pattern, tuple(map(_side, excluded)))
        for name, pattern, excluded in (piece for piece in pieces if not isinstance(piece, str))
    }
    return tuple(piece if isinstance(piece, str) else variables[piece[0]] for piece in pieces)


def _test(endings: list[str], others: list[list[str | _PlainVariable]]) -> _Test:
    ends, sides = tuple(endings), list(map(_side, others))
    return lambda word: word.endswith(ends, 1) or any(matches(side, word) for side in sides)
