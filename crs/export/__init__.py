"""One morphology, written for other tools.

`selection` says what an export holds. `network` makes of it the stems and classes that the
transducer formats write, and `entries` the paradigms that the other formats list.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from importlib import import_module
from typing import TextIO

from crs import files
from crs.errors import RequestError, did_you_mean
from crs.export.selection import Progress, Selection, no_progress
from crs.query.interpreter import Interpreter

# Each format's module, and its function from a Selection to pieces of text.
_WRITERS = {
    "lexc": ("lexc", "lines"),
}
FORMATS = tuple(_WRITERS)


def export(
    interpreter: Interpreter,
    format: str,
    path: str | os.PathLike[str] | TextIO,
    *,
    lemmas: Iterable[str] | None = None,
    depth: int | None = None,
    progress: Progress = no_progress,
) -> list[str]:
    """Write the lemmas, or all, to a file or a text stream. Return notes on what was left out."""
    if format not in FORMATS:
        hint = did_you_mean(format, FORMATS, f"The formats are: {', '.join(FORMATS)}.")
        raise RequestError(f"unknown format {format!r}. {hint}")
    selection = Selection(interpreter, lemmas, depth, progress)
    module, function = _WRITERS[format]
    pieces = getattr(import_module(f"crs.export.{module}"), function)(selection)
    if isinstance(path, str | os.PathLike):
        with files.replacing(path) as name, open(name, "w", encoding="utf-8", newline="") as out:
            out.writelines(pieces)
    else:
        path.writelines(pieces)
    return selection.notes
