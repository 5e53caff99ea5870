"""Cells that no row has, and their affixes.

No row is {pl,abl}, but some have pl and some have abl, and nothing suggests that the two exclude
each other. {sg,loc} is to {sg,abl} as -de is to -den; {pl,loc} is -lerde; so {pl,abl} is -lerden.
All such proportions vote, and those from similar cells count most.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from os.path import commonprefix
from typing import NamedTuple

from crs.gold.readers import UD
from crs.induction.finding.alignment import AffixPair
from crs.induction.finding.classes import InflectionClass
from crs.induction.finding.zones import Zone
from crs.induction.given.meanings import Inventory
from crs.language.reading.features import Cell

# Meanings that are never seen together exclude each other if chance would give this many cells.
_EXPECTED_CELLS, _EXPECTED_IF_SPARSE = 2.5, (6, 4.5, 3.5)
_GROWTH = 5
_MANY_CELLS, _MOST_CELLS = 1000, 40_000
# Proportions are tried for all cells together about this often.
_EFFORT = 300_000
_STEM = "\0"
_REGULAR, _FAULT = 0.9, 0.2

# A cell as its value in each category; the empty string is none.
_Point = tuple[str, ...]


class _Known(NamedTuple):
    """`text` is the cell's form in the commonest class, with a mark for the stem."""

    text: str
    zone: Zone


class _Step(NamedTuple):
    """From one known cell to another, `old` becomes `new` between `left` and `right`."""

    source: _Point
    left: str
    old: str
    new: str
    right: str
    zone: Zone | None


