"""The outcome of an exercise."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from textwrap import indent

from crs.base.characters import counted, printable
from crs.errors import Problem
from crs.notebook.checking.findings import Fault, Finding, Remark
from crs.render import markup
from crs.render.escaping import xml

_MOST_REMARKS = 12
_UNSEEN = "On words that you have not been shown"


def _plain_remarks(findings: Sequence[Finding]) -> list[Remark]:
    return [each for each in findings if isinstance(each, Remark) and each.text]


class Report:
    """True if the answer passes. Each fault has a `lemma`, `meanings`, `form` and `why`."""

    def __init__(
        self,
        shown: Sequence[Sequence[Finding]],
        hidden: Sequence[Sequence[Finding]] = (),
        warnings: Sequence[Problem] = (),
        *,
        reveals: bool = False,
        advise: Callable[[Sequence[Finding]], list[Remark]] = _plain_remarks,
    ) -> None:
        """`shown` and `hidden` have the findings of each requirement, which `advise` words."""
        self.requirements = len(shown) + len(hidden)
        self.met = sum(not findings for findings in (*shown, *hidden))
        self.warnings = list(warnings)
        own = _distinct(x for findings in shown for x in findings)
        others = _distinct([*own, *(x for findings in hidden for x in findings)]) if reveals else []
        known = set(map(id, own))
        found = own + [each for each in others if id(each) not in known]
        self.missing = [x for x in found if isinstance(x, Fault) and x.is_missing]
        self.overgenerated = [x for x in found if isinstance(x, Fault) and not x.is_missing]
        unseen = advise(found[len(own) :])
        if not reveals and any(hidden):
            failed = f"{sum(map(bool, hidden))} of {counted(len(hidden), 'requirement')} not met."
            unseen = [Remark(failed)]
        groups = [("", advise(own)), (_UNSEEN, unseen)]
        self.groups = [(heading, remarks) for heading, remarks in groups if remarks]

    @classmethod
    def refusal(cls, requirements: int, reason: str) -> Report:
        return cls([[Remark(reason)]] * requirements)

    def __bool__(self) -> bool:
        return self.met == self.requirements

    def __repr__(self) -> str:
        lines = [f"{self._verdict}: {self._score}", *map(str, self.warnings)]
        for heading, remarks in self.groups:
            lines += [f"{heading}:"] if heading else []
            lines += (indent(_remark_text(each), "  ") for each in remarks[:_MOST_REMARKS])
            if rest := remarks[_MOST_REMARKS:]:
                lines.append(f"  … and {len(rest)} more")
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
    """Each finding once. Two requirements may find one fault, one with inherent features too."""
    kept: dict[tuple[object, frozenset[str]], Finding] = {}
    for each in findings:
        if isinstance(each, Remark):
            first = kept.setdefault((each.text, frozenset()), each)
            if isinstance(first, Remark) and not set(each.lines) <= set(first.lines):
                kept[each.text, frozenset()] = first._replace(lines=[*first.lines, *each.lines])
        else:
            kept.setdefault(((each.is_missing, each.lemma, each.form), each.cell), each)
    cells: dict[object, list[frozenset[str]]] = {}
    for key, cell in kept:
        cells.setdefault(key, []).append(cell)
    return [
        each
        for (key, cell), each in kept.items()
        if isinstance(each, Remark) or each.is_missing or not any(x < cell for x in cells[key])
    ]


def _remark_text(remark: Remark) -> str:
    first = f"{remark.verdict}: {remark.text}" if remark.verdict else remark.text
    return "\n    ".join(map(printable, [first, *remark.details]))


def _remark_html(remark: Remark) -> str:
    account = remark.account._repr_html_() if remark.account is not None else ""
    return remark_html(remark.verdict, remark.text, remark.details, account)


def remark_html(verdict: str, text: str, details: Sequence[str], account: str) -> str:
    """A remark with the student's lines below it. It unfolds to its `account`, which is HTML."""
    colour = markup.AMBER if verdict.startswith("missing") else markup.RED
    line = f"{markup.badge(verdict, colour) if verdict else ''} {xml(text)}"
    below = "".join(markup.line(markup.fixed(xml(each))) for each in details)
    inset = '<div style="margin:0 0 .6em 1.2em">{}</div>'.format
    head = markup.folded(line, inset(account)) if account else markup.line(line)
    return head + (inset(below) if below else "")
