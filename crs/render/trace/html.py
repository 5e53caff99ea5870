"""Trees and proofs as HTML that needs no script and no style sheet.

Text keeps the page's own colour and marks are translucent, so light and dark themes both work.
Where a host strips the inline styles too, the lists, <details> and <b> still carry the structure.
In a notebook that is not trusted, JupyterLab keeps only plain CSS: lengths in em, px and %, with
no calc() or min(), and fractions with their leading zero.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from crs.explain.spans import BAD, DIM, GOOD, STRONG, Line, said
from crs.render.escaping import xml
from crs.render.trace.proof import Figure, Inference
from crs.render.trace.rows import TraceRow, walk
from crs.render.trace.spans import VARIABLES, width

_GREEN, _GREY = "#2da44e", "rgba(128,128,128,0.45)"
_TINTS = ("56,139,253", "219,97,162", "227,160,8", "137,87,229")
_MARKUP = {
    DIM: ("span", "opacity:0.72"),
    STRONG: ("b", ""),
    GOOD: ("b", "background:rgba(45,164,78,0.25);border-radius:3px;padding:0 3px"),
    BAD: ("i", "font-style:normal;color:#d9534f"),
    **{
        role: ("span", f"background:rgba({tint},0.24);border-radius:2px")
        for role, tint in zip(VARIABLES, _TINTS, strict=True)
    },
}
_FONT = "font-family:ui-monospace,Menlo,Consolas,monospace;font-size:13px;line-height:1.7"
_BLOCK = f"{_FONT};text-align:left;overflow-x:auto;overflow-wrap:break-word"
# Jupyter would typeset whatever stands between two dollar signs.
_NO_MATHS = "tex2jax_ignore mathjax_ignore"
# The width of a monospaced letter, and of the marker of a row that folds.
_LETTER_EM, _MARKER = 0.61, "1.3em"
_INDENT, _WIDEST = 2, 60
_GAP = "   "
_COLUMN_END = re.compile(f"(?<={_GAP})(?! )")
# In a larger tree only the paths to solutions start unfolded.
_MOST_ROWS_OPEN = 40


def page(title: str, body: str, results: str) -> str:
    lines = "\n".join(map(xml, results.splitlines()))
    return (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f'<meta name="color-scheme" content="light dark">\n<title>{xml(title)}</title>\n'
        f"</head>\n<body>\n{body}<pre>{lines}</pre>\n</body>\n</html>\n"
    )


def tree(rows: Sequence[TraceRow], title: str) -> str:
    every = list(walk(rows))
    states = [(depth, row) for depth, row in every if row.state]
    first = min(max((_INDENT * d + width(row.text) for d, row in states), default=0), _WIDEST) + 4
    second = min(max((width(row.rule) for _, row in states), default=0), _WIDEST // 2) + 2
    third = min(max((width(row.bindings) for _, row in states), default=0), _WIDEST // 3) + 1
    name = f'role="group" aria-label="{xml(title)}"'
    parts = [f'<div class="crs-trace {_NO_MATHS}" {name} style="{_BLOCK}">']
    unclosed: list[str] = []
    for depth, row in every:
        while len(unclosed) > depth:
            parts.append(unclosed.pop())
        is_open = row.leads_to_solution or not depth or len(every) <= _MOST_ROWS_OPEN
        cells = _cells(row, first - _INDENT * depth, second, third)
        opening, closing = _item(row, depth, cells, is_open)
        parts.append(opening)
        unclosed.append(closing)
    return "".join([*parts, *reversed(unclosed), "</div>\n"])


def figures(drawn: Sequence[Figure]) -> str:
    blocks = (
        "".join([*(f"<div>{_spans(line)}</div>" for line in captions), *map(_stack, stacks)])
        for captions, stacks in drawn
    )
    body = "".join(f'<div style="margin:0 0 1.5em">{block}</div>' for block in blocks)
    return f'<div class="crs-proof {_NO_MATHS}" style="{_BLOCK}">{body}</div>\n'


def listing(lines: Sequence[Line]) -> str:
    text = "\n".join(map(_spans, lines))
    return f'<pre class="crs-why" style="{_BLOCK};white-space:pre-wrap">{text}</pre>\n'


def _spans(line: Line) -> str:
    parts = []
    for text, role in line:
        tag, style = _MARKUP.get(role, ("", ""))
        attribute = f' style="{style}"' if style else ""
        parts.append(f"<{tag}{attribute}>{xml(text)}</{tag}>" if tag else xml(text))
    return "".join(parts)


def _cells(row: TraceRow, first: int, second: int, third: int) -> str:
    if row.state is None:
        return _padded_columns(row.text) if row.is_heading else _spans(row.text)
    head = said(f"{row.arrow} " if row.arrow else "") + row.text
    cells = [_column(head, first, is_bold=row.leads_to_solution)]
    if row.rule:
        cells.append(_column(row.rule, second))
    if row.rule and third > 1:
        cells.append(_column(row.bindings, third))
    if row.verdict:
        cells.append(_column(row.verdict, len("∈ D; SOLUTION") + 2 if row.cell else 0))
    cells += [_column(row.cell, 0)] if row.cell else []
    style = "display:block;padding-left:1.2em;white-space:pre-wrap"
    notes = (f'<span style="{style}">{_padded_columns(note)}</span>' for note in row.notes)
    return " ".join(cells) + "".join(notes)


def _padded_columns(line: Line) -> str:
    """A heading as columns.

    A line that is lined up by spaces wraps between its columns, and not inside a form.
    """
    columns: list[Line] = [[]]
    for span in line:
        for text in filter(None, _COLUMN_END.split(span[0])):
            columns[-1].append(span._replace(text=text))
            if text.endswith(_GAP):
                columns.append([])
    if not columns[1:]:
        return _spans(line)
    return "".join(_column(column, 0) for column in columns if column)


def _column(line: Line, characters: int, is_bold: bool = False) -> str:
    """One column of a row.

    Columns line up while there is room. In a narrow pane they wrap, and none is clipped.
    """
    size = f"width:{characters * _LETTER_EM:.1f}em;" if characters > width(line) else ""
    content = f"<b>{_spans(line)}</b>" if is_bold else _spans(line)
    style = f"display:inline-block;vertical-align:top;{size}max-width:100%"
    return f'<span style="{style}">{content}</span>'


def _item(row: TraceRow, depth: int, cells: str, is_open: bool) -> tuple[str, str]:
    """The markup before a row's children, and after them."""
    tag = "li" if depth else "div"
    colour = _GREEN if row.leads_to_solution else _GREY
    edge = f"list-style-type:none;margin:0;border-left:2px solid {colour};padding-left:1.07em"
    outer = edge if depth else "white-space:pre-wrap" if row.is_heading else "margin:0"
    opening = f'<{tag} style="{outer}">'
    if not row.children:
        indent = _MARKER if depth or row.state else "0"
        return f'{opening}<div style="margin-left:{indent}">{cells}</div>', f"</{tag}>"
    style = f"display:list-item;list-style-position:outside;cursor:pointer;margin-left:{_MARKER}"
    summary = f'<summary style="{style}">{cells}</summary>'
    children = '<ul style="margin:0;padding:0">'
    details = "<details open>" if is_open else "<details>"
    return f"{opening}{details}{summary}{children}", f"</ul></details></{tag}>"


def _stack(stack: Sequence[Inference]) -> str:
    rows = []
    for formula, reasons in stack:
        bar = "border-top:1px solid;" if reasons else ""
        cell = "border:0;background:transparent;padding:0 0.6em;white-space:nowrap"
        # The reasons are lifted by half a row, to stand beside the bar.
        beside = "<br>".join(map(_spans, reasons))
        rows.append(
            '<tr style="border:0;background:transparent">'
            f'<td style="{cell};{bar}height:3.1em;text-align:center">{_spans(formula)}</td>'
            f'<td style="{cell};text-align:left;font-size:90%;line-height:1.35;'
            f'position:relative;top:-1.72em">{beside}</td></tr>'
        )
    style = "border-collapse:collapse;border:0;font-size:100%;margin:0"
    return f'<table style="{style}">{"".join(rows)}</table>'
