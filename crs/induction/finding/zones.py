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
_LETTER, _NEW_ZONE = 2.5, 10.0
# A row that contradicts its zone goes to the lexicon. One of its kind among many may be a slip.
_CONTRADICTION, _SLIP = 25.0, 8.0
_MOST_ROWS, _MANY_ROWS = 0.9, 20
# Two zones are one if so many words show it, with a contrary row for no fewer than so many cells.
_ENOUGH_WORDS, _CELLS_A_ROW = 50, 15
_MOST_CELLS_TO_REVISIT = 1000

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
        known = sum(start in self._starts for start in _starts(frame))
        return _LETTER * (frame.size - known) + 0.3 * known

    def cost(self, lexeme: GivenWord, edit: FormEdit, is_rare: bool) -> float:
        own = self._edits.get(lexeme)
        if own and edit in own:
            return 0
        chance = math.exp(-min(_spelling_cost(edit), 200))
        for ending in lexeme.endings:
            counts = self._by_ending.get(ending)
            if not counts:
                break
            chance = (counts.get(edit, 0) + len(counts) * chance) / (counts.total() + len(counts))
        return -math.log(chance) + ((_SLIP if is_rare else _CONTRADICTION) if own else 0)


def zones_of(edits: Edits, cells: list[Cell], agreement: Cell) -> list[Zone]:
    """`cells` are all that `edits` has, in the order that settles ties.

    Of very many cells, each has too few rows to show its zone. Those that differ only in
    `agreement` are then of one zone, and one that seems to be elsewhere is left to be predicted.
    """
    zones: list[Zone] = []
    home: dict[Cell, Zone] = {}
    rows_of = {cell: list(edits[cell].items()) for cell in cells}
    counts = Counter(meaning for cell in cells for meaning in cell)
    shares = {meaning: count / len(cells) for meaning, count in counts.items()}
    # Those that show most about how words differ lay the zones down.
    order = sorted(cells, key=lambda x: (-_variety(rows_of[x]), -len(rows_of[x])))
    for cell in order * (2 if len(cells) <= _MOST_CELLS_TO_REVISIT else 1):
        rows = rows_of[cell]
        if cell in home:
            _enter(home[cell], cell, rows, home[cell].frames.pop(cell), -1)
            zones = [zone for zone in zones if zone.frames]
        zone, frame = _best_home({x: x.meanings_cost(cell, shares) for x in zones}, rows)
        if not zone.frames:
            zones.append(zone)
        home[cell], zone.frames[cell] = zone, frame
        _enter(zone, cell, rows, frame, 1)
    apart: list[Zone] = []
    for zone in sorted(zones, key=lambda zone: -len(zone.frames)):
        if not any(larger.absorb(zone) for larger in apart):
            apart.append(zone)
    if len(cells) > _MOST_CELLS_TO_REVISIT:
        votes: dict[Cell, Counter[Zone]] = defaultdict(Counter)
        for zone in apart:
            for cell in zone.frames:
                votes[cell - agreement][zone] += 1
        for zone in apart:
            for cell in list(zone.frames):
                if votes[cell - agreement].most_common(1)[0][0] is not zone:
                    _enter(zone, cell, rows_of[cell], zone.frames.pop(cell), -1)
        apart = [zone for zone in apart if zone.frames]
    position = {cell: number for number, cell in enumerate(cells)}
    return sorted(apart, key=lambda zone: min(map(position.__getitem__, zone.frames)))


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
                cost = fee + _cost_in(zone, rows, counts, frame, least - fee)
                if cost < least:
                    least, best = cost, (zone, frame)
    return best


def _cost_in(
    zone: Zone, rows: _Rows, counts: Counter[FormEdit], frame: AffixPair, most: float
) -> float:
    cost = zone.frame_cost(frame)
    inner = {edit: _unframed(edit, frame) for edit in counts}
    for lexeme, edit in rows:
        if cost >= most:
            break
        own = inner[edit]
        cost += (
            zone.cost(lexeme, own, counts[edit] == 1 and len(rows) >= _MANY_ROWS)
            if own
            else _stray_cost(edit)
        )
    return cost


def _cost_alone(rows: _Rows, counts: Counter[FormEdit], frame: AffixPair) -> float:
    zone = Zone()
    cost = _NEW_ZONE + zone.frame_cost(frame)
    inner = {edit: _unframed(edit, frame) for edit in counts}
    for lexeme, edit in rows:
        if own := inner[edit]:
            cost += zone.cost(lexeme, own, True)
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
    """Ever more of a frame's letters, from the stem outward."""
    suffixes = [AffixPair("", frame.suffix[: n + 1]) for n in range(len(frame.suffix))]
    return suffixes + [AffixPair(frame.prefix[n:], "") for n in range(len(frame.prefix))]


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
