"""Putting lexicons where `crs.load` finds them, and taking them away."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from crs import files
from crs.errors import CrsError, Place, did_you_mean, fault
from crs.files.user_folders import installed_lexicons, lexicon_folder
from crs.language.lexicon.cells import row_text
from crs.language.lexicon.spreadsheet import rows_of
from crs.language.reading.sources import bundled_names, read_source, text_source

_TYPED_WORDS = "words"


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
    """The name under which lexicons are installed. Only a bundled morphology has one."""
    if morphology.lower() not in bundled_names():
        raise CrsError(
            f"lexicons are installed only for {', '.join(bundled_names())}. For {morphology}, "
            "write one with -o FILE, and name it in a `lexicon` line or with -l."
        )
    return morphology.lower()


def path_to_install(morphology: str, name: str | None) -> str:
    """Where a lexicon is installed: with no name, that of typed words, which nothing replaces."""
    folder = lexicon_folder(bundled_name(morphology))
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        message = f"cannot make this folder: {(error.strerror or str(error)).lower()}"
        raise fault(Place(folder), message, "Set XDG_DATA_HOME to a folder of yours.") from None
    safe = re.sub(r"[^\w.-]+", "-", _TYPED_WORDS if name is None else name).strip("-.") or "lexicon"
    if name is not None and safe.casefold() == _TYPED_WORDS:
        safe = f"gold-{safe}"
    return os.path.join(folder, f"{safe}.tsv")


def uninstall(morphology: str, name: str) -> Installed:
    every = {each.name: each for each in installed(bundled_name(morphology))}
    if name not in every:
        listed = f"Installed are: {', '.join(every)}." if every else "None is."
        hint = did_you_mean(name, every, listed)
        raise CrsError(f"no lexicon {name!r} is installed for {morphology}. {hint}")
    with files.locked(every[name].path):
        os.unlink(every[name].path)
    return every[name]


def install(path: str, text: str, *, keeping: bool) -> int:
    """Write a learned lexicon, and return how many entries were kept from an earlier one.

    With `keeping`, those are its entries for every lemma of which the new text says nothing.
    """
    with files.locked(path):
        earlier = list(rows_of(read_source(path))) if keeping and os.path.isfile(path) else []
        learned = {cells[0] for _, cells in rows_of(text_source(path, text))}
        kept = [row_text(cells) for _, cells in earlier if cells[0] not in learned]
        if kept:
            text += "\n".join(["", "# Kept from the earlier lexicon of this name:", *kept, ""])
        files.write_text(path, text, updating=True)
    return len(kept)
