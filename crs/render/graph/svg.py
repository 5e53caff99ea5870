"""The graph of labels as SVG, with its own ink and background, for a light theme and a dark one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from crs.base.characters import display_width, printable
from crs.core.system import FINAL
from crs.render.escaping import xml
from crs.render.graph.labels import DrawnGraph
from crs.render.graph.layout import Box, lay_out

MOST_DRAWN = 60

# The font is of fixed width, so that a text's size is known without measuring it.
_FONT = "ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace"
_SIZE, _LETTER, _LINE = 11, 6.65, 14
_PADDING, _MARGIN, _LOOP = 8, 12, 20
_TINT = 'fill="#4a90e2" fill-opacity=".25"'
_INK = 'fill="none" stroke="currentColor"'
_OWN_THEME = (
    "<style>svg{color:#1f2328;background:#fff}"
    "@media(prefers-color-scheme:dark){svg{color:#e6edf3;background:#0d1117}}</style>"
)


def as_svg(graph: DrawnGraph) -> str:
    """The text of a file, which follows the viewer's theme."""
    loops = {edge.source: edge.lines for edge in graph.edges if edge.source == edge.target}
    edges = [edge for edge in graph.edges if edge.source != edge.target]
    shapes = {label: _shape(label, entries) for label, entries in graph.labels.items()}
    nodes = {label: _room(shape, loops.get(label)) for label, shape in shapes.items()}
    texts = [_sized(edge.lines, 4, _LINE * len(edge.lines)) for edge in edges]
    ends = [(nodes[e.source], text, nodes[e.target]) for e, text in zip(edges, texts, strict=True)]
    routes, widths = lay_out(list(nodes.values()), ends)
    parts: list[str] = []
    for label, shape in shapes.items():
        shape.x, shape.y, shape.column = nodes[label].x, nodes[label].y, nodes[label].column
        parts += _node(label, graph.labels[label], shape)
        parts += _loop(shape, loops[label]) if label in loops else []
    for edge, text, route in zip(edges, texts, routes, strict=True):
        route = [shapes[edge.source], *route[1:-1], shapes[edge.target]]
        parts += _edge(route, widths)
        parts += _lines(edge.lines, text.x, text.y - text.height / 2)
    boxes = [*nodes.values(), *(box for route in routes for box in route)]
    width = max((box.x + box.width / 2 for box in boxes), default=0)
    height = max((box.y + box.height / 2 for box in boxes), default=0)
    if graph.left_out:
        width = max(width, _sized([graph.left_out], 0, 0).width)
        parts += _lines([graph.left_out], width / 2, height + _LINE, ' font-style="italic"')
        height += 2 * _LINE
    return _document(parts, width + 2 * _MARGIN, height + 2 * _MARGIN)


def _document(parts: list[str], width: float, height: float) -> str:
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="{-_MARGIN} {-_MARGIN} {width:.0f} {height:.0f}" role="img" '
        f'aria-label="labels and their continuations" font-family="{_FONT}" font-size="{_SIZE}" '
        'text-anchor="middle" fill="currentColor">'
    )
    return "\n".join([start, _OWN_THEME, *parts, "</svg>\n"])


def _sized(lines: Iterable[str], padding: float, height: float) -> Box:
    widths = (display_width(printable(line)) * _LETTER + 2 * padding for line in lines)
    return Box(max(widths, default=0), height)


def _shape(label: str, entries: str) -> Box:
    shape = _sized([label, entries], _PADDING, _LINE * (1 + bool(entries)) + _PADDING * 1.5)
    shape.width = max(shape.width, shape.height)
    return shape


def _room(shape: Box, loop: list[str] | None) -> Box:
    """A node with the room that its loop needs above it."""
    if loop is None:
        return Box(shape.width, shape.height)
    room = _sized(loop, 0, shape.height + 2 * (_LOOP + _LINE * len(loop)))
    return Box(max(room.width, shape.width), room.height)


def _node(label: str, entries: str, shape: Box) -> Iterator[str]:
    left, top = shape.x - shape.width / 2, shape.y - shape.height / 2
    for inset in (0, 3) if label == FINAL else (0,):
        fill = _TINT if entries and not inset else 'fill="none"'
        radius = 13 - inset if label == FINAL else 6
        yield (
            f'<rect x="{left + inset:.1f}" y="{top + inset:.1f}" rx="{radius}" '
            f'width="{shape.width - 2 * inset:.1f}" height="{shape.height - 2 * inset:.1f}" '
            f'{fill} stroke="currentColor"/>'
        )
    top += _PADDING * 0.75
    yield from _lines([label], shape.x, top, ' font-weight="bold"')
    if entries:
        yield from _lines([entries], shape.x, top + _LINE, ' font-style="italic"')


def _lines(lines: list[str], x: float, top: float, look: str = "") -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        yield f'<text x="{x:.1f}" y="{top + number * _LINE - 3:.1f}"{look}>{xml(line)}</text>'


def _loop(shape: Box, lines: list[str]) -> Iterator[str]:
    x, y, rise = shape.x, shape.y - shape.height / 2, _LOOP * 1.2
    path = f"M{x - 7:.1f},{y:.1f} c-10,{-rise} 24,{-rise} 14,-5"
    yield f'<path d="{path}" {_INK} opacity=".6"/>'
    yield f'<path d="M{x + 6:.1f},{y:.1f} l-1,-8 6,2z"/>'
    yield from _lines(lines, x, y - _LOOP - _LINE * len(lines) - 2)


def _edge(route: list[Box], widths: list[float]) -> Iterator[str]:
    """Level through each column, and curved between them, so that it meets no box but its text."""
    way = 1 if route[0].x < route[-1].x else -1
    # An edge that leads back meets its nodes low down, clear of the one that it answers.
    levels = [box.y for box in route]
    if way < 0:
        levels[0] += 7
        levels[-1] += 7
    path = ""
    tip = route[-1].x - way * route[-1].width / 2
    for (first, high), (second, low) in pairwise(zip(route, levels, strict=True)):
        path += f" H{first.x - way * first.width / 2:.1f}" if path else ""
        path += f" M{first.x + way * first.width / 2:.1f},{high:.1f}"
        start = first.x + way * widths[first.column] / 2
        arrowhead = 6 if second is route[-1] else 0
        end = second.x - way * (widths[second.column] / 2 + arrowhead)
        middle = (start + end) / 2
        path += f" H{start:.1f} C{middle:.1f},{high:.1f} {middle:.1f},{low:.1f} {end:.1f},{low:.1f}"
    yield f'<path d="{path.lstrip()} H{tip - 6 * way:.1f}" {_INK} opacity=".6"/>'
    yield f'<path d="M{tip:.1f},{levels[-1]:.1f} l{-7 * way},-3.5 v7z"/>'
