"""A graph of rewriting steps, and the operations that combine tables.

A node becomes a label and an edge a rule. An edge whose `target` is None leaves the table: it
goes on to whatever follows, or ends the word. Results are remembered, so tables share nodes.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from crs.base import graphs, limits
from crs.core.sides import Side, Variable
from crs.core.system import NO_MEANINGS, Origin
from crs.errors import LimitError
from crs.language.reading.features import Cell, Features

# So many cells are not collected again when a few of them are dropped.
_MANY_CELLS = 500


class Edge(NamedTuple):
    """One rewriting step: its meanings, its sides, and the node that follows, if any does."""

    meanings: Cell
    left: Side
    right: Side
    target: GraphNode | None
    origin: Origin


class GraphNode:
    """A point between steps, which becomes a label."""

    __slots__ = ("edges", "name")

    def __init__(self, name: str, edges: list[Edge]) -> None:
        self.name = name
        self.edges = edges


class Graph:
    """Combines nodes as expressions ask, and counts the edges against the limit on rules."""

    def __init__(self, features: Features, any_word: Variable) -> None:
        self._features = features
        self._identity: Side = (any_word,)
        self._sequences: dict[tuple[GraphNode, GraphNode], GraphNode] = {}
        self._narrowed: dict[tuple[GraphNode, frozenset[Cell]], GraphNode] = {}
        self._cells: dict[GraphNode | None, dict[Cell, None]] = {None: {NO_MEANINGS: None}}
        self._size = 0

    def sequence(self, first: GraphNode | None, second: GraphNode | None) -> GraphNode | None:
        """A copy of `first` that goes on to `second` wherever it would end."""
        if first is None or second is None:
            return first or second
        fresh = [node for node in reachable(first) if (node, second) not in self._sequences]
        for node in fresh:
            self.count(len(node.edges))
            self._sequences[node, second] = GraphNode(node.name, [])
        for node in fresh:
            self._sequences[node, second].edges.extend(
                Edge(meanings, left, right, self._sequences[to, second] if to else second, origin)
                for meanings, left, right, to, origin in node.edges
            )
        return self._sequences[first, second]

    def choice(self, nodes: list[GraphNode]) -> GraphNode:
        self.count(sum(len(node.edges) for node in nodes))
        return GraphNode(f"{nodes[0].name}-or", [edge for node in nodes for edge in node.edges])

    def option(self, node: GraphNode, origin: Origin) -> GraphNode:
        return GraphNode(f"{node.name}?", [self._skip(origin), *node.edges])

    def repetition(self, node: GraphNode, origin: Origin) -> GraphNode:
        loop = GraphNode(f"{node.name}*", [self._skip(origin)])
        once_more = self.sequence(node, loop)
        assert once_more is not None
        loop.edges.extend(once_more.edges)
        return loop

    def as_alternation(self, start: GraphNode, name: str) -> GraphNode:
        """A copy of a table that serves as a filter, and so is part of the cell that uses it."""
        copies = {node: GraphNode(node.name, []) for node in reachable(start)}
        for node, copy in copies.items():
            self.count(len(node.edges))
            for edge in node.edges:
                origin = edge.origin._replace(table="", stem="", alternation=name)
                copy.edges.append(
                    edge._replace(target=edge.target and copies[edge.target], origin=origin)
                )
        return copies[start]

    def cells(self, start: GraphNode | None) -> dict[Cell, None]:
        """The sets of meanings that the paths from a node collect, as an ordered set."""
        if start is not None and start not in self._cells:
            found: dict[GraphNode | None, dict[Cell, None]] = {
                node: {} for node in reversed(reachable(start)) if node not in self._cells
            }
            while self._grow(found):  # until nothing changes, since there may be cycles
                pass
            self._cells.update(found)
        return self._cells[start]

    def can_unify(self, meanings: Cell, start: GraphNode | None) -> bool:
        """Whether some path from a node agrees with the meanings."""
        waiting = [(meanings, start)]
        seen = set(waiting)
        while waiting:
            collected, node = waiting.pop()
            if not self._features.unifies(collected):
                continue
            if node is None or not node.edges or len(seen) > limits.CELLS:
                return True
            steps = [(collected | edge.meanings, edge.target) for edge in reversed(node.edges)]
            waiting.extend(step for step in steps if step not in seen)
            seen.update(steps)
        return False

    def without(
        self, meanings: Cell, node: GraphNode | None, dropped: frozenset[Cell]
    ) -> Iterator[GraphNode | None]:
        """What is left of a node, reached with `meanings`, once some cells are dropped.

        Yields the narrowed node, or nothing if no cell remains.
        """
        cells = self.cells(node)
        near = filter(NO_MEANINGS.union(*dropped).issuperset, cells)
        own = frozenset(cell for cell in near if meanings | cell in dropped)
        if not own:
            yield node
        elif node is not None and len(own) < len(cells):
            if (node, own) not in self._narrowed:
                self.count(len(node.edges))
                narrowed = self._narrowed[node, own] = GraphNode(node.name, [])
                narrowed.edges.extend(
                    edge._replace(target=target)
                    for edge in node.edges
                    for target in self.without(edge.meanings, edge.target, own)
                )
                if len(cells) > _MANY_CELLS:
                    self._cells[narrowed] = {cell: None for cell in cells if cell not in own}
            yield self._narrowed[node, own]

    def count(self, edges: int) -> None:
        self._size += edges
        if self._size > limits.RULES:
            raise LimitError(f"the tables expand to more rules than the limit of {limits.RULES:,}")

    def _skip(self, origin: Origin) -> Edge:
        return Edge(NO_MEANINGS, self._identity, self._identity, None, origin)

    def _grow(self, found: dict[GraphNode | None, dict[Cell, None]]) -> bool:
        before = sum(map(len, found.values()))
        for node, cells in found.items():
            for edge in node.edges if node else ():
                for rest in list(found.get(edge.target) or self._cells.get(edge.target, {})):
                    cell = edge.meanings | rest
                    if cell not in cells and self._features.unifies(cell):
                        cells[cell] = None
                if len(cells) > limits.CELLS:
                    raise LimitError(f"a table has more cells than the limit of {limits.CELLS:,}")
        return sum(map(len, found.values())) > before


def reachable(start: GraphNode) -> list[GraphNode]:
    return list(graphs.reachable([start], lambda node: (x.target for x in node.edges if x.target)))
