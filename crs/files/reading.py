"""Reading bytes, and text however it was saved."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase, BytesIO

from crs.base import limits
from crs.base.characters import clean
from crs.errors import Place, fault
from crs.files.decoding import decoded
from crs.files.failures import binary_data, failure
from crs.files.inputs import Path, remember

_CHUNK_BYTES = 1 << 16


def read_bytes(path: Path) -> bytes:
    name = os.fspath(path)
    with opened(path) as stream:
        chunks, size = [], os.fstat(stream.fileno()).st_size
        left = limits.FILE_BYTES if size <= limits.FILE_BYTES else -1
        while left >= 0 and (chunk := _read(stream, name, max(size, _CHUNK_BYTES))):
            chunks.append(chunk)
            left -= len(chunk)
    if left < 0:
        message = f"this file is larger than the limit of {limits.FILE_BYTES:,} bytes"
        raise fault(Place(name), message, "Split it.")
    return b"".join(chunks)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The bytes of a file as clean text with `\\n` line ends."""
    return "".join(_whole_lines(_Whole(data) if encoding else BytesIO(data), name, encoding))


class _Whole(BytesIO):
    """Gives all its bytes in one read, so that every word has its say in the encoding."""

    def read1(self, size: int | None = -1, /) -> bytes:
        return self.read()


def read_text(path: Path, encoding: str | None = None) -> str:
    return decode(read_bytes(path), os.fspath(path), encoding)


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """The clean lines of a file of any size, without their ends."""
    with opened(path) as stream:
        yield from stream_lines(stream, os.fspath(path), encoding)


def stream_lines(stream: BufferedIOBase, name: str, encoding: str | None = None) -> Iterator[str]:
    for text in _whole_lines(stream, name, encoding):
        yield from text[:-1].split("\n")


def exact_chunks(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Text as it arrives, with the line ends that it was written with."""
    return decoded(iter(lambda: _read(stream, name), b""), name, encoding)


def text_chunks(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Text as it arrives, with `\\n` line ends even where a read falls between CR and LF."""
    after_return = False
    for text in exact_chunks(stream, name, encoding):
        if after_return and text.startswith("\n"):
            text = text[1:]
        after_return = text.endswith("\r")
        yield text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def text_blocks(stream: BufferedIOBase, name: str, encoding: str | None = None) -> Iterator[str]:
    """Text in blocks of whole lines, each given as soon as it has arrived, and not yet cleaned.

    Memory is bounded: of a line past the limit only enough is kept to show that it is too long,
    and the caller must refuse it.
    """
    pending = ""
    for text in text_chunks(stream, name, encoding):
        end = text.rfind("\n") + 1
        if end:
            yield pending + text[:end]
            pending = text[end:]
        elif len(pending) <= 4 * limits.LINE_LENGTH:  # cleaning may shorten a line
            pending += text
    if pending:
        yield pending + "\n"


@contextmanager
def opened(path: Path, *, is_input: bool = True) -> Iterator[BufferedIOBase]:
    """Open a file for reading, and note it as an input unless it is only looked at for its kind."""
    try:
        stream = open(path, "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise failure(path, "read", error) from None
    if is_input:
        remember(path)
    with stream:
        yield stream


def refuse_binary(text: str, name: str, first_line: int) -> None:
    if "\0" in text:
        raise binary_data(Place(name, first_line + text.count("\n", 0, text.index("\0"))))


def _whole_lines(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Blocks of a file that is refused as a whole when a line is too long, or is not text."""
    number = 1
    for text in map(clean, text_blocks(stream, name, encoding)):
        lines = text.split("\n") if len(text) > limits.LINE_LENGTH else [""]
        if len(longest := max(lines, key=len)) > limits.LINE_LENGTH:
            message = f"this line is longer than the limit of {limits.LINE_LENGTH:,} characters"
            place = Place(name, number + lines.index(longest))
            raise fault(place, message, "Break it into shorter lines.")
        refuse_binary(text, name, number)
        number += text.count("\n")
        yield text


def _read(stream: BufferedIOBase, name: str, most: int = _CHUNK_BYTES) -> bytes:
    try:
        return stream.read1(most)
    except OSError as error:
        raise failure(name, "read", error) from None
