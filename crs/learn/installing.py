"""Putting lexicons where `crs.load` finds them, and taking them away."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from crs import files
from crs.errors import CrsError, FileError, Place, did_you_mean, fault
from crs.installed import installed_lexicons, lexicon_folder
from crs.language.lexicon.spreadsheet import rows_of
from crs.language.reading.sources import Source, bundled_names, read_source


class Installed(NamedTuple):
    morphology: str
    name: str
    path: str

    @property
    def entries(self) -> int:
        return sum(1 for _ in rows_of(read_source(self.path)))


def installed(morphology: str) -> list[Installed]:
    return [
        Installed(morphology, os.path.basename(path).removesuffix(".tsv"), path)
        for path in installed_lexicons(morphology)
    ]


def bundled_name(morphology: str) -> str:
    """Only a morphology that is asked for by name can have lexicons loaded with it."""
    if morphology.lower() not in bundled_names():
        raise CrsError(
            f"lexicons are installed only for {', '.join(bundled_names())}. For {morphology}, "
            "write one with -o FILE, and name it in a `lexicon` line or with -l."
        )
    return morphology.lower()


def path_to_install(morphology: str, name: str) -> str:
    folder = lexicon_folder(bundled_name(morphology))
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        message = f"cannot make this folder: {(error.strerror or str(error)).lower()}"
        raise fault(Place(folder), message, "Set XDG_DATA_HOME to a folder of yours.") from None
    safe = re.sub(r"[^\w.-]+", "-", name).strip("-.") or "lexicon"
    return os.path.join(folder, f"{safe}.tsv")


def uninstall(morphology: str, name: str) -> Installed:
    every = {each.name: each for each in installed(bundled_name(morphology))}
    if name not in every:
        listed = f"Installed are: {', '.join(every)}." if every else "None is."
        hint = did_you_mean(name, every, listed)
        raise CrsError(f"no lexicon {name!r} is installed for {morphology}. {hint}")
    os.unlink(every[name].path)
    return every[name]


def append_line(path: str, line: str) -> None:
    """Add an entry to the end of a lexicon, which is made if there is none."""
    data = files.read_bytes(path) if os.path.isfile(path) else b""
    longer = data + b"\n" * (data[-1:] not in (b"", b"\n")) + line.encode()
    before, [entry] = _rows(path, data), _rows(path, line.encode())
    if entry in before:
        return
    try:
        reads_back = _rows(path, longer) == [*before, entry]
    except FileError:
        reads_back = False
    if not reads_back:
        message = "entries can be added only to a UTF-8 lexicon of lemma, tab, pattern"
        raise fault(Place(path), message, "Name another file, or leave out -o and copy the line.")
    files.write_bytes(path, longer)


def _rows(path: str, data: bytes) -> list[list[str]]:
    return [cells for _, cells in rows_of(Source(path, data))]
