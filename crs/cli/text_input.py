"""Reading a file or standard input, with a progress bar that follows the bytes."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase

from crs import files, limits
from crs.characters import clean
from crs.cli import streams
from crs.errors import Place, fault


@contextmanager
def opened_with_progress(path: str, bar: bool = True) -> Iterator[tuple[BufferedIOBase, str]]:
    """Give the stream of a path, or of `-`, and its name in messages."""
    if path == "-":
        yield streams.standard_input(), streams.STANDARD_INPUT
        return
    with files.opened(path) as stream:
        if not bar:
            yield stream, path
            return
        size = os.fstat(stream.fileno()).st_size
        with streams.with_progress(stream, os.path.basename(path), size or None) as followed:
            yield followed, path


def text_pieces(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Clean text, cut after spaces and line ends as it arrives, so a line may have any length."""
    pending, line = "", 1
    for chunk in files.text_chunks(stream, name, encoding):
        text = pending + chunk
        files.refuse_binary(text, name, line)
        end = max(map(text.rfind, " \t\n")) + 1
        pending = text[end:]
        line += text.count("\n")
        if end:
            yield clean(text[:end])
        if len(pending) > limits.LINE_LENGTH:
            message = f"there is no space within the limit of {limits.LINE_LENGTH:,} characters"
            raise fault(Place(name, line), message, "Put spaces or line ends between the words.")
    if pending:
        yield clean(pending)
