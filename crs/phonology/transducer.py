"""The rules as one transducer, which reads an underlying form a letter at a time.

A rule cannot see its right context yet, so it guesses, and keeps the guess as a promise. On the N
of kaNpat, `N -> m / _ p` goes two ways: it writes m and promises that p comes next, or it writes N
and promises that p does not. The next letter breaks one promise, and that way ends. Little is
held back, so analysis can compare most letters with the surface form at once.

The rules are composed in pairs, the pairs in pairs, and so on. No state is made until a word
reaches it, and every move is remembered at every level. So loading costs nothing, and a move that
has been made before is one look-up however many rules there are.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from os.path import commonprefix
from typing import Any, NamedTuple

from crs import limits
from crs.errors import LimitError
from crs.phonology.patterns import OneOf, Pattern, heads, may_be_empty
from crs.phonology.rules import Case, SoundRule
from crs.phonology.segments import EDGE, Segmenter, Segments

_MOST_STATES = 200_000
_MOST_WAYS_FORWARD = 500
_FEWEST_TO_WAIT, _MOST_GUESSES, _LONGEST_WAIT = 8, 4, 6

_Patterns = frozenset[Pattern]
_Moves = Iterable[tuple[Segments, Hashable]]


class State(dict[str, tuple[tuple[Segments, "State"], ...]]):
    """For each symbol, what the state may write and where it then is. `EDGE` ends the word."""

    __slots__ = ("key", "stage")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, stage: _Stage, key: Any) -> None:
        self.stage = stage
        self.key = key

    def __missing__(self, symbol: str) -> tuple[tuple[Segments, State], ...]:
        moves = dict.fromkeys(self.stage.moves(self.key, symbol))
        _require_few(len(moves), symbol)
        found = self[symbol] = tuple((output, self.stage.state(key)) for output, key in moves)
        return found


# A state, and how much of a given form has been written on the way to it.
Point = tuple[State, int]


class _Stage:
    def __init__(self, start: Hashable) -> None:
        self.states: dict[Hashable, State] = {}
        self.start = self.state(start)

    def state(self, key: Hashable) -> State:
        known = self.states.get(key)
        return self.states.setdefault(key, State(self, key)) if known is None else known

    def moves(self, key: Any, symbol: str) -> _Moves:
        raise NotImplementedError


class Transducer:
    """Reads characters, and writes one string a move, with its accents decomposed (NFD)."""

    def __init__(
        self,
        rules: Sequence[SoundRule],
        segmenter: Segmenter,
        alphabet: frozenset[str],
        expects_marks: bool,
    ) -> None:
        self.alphabet = alphabet
        self.expects_marks = expects_marks
        stages = [_RuleStage(rule, tuple(sorted(alphabet))) for rule in rules]
        self._whole = _Spelling(_composed([_Segmenting(segmenter, expects_marks), *stages]))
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

    def ways(self, symbols: Iterable[str]) -> list[tuple[str, State]]:
        """What may have been written after these symbols, with the state then."""
        ways = [("", self.start)]
        for symbol in symbols:
            ways = [(done + more, to) for done, state in ways for (more,), to in state[symbol]]
            if len(ways) > _MOST_WAYS_FORWARD:
                raise LimitError("there are too many ways to follow them all at once")
        return ways


def rule_start(rule: SoundRule, alphabet: Segments) -> State:
    """The start of one rule's own transducer, which reads and writes segments."""
    return _RuleStage(rule, alphabet).start


def _require_few(ways: int, symbol: str) -> None:
    if ways > limits.SURFACE_FORMS:
        raise LimitError(
            f"the sound rules can treat {symbol or 'the end of a word'} in more ways than the "
            f"limit of {limits.SURFACE_FORMS:,}; give them narrower contexts"
        )


def _composed(stages: Sequence[_Stage]) -> _Stage:
    half = len(stages) // 2
    if not half:
        return stages[0]
    pair = _Pair(_composed(stages[:half]), _composed(stages[half:]))
    return _Patient(pair) if len(stages) > _FEWEST_TO_WAIT else pair


