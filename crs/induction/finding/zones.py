"""Zones: the cells that every word treats alike, but for affixes that are the same for all.

Whoever knows hablaba knows hablabas and hablaban, and so with comía. The three cells are one zone,
in which hablar has hablaba and comer has comía; -s and -n are their *frames*. So a word that is
given in one cell of a zone is known in all, and a table needs one row for the zone.

Each cell joins the zone, with the frame, under which its rows cost least to write down. A row is
free if the zone has the same edit for that word, and cheap if it has it for words that end alike.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from os.path import commonprefix
from typing import TypeVar

from crs.induction.finding.alignment import NO_AFFIXES, AffixPair, FormEdit
from crs.induction.finding.edits import Edits
from crs.induction.given.lexemes import GivenWord
from crs.language.reading.features import Cell

# Costs are in nats.
_LETTER, _NEW_ZONE, _VARIANT_ZONE = 2.5, 10.0, 45.0
# A row that contradicts its zone goes to the lexicon. One of its kind among many may be a slip.
_CONTRADICTION, _SLIP = 25.0, 8.0
_MOST_ROWS, _MANY_ROWS = 0.9, 20
# Two zones are one if so many words show it, with a contrary row for no fewer than so many cells.
_ENOUGH_WORDS, _CELLS_A_ROW = 50, 15
# The most that a cell gains by joining the zone of cells that differ from it in one category.
_NEIGHBOURS = 10.0
# Every cell is placed so many times; in a paradigm of many cells, they settle sooner.
_ROUNDS, _MANY_CELLS = 4, 1000
# So many letters of a frame, next to the stem, may tell its zone.
_TELLING = 4
# In a large paradigm, a small zone of cells with few rows is likelier noise than grammar.
_LARGE_PARADIGM, _SMALL, _FEW_ROWS = 200, 0.025, 15

_Key = TypeVar("_Key")
_Rows = list[tuple[GivenWord, FormEdit]]


class Zone:
    def __init__(self) -> None:
        self.frames: dict[Cell, AffixPair] = {}
        self._edits: dict[GivenWord, Counter[FormEdit]] = {}
        self._by_ending: dict[str, Counter[FormEdit]] = defaultdict(Counter)
        self._starts: Counter[AffixPair] = Counter()
        self._meanings: Counter[str] = Counter()

    def edit_of(self, lexeme: GivenWord) -> FormEdit | None:
        """What a lexeme's given cells show, without their frames."""
        counts = self._edits.get(lexeme)
        usual = self._by_ending[""]
        return max(counts, key=lambda edit: (counts[edit], usual[edit])) if counts else None

    def support(self, lexeme: GivenWord) -> int:
        """How many of its rows have that edit."""
        return max(self._edits.get(lexeme, {}).values(), default=0)

    def rows(self) -> Counter[FormEdit]:
        """How many rows have each edit."""
        return Counter(edit for own in self._edits.values() for edit in own.elements())

    def has(self, edit: FormEdit) -> bool:
        return edit in self._by_ending[""]

    def count(self, lexeme: GivenWord, edit: FormEdit, step: int) -> None:
        """Add a row, or with a step of -1 take it back."""
        own = self._edits.setdefault(lexeme, Counter())
        is_first_or_last = own[edit] == (0 if step > 0 else 1)
        _bump(own, edit, step)
        if is_first_or_last:
            for ending in lexeme.endings:
                _bump(self._by_ending[ending], edit, step)

    def absorb(self, other: Zone) -> bool:
        """Take in another zone's cells, if the words that are given in both are alike in both."""
        both = [x for x in other._edits if self._edits.get(x) and other._edits[x]]
        unlike = (x for x in both if self.edit_of(x) != other.edit_of(x))
        rows = sum(min(self.support(each), other.support(each)) for each in unlike)
        if len(both) < _ENOUGH_WORDS or rows * _CELLS_A_ROW > len(other.frames):
            return False
        self.frames |= other.frames
        for lexeme, edits in other._edits.items():
            for edit in edits.elements():
                self.count(lexeme, edit, 1)
        return True

    def meanings_cost(self, cell: Cell, shares: dict[str, float]) -> float:
        """A cell is at home among cells that have its meanings more often than all cells do."""
        size = len(self.frames) + 2
        odds = ((self._meanings[x] + 2 * shares[x]) / size / shares[x] for x in sorted(cell))
        return -0.7 * sum(map(math.log, odds))

    def count_frame(self, cell: Cell, frame: AffixPair, step: int) -> None:
        self._meanings.update(dict.fromkeys(cell, step))
        for start in _starts(frame):
            _bump(self._starts, start, step)

    def frame_cost(self, frame: AffixPair) -> float:
        """A frame is cheap as far as it begins like another of the zone's."""
        return sum(0.3 if start in self._starts else _LETTER for start in _starts(frame))

    def cost(self, lexeme: GivenWord, edit: FormEdit) -> float:
        own = self._edits.get(lexeme)
        if own and edit in own:
            return 0
        chance = math.exp(-min(_spelling_cost(edit), 200))
        for ending in lexeme.endings:
            counts = self._by_ending.get(ending)
            if not counts:
                break
            chance = (counts.get(edit, 0) + len(counts) * chance) / (counts.total() + len(counts))
        return -math.log(chance)

    def contradicts(self, lexeme: GivenWord, edit: FormEdit) -> bool:
        own = self._edits.get(lexeme)
        return bool(own and edit not in own)


