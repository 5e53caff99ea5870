"""What analysis and synthesis return."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from crs.base.display import drawn
from crs.errors import RequestError

LEXICON, GUESS, UNKNOWN = "lexicon", "guess", "unknown"


class Meanings(frozenset[str]):
    """A set of meanings that iterates and prints in their declared order."""

    _ordered: tuple[str, ...]

    def __new__(cls, ordered: Iterable[str] = ()) -> Meanings:
        ordered = tuple(ordered)
        meanings = super().__new__(cls, ordered)
        meanings._ordered = ordered
        return meanings

    def __iter__(self) -> Iterator[str]:
        return iter(self._ordered)

    def __str__(self) -> str:
        return ",".join(self._ordered)

    def __repr__(self) -> str:
        return f"{{{', '.join(map(repr, self._ordered))}}}"


class Reading(NamedTuple):
    """A form with its lemma and meanings.

    `source` is "lexicon" or "guess". A compound has the readings of its `parts`.
    """

    form: str
    lemma: str
    meanings: Meanings
    source: str = LEXICON
    parts: tuple[Reading, ...] = ()

    def _repr_html_(self) -> str:
        return Readings([self])._repr_html_()


class Readings(list[Reading]):
    """A list of readings that displays itself in a notebook."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        return drawn(self, "html")

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """IPython's plain-text form: the lines that `crs analyze` prints."""
        printer.text(drawn(self, "text"))


class FirstForms(list[Reading]):
    """The readings of an endless cell, as far as a `depth`. The `note` says that there are more."""

    note = ""
    depth = 1


def note_on(readings: Iterable[Reading]) -> str:
    return readings.note if isinstance(readings, FirstForms) else ""


class Remarked(list[Reading]):
    """The forms of a name or a phrase, with a `remark` on what was left as it was typed."""

    remark = ""


def remark_on(readings: Iterable[Reading]) -> str:
    return readings.remark if isinstance(readings, Remarked) else ""


def checked_depth(depth: int | None) -> int | None:
    if depth is not None and (not isinstance(depth, int) or depth < 1):
        raise RequestError(f"the depth is a whole number, 1 or more, not {depth!r}")
    return depth


class Guess(str):
    """A form of a lemma that is in no lexicon."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"Guess({super().__repr__()})"
