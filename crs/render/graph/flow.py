"""Which of the author's tables and labels lead to which.

The engine takes several rules for one cell, under labels such as `soften~2`. Here the cell is one
link, from its table to the table that the word goes on to.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs.base.graphs import reachable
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
        list(reachable(filter(self._has_name, starts), self._add))

    def names(self, label: str) -> list[str]:
        """The author's names for a label. One before an optional table has the next one's too."""
        if label in self._description.patterns:
            return [self._description.patterns[label].cells[0]]
        rules = self._system.by_label.get(label, ())
        return list(dict.fromkeys(rule.origin.table or label for rule in rules)) or [label]

    def reached(self, starts: Iterable[str]) -> list[str]:
        return list(reachable(starts, self.links.__getitem__))

    def _has_name(self, label: str) -> bool:
        return label in self._description.patterns or is_between_cells(self._system, label)

    def _add(self, label: str) -> Iterator[str]:
        """Record the links from a label, and yield the labels that they lead to."""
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
                yield onward

    def _link(self, source: str, target: str, link: FlowLink) -> None:
        self.links.setdefault(source, {}).setdefault(target, []).append(link)

    def _cells(self, first: Rule) -> Iterator[tuple[str, FlowLink]]:
        """Where the cells that open with a rule end."""

        def within_cell(stop: tuple[str, FlowLink]) -> Iterator[tuple[str, FlowLink]]:
            label, (meanings, last) = stop
            for rule in self._system.by_label.get(label, ()):
                if not rule.origin.opens_step:
                    written = last if rule.origin.alternation else rule
                    link = FlowLink(meanings | rule.meanings, written)
                    yield from ((onward, link) for onward in rule.continuations)

        starts = [(label, FlowLink(first.meanings, first)) for label in first.continuations]
        return (x for x in reachable(starts, within_cell) if is_between_cells(self._system, x[0]))
