"""The errors that reading and writing share."""

from __future__ import annotations

import os

from crs.errors import FileError, Place, fault
from crs.files.inputs import Path


def failure(path: Path, verb: str, error: Exception, remedy: str = "") -> FileError:
    """The error for a file that cannot be read or written, in the system's own words."""
    reason = getattr(error, "strerror", None) or str(error)
    remedy = remedy or "Check the path and its permissions."
    return fault(Place(os.fspath(path)), f"cannot {verb} this file: {reason.lower()}", remedy)


def binary_data(place: Place, kind: str = "binary data") -> FileError:
    return fault(place, f"this is {kind}, not text", "Save the file as UTF-8 text.")
