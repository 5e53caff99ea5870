"""Reading text however it was saved, and writing files atomically."""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedIOBase, BytesIO

from crs import limits
from crs.characters import clean
from crs.errors import FileError, Place, RequestError, fault

_CHUNK_BYTES = 1 << 16
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LIKELY_CODE_PAGES = ("cp1250", "iso-8859-2", "cp1252")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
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
    return "".join(_whole_lines(BytesIO(data), name, encoding))


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    return decode(read_bytes(path), os.fspath(path), encoding)


def read_lines(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[str]:
    """The clean lines of a file of any size, without their ends."""
    with opened(path) as stream:
        yield from stream_lines(stream, os.fspath(path), encoding)


def stream_lines(stream: BufferedIOBase, name: str, encoding: str | None = None) -> Iterator[str]:
    for text in _whole_lines(stream, name, encoding):
        yield from text[:-1].split("\n")


def text_chunks(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Text as it arrives, with `\\n` line ends even where a read falls between CR and LF."""
    after_return = False
    for text in _decoded(stream, name, encoding):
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
def opened(path: str | os.PathLike[str]) -> Iterator[BufferedIOBase]:
    try:
        stream = open(path, "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise _failure(path, "read", error, "Check the path and its permissions.") from None
    with stream:
        yield stream


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[str]:
    """Give a temporary path that takes the place of `path` once the block has succeeded."""
    remedy = "Check the folder, its permissions and the free space."
    is_device = os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    target = os.fspath(path) if is_device else os.path.realpath(path)
    folder = os.path.dirname(target)
    temporary = target if is_device else os.path.join(folder, f".crs-{os.urandom(6).hex()}.tmp")
    try:
        yield temporary
        if not is_device:
            _move_into_place(temporary, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _failure(path, "write", error, remedy) from None
    finally:
        if not is_device:
            with suppress(OSError):
                os.unlink(temporary)


def write_bytes(path: str | os.PathLike[str], data: bytes) -> None:
    with replacing(path) as temporary, open(temporary, "wb") as out:
        out.write(data)


def write_text(path: str | os.PathLike[str], text: str) -> None:
    write_bytes(path, text.encode(errors="backslashreplace"))


def _move_into_place(temporary: str, target: str) -> None:
    with open(temporary, "rb+") as written:
        os.fsync(written.fileno())
    with suppress(FileNotFoundError):
        os.chmod(temporary, os.stat(target).st_mode)
    os.replace(temporary, target)


def refuse_binary(text: str, name: str, first_line: int) -> None:
    if "\0" in text:
        raise _binary_data(Place(name, first_line + text.count("\n", 0, text.index("\0"))))


def _binary_data(place: Place) -> FileError:
    return fault(place, "this is binary data, not text", "Save the file as UTF-8 text.")


def _failure(path: str | os.PathLike[str], verb: str, error: Exception, remedy: str) -> FileError:
    reason = getattr(error, "strerror", None) or str(error)
    return fault(Place(os.fspath(path)), f"cannot {verb} this file: {reason.lower()}", remedy)


def _whole_lines(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Blocks of a file that is refused as a whole when a line is too long, or is not text."""
    number = 1
    for text in map(clean, text_blocks(stream, name, encoding)):
        if text.index("\n") > limits.LINE_LENGTH:
            message = f"this line is longer than the limit of {limits.LINE_LENGTH:,} characters"
            raise fault(Place(name, number), message, "Break it into shorter lines.")
        refuse_binary(text, name, number)
        number += text.count("\n")
        yield text


def _decoded(stream: BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    """Decode by the byte-order mark, else as UTF-8 where that is valid, else by `encoding`."""
    if encoding is not None:
        encoding = _known_encoding(encoding)
    data = _read(stream, name)
    while 0 < len(data) < 4 and b"\n" not in data and (more := _read(stream, name)):
        data += more
    current = _wide_encoding(data, encoding) or "utf-8"
    decoder = codecs.getincrementaldecoder(current)()
    number, only_ascii = 1, True
    while True:
        undecoded = decoder.getstate()[0]
        try:
            text = decoder.decode(data, final=not data)
        except UnicodeError as error:
            if current != "utf-8" or encoding in (None, "utf-8") or not only_ascii:
                raise _undecodable(error, current, name, number) from None
            current, data = str(encoding), undecoded + data
            decoder = codecs.getincrementaldecoder(current)()
            continue
        if not current.startswith("utf"):
            _refuse_controls(text, current, name, number)
        number += text.count("\n")
        only_ascii = only_ascii and text.isascii()
        if text:
            yield text
        if not data:
            return
        data = _read(stream, name)


def _read(stream: BufferedIOBase, name: str, most: int = _CHUNK_BYTES) -> bytes:
    try:
        return stream.read1(most)
    except OSError as error:
        raise _failure(name, "read", error, "Check the path and its permissions.") from None


def _known_encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, ValueError):
        known = ", ".join(("utf-8", *_LIKELY_CODE_PAGES))
        raise RequestError(f"unknown encoding {name!r}; try one of {known}") from None
    return codecs.lookup(name).name.removesuffix("-sig")


def _wide_encoding(start: bytes, given: str | None) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if given is not None and given.startswith(("utf-16-", "utf-32-")):
        return given
    # Without a mark, UTF-16 shows by the zero half of its spaces, line ends and Latin letters.
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) > max(1, len(start[:400]) // 25, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _undecodable(error: UnicodeError, encoding: str, name: str, number: int) -> FileError:
    message = f"this is not {encoding.upper()} text"
    remedy = "Save the file as UTF-8, or name its encoding with --encoding."
    if not isinstance(error, UnicodeDecodeError):
        return fault(Place(name, number), message, remedy)
    data = bytes(error.object)
    if encoding == "utf-8" and b"\0" in data:
        return _binary_data(Place(name))
    if encoding == "utf-8":
        line_start = max(data.rfind(end, 0, error.start) for end in (b"\n", b"\r")) + 1
        sample = data[max(line_start, error.start - 20) :].splitlines()[0][:40]
        readings = (
            f"{page} reads {sample.decode(page, 'replace')!r}" for page in _LIKELY_CODE_PAGES
        )
        remedy += f" Here {', '.join(readings)}."
    return fault(Place(name, number + data.count(b"\n", 0, error.start)), message, remedy)


def _refuse_controls(text: str, encoding: str, name: str, number: int) -> None:
    """Windows code pages put letters where the ISO ones have controls, which no text holds."""
    found = [text.index(chr(code)) for code in range(0x80, 0xA0) if chr(code) in text]
    if found:
        place = Place(name, number + text.count("\n", 0, min(found)))
        remedy = "It looks like a Windows code page: try --encoding cp1250 or cp1252."
        raise fault(place, f"this is not {encoding.upper()} text", remedy)
