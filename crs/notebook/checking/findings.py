"""What a check finds, and the lines in which a report says it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from crs.errors import CrsError, Place
from crs.explain.why.inquiry import Explanation


class Fault(NamedTuple):
    """A form that is missing or else overgenerated. `why` is an error if one stopped the search."""

    is_missing: bool
    lemma: str
    meanings: str
    form: str
    why: Explanation | CrsError

    @property
    def cell(self) -> frozenset[str]:
        return cell_of(self.meanings)

    @property
    def reason(self) -> str:
        return self.why.reason if isinstance(self.why, Explanation) else str(self.why)


class Remark(NamedTuple):
    """One cause in a report, with the student's `lines` that it is about.

    `others` tells of the further forms that it spoils, and the remark unfolds to its `account`.
    With no text, it fails a requirement for a cause that another remark has. A remark on how the
    forms are made `waits` until they are right, and one that `repeats` gives way to a faulty form
    that shows the same lines.
    """

    text: str
    lines: Sequence[Place] = ()
    verdict: str = ""
    others: str = ""
    account: Explanation | None = None
    waits: bool = False
    repeats: bool = False

    @property
    def details(self) -> list[str]:
        """What stands below the text."""
        lines = [f"line {each.line}:  {each.text.expandtabs().strip()}" for each in self.lines]
        return [*lines, self.others] if self.others else lines


# A requirement that is not about one form is broken with a remark.
Finding = Fault | Remark


def cell_of(meanings: str) -> frozenset[str]:
    return frozenset(meanings.replace("+", ",").strip("{}").split(",")) - {""}
