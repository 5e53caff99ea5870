"""Rows laid out as lines of text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crs.explain.spans import DIM, Line, said
from crs.render.trace.rows import TraceRow
from crs.render.trace.spans import WIDTH, joined, width, wrapped

_GAP = 3
# One very long state must not push every other row's columns aside.
_WIDEST_COLUMN = 70


class Placed(NamedTuple):
    """A row with the branches to its left, and those to the left of any further line of it."""

    row: TraceRow
    branches: str
    margin: str

    @property
    def head(self) -> Line:
        arrow = f"{self.row.arrow} " if self.branches else ""
        return said(self.branches, DIM) + said(arrow) + self.row.text


def placed(rows: Sequence[TraceRow], *, chains: bool = False) -> Iterator[Placed]:
    """Each row in the order of its lines, with its branches.

    With `chains`, an only child stands under its parent, so that long paths stay narrow.
    """
    waiting = [(row, "", "") for row in reversed(rows)]
    while waiting:
        row, branches, margin = waiting.pop()
        is_chain = chains and bool(branches) and len(row.children) == 1
        is_chain = is_chain and bool(row.children[0].state or row.children[0].children)
        forks = bool(row.children) and not is_chain
        yield Placed(row, branches, margin + ("│ " if forks else "  "))
        for child in reversed(row.children):
            if is_chain:
                waiting.append((child, margin[:-2], margin))
            elif child is row.children[-1]:
                waiting.append((child, f"{margin}└─", f"{margin}    "))
            else:
                waiting.append((child, f"{margin}├─", f"{margin}│   "))


def full_lines(rows: Sequence[TraceRow]) -> list[Line]:
    """A line for each state, however long, so that the output can be searched."""
    cells = [
        [each.head, row.rule, row.bindings, row.verdict, row.cell]
        for each in placed(rows)
        for row in [each.row]
    ]
    stops = _stops([line for line in cells if any(line[1:])], _GAP - 1)
    return [_aligned(line, stops) for line in cells]


def folded_lines(rows: Sequence[TraceRow]) -> list[Line]:
    """Within 80 columns: a line for each state if that fits, else its rule on a second line."""
    lines = _one_line_each(list(placed(rows)))
    if lines is not None:
        return lines
    places = list(placed(rows, chains=True))
    heads = [width(each.head) for each in places if each.row.state]
    stop = min(max(heads, default=0) + _GAP, WIDTH - len("∈ D; SOLUTION"))
    return [line for each in places for line in _two_lines(each, stop)]


def cell_lines(rows: Sequence[TraceRow]) -> list[Line]:
    """Within 80 columns: a line for each cell, and its notes under it."""
    layouts = (_cell_layout(list(placed(rows, chains=chains))) for chains in (False, True))
    return min(layouts, key=len)


def _cell_layout(places: list[Placed]) -> list[Line]:
    columns = {
        each.row: [each.head, joined([each.row.rule, each.row.bindings]), each.row.verdict]
        for each in places
        if each.row.state
    }
    fitting = [line for line in columns.values() if line[1] and width(joined(line)) <= WIDTH]
    stops = _stops(fitting or list(columns.values()), _GAP - 1)
    lines: list[Line] = []
    for each, later in zip(places, [*places[1:], None], strict=False):
        if each.row.state:
            lines += _cell_with_notes(each, columns[each.row], stops)
        else:
            lines += _remark_lines(each)
        if each.row.is_heading and later and not later.row.is_heading:
            lines.append([])
    return lines


def _cell_with_notes(each: Placed, columns: list[Line], stops: list[int]) -> list[Line]:
    """The lines of one cell.

    What does not fit beside the state goes under it, but for a verdict on the way.
    """
    head, rule, verdict = columns
    below = list(each.row.notes)
    if width(joined(columns)) > WIDTH and each.row.children and not each.row.is_solution:
        verdict = []
    if rule and width(joined([head, rule, verdict])) > WIDTH:
        below[:1], rule = [joined([rule, *below[:1]])], []
    if width(joined([head, verdict])) > WIDTH:
        below, verdict = [*below, verdict], []
    first = _aligned([head, rule, verdict], stops, WIDTH)
    return [first, *(line for note in below for line in _below(each, note))]


def _one_line_each(places: list[Placed]) -> list[Line] | None:
    """The rows in columns, a line each; None if they are too wide for that."""
    cells = {
        each.row: [each.head, each.row.rule, joined([each.row.telling_bindings, each.row.verdict])]
        if each.row.step
        else [each.head, each.row.verdict]
        for each in places
        if each.row.state
    }
    if any(width(joined(line)) > WIDTH for row, line in cells.items() if not _is_leaf(row)):
        return None
    columns = [line if len(line) == 3 else line[:1] for line in cells.values()]
    stops = _stops(columns, _GAP)
    if any(width(_aligned(line, stops)) > WIDTH for line in cells.values()):
        stops = _stops(columns, _GAP - 1)
    lines = []
    for each in places:
        if each.row.state is None:
            lines += _remark_lines(each)
        elif width(joined(cells[each.row])) <= WIDTH:
            lines.append(_aligned(cells[each.row], stops, WIDTH))
        else:
            first = [each.head, each.row.rule, each.row.telling_bindings]
            lines += [_aligned(first, stops, WIDTH), *_below(each, each.row.verdict)]
    return lines


def _is_leaf(row: TraceRow) -> bool:
    return not row.children and row.step is not None


def _two_lines(each: Placed, stop: int) -> list[Line]:
    row = each.row
    if row.state is None:
        return _remark_lines(each)
    details = joined([row.rule, row.bindings])
    if len(each.margin) + width(details) > WIDTH:
        details = joined([row.rule, row.telling_bindings])
    if width(joined([each.head, row.verdict])) <= WIDTH:
        return [_aligned([each.head, row.verdict], [stop], WIDTH), *_below(each, details)]
    return [each.head, *_below(each, details), *_below(each, row.verdict)]


def _below(each: Placed, line: Line) -> list[Line]:
    margin = said(each.margin, DIM)
    return wrapped(line, margin, margin) if line else []


def _remark_lines(each: Placed) -> list[Line]:
    first = said(f"{each.branches} " if each.branches else "", DIM)
    lines = wrapped(each.row.text, first, said(each.margin[:-1] if first else "  ", DIM))
    return [[], *lines] if each.row.opens_section else lines


def _stops(lines: list[list[Line]], gap: int) -> list[int]:
    """The column at which each cell but the first starts."""
    stops = [0]
    for column in range(max([2, *map(len, lines)]) - 1):
        widest = max((width(line[column]) for line in lines if len(line) > column), default=0)
        stops.append(stops[-1] + (min(widest, _WIDEST_COLUMN) + gap if widest else 0))
    return stops[1:]


def _aligned(cells: list[Line], stops: list[int], limit: int | None = None) -> Line:
    """Cells at their stops, or as far left of them as the limit asks."""
    line = list(cells[0])
    for number, (cell, stop) in enumerate(zip(cells[1:], stops, strict=False), 1):
        if limit is not None:
            stop = min(stop, limit - width(joined(cells[number:])))
        if cell:
            line += said(" " * max(stop - width(line), 2)) + cell
    return line
