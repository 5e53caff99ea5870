"""Whole paradigms, worked out once for all the words that inflect alike.

Only some rules look at the word; the rest add affixes whatever it is. For matka:

1. Run the rules that look at the word. They leave a few stems: matk, matc and matek.
2. Take away the start that the stems share with the lemma, mat-. That leaves k, c and ek.
3. babka and žabka leave the same, so they share matka's `Paradigm`: each cell as a prefix and a
   suffix, such as -ce for {sg,dat}. Only the first of them pays for running the other rules.

Where all the rules are local (`probes`), even step 1 is done once for the words that end alike.
Start reading at `ForwardSearch.paradigm`.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from crs.base import limits
from crs.base.graphs import preorder
from crs.base.memory import BoundedDict
from crs.core import rewriting
from crs.core.sides import Side, literal_prefix, literal_suffix
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.lookup.search.deciding import DecidingEnd
from crs.lookup.search.label_graph import labels_reaching_cycles
from crs.lookup.search.probes import STAND_IN
from crs.lookup.search.rewrites import Rewrite, Rewrites, affixed, shortest_value

_MOST_PARADIGMS, _MOST_WORDS = 100_000, 400
# Twice as quick as a named tuple's constructor.
_new = tuple.__new__


class Paradigm:
    """Cells whose forms are a prefix, a head and a suffix. The lemma is the head and the `tail`.

    The variants of a cell are in the plain engine's order. Two may spell the same form.
    """

    __slots__ = ("affixes", "cells", "tail")

    def __init__(self, tail: str, cells: list[tuple[frozenset[str], str, str]]) -> None:
        numbers: dict[tuple[str, str], int] = {}
        self.tail = tail
        self.cells = [
            (meanings, numbers.setdefault((prefix, suffix), len(numbers)))
            for meanings, prefix, suffix in dict.fromkeys(cells)
        ]
        self.affixes = list(numbers)

    def forms(self, lemma: str) -> list[str]:
        """The form for each of `affixes`, which is what `cells` number."""
        head = lemma[: len(lemma) - len(self.tail)]
        return [prefix + head + suffix for prefix, suffix in self.affixes]


class _Path(NamedTuple):
    """Rules taken in turn. Sorting by `order` gives the order of the plain engine's search."""

    order: tuple[int, ...]
    meanings: frozenset[str]
    prefix: str = ""
    suffix: str = ""


class _Move:
    """Rules of one label that make the same word: with `label` to go on to, or else `endings`."""

    __slots__ = ("endings", "label", "rewrite", "rules", "sides", "suffix")

    def __init__(self, sides: tuple[Side, Side], rewrite: Rewrite, label: str | None) -> None:
        self.sides = sides
        self.rewrite = rewrite
        self.suffix = literal_suffix(sides[0])
        self.label = label
        self.rules: list[tuple[int, int, frozenset[str]]] = []
        self.endings: list[tuple[int, _Path]] = []


class _Route:
    """The moves that lead to a stem, each with the number of its substitution."""

    __slots__ = ("earlier", "longer", "move", "paths", "substitution")

    def __init__(self, earlier: _Route | None, move: _Move | None, substitution: int) -> None:
        self.earlier = earlier
        self.move = move
        self.substitution = substitution
        self.longer: dict[_Move | tuple[_Move, int], _Route] = {}
        self.paths: list[_Path] | None = None


class _TooLargeError(Exception):
    pass


