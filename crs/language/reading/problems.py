"""Gathering problems, so that one run reports many."""

from __future__ import annotations

from types import TracebackType

from crs.base import limits
from crs.errors import FileError, Place, Problem, fault
from crs.language.reading.notation_errors import with_fitting_remedy


class TooManyProblemsError(Exception):
    """Ends a build whose further errors would help nobody."""


class Problems:
    """A `with` block on this records a FileError and goes on after the block."""

    def __init__(self) -> None:
        self.found: dict[Problem, None] = {}
        self.errors = 0

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> bool:
        if not isinstance(error, FileError):
            return False
        for problem in map(with_fitting_remedy, error.problems):
            self.errors += problem not in self.found
            self.found[problem] = None
        if self.errors >= limits.REPORTED_PROBLEMS:
            raise TooManyProblemsError from None
        return True


class Names:
    """The names of one kind, each of which is declared once."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self.places: dict[str, Place] = {}

    def declare(self, name: str, place: Place) -> None:
        if name in self.places:
            message = f"duplicate {self._kind} {name!r}: it is declared at {self.places[name]} too"
            raise fault(place, message, "Remove or rename one of the two.")
        self.places[name] = place


class Nesting:
    """The definitions being worked out, one inside another; refuses cycles and great depth."""

    def __init__(self, relation: str, remedy: str) -> None:
        self._relation = relation
        self._remedy = remedy
        self._open: list[str] = []

    def into(self, name: str, place: Place) -> Nesting:
        if name in self._open:
            cycle = " → ".join([*self._open[self._open.index(name) :], name])
            raise fault(place, f"a cycle of {self._relation}: {cycle}", self._remedy)
        if len(self._open) >= limits.NESTING_DEPTH:
            message = f"{self._relation} nested deeper than the limit of {limits.NESTING_DEPTH}"
            raise fault(place, message, "Flatten some of the levels.")
        self._open.append(name)
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self._open.pop()
