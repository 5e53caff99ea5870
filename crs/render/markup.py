"""The pieces that the HTML displays are made of.

Styles are inline, since code hosts drop <style>, and the tags alone carry the sense where they
drop those too. Text keeps the page's colour and tints are translucent, so any theme will do.
Parameters named `text` are escaped here; all others are HTML already.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from crs.render.escaping import xml

BLUE, PINK, AMBER, VIOLET = "#388bfd40", "#db61a240", "#e3a00848", "#8957e540"
GREEN, RED = "#2ea04340", "#f8514940"
_CELL = 'style="text-align:left;vertical-align:top;padding:.2em .7em"'
_FIXED = "font-family:ui-monospace,Menlo,Consolas,monospace"


def display(kind: str, *parts: str) -> str:
    """The outermost element. Its last two classes keep MathJax off the dollars in users' text."""
    classes = f"crs-{kind} tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}" style="overflow-x:auto">{"".join(parts)}</div>'


def line(content: str) -> str:
    return f'<p style="margin:.4em 0">{content}</p>'


def word(text: str) -> str:
    """A word as HTML, isolated so that a right-to-left one does not reorder its neighbours."""
    return xml(text) if text.isascii() else f'<span dir="auto">{xml(text)}</span>'


def fixed(content: str) -> str:
    return f'<samp style="{_FIXED};white-space:pre-wrap">{content}</samp>'


def block(text: str) -> str:
    lines = "\n".join(map(xml, text.split("\n")))
    return f'<pre style="{_FIXED};margin:.4em 0;white-space:pre;overflow-x:auto">{lines}</pre>'


def tinted(text: str, colour: str) -> str:
    return f'<b style="background:{colour};border-radius:3px">{xml(text)}</b>'


def badge(text: str, colour: str) -> str:
    return f'<b style="background:{colour};border-radius:3px;padding:.1em .4em">{xml(text)}</b>'


def aside(text: str) -> str:
    return f'<i style="opacity:0.75">{xml(text)}</i>'


def folded(summary: str, content: str, *, is_open: bool = False) -> str:
    style = 'style="cursor:pointer;display:list-item"'
    tag = "details open" if is_open else "details"
    return f"<{tag}><summary {style}>{summary}</summary>{content}</details>"


def grid(
    headings: Sequence[str], rows: Iterable[Sequence[str]], *, has_row_headings: bool = False
) -> str:
    head = "".join(f'<th scope="col" {_CELL}>{heading}</th>' for heading in headings)
    body = "".join(_row(row, has_row_headings) for row in rows)
    head = f"<thead><tr>{head}</tr></thead>" if any(headings) else ""
    style = "border-collapse:collapse;margin:.3em 0;width:auto;table-layout:auto;font-size:100%"
    return f'<table style="{style}">{head}<tbody>{body}</tbody></table>'


def _row(cells: Sequence[str], has_heading: bool) -> str:
    heading = f'<th scope="row" {_CELL}>{cells[0]}</th>' if has_heading else ""
    return f"<tr>{heading}{''.join(f'<td {_CELL}>{c}</td>' for c in cells[has_heading:])}</tr>"
