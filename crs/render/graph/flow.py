"""Which of the author's tables and labels lead to which.

The engine takes several rules for one cell, under labels such as `soften~2`. Here the cell is one
link, from its table to the table that the word goes on to.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs.core.system import FINAL, NO_MEANINGS, Rule
from crs.explain.cells.walking import is_between_cells
from crs.language.description import Description


class FlowLink(NamedTuple):
    """A quintuple, or a cell with the last rule that was written for it; or just a way in."""

    meanings: frozenset[str]
    rule: Rule | None


class Flow:
    """`links` has, for each name that the starts lead to, its links to each further name."""

    def __init__(self, description: Description, starts: Iterable[str]) -> None:
        self._description, self._system = description, description.system
        self.links: dict[str, dict[str, list[FlowLink]]] = {}
        self._waiting = [each for each in dict.fromkeys(starts) if self._has_name(each)]
        self._seen = set(self._waiting)
        for label in self._waiting:
            self._add(label)

    def names(self, label: str) -> list[str]:
        """A label where an optional table may come has that table's name, and the next one's."""
        if label in self._description.patterns:
            return [self._description.patterns[label].cells[0]]
        rules = self._system.by_label.get(label, ())
        return list(dict.fromkeys(rule.origin.table or label for rule in rules)) or [label]

    def reached(self, starts: Iterable[str]) -> list[str]:
        names = list(dict.fromkeys(starts))
        for name in names:
            names += [each for each in self.links[name] if each not in names]
        return names

    def _has_name(self, label: str) -> bool:
        return label in self._description.patterns or is_between_cells(self._system, label)

    def _add(self, label: str) -> None:
        pattern, names = self._description.patterns.get(label), self.names(label)
        for name in names:
            self.links.setdefault(name, {})
        for first in self._system.by_label.get(label, ()) if names != [FINAL] else ():
            source = first.origin.table or (names[0] if pattern else label)
            if pattern and source != names[0]:
                self._link(names[0], source, FlowLink(NO_MEANINGS, None))
            for onward, link in self._cells(first):
                meanings = link.meanings - (pattern.inherent if pattern else NO_MEANINGS)
                for target in self.names(onward):
                    self._link(source, target, link._replace(meanings=meanings))
                if onward not in self._seen:
                    self._seen.add(onward)
                    self._waiting.append(onward)

    def _link(self, source: str, target: str, link: FlowLink) -> None:
        self.links.setdefault(source, {}).setdefault(target, []).append(link)

    def _cells(self, first: Rule) -> Iterator[tuple[str, FlowLink]]:
        """Where the cells that open with a rule end."""
        waiting = [(label, FlowLink(first.meanings, first)) for label in first.continuations]
        seen: set[tuple[str, frozenset[str], int]] = set()
        for label, (meanings, last) in waiting:
            if (label, meanings, id(last)) in seen:
                continue
            seen.add((label, meanings, id(last)))
            if is_between_cells(self._system, label):
                yield label, FlowLink(meanings, last)
            for rule in self._system.by_label.get(label, ()):
                if not rule.origin.opens_step:
                    link = FlowLink(
                        meanings | rule.meanings, last if rule.origin.alternation else rule
                    )
                    waiting += [(onward, link) for onward in rule.continuations]
