"""What the target and the contexts of a sound rule match: regular patterns over segments."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from crs.phonology.segments import EDGE, Segments


@dataclass(frozen=True)
class OneOf:
    """One segment: any that is listed or that passes `test` or, if negated, any other."""

    listed: frozenset[str]
    is_negated: bool = False
    test: Callable[[str], bool] | None = None

    @property
    def is_open(self) -> bool:
        return self.is_negated or self.test is not None

    def __contains__(self, segment: str) -> bool:
        if segment == EDGE:
            return EDGE in self.listed
        is_named = segment in self.listed or (self.test is not None and self.test(segment))
        return is_named != self.is_negated


@dataclass(frozen=True)
class AnyOf:
    """Any of the options. `(item)` is a choice between the item and nothing."""

    options: tuple[Pattern, ...]


@dataclass(frozen=True)
class Repeat:
    """`item*`"""

    body: Pattern


@dataclass(frozen=True)
class Named:
    """A variable. One that `is_bound` stands for the same string all over its rule."""

    name: str
    body: Pattern = field(hash=False)
    is_bound: bool = False


Item = OneOf | AnyOf | Repeat | Named
Pattern = tuple[Item, ...]
Bindings = frozenset[tuple[str, Segments]]
# How far a match has come, and what its bound variables stand for.
Match = tuple[int, Bindings]

NO_BINDINGS: Bindings = frozenset()
AT_EDGE = OneOf(frozenset({EDGE}))
NEVER = OneOf(frozenset())


def literal(segments: Segments) -> Pattern:
    return tuple(OneOf(frozenset({segment})) for segment in segments)


def advanced(pattern: Pattern, word: Sequence[str], matches: set[Match], step: int) -> set[Match]:
    """Each way to take the matches on through a pattern: rightward, or leftward if `step` is -1.

    Positions lie between segments.
    """
    for item in pattern[::step]:
        if not matches:
            break
        if isinstance(item, OneOf):
            behind = step < 0
            matches = {
                (at + step, bindings)
                for at, bindings in matches
                if 0 <= at - behind < len(word) and word[at - behind] in item
            }
        elif isinstance(item, AnyOf):
            matches = {m for each in item.options for m in advanced(each, word, matches, step)}
        elif isinstance(item, Repeat):
            matches = _repeated(item.body, word, matches, step)
        elif item.is_bound:
            matches = {m for match in matches for m in _binding(item, word, match, step)}
        else:
            matches = advanced(item.body, word, matches, step)
    return matches


def _repeated(body: Pattern, word: Sequence[str], matches: set[Match], step: int) -> set[Match]:
    reached, fresh = set(matches), matches
    while fresh := advanced(body, word, fresh, step) - reached:
        reached |= fresh
    return reached


def _binding(variable: Named, word: Sequence[str], match: Match, step: int) -> Iterator[Match]:
    start, bindings = match
    for end, _ in advanced(variable.body, word, {match}, step):
        value = tuple(word[min(start, end) : max(start, end)])
        if dict(bindings).get(variable.name, value) == value:
            yield end, bindings | {(variable.name, value)}


def heads(pattern: Pattern) -> Iterator[tuple[OneOf, Pattern]]:
    """Each first segment that a match can have, with what must follow (Antimirov's derivatives)."""
    for position, item in enumerate(pattern):
        rest = pattern[position + 1 :]
        if isinstance(item, OneOf):
            yield item, rest
            return
        again = (item,) if isinstance(item, Repeat) else ()
        for inner in _inner(item):
            yield from ((first, more + again + rest) for first, more in heads(inner))
        if not may_be_empty((item,)):
            return


def may_be_empty(pattern: Pattern) -> bool:
    return all(isinstance(item, Repeat) or any(map(may_be_empty, _inner(item))) for item in pattern)


def items_of(pattern: Pattern) -> Iterator[Item]:
    """The items, and all those inside them."""
    for item in pattern:
        yield item
        for inner in _inner(item):
            yield from items_of(inner)


def strings_of(
    pattern: Pattern, most: int, alphabet: Segments | None = None
) -> list[Segments] | None:
    """All that a pattern matches; None if that is more than `most`, or needs an `alphabet`."""
    strings: list[Segments] = [()]
    for item in pattern:
        if isinstance(item, Repeat):
            return None
        if isinstance(item, OneOf):
            if item.is_open and alphabet is None:
                return None
            known = sorted({*item.listed, *(alphabet or ())})
            parts: list[Segments] = [(segment,) for segment in known if segment in item]
        else:
            options = [strings_of(inner, most, alphabet) for inner in _inner(item)]
            if None in options:
                return None
            parts = [string for option in options for string in option or ()]
        if len(strings) * len(parts) > most:
            return None
        strings = [string + part for string in strings for part in parts]
    return list(dict.fromkeys(strings))


def substituted(pattern: Pattern, replace: Callable[[Named], Pattern]) -> Pattern:
    """The pattern with something else in the place of each variable."""
    items: list[Item] = []
    for item in pattern:
        if isinstance(item, Named):
            items += replace(item)
        else:
            items.append(rebuilt(item, lambda inner: substituted(inner, replace)))
    return tuple(items)


def with_values(pattern: Pattern, values: Mapping[str, Segments]) -> Pattern:
    """The pattern with its value for each bound variable, which must fit the variable's class."""

    def value_of(variable: Named) -> Pattern:
        if not variable.is_bound:
            return (variable,)
        value = values[variable.name]
        return literal(value) if matches_whole(variable.body, value) else (NEVER,)

    return substituted(pattern, value_of)


def matches_whole(pattern: Pattern, word: Segments) -> bool:
    return any(end == len(word) for end, _ in advanced(pattern, word, {(0, NO_BINDINGS)}, 1))


def mirrored(pattern: Pattern) -> Pattern:
    """The pattern that matches the reverse of each string that this one does."""
    return tuple(rebuilt(item, mirrored) for item in reversed(pattern))


def padded(pattern: Pattern, filler: str, step: int) -> Pattern:
    """The pattern with room for a filler before each segment, or after each if `step` is -1."""
    room = Repeat(literal((filler,)))
    items: list[Item] = []
    for item in pattern:
        if isinstance(item, OneOf) or (isinstance(item, Named) and item.is_bound):
            items += (room, item)[::step]
        else:
            items.append(rebuilt(item, lambda inner: padded(inner, filler, step)))
    return tuple(items)


def padded_within(pattern: Pattern, filler: str) -> Pattern:
    """The pattern with room for a filler between its segments, but not before the first."""
    if not pattern:
        return ()
    first, rest = pattern[0], pattern[1:]
    if isinstance(first, OneOf) or (isinstance(first, Named) and first.is_bound):
        return (first, *padded(rest, filler, 1))
    # Each way to start: with something of the first item, or with nothing of it.
    again = (first,) if isinstance(first, Repeat) else ()
    starts = [each + again + rest for each in _inner(first) if not (again and may_be_empty(each))]
    starts += [rest] if again else []
    return (AnyOf(tuple(padded_within(each, filler) for each in starts)),)


def rebuilt(item: Item, change: Callable[[Pattern], Pattern]) -> Item:
    """The item with a change made to each pattern directly inside it."""
    if isinstance(item, OneOf):
        return item
    if isinstance(item, AnyOf):
        return AnyOf(tuple(map(change, item.options)))
    return dataclasses.replace(item, body=change(item.body))


def _inner(item: Item) -> tuple[Pattern, ...]:
    if isinstance(item, OneOf):
        return ()
    return item.options if isinstance(item, AnyOf) else (item.body,)
