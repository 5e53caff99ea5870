"""The rules as one transducer, which reads an underlying form a letter at a time.

Each rule is a stage (`rule_stage`). The stages are composed in pairs, the pairs in pairs, and so
on. No state is made until a word reaches it, and every move is remembered at every level. So
loading costs nothing, and a move that has been made before is one look-up however many rules there
are.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from crs.base import limits
from crs.base.memory import BoundedDict
from crs.errors import LimitError
from crs.phonology.rule_stage import rule_stage
from crs.phonology.rules import SoundRule
from crs.phonology.segments import BOUNDARY, EDGE, Segmenter, Segments, is_mark
from crs.phonology.stages import Moves, Stage, StageState, require_few

_MOST_STATES = 200_000
_MOST_WAYS_FORWARD = 500
_FEWEST_TO_MERGE = 8


# A state, and how much of a given form has been written on the way to it.
Point = tuple[StageState, int]


class Transducer:
    """Reads characters, and writes one string a move, with its accents decomposed (NFD).

    If the alphabet `is_whole`, it reads no other segment, and so need not wait for marks. `samples`
    are texts that it is known to serve. Searches keep in `memory` what holds only for its states.
    """

    def __init__(
        self,
        rules: Sequence[SoundRule],
        segmenter: Segmenter,
        alphabet: frozenset[str],
        expects_marks: bool,
        is_whole: bool,
    ) -> None:
        self.memory: BoundedDict[Any, Any] = BoundedDict(_MOST_STATES)
        self.samples: set[str] = set()
        self.alphabet = alphabet
        self.expects_marks = expects_marks
        stages = [rule_stage(rule, tuple(sorted(alphabet))) for rule in rules]
        waits = expects_marks and bool(rules)  # only a rule cares where a segment ends
        first = _Listed(segmenter, alphabet) if is_whole else _Segmenting(segmenter, waits)
        has_loose_marks = any(each and is_mark(each[0]) for each in alphabet)
        self._whole = _Spelling(_composed([first, *stages]), expects_marks or has_loose_marks)
        self.start = self._whole.start

    @property
    def is_full(self) -> bool:
        return len(self._whole.states) > _MOST_STATES

    def outputs(self, underlying: str) -> list[str]:
        """The surface forms of a word, decomposed and in no order."""
        return list({done for done, _ in self.ways((*underlying, EDGE))})

    def can_write(self, underlying: str, surface: str) -> bool:
        """Whether the one form can surface as the other. Quick, however many variants it has."""
        form = unicodedata.normalize("NFD", surface)
        points = self.read([(self.start, 0)], (*underlying, EDGE), form)
        return any(at == len(form) for _, at in points)

    @staticmethod
    def read(points: list[Point], symbols: Iterable[str], form: str) -> list[Point]:
        """Where the symbols can lead from the points, with their output matching the form."""
        for symbol in symbols:
            points = [
                (to, at + len(output))
                for state, at in points
                for (output,), to in state[symbol]
                if form.startswith(output, at)
            ]
            if not points:
                break
            if len(points) > 1:
                points = [*dict.fromkeys(points)]
        return points

    def ways(self, symbols: Iterable[str]) -> list[tuple[str, StageState]]:
        """What may have been written after these symbols, with the state then."""
        ways = [("", self.start)]
        for symbol in symbols:
            ways = [(done + more, to) for done, state in ways for (more,), to in state[symbol]]
            if len(ways) > _MOST_WAYS_FORWARD:
                raise LimitError("there are too many ways to follow them all at once")
        return ways


def _composed(stages: Sequence[Stage]) -> Stage:
    half = len(stages) // 2
    if not half:
        return stages[0]
    pair = _Pair(_composed(stages[:half]), _composed(stages[half:]))
    return _Merged(pair) if len(stages) > _FEWEST_TO_MERGE else pair


class _Merged(Stage):
    """Follows as one the guesses that write the same. A key is the states that they have led to.

    Otherwise each later rule would guess again on each guess, and they would multiply.
    """

    def __init__(self, inner: Stage) -> None:
        super().__init__(frozenset({inner.start}))

    def moves(self, key: frozenset[StageState], symbol: str) -> Moves:
        reached: dict[Segments, set[StageState]] = {}
        for state in key:
            for output, to in state[symbol]:
                reached.setdefault(output, set()).add(to)
        return [(output, frozenset(states)) for output, states in reached.items()]


class _Pair(Stage):
    """The second stage reads what the first writes."""

    def __init__(self, first: Stage, second: Stage) -> None:
        super().__init__((first.start, second.start))

    def moves(self, key: tuple[StageState, StageState], symbol: str) -> Moves:
        for between, first in key[0][symbol]:
            ways: list[tuple[Segments, StageState]] = [((), key[1])]
            for each in between:
                ways = [(done + more, to) for done, state in ways for more, to in state[each]]
                require_few(len(ways), symbol)
                if ways and len(ways[0][0]) > limits.DERIVED_WORD_LENGTH:
                    raise LimitError(
                        "the sound rules make a word longer than the limit of "
                        f"{limits.DERIVED_WORD_LENGTH:,} segments; narrow their insertions"
                    )
            for output, second in ways:
                yield output, (first, second)


class _Segmenting(Stage):
    """Holds characters back until it is certain which segments they make."""

    def __init__(self, segmenter: Segmenter, expects_marks: bool) -> None:
        self._segmenter = segmenter
        self._expects_marks = expects_marks
        super().__init__("")

    def moves(self, key: str, symbol: str) -> Moves:
        if symbol == EDGE:
            return [((*self._segmenter.split(key), EDGE), "")]
        settled = self._segmenter.settled(key + symbol, self._expects_marks)
        return [(settled, (key + symbol)[sum(map(len, settled)) :])]


class _Listed(Stage):
    """Cuts a word into the segments of an alphabet, and has no way for any other word.

    It guesses rather than waits: on a it writes both a and aː, so that analysis can compare them
    with the word at once. A key is the letters that the guess still needs, those that would make a
    longer segment and so must not come, and whether a mark here would belong to the last segment.
    """

    def __init__(self, segmenter: Segmenter, alphabet: frozenset[str]) -> None:
        self._segmenter = segmenter
        self._by_initial: dict[str, list[str]] = {}
        for segment in sorted(alphabet):
            self._by_initial.setdefault(segment[0], []).append(segment)
        super().__init__(("", frozenset(), False))

    def moves(self, key: tuple[str, frozenset[str], bool], symbol: str) -> Moves:
        needed, longer, follows_letter = key
        if symbol == EDGE:
            return [] if needed else [((EDGE,), self.start.key)]
        longer = frozenset(each[1:] for each in longer if each[0] == symbol)
        if "" in longer:
            return []
        if needed:
            return [((), (needed[1:], longer, True))] if needed[0] == symbol else []
        if follows_letter and self._segmenter.attaches(symbol):
            return []
        alike = self._by_initial.get(symbol, ())
        takes_marks = symbol not in (BOUNDARY, "#", " ")
        return [((x,), (x[1:], longer | self._longer(x, alike), takes_marks)) for x in alike]

    def _longer(self, segment: str, alike: Iterable[str]) -> set[str]:
        """The rest of each segment that starts with this one, unless only a mark would make it."""
        others = (each for each in alike if each != segment and each.startswith(segment))
        return {x[1:] for x in others if not self._segmenter.attaches(x[len(segment)])}


class _Spelling(Stage):
    """Joins and decomposes what is written.

    Unicode sorts the marks on one letter. So where a mark may come apart from its letter, as after
    a deleted boundary, the last marks wait for those that may follow.
    """

    def __init__(self, inner: Stage, sorts_marks: bool) -> None:
        self._sorts_marks = sorts_marks
        super().__init__((inner.start, ""))

    def moves(self, key: tuple[StageState, str], symbol: str) -> Moves:
        for output, to in key[0][symbol]:
            text = unicodedata.normalize("NFD", key[1] + "".join(output))
            end = len(text)
            while self._sorts_marks and symbol and end and unicodedata.combining(text[end - 1]):
                end -= 1
            yield (text[:end],), (to, text[end:])
