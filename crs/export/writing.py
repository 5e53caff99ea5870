"""The formats, and the writing of one to a file or a stream."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TextIO

from crs import files
from crs.base.characters import printable
from crs.errors import RequestError, did_you_mean
from crs.export import database, gf, graph, html, latex, lists, xml
from crs.export.contents.selection import Progress, Selection, no_progress
from crs.export.transducers import att, lexc, xfst
from crs.lookup.interpreter import Interpreter

_WRITERS: dict[str, Callable[[Selection], Iterator[str]]] = {
    "fullform": lists.fullform,
    "unimorph": lists.unimorph,
    "csv": lists.csv_rows,
    "json": lists.json_lines,
    "xml": xml.lines,
    "xsd": xml.schema,
    "sql": database.sql,
    "lexc": lexc.lines,
    "xfst": xfst.lines,
    "att": att.lines,
    "gf": gf.lines,
    "latex": latex.lines,
    "html": html.lines,
}
FORMATS = (*_WRITERS, "sqlite", "graph")
# These are read by people, to whom a thousand more tables of the same patterns say nothing.
_FOR_THE_EYE = ("latex", "html", "graph")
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
    select = partial(Selection, wants_derived=format not in _FOR_THE_EYE)
    if not isinstance(path, str | os.PathLike):
        if format == "sqlite":
            raise RequestError("an SQLite database is a file; name one with -o, or export as sql")
        selection = select(interpreter, lemmas, depth, progress)
        _write(_text(selection, format, drawing), path)
        return selection.notes
    selection = select(interpreter, lemmas, depth, progress, os.path.basename(path))
    with files.replacing(path) as temporary:
        if format == "sqlite":
            database.write_sqlite(selection, temporary)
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
        return graph.lines(selection, drawing)
    return _WRITERS[format](selection)


def _write(pieces: Iterator[str], out: TextIO) -> None:
    """Write the pieces of a file to a stream.

    On a terminal, control characters are spelt out, so that a word cannot drive it.
    """
    if out.isatty():
        pieces = (_LINE_PART.sub(lambda part: printable(part[0]), piece) for piece in pieces)
    out.writelines(pieces)
