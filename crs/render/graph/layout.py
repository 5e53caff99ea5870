"""Places a directed graph in columns, from left to right, after Sugiyama.

Cycles are broken by turning some edges round. Nodes take the even columns, so that each edge can
have a box for its text in an odd one, and an empty box in every other column that it crosses.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean

_COLUMN_GAP = 26.0
_ROW_GAP = 10.0
_SWEEPS = 12


@dataclass(eq=False)
class Box:
    """`x` and `y` are of the centre."""

    width: float = 0
    height: float = 0
    x: float = 0
    y: float = 0
    column: int = 0
    before: list[Box] = field(default_factory=list)
    after: list[Box] = field(default_factory=list)


def lay_out(
    nodes: Sequence[Box], edges: Sequence[tuple[Box, Box, Box]]
) -> tuple[list[list[Box]], list[float]]:
    """Place the nodes and the (source, text, target) of edges, none of which is a loop.

    Returns each edge's boxes from source to target, and the width of each column.
    """
    rank = {node: number for number, node in enumerate(_in_order(nodes, edges))}
    forward = [edge if rank[edge[0]] < rank[edge[2]] else edge[::-1] for edge in edges]
    _choose_columns(sorted(forward, key=lambda edge: rank[edge[0]]), nodes)
    routes = [_route(*edge) for edge in forward]
    columns: list[list[Box]] = [[] for _ in range(max((n.column for n in nodes), default=0) + 1)]
    for box in dict.fromkeys([*(box for route in routes for box in route), *nodes]):
        columns[box.column].append(box)
    _untangle(columns)
    _straighten(columns)
    widths = [max((box.width for box in column), default=0) for column in columns]
    left = 0.0
    top = min((box.y - box.height / 2 for column in columns for box in column), default=0)
    for column, width in zip(columns, widths, strict=True):
        for box in column:
            box.x, box.y = left + width / 2, box.y - top
        left += width + _COLUMN_GAP
    turned = zip(routes, edges, strict=True)
    return [route if route[0] is edge[0] else route[::-1] for route, edge in turned], widths


def _in_order(nodes: Sequence[Box], edges: Sequence[tuple[Box, Box, Box]]) -> list[Box]:
    """An order in which only the edges that close a cycle lead backward."""
    onward: dict[Box, list[Box]] = {node: [] for node in nodes}
    for source, _, target in edges:
        onward[source].append(target)
    finished: list[Box] = []

    def visit(node: Box) -> None:
        if node in onward:
            for target in onward.pop(node):
                visit(target)
            finished.append(node)

    for node in nodes:
        visit(node)
    return finished[::-1]


def _choose_columns(edges: list[tuple[Box, Box, Box]], nodes: Sequence[Box]) -> None:
    """By the longest path; then a node with more edges out than in moves up to its targets."""
    for source, _, target in edges:
        target.column = max(target.column, source.column + 2)
    for node in sorted(nodes, key=lambda each: -each.column):
        targets = [target.column for source, _, target in edges if source is node]
        if len(targets) > sum(target is node for _, _, target in edges):
            node.column = min(targets) - 2


def _route(source: Box, text: Box, target: Box) -> list[Box]:
    text.column = source.column + 1
    crossed = [Box(column=column) for column in range(source.column + 2, target.column)]
    route = [source, text, *crossed, target]
    for first, second in pairwise(route):
        first.after.append(second)
        second.before.append(first)
    return route


def _untangle(columns: list[list[Box]]) -> None:
    """Sort each column by where its neighbours are, to and fro, and keep the best order found."""
    best, fewest = [list(column) for column in columns], None
    for sweep in range(_SWEEPS):
        for column in columns:
            _number(column)
        for column in columns[::-1] if sweep % 2 else columns:
            column.sort(key=lambda box: _middle(box.after if sweep % 2 else box.before, box))
            _number(column)
        crossings = sum(map(_crossings, columns))
        if fewest is None or crossings < fewest:
            best, fewest = [list(column) for column in columns], crossings
    columns[:] = best


def _number(column: list[Box]) -> None:
    for position, box in enumerate(column):
        box.y = (position + 0.5) / len(column)


def _crossings(column: list[Box]) -> int:
    ends = [end for box in column for end in sorted(other.y for other in box.after)]
    return sum(later < end for number, end in enumerate(ends) for later in ends[number + 1 :])


def _middle(neighbours: Iterable[Box], box: Box) -> float:
    return fmean([other.y for other in neighbours] or [box.y])


def _straighten(columns: list[list[Box]]) -> None:
    for column in columns:
        _pack(column, [0.0] * len(column))
    for sweep in range(4 * _SWEEPS):
        for column in columns[::-1] if sweep % 2 else columns:
            _pack(column, [_middle(box.before + box.after, box) for box in column])


def _pack(column: list[Box], wishes: list[float]) -> None:
    """Put boxes as near their wishes as their order allows: any that would overlap move as one."""
    offsets = [0.0]
    for above, below in pairwise(column):
        offsets.append(offsets[-1] + (above.height + below.height) / 2 + _ROW_GAP)
    blocks: list[list[float]] = []
    for wish, offset in zip(wishes, offsets, strict=False):
        blocks.append([wish - offset])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    starts = [start for block in blocks for start in [fmean(block)] * len(block)]
    for box, start, offset in zip(column, starts, offsets, strict=False):
        box.y = start + offset
