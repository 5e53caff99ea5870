"""Lines whose meanings clash on every path through them, whatever the word."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs.base.graphs import preorder
from crs.core.system import FINAL, Rule
from crs.errors import Place, Problem
from crs.explain.mistakes.written import WrittenGrammar

# One search gives up here, and takes the line to be of use.
_MOST_STATES = 5_000


class _Path(NamedTuple):
    """A path through a rule, grown back to an entry's label first, and then on to the end."""

    first: str | None
    last: str
    meanings: frozenset[str]
    rules: tuple[Rule, ...]


def clashing_lines(
    written: WrittenGrammar, starts: Iterable[str], used: set[Place]
) -> Iterator[Problem]:
    """A warning for each line, among those not `used`, that no path can unify with."""
    search = _Search(written, set(starts), set(used))
    for place, rules in written.lines.items():
        if place not in search.alive and (clash := search.clash_on_every_path(rules)):
            yield _problem(written, place, *clash)


class _Search:
    """A search through labels and meanings alone. `alive` are the lines known to be of use."""

    def __init__(self, written: WrittenGrammar, starts: set[str], alive: set[Place]) -> None:
        self._system = written.description.system
        self._starts = starts
        self.alive = alive

    def clash_on_every_path(self, rules: list[Rule]) -> tuple[Rule, Rule] | None:
        """One of the rules, and a rule that it clashes with; None if some path unifies."""
        rules = [rule for rule in rules if rule.meanings] if all(r.meanings for r in rules) else []
        starts = [
            _Path(label, continuation, rule.meanings, (rule,))
            for rule in rules
            for label in rule.labels
            for continuation in rule.continuations
        ]
        seen = {path[:3] for path in starts}
        clashes: list[tuple[Rule, Rule]] = []

        def unifying(path: _Path) -> list[_Path]:
            found = []
            for longer in self._longer(path):
                own, other = path.rules[0], longer.rules[-1]
                if self._system.clash(own.meanings | other.meanings):
                    clashes.append((own, other))
                elif longer[:3] not in seen and not self._system.clash(longer.meanings):
                    seen.add(longer[:3])
                    found.append(longer)
            return found[::-1]

        for path in preorder(starts[::-1], unifying):
            if (path.first is None and path.last == FINAL) or len(seen) > _MOST_STATES:
                self.alive.update(rule.origin.place for rule in path.rules)
                return None
        return clashes[0] if clashes else None

    def _longer(self, path: _Path) -> Iterator[_Path]:
        """The path with one more rule: before it until it starts at an entry, and then after it."""
        first, last, meanings, rules = path
        if first is None:
            for rule in self._system.by_label.get(last, ()):
                for label in rule.continuations:
                    yield _Path(None, label, meanings | rule.meanings, (*rules, rule))
            return
        for rule in self._system.by_continuation.get(first, ()):
            for label in rule.labels:
                yield _Path(label, last, meanings | rule.meanings, (*rules, rule))
        if first in self._starts:
            yield path._replace(first=None)


def _problem(written: WrittenGrammar, place: Place, rule: Rule, other: Rule) -> Problem:
    system = written.description.system
    pair = system.clash(rule.meanings | other.meanings) or ("", "")
    ours, theirs = pair if pair[0] in rule.meanings else pair[::-1]
    table = rule.origin.note.partition(":")[0]
    subject = f"this row of {table}" if table else "this rule"
    message = (
        f"{subject} can never apply: on every path through it meanings clash, "
        f"such as its {ours} with {theirs} ({other.origin.place})"
    )
    remedy = f"A word has one value of {system.category_of[ours]}. Drop one, or nest the category."
    return Problem(place, message, remedy, "warning")
