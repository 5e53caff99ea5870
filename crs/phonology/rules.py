"""One sound rule, and what it does to a word.

The word is read from left to right. At each place an insertion may go in, and then the longest
target whose contexts hold is a site. Reading goes on after the site, so sites never overlap.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

from crs.base import limits
from crs.errors import LimitError, Place
from crs.phonology import patterns
from crs.phonology.patterns import NO_BINDINGS, Match, Named, OneOf, Pattern, advanced
from crs.phonology.segments import EDGE, Segments


class Change(NamedTuple):
    """`target -> output`. An insertion has no target, and a deletion no output."""

    target: Pattern
    output: tuple[str | Named, ...]
    is_optional: bool = False

    def spelt(self, values: Mapping[str, Segments]) -> Segments:
        parts = ((each,) if isinstance(each, str) else values[each.name] for each in self.output)
        return tuple(segment for part in parts for segment in part)


class Context(NamedTuple):
    """`left _ right`, with each side as it was written."""

    left: Pattern = ()
    right: Pattern = ()
    left_text: str = ""
    right_text: str = ""


class Case(NamedTuple):
    """One change in one context, with a value in the place of each bound variable."""

    target: Pattern
    output: Segments
    left: Pattern
    right: Pattern
    is_optional: bool


class Site(NamedTuple):
    """The segments of the rule's input from `start` to before `end` became `output`."""

    start: int
    end: int
    output: Segments


class Application(NamedTuple):
    rule: SoundRule
    before: Segments
    after: Segments
    sites: tuple[Site, ...]


# What has been written so far, from the edge on, and the sites that changed.
_Progress = tuple[list[str], tuple[Site, ...]]


