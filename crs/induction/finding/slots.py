"""Many frames as a few small tables that follow one another.

Take -de, -den, -lerde and -lerden. Grouped by number, each group has an inner part of its own, none
or -ler, and the same outer parts, -de and -den. So there are rows for the numbers, which go on to a
table of cases. Of the ways to divide the categories into inner and outer, the one that saves most
rows in all zones and tables together is taken, and so on while any saves some.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, islice
from statistics import mode
from typing import NamedTuple

from crs.induction.finding.alignment import AffixPair
from crs.induction.finding.zones import Zone, common_start
from crs.induction.given.meanings import Inventory
from crs.language.reading.features import Cell

# What a table must save beyond its rows, and what it costs to make a cell that nothing suggests.
_TABLE, _NEW_CELL = 12, 0.1
# It must save more if its cells have no meaning in common, to say which they are.
_UNNAMED_TABLE = 200
# A form that stands whole is easier to read, so a row that goes on costs as much as several.
_THEN = 3
_LARGE_GROUP, _MOST_RIVALS = 60, 20
# The share of its given cells in which a group may differ from the table that it goes on to.
_SLIPS = 0.03
# The share of the cells that a table adds to a group which another zone may have by mistake.
_STRAYS = 0.1
_LONG_CHAIN, _WHOLE_TABLE = 4, 16
_MANY_ROWS, _MOST_PAIRED = 1500, 5


class SlotRow(NamedTuple):
    cell: Cell
    affixes: AffixPair
    then: Slot | None


Slot = tuple[SlotRow, ...]


class _Row(NamedTuple):
    """A row that is not given is a prediction, and may yield to the pattern of the others."""

    affixes: AffixPair
    is_given: bool
    then: _Table | None = None


@dataclass(eq=False)
class _Table:
    """The rows of a zone or a slot. `copies` is how often the grammar has each."""

    rows: dict[Cell, _Row] = field(default_factory=dict)
    copies: int = 1
    is_zone: bool = False

    def slot(self, inventory: Inventory) -> Slot:
        return tuple(
            SlotRow(cell, row.affixes, row.then.slot(inventory) if row.then else None)
            for cell in sorted(self.rows, key=inventory.key)
            for row in [self.rows[cell]]
        )


class _Group(NamedTuple):
    """The rows of a table that have these inner meanings, by their outer ones."""

    owner: _Table
    inner: Cell
    rows: dict[Cell, _Row]


@dataclass(eq=False)
class _Proposal:
    """A table, and the groups that would go on to it, each with its inner affixes."""

    table: _Table
    users: list[tuple[_Group, AffixPair]]

    @property
    def saving(self) -> float:
        size = len(self.table.rows)
        # Where nearly all of a large table divides so, the slot is the point of it.
        owner = self.users[0][0].owner
        taken = sum(len(group.rows) for group, _ in self.users if group.owner is owner)
        is_whole = taken > size and taken >= max(_WHOLE_TABLE, 0.8 * len(owner.rows))
        then, header = (1, _THEN) if is_whole else (_THEN, _TABLE)
        if len(self.users) == 1 and not self.users[0][0].inner:
            header = _UNNAMED_TABLE
        saved = (
            group.owner.copies * (len(group.rows) - then) - _NEW_CELL * (size - len(group.rows))
            for group, _ in self.users
        )
        return sum(saved) - size - header

    def without_strays(self, taken: set[Cell]) -> dict[Cell, _Row]:
        """The rows but those whose cells are more often in another zone than in the groups."""

        def support(outer: Cell) -> int:
            return sum(1 if outer in x.rows else -(x.inner | outer in taken) for x, _ in self.users)

        return {outer: row for outer, row in self.table.rows.items() if support(outer) >= 0}


def slots_of(
    versions: Mapping[Zone, int], unseen: set[Cell], inventory: Inventory, is_thin: bool
) -> dict[Zone, Slot]:
    """The rows of each zone, which the classes have so many `versions` of.

    If the rows are thin, a slot may make cells that no zone has.
    """
    cells = {cell for zone in versions for cell in zone.frames}
    zones = {zone: _Table({}, count, is_zone=True) for zone, count in versions.items()}
    for zone, table in zones.items():
        for cell in sorted(zone.frames, key=inventory.key):
            table.rows[cell] = _Row(zone.frames[cell], cell not in unseen)
    tables, made = list(zones.values()), set[Cell]()
    while proposals := _best_division(tables, inventory, cells | made if is_thin else None):
        for proposal in proposals:
            tables.append(table := proposal.table)
            table.rows = proposal.without_strays(cells | made) or table.rows
            # The meanings that all its rows have are better said before it.
            outers, common = list(table.rows), frozenset.intersection(*table.rows)
            table.rows = {cell - common: row for cell, row in table.rows.items()}
            for (owner, inner, rows), affixes in proposal.users:
                made.update(inner | outer for outer in outers if outer not in rows)
                for outer in rows:
                    del owner.rows[inner | outer]
                owner.rows[inner | common] = _Row(affixes, True, table)
    for table in zones.values():
        table.rows = {cell: row for cell, row in table.rows.items() if row.then or cell not in made}
    return {zone: _chained(table.slot(inventory), inventory) for zone, table in zones.items()}


def _chained(slot: Slot, inventory: Inventory) -> Slot:
    """With one row for many that differ in one category and go on alike: they are a slot too."""
    rows: list[SlotRow] = []
    for then in dict.fromkeys(row.then for row in slot):
        own = [row for row in slot if row.then == then]
        common = frozenset.intersection(*(row.cell for row in own))
        categories = {inventory.category_of[x] for row in own for x in row.cell - common}
        if then and len(categories) == 1 and len(own) >= _LONG_CHAIN:
            affixes = _common_inner(row.affixes for row in own)
            rests = {row: row.affixes.beyond(affixes) for row in own}
            outer = tuple(SlotRow(x.cell - common, y, then) for x, y in rests.items() if y)
            own = [SlotRow(common, affixes, outer), *(row for row in own if not rests[row])]
        rows += own
    return tuple(rows)


def cells_in(slot: Slot) -> list[Cell]:
    """The meanings of every path through a slot and those that follow it."""
    return [x.cell | y for x in slot for y in (cells_in(x.then) if x.then else [frozenset()])]


def _best_division(
    tables: list[_Table], inventory: Inventory, taken: set[Cell] | None
) -> list[_Proposal]:
    """The tables that would save most, if some categories were outer and the others inner."""
    cells = [cell for table in tables for cell in table.rows]
    counts = Counter(inventory.category_of[meaning] for cell in cells for meaning in cell)
    names = [name for name in inventory.categories if name in counts]

    @cache
    def divided(outer: frozenset[str]) -> tuple[float, list[_Proposal]]:
        meanings = frozenset(x for name in outer for x in inventory.categories[name])
        proposals = [x for x in _proposals(_groups(tables, meanings), taken) if x.saving > 0]
        return sum(each.saving for each in proposals), proposals

    def saving(outer: frozenset[str]) -> float:
        return divided(outer)[0]

    every = frozenset(names)
    if len(cells) > _MANY_ROWS:
        # One category that comes off cleanly is taken without trying others.
        for name in sorted(names, key=lambda name: -len(inventory.categories[name]))[:3]:
            if 2 * saving(every - {name}) > len(cells):
                return divided(every - {name})[1]
    starts = [frozenset({name}) for name in names]
    if len(cells) <= _MANY_ROWS:
        usual = sorted(names, key=lambda name: -counts[name])[:_MOST_PAIRED]
        starts += map(frozenset, combinations(usual, 2))
    best = max([*starts, *(every - {name} for name in names), every], key=saving)
    while saving(better := max([best, *(best ^ {x} for x in names)], key=saving)) > saving(best):
        best = better
    return divided(best)[1]


def _groups(tables: list[_Table], outer: Cell) -> Iterator[_Group]:
    for table in tables:
        groups: dict[Cell, dict[Cell, _Row]] = defaultdict(dict)
        for cell, row in table.rows.items():
            groups[cell - outer][cell & outer] = row
        for inner, rows in groups.items():
            if len(rows) > _THEN:
                yield _Group(table, inner, rows)


def _proposals(groups: Iterable[_Group], taken: set[Cell] | None) -> list[_Proposal]:
    """Each group joins the table that it fits best, the fullest groups first."""
    proposals: list[_Proposal] = []
    made: set[Cell] = set()
    rivals: deque[_Proposal] = deque(maxlen=_MOST_RIVALS)

    def new_cells(group: _Group, proposal: _Proposal) -> set[Cell] | None:
        """Those that the group and the table would add to each other; None if they may not."""
        rows, users = proposal.table.rows, [user for user, _ in proposal.users]
        lacking, added = rows.keys() - group.rows.keys(), group.rows.keys() - rows.keys()
        if not lacking and not added:
            return set()
        if taken is None or _NEW_CELL * len(lacking) > len(group.rows) - 2:
            return None
        if not all(each.owner.is_zone for each in (group, *users)):
            return None
        if any(row.then for row in (*rows.values(), *group.rows.values())):
            return None
        cells = {group.inner | x for x in lacking} | {x.inner | y for x in users for y in added}
        return cells if len(cells & taken) + len(cells & made) <= _STRAYS * len(cells) else None

    for group in sorted(groups, key=lambda x: -sum(row.is_given for row in x.rows.values())):
        tried = dict.fromkeys([*rivals, *proposals[-_MOST_RIVALS:]])
        fits = [(fit, x) for x in tried if (fit := _fit(group.rows, x.table.rows))]
        for (_, affixes), proposal in sorted(fits, key=lambda each: -each[0][0]):  # noqa: B007
            if (cells := new_cells(group, proposal)) is not None:
                made |= cells
                break
        else:
            affixes = _common_inner(row.affixes for row in group.rows.values())
            proposals.append(proposal := _Proposal(_Table(), []))
        rows = proposal.table.rows
        for outer, row in group.rows.items():
            if outer not in rows or row.is_given > rows[outer].is_given:
                rows[outer] = row._replace(affixes=row.affixes.beyond(affixes) or row.affixes)
        proposal.users.append((group, affixes))
        if len(proposal.users) == 2:
            rivals.append(proposal)
    return proposals


def _fit(group: dict[Cell, _Row], table: dict[Cell, _Row]) -> tuple[int, AffixPair] | None:
    """In how many cells a group is some inner affixes and then the table; and those affixes."""
    shared = [cell for cell in group if cell in table]
    if 4 * len(shared) < min(len(group), len(table)) or len(shared) < 2:
        return None
    sure = [x for x in shared if group[x].is_given and table[x].is_given] or shared
    inners = (group[x].affixes.without(table[x].affixes) for x in sure)
    inner = next(inners) if len(group) < _LARGE_GROUP else mode(islice(inners, 5))
    if inner is None:
        return None
    slips, agreed = _SLIPS * len(sure), 0
    for cell, row in group.items():
        known = table.get(cell)
        if known and row.then is known.then and inner.inside(known.affixes) == row.affixes:
            agreed += 1
        elif known and (row.then or known.then):
            return None
        elif row.is_given and ((known and known.is_given) or not row.affixes.beyond(inner)):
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