def add_unseen_cells(model: InflectionClass, inventory: Inventory, is_sparse: bool) -> set[Cell]:
    """Give the zones of the `model` class frames for more cells, and return these.

    Where most cells are given for many words, one that no word has probably does not exist. It is
    then added only if its proportions agree on a form that no other cell has.
    """
    cells = {cell: zone for zone in model.affixes for cell in zone.frames}
    if len(cells) >= _MANY_CELLS:
        # So large a paradigm is made of slots, which fill their own gaps.
        return set()
    used = {inventory.category_of[meaning] for cell in cells for meaning in cell}
    categories = [name for name in inventory.categories if name in used]
    known = {}
    for cell in sorted(cells, key=inventory.key):
        zone, values = cells[cell], inventory.values(cell)
        text = model.affixes[zone].inside(zone.frames[cell]).around(_STEM)
        known[tuple(values.get(name, "") for name in categories)] = _Known(text, zone)
    sizes = [len({point[at] for point in known}) for at in range(len(categories))]
    open_places = {_replaced(x, (at,), ("*",)) for x in known for at in range(len(x))}

    def has_neighbour(point: _Point) -> bool:
        """Whether a known cell differs from it only in the category with most values."""
        widest = max(range(len(point)), key=lambda at: (bool(point[at]), sizes[at]))
        return _replaced(point, (widest,), ("*",)) in open_places

    generous = (_plausible(list(known), x, _GROWTH * len(known)) for x in _EXPECTED_IF_SPARSE)
    points = next(filter(None, generous), None) if is_sparse else None
    points = points or _plausible(list(known), _EXPECTED_CELLS, _MOST_CELLS)
    waiting = [point for point in points if point not in known]
    if not is_sparse or inventory.scheme == UD:
        kinds = {tuple(map(bool, point)) for point in known}
        waiting = [point for point in waiting if tuple(map(bool, point)) in kinds]
    if not is_sparse:
        # A whole part of the paradigm that no word has is taken not to exist.
        waiting = [point for point in waiting if has_neighbour(point)]
    texts, added = {each.text for each in known.values()}, set()
    # A treebank has many word classes, and in each far more unseen cells than anyone will ask for.
    effort = _EFFORT // 6 if inventory.scheme == UD else _EFFORT
    habits = _Regularities(known)
    for _ in range(2 if is_sparse and len(waiting) < _MOST_CELLS // 10 else 1):
        analogies = _Analogies(known, model, effort // max(1, len(waiting)))
        for point in waiting:
            votes = analogies.votes(point)
            if len(votes) > 1:
                votes = {x: n * habits.fit(point, x.text) for x, n in votes.items()}
            best = max(votes, key=votes.__getitem__, default=None)
            if best and (is_sparse or (best.text not in texts and _is_agreed(best, votes))):
                known[point], cell = best, frozenset(filter(None, point))
                frame = AffixPair(*best.text.split(_STEM)).beyond(model.affixes[best.zone])
                assert frame is not None
                best.zone.frames[cell] = frame
                added.add(cell)
        waiting = [point for point in waiting if point not in known]
    return added


def _is_agreed(best: _Known, votes: dict[_Known, float]) -> bool:
    return votes[best] >= 0.8 * sum(votes.values())


def _plausible(seen: list[_Point], enough: float, most: int) -> list[_Point]:
    """The cells in which no two or three values exclude one another. None if they are too many."""
    holders: dict[tuple[int, str], int] = defaultdict(int)
    for number, cell in enumerate(seen):
        for at, value in enumerate(cell):
            holders[at, value] |= 1 << number
            holders[at, "?" if value else ""] |= 1 << number

    def count(values: tuple[tuple[int, str], ...]) -> int:
        common = -1
        for value in values:
            common &= holders[value]
        return common.bit_count()

    @cache
    def excludes(values: tuple[tuple[int, str], ...]) -> bool:
        if count(values):
            return False
        # A rare value excludes whatever all the values of its category do.
        for n, (at, value) in enumerate(values):
            if value not in ("", "?") and excludes((*values[:n], (at, "?"), *values[n + 1 :])):
                return True
        splits = ((values[n : n + 1], values[:n] + values[n + 1 :]) for n in range(len(values)))
        expected = min(count(one) * count(others) for one, others in splits) / len(seen)
        return expected >= enough

    points: list[tuple[tuple[int, str], ...]] = [()]
    for at in range(len(seen[0]) if seen else 0):
        values = [(at, value) for value in dict.fromkeys(cell[at] for cell in seen)]
        longer: list[tuple[tuple[int, str], ...]] = []
        for point in points:
            earlier = [*combinations(point, 1), *combinations(point, 2)]
            longer += [(*point, x) for x in values if not any(excludes((*y, x)) for y in earlier)]
            if len(longer) > most:
                return []
        points = longer
    return [tuple(value for _, value in point) for point in points]


class _Regularities:
    """Which letters go with which meanings, to tell a sound form from a blend of two."""

    def __init__(self, known: dict[_Point, _Known]) -> None:
        counts: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
        cells: Counter[tuple[int, str]] = Counter()
        self._seen: Counter[str] = Counter()
        for point, (text, _) in known.items():
            pieces = _pieces(text)
            self._seen.update(pieces)
            cells.update(enumerate(point))
            for value in enumerate(point):
                counts[value].update(pieces)
        self._needs: dict[tuple[int, str], set[str]] = defaultdict(set)
        self._shows: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for value, own in counts.items():
            for piece, count in own.items():
                if count >= _REGULAR * (cells[value] + 1):
                    self._needs[value].add(piece)
                if count >= _REGULAR * (self._seen[piece] + 1):
                    self._shows[piece].append(value)

    def fit(self, point: _Point, text: str) -> float:
        pieces = _pieces(text)
        faults = min(3, sum(piece not in self._seen for piece in pieces))
        faults += sum(not self._needs[value] <= pieces for value in enumerate(point))
        faults += len({at for x in pieces for at, value in self._shows[x] if point[at] != value})
        return float(_FAULT**faults)


def _pieces(text: str) -> set[str]:
    return {f"{text}\n"[at : at + 3] for at in range(len(text) - 1)}


class _Analogies:
    def __init__(self, known: dict[_Point, _Known], model: InflectionClass, effort: int) -> None:
        self._known = dict(known)
        self._model = model
        self._zones = sorted(model.affixes, key=lambda x: (-model.affixes[x].size, -len(x.frames)))
        size = len(next(iter(known), ()))
        self._places = [*combinations(range(size), 1)]
        if len(known) >= _MANY_CELLS and effort < 10 * size:
            # A large paradigm has its gaps where a category has many values, as of agreement.
            self._places.sort(key=lambda places: -len({point[places[0]] for point in known}))
            del self._places[1:]
        elif effort > 10 * size:
            self._places += combinations(range(size), 2)
        self._most_steps = max(2, effort // 25)
        self._most_neighbours = max(2, effort // 8)
        self._alike: dict[_Point, list[_Point]] = defaultdict(list)
        self._with: dict[tuple[tuple[int, ...], _Point], list[_Point]] = defaultdict(list)
        for point in known:
            for places in self._places:
                self._alike[_replaced(point, places, ("*", "*"))].append(point)
                self._with[places, tuple(point[at] for at in places)].append(point)
        self._steps = cache(self._steps_between)

    def votes(self, point: _Point) -> dict[_Known, float]:
        """The votes for one form are given to the zone that most of them name."""
        by_text: dict[str, dict[Zone, float]] = defaultdict(lambda: defaultdict(float))
        for _, (places, near) in zip(range(self._most_neighbours), self._near(point), strict=False):
            text, zone = self._known[near]
            old, new = (tuple(each[at] for at in places) for each in (near, point))
            steps = self._steps(places, old, new)
            for step in steps:
                result, context = _applied(step, text)
                if result and (home := self._home(result, step.zone, zone)):
                    differences = sum(map(str.__ne__, near, step.source)) + len(places)
                    by_text[result][home] += 1.5**context / 3**differences / len(steps) ** 0.5
        return {
            _Known(text, max(zones, key=zones.__getitem__)): sum(zones.values())
            for text, zones in by_text.items()
        }

    def _near(self, point: _Point) -> Iterator[tuple[tuple[int, ...], _Point]]:
        groups = [(x, self._alike.get(_replaced(point, x, ("*", "*")), [])) for x in self._places]
        for places, alike in sorted(groups, key=lambda group: (len(group[0]), -len(group[1]))):
            for near in alike:
                if all(near[at] != point[at] for at in places):
                    yield places, near

    def _home(self, text: str, *zones: Zone | None) -> Zone | None:
        prefix, stem, suffix = text.partition(_STEM)
        if not stem or _STEM in suffix:
            return None
        affixes = AffixPair(prefix, suffix)
        every = (*zones, *self._zones)
        return next((x for x in every if x and affixes.beyond(self._model.affixes[x])), None)

    def _steps_between(self, places: tuple[int, ...], old: _Point, new: _Point) -> list[_Step]:
        steps = []
        for source in self._with[places, old]:
            if target := self._known.get(_replaced(source, places, new)):
                text, zone = self._known[source]
                left = commonprefix([text, target.text])
                size = len(commonprefix([x[len(left) :][::-1] for x in (text, target.text)]))
                was, now = (x[len(left) : len(x) - size] for x in (text, target.text))
                moved = target.zone if target.zone is not zone else None
                steps.append(_Step(source, left, was, now, text[len(text) - size :], moved))
        if len(steps) > self._most_steps:
            counts = Counter(step[2:4] for step in steps)
            steps = sorted(steps, key=lambda step: -counts[step[2:4]])
            return steps[:: -(-len(steps) // self._most_steps)]
        return steps


def _replaced(point: _Point, places: tuple[int, ...], values: _Point) -> _Point:
    result = list(point)
    for at, value in zip(places, values, strict=False):
        result[at] = value
    return tuple(result)


def _applied(step: _Step, text: str) -> tuple[str, int]:
    """A step made where most letters around it are as in its example, and how many those are."""
    if not step.old and not step.new:
        return text, min(3, len(commonprefix([text[::-1], step.left[::-1]])) - 1)
    if _STEM in step.old and _STEM in step.new and text != step.left + step.old + step.right:
        # A circumfix: its two sides change by themselves.
        (before, after), (prefix, suffix) = (x.split(_STEM) for x in (step.old, step.new))
        text, first = _applied(step._replace(old=before, new=prefix, right=_STEM + after), text)
        text, second = _applied(step._replace(old=after, new=suffix, left=before + _STEM), text)
        return text, min(first, second)
    best, most = "", 0
    left, right, padded = f"\n{step.left}"[::-1], f"{step.right}\n", f"\n{text}\n"
    at = padded.find(step.old, 1)
    while 0 < at < len(padded):
        end = at + len(step.old)
        shared = _shared(padded[at - 1 :: -1], left) + _shared(padded[end:], right)
        if shared > most:
            best, most = padded[1:at] + step.new + padded[end:-1], shared
        at = padded.find(step.old, at + 1)
    return best, most


def _shared(first: str, second: str) -> int:
    """How many letters two texts start with, up to three. An edge or the stem counts twice."""
    if first[0] != second[0]:
        return 0
    if first[0] in ("\n", _STEM):
        return 2
    return 1 + (first[:2] == second[:2]) + (first[:3] == second[:3])
