"""The graph of tables written out as quintuples, with a label for each node."""

from __future__ import annotations

import re

from crs.core.system import FINAL, Rule
from crs.language.reading.forms import joined
from crs.language.tables.graph import GraphNode

_NOT_IN_A_LABEL = re.compile(r'[\s,{}"\\#“”„‟→⇒⟶➔>]')


class Labels:
    """Names nodes. `taken` are the author's own names, which no other node may have."""

    def __init__(self, taken: set[str], boundary: str) -> None:
        self.rules: list[Rule] = []
        self._taken = {*taken, FINAL}
        self._boundary = boundary
        self._labels: dict[GraphNode, str] = {}
        self._offered: dict[GraphNode, str] = {}
        self._counts: dict[str, int] = {}

    def apart(self) -> Labels:
        """Labels for the rules of another system, which differ from all of this one's."""
        return Labels(self._taken, self._boundary)

    def offer(self, node: GraphNode, name: str) -> None:
        """Keep a table's name for its own node, should anything reach that."""
        self._offered[node] = name

    def write(self, start: GraphNode) -> str:
        """Add the rules of a node and of all that it reaches, and return its label."""
        waiting: list[GraphNode] = []
        label = self._label(start, waiting)
        for node in waiting:
            own = (self._labels[node],)
            for meanings, left, right, target, origin in node.edges:
                if target is None and self._boundary:
                    right = joined((*right, self._boundary))
                continuation = FINAL if target is None else self._label(target, waiting)
                self.rules.append(Rule(own, meanings, left, right, (continuation,), origin))
        return label

    def _label(self, node: GraphNode, waiting: list[GraphNode]) -> str:
        if node not in self._labels:
            self._labels[node] = self._offered.get(node) or self._unique(node.name)
            waiting.append(node)
        return self._labels[node]

    def _unique(self, name: str) -> str:
        label = name = _NOT_IN_A_LABEL.sub(".", name)
        while label in self._taken:
            self._counts[name] = self._counts.get(name, 1) + 1
            label = f"{name}~{self._counts[name]}"
        self._taken.add(label)
        return label
