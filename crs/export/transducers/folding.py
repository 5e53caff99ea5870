"""An entry's endless derivations, folded into a finite graph.

Großvater, Urgroßvater, Ururgroßvater and so on have no end, but a transducer can hold them all
as a loop. To find it, what a cycle adds at one end of the word is replaced by a placeholder, called
a hole, and the rules run on the word with the hole:

    großvater  ⇒  urgroßvater, kept as ⟨⟩großvater  ⇒  ur⟨⟩großvater, kept as ⟨⟩großvater

The last state has been seen before, so the search ends, and the step that added ur is the loop.

That is right if no rule minds what a hole holds. A window of letters is left outside it for rules
that look at an end of the word, as vowel harmony does, and the window is widened until the rules
treat the word with the hole as they treat each of many real words that it stands for.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from crs.core import rewriting
from crs.core.rewriting import State
from crs.core.sides import Side
from crs.core.system import NO_MEANINGS, System
from crs.export.transducers.components import components
from crs.lookup.search.label_graph import continuations_of
from crs.lookup.search.rewrites import affixed, shortest_value

# Two noncharacters, which no text holds.
FRONT, BACK = "\ufdd0", "\ufdd1"
_REMEMBERED_STATES = 20_000
# A folding is given up when it has this many times the states of the first lap, and some more.
_MOST_TIMES_LARGER, _SPARE_STATES = 20, 300
_MOST_GROWTH = 80
_SAMPLES = 40


class FoldedStep(NamedTuple):
    """A step, with the letters that it moves into each hole."""

    front: str
    back: str
    target: State


class _Windows(NamedTuple):
    """How many letters stay outside the hole at each end; None for no hole."""

    front: int | None
    back: int | None


Folded = dict[State, list[FoldedStep]]
_NO_HOLES = _Windows(None, None)
_WINDOWS = [
    windows
    for width in (0, 1, 2, 3, 4, 6, 9)
    for windows in (_Windows(None, width), _Windows(width, None), _Windows(width, width))
]


class Folder:
    """Finds finite graphs that stand for an entry's endless derivations."""

    def __init__(self, system: System) -> None:
        self._system = system
        onward = {label: continuations_of(system, label) for label in system.by_label}
        self._on_cycles = {
            label
            for members in components(onward)
            for label in members
            if len(members) > 1 or label in onward[label]
        }
        self._reaches = {
            label: max(_reach(rule.left) for rule in rules)
            for label, rules in system.by_label.items()
        }
        self._last_good = _WINDOWS[0]
        self._steps = lru_cache(_REMEMBERED_STATES)(self._take_steps)

    def foldings(self, lemma: str, label: str) -> Iterator[Folded]:
        """Graphs of the entry's derivations that passed the check. Each starts at its first key."""
        start = State(lemma, label, NO_MEANINGS)
        first_lap = rewriting.explore(start, partial(rewriting.collecting_steps, self._system), 1)
        most = _MOST_TIMES_LARGER * sum(1 for _ in first_lap) + _SPARE_STATES
        # With no holes the search ends only if the entry has an end, and then it is exact.
        for windows in dict.fromkeys([_NO_HOLES, self._last_good, *_WINDOWS]):
            graph = self._explore(start, windows, most)
            if graph is not None and self._is_faithful(graph):
                self._last_good = windows
                yield graph

    def _take_steps(self, state: State) -> list[State]:
        return [step.state for step in rewriting.collecting_steps(self._system, state)]

    def _explore(self, start: State, windows: _Windows, most: int) -> Folded | None:
        graph: Folded = {start: []}
        waiting = [start]
        for state in waiting:
            holes = _holes(state.word)
            for target in self._steps(state):
                is_too_long = len(target.word) > len(start.word) + _MOST_GROWTH
                if _holes(target.word) != holes or is_too_long or len(graph) > most:
                    return None
                move = FoldedStep("", "", target)
                if target.label in self._on_cycles:
                    move = _folded(target, windows, len(start.word))
                graph[state].append(move)
                if move.target not in graph:
                    graph[move.target] = []
                    waiting.append(move.target)
        return graph

    def _is_faithful(self, graph: Folded) -> bool:
        """Whether the rules treat each state alike, whatever its holes hold.

        Try the shortest fillings of each state, and one of each length that a rule can see.
        """
        reach = max(self._reaches.get(state.label, 0) for state in graph)
        waiting = [(next(iter(graph)), "", "")]
        tried: dict[State, set[tuple[str, str]]] = {state: set() for state in graph}
        lengths: set[tuple[State, int]] = set()
        for state, front, back in waiting:
            for move in graph[state]:
                filling = (move.front + front, back + move.back)
                length = len(filling[0]) + len(filling[1])
                known = tried[move.target]
                is_new_length = length <= reach and (move.target, length) not in lengths
                if filling in known or (len(known) >= _SAMPLES and not is_new_length):
                    continue
                if not self._agrees(move.target, *filling):
                    return False
                known.add(filling)
                lengths.add((move.target, length))
                waiting.append((move.target, *filling))
        return True

    def _agrees(self, state: State, front: str, back: str) -> bool:
        def filled(each: State) -> State:
            return each._replace(word=each.word.replace(FRONT, front).replace(BACK, back))

        real = filled(state)
        ends = [rewriting.finished_word(self._system, each) is None for each in (state, real)]
        if ends[0] != ends[1]:
            return False
        if real == state or state.label not in self._reaches:
            return True
        return set(map(filled, self._steps(state))) == set(self._steps(real))


def _holes(word: str) -> list[str]:
    return re.findall(f"[{FRONT}{BACK}]", word)


def _folded(state: State, windows: _Windows, lemma_length: int) -> FoldedStep:
    """A step with the letters beyond the windows moved into holes.

    A hole opens only once the word has grown by its window, so as to spare the lemma.
    """
    word, front, back = state.word, "", ""
    growth = len(word) - lemma_length
    if windows.back is not None:
        if BACK in word:
            core, _, end = word.partition(BACK)
            back = end[: max(len(end) - windows.back, 0)]
            word = core + BACK + end[len(back) :]
        elif growth >= windows.back <= len(word.rpartition(FRONT)[2]) or not windows.back:
            cut = len(word) - windows.back
            word = word[:cut] + BACK + word[cut:]
    if windows.front is not None:
        if FRONT in word:
            start, _, core = word.partition(FRONT)
            front = start[windows.front :]
            word = start[: windows.front] + FRONT + core
        elif growth >= windows.front <= len(word.partition(BACK)[0]) or not windows.front:
            word = word[: windows.front] + FRONT + word[windows.front :]
    return FoldedStep(front, back, state._replace(word=word))


def _reach(side: Side) -> int:
    """How many letters a side can count: those it spells, and those of its types' repetitions."""
    parts = affixed(side)
    if parts is not None and shortest_value(parts.body) is not None:
        return len(parts.prefix) + parts.width + 1
    reach = 0
    for piece in side:
        if isinstance(piece, str):
            reach += len(piece)
            continue
        spelt = re.sub(r"\[[^\]]*\]", ".", piece.pattern)
        counts = [int(count) for count in re.findall(r"(\d+),?\}", spelt)]
        reach += min(len(spelt) * max([1, *counts]), 2 * _MOST_GROWTH)
        reach += max(map(_reach, piece.excluded), default=0)
    return reach
