"""One sound rule as a stage of the transducer.

A rule cannot see its right context yet, so it guesses, and keeps the guess as a promise. On the N
of kaNpat, `N -> m / _ p` goes two ways: it writes m and promises that p comes next, or it writes N
and promises that p does not. The next letter breaks one promise, and that way ends. Little is
held back, so analysis can compare most letters with the surface form at once.

A rule that goes from right to left is read from left to right all the same. Its right contexts are
in its output, so its promises are about what it will write.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from crs.phonology.patterns import OneOf, Pattern, heads, may_be_empty
from crs.phonology.rules import Case, SoundRule
from crs.phonology.segments import BOUNDARY, EDGE, Segments
from crs.phonology.stages import Moves, Stage

_Patterns = frozenset[Pattern]
# Pairs of the rest of a target and its right context.
_Targets = frozenset[tuple[Pattern, Pattern]]


class _Site(NamedTuple):
    """A site that is being read: one of `own` must match, and none of `rivals` may be longer.

    `unwritten` is the rest of its output, or None where an optional site is left as it is.
    """

    own: _Targets
    rivals: _Targets
    unwritten: Segments | None


class _Knowledge(NamedTuple):
    """All that one rule remembers.

    `behind` pairs each left context that has begun to match with the rest of it. The coming
    segments must match a pattern from each set of `promised`, and none of `forbidden`. Only a
    leftward rule needs the targets that have `begun` to match, whether or not in a site.
    """

    behind: frozenset[tuple[Pattern, Pattern]]
    promised: frozenset[_Patterns] = frozenset()
    forbidden: _Patterns = frozenset()
    site: _Site | None = None
    begun: _Targets = frozenset()

    def promising(self, patterns: Iterable[Pattern]) -> _Knowledge:
        return self._replace(promised=self.promised | {frozenset(patterns)})

    def forbidding(self, patterns: Iterable[Pattern]) -> _Knowledge:
        return self._replace(forbidden=self.forbidden.union(patterns))


_Way = tuple[Segments, _Knowledge]


def rule_stage(rule: SoundRule, alphabet: Segments) -> Stage:
    """The stage for a rule whose bound variables range over the alphabet."""
    return (_Leftward if rule.spreads_left else _Rightward)(rule, alphabet)


class _RuleStage(Stage):
    """What the two directions share: following patterns, one segment at a time."""

    def __init__(self, rule: SoundRule, alphabet: Segments) -> None:
        self._rule = rule
        self._cases = rule.cases(alphabet)
        self._insertions = [case for case in self._cases if not case.target]
        self._lefts = frozenset((case.left, case.left) for case in self._cases)
        self._heads: dict[Pattern, list[tuple[OneOf, Pattern]]] = {}
        self._starting: dict[str, list[Case]] = {}
        super().__init__(self._seen(_Knowledge(self._lefts), (EDGE,)))

    def moves(self, key: _Knowledge, symbol: str) -> Moves:
        if symbol == BOUNDARY and self._rule.skips_boundary:
            return [((symbol,), key)]
        return self._moves(key, symbol)

    def _moves(self, key: _Knowledge, symbol: str) -> Moves:
        raise NotImplementedError

    def _inserted(self, known: _Knowledge) -> Iterator[tuple[Segments, list[Pattern], bool]]:
        """What may go in here, the right contexts that decide it, and whether one must hold."""
        cases = [] if known.site else _ready(self._insertions, known)
        for output, alike in _by_output(cases).items():
            yield output or (), [case.right for case in alike], True
        yield (), [case.right for case in cases], False

    def _starting_with(self, known: _Knowledge, symbol: str) -> list[Case]:
        """The cases whose left context holds, and whose target can start with the symbol."""
        cases = self._starting.get(symbol)
        if cases is None:
            cases = [case for case in self._cases if self._after([case.target], symbol)]
            # Voicing what is voiced already needs no guess.
            if all(case.output == (symbol,) for case in cases) and self._has_short_targets:
                cases = []
            self._starting[symbol] = cases
        return _ready(cases, known)

    @cached_property
    def _has_short_targets(self) -> bool:
        return has_short_targets(self._cases)

    def _advanced(self, targets: Iterable[tuple[Pattern, Pattern]], symbol: str) -> _Targets:
        return frozenset(
            (rest, right) for each, right in targets for rest in self._after([each], symbol)
        )

    def _portions(self, site: _Site, symbol: str) -> tuple[Segments, Segments, Segments | None]:
        """What a site writes for a symbol if it ends there, or if it goes on, and what is left."""
        if site.unwritten is None:
            return (symbol,), (symbol,), None
        # A boundary inside the site must keep its place among the segments.
        count = 1 if self._rule.skips_boundary else len(site.unwritten)
        return site.unwritten, site.unwritten[:count], site.unwritten[count:]

    def _seen(self, known: _Knowledge, segments: Segments) -> _Knowledge:
        behind = known.behind
        for segment in segments:
            behind = self._lefts.union(
                (left, more) for left, rest in behind for more in self._after([rest], segment)
            )
        return known._replace(behind=behind)

    def _checked(self, known: _Knowledge, segments: Segments) -> _Knowledge | None:
        """What is left of the promises after some segments; None if they break one."""
        settled = _settled(known)
        for symbol in segments:
            if settled is None:
                break
            promised = frozenset(self._after(each, symbol) for each in settled.promised)
            forbidden = self._after(settled.forbidden, symbol)
            settled = _settled(settled._replace(promised=promised, forbidden=forbidden))
        return settled

    def _after(self, patterns: Iterable[Pattern], symbol: str) -> _Patterns:
        rests = []
        for pattern in patterns:
            firsts = self._heads.get(pattern)
            if firsts is None:
                firsts = self._heads[pattern] = list(heads(pattern))
            rests += [rest for first, rest in firsts if symbol in first]
        return frozenset(rests)


class _Rightward(_RuleStage):
    """The leftmost and then the longest match wins. Promises are about the input."""

    def _moves(self, key: _Knowledge, symbol: str) -> Moves:
        spreads = self._rule.spreads
        for inserted, rights, must_hold in self._inserted(key):
            before = key.promising(rights) if must_hold else key.forbidding(rights)
            known = self._checked(self._seen(before, inserted if spreads else ()), (symbol,))
            if known is not None and symbol == EDGE:
                if not known.promised and not known.site:
                    yield (*inserted, EDGE), self.start.key
            elif known is not None:
                for output, after in self._ways(known, symbol):
                    if (settled := _settled(after)) is not None:
                        read = output if spreads else (symbol,)
                        yield inserted + output, self._seen(settled, read)

    def _ways(self, known: _Knowledge, symbol: str) -> Iterator[_Way]:
        """A segment goes on with a site, starts one, or is in none."""
        if known.site:
            yield from self._in_site(known, known.site, symbol)
            return
        cases = self._starting_with(known, symbol)
        rivals = _targets(cases)
        for output, alike in _by_output(cases).items():
            yield from self._in_site(known, _Site(_targets(alike), rivals, output), symbol)
        yield (symbol,), known.forbidding(self._after([a + b for a, b in rivals], symbol))

    def _in_site(self, known: _Knowledge, site: _Site, symbol: str) -> Iterator[_Way]:
        own, rivals = self._advanced(site.own, symbol), self._advanced(site.rivals, symbol)
        last, portion, unwritten = self._portions(site, symbol)
        if ended := _ended(own):
            longer = ((one, *more, *right) for rest, right in rivals for one, more in heads(rest))
            yield last, known._replace(site=None).promising(ended).forbidding(longer)
        if any(rest for rest, _ in own):
            yield portion, known._replace(site=_Site(own, rivals, unwritten))


class _Leftward(_RuleStage):
    """The rightmost and then the longest match wins. Promises are about the output.

    So no match may end on a segment that is in no site, and a site's rivals began before it did.
    """

    def _moves(self, key: _Knowledge, symbol: str) -> Moves:
        for inserted, rights, must_hold in self._inserted(key):
            known = self._checked(key, inserted)
            if known is None:
                continue
            known = known.promising(rights) if must_hold else known.forbidding(rights)
            if symbol == EDGE:
                known = self._checked(known, (EDGE,))
                if known is not None and not known.promised and not known.site:
                    yield (*inserted, EDGE), self.start.key
                continue
            for output, after in self._ways(known, symbol):
                if (settled := _settled(after)) is not None:
                    yield inserted + output, self._seen(settled, (symbol,))

    def _ways(self, known: _Knowledge, symbol: str) -> Iterator[_Way]:
        cases = self._starting_with(known, symbol)
        begun = self._advanced(known.begun | _targets(cases), symbol)
        onward = known._replace(begun=frozenset(each for each in begun if each[0]), site=None)
        if known.site:
            yield from self._in_site(onward, known.site, symbol)
            return
        for output, alike in _by_output(cases).items():
            yield from self._in_site(onward, _Site(_targets(alike), known.begun, output), symbol)
        if (after := self._checked(onward, (symbol,))) is not None:
            yield (symbol,), after.forbidding(_ended(begun))

    def _in_site(self, known: _Knowledge, site: _Site, symbol: str) -> Iterator[_Way]:
        own, rivals = self._advanced(site.own, symbol), self._advanced(site.rivals, symbol)
        last, portion, unwritten = self._portions(site, symbol)
        if _ended(own) and (after := self._checked(known, last)) is not None:
            yield last, after.promising(_ended(own)).forbidding(_ended(rivals))
        if any(rest for rest, _ in own) and (after := self._checked(known, portion)) is not None:
            yield portion, after._replace(site=_Site(own, rivals, unwritten))


def has_short_targets(cases: list[Case]) -> bool:
    """Whether no target is longer than a segment, so that matches cannot overlap."""
    targets = {case.target for case in cases}
    return not any(rest for target in targets for _, rest in heads(target))


def _ready(cases: list[Case], known: _Knowledge) -> list[Case]:
    """The cases whose left context holds."""
    holding = {left for left, rest in known.behind if may_be_empty(rest)} if cases else ()
    return [case for case in cases if case.left in holding]


def _targets(cases: list[Case]) -> _Targets:
    return frozenset((case.target, case.right) for case in cases)


def _ended(targets: _Targets) -> list[Pattern]:
    """The right contexts of the targets that may end here."""
    return [right for rest, right in targets if may_be_empty(rest)]


def _settled(known: _Knowledge) -> _Knowledge | None:
    """What is known, without the promises that have been kept; None if one cannot be."""
    if not (known.promised or known.forbidden):
        return known
    promised = frozenset(each for each in known.promised if not any(map(may_be_empty, each)))
    if any(map(may_be_empty, known.forbidden)) or any(p <= known.forbidden for p in promised):
        return None
    return known._replace(promised=promised)


def _by_output(cases: list[Case]) -> dict[Segments | None, list[Case]]:
    """The cases by what they write. None stands for leaving an optional site as it is."""
    groups: dict[Segments | None, list[Case]] = {}
    for case in cases:
        for output in (case.output, None) if case.is_optional else (case.output,):
            groups.setdefault(output, []).append(case)
    return groups
