"""Indexes and built descriptions, kept in the user's cache folder for later runs.

A file is named by the content of the recipe's own sources and by the code that made it. It records
that name, and the digests of the files that those sources name, which are read and compared on each
use. A file that fails any check is passed over, and so is a cache that cannot be used.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache

from crs import files
from crs.compiled.container import NONSENSE, VERSION, Container, pack
from crs.errors import CrsError, Place
from crs.files.user_folders import user_folder
from crs.language.reading.sources import Reader, Recipe, Source

_PACKAGE = os.path.dirname(os.path.dirname(__file__))
# A read-only cache, which setup.py fills.
SHIPPED = os.path.join(_PACKAGE, "indexes")
_DECIDE_NO_ANSWERS = {
    "__pycache__",
    "cli",
    "explain",
    "export",
    "gold",
    "hunspell",
    "lexicons",
    "notebook",
    "patterns",
    "playground",
    "render",
    "tagger",
    "text",
}
# The suffixes of the two kinds of file. Each has its own quota, so that the descriptions of a
# grammar that is being edited never push out an index, which takes much longer to make.
INDEX, DESCRIPTION = ".crsc", ".crsd"
_MOST_FILES = {INDEX: 20, DESCRIPTION: 10}
_ABANDONED_AFTER_SECONDS = 3600


def is_enabled() -> bool:
    return os.environ.get("CRS_CACHE", "").lower() not in ("off", "0")


def is_writable() -> bool:
    with suppress(OSError):
        os.makedirs(user_folder("cache"), exist_ok=True)
    return os.access(user_folder("cache"), os.W_OK)


def name_of(recipe: Recipe, kind: str, suffix: str = INDEX) -> str:
    """The name of the file that holds this kind of thing for a recipe."""
    parts = [
        _code_version(),
        kind,
        *map(digest, recipe.patterns),
        "",
        *map(digest, recipe.lexicons),
    ]
    return f"{_hash(' '.join(parts).encode())[:32]}{suffix}"


def digest(source: Source) -> str:
    if source.digest is None:
        source.digest = f"{_hash(source.data)}/{source.encoding}"
    return source.digest


def packed(
    name: str, recipe: Recipe, contents: Mapping[str, object], sections: Mapping[str, bytes]
) -> bytes:
    """The bytes of a cache file, with what `fetch` checks."""
    names = [source.name for source in (*recipe.patterns, *(s for _, s in recipe.referenced))]
    # For each file that the patterns name: which source names it, how, and its digest.
    dependencies = [
        (names.index(naming), reference, digest(source))
        for (naming, reference), source in recipe.referenced
    ]
    return pack({**contents, "name": name, "dependencies": dependencies}, sections)


def fetch(name: str, recipe: Recipe) -> tuple[Container, Recipe] | None:
    """A cached file that is still right, and the recipe with the files that it names."""
    return next(fetch_all(name, recipe), None)


def fetch_all(
    name: str, recipe: Recipe, may_read_files: bool = True
) -> Iterator[tuple[Container, Recipe]]:
    """As `fetch`: first the user's file, then the one that came with the package."""
    path = os.path.join(user_folder("cache"), name)
    if found := _opened(path, recipe, may_read_files):
        with suppress(OSError):
            os.utime(path)  # the least recently used files are the ones removed
        yield found
    if found := _opened(os.path.join(SHIPPED, name), recipe, may_read_files):
        yield found


def _opened(path: str, recipe: Recipe, may_read_files: bool) -> tuple[Container, Recipe] | None:
    if not os.path.isfile(path):
        return None
    reader, sources = Reader(recipe, may_read_files), list(recipe.patterns)
    try:
        container = Container.open(path)
        if container.contents["name"] != os.path.basename(path):
            return None
        for naming, reference, expected in container.contents["dependencies"]:
            sources.append(reader.open(reference, sources[naming], Place(path)))
            if digest(sources[-1]) != expected:
                return None
    except (CrsError, *NONSENSE):
        return None
    return container, recipe._replace(referenced=tuple(reader.referenced.items()))


def store(name: str, data: bytes) -> None:
    """Put a file into the cache, or raise a FileError."""
    folder = user_folder("cache")
    with suppress(OSError):  # the write will say what is wrong
        os.makedirs(folder, exist_ok=True)
    files.write_bytes(os.path.join(folder, name), data, updating=True)
    with suppress(OSError):
        _prune(folder)


def store_if_possible(name: str, data: bytes) -> None:
    with suppress(CrsError):
        if is_enabled():
            store(name, data)


def _prune(folder: str) -> None:
    with os.scandir(folder) as found:
        entries = sorted(found, key=lambda entry: entry.stat().st_mtime, reverse=True)
    abandoned = time.time() - _ABANDONED_AFTER_SECONDS
    surplus = [e for e in entries if e.name.endswith(".tmp") and e.stat().st_mtime < abandoned]
    for suffix, most in _MOST_FILES.items():
        surplus += [entry for entry in entries if entry.name.endswith(suffix)][most:]
    for entry in surplus:
        os.unlink(entry.path)


@cache
def _code_version() -> str:
    """A digest of the code that decides answers, so that two checkouts never share a file."""
    code = [b"%d" % VERSION]
    for folder, inner, names in os.walk(_PACKAGE):
        inner[:] = sorted(set(inner) - _DECIDE_NO_ANSWERS)
        for name in sorted(names):
            if name.endswith(".py"):
                with open(os.path.join(folder, name), "rb") as module:
                    code.append(module.read())
    return _hash(b"".join(code))


def _hash(data: bytes) -> str:
    from hashlib import sha256  # slow to import, and a compiled file needs none

    return sha256(data).hexdigest()
