"""The exceptions of crs, and the problems in files that they report."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from crs.base.characters import display_width, printable

_EXCERPT_WIDTH = 100
_MESSAGE_WIDTH = 600


class CrsError(Exception):
    """The root of every exception that crs raises."""


class RequestError(CrsError):
    """A request that cannot be understood, such as an undeclared meaning."""


class LimitError(CrsError):
    """A stated limit was reached, so the result would have been incomplete."""


class Place(NamedTuple):
    """A position in a file. Lines and columns count from 1; 0 is unknown."""

    file: str
    line: int = 0
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file

    def shifted(self, columns: int) -> Place:
        return Place(self.file, self.line, self.column + columns, self.text)


class Problem(NamedTuple):
    """What is wrong, where, and what to do about it."""

    place: Place
    message: str
    remedy: str = ""
    severity: str = "error"

    def __str__(self) -> str:
        column = f":{self.place.column}" if self.place.column else ""
        lines = [f"{self.place}{column}: {self.severity}: {_shortened(self.message)}"]
        lines += _excerpt(self.place)
        if self.remedy:
            lines.append(f"  {_shortened(self.remedy)}")
        return "\n".join(map(printable, lines))


class FileError(CrsError):
    """One or more problems in files; `problems` lists them."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def fault(place: Place, message: str, remedy: str = "") -> FileError:
    """The error to raise for one problem at a place in a file."""
    return FileError([Problem(place, message, remedy)])


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A suggestion of the known names nearest to a mistyped one."""
    from difflib import get_close_matches

    folded = {other.casefold(): other for other in known}
    close = get_close_matches(name.casefold()[:_EXCERPT_WIDTH], folded, n=3)
    # A name is often an abbreviation of the word that comes to mind: pl for plural.
    close = close or [other for other in folded if other[1:] and name.startswith(other)][:3]
    if not close:
        return otherwise
    return f"Did you mean {' or '.join(repr(folded[other]) for other in close)}?"


def _shortened(text: str) -> str:
    if len(text) <= _MESSAGE_WIDTH:
        return text
    return f"{text[: _MESSAGE_WIDTH // 2]}…{text[-_MESSAGE_WIDTH // 2 :]}"


def _excerpt(place: Place) -> list[str]:
    if not place.text:
        return []
    text = place.text.replace("\t", " ")
    start = max(0, place.column - _EXCERPT_WIDTH)
    end = start + 2 * _EXCERPT_WIDTH
    margin = "    …" if start else "    "
    lines = [margin + text[start:end].rstrip() + ("…" if len(text) > end else "")]
    if place.column:
        before = printable(margin + text[start : place.column - 1])
        lines.append(" " * display_width(before) + "^")
    return lines
