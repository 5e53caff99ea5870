"""A path of the engine as the author's steps: a cell of a table, or a quintuple."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from crs.core.rewriting import State, Step
from crs.core.sides import Side, Substitution, Variable, substitute, substitutions
from crs.core.system import FINAL, NO_MEANINGS, Origin, Rule
from crs.language.description import Description
from crs.language.reading.forms import joined

# As in the paper, a dash stands for the part of the word that a step leaves alone.
KEPT = Variable("-", ".*", bare=True)
_SHORTEST_AMONG_OTHERS = 3


class Edit(NamedTuple):
    """One rule of the engine, read forward, between its two states."""

    before: State
    step: Step
    after: State

    @property
    def origin(self) -> Origin:
        return self.step.rule.origin

    def as_written(self) -> tuple[Side, Side, Substitution]:
        """The sides and their match, before the rule was narrowed to one entry."""
        rule = self.step.rule
        left, right = rule.origin.sides or (rule.left, rule.right)
        for way in substitutions(left, self.before.word) if rule.origin.sides else ():
            if substitute(right, way) == self.after.word:
                return left, right, way
        return rule.left, rule.right, self.step.substitution


class StemChange(NamedTuple):
    """What an alternation or a stem made of the word, inside a cell."""

    name: str
    before: str
    after: str


class CellStep(NamedTuple):
    """One cell of a table, as a step of a trace.

    `step` has one rule for the whole change. It stands for the engine's `steps`.
    """

    step: Step
    steps: tuple[Step, ...]
    changes: tuple[StemChange, ...] = ()

    @property
    def table(self) -> str:
        return self.step.rule.origin.table


class PathOutline(NamedTuple):
    """A path in the author's terms. Its states leave out the entry's inherent meanings."""

    start: State
    cells: tuple[CellStep, ...]


def has_cells(description: Description) -> bool:
    """Whether the engine's own steps are anything but what the author wrote."""
    return bool(description.phonology) or any(r.origin.note for r in description.system.rules)


def label_name(description: Description, label: str) -> str:
    """The author's name for a label: a pattern, a table, or the label of a quintuple."""
    if label in description.patterns:
        return description.patterns[label].cells[0]
    origins = [rule.origin for rule in description.system.by_label.get(label, ())]
    if not origins or not origins[0].note:
        return label
    tables = " | ".join(dict.fromkeys(each.table for each in origins if each.table))
    return tables or origins[0].alternation or origins[0].note.partition(":")[0]


def edits_of(start: State, steps: Sequence[Step], is_backward: bool = False) -> list[list[Edit]]:
    """The edits of each cell, in the order of synthesis."""
    states = [start, *(step.state for step in steps)]
    if is_backward:
        states, steps = states[::-1], steps[::-1]
    cells: list[list[Edit]] = []
    for edit in map(Edit, states, steps, states[1:]):
        if edit.origin.opens_step or not cells:
            cells.append([])
        cells[-1].append(edit)
    return cells


def meanings_of(edits: Sequence[Edit]) -> frozenset[str]:
    return NO_MEANINGS.union(*(edit.step.rule.meanings for edit in edits))


def outline(
    description: Description,
    start: State,
    steps: Sequence[Step],
    *,
    is_backward: bool = False,
    hidden: frozenset[str] = NO_MEANINGS,
    is_whole: bool = False,
) -> PathOutline:
    """A path of the engine's steps, gathered into the cells that the author wrote.

    A cell that neither changes a letter nor expresses a meaning joins its neighbour.

    A `whole` outline is one step, for when there is no room for more.
    """
    cells = edits_of(start, steps, is_backward)
    groups = _without_idle_cells(cells, hidden, description.system.boundary)
    if is_whole and len(groups) > 1:
        groups = [([edit for edits in cells for edit in edits], groups[0][1])]
    if groups and label_name(description, cells[0][0].before.label) == FINAL:
        groups = []  # an uninflected word, whose one rule only adds its features
    ends = [edits[0].before for edits, _ in groups] + [cells[-1][-1].after if cells else start]
    names = [label_name(description, state.label) for state in ends]
    for number, (_, working) in enumerate(groups[1:], 1):
        names[number] = working[0].origin.table or names[number]
    states = [State(s.word, n, s.meanings - hidden) for s, n in zip(ends, names, strict=True)]
    shown = [
        _cell_step(edits, working, states[number : number + 2], hidden, is_backward)
        for number, (edits, working) in enumerate(groups)
    ]
    if is_backward:
        return PathOutline(states[-1], tuple(reversed(shown)))
    return PathOutline(states[0], tuple(shown))


