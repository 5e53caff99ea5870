"""Quick matching for a side whose variables are runs of listed letters, as in <rest>e<C>ar.

The plain matcher asks a variable's type about every length. Here a run grows leftward a letter at a
time, and stops at the first that is not of its kind. The order of the results is the same.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from crs.core.sides import Side, Variable

# Within these bounds the plain matcher meets no limit either.
_MOST_VARIABLES, LONGEST_WORD = 5, 30
_RUN = re.compile(r"(?:\.|\[(\^?)([^][\\^&|~:-]+)\])([*+]?)")

# For each way in which a word matches, the values of the side's variables from left to right.
Matcher = Callable[[str], list[tuple[str, ...]]]


class _Run(NamedTuple):
    letters: frozenset[str]
    is_negated: bool
    fewest: int
    most: int


def run_matcher(side: Side) -> Matcher | None:
    """None unless the side has a few variables, each once, and each of them is a run."""
    variables = [piece for piece in side if isinstance(piece, Variable)]
    runs = {each: run for each in variables if (run := _run_of(each))}
    if not 0 < len(runs) == len(variables) <= _MOST_VARIABLES:
        return None
    backward = [piece if isinstance(piece, str) else runs[piece] for piece in reversed(side)]

    def match(word: str) -> list[tuple[str, ...]]:
        ways: list[tuple[int, tuple[str, ...]]] = [(len(word), ())]
        for piece in backward:
            if isinstance(piece, str):
                ways = [(end - len(piece), x) for end, x in ways if word.endswith(piece, 0, end)]
            elif piece is backward[-1] and piece.is_negated and not piece.letters:
                ways = [
                    (0, (word[:end], *x)) for end, x in ways if piece.fewest <= end <= piece.most
                ]
            else:
                ways = [
                    (at, (word[at:end], *x)) for end, x in ways for at in _starts(piece, word, end)
                ]
            if not ways:
                return []
        return [values for end, values in ways if not end]

    return match


def _run_of(variable: Variable) -> _Run | None:
    found = _RUN.fullmatch(variable.pattern)
    if found is None or variable.excluded:
        return None
    negation, letters, repetition = found.groups()
    most = LONGEST_WORD if repetition else 1
    return _Run(frozenset(letters or ""), negation != "", int(repetition != "*"), most)


def _starts(run: _Run, word: str, end: int) -> range:
    """Where a run that ends at a place may start, the shortest first."""
    letters, is_negated, fewest, most = run
    start, earliest = end, max(0, end - most)
    while start > earliest and (word[start - 1] in letters) != is_negated:
        start -= 1
    return range(end - fewest, start - 1, -1)
