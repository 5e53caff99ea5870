"""Traces, proofs and explanations in each format. A format's module is imported when needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING

from crs.characters import counted
from crs.errors import RequestError
from crs.explain.proofs.prover import Proof
from crs.explain.spans import BAD, DIM, Line
from crs.explain.trace.tracing import Traced
from crs.render.trace.rows import Row, folded_rows, full_rows, remark
from crs.render.trace.spans import plain
from crs.render.trace.text import folded_lines, full_lines

if TYPE_CHECKING:
    from crs.explain.why.inquiry import Explanation

FORMATS = ("text", "json", "latex", "html", "svg", "dot")
VIEWS = ("folded", "full", "proof")
_SCREEN_LINES = 38
_MOST_REMARKS = 4
_MOST_SEARCHES = 5


class Proofs(list[Proof]):
    """A list of proofs that prints and displays them one under another."""

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self)) or "[]"

    def _repr_html_(self) -> str | None:
        return proofs_as("html", self) if self else None


class Trace:
    """The derivation tree of an analysis or a synthesis. It prints folded to about a screen."""

    def __init__(self, traced: Traced) -> None:
        self._drawing = Drawing(traced)

    @property
    def proofs(self) -> Proofs:
        """A proof for each derivation of each reading."""
        return self._drawing.proofs

    def render(self, format: str = "text", view: str = "folded") -> str:
        """As text, json, latex, html, svg or dot; the view is folded, full or proof."""
        return self._drawing.render(format, view)

    def __repr__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_html_(self) -> str:
        return self.render("html")


class Drawing:
    """A trace in each view and format."""

    def __init__(self, traced: Traced) -> None:
        self._traced = traced

    @cached_property
    def proofs(self) -> Proofs:
        return Proofs(self._traced.proofs())

    def render(self, format: str, view: str) -> str:
        _require("view", view, VIEWS)
        _require("format", format, FORMATS)
        if format == "text":
            return _text(self.lines(view))
        if view == "proof" and (self.proofs or format == "json"):
            return proofs_as(format, self.proofs)
        if format == "json":
            features = self._traced.prover.description.features
            return str(_writer(format).tree(self._rows(view), self._traced.title, features))
        return str(_writer(format).tree(self._rows(view), self._traced.title))

    def lines(self, view: str, *, with_reasons: bool = True) -> list[Line]:
        if view == "proof" and self.proofs:
            from crs.render.trace.proof import proof_lines

            return proof_lines(self.proofs)
        lay_out = full_lines if view == "full" else folded_lines
        return lay_out(self._rows(view, with_reasons=with_reasons))

    def _rows(self, view: str, *, with_reasons: bool = True) -> list[Row]:
        remarks = [remark(text) for text in self._traced.remarks()]
        reasons = [remark(text, BAD) for text in self._traced.reasons[:1] if with_reasons]
        reasons += [remark(text) for text in self._traced.reasons[1:] if with_reasons]
        if view == "proof":
            return reasons
        if view == "full":
            return [*remarks, *map(full_rows, self._traced.searches), *reasons]
        if len(remarks) > _MOST_REMARKS:
            remarks[_MOST_REMARKS:] = [remark(f"… and {len(remarks) - _MOST_REMARKS} more", DIM)]
        return [*remarks, *self._folded(len(folded_lines([*remarks, *reasons]))), *reasons]

    def _folded(self, taken: int) -> list[Row]:
        """The searches share the lines that are not yet `taken`."""
        rows: list[Row] = []
        for number, search in enumerate(self._traced.searches):
            remaining = len(self._traced.searches) - number
            share = (_SCREEN_LINES - taken) // min(remaining, _MOST_SEARCHES)
            root = folded_rows(search, _fitting(share))
            taken += len(folded_lines([root]))
            if rows and taken > _SCREEN_LINES + 4:
                return [*rows, remark(f"… and {counted(remaining, 'more tree')}", DIM)]
            rows.append(root)
        return rows


def proofs_as(format: str, proofs: Sequence[Proof]) -> str:
    from crs.render.trace.proof import figure_of, proof_lines

    _require("format", format, FORMATS)
    if format == "text":
        return _text(proof_lines(proofs))
    if format == "json":
        return str(_writer(format).saved(proofs))
    return str(_writer(format).figures([figure_of(proof) for proof in proofs]))


def explanation_as(format: str, explanation: Explanation) -> str:
    from crs.render.trace.proof import explanation_lines

    lines = explanation_lines(explanation)
    return _text(lines) if format == "text" else str(_writer(format).listing(lines))


def _writer(format: str) -> ModuleType:
    writer: ModuleType
    match format:
        case "json":
            from crs.render.trace import json as writer
        case "latex":
            from crs.render.trace import latex as writer
        case "html":
            from crs.render.trace import html as writer
        case "svg":
            from crs.render.trace import svg as writer
        case _:
            from crs.render.trace import dot as writer
    return writer


def _require(kind: str, name: str, known: Sequence[str]) -> None:
    if name not in known:
        raise RequestError(f"there is no {kind} {name!r}; choose one of {', '.join(known)}")


def _text(lines: list[Line]) -> str:
    return "".join(f"{plain(line)}\n" for line in lines)


def _fitting(lines: int) -> Callable[[Row], bool]:
    return lambda root: len(folded_lines([root])) <= lines