def _without_idle_cells(
    cells: list[list[Edit]], hidden: frozenset[str], boundary: str
) -> list[tuple[list[Edit], list[Edit]]]:
    """The edits of each step that is shown, and those of the one cell among them that works.

    A row that changes nothing, and names a meaning of the next cell, only chooses that cell.
    """
    groups: list[tuple[list[Edit], list[Edit]]] = []
    leading: list[Edit] = []
    for edits, following in zip(cells, [*cells[1:], []], strict=False):
        first, last = edits[0].before, edits[-1].after
        is_unchanged = last.word == first.word + (boundary if last.label == FINAL else "")
        said = meanings_of(edits) - hidden
        is_idle = not said or not said.isdisjoint(meanings_of(following))
        if not (edits[0].origin.note and is_unchanged and is_idle):
            groups.append(([*leading, *edits], edits))
            leading = []
        else:
            (groups[-1][0] if groups and not (said or leading) else leading).extend(edits)
    return [(leading, leading)] if leading else groups


def _cell_step(
    edits: list[Edit],
    working: list[Edit],
    states: list[State],
    hidden: frozenset[str],
    is_backward: bool,
) -> CellStep:
    before, after = states
    reached = before if is_backward else after
    real = tuple(edit.step for edit in (edits[::-1] if is_backward else edits))
    changes = tuple(_changes(working))
    if not working[0].origin.note and not changes:
        return CellStep(working[0].step._replace(state=reached), real)
    left, right, substitution = _whole_change(edits)
    origin = _cell_origin(working)
    rule = Rule((before.label,), meanings_of(edits) - hidden, left, right, (after.label,), origin)
    return CellStep(Step(rule, substitution, reached), real, changes)


def _cell_origin(edits: list[Edit]) -> Origin:
    """The row that was written for a cell, which comes after its stems and alternations."""
    rows = [each.origin for each in edits if not each.origin.alternation] or [edits[0].origin]
    return Origin(rows[-1].place, rows[-1].note, edits[0].origin.table)


def _changes(edits: list[Edit]) -> Iterator[StemChange]:
    def name(edit: Edit) -> str:
        return edit.origin.alternation or (edit.origin.stem and f"stem {edit.origin.stem}")

    # Dropping the lemma's ending is part of every cell, and needs no name.
    changing = (edit for edit in edits if edit.before.word != edit.after.word)
    for named, run in groupby(changing, name):
        own = list(run)
        before, after = own[0].before.word, own[-1].after.word
        if named and not (own[0].origin.stem and before.startswith(after)):
            yield StemChange(named, before, after)


def _whole_change(edits: list[Edit]) -> tuple[Side, Side, Substitution]:
    """The two words, with a dash for the longest stretch that variables carried through."""
    before, after = edits[0].before.word, edits[-1].after.word
    sources: list[int | None] = list(range(len(before)))
    for edit in edits:
        if not edit.origin.alternation or edit.before.word != edit.after.word:
            sources = _carried(sources, *edit.as_written())
    runs = list(_runs(sources))
    position, source, length = max(runs, key=lambda run: run[2], default=(0, 0, 0))
    is_unclear = len(runs) > 1 and (length < _SHORTEST_AMONG_OTHERS or position > runs[0][0])
    if not length or is_unclear:
        return joined([before]), joined([after]), {}
    left: Side = joined([before[:source], KEPT, before[source + length :]])
    right: Side = joined([after[:position], KEPT, after[position + length :]])
    return left, right, {KEPT: before[source : source + length]}


def _runs(sources: list[int | None]) -> Iterator[tuple[int, int, int]]:
    """Where each unbroken stretch of kept letters starts, where it started, and its length."""
    shifts = (None if source is None else at - source for at, source in enumerate(sources))
    position = 0
    for shift, run in groupby(shifts):
        length = len(list(run))
        if shift is not None:
            yield position, position - shift, length
        position += length


def _carried(
    sources: list[int | None], left: Side, right: Side, values: Substitution
) -> list[int | None]:
    spans: dict[Variable, list[int | None]] = {}
    position = 0
    for piece in left:
        length = len(piece if isinstance(piece, str) else values[piece])
        if isinstance(piece, Variable):
            spans.setdefault(piece, sources[position : position + length])
        position += length
    carried: list[int | None] = []
    for piece in right:
        carried += [None] * len(piece) if isinstance(piece, str) else spans[piece]
    return carried
