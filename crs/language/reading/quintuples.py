"""Rules written as in the paper: ({labels}, {meanings}, left, right, {continuations})."""

from __future__ import annotations

import re
from collections.abc import Iterator

from crs.core.system import FINAL, Origin, Rule
from crs.errors import fault
from crs.language.reading.features import Features, listed_names
from crs.language.reading.forms import Variables, require_symmetry
from crs.language.reading.lines import QUOTED, Token
from crs.language.reading.scopes import Scopes

_SET = re.compile(r"\{([^{}]*)\}")
_SIDE = re.compile(rf"((?:\\.|{QUOTED}|[^\s,])+)")
_SPACE = re.compile(r"\s*")
_SHAPE = "A rule is ({labels}, {meanings}, left, right, {continuations})."
_QUOTING = 'Quote a side that is empty or has a comma or space: "". Write a leading # as \\#.'


def parse_quintuples(line: Token, features: Features, variables: Variables) -> Iterator[Rule]:
    """The rules of a line. It may hold several, as in Fig. 1."""
    scanner = _Scanner(line)
    while not scanner.at_end():
        origin = Origin(scanner.sign("(").place)
        labels = scanner.field(_SET, "the labels, in braces", ",")
        meanings = scanner.field(_SET, "the meanings, in braces", ",")
        left = scanner.field(_SIDE, "the left side", ",", _QUOTING)
        right = scanner.field(_SIDE, "the right side", ",", _QUOTING)
        continuations = scanner.field(_SET, "the continuations, in braces", ")")
        scanner.skip(",")
        if FINAL in _labels(labels):
            raise fault(labels.place, "no rule may have the label 0", "0 ends a derivation.")
        sides = variables.strict_side(left), variables.strict_side(right)
        require_symmetry(*sides, right.place)
        selectors = [features.selector(name) for name in listed_names(meanings)]
        for cell in features.unified(selectors, meanings.place):
            own, onward = (_resolved(each, features.scopes) for each in (labels, continuations))
            yield Rule(own, cell, *sides, onward, origin)


def _resolved(listed: Token, scopes: Scopes) -> tuple[str, ...]:
    return tuple(scopes.table(Token(name, listed.place)).text for name in _labels(listed))


def _labels(listed: Token) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(name.text for name in listed_names(listed)))
    if not names:
        raise fault(listed.place, "expected a label", "Name one; {0} ends a derivation.")
    return names


class _Scanner:
    """Reads the fields and signs of a quintuple from left to right."""

    def __init__(self, line: Token) -> None:
        self._line = line
        self._position = 0

    def at_end(self) -> bool:
        space = _SPACE.match(self._line.text, self._position)
        self._position = space.end() if space else self._position
        return self._position >= len(self._line.text)

    def skip(self, sign: str) -> bool:
        found = not self.at_end() and self._line.text[self._position] == sign
        self._position += found
        return found

    def sign(self, sign: str, remedy: str = _SHAPE) -> Token:
        if not self.skip(sign):
            raise fault(self._line.place.shifted(self._position), f"expected `{sign}`", remedy)
        return self._line.part(self._position - 1, self._position)

    def field(self, pattern: re.Pattern[str], what: str, closing: str, hint: str = "") -> Token:
        remedy = f"{_SHAPE} {hint}".strip()
        hit = None if self.at_end() else pattern.match(self._line.text, self._position)
        if hit is None:
            raise fault(self._line.place.shifted(self._position), f"expected {what}", remedy)
        self._position = hit.end()
        self.sign(closing, remedy)
        return self._line.part(*hit.span(1))
