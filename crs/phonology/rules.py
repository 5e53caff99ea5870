"""One sound rule, and what it does to a word.

The word is read from left to right. At each place an insertion may go in, and then the longest
target whose contexts hold is a site. Reading goes on after the site, so sites never overlap.
A rule with `\\\\` is the mirror image of one with `//`: it reads the word from right to left.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

from crs.base import limits
from crs.errors import FileError, LimitError, Place
from crs.phonology import patterns
from crs.phonology.patterns import NO_BINDINGS, Match, Named, OneOf, Pattern, advanced
from crs.phonology.segments import BOUNDARY, EDGE, Segmenter, Segments

# Stands in a case for an output that is undecided. No word holds it.
UNDECIDED = "\0"


class UndecidedError(FileError, LimitError):
    """A change of features gives no segment, or several.

    It is a fault in the grammar that stops only the forms which meet it, as a limit does.
    """


class Computed(NamedTuple):
    """A part of an output that depends on what some bound variables stand for."""

    sources: tuple[Named, ...]
    make: Callable[[Segments], Segments]

    def of(self, values: Mapping[str, Segments]) -> Segments:
        return self.make(tuple(each for source in self.sources for each in values[source.name]))


class Change(NamedTuple):
    """`target -> output`. An insertion has no target, and a deletion no output.

    It happens only in the contexts of the same `variant`: one for each value of α, say.
    """

    target: Pattern
    output: tuple[str | Named | Computed, ...]
    is_optional: bool = False
    variant: int = 0


class Context(NamedTuple):
    """`left _ right`, with each side as it was written."""

    left: Pattern = ()
    right: Pattern = ()
    left_text: str = ""
    right_text: str = ""
    variant: int = 0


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
    """Changes, and the contexts in which they happen.

    If the rule `spreads` (`//`), its left contexts are read in its own output; if it
    `spreads_left`, its right ones. If it `skips_boundary`, it does not see +. `segmenter` cuts an
    output anew, whose parts may spell one declared segment. An implicit rule is in no file.
    """

    name: str
    text: str
    place: Place
    changes: tuple[Change, ...]
    contexts: tuple[Context, ...] = (Context(),)
    spreads: bool = False
    spreads_left: bool = False
    skips_boundary: bool = False
    segmenter: Segmenter | None = None
    is_implicit: bool = False

    @property
    def title(self) -> str:
        return self.name or self.text

    @property
    def alternatives(self) -> int:
        """How many changes the author has listed."""
        return len(self.changes)

    def apply(self, word: Segments) -> list[Application]:
        """Each result once. Where a site is optional, the one that leaves it alone comes first."""
        if self._initials is not None and self._initials.isdisjoint(word):
            return [Application(self, word, word, ())]
        seen = self.visible(word)
        results: dict[Segments, tuple[Site, ...]] = {}
        for count, sites in enumerate(self._choices(seen)):
            if len(seen) < len(word):
                sites = tuple(among_boundaries(word, site) for site in sites)
            after = rewritten(word, sites)
            if count == limits.SURFACE_FORMS or len(after) >= limits.DERIVED_WORD_LENGTH:
                raise too_much(self, word, is_too_long=count < limits.SURFACE_FORMS)
            results.setdefault(after, sites)
        return [Application(self, word, after, sites) for after, sites in results.items()]

    def alters(self, word: Segments) -> bool:
        """Whether the rule has a site in the word that it would change."""
        try:
            return any(each.sites for each in self.apply(word))
        except UndecidedError:
            return True

    def visible(self, word: Segments) -> Segments:
        """The segments that the rule sees."""
        if self.skips_boundary and BOUNDARY in word:
            return tuple(segment for segment in word if segment != BOUNDARY)
        return word

    def contexts_of(self, change: Change) -> list[Context]:
        return self._contexts_by_variant.get(change.variant, [])

    def output_of(self, change: Change, values: Mapping[str, Segments]) -> Segments:
        """What a change writes, where its bound variables have these values."""
        output: Segments = ()
        for part in change.output:
            if isinstance(part, Computed):
                output += part.of(values)
            else:
                output += (part,) if isinstance(part, str) else values[part.name]
        if self.segmenter and len(output) > 1:
            return self.segmenter.split("".join(output))
        return output

    def cases(self, alphabet: Segments) -> list[Case]:
        """The rule with no bound variables. One for an open class ranges over the `alphabet`."""
        cases: list[Case] = []
        for change in self.changes:
            for context in self.contexts_of(change):
                sides = (change.target, context.left, context.right)
                items = patterns.items_of(change.target + context.left + context.right)
                for values in self._values(items, alphabet, len(cases)):
                    target, left, right = (patterns.with_values(side, values) for side in sides)
                    try:
                        output = self.output_of(change, values)
                    except UndecidedError:
                        output = (UNDECIDED,)
                    cases.append(Case(target, output, left, right, change.is_optional))
        return list(dict.fromkeys(cases))

    def products(self, alphabet: Segments) -> Iterator[Segments | UndecidedError]:
        """What the computed parts of the outputs make of these segments, in any context."""
        parts = (part for change in self.changes for part in change.output)
        for part in dict.fromkeys(each for each in parts if isinstance(each, Computed)):
            for values in self._values(part.sources, alphabet, 0):
                if (UNDECIDED,) in values.values():
                    continue
                try:
                    yield part.of(values)
                except UndecidedError as error:
                    yield error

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
    def _contexts_by_variant(self) -> dict[int, list[Context]]:
        grouped: dict[int, list[Context]] = {}
        for context in self.contexts:
            grouped.setdefault(context.variant, []).append(context)
        return grouped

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

    @cached_property
    def _mirrored(self) -> SoundRule:
        """The rule with `//` that finds this one's sites in the reversed word."""
        mirrored = patterns.mirrored
        changes = (each._replace(target=mirrored(each.target)) for each in self.changes)
        contexts = (
            each._replace(left=mirrored(each.right), right=mirrored(each.left))
            for each in self.contexts
        )
        return replace(self, changes=tuple(changes), contexts=tuple(contexts), spreads=True)

    def _choices(self, word: Segments) -> Iterator[tuple[Site, ...]]:
        """Each choice of the sites that change."""
        if not self.spreads_left:
            yield from self._readings((EDGE, *word, EDGE))
            return
        size = len(word)
        for sites in self._mirrored._readings((EDGE, *word[::-1], EDGE)):
            yield tuple(Site(size - b, size - a, output[::-1]) for a, b, output in sites[::-1])

    def _readings(self, word: Segments) -> Iterator[tuple[Site, ...]]:
        """Depth first through the choices. Even steps are the gaps, and odd ones the segments."""
        initials, inserts = self._initials, self._inserts
        waiting: list[tuple[int, _Progress]] = [(2, ([EDGE], ()))]
        while waiting:
            step, (written, sites) = waiting.pop()
            while step < 2 * len(word) - 1:
                at, is_segment = divmod(step, 2)
                may_fit = (initials is None or word[at] in initials) if is_segment else inserts
                found = self._site_at(word, at, written, not is_segment) if may_fit else None
                end, outputs = found or (at + is_segment, [word[at : at + is_segment]])
                step = 2 * end if is_segment else step + 1
                changed = [
                    sites if output == word[at:end] else (*sites, Site(at - 1, end - 1, output))
                    for output in outputs
                ]
                for output, own in zip(outputs[:0:-1], changed[:0:-1], strict=True):
                    waiting.append((step, ([*written, *output], own)))
                written += outputs[0]
                sites = changed[0]
            yield sites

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
                    kept = [word[at : match[0]]] if change.is_optional else []
                    found.setdefault(match[0], []).extend(kept + outputs)
        return (max(found), list(dict.fromkeys(found[max(found)]))) if found else None

    def _outputs(
        self, change: Change, word: Segments, match: Match, behind: Sequence[str], at: int
    ) -> list[Segments]:
        order = -1 if self.spreads_left else 1  # then the word is reversed, and so are its parts
        outputs = set()
        for context in self.contexts_of(change):
            starts = {(at, bindings) for _, bindings in advanced(context.right, word, {match}, 1)}
            for _, bindings in advanced(context.left, behind, starts, -1):
                values = {name: value[::order] for name, value in bindings}
                outputs.add(self.output_of(change, values)[::order])
        return sorted(outputs)

    def _values(
        self, items: Iterable[patterns.Item], alphabet: Segments, cases_so_far: int
    ) -> Iterator[dict[str, Segments]]:
        """Each way to give the bound variables among the items a value."""
        most = limits.SOUND_RULE_CASES
        ranges: dict[str, dict[Segments, None]] = {}
        for item in items:
            if isinstance(item, Named) and item.is_bound:
                strings = patterns.strings_of(item.body, most, alphabet)
                if strings is None:
                    raise self._too_many_cases()
                ranges.setdefault(item.name, {}).update(dict.fromkeys(strings))
        if cases_so_far + prod(map(len, ranges.values())) > most:
            raise self._too_many_cases()
        # A class with no members may stand in an option that the match does not take.
        choices = (each or [(UNDECIDED,)] for each in ranges.values())
        return (dict(zip(ranges, values, strict=True)) for values in product(*choices))

    def _too_many_cases(self) -> LimitError:
        return LimitError(
            f"{self.place}: what {self.title} copies or changes can take more values together than "
            f"the limit of {limits.SOUND_RULE_CASES:,}; split the rule, or narrow its classes"
        )


def among_boundaries(word: Segments, site: Site) -> Site:
    """A site that was found in a word without its boundaries, in the word that has them.

    An insertion follows a boundary. One inside a site keeps its place: a+i may become e+ or e+e.
    """
    places = [at for at, segment in enumerate(word) if segment != BOUNDARY] + [len(word)]
    start = places[site.start]
    if site.start == site.end:
        return Site(start, start, site.output)
    end, rest = places[site.end - 1] + 1, list(site.output)
    output: list[str] = []
    for segment in word[start : end - 1]:
        if segment == BOUNDARY:
            output.append(BOUNDARY)
        elif rest:
            output.append(rest.pop(0))
    return Site(start, end, (*output, *rest))


def rewritten(word: Segments, sites: Sequence[Site]) -> Segments:
    """The word with each site's output in its place."""
    result: list[str] = []
    done = 0
    for start, end, output in sites:
        result += (*word[done:start], *output)
        done = end
    return (*result, *word[done:])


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
