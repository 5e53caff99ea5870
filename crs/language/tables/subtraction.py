"""Rewrites that drop a variable, as rules that can run backwards.

Tohono O'odham makes the perfective hi:n of hi:nk by `<S>C -> <S>`. Definition 3 wants the same
variables on both sides, so this stands for a rule for each member of C: `<S>k -> <S>`, and so on.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import prod

from crs.base import limits
from crs.core.sides import Side, Variable, variables_of
from crs.errors import FileError, Place, fault
from crs.language.reading.forms import joined, require_symmetry


def reversible(
    left: Side, right: Side, place: Place, advise: Callable[[], str] | None = None
) -> list[tuple[Side, Side]]:
    """The sides as they are or, if they drop variables, a pair for each value of those."""
    dropped = [each for each in variables_of(left) if each not in right]
    members = [_members(each, place) for each in dropped]
    if not dropped or not all(members) or not set(variables_of(right)) <= set(left):
        require_symmetry(left, right, place, advise)
        return [(left, right)]
    if prod(map(len, members)) > limits.SUBTRACTED_STRINGS:
        message = f"this subtracts more strings than the limit of {limits.SUBTRACTED_STRINGS:,}"
        raise fault(place, message, "Subtract one variable at a time, by alternations.")
    values = (dict(zip(dropped, each, strict=True)) for each in product(*members))
    return [(_with_values(left, each), right) for each in values]


def _members(variable: Variable, place: Place) -> list[str]:
    """The strings of a type; none if they cannot be listed."""
    if variable.members is not None:
        return sorted(variable.members)
    from crs.language.sounds.types import type_pattern
    from crs.phonology.patterns import strings_of
    from crs.phonology.segments import Segmenter

    try:
        strings = strings_of(type_pattern(variable, Segmenter(), place), limits.SUBTRACTED_STRINGS)
    except FileError:
        return []
    # A class holds letters with their marks in a sound rule, but not in a side.
    return sorted(filter(variable.accepts, map("".join, strings or ())))


def _with_values(side: Side, values: dict[Variable, str]) -> Side:
    return joined(piece if isinstance(piece, str) else values.get(piece, piece) for piece in side)
