"""The rules of word formation, and the entries that they make of one entry."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from crs.core import rewriting
from crs.core.system import NO_MEANINGS, System
from crs.errors import Place


class Lexeme(NamedTuple):
    """A pair of D. Under sound rules a derived `word` is underlying: love+able for lovable."""

    word: str
    label: str


@dataclass(frozen=True, eq=False)
class FormationRule:
    """A `derive` line, for the entries whose labels are its `bases`.

    Its `form` is as written, and the quintuples for that begin at `start`. A line whose form is `-`
    has no start. The new word gets the label `target`, unless it is listed with one of `blockers`.
    """

    name: str
    form: str
    place: Place
    bases: frozenset[str]
    start: str | None
    target: str
    blockers: frozenset[str]


class Link(NamedTuple):
    """One step of word formation."""

    base: Lexeme
    rule: FormationRule
    derived: Lexeme


class Formation:
    """All the `derive` lines. `opted_out` has the names of those that a listed entry refuses."""

    def __init__(
        self,
        rules: Sequence[FormationRule],
        system: System,
        opted_out: Mapping[Lexeme, frozenset[str]],
    ) -> None:
        self.rules = tuple(rules)
        self.system = system
        self.opted_out = opted_out
        # For each label, the lines of each name in a file. The first that fits a word applies.
        self._choices: dict[str, dict[tuple[str, str], list[FormationRule]]] = {}
        for rule in rules:
            for label in rule.bases:
                lines = self._choices.setdefault(label, {}).setdefault(_key(rule), [])
                if not lines or lines[-1].start is not None:
                    lines.append(rule)

    def rules_for(self, label: str) -> list[FormationRule]:
        """Those that may make a word of an entry with this label."""
        choices = self._choices.get(label, {}).values()
        return [rule for lines in choices for rule in lines if rule.start is not None]

    def results(self, rule: FormationRule, word: str) -> list[str]:
        """What a line's form makes of a word, whatever its entry."""
        if rule.start is None:
            return []
        return list(filter(None, rewriting.synthesise(self.system, word, rule.start, NO_MEANINGS)))

    def is_open(self, rule: FormationRule, base: Lexeme) -> bool:
        """Whether an entry is left to this line: it has not opted out, and no earlier one fits."""
        lines = self._choices.get(base.label, {}).get(_key(rule), [])
        if rule not in lines or rule.name in self.opted_out.get(base, ()):
            return False
        return not any(self.results(each, base.word) for each in lines[: lines.index(rule)])

    def links_from(self, base: Lexeme) -> Iterator[Link]:
        """Each step from an entry, including those that a listed word blocks."""
        for rule in self.rules_for(base.label):
            if self.is_open(rule, base):
                for word in self.results(rule, base.word):
                    yield Link(base, rule, Lexeme(word, rule.target))

    def cycle(self) -> list[FormationRule]:
        """Lines of which each feeds the next, and the last the first; none if there is no cycle."""
        looping = dict.fromkeys(rule for rule in self.rules if rule.start is not None)
        while True:
            fed = {r: x for r in looping for x in self.rules_for(r.target)[::-1] if x in looping}
            if len(fed) == len(looping):
                break
            looping = dict.fromkeys(fed)
        path = list(looping)[:1]
        while path and fed[path[-1]] not in path:
            path.append(fed[path[-1]])
        return path and path[path.index(fed[path[-1]]) :]


def cycle_text(cycle: Sequence[FormationRule]) -> str:
    return " → ".join(rule.name for rule in (*cycle, *cycle[:1]))


def _key(rule: FormationRule) -> tuple[str, str]:
    return rule.name, rule.place.file