class _Neighbours:
    """The zones of the cells that differ from a cell in one category."""

    def __init__(self, categories: list[Cell]) -> None:
        self._categories = categories
        self._zones: dict[tuple[Cell, Cell], Counter[Zone]] = defaultdict(Counter)
        self._weights = dict.fromkeys(categories, 0.0)

    def count(self, cell: Cell, zone: Zone, step: int) -> None:
        for values in self._categories:
            _bump(self._zones[values, cell - values], zone, step)

    def weigh(self, every: list[Zone]) -> None:
        """A category counts as far as cells that differ in it share a zone, beyond chance."""
        same, pairs = Counter[Cell](), Counter[Cell]()
        for (values, _), zones in self._zones.items():
            same[values] += sum(n * (n - 1) for n in zones.values())
            pairs[values] += zones.total() * (zones.total() - 1)
        sizes = [len(zone.frames) for zone in every]
        chance = min(0.99, sum(size * size for size in sizes) / max(1, sum(sizes)) ** 2)
        self._weights = {
            x: _NEIGHBOURS * (max(0, same[x] / (pairs[x] + 2) - chance) / (1 - chance)) ** 3
            for x in self._categories
        }

    def pull(self, cell: Cell) -> dict[Zone, float]:
        pull: dict[Zone, float] = defaultdict(float)
        for values, weight in self._weights.items():
            zones = self._zones[values, cell - values]
            for zone, count in zones.items():
                pull[zone] += weight * count / (zones.total() + 0.5)
        return pull


