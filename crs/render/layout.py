"""What several results need to render themselves: columns of text, and a LaTeX document."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from crs.base.characters import display_width, printable
from crs.errors import RequestError


class Rendered:
    """A result that prints as its text, and shows as its HTML in a notebook."""

    def render(self, format: str = "text") -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_html_(self) -> str:
        return self.render("html")

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(repr(self))


def require_format(name: str, known: Sequence[str], kind: str = "format") -> None:
    if name not in known:
        raise RequestError(f"there is no {kind} {name!r}; choose one of {', '.join(known)}")


def aligned(rows: Sequence[Sequence[str]], gap: str = "  ") -> Iterator[str]:
    """A line for each row, in columns. A column with nothing in it takes no room."""
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (x + " " * (n - display_width(x)) for x, n in zip(row, widths, strict=True) if n)
        yield gap.join(cells).rstrip()


def standalone(definitions: str, figures: Sequence[str]) -> str:
    """A LaTeX document with each figure on a page that is cut to its size."""
    from crs.render.latex_fonts import font_preamble

    body = "".join(f"\\begin{{crsfigure}}%\n{each}%\n\\end{{crsfigure}}\n" for each in figures)
    return (
        "% To use a figure in a paper, copy the definitions and what is inside a crsfigure.\n"
        "\\documentclass[multi=crsfigure,border=8pt]{standalone}\n"
        "\\newenvironment{crsfigure}{}{}\n"
        f"{font_preamble(body)}{definitions}\\begin{{document}}\n{body}\\end{{document}}\n"
    )
