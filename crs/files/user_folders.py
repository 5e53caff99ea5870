"""Where things are kept: the bundled files, the cache, and the lexicons that a user installs."""

from __future__ import annotations

import os
import sys

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# A wheel holds patterns/ and lexicons/ inside the package, a checkout beside it.
BUNDLE = _PACKAGE if os.path.isdir(f"{_PACKAGE}/patterns") else os.path.dirname(_PACKAGE)


def user_folder(kind: str) -> str:
    """Our folder for "cache" or "data". The XDG variables hold on every system."""
    chosen = os.environ.get(f"XDG_{kind.upper()}_HOME")
    if chosen:
        return os.path.join(chosen, "crs")
    if sys.platform == "win32":
        return os.path.join(os.environ.get("LOCALAPPDATA") or os.path.expanduser("~"), "crs", kind)
    on_mac = {"cache": "~/Library/Caches", "data": "~/Library/Application Support"}
    elsewhere = {"cache": "~/.cache", "data": "~/.local/share"}
    folder = (on_mac if sys.platform == "darwin" else elsewhere)[kind]
    return os.path.join(os.path.expanduser(folder), "crs")


def lexicon_folder(morphology: str) -> str:
    return os.path.join(user_folder("data"), "lexicons", morphology)


def installed_lexicons(morphology: str) -> list[str]:
    folder = lexicon_folder(morphology)
    names = os.listdir(folder) if os.path.isdir(folder) and os.access(folder, os.R_OK) else []
    return [os.path.join(folder, name) for name in sorted(names) if name.endswith(".tsv")]