def zones_of(edits: Edits, cells: list[Cell], categories: list[Cell]) -> list[Zone]:
    """`cells` are all that `edits` has, in the order that settles ties.

    A cell with few rows fits several zones. In later rounds it follows its neighbours.
    """
    zones: list[Zone] = []
    home: dict[Cell, Zone] = {}
    rows_of = {cell: list(edits[cell].items()) for cell in cells}
    counts = Counter(meaning for cell in cells for meaning in cell)
    shares = {meaning: count / len(cells) for meaning, count in counts.items()}
    neighbours = _Neighbours(categories)
    # Those that show most about how words differ lay the zones down.
    order = sorted(cells, key=lambda x: (-_variety(rows_of[x]), -len(rows_of[x])))
    for number in range(_ROUNDS):
        for cell in order:
            rows, pull = rows_of[cell], neighbours.pull(cell)
            if old := home.get(cell):
                is_settled = number > 1 or len(cells) > _MANY_CELLS
                if is_settled and max(pull, key=pull.__getitem__, default=old) is old:
                    continue
                _enter(old, cell, rows, old.frames.pop(cell), -1)
                neighbours.count(cell, old, -1)
                zones = [zone for zone in zones if zone.frames]
                pull = neighbours.pull(cell)
            fees = {x: x.meanings_cost(cell, shares) - pull[x] for x in zones}
            zone, frame = _best_home(fees, rows)
            if not zone.frames:
                zones.append(zone)
            home[cell], zone.frames[cell] = zone, frame
            _enter(zone, cell, rows, frame, 1)
            neighbours.count(cell, zone, 1)
        neighbours.weigh(zones)
    if len(cells) >= _LARGE_PARADIGM:
        small = {zone for zone in zones if len(zone.frames) < _SMALL * len(cells)}
        for cell in (cell for cell in cells if len(rows_of[cell]) <= _FEW_ROWS):
            pull = {x: n for x, n in neighbours.pull(cell).items() if x not in small}
            usual = max(pull, key=pull.__getitem__, default=home[cell])
            if usual is not home[cell]:
                rows = rows_of[cell]
                enough = len(rows) / 3 if home[cell] in small else len(rows) - 1
                _move(cell, rows, home[cell], usual, enough)
    zones = [_widened(zone, rows_of) for zone in zones if zone.frames]
    apart: list[Zone] = []
    for zone in sorted(zones, key=lambda zone: -len(zone.frames)):
        if not any(larger.absorb(zone) for larger in apart):
            apart.append(zone)
    position = {cell: number for number, cell in enumerate(cells)}
    return sorted(apart, key=lambda zone: min(map(position.__getitem__, zone.frames)))


def _widened(zone: Zone, rows_of: dict[Cell, _Rows]) -> Zone:
    """The zone with the outer letters that all its recurring edits have moved into its frames."""
    every = zone.rows()
    usual = Counter({edit: count for edit, count in every.items() if count > 2})
    shared = _common_frames(usual)[0] if usual.total() > _MOST_ROWS * every.total() else NO_AFFIXES
    if shared == NO_AFFIXES:
        return zone
    wider = Zone()
    for cell, frame in zone.frames.items():
        wider.frames[cell] = shared.inside(frame)
        _enter(wider, cell, rows_of[cell], wider.frames[cell], 1)
    return wider


def _move(cell: Cell, rows: _Rows, old: Zone, new: Zone, enough: float) -> None:
    """Move a cell to a zone that gives `enough` of its rows. One with hardly any is left out."""
    frames = Counter(
        edit.added.beyond(known.added)
        for lexeme, edit in rows
        if (known := new.edit_of(lexeme)) and known[:2] == edit[:2]
    )
    del frames[None]
    frame, count = next(iter(frames.most_common(1)), (None, 0))
    if frame and count >= enough:
        _enter(old, cell, rows, old.frames.pop(cell), -1)
        new.frames[cell] = frame
        _enter(new, cell, rows, frame, 1)
    elif len(rows) <= 2:
        _enter(old, cell, rows, old.frames.pop(cell), -1)


def _variety(rows: _Rows) -> int:
    return min(3, len({edit.added for _, edit in rows}))


def _enter(zone: Zone, cell: Cell, rows: _Rows, frame: AffixPair, step: int) -> None:
    zone.count_frame(cell, frame, step)
    for lexeme, edit in rows:
        if inner := _unframed(edit, frame):
            zone.count(lexeme, inner, step)


def _best_home(zones: dict[Zone, float], rows: _Rows) -> tuple[Zone, AffixPair]:
    """`zones` have what it costs to join each, whatever the rows."""
    counts = Counter(edit for _, edit in rows)
    widest = _common_frames(counts)
    least, frame = min((_cost_alone(rows, counts, frame), frame) for frame in widest)
    best = Zone(), frame
    usual = [edit for edit, _ in counts.most_common(2)]
    for frame in dict.fromkeys(each for wide in widest for each in _narrowed(wide)):
        inner = [each for edit in usual if (each := _unframed(edit, frame))]
        for zone, fee in zones.items():
            if any(map(zone.has, inner)):
                cost, contrary = _cost_in(zone, rows, counts, frame, least - fee)
                # A new zone that is like this one needs to say only where it differs.
                if fee + cost + min(contrary, _VARIANT_ZONE) < least:
                    least = fee + cost + min(contrary, _VARIANT_ZONE)
                    best = zone if contrary <= _VARIANT_ZONE else Zone(), frame
    return best


