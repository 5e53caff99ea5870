"""The files that were handed in: alone, in a folder, or in a zip, which is read where it lies."""

from __future__ import annotations

import io
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from crs import files
from crs.base.characters import clean
from crs.errors import FileError, Place, fault

FILE_BYTES = 50_000_000
ZIP_BYTES = 2_000_000_000
ZIP_MEMBERS = 20_000
STUDENT_FILES = 100
STUDENT_BYTES = 200_000_000
# Only these can be unpacked a piece at a time, so that a limit holds.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)
_NAME_IS_UTF8 = 0x800
_IS_ENCRYPTED = 0x1


class Upload(NamedTuple):
    """A file that has not been read yet. `parts` are its path within what the teacher named."""

    parts: tuple[str, ...]
    size: int
    modified: float
    fetch: Callable[[], bytes]

    @property
    def name(self) -> str:
        return "/".join(self.parts)

    @property
    def is_zip(self) -> bool:
        return self.name.lower().endswith(".zip")

    def read(self) -> bytes:
        if self.size > FILE_BYTES:
            message = f"this file is larger than the limit of {FILE_BYTES:,} bytes"
            raise fault(Place(self.name), message)
        try:
            return self.fetch()
        except FileError as error:  # the student knows the file by its own name
            raise fault(Place(self.name), *error.problems[0][1:3]) from None


def uploads_in(path: Path, open_zips: ExitStack) -> list[Upload]:
    """The files of a folder or a zip, or else the one file. A zip stays open in `open_zips`."""
    if path.is_dir():
        found = (each for each in sorted(path.rglob("*")) if each.is_symlink() or not each.is_dir())
        return _visible(_on_disk(each, each.relative_to(path).parts) for each in found)
    lone = _on_disk(path, (path.name,))
    if not lone.is_zip or not path.is_file():
        return [lone]
    if path.stat().st_size > ZIP_BYTES:
        message = f"this zip is larger than the limit of {ZIP_BYTES:,} bytes"
        raise fault(Place(str(path)), message, "Unpack it, and name the folder.")
    return _members(open_zips.enter_context(files.opened(path)), str(path))  # type: ignore[arg-type]


def unzipped(upload: Upload) -> list[Upload]:
    """The files in a student's own zip."""
    members = _members(io.BytesIO(upload.read()), upload.name)
    return [each._replace(parts=(*upload.parts, *each.parts)) for each in members]


def _visible(uploads: Iterable[Upload]) -> list[Upload]:
    """Jupyter keeps older copies in .ipynb_checkpoints, and macOS adds ._ files and __MACOSX."""
    return [
        each
        for each in uploads
        if not any(part.startswith(".") or part == "__MACOSX" for part in each.parts)
    ]


def _on_disk(path: Path, parts: tuple[str, ...]) -> Upload:
    def fetch() -> bytes:
        if not stat.S_ISREG(status.st_mode):
            raise _not_plain(is_link=stat.S_ISLNK(status.st_mode))
        return files.read_bytes(path)

    status = os.lstat(path)
    return Upload(tuple(map(clean, parts)), status.st_size, status.st_mtime, fetch)


def _members(stream: IO[bytes], name: str) -> list[Upload]:
    try:
        archive = zipfile.ZipFile(stream)
    except _DAMAGE:
        message = "this is not a zip, or it is damaged"
        raise fault(Place(name), message, "It may have been cut short: fetch it again.") from None
    if len(archive.infolist()) > ZIP_MEMBERS:
        message = f"this zip has more files than the limit of {ZIP_MEMBERS:,}"
        raise fault(Place(name), message, "Download the class in groups.")
    return _visible(_uploads_of(archive))


def _uploads_of(archive: zipfile.ZipFile) -> Iterator[Upload]:
    for member in archive.infolist():
        path = _name_of(member).replace("\\", "/")
        parts = tuple(part for part in clean(path).split("/") if part.strip("."))
        modified = 0.0
        with suppress(ValueError, OverflowError, OSError):
            modified = datetime(*member.date_time).timestamp()
        if parts and not path.endswith("/"):
            yield Upload(parts, member.file_size, modified, partial(_unpacked, archive, member))


def _name_of(member: zipfile.ZipInfo) -> str:
    """Many programs write a name in UTF-8 without saying so."""
    if not member.flag_bits & _NAME_IS_UTF8:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if stat.S_ISLNK(member.external_attr >> 16):
        raise _not_plain(is_link=True)
    if member.flag_bits & _IS_ENCRYPTED or member.compress_type not in _METHODS:
        message = "this file is locked by a password, or packed by an unusual method"
        raise fault(Place(""), message, "Hand it in without a zip.")
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except _DAMAGE:
        raise fault(Place(""), "this file is damaged in the zip", "Fetch it again.") from None


def _not_plain(*, is_link: bool) -> FileError:
    remedy = "A link may lead to another's work, so it is not followed." if is_link else ""
    return fault(Place(""), "this is no plain file", remedy)
