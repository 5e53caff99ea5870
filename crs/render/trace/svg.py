"""Trees and proofs as SVG. The type is monospaced, so widths are known without a font at hand."""

from __future__ import annotations

from collections.abc import Sequence

from crs.explain.spans import BAD, DIM, GOOD, STRONG, Line, said
from crs.render.escaping import xml
from crs.render.trace.proof import Figure
from crs.render.trace.rows import TraceRow, walk
from crs.render.trace.spans import VARIABLES, joined, plain, width, wrapped

INK, GREEN, GREY, PALE_GREEN = "#1f2328", "#1a7f37", "#afb8c1", "#dafbe1"
COLOURS = {
    DIM: "#656d76",
    GOOD: GREEN,
    BAD: "#b3392f",
    **dict(zip(VARIABLES, ("#0550ae", "#bf3989", "#9a6700", "#6639ba"), strict=True)),
}
_FONT = "'DejaVu Sans Mono',Menlo,Consolas,monospace"
_SIZE, _CHARACTER, _ROW, _INDENT, _MARGIN, _NOTE = 14, 8.45, 28, 26, 18, 20


class _Canvas:
    """Collects shapes and texts, and notes how far to the right they reach."""

    def __init__(self) -> None:
        self._shapes: list[str] = []
        self._texts: list[str] = []
        self._right = 0.0

    def text(self, x: float, middle: float, line: Line) -> None:
        if line:
            spans = "".join(map(_span, *zip(*line, strict=True)))
            place = f'x="{x:.1f}" y="{middle + 5:.1f}"'
            self._texts.append(f'<text {place} xml:space="preserve">{spans}</text>')
            self._right = max(self._right, x + _extent(line))

    def box(self, x: float, middle: float, length: float, row: TraceRow) -> None:
        fill = PALE_GREEN if row.is_solution else "#fff" if row.leads_to_solution else "#f6f8fa"
        stroke = GREEN if row.leads_to_solution else GREY
        self._shapes.append(
            f'<rect x="{x:.1f}" y="{middle - 11}" width="{length:.1f}" height="22" rx="6" '
            f'fill="{fill}" stroke="{stroke}"/>'
        )

    def path(self, moves: str, colour: str, thickness: float) -> None:
        shape = f'<path d="{moves}" fill="none" stroke="{colour}" stroke-width="{thickness}"/>'
        # Grey branches go under the green ones that share their trunk.
        self._shapes.insert(0 if colour == GREY else len(self._shapes), shape)

    def document(self, title: str, bottom: float) -> str:
        across, down = round(self._right) + _MARGIN, round(bottom) + _MARGIN
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" '
            f'viewBox="0 0 {across} {down}" role="img" font-family="{_FONT}" '
            f'font-size="{_SIZE}" fill="{INK}">'
        )
        paper = f'<rect width="{across}" height="{down}" rx="8" fill="#fff"/>'
        parts = [opening, f"<title>{xml(title)}</title>", paper, *self._shapes, *self._texts]
        return "\n".join([*parts, "</svg>\n"])


def tree(rows: Sequence[TraceRow], title: str) -> str:
    canvas, every = _Canvas(), list(walk(rows))
    states = [(depth, row) for depth, row in every if row.state]
    rules = _MARGIN + 28 + max((d * _INDENT + _extent(_head(row)) for d, row in states), default=0)
    bindings = rules + _column([row.rule for _, row in states])
    verdicts = bindings + _column([row.bindings for _, row in states])
    cells = verdicts + _column([row.verdict for _, row in states if row.step])
    parents: list[float] = []
    y = _MARGIN - _ROW / 2
    for depth, row in every:
        x, y = _MARGIN + depth * _INDENT, y + _ROW
        parents[depth:] = [y]
        if depth:
            colour, thickness = (GREEN, 2) if row.leads_to_solution else (GREY, 1.2)
            elbow = f"M{x - _INDENT + 11} {parents[depth - 1] + 11}V{y - 6}q0 6 6 6H{x}"
            canvas.path(elbow, colour, thickness)
        if row.state:
            canvas.box(x, y, _extent(_head(row)) + 14, row)
        canvas.text(x + 7, y, _head(row))
        canvas.text(rules, y, row.rule)
        canvas.text(bindings, y, row.bindings)
        canvas.text(verdicts if row.rule else rules, y, row.verdict)
        canvas.text(cells, y, row.cell)
        for note in (line for each in row.notes for line in wrapped(each, [], [])):
            y += _NOTE
            canvas.text(x + _INDENT, y + 3, note)
    return canvas.document(title, y + _ROW / 2)


def figures(drawn: Sequence[Figure]) -> str:
    canvas, y = _Canvas(), _MARGIN - _ROW / 2
    for captions, stacks in drawn:
        y += _ROW / 2
        for caption in captions:
            canvas.text(_MARGIN, y + _ROW / 2, caption)
            y += _ROW
        for stack in stacks:
            length = max(_extent(formula) for formula, _ in stack) + 16
            y += _ROW / 4
            for formula, reasons in stack:
                if reasons:
                    canvas.path(f"M{_MARGIN} {y}h{length:.1f}", INK, 1)
                    canvas.text(_MARGIN + length + 10, y, joined(reasons))
                canvas.text(_MARGIN + (length - _extent(formula)) / 2, y + _ROW / 2 + 1, formula)
                y += _ROW + 2
    return canvas.document(f"proof that {plain(drawn[0].captions[0])}", y)


def _head(row: TraceRow) -> Line:
    return said(f"{row.arrow} " if row.arrow else "") + row.text


def _extent(line: Line) -> float:
    return width(line) * _CHARACTER


def _column(lines: list[Line]) -> float:
    widest = max(map(_extent, lines), default=0)
    return widest + 20 if widest else 0


def _span(text: str, role: str) -> str:
    fill = f' fill="{COLOURS[role]}"' if role in COLOURS else ""
    weight = ' font-weight="bold"' if role in (GOOD, STRONG) else ""
    return f"<tspan{fill}{weight}>{xml(text)}</tspan>" if fill or weight else xml(text)
