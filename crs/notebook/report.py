"""The outcome of an exercise."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import indent
from typing import NamedTuple

from crs.base.characters import counted, listed, printable
from crs.errors import CrsError, Problem
from crs.explain.why.inquiry import Explanation
from crs.render import markup
from crs.render.escaping import xml

_MOST_REMARKS = 12
_UNSEEN = "On words that you have not been shown"


class Fault(NamedTuple):
    """A form that is missing or else overgenerated. `why` is an error if one stopped the search."""

    is_missing: bool
    lemma: str
    meanings: str
    form: str
    why: Explanation | CrsError


# A requirement that is not about forms is broken with a sentence.
Finding = Fault | str


class Remark(NamedTuple):
    """One line of a report. It unfolds to its `account`."""

    verdict: str
    text: str
    account: Explanation | None = None


class Report:
    """True if the answer passes. Each fault has a `lemma`, `meanings`, `form` and `why`."""

    def __init__(
        self,
        shown: Sequence[Sequence[Finding]],
        hidden: Sequence[Sequence[Finding]] = (),
        warnings: Sequence[Problem] = (),
        *,
        reveals: bool = False,
    ) -> None:
        """`shown` and `hidden` have the findings of each requirement."""
        self.requirements = len(shown) + len(hidden)
        self.met = sum(not findings for findings in (*shown, *hidden))
        self.warnings = list(warnings)
        own = _distinct(x for findings in shown for x in findings)
        others = _distinct([*own, *(x for findings in hidden for x in findings)]) if reveals else []
        known = set(map(id, own))
        found = own + [each for each in others if id(each) not in known]
        self.missing = [x for x in found if isinstance(x, Fault) and x.is_missing]
        self.overgenerated = [x for x in found if isinstance(x, Fault) and not x.is_missing]
        unseen = list(_remarks(found[len(own) :]))
        if not reveals and any(hidden):
            failed = f"{sum(map(bool, hidden))} of {counted(len(hidden), 'requirement')} not met."
            unseen = [Remark("", failed)]
        groups = [("", list(_remarks(own))), (_UNSEEN, unseen)]
        self.groups = [(heading, remarks) for heading, remarks in groups if remarks]

    @classmethod
    def refusal(cls, requirements: int, reason: str) -> Report:
        return cls([[reason]] * requirements)

    def __bool__(self) -> bool:
        return self.met == self.requirements

    def __repr__(self) -> str:
        lines = [f"{self._verdict}: {self._score}", *map(str, self.warnings)]
        for heading, remarks in self.groups:
            lines += [f"{heading}:"] if heading else []
            for verdict, text, _ in remarks[:_MOST_REMARKS]:
                lines.append(indent(printable(f"{verdict}: {text}" if verdict else text), "  "))
            lines += [f"  … and {len(remarks) - _MOST_REMARKS} more"] * bool(
                remarks[_MOST_REMARKS:]
            )
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        badge = markup.badge(self._verdict, markup.GREEN if self else markup.AMBER)
        parts = [markup.line(f"{badge} {self._score}")]
        parts += (markup.block(str(warning)) for warning in self.warnings)
        for heading, remarks in self.groups:
            parts += [markup.line(f"<b>{heading}</b>")] if heading else []
            parts += map(_remark_html, remarks[:_MOST_REMARKS])
            if rest := remarks[_MOST_REMARKS:]:
                folded = "".join(_remark_html(each._replace(account=None)) for each in rest)
                parts.append(markup.folded(f"{len(rest)} more", folded))
        return markup.display("report", *parts)

    @property
    def _verdict(self) -> str:
        return "Passed" if self else "Not yet"

    @property
    def _score(self) -> str:
        return f"{self.met} of {counted(self.requirements, 'requirement')} met"


def _distinct(findings: Iterable[Finding]) -> list[Finding]:
    """Two requirements may find one fault, and one of them may name inherent features too."""
    kept: dict[tuple[object, frozenset[str]], Finding] = {}
    for each in findings:
        if isinstance(each, str) or not each.form:
            kept.setdefault((each if isinstance(each, str) else _reason(each), frozenset()), each)
        else:
            cell = frozenset(re.findall(r"[^,+{}]+", each.meanings))
            kept.setdefault(((each.is_missing, each.lemma, each.form), cell), each)
    cells: dict[object, list[frozenset[str]]] = {}
    for key, cell in kept:
        cells.setdefault(key, []).append(cell)
    return [
        each
        for (key, cell), each in kept.items()
        if isinstance(each, str) or each.is_missing or not any(x < cell for x in cells[key])
    ]


def _remarks(findings: Sequence[Finding]) -> Iterator[Remark]:
    """A cell is one remark, even where it lacks the right form and has a wrong one."""
    cells: dict[tuple[str, str], list[Fault]] = {}
    for each in findings:
        if isinstance(each, str):
            yield Remark("", each)
        else:
            cells.setdefault((each.lemma, each.meanings), []).append(each)
    # Cells that fail for the very same reason, such as a lemma with no entry, are one remark too.
    merged: dict[str, list[Fault]] = {}
    for faults in cells.values():
        merged.setdefault(_cell_remark(faults).text, []).extend(faults)
    yield from map(_cell_remark, merged.values())


def _cell_remark(faults: list[Fault]) -> Remark:
    first = faults[0]
    account = first.why if isinstance(first.why, Explanation) else None
    missing = [fault.form for fault in faults if fault.is_missing]
    extra = [fault.form for fault in faults if not fault.is_missing]
    reason = _reason(first)
    if missing and extra:  # that the right form also stands in another cell is beside the point
        reason = reason.partition(", which is {")[0]
    if account is None and first.lemma:
        reason = f"{first.lemma} {{{first.meanings}}}: {reason}"
    if missing and extra:
        others = f" (also missing: {listed(missing[1:])})" if missing[1:] else ""
        _, last, place = _reason(faults[len(missing)]).partition(", last by the rule at ")
        return Remark(
            "wrong",
            reason + others + f" (last rule at {place})" * (bool(last) and ": " not in reason),
            account,
        )
    if missing:
        return Remark(f"missing {listed(missing)}", reason, account)
    return Remark(f"overgenerated {listed(extra)}".strip(), reason, account)


def _reason(fault: Fault) -> str:
    return fault.why.reason if isinstance(fault.why, Explanation) else str(fault.why)


def _remark_html(remark: Remark) -> str:
    colour = markup.AMBER if remark.verdict.startswith("missing") else markup.RED
    line = f"{markup.badge(remark.verdict, colour) if remark.verdict else ''} {xml(remark.text)}"
    if remark.account is None:
        return markup.line(line)
    account = f'<div style="margin:.3em 0 .6em 1.2em">{remark.account._repr_html_()}</div>'
    return markup.folded(line, account)
