"""Users' text made to stay text in LaTeX, XML, HTML and dot.

Control characters, which none of these formats can show, are spelt out as `\\x07`.
"""

from __future__ import annotations

import re

from crs.base.characters import printable

_LATEX = str.maketrans(
    {
        **{character: f"\\{character}" for character in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        # After \\ these would be read as its arguments.
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        # Few text fonts have these.
        "∈": r"\ensuremath{\in}",
        "⊆": r"\ensuremath{\subseteq}",
        "⇒": r"\ensuremath{\Rightarrow}",
        "⇐": r"\ensuremath{\Leftarrow}",
        "→": r"\ensuremath{\rightarrow}",
        "∅": r"\ensuremath{\emptyset}",
        "−": r"\ensuremath{-}",
    }
)
_LIGATURE = re.compile(r"([-,])(?=\1)")
_XML = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "'": "&#39;",
        "\ufffe": "\\ufffe",
        "\uffff": "\\uffff",
    }
)
# What makes a spreadsheet run a cell, and the apostrophe, so that a reader can undo ours.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", " ", "'")
_DOT = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def latex(text: str) -> str:
    """For text mode, in the T1 or a Unicode font encoding."""
    return _LIGATURE.sub(r"\1{}", printable(text).translate(_LATEX))


def xml(text: str) -> str:
    """For the content or a quoted attribute of an XML or HTML element."""
    return printable(text).translate(_XML)


def spreadsheet(cell: str) -> str:
    """For a cell of a CSV file."""
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell


def dot(text: str) -> str:
    """A dot string, with its quotes, that shows as the text in a label."""
    return f'"{printable(text).translate(_DOT)}"'
