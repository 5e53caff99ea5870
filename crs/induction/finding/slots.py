"""Many frames as a few small tables that follow one another.

Take -de, -den, -lerde and -lerden. Grouped by number, each group has an inner part of its own, none
or -ler, and the same outer parts, -de and -den. So there is a table of numbers, whose rows go on
to a table of cases. Of the ways to divide the categories into inner and outer, the one with the
fewest rows is taken, and both halves are then divided in turn.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain, combinations, islice
from statistics import mode
from typing import NamedTuple

from crs.induction.finding.alignment import AffixPair
from crs.induction.finding.zones import common_start
from crs.induction.given.meanings import Inventory
from crs.language.reading.features import Cell

# What a table costs beyond its rows.
_HEADER = 3
_MOST_RIVALS = 12
_FEWEST_CELLS = 10
# Of more cells, one category that comes off cleanly is taken without trying other divisions.
_MANY_CELLS, _LARGE_GROUP = 1000, 60
# The share of its given cells in which a group may differ from the table that it goes on to.
_SLIPS = 0.03


class SlotRow(NamedTuple):
    cell: Cell
    affixes: AffixPair
    then: Slot | None


Slot = tuple[SlotRow, ...]


class Frame(NamedTuple):
    """A frame that is not given is a prediction, and may yield to the pattern of the others."""

    affixes: AffixPair
    is_given: bool
    then: Slot | None = None


_Frames = dict[Cell, Frame]


class _Division(NamedTuple):
    """Each inner row has affixes and the number of its outer table, or of none."""

    cost: int
    inner: dict[Cell, tuple[AffixPair, int]]
    outer: list[_Frames]


def slot_of(frames: _Frames, inventory: Inventory) -> Slot:
    division = _best_division(frames, inventory) if len(frames) >= _FEWEST_CELLS else None
    if division is None:
        cells = sorted(frames, key=inventory.key)
        return tuple(SlotRow(cell, frames[cell].affixes, frames[cell].then) for cell in cells)
    users = [number for _, number in division.inner.values()]
    onward: dict[int, Slot] = {}
    rows: _Frames = {}
    for cell, (affixes, number) in division.inner.items():
        outer = division.outer[number]
        if users.count(number) == 1 or len(outer) == 1:
            for rest, frame in outer.items():
                rows[cell | rest] = frame._replace(affixes=affixes.inside(frame.affixes))
            continue
        if number not in onward:
            onward[number] = slot_of(outer, inventory)
        rows[cell] = Frame(affixes, True, onward[number])
    return slot_of(rows, inventory)


def _best_division(frames: _Frames, inventory: Inventory) -> _Division | None:
    used = {inventory.category_of[meaning] for cell in frames for meaning in cell}
    names = [name for name in inventory.categories if name in used]
    divisions: dict[frozenset[str], _Division] = {}

    def cost(outer: frozenset[str]) -> int:
        if outer not in divisions:
            meanings = frozenset(x for name in outer for x in inventory.categories[name])
            divisions[outer] = _divided(frames, meanings)
        return divisions[outer].cost

    every = frozenset(names)
    if len(frames) > _MANY_CELLS:
        for name in sorted(names, key=lambda name: -len(inventory.categories[name]))[:3]:
            if 2 * cost(every - {name}) < len(frames):
                return divisions[every - {name}]
    starts = [frozenset(each) for size in (1, 2) for each in combinations(names, size)]
    best = min([*starts, *(every - {name} for name in names)], key=cost, default=every)
    while cost(better := min([best, *(best ^ {name} for name in names)], key=cost)) < cost(best):
        best = better
    return divisions[best] if cost(best) <= 0.85 * len(frames) else None


def _divided(frames: _Frames, outer_meanings: Cell) -> _Division:
    groups: dict[Cell, _Frames] = defaultdict(dict)
    for cell, frame in frames.items():
        groups[cell - outer_meanings][cell & outer_meanings] = frame
    inner: dict[Cell, tuple[AffixPair, int]] = {}
    outer: list[_Frames] = []
    by_cells: dict[frozenset[Cell], list[int]] = defaultdict(list)
    users: dict[int, int] = defaultdict(int)
    for cell in sorted(groups, key=lambda x: -sum(each.is_given for each in groups[x].values())):
        group = groups[cell]
        # A large group may lack some cells of its table, as "me" lacks those of "I".
        rivals = by_cells[frozenset(group if len(group) < _LARGE_GROUP else ())]
        fits = [(fit, n) for n in rivals[:_MOST_RIVALS] if (fit := _fit(group, outer[n]))]
        if fits:
            (_, affixes), number = max(fits, key=lambda each: each[0][0])
        else:
            affixes, number = _common_inner(x.affixes for x in group.values()), len(outer)
            outer.append({})
            rivals.append(number)
        for rest, frame in group.items():
            known, own = outer[number].get(rest), frame.affixes.beyond(affixes)
            if own and (known is None or frame.is_given > known.is_given):
                outer[number][rest] = frame._replace(affixes=own)
        inner[cell] = affixes, number
        users[number] += 1
    cost = sum(
        users[number] * len(table)
        if users[number] == 1 or len(table) == 1
        else users[number] + len(table) + _HEADER
        for number, table in enumerate(outer)
    )
    return _Division(cost, inner, outer)


def _fit(group: _Frames, table: _Frames) -> tuple[int, AffixPair] | None:
    """In how many cells a group is some inner affixes and then the table; and those affixes."""
    shared = [cell for cell in group if cell in table]
    if 3 * len(shared) < 2 * max(len(group), len(table)):
        return None
    sure = (x for x in shared if group[x].is_given and table[x].is_given)
    inners = (group[x].affixes.without(table[x].affixes) for x in chain(sure, shared))
    inner = next(inners) if len(group) < _LARGE_GROUP else mode(islice(inners, 3))
    if inner is None:
        return None
    slips = _SLIPS * sum(frame.is_given for frame in group.values())
    agreed = 0
    for cell in shared:
        frame, known = group[cell], table[cell]
        if frame.then is known.then and inner.inside(known.affixes) == frame.affixes:
            agreed += 1
        elif frame.is_given and (known.is_given or not frame.affixes.beyond(inner)):
            slips -= 1
            if slips < 0:
                return None
    return (agreed, inner) if 3 * agreed >= 2 * len(shared) else None


def _common_inner(every: Iterable[AffixPair]) -> AffixPair:
    """The inner letters that all have, or in a large group nearly all."""
    counts = Counter(every)
    enough = counts.total() * (1 if counts.total() < _LARGE_GROUP else 0.9)
    prefix = common_start([(x.prefix[::-1], n) for x, n in counts.items()], enough)
    return AffixPair(prefix[::-1], common_start([(x.suffix, n) for x, n in counts.items()], enough))
