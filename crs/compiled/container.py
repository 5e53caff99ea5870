"""The compiled file: a header, a JSON table of contents, and sections of bytes.

docs/internals/index.md describes the format. Nothing in a compiled file is executable.
"""

from __future__ import annotations

import json
import mmap
import os
import struct
import weakref
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import accumulate
from typing import Any

from crs import files
from crs.base import limits
from crs.errors import FileError, Place, fault
from crs.language.reading.sources import Recipe, Source

VERSION = 2
_MAGIC = b"\x89CRS\r\n\x1a\n"
# The magic, the version, a CRC-32 of all that follows the header, the size of the contents.
_HEADER = struct.Struct("<8sIII")
_MOST_UNZIPPED_BYTES = 4 * limits.FILE_BYTES
_CAN_REPLACE_MAPPED = os.name != "nt"
_SPAN = struct.Struct("<II")


class Container:
    """A file's table of `contents` and its `sections`, once its checksum has been found right."""

    def __init__(self, data: bytes | mmap.mmap, name: str) -> None:
        self.name = name
        self.data = memoryview(data)
        # For a mapped file: its descriptor, and its size and time when it was last seen whole.
        self._mapped: tuple[int, tuple[int, int]] | None = None
        with self.reading():
            magic, version, self.checksum, size = _HEADER.unpack_from(self.data)
            if magic == _MAGIC and version > VERSION:
                message = f"this file has format {version}, and this crs reads up to {VERSION}"
                raise fault(Place(name), message, "Upgrade crs, or compile the file again.")
            body = self.data[_HEADER.size :]
            if not version or (magic, self.checksum) != (_MAGIC, zlib.crc32(body)):
                raise self.damaged()
            self.contents: dict[str, Any] = dict(json.loads(bytes(body[:size])))
            self.sections: dict[str, memoryview] = {}
            for title, length in self.contents["sections"].items():
                self.sections[title] = body[size : size + length]
                size += length

    def __reduce__(self) -> tuple[type[Container], tuple[bytes, str]]:
        return Container, (bytes(self.data), self.name)

    @classmethod
    def open(cls, path: str) -> Container:
        with files.opened(path) as stream:
            stamp = _stamp(stream.fileno())
            if not _CAN_REPLACE_MAPPED:
                return cls(stream.read(), path)
            try:
                mapped = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
            except (OSError, ValueError):  # empty, or on a file system that cannot map it
                return cls(stream.read(), path)
            container, descriptor = cls(mapped, path), os.dup(stream.fileno())
        weakref.finalize(container, os.close, descriptor)
        container._mapped = descriptor, stamp
        return container

    def verify(self) -> None:
        """Refuse a mapped file that was written over. One that was renamed over is still whole."""
        if self._mapped is None or (stamp := _stamp(self._mapped[0])) == self._mapped[1]:
            return
        # To read past the end of a file that has shrunk would kill the process.
        if stamp[0] != len(self.data) or zlib.crc32(self.data[_HEADER.size :]) != self.checksum:
            remedy = "Run again. To replace a file that is in use, rename a new one over it (mv)."
            raise fault(Place(self.name), "this compiled file was changed while in use", remedy)
        self._mapped = self._mapped[0], stamp

    def damaged(self) -> FileError:
        remedy = "Copy it again, or make it anew with `crs compile`."
        return fault(Place(self.name), "this compiled file is damaged", remedy)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Report nonsense that has a right checksum as damage too."""
        try:
            yield
        except NONSENSE:
            raise self.damaged() from None

    def unzipped(self, title: str) -> bytes:
        self.verify()
        with self.reading():
            return zlib.decompressobj().decompress(self.sections[title], _MOST_UNZIPPED_BYTES)

    def recipe(self) -> Recipe:
        with self.reading():
            data = self.unzipped("sources")
            sources, start = [], 0
            for name, encoding, length in self.contents["sources"]:
                sources.append(Source(str(name), data[start : start + length], None, encoding))
                start += length
            listed = self.contents["recipe"]
            return Recipe(
                str(listed["name"]),
                tuple(sources[number] for number in listed["patterns"]),
                tuple(sources[number] for number in listed["lexicons"]),
                tuple(((naming, to), sources[number]) for naming, to, number in listed["named"]),
                listed["start"],
            )


NONSENSE = (
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    ArithmeticError,
    RuntimeError,
    struct.error,
    zlib.error,
)


def is_compiled(path: str) -> bool:
    """Whether it starts as a compiled file does, or is one that was cut short before that."""
    if not os.path.isfile(path):  # looking into a pipe would use its start up
        return False
    with files.opened(path, is_input=False) as stream:
        start = stream.read(4)
    is_blank = not start.strip(b"\0") and path.lower().endswith(".crsc")
    return is_blank or (bool(start) and _MAGIC.startswith(start))


def _stamp(descriptor: int) -> tuple[int, int]:
    status = os.fstat(descriptor)
    return status.st_size, status.st_ctime_ns


def pack(contents: Mapping[str, object], sections: Mapping[str, bytes]) -> bytes:
    lengths = {title: len(section) for title, section in sections.items()}
    table = json.dumps({**contents, "sections": lengths}).encode()
    checksum = zlib.crc32(table)
    for section in sections.values():
        checksum = zlib.crc32(section, checksum)
    header = _HEADER.pack(_MAGIC, VERSION, checksum, len(table))
    return b"".join([header, table, *sections.values()])


def packed_recipe(recipe: Recipe) -> tuple[dict[str, object], dict[str, bytes]]:
    """The contents and the section that let a file trace, guess and take more words."""
    sources = [*recipe.patterns, *recipe.lexicons, *(source for _, source in recipe.referenced)]
    listed = {
        "name": recipe.name,
        "patterns": list(map(sources.index, recipe.patterns)),
        "lexicons": list(map(sources.index, recipe.lexicons)),
        "named": [[*key, sources.index(source)] for key, source in recipe.referenced],
        "start": recipe.start,
    }
    described = [[source.name, source.encoding, len(source.data)] for source in sources]
    data = zlib.compress(b"".join(source.data for source in sources))
    return {"recipe": listed, "sources": described}, {"sources": data}


def pack_records(records: list[bytes]) -> bytes:
    """Their count, where each starts and the last ends, and then the records."""
    offsets = accumulate(map(len, records), initial=4 * (len(records) + 2))
    return struct.pack(f"<{len(records) + 2}I", len(records), *offsets) + b"".join(records)


class Records:
    """The records of a section that `pack_records` made, by number."""

    def __init__(self, section: memoryview) -> None:
        self._section = section
        self.count: int = struct.unpack_from("<I", section)[0]

    def __getitem__(self, number: int) -> bytes:
        if not 0 <= number < self.count:
            raise IndexError(number)
        start, end = _SPAN.unpack_from(self._section, 4 * number + 4)
        return self._section[start:end].tobytes()
