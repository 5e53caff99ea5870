"""One surface form, followed through prefixes, stems and suffixes.

A *point* is a state of the transducer and how much of the form it has written. A stretch of an
underlying form leads from one point to another. Affixes are added from the stem outward, each
moving the stretch's start back or its end on, until it spans the whole form. There are only so
many points, so the search ends even where affixes repeat and rules delete them.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from crs.base import limits
from crs.base.graphs import reachable
from crs.base.memory import BoundedDict
from crs.core.system import FINAL, System
from crs.errors import LimitError
from crs.lookup.underlying.stems import Affix, AffixingLabels, Stem, Trie
from crs.phonology.segments import EDGE
from crs.phonology.stages import StageState
from crs.phonology.transducer import Point, Transducer

# A label, and the points between which the word so far lies.
_Span = tuple[str, Point, Point]
# The stems that end at a node, and each child with what is written on the way and the state then.
_Branches = tuple[list[Stem], list[tuple[Trie, str, StageState]]]

# Prefixes that are only marks may add so many in a row that the form does not show.
_MOST_HIDDEN_MARKS = 2


class Spot(NamedTuple):
    """Where a stem of any letters began, and where it has come to.

    `reached` says, for each number of its letters left out, how far into the form the others go.
    """

    start: Point
    point: Point
    reached: tuple[int, ...]


class Completion(NamedTuple):
    """Affixes that make of a stem an underlying form of the word, and all the meanings then."""

    prefix: str
    suffix: str
    meanings: frozenset[str]


class Walk:
    def __init__(
        self, form: str, transducer: Transducer, affixes: AffixingLabels, system: System
    ) -> None:
        self._form = unicodedata.normalize("NFD", form)
        self._affixes = affixes
        self._system = system
        self._start = (transducer.start, 0)
        self._steps = 0
        self._branches: BoundedDict[tuple[Trie, StageState, str], _Branches] = transducer.memory
        self._read: dict[tuple[Point, str], list[Point]] = {}
        self._onward: dict[_Span, list[tuple[Affix, _Span]]] = {}
        self._earlier: dict[_Span, list[_Span]] = {}
        self._live: set[_Span] = set()
        self._before: dict[tuple[Point, str], list[Point]] = {}
        self._stem_starts = self._after_prefixes()

    def stems(self, trie: Trie) -> Iterator[tuple[Stem, Point, Point]]:
        """Each stem that can stand somewhere in the form, with the points around it."""
        form, branches = self._form, self._branches
        for start in self._stem_starts:
            waiting = [(trie, *start)]
            seen = set()
            for node, state, at in waiting:
                key = (node, state, form[at : at + 1])
                ended, onward = branches.get(key) or branches.remember(key, _branches(*key))
                for stem in ended:
                    yield stem, start, (state, at)
                for child, output, to in onward:
                    reached = (child, to, at + len(output))
                    if form.startswith(output, at) and reached not in seen:
                        seen.add(reached)
                        waiting.append(reached)
                if len(waiting) > limits.SEARCH_STEPS:
                    break
            self._count(len(waiting))

    def any_stems(self, letters: Sequence[str], most: int) -> dict[Spot, list[tuple[str, Spot]]]:
        """All strings of the letters, with at `most` so many that are not in the form, as a graph.

        It has each spot that such a string can reach, with each letter that leads on, and where to.
        """
        graph: dict[Spot, list[tuple[str, Spot]]] = {}

        def onward(spot: Spot) -> Iterator[Spot]:
            self._count(1)
            graph[spot] = edges = []
            for letter in letters:
                if points := self.read(spot.point, letter):
                    found = [self._past(letter, at) for at in spot.reached]
                    further = (found[0], *map(min, found[1:], spot.reached))
                    if further[-1] <= len(self._form):
                        edges += [(letter, Spot(spot.start, each, further)) for each in points]
            return (to for _, to in edges)

        starts = (Spot(each, each, (each[1],) * (most + 1)) for each in self._stem_starts)
        for _ in reachable(starts, onward):
            pass
        return graph

    def spans(self, text: str) -> list[tuple[Point, Point]]:
        """The points between which a stem, or the beginning of one, can stand."""
        return [(start, end) for start in self._stem_starts for end in self.read(start, text)]

    def completions(
        self, label: str, meanings: frozenset[str], start: Point, end: Point
    ) -> Iterator[Completion]:
        """For a stem between two points, one of the shortest for each set of meanings."""
        first = (label, start, end)
        self._explore(first)
        waiting = [(first, Completion("", "", meanings))] if first in self._live else []
        seen = {(first, meanings)}
        for span, so_far in waiting:
            self._count(1)
            if span[0] == FINAL:
                yield so_far
            for (prefix, suffix, own, _), wider in self._onward[span]:
                if wider in self._live and (wider, used := so_far.meanings | own) not in seen:
                    seen.add((wider, used))
                    if not (own and self._system.clash(used)):
                        longer = Completion(prefix + so_far.prefix, so_far.suffix + suffix, used)
                        waiting.append((wider, longer))

    def every_completion(
        self, label: str, meanings: frozenset[str], start: Point, end: Point
    ) -> Iterator[Completion]:
        """As `completions`, but all that do not add a silent stretch which could be repeated."""
        first = (label, start, end)
        self._explore(first)
        waiting = [({first}, first, Completion("", "", meanings))] if first in self._live else []
        seen = set()
        for passed, span, so_far in waiting:
            self._count(1)
            if span[0] == FINAL:
                yield so_far
            for (prefix, suffix, own, _), wider in self._onward[span]:
                if wider in self._live and wider not in passed:
                    used = so_far.meanings | own
                    longer = Completion(prefix + so_far.prefix, so_far.suffix + suffix, used)
                    if (wider, longer) not in seen and not (own and self._system.clash(used)):
                        seen.add((wider, longer))
                        waiting.append((passed | {wider}, wider, longer))

    def read(self, point: Point, text: str) -> list[Point]:
        """Where some underlying letters can lead, with their output matching the form."""
        if not text:
            return [point]
        points = self._read.get((point, text))
        if points is None:
            points = self._read[point, text] = Transducer.read([point], text, self._form)
        return points

    def _shows_together(self, marks: str) -> bool:
        """Whether some letter of the form has all these marks."""
        runs = (run for is_mark, run in groupby(self._form, _is_combining) if is_mark)
        return any(Counter(marks) <= Counter(run) for run in runs)

    def _after_prefixes(self) -> list[Point]:
        """Where a stem may start. Any prefixes will do here: `_explore` takes them in order."""
        waiting: dict[Point, str] = {}

        def onward(point: Point) -> Iterator[Point]:
            for prefix in self._affixes.prefixes:
                for after in self.read(point, prefix):
                    # Marks wait unread for their letter, so such prefixes could pile up endlessly.
                    is_marks = all(map(_is_combining, prefix))
                    marks = waiting.get(point, "") + prefix if is_marks else ""
                    if len(marks) > _MOST_HIDDEN_MARKS and not self._shows_together(marks):
                        continue
                    self._count(1 if marks else 0)
                    waiting.setdefault(after, marks)
                    self._before.setdefault((after, prefix), []).append(point)
                    yield after

        return list(reachable([self._start], onward)) if self._affixes.prefixes else [self._start]

    def _explore(self, first: _Span) -> None:
        """Find the spans that lead to the whole form, whatever their meanings."""
        waiting, alive = [first], []
        for span in waiting:
            if span in self._onward:
                if span in self._live:
                    alive.append(span)
                continue
            self._count(1)
            self._onward[span] = list(self._widened(*span))
            for _, wider in self._onward[span]:
                self._earlier.setdefault(wider, []).append(span)
                waiting.append(wider)
            if span[0] == FINAL and span[1] == self._start and self._ends(span[2]):
                self._live.add(span)
                alive.append(span)
        for span in alive:
            fresh = set(self._earlier.get(span, ())) - self._live
            self._live |= fresh
            alive += fresh

    def _widened(self, label: str, start: Point, end: Point) -> Iterator[tuple[Affix, _Span]]:
        for affix in self._affixes.of.get(label, ()):
            for later in self.read(end, affix.suffix):
                starts = self._before.get((start, affix.prefix), ()) if affix.prefix else (start,)
                yield from ((affix, (affix.continuation, each, later)) for each in starts)

    def _ends(self, point: Point) -> bool:
        state, at = point
        return any(output == self._form[at:] for (output,), _ in state[EDGE])

    def _past(self, letter: str, start: int) -> int:
        """The position after the letter's next place in the form; beyond its end if it has none."""
        spelt = unicodedata.normalize("NFD", letter)
        position = self._form.find(spelt, start)
        return len(self._form) + 1 if position < 0 else position + len(spelt)

    def _count(self, steps: int) -> None:
        self._steps += steps
        if self._steps > limits.SEARCH_STEPS:
            raise too_many_steps(self._form)


def too_many_steps(form: str) -> LimitError:
    return LimitError(
        f"the search from {form[:40]!r} stopped at the limit of {limits.SEARCH_STEPS:,} steps in "
        "one search: too many underlying forms fit it"
    )


def _branches(node: Trie, state: StageState, next_letter: str) -> _Branches:
    """The ways on from a node that agree with the word's next letter. Many words share them."""
    ended, children = node.parts()
    return ended, [
        (child, output, to)
        for letter, child in children
        for (output,), to in state[letter]
        if output[:1] in ("", next_letter)
    ]


def _is_combining(character: str) -> bool:
    return unicodedata.combining(character) > 0
