"""The alternations of a grammar: each stem's regular one, and those that exceptions share."""

from __future__ import annotations

from collections import Counter

from crs.induction.finding.alignment import Aligner, Change
from crs.induction.finding.inflection import Inflection
from crs.induction.finding.stems import UNCHANGED, Irregularity, NamedStem
from crs.induction.given.meanings import FreeNames
from crs.induction.writing.layout import aligned
from crs.induction.writing.spelling import Spelling


class Alternations:
    def __init__(
        self, inflections: list[Inflection], names: FreeNames, spelling: Spelling, aligner: Aligner
    ) -> None:
        self.aligner = aligner
        self.blocks: list[list[str]] = []
        self._names = names
        self._spelling = spelling
        self._named: dict[tuple[Change, ...], str] = {}
        self._uses = Counter(
            change
            for inflection in inflections
            for each in inflection.changes
            for change in {change for change, _ in each.changes.values()}
        )

    def recurs(self, change: Change) -> bool:
        return self._uses[change] > 1

    def regular(self, stem: NamedStem, name: str) -> str:
        """The definition of a stem for regular words."""
        wanted = name.replace("stem", "change")
        return _stem(self._name(stem.last_rules, wanted), self._name(stem.inner_rules, wanted))

    def irregular(self, stem: NamedStem, irregularity: Irregularity, example: str) -> str:
        """The definition of a stem for words such as the example."""
        change, is_after_ending = irregularity
        result = self.aligner.changed(example, change)
        own = self._name([] if change == UNCHANGED else [change], f"{example}-to-{result}")
        return _stem(self._name(stem.last_rules if is_after_ending else [], ""), own)

    def _name(self, rules: list[Change], wanted: str) -> str:
        if rules and tuple(rules) not in self._named:
            title = title_of(rules[0], "to") if len(rules) == 1 else ""
            name = self._named[tuple(rules)] = self._names.new(title or wanted)
            rows = [(left, "->", right) for left, right in map(self._spelling.sides, rules)]
            self.blocks.append([f"alternation {name}", *aligned(rows, 1)])
        return self._named.get(tuple(rules), "")


def _stem(*alternations: str) -> str:
    return f"<{'|'.join(filter(None, ['S', *alternations]))}>"


def title_of(change: Change, link: str = "") -> str:
    """Such as e-ie, for a change of letters in one place; otherwise none."""
    replaced = [part for part in change if not part.type]
    _, old, new = replaced[0] if len(replaced) == 1 else ("", "", "")
    if not (old + new).isalpha():
        return ""
    if old and new:
        return "-".join(filter(None, [old, link, new]))
    verbs = ("lose", "gain") if not link else ("drop", "insert")
    return f"{verbs[0]}-{old}" if old else f"{verbs[1]}-{new}"
