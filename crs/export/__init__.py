"""One morphology, written for other tools.

`selection` says what an export holds. `network` makes of it the stems and classes that the
transducer formats write, and `entries` the paradigms that the other formats list.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import TextIO

from crs import files
from crs.characters import printable
from crs.errors import RequestError, did_you_mean
from crs.export.selection import Progress, Selection, no_progress
from crs.query.interpreter import Interpreter

# Each text format's module, and its function from a Selection to pieces of text.
_WRITERS = {
    "fullform": "lists.fullform",
    "unimorph": "lists.unimorph",
    "csv": "lists.csv_rows",
    "json": "lists.json_lines",
    "xml": "xml.lines",
    "xsd": "xml.schema",
    "sql": "database.sql",
    "lexc": "lexc.lines",
    "xfst": "xfst.lines",
    "att": "att.lines",
    "gf": "gf.lines",
    "latex": "latex.lines",
    "html": "html.lines",
}
FORMATS = (*_WRITERS, "sqlite", "graph")
DRAWINGS = ("dot", "svg", "text")
_LINE_PART = re.compile(r"(?:(?!\r\n)[^\t\n])+")


def export(
    interpreter: Interpreter,
    format: str,
    path: str | os.PathLike[str] | TextIO,
    *,
    lemmas: Iterable[str] | None = None,
    depth: int | None = None,
    drawing: str | None = None,
    progress: Progress = no_progress,
) -> list[str]:
    """Write the lemmas, or all, to a file or a text stream. Return notes on what was left out.

    `drawing` is how to draw a graph. By default the file's ending says, and otherwise it is dot.
    """
    require_format(format)
    if not isinstance(path, str | os.PathLike):
        if format == "sqlite":
            raise RequestError("an SQLite database is a file; name one with -o, or export as sql")
        selection = Selection(interpreter, lemmas, depth, progress)
        _write(_text(selection, format, drawing), path)
        return selection.notes
    selection = Selection(interpreter, lemmas, depth, progress, os.path.basename(path))
    with files.replacing(path) as temporary:
        if format == "sqlite":
            from crs.export.database import write_sqlite

            write_sqlite(selection, temporary)
        else:
            # Without a byte-order mark, Excel takes a CSV file to be in a Windows code page.
            encoding = "utf-8-sig" if format == "csv" else "utf-8"
            with open(temporary, "w", encoding=encoding, newline="") as out:
                _write(_text(selection, format, drawing), out)
    return selection.notes


def require_format(name: str) -> None:
    if name not in FORMATS:
        hint = did_you_mean(name, FORMATS, f"The formats are: {', '.join(FORMATS)}.")
        raise RequestError(f"unknown format {name[:80]!r}. {hint}")


def _text(selection: Selection, format: str, drawing: str | None) -> Iterator[str]:
    if format == "graph":
        from crs.export.graph import lines

        return lines(selection, drawing)
    module, function = _WRITERS[format].split(".")
    pieces: Iterator[str] = getattr(import_module(f"crs.export.{module}"), function)(selection)
    return pieces


def _write(pieces: Iterator[str], out: TextIO) -> None:
    """On a terminal, control characters are spelt out, so that a word cannot drive it."""
    if out.isatty():
        pieces = (_LINE_PART.sub(lambda part: printable(part[0]), piece) for piece in pieces)
    out.writelines(pieces)
