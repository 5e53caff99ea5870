"""The problems of a text that is being typed, without those that only follow from another.

`tabel cat` is an unknown keyword, and so `cat` is an unknown pattern in each of its entries, and
the meanings of its rows are unused. Only the first of these needs mending.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

from crs.base.characters import listed
from crs.errors import Problem

_UNKNOWN = re.compile(r"unknown (?!keyword)[a-z ]+ '([^']+)'")
_WORD = re.compile(r"[\w.-]+")


def without_echoes(problems: Sequence[Problem]) -> list[Problem]:
    """Errors hide warnings, and a problem that recurs is said once, with its other lines."""
    errors = [each for each in problems if each.severity == "error"]
    unread = (x.place.text for x in errors if not _UNKNOWN.match(x.message))
    undeclared = {x for line in unread if not line[:1].isspace() for x in _WORD.findall(line)}
    alike: dict[Hashable, list[Problem]] = {}
    for problem in errors or problems:
        unknown = _UNKNOWN.match(problem.message)
        if not unknown or unknown[1] not in undeclared:
            alike.setdefault(unknown[1] if unknown else kind_of(problem), []).append(problem)
    return [each for group in alike.values() for each in _said_once(group)]


def kind_of(problem: Problem) -> Hashable:
    """A warning's text without the words of its own line; of an error, its last clause."""
    if problem.severity == "error":
        return problem.place.file, problem.message.rpartition(": ")[2], problem.remedy
    own = set(_WORD.findall(problem.place.text))
    words = tuple(x for x in _WORD.findall(f"{problem.message} {problem.remedy}") if x not in own)
    return problem.place.file, problem.severity, words


def _said_once(group: Sequence[Problem]) -> Sequence[Problem]:
    first, *others = sorted(group, key=lambda each: each.place[:3])
    lines = [str(each.place.line) for each in others]
    is_one_a_line = len({each.place.line for each in group}) == len(group)
    if not others or not is_one_a_line or any(x.place.file != first.place.file for x in others):
        return group
    also = f"Likewise on line{'s' if lines[1:] else ''} {listed(lines)}."
    return [first._replace(remedy=f"{first.remedy} {also}".strip())]
