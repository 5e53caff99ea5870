"""A pair of sides turned into a quick function from a word to its rewritings.

Most rules keep the body of the word and change its ends. What such a rule does depends on the last
few letters alone, so the plain matcher works it out once for each ending.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from crs.base.memory import Memory
from crs.core.sides import (
    Side,
    Variable,
    literal_prefix,
    literal_suffix,
    matches,
    substitute,
    substitutions,
    variables_of,
)
from crs.lookup.search.runs import LONGEST_WORD, run_matcher

Rewrite = Callable[[str], list[str]]
Test = Callable[[str], bool]

_BODY = Variable("body", ".*")
_MOST_REMEMBERED, _MOST_WORDS = 20_000, 2_000


class Affixed(NamedTuple):
    """A side that is a prefix, one variable for the body of the word, and a bounded ending."""

    prefix: str
    body: Variable
    ending: Side

    @property
    def suffix(self) -> str | None:
        """The ending, if it is just letters."""
        letters = [piece for piece in self.ending if isinstance(piece, str)]
        return "".join(letters) if len(letters) == len(self.ending) else None

    @property
    def width(self) -> int:
        return sum(len(p) if isinstance(p, str) else max(p.widths or [0]) for p in self.ending)


def affixed(side: Side) -> Affixed | None:
    """A side as a prefix, a body and an ending; None if it has another shape."""
    prefix = literal_prefix(side)
    rest = side[1:] if prefix else side
    if not rest or isinstance(rest[0], str) or rest[0] in rest[1:]:
        return None
    if any(isinstance(piece, Variable) and piece.widths is None for piece in rest[1:]):
        return None
    return Affixed(prefix, rest[0], rest[1:])


def shortest_value(variable: Variable) -> int | None:
    """0 or 1 if the type is all strings of at least that length; None for any other type."""
    return None if variable.excluded else {".*": 0, ".+": 1}.get(variable.pattern)


class Rewrites:
    def __init__(self) -> None:
        self._rewrites: dict[tuple[Side, Side], Rewrite] = {}
        self._tests: dict[Variable, Test] = {}

    def between(self, source: Side, result: Side) -> Rewrite:
        """The function that rewrites one side to the other, in the plain matcher's order."""
        if (source, result) not in self._rewrites:
            before, after = affixed(source), affixed(result)
            if before and after and before.body is after.body:
                rewrite = _by_ending(before, after, self.test(before.body))
            else:
                rewrite = _by_matching(source, result)
            self._rewrites[source, result] = rewrite
        return self._rewrites[source, result]

    def test(self, variable: Variable) -> Test:
        """A quick function that says whether a string is of the variable's type."""
        if variable not in self._tests:
            self._tests[variable] = _type_test(variable)
        return self._tests[variable]


def _by_matching(source: Side, result: Side) -> Rewrite:
    letters = max((piece for piece in source if isinstance(piece, str)), key=len, default="")
    start, end, match = literal_prefix(source), literal_suffix(source), run_matcher(source)
    variables = variables_of(source)

    def rewrite(word: str) -> list[str]:
        if not (letters in word and word.endswith(end) and word.startswith(start)):
            return []
        if match and len(word) <= LONGEST_WORD:
            return [substitute(result, dict(zip(variables, x, strict=True))) for x in match(word)]
        return [substitute(result, each) for each in substitutions(source, word)]

    return rewrite


def _by_ending(before: Affixed, after: Affixed, accepts: Test) -> Rewrite:
    source = (_BODY, *before.ending)
    start, width, new_prefix = len(before.prefix), before.width, after.prefix

    def changes_of(ending: str) -> list[tuple[int, str]]:
        """How many letters are cut and what is added, for each way in which the ending matches."""
        return [
            (len(ending) - len(each[_BODY]), substitute(after.ending, each))
            for each in substitutions(source, ending)
        ]

    changes = Memory(changes_of, _MOST_REMEMBERED)

    def rewrite(word: str) -> list[str]:
        if start:
            if not word.startswith(before.prefix):
                return []
            word = word[start:]
        results = []
        for cut, added in changes[word[-width:] if width else ""]:
            body = word[:-cut] if cut else word
            if accepts(body):
                results.append(new_prefix + body + added)
        return results

    return rewrite


def _type_test(variable: Variable) -> Test:
    if shortest_value(variable) == 1:
        return bool
    if not variable.excluded:
        return variable.accepts
    width = 1
    others: list[Side] = []
    by_ending: list[Side] = []
    for side in variable.excluded:
        parts = affixed(side)
        if parts is None or parts.prefix or shortest_value(parts.body) is None:
            others.append(side)
        else:
            by_ending.append(side)
            width = max(width, parts.width + 1)
    words = {literal_prefix(side) for side in others if side == (literal_prefix(side),)}
    tests = [_match_test(side) for side in others if side != (literal_prefix(side),)]

    @cache
    def ending_in(letter: str) -> list[Side]:
        return [side for side in by_ending if _may_end_in(side[-1], letter)]

    def is_allowed(ending: str) -> bool:
        return not any(matches(side, ending) for side in ending_in(ending[-1:]))

    verdicts = Memory(is_allowed, _MOST_REMEMBERED)

    is_excluded = Memory(lambda value: any(test(value) for test in tests), _MOST_WORDS)

    def accepts(value: str) -> bool:
        if not verdicts[value[-width:]] or value in words:
            return False
        return not (tests and is_excluded[value])

    return accepts


def _may_end_in(piece: str | Variable, letter: str) -> bool:
    choices = [piece] if isinstance(piece, str) else piece.members
    return choices is None or any(each[-1:] in ("", letter) for each in choices)


def _match_test(side: Side) -> Callable[[str], object]:
    parts = affixed(side)
    if parts is None:
        return _by_matching(side, side)
    return _by_ending(parts, parts, _type_test(parts.body))
