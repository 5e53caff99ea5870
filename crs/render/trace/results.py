"""Traces, proofs and explanations in each format. A format's module is imported when needed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING

from crs.base.characters import counted, listed
from crs.explain.cells.projection import has_cells
from crs.explain.proofs.prover import Proof
from crs.explain.spans import BAD, DIM, STRONG, Line
from crs.explain.trace.overview import MOST_DEAD_ENDS, Tree
from crs.explain.trace.tracing import Overview, Traced
from crs.language.description import Description
from crs.render.layout import require_format
from crs.render.trace.cells import Detail, heading_rows, tree_rows
from crs.render.trace.formation import formation_rows
from crs.render.trace.rows import TraceRow, folded_rows, full_rows, remark
from crs.render.trace.sounds import derivation_table
from crs.render.trace.spans import plain
from crs.render.trace.text import cell_lines, folded_lines, full_lines

if TYPE_CHECKING:
    from crs.explain.why.inquiry import Explanation

FORMATS = ("text", "json", "latex", "html", "svg", "dot")
VIEWS = ("folded", "full", "proof")
# A tree of quintuples may be as long as the paper's. One of cells leaves a line of 24 for the key.
_SCREEN_LINES, _SHORT_SCREEN_LINES, _FEWEST_LINES = 38, 23, 10
_MOST_TREES = 12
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
        require_format(view, VIEWS, "view")
        require_format(format, FORMATS)
        if format == "text":
            return _text(self.lines(view))
        if view == "proof" and (self.proofs or format == "json"):
            return proofs_as(format, self.proofs)
        if format == "json":
            features = self._traced.prover.description.features
            return str(_writer(format).tree(self._rows(view), self._traced.title, features))
        return str(_writer(format).tree(self._rows(view), self._traced.title))

    def lines(self, view: str, *, with_reasons: bool = True, followed_by: int = 0) -> list[Line]:
        """The trace as text. Where readings follow, on so many lines, the tree leaves them room."""
        if view == "proof" and self.proofs:
            from crs.render.trace.proof import proof_lines

            return proof_lines(self.proofs)
        rows = self._rows(view, with_reasons=with_reasons, followed_by=followed_by)
        if view == "full":
            return full_lines(rows)
        return cell_lines(rows) if self.is_in_cells else folded_lines(rows)

    @property
    def is_in_cells(self) -> bool:
        return has_cells(self._traced.prover.description)

    def _rows(
        self, view: str, *, with_reasons: bool = True, followed_by: int = 0
    ) -> list[TraceRow]:
        traced = self._traced
        near = listed(traced.suggestions, "or")
        opening = [remark(f"Did you mean {near}?", STRONG)] if near else []
        remarks = [remark(text) for text in traced.remarks()]
        reasons = [remark(text, BAD) for text in traced.reasons[:1] if with_reasons]
        reasons += [remark(text) for text in traced.reasons[1:] if with_reasons]
        if view == "proof":
            return [*opening, *reasons]
        if traced.words:
            return [*self._words(view), *reasons]
        derived = formation_rows(traced.formations(), traced.prover.description, view == "full")
        if view == "full":
            searches = map(full_rows, traced.searches)
            return [*opening, *remarks, *searches, *self._sounds(), *derived, *reasons]
        if len(remarks) > _MOST_REMARKS:
            remarks[_MOST_REMARKS:] = [remark(f"… and {len(remarks) - _MOST_REMARKS} more", DIM)]
        if self._overview is None:
            taken = len(folded_lines([*opening, *remarks, *reasons]))
            return [*opening, *remarks, *self._folded(taken), *derived, *reasons]
        # Word formation takes lines of its own, so that it never crowds out the inflection.
        return self._in_cells(self._overview, [*opening, *remarks], reasons, followed_by) + derived

    @cached_property
    def _overview(self) -> Overview | None:
        return self._traced.overview() if self._traced.overview else None

    def _sounds(self) -> list[TraceRow]:
        """The derivation tables, which go on from the underlying forms that the trees end in."""
        if not self._traced.prover.description.phonology:
            return []
        every = (each.sounds for proof in self.proofs for each in proof._derivations)
        tables = (derivation_table(sounds) for sounds in dict.fromkeys(every) if sounds)
        return [TraceRow(line, is_heading=True) for table in tables for line in table]

    def _words(self, view: str) -> Iterator[TraceRow]:
        """What each word of a phrase does, over the way to its own form."""
        for role, traced in self._traced.words:
            yield remark(role, STRONG)
            drawing = Drawing(traced) if traced else None
            if drawing and view == "folded" and drawing._overview and drawing._overview.trees:
                features = self._traced.prover.description.features
                [root, *_] = tree_rows(drawing._overview.trees[0], features, Detail(1, 0))
                yield root
            elif drawing:
                yield from drawing._rows(view)

    def _in_cells(
        self, overview: Overview, remarks: list[TraceRow], reasons: list[TraceRow], followed_by: int
    ) -> list[TraceRow]:
        """The most detail that fits a screen, or else the least."""
        description, rows = self._traced.prover.description, []
        features = description.features
        for shown, detail in _ever_less(overview, description):
            detail = detail._replace(lists_twins=not followed_by)
            rows = heading_rows(overview.headings[: detail.headings], features)
            rows += [
                *remarks,
                *(row for each in shown for row in tree_rows(each, features, detail)),
            ]
            if unshown := len(overview.trees) - len(shown):
                rows.append(remark(f"… and {counted(unshown, 'more tree')}", DIM))
            rows += reasons
            if len(cell_lines(rows)) <= max(_SHORT_SCREEN_LINES - followed_by, _FEWEST_LINES):
                break
        return rows

    def _folded(self, taken: int) -> list[TraceRow]:
        """The searches share the lines that are not yet `taken`."""
        rows: list[TraceRow] = []
        for number, search in enumerate(self._traced.searches):
            remaining = len(self._traced.searches) - number
            share = (_SCREEN_LINES - taken) // min(remaining, _MOST_SEARCHES)
            root = folded_rows(search, _fitting(share))
            taken += len(folded_lines([root]))
            if rows and taken > _SCREEN_LINES + 4:
                return [*rows, remark(f"… and {counted(remaining, 'more tree')}", DIM)]
            rows.append(root)
        return rows


def _ever_less(overview: Overview, description: Description) -> Iterator[tuple[list[Tree], Detail]]:
    """The trees to draw, and how. Dead ends go first, and solutions last."""
    trees = overview.trees[:_MOST_TREES]
    most = max([len(overview.headings), *(len(tree.solutions) for tree in trees), 1])
    most = min(most, _SHORT_SCREEN_LINES)
    yield from ((trees, Detail(most, dead_ends)) for dead_ends in range(MOST_DEAD_ENDS, -1, -1))
    for kept in range(most, 0, -1):
        trees = [tree.abridged(description, kept) for tree in overview.trees[:_MOST_TREES]]
        yield trees, Detail(most, 0, False)
    for solutions in range(most, 0, -1):
        yield from ((trees, Detail(solutions, 0, False, n)) for n in range(solutions, 0, -1))
    yield from ((trees[:n], Detail(1, 0, False, 1)) for n in range(len(trees) - 1, 0, -1))


def proofs_as(format: str, proofs: Sequence[Proof]) -> str:
    from crs.render.trace.proof import figure_of, proof_lines

    require_format(format, FORMATS)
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


def _text(lines: list[Line]) -> str:
    return "".join(f"{plain(line)}\n" for line in lines)


def _fitting(lines: int) -> Callable[[TraceRow], bool]:
    return lambda root: len(folded_lines([root])) <= lines