class ForwardSearch:
    def __init__(self, system: System, rewrites: Rewrites) -> None:
        self._system = system
        self._rewrites = rewrites
        self.cyclic_labels = labels_reaching_cycles(system)
        self._moves: dict[str, list[_Move]] = {}
        self._endings: dict[str, list[_Path] | None] = {FINAL: [_Path((), NO_MEANINGS)]}
        self._reach = DecidingEnd(system, rewrites)
        self._by_ending: dict[str, BoundedDict[str, Paradigm]] = defaultdict(
            lambda: BoundedDict(_MOST_PARADIGMS)
        )
        # A guess asks about one word under many labels, and again for each of its cells.
        self._by_word = BoundedDict[tuple[str, str], Paradigm](_MOST_WORDS)
        self._union = lru_cache(_MOST_PARADIGMS)(self._unified)
        self._moves_by_letter = lru_cache(_MOST_PARADIGMS)(self._moves_for_letter)
        self._start = _Route(None, None, 0)
        self._paradigms = BoundedDict[tuple[object, ...], Paradigm](_MOST_PARADIGMS)

    def paradigm(self, word: str, label: str) -> Paradigm:
        """All that an entry generates; a LimitError if there is no end to it."""
        return self.paradigm_by_ending(word, label)[0]

    def paradigm_by_ending(self, word: str, label: str) -> tuple[Paradigm, int | None]:
        """The paradigm, and how many last letters a longer word must share to have it too."""
        try:
            if label == FINAL or label in self.cyclic_labels:
                raise _TooLargeError
            known = self._by_ending[label]
            for start in range(len(word), 0, -1):
                if found := known.get(word[start:]):
                    return found, len(word) - start
            if (depth := self._reach.depth(word, label)) >= len(word):
                whole = self._by_word.get((word, label)) or self._shared_paradigm(word, label)
                return self._by_word.remember((word, label), whole), None
            ending = word[len(word) - depth :]
            return known.remember(ending, self._shared_paradigm(STAND_IN + ending, label)), depth
        except (_TooLargeError, RecursionError):
            cells = rewriting.generate(self._system, word, label)
            return Paradigm(word, [(meanings, "", form) for meanings, form in cells]), None

    def forget_routes(self) -> None:
        """Free what only helps to work out new paradigms for the labels that were asked about."""
        # They form cycles, and the collector may be paused.
        for route in list(preorder([self._start], lambda each: list(each.longer.values()))):
            route.longer.clear()
        self._paradigms.clear()

    def _shared_paradigm(self, word: str, label: str) -> Paradigm:
        routes: list[_Route] = []
        stems: list[str] = []
        waiting = [(word, label, self._start)]
        for current, at, route in waiting:
            if len(waiting) > limits.CELLS or len(current) > limits.DERIVED_WORD_LENGTH:
                raise _TooLargeError
            for move in self._moves_by_letter(at, current[-1:]):
                if not current.endswith(move.suffix):
                    continue
                number = 0
                for result in move.rewrite(current):
                    key = (move, number) if number else move
                    longer = route.longer.get(key)
                    if longer is None:
                        longer = route.longer[key] = _Route(route, move, number)
                    if move.label is None:
                        routes.append(longer)
                        stems.append(result)
                    else:
                        waiting.append((result, move.label, longer))
                    number += 1  # noqa: SIM113 (enumerate costs a fifth of this loop)
        head = word
        for stem in stems:
            while head not in stem:
                head = head[:-1]
        rests = [stem.partition(head)[::2] if head else ("", stem) for stem in stems]
        signature = (word[len(head) :], *routes, *rests)
        paradigm = self._paradigms.get(signature)
        if paradigm is None:
            paradigm = Paradigm(word[len(head) :], self._cells(routes, rests))
            self._paradigms.remember(signature, paradigm)
        return paradigm

    def _cells(
        self, routes: list[_Route], rests: list[tuple[str, str]]
    ) -> list[tuple[frozenset[str], str, str]]:
        boundary = self._system.boundary
        cells = [
            (order, meanings, prefix + before, after + suffix)
            for route, (before, after) in zip(routes, rests, strict=True)
            for order, meanings, prefix, suffix in self._paths(route)
        ]
        if len(cells) > limits.CELLS or not all(cell[3].endswith(boundary) for cell in cells):
            raise _TooLargeError  # whether such a word has its boundary depends on the head
        cells.sort(key=itemgetter(0))
        return [(cell, prefix, suffix.removesuffix(boundary)) for _, cell, prefix, suffix in cells]

    def _paths(self, route: _Route) -> list[_Path]:
        if route.earlier is None or route.move is None:
            return [_Path((), NO_MEANINGS)]
        if route.paths is None:
            steps = [
                _Path((rule, route.substitution, continuation), meanings)
                for rule, continuation, meanings in route.move.rules
            ] + [
                _new(_Path, ((rule, route.substitution, *order), meanings, prefix, suffix))
                for rule, (order, meanings, prefix, suffix) in route.move.endings
            ]
            route.paths = self._joined(self._paths(route.earlier), steps)
        return route.paths

    def _joined(self, firsts: list[_Path], seconds: list[_Path]) -> list[_Path]:
        if len(firsts) * len(seconds) > limits.CELLS:
            raise _TooLargeError
        return [
            _new(_Path, (earlier + order, both, prefix + start, end + suffix))
            for earlier, used, start, end in firsts
            for order, meanings, prefix, suffix in seconds
            for both in [self._union(used, meanings) if used and meanings else used or meanings]
            if both is not None
        ]

    def _unified(self, first: frozenset[str], second: frozenset[str]) -> frozenset[str] | None:
        return None if self._system.clash(both := first | second) else both

    def _moves_for_letter(self, label: str, last: str) -> list[_Move]:
        return [move for move in self._moves_of(label) if move.suffix[-1:] in ("", last)]

    def _moves_of(self, label: str) -> list[_Move]:
        if label in self._moves:
            return self._moves[label]
        moves: dict[tuple[Side, Side, str | None], _Move] = {}
        for number, rule in enumerate(self._system.by_label.get(label, ())):
            for position, continuation in enumerate(rule.continuations):
                endings = self._fixed_endings(continuation)
                right, own = (
                    _without_affixes(rule, position) if endings is not None else (rule.right, None)
                )
                onward = continuation if endings is None else None
                key = (rule.left, right, onward)
                if key not in moves:
                    rewrite = self._rewrites.between(rule.left, right)
                    moves[key] = _Move((rule.left, right), rewrite, onward)
                if own is None or endings is None:
                    moves[key].rules.append((number, position, rule.meanings))
                else:
                    moves[key].endings += [(number, path) for path in self._joined([own], endings)]
        self._moves[label] = list(moves.values())
        return self._moves[label]

    def _fixed_endings(self, label: str) -> list[_Path] | None:
        """The paths from a label, if its rules and all later ones add affixes to any word."""
        if label not in self._endings:
            self._endings[label] = self._find_fixed_endings(label)
        return self._endings[label]

    def _find_fixed_endings(self, label: str) -> list[_Path] | None:
        paths: list[_Path] = []
        for number, rule in enumerate(self._system.by_label.get(label, ())):
            left = affixed(rule.left)
            if left is None or len(rule.left) > 1 or shortest_value(left.body) != 0:
                return None
            for position, continuation in enumerate(rule.continuations):
                right, own = _without_affixes(rule, position)
                endings = self._fixed_endings(continuation)
                if right != rule.left or endings is None:
                    return None
                paths += self._joined([own._replace(order=(number, 0, position))], endings)
        return paths


def _without_affixes(rule: Rule, position: int) -> tuple[Side, _Path]:
    """A rule's right side without the letters at its ends, and the path that adds them."""
    right = rule.right
    suffix = literal_suffix(right) if len(right) > 1 else ""
    right = right[:-1] if suffix else right
    prefix = literal_prefix(right) if len(right) > 1 else ""
    return right[1:] if prefix else right, _Path((position,), rule.meanings, prefix, suffix)
