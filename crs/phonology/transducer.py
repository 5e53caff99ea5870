"""The rules as one transducer, which reads an underlying form a letter at a time.

Each rule is a stage (`rule_stage`). The stages are composed in pairs, the pairs in pairs, and so
on. No state is made until a word reaches it, and every move is remembered at every level. So
loading costs nothing, and a move that has been made before is one look-up however many rules there
are.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from os.path import commonprefix

from crs.base import limits
from crs.errors import LimitError
from crs.phonology.rule_stage import rule_stage
from crs.phonology.rules import SoundRule
from crs.phonology.segments import BOUNDARY, EDGE, Segmenter, Segments, is_mark
from crs.phonology.stages import Moves, Stage, StageState, require_few

_MOST_STATES = 200_000
_MOST_WAYS_FORWARD = 500
_FEWEST_TO_WAIT, _MOST_GUESSES, _LONGEST_WAIT = 8, 4, 6


# A state, and how much of a given form has been written on the way to it.
Point = tuple[StageState, int]


class Transducer:
    """Reads characters, and writes one string a move, with its accents decomposed (NFD).

    If the alphabet `is_whole`, it reads no other segment, and so need not wait for a mark after a
    letter that never has one. `samples` are texts that it is known to serve.
    """

    def __init__(
        self,
        rules: Sequence[SoundRule],
        segmenter: Segmenter,
        alphabet: frozenset[str],
        expects_marks: bool,
        is_whole: bool,
    ) -> None:
        self.samples: set[str] = set()
        self.alphabet = alphabet
        self.expects_marks = expects_marks
        stages = [rule_stage(rule, tuple(sorted(alphabet))) for rule in rules]
        first = _Listed(segmenter, alphabet) if is_whole else _Segmenting(segmenter, expects_marks)
        has_loose_marks = any(each and is_mark(each[0]) for each in alphabet)
        self._whole = _Spelling(_composed([first, *stages]), expects_marks or has_loose_marks)
        self.start = self._whole.start

    @property
    def is_full(self) -> bool:
        return len(self._whole.states) > _MOST_STATES

    def outputs(self, underlying: str) -> list[str]:
        return list({done for done, _ in self.ways((*underlying, EDGE))})

    def can_write(self, underlying: str, surface: str) -> bool:
        """Unlike `outputs`, this is quick however many variants optional rules make."""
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
    return _Patient(pair) if len(stages) > _FEWEST_TO_WAIT else pair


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


class _Patient(Stage):
    """Waits for more letters where a stage makes many guesses at once.

    Otherwise each later rule would guess again on each guess, and they would multiply. A key is
    the ways that are still open, each with what it has yet to write.
    """

    def __init__(self, inner: Stage) -> None:
        super().__init__((((), inner.start),))

    def moves(self, key: tuple[tuple[Segments, StageState], ...], symbol: str) -> Moves:
        ways = {(done + more, to): None for done, state in key for more, to in state[symbol]}
        outputs = [output for output, _ in ways]
        # Optional rules leave ways that no letter will decide, so waiting has an end.
        if _MOST_GUESSES < len(ways) < _MOST_WAYS_FORWARD and symbol != EDGE:
            agreed = tuple(commonprefix(outputs))
            if max(map(len, outputs)) - len(agreed) <= _LONGEST_WAIT:
                return [(agreed, tuple((output[len(agreed) :], to) for output, to in ways))]
        return [(output, (((), to),)) for output, to in ways]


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

    A key is the characters held back, and whether a mark would belong to the segment before them.
    """

    def __init__(self, segmenter: Segmenter, alphabet: frozenset[str]) -> None:
        self._segmenter = segmenter
        self._alphabet = alphabet
        self._beginnings = {each[:end] for each in alphabet for end in range(1, len(each))}
        super().__init__(("", False))

    def moves(self, key: tuple[str, bool], symbol: str) -> Moves:
        held, follows_letter = key
        if symbol and follows_letter and self._segmenter.attaches(symbol):
            return []
        waiting = list(self._segmenter.split(held + symbol))
        settled: list[str] = []
        while waiting and not (symbol and "".join(waiting) in self._beginnings):
            settled.append(waiting.pop(0))
        if not self._alphabet.issuperset(settled):
            return []
        if symbol == EDGE:
            return [((*settled, EDGE), self.start.key)]
        ends_letter = not waiting and symbol not in (BOUNDARY, "#", " ")
        return [(tuple(settled), ("".join(waiting), ends_letter))]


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
