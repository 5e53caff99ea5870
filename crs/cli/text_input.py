"""Reading a file or standard input, with a progress bar that follows the bytes."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedIOBase

from crs import files, limits
from crs.characters import clean
from crs.cli import console, streams
from crs.errors import Place, fault


class _Counted(BufferedIOBase):
    def __init__(self, stream: BufferedIOBase, advance: Callable[[float], None]) -> None:
        self._stream = stream
        self._advance = advance

    def read1(self, size: int = -1) -> bytes:
        data = self._stream.read1(size)
        self._advance(len(data))
        return data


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
        with console.progress(os.path.basename(path), size or None) as advance:
            yield _Counted(stream, advance), path


def text_pieces(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Clean text, cut after spaces and line ends as it arrives, so a line may have any length."""
    pending, line, after_return = "", 1, False
    for text in files.decoded_chunks(stream, name, encoding):
        text, after_return = text.removeprefix("\n" * after_return), text.endswith("\r")
        text = pending + text.replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            place = Place(name, line + text.count("\n", 0, text.index("\0")))
            raise files.binary_data(place)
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
