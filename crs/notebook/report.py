"""The outcome of an exercise."""

from __future__ import annotations

from collections.abc import Sequence
from textwrap import indent
from typing import NamedTuple

from crs.characters import counted, printable
from crs.errors import CrsError
from crs.explain.why.inquiry import Explanation
from crs.render import markup
from crs.render.escaping import xml


class Fault(NamedTuple):
    """A form that is missing or else overgenerated. `why` is an error if one stopped the search."""

    is_missing: bool
    lemma: str
    meanings: str
    form: str
    why: Explanation | CrsError


class Report:
    """True if the grammar passes. Each fault has a `lemma`, `meanings`, `form` and `why`."""

    def __init__(self, requirements: int, met: int, faults: Sequence[Fault]) -> None:
        self._requirements = requirements
        self._met = met
        # Two requirements may find the same fault.
        faults = list({(f.is_missing, f.form, _reason(f)): f for f in faults}.values())
        self.missing = [fault for fault in faults if fault.is_missing]
        self.overgenerated = [fault for fault in faults if not fault.is_missing]

    def __bool__(self) -> bool:
        return self._met == self._requirements

    def __repr__(self) -> str:
        lines = [f"{self._verdict}: {self._score}"]
        for heading, faults in self._groups():
            lines.append(f"{heading}:")
            for fault in faults:
                named = "  ".join(filter(None, [fault.form, _cell(fault)]))
                lines += [f"  {printable(named)}", indent(printable(_reason(fault)), "    ")]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        badge = markup.badge(self._verdict, markup.GREEN if self else markup.AMBER)
        parts = [markup.line(f"{badge} {self._score}")]
        for heading, faults in self._groups():
            parts += [markup.line(f"<b>{heading}</b>"), *map(_fault_html, faults)]
        return markup.display("report", *parts)

    @property
    def _verdict(self) -> str:
        return "Passed" if self else "Not yet"

    @property
    def _score(self) -> str:
        return f"{self._met} of {counted(self._requirements, 'requirement')} met"

    def _groups(self) -> list[tuple[str, list[Fault]]]:
        groups = [("Missing", self.missing), ("Overgenerated", self.overgenerated)]
        return [(heading, faults) for heading, faults in groups if faults]


def _cell(fault: Fault) -> str:
    return f"{fault.lemma} {{{fault.meanings}}}" if fault.lemma else ""


def _reason(fault: Fault) -> str:
    return fault.why.reason if isinstance(fault.why, Explanation) else str(fault.why)


def _fault_html(fault: Fault) -> str:
    form = markup.badge(fault.form or "?", markup.AMBER if fault.is_missing else markup.RED)
    if isinstance(fault.why, Explanation):
        account = f'<div style="margin:.3em 0 .6em 1.2em">{fault.why._repr_html_()}</div>'
        return markup.folded(f"{form} {xml(_reason(fault))}", account)
    return markup.line(f"{form} {xml(_cell(fault))}: {xml(_reason(fault))}")
