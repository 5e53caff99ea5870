"""A file or standard input, with a progress bar that follows the bytes as they are read."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedIOBase

from crs import files
from crs.cli import console, streams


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