@dataclass(frozen=True, eq=False)
class SoundRule:
    """If the rule `spreads` (`//`), its left contexts are read in its own output."""

    name: str
    text: str
    place: Place
    changes: tuple[Change, ...]
    contexts: tuple[Context, ...] = (Context(),)
    spreads: bool = False

    @property
    def title(self) -> str:
        return self.name or self.text

    def apply(self, word: Segments) -> list[Application]:
        """Each result once. Where a site is optional, the one that leaves it alone comes first."""
        if self._initials is not None and self._initials.isdisjoint(word):
            return [Application(self, word, word, ())]
        results: dict[Segments, tuple[Site, ...]] = {}
        for count, (written, sites) in enumerate(self._readings((EDGE, *word, EDGE))):
            if count == limits.SURFACE_FORMS or len(written) > limits.DERIVED_WORD_LENGTH:
                raise too_much(self, word, is_too_long=count < limits.SURFACE_FORMS)
            results.setdefault(tuple(written[1:]), sites)
        return [Application(self, word, after, sites) for after, sites in results.items()]

    def alters(self, word: Segments) -> bool:
        return any(each.sites for each in self.apply(word))

    def cases(self, alphabet: Segments) -> list[Case]:
        """The rule with no bound variables. One for an open class ranges over the `alphabet`."""
        cases = []
        for change, context in product(self.changes, self.contexts):
            sides = (change.target, context.left, context.right)
            for values in self._values(change.target + context.left + context.right, alphabet):
                target, left, right = (patterns.with_values(side, values) for side in sides)
                cases.append(Case(target, change.spelt(values), left, right, change.is_optional))
        return list(dict.fromkeys(cases))

    @cached_property
    def items(self) -> list[patterns.Item]:
        sides = [change.target for change in self.changes]
        sides += [context.left + context.right for context in self.contexts]
        return [item for side in sides for item in patterns.items_of(side)]

    @cached_property
    def letters(self) -> frozenset[str]:
        """The segments that the rule names."""
        named = {s for item in self.items if isinstance(item, OneOf) for s in item.listed}
        made = {s for change in self.changes for s in change.output if isinstance(s, str)}
        return frozenset(named | made) - {EDGE}

    @cached_property
    def _initials(self) -> frozenset[str] | None:
        """The segments that a site can start with, if they can be listed."""
        firsts = [first for change in self.changes for first, _ in patterns.heads(change.target)]
        if self._inserts or any(first.is_open for first in firsts):
            return None
        return frozenset(segment for first in firsts for segment in first.listed)

    @cached_property
    def _inserts(self) -> bool:
        return not all(change.target for change in self.changes)

    def _readings(self, word: Segments) -> Iterator[_Progress]:
        """Depth first through the choices. Even steps are the gaps, and odd ones the segments."""
        initials, inserts = self._initials, self._inserts
        waiting: list[tuple[int, _Progress]] = [(2, ([EDGE], ()))]
        while waiting:
            step, (written, sites) = waiting.pop()
            while step < 2 * len(word) - 1:
                at, is_segment = divmod(step, 2)
                may_fit = (initials is None or word[at] in initials) if is_segment else inserts
                found = self._site_at(word, at, written, not is_segment) if may_fit else None
                end, outputs = found or (at + is_segment, None)
                step = 2 * end if is_segment else step + 1
                if outputs is None:
                    written += word[at:end]
                    continue
                made = [(o, (Site(at - 1, end - 1, o),) * (o != word[at:end])) for o in outputs]
                waiting += [(step, ([*written, *o], sites + site)) for o, site in made[:0:-1]]
                written += made[0][0]
                sites += made[0][1]
            yield written, sites

    def _site_at(
        self, word: Segments, at: int, written: list[str], is_insertion: bool
    ) -> tuple[int, list[Segments]] | None:
        """The end of the longest match that starts here, and what it may become."""
        behind = (written, len(written)) if self.spreads else (word, at)
        found: dict[int, list[Segments]] = {}
        for change in self.changes:
            if bool(change.target) == is_insertion:
                continue
            for match in advanced(change.target, word, {(at, NO_BINDINGS)}, 1):
                if outputs := self._outputs(change, word, match, *behind):
                    kept = [word[at : match[0]]] * change.is_optional
                    found.setdefault(match[0], []).extend(kept + outputs)
        return (max(found), list(dict.fromkeys(found[max(found)]))) if found else None

    def _outputs(
        self, change: Change, word: Segments, match: Match, behind: Sequence[str], at: int
    ) -> list[Segments]:
        outputs = set()
        for context in self.contexts:
            starts = {(at, bindings) for _, bindings in advanced(context.right, word, {match}, 1)}
            for _, bindings in advanced(context.left, behind, starts, -1):
                outputs.add(change.spelt(dict(bindings)))
        return sorted(outputs)

    def _values(self, pattern: Pattern, alphabet: Segments) -> Iterator[dict[str, Segments]]:
        most = limits.SOUND_RULE_CASES
        ranges = {
            item.name: patterns.strings_of(item.body, most, alphabet)
            for item in patterns.items_of(pattern)
            if isinstance(item, Named) and item.is_bound
        }
        listed = [each for each in ranges.values() if each is not None]
        if len(listed) < len(ranges) or prod(map(len, listed)) > most:
            raise LimitError(
                f"{self.place}: the repeated variables of {self.title} can take more values "
                f"together than the limit of {most:,}; split the rule, or narrow their types"
            )
        return (dict(zip(ranges, values, strict=True)) for values in product(*listed))


def rewritten(word: Segments, sites: Sequence[Site]) -> Segments:
    for start, end, output in reversed(sites):
        word = (*word[:start], *output, *word[end:])
    return word


def marked(word: Segments, sites: Sequence[Site]) -> str:
    """The word with brackets around its sites: ka[N]pat."""
    bracketed = [Site(start, end, ("[", *word[start:end], "]")) for start, end, _ in sites]
    return "".join(rewritten(word, bracketed))


def too_much(rule: SoundRule, word: Segments, *, is_too_long: bool = False) -> LimitError:
    excess = f"more variants than the limit of {limits.SURFACE_FORMS:,}"
    if is_too_long:
        excess = f"a word longer than the limit of {limits.DERIVED_WORD_LENGTH:,} segments"
    return LimitError(
        f"{rule.place}: {rule.title} makes of {''.join(word)[:40]!r} {excess}; narrow its context"
    )