class _Pair(_Stage):
    """The second stage reads what the first writes."""

    def __init__(self, first: _Stage, second: _Stage) -> None:
        super().__init__((first.start, second.start))

    def moves(self, key: tuple[State, State], symbol: str) -> _Moves:
        for between, first in key[0][symbol]:
            ways: list[tuple[Segments, State]] = [((), key[1])]
            for each in between:
                ways = [(done + more, to) for done, state in ways for more, to in state[each]]
                _require_few(len(ways), symbol)
            for output, second in ways:
                yield output, (first, second)


class _Patient(_Stage):
    """Waits for more letters where a stage makes many guesses at once.

    Otherwise each later rule would guess again on each guess, and they would multiply. A key is
    the ways that are still open, each with what it has yet to write.
    """

    def __init__(self, inner: _Stage) -> None:
        super().__init__((((), inner.start),))

    def moves(self, key: tuple[tuple[Segments, State], ...], symbol: str) -> _Moves:
        ways = {(done + more, to): None for done, state in key for more, to in state[symbol]}
        outputs = [output for output, _ in ways]
        # Optional rules leave ways that no letter will decide, so waiting has an end.
        if _MOST_GUESSES < len(ways) < _MOST_WAYS_FORWARD and symbol != EDGE:
            agreed = tuple(commonprefix(outputs))
            if max(map(len, outputs)) - len(agreed) <= _LONGEST_WAIT:
                return [(agreed, tuple((output[len(agreed) :], to) for output, to in ways))]
        return [(output, (((), to),)) for output, to in ways]


class _Segmenting(_Stage):
    """Holds characters back until it is certain which segments they make."""

    def __init__(self, segmenter: Segmenter, expects_marks: bool) -> None:
        self._segmenter = segmenter
        self._expects_marks = expects_marks
        super().__init__("")

    def moves(self, key: str, symbol: str) -> _Moves:
        if symbol == EDGE:
            return [((*self._segmenter.split(key), EDGE), "")]
        settled = self._segmenter.settled(key + symbol, self._expects_marks)
        return [(settled, (key + symbol)[sum(map(len, settled)) :])]


class _Spelling(_Stage):
    def __init__(self, inner: _Stage) -> None:
        super().__init__(inner.start)

    def moves(self, key: State, symbol: str) -> _Moves:
        return [((unicodedata.normalize("NFD", "".join(out)),), to) for out, to in key[symbol]]


class _Site(NamedTuple):
    """A site that is being read, as pairs of the rest of a target and its right context.

    One of `own` must match. None of `rivals` may make a longer match.
    """

    own: frozenset[tuple[Pattern, Pattern]]
    rivals: frozenset[tuple[Pattern, Pattern]]
    is_kept: bool


class _Knowledge(NamedTuple):
    """All that one rule remembers.

    `behind` pairs each left context that has begun to match with the rest of it. The coming
    segments must match a pattern from each set of `promised`, and none of `forbidden`.
    """

    behind: frozenset[tuple[Pattern, Pattern]]
    promised: frozenset[_Patterns] = frozenset()
    forbidden: _Patterns = frozenset()
    site: _Site | None = None

    def promising(self, patterns: Iterable[Pattern]) -> _Knowledge:
        return self._replace(promised=self.promised | {frozenset(patterns)})

    def forbidding(self, patterns: Iterable[Pattern]) -> _Knowledge:
        return self._replace(forbidden=self.forbidden.union(patterns))


_Way = tuple[Segments, _Knowledge]


