"""The texts that a morphology is made from, and how they are found."""

from __future__ import annotations

import os
from functools import cached_property
from typing import NamedTuple

from crs import files
from crs.errors import CrsError, FileError, Place, did_you_mean, fault
from crs.files.user_folders import BUNDLE as BUNDLE

DEFAULT_MORPHOLOGY = "czech"
_ZIP_MARK = b"PK\x03\x04"
_ZIP_INDEX_BYTES = 1 << 16


class Source:
    """The bytes of a file or text as they were when read, and its name in messages.

    Decoding waits until `text` is wanted: a cached index needs only the bytes.
    """

    def __init__(
        self, name: str, data: bytes, path: str | None = None, encoding: str | None = None
    ) -> None:
        self.name = name
        self.data = data
        self.path = path
        self.encoding = encoding
        self.digest: str | None = None

    @property
    def is_workbook(self) -> bool:
        is_document = b"word/document.xml" in self.data[-_ZIP_INDEX_BYTES:]
        return self.data.startswith(_ZIP_MARK) and not is_document

    @cached_property
    def text(self) -> str:
        if self.is_workbook:
            from crs.language.reading.workbook import workbook_text

            return workbook_text(self.data, self.name)
        return files.decode(self.data, self.name, self.encoding)


class Recipe(NamedTuple):
    """All that a morphology is made from. Building one twice gives the same rules.

    `referenced` holds the files that the patterns name, by (naming source, reference).
    `start` is a label that stands in for the dictionary: it takes any word.
    """

    name: str
    patterns: tuple[Source, ...]
    lexicons: tuple[Source, ...] = ()
    referenced: tuple[tuple[tuple[str, str], Source], ...] = ()
    start: str | None = None

    @property
    def paths(self) -> list[str]:
        """The files that it was read from. The sources in a compiled file have only its name."""
        sources = (*self.patterns, *self.lexicons, *(source for _, source in self.referenced))
        paths = [source.path for source in sources if source.path]
        is_compiled = not (self.patterns and self.patterns[0].path)
        return [self.name, *paths] if is_compiled else paths


def bundled_names() -> list[str]:
    names = os.listdir(os.path.join(BUNDLE, "patterns"))
    return sorted(name.removesuffix(".crs") for name in names if name.endswith(".crs"))


def locate(name_or_path: str | os.PathLike[str]) -> str:
    """The file of a morphology that is given by its bundled name or its path."""
    name = os.fspath(name_or_path)
    if isinstance(name_or_path, str) and name.lower() in bundled_names():
        is_own_file = name != name.lower() and os.path.isfile(name)
        if not is_own_file:
            return os.path.join(BUNDLE, "patterns", f"{name.lower()}.crs")
    if os.path.exists(name):
        return name
    if os.path.isfile(f"{name}.crs"):
        return f"{name}.crs"
    known = bundled_names()
    choices = f"Give the path of a .crs file, or one of {', '.join(known)}."
    raise CrsError(f"there is no morphology {name!r}. {did_you_mean(name, known, choices)}")


def read_source(path: str | os.PathLike[str], encoding: str | None = None) -> Source:
    name = os.fspath(path)
    absolute = os.path.abspath(name)
    data = files.read_bytes(name)
    folders = tuple(os.path.join(BUNDLE, folder, "") for folder in ("patterns", "lexicons"))
    if os.path.isabs(name) and absolute.startswith(folders):
        name = os.path.relpath(absolute, BUNDLE).replace(os.sep, "/")
    return Source(name, data, absolute, encoding)


def text_source(name: str, text: str) -> Source:
    return Source(name, text.encode("utf-8", "surrogatepass"))


class Reader:
    """Opens the files that patterns name, and records them for the recipe."""

    def __init__(self, recipe: Recipe, may_read_files: bool = True) -> None:
        self.referenced = dict(recipe.referenced)
        self._may_read_files = may_read_files

    def open(self, reference: str, naming: Source, place: Place) -> Source:
        key = (naming.name, reference)
        if key not in self.referenced:
            if not self._may_read_files:
                remedy = "Paste the file's text here instead."
                raise fault(place, "these rules may not read files", remedy)
            self.referenced[key] = self._read(reference, naming, place)
        return self.referenced[key]

    def _read(self, reference: str, naming: Source, place: Place) -> Source:
        folder = os.path.dirname(naming.path or "")
        path = os.path.normpath(os.path.join(folder, reference.replace("\\", "/")))
        if not os.path.isfile(path) and reference in bundled_names():
            path = locate(reference)
        if not os.path.isfile(path):
            raise _no_such_file(reference, path, place)
        if naming.name != naming.path and path.startswith(os.path.join(os.getcwd(), "")):
            is_bundled = path.startswith(os.path.join(BUNDLE, ""))
            path = path if is_bundled else os.path.relpath(path)
        return read_source(path, naming.encoding)


def _no_such_file(reference: str, path: str, place: Place) -> FileError:
    try:
        neighbours = os.listdir(os.path.dirname(path) or ".")
    except (OSError, ValueError):
        neighbours = []
    remedy = "A path is relative to the file that names it."
    remedy = did_you_mean(os.path.basename(path), sorted(neighbours), remedy)
    return fault(place, f"there is no file {reference!r}", remedy)