def _cost_in(
    zone: Zone, rows: _Rows, counts: Counter[FormEdit], frame: AffixPair, most: float
) -> tuple[float, float]:
    """That of the rows, and apart from it that of their contradicting the zone."""
    cost, contrary = zone.frame_cost(frame), 0.0
    inner = {edit: _unframed(edit, frame) for edit in counts}
    for lexeme, edit in rows:
        if cost >= most:
            break
        own = inner[edit]
        cost += zone.cost(lexeme, own) if own else _stray_cost(edit)
        if own and zone.contradicts(lexeme, own):
            contrary += _SLIP if counts[edit] == 1 and len(rows) >= _MANY_ROWS else _CONTRADICTION
    return cost, contrary


def _cost_alone(rows: _Rows, counts: Counter[FormEdit], frame: AffixPair) -> float:
    zone = Zone()
    cost = _NEW_ZONE + zone.frame_cost(frame)
    inner = {edit: _unframed(edit, frame) for edit in counts}
    for lexeme, edit in rows:
        if own := inner[edit]:
            cost += zone.cost(lexeme, own)
            zone.count(lexeme, own, 1)
        else:
            cost += _stray_cost(edit)
    return cost


def _common_frames(counts: Counter[FormEdit]) -> list[AffixPair]:
    """The outer letters that all the rows have, and those that nearly all have."""
    frames = []
    for enough in (counts.total(), _MOST_ROWS * counts.total()):
        prefix = common_start([(x.added.prefix, n) for x, n in counts.items()], enough)
        suffix = common_start([(x.added.suffix[::-1], n) for x, n in counts.items()], enough)
        frames.append(AffixPair(prefix, suffix[::-1]))
    return list(dict.fromkeys(frames))


def common_start(texts: list[tuple[str, int]], enough: float) -> str:
    """The longest start that `enough` of some counted texts have."""
    start = commonprefix([text for text, _ in texts])
    while True:
        longer: Counter[str] = Counter()
        for text, count in texts:
            if len(text) > len(start) and text.startswith(start):
                longer[text[: len(start) + 1]] += count
        if not longer or max(longer.values()) < enough:
            return start
        start = longer.most_common(1)[0][0]


def _narrowed(frame: AffixPair) -> Iterator[AffixPair]:
    """The frame, and it without some inner letters, which few rows share by chance."""
    for kept in range(len(frame.prefix), max(-1, len(frame.prefix) - 4), -1):
        for start in range(min(len(frame.suffix), 6) + 1):
            yield AffixPair(frame.prefix[:kept], frame.suffix[start:])


def _starts(frame: AffixPair) -> list[AffixPair]:
    """Ever more of a frame's first few letters, from the stem outward."""
    prefix, suffix = frame.prefix[-_TELLING:], frame.suffix[:_TELLING]
    suffixes = [AffixPair("", suffix[: n + 1]) for n in range(len(suffix))]
    return suffixes + [AffixPair(prefix[n:], "") for n in range(len(prefix))]


def _unframed(edit: FormEdit, frame: AffixPair) -> FormEdit | None:
    inner = edit.added if frame == NO_AFFIXES else edit.added.without(frame)
    return inner and FormEdit(edit.removed, edit.change, inner)


def _spelling_cost(edit: FormEdit) -> float:
    return 1 + _LETTER * (edit.added.size + len(edit.change)) + 0.5 * edit.removed.size


def _stray_cost(edit: FormEdit) -> float:
    return _spelling_cost(edit) + _SLIP


def _bump(counts: Counter[_Key], key: _Key, step: int) -> None:
    counts[key] += step
    if not counts[key]:
        del counts[key]