class _RuleStage(_Stage):
    def __init__(self, rule: SoundRule, alphabet: Segments) -> None:
        self._spreads = rule.spreads
        self._cases = rule.cases(alphabet)
        self._lefts = frozenset((case.left, case.left) for case in self._cases)
        self._heads: dict[Pattern, list[tuple[OneOf, Pattern]]] = {}
        super().__init__(self._seen(_Knowledge(self._lefts), (EDGE,)))

    def moves(self, key: _Knowledge, symbol: str) -> _Moves:
        for inserted, before in [((), key)] if key.site else self._insertions(key):
            known = self._checked(self._seen(before, inserted if self._spreads else ()), symbol)
            if known is not None and symbol == EDGE:
                if not known.promised and not known.site:
                    yield (*inserted, EDGE), self.start.key
            elif known is not None:
                for output, after in self._ways(known, symbol):
                    if (settled := _settled(after)) is not None:
                        read = output if self._spreads else (symbol,)
                        yield inserted + output, self._seen(settled, read)

    def _insertions(self, known: _Knowledge) -> Iterator[_Way]:
        cases = [case for case in self._ready(known) if not case.target]
        for output, alike in _by_output(cases).items():
            yield output or (), known.promising(case.right for case in alike)
        yield (), known.forbidding(case.right for case in cases)

    def _ways(self, known: _Knowledge, symbol: str) -> Iterator[_Way]:
        """A segment goes on with a site, starts one, or is in none."""
        if known.site:
            yield from self._in_site(known, known.site, symbol, ())
            return
        cases = [case for case in self._ready(known) if self._after([case.target], symbol)]
        rivals = frozenset((case.target, case.right) for case in cases)
        for output, alike in _by_output(cases).items():
            own = frozenset((case.target, case.right) for case in alike)
            yield from self._in_site(
                known, _Site(own, rivals, output is None), symbol, output or ()
            )
        yield (symbol,), known.forbidding(self._after([a + b for a, b in rivals], symbol))

    def _in_site(
        self, known: _Knowledge, site: _Site, symbol: str, output: Segments
    ) -> Iterator[_Way]:
        own, rivals = (
            frozenset(
                (rest, right) for each, right in pairs for rest in self._after([each], symbol)
            )
            for pairs in (site.own, site.rivals)
        )
        output = (symbol,) if site.is_kept else output
        if ended := [right for rest, right in own if may_be_empty(rest)]:
            longer = ((one, *more, *right) for rest, right in rivals for one, more in heads(rest))
            yield output, known._replace(site=None).promising(ended).forbidding(longer)
        if any(rest for rest, _ in own):
            yield output, known._replace(site=_Site(own, rivals, site.is_kept))

    def _ready(self, known: _Knowledge) -> list[Case]:
        """The cases whose left context holds."""
        holding = {left for left, rest in known.behind if may_be_empty(rest)}
        return [case for case in self._cases if case.left in holding]

    def _seen(self, known: _Knowledge, segments: Segments) -> _Knowledge:
        behind = known.behind
        for segment in segments:
            behind = self._lefts.union(
                (left, more) for left, rest in behind for more in self._after([rest], segment)
            )
        return known._replace(behind=behind)

    def _checked(self, known: _Knowledge, symbol: str) -> _Knowledge | None:
        """What is left of the promises after a symbol; None if it breaks one."""
        settled = _settled(known)
        if settled is None:
            return None
        promised = frozenset(self._after(each, symbol) for each in settled.promised)
        forbidden = self._after(settled.forbidden, symbol)
        return _settled(settled._replace(promised=promised, forbidden=forbidden))

    def _after(self, patterns: Iterable[Pattern], symbol: str) -> _Patterns:
        rests = []
        for pattern in patterns:
            firsts = self._heads.get(pattern)
            if firsts is None:
                firsts = self._heads[pattern] = list(heads(pattern))
            rests += [rest for first, rest in firsts if symbol in first]
        return frozenset(rests)


def _settled(known: _Knowledge) -> _Knowledge | None:
    """Without the promises that have been kept; None if one cannot be."""
    if not (known.promised or known.forbidden):
        return known
    promised = frozenset(each for each in known.promised if not any(map(may_be_empty, each)))
    if any(map(may_be_empty, known.forbidden)) or any(p <= known.forbidden for p in promised):
        return None
    return known._replace(promised=promised)


def _by_output(cases: list[Case]) -> dict[Segments | None, list[Case]]:
    """None stands for leaving an optional site as it is."""
    groups: dict[Segments | None, list[Case]] = {}
    for case in cases:
        for output in (case.output, None) if case.is_optional else (case.output,):
            groups.setdefault(output, []).append(case)
    return groups
