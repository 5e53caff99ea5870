"""Routes in the author's terms, merged into trees of rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crs.base.characters import counted, listed
from crs.core.rewriting import State
from crs.core.sides import substitute
from crs.explain.cells.projection import CellStep
from crs.explain.cells.routes import Route, entry_verdict
from crs.explain.spans import BAD, DIM, GOOD, STRONG, Line, said
from crs.explain.trace.overview import Heading, Tree
from crs.language.reading.features import Features
from crs.lookup.readings import GUESS
from crs.phonology.cascade import SoundDerivation
from crs.render.selectors import selectors_of
from crs.render.trace.rows import TraceRow, remark, shorten_chains
from crs.render.trace.sounds import derivation_table
from crs.render.trace.spans import binding_spans, joined, rewrite_spans, state_spans, width

_SOUND_RULES = "sound rules"


class Detail(NamedTuple):
    """How much of a tree is drawn. Twins need no listing where the readings follow."""

    solutions: int
    dead_ends: int
    has_notes: bool = True
    headings: int | None = None
    lists_twins: bool = True


def heading_rows(headings: Sequence[Heading], features: Features) -> list[TraceRow]:
    """The morphs, the entry and the gloss of each, in columns."""
    lines = []
    for gloss, inherent in headings:
        about = "; ".join(
            filter(None, [features.text(inherent), "a guess" if gloss.source == GUESS else ""])
        )
        entry = f"{gloss.lemma} ({about})" if about else gloss.lemma
        lines.append([said(gloss.morphs, STRONG), said(entry), said(gloss.glosses)])
    sizes = [max(map(width, column)) for column in zip(*lines, strict=True)]
    gaps = (
        [said(" " * (n - width(x) + 3)) for x, n in zip(line, sizes, strict=True)] for line in lines
    )
    return [
        TraceRow(line[0] + gap[0] + line[1] + gap[1] + line[2], is_heading=True)
        for line, gap in zip(lines, gaps, strict=True)
    ]


def tree_rows(tree: Tree, features: Features, detail: Detail) -> list[TraceRow]:
    """The root, and the remarks that count what is left out."""
    solutions = tree.solutions[: detail.solutions]
    dead_ends = tree.dead_ends[: detail.dead_ends if solutions else max(detail.dead_ends, 1)]
    # However long it is, a synthesis keeps its first derivation table.
    tabled = next(filter(_ends_in_a_table, solutions), None)
    top = TraceRow([])
    for route in (*solutions, *dead_ends):
        has_notes = detail.has_notes and (
            route.is_solution or not (solutions or route.derivation.is_backward)
        )
        rows = _rows(route, features)
        for row in [] if has_notes else rows[: -1 if route is tabled else None]:
            row.notes = []
        end = _add(top, rows, route)
        if route.twins:
            end.twins += route.twins
            end.notes.append(_twins(route, features, detail.lists_twins))
    for root in top.children:
        shorten_chains(root)
    return [*top.children, *_left_out(tree, len(solutions), len(dead_ends))]


def cell_row(cell: CellStep, features: Features, is_backward: bool) -> TraceRow:
    step = cell.step
    is_quintuple = not step.rule.origin.note
    elsewhere = cell.table and cell.table not in step.rule.labels[0].split(" | ")
    notes = [said(f"in table {cell.table}", DIM) if elsewhere else [], _changes(cell)]
    return TraceRow(
        state_spans(step.state, features, step, is_backward),
        step.state,
        step,
        "⇐" if is_backward else "⇒",
        rule=rewrite_spans(step.rule),
        bindings=binding_spans(step) if is_quintuple and len(step.substitution) > 1 else [],
        notes=[joined(notes, "; ")] if any(notes) else [],
        steps=cell.steps,
    )


def _rows(route: Route, features: Features) -> list[TraceRow]:
    start, derivation = route.outline.start, route.derivation
    first, sounds = TraceRow(state_spans(start, features), start), derivation.sounds
    rows = [first, *(cell_row(x, features, derivation.is_backward) for x in route.outline.cells)]
    if route.is_abridged:
        rows[-1].arrow += "*"
    if sounds and not sounds.applications:
        rows[0] = _surface_row(sounds) if derivation.is_backward else first
    elif sounds:
        surface = _surface_row(sounds)
        rows.insert(0 if derivation.is_backward else len(rows), surface)
        changed = first if derivation.is_backward else surface
        changed.arrow, changed.rule = "⇐" if derivation.is_backward else "⇒", said(_SOUND_RULES)
        changed.notes = derivation_table(sounds)
    if derivation.is_backward:
        for row in rows:
            row.verdict = said("not in D" if row.step else "", DIM)
    else:
        first.verdict = said(entry_verdict(derivation))
    entry = rows[-1] if derivation.is_backward else first
    if entry.state is not None and (route.is_solution or not derivation.is_backward):
        entry.state = entry.state._replace(meanings=derivation.meanings)
    return rows


def _ends_in_a_table(route: Route) -> bool:
    sounds = route.derivation.sounds
    return bool(sounds and sounds.applications) and not route.derivation.is_backward


def _surface_row(sounds: SoundDerivation) -> TraceRow:
    return TraceRow(said(sounds.surface), State(sounds.surface, "", frozenset()))


def _add(top: TraceRow, rows: list[TraceRow], route: Route) -> TraceRow:
    """Hang the rows under those of earlier routes that look the same, and return the last."""
    parent = top
    for row in rows:
        alike = (x for x in parent.children if _look(x) == _look(row))
        same = next(alike, None)
        if same is None:
            parent.children.append(same := row)
        same.leads_to_solution |= route.is_solution
        parent = same
    if not parent.is_solution:
        opening = parent.verdict if len(rows) == 1 and not route.derivation.is_backward else []
        parent.verdict = joined(
            [opening, said(route.verdict, GOOD if route.is_solution else BAD)], "; "
        )
        parent.is_solution, parent.state = route.is_solution, rows[-1].state
    return parent


def _look(row: TraceRow) -> tuple[str, str]:
    return "".join(span.text for span in row.text), "".join(span.text for span in row.rule)


def _changes(cell: CellStep) -> Line:
    """matk → matc (palatal) → matce (attach-ě). A change that is the whole step is only named."""
    rule, values, _ = cell.step
    words = substitute(rule.left, values), substitute(rule.right, values)
    if [change[1:] for change in cell.changes] == [words]:
        return said(f"by {cell.changes[0].name}", DIM)
    text = last = ""
    for name, before, after in cell.changes:
        if before != last:
            text += f"; {before}" if text else before
        text, last = f"{text} → {after} ({name})", after
    return said(text, DIM)


def _twins(route: Route, features: Features, is_listed: bool) -> Line:
    text = f"… and the same in {counted(len(route.twins), 'other cell')}"
    cells = selectors_of((cell - route.inherent for cell in route.twins), features)
    return said(f"{text}: {'; '.join(cells)}" if is_listed else text)


def _left_out(tree: Tree, solutions: int, dead_ends: int) -> Iterator[TraceRow]:
    if unshown := tree.solutions[solutions:]:
        count = counted(sum(1 + len(each.twins) for each in unshown), "more solution")
        lemmas = listed((each.derivation.lemma for each in unshown), most=6)
        yield remark(f"… and {count}, of {lemmas}", GOOD)
    if count_of_ends := tree.unshown + len(tree.dead_ends) - dead_ends:
        kind = "other dead end" if dead_ends else "dead end"
        yield remark(f"… and {counted(count_of_ends, kind)}", DIM)
