"""One sound rule as a stage of the transducer.

A rule cannot see its right context yet, so it guesses, and keeps the guess as a promise. On the N
of kaNpat, `N -> m / _ p` goes two ways: it writes m and promises that p comes next, or it writes N
and promises that p does not. The next letter breaks one promise, and that way ends. Little is
held back, so analysis can compare most letters with the surface form at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs.phonology.patterns import OneOf, Pattern, heads, may_be_empty
from crs.phonology.rules import Case, SoundRule
from crs.phonology.segments import EDGE, Segments
from crs.phonology.stages import Moves, Stage

_Patterns = frozenset[Pattern]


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


class RuleStage(Stage):
    def __init__(self, rule: SoundRule, alphabet: Segments) -> None:
        self._spreads = rule.spreads
        self._cases = rule.cases(alphabet)
        self._lefts = frozenset((case.left, case.left) for case in self._cases)
        self._heads: dict[Pattern, list[tuple[OneOf, Pattern]]] = {}
        super().__init__(self._seen(_Knowledge(self._lefts), (EDGE,)))

    def moves(self, key: _Knowledge, symbol: str) -> Moves:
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
