"""A rule in a textbook's notation, and the plain sound rule that it stands for.

    [+nasal] → [αplace] / __ [-sonorant αplace]

has one variant for each place. In the bilabial one the context is the class of p, b, ɸ and the
like, and the output is computed from the target: of n it makes m. Where the transducer or an export
needs lists, `SoundRule.cases` tries each segment of the alphabet, and gets `n → m / __ {p, b}`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import NamedTuple

from crs.base import limits
from crs.base.characters import listed
from crs.errors import Place, Problem, fault
from crs.phonology import features, patterns
from crs.phonology.features import OPPOSITE, PLACE, PLACES, Matrix, Value, matrix_text
from crs.phonology.nearest import Nearest
from crs.phonology.patterns import AnyOf, Named, OneOf, Pattern, Repeat
from crs.phonology.rules import Change, Computed, Context, SoundRule, UndecidedError
from crs.phonology.segments import BOUNDARY, EDGE, Segments
from crs.phonology.sound_system import Sound, SoundSystem
from crs.phonology.transcription import WORD_BOUNDARIES

NOTHING, WORD_EDGE = "∅", "#"


class Symbol(NamedTuple):
    """One segment of a rule: a `letter`, a class by `name` (C, V, a variable), or just values.

    `values` has all that is asked of it, and `bracketed` those that stand in brackets. `body` is a
    variable's type. In an output, `sources` are the places in the target that it is made of.
    """

    text: str
    place: Place
    letter: str = ""
    name: str = ""
    values: Matrix = ()
    bracketed: Matrix = ()
    subscript: str = ""
    body: Pattern | None = None
    sources: tuple[int, ...] = ()


class ItemGroup(NamedTuple):
    """Alternatives in braces, what is optional, or what repeats.

    Braces with the same `link` take the same alternative: {p, t} → {b, d}.
    """

    text: str
    place: Place
    options: tuple[Items, ...]
    repeats: bool = False
    link: str = ""


Items = tuple[Symbol | ItemGroup, ...]


class WrittenChange(NamedTuple):
    target: Items
    output: Items
    is_optional: bool


class WrittenContext(NamedTuple):
    left: Items = ()
    right: Items = ()


class WrittenRule(NamedTuple):
    name: str
    text: str
    place: Place
    changes: tuple[WrittenChange, ...]
    contexts: tuple[WrittenContext, ...]
    slash: str

    @property
    def matched(self) -> list[Symbol]:
        """The symbols of the targets and the contexts."""
        sides = [each.target for each in self.changes] + [a + b for a, b in self.contexts]
        return [symbol for side in sides for symbol in symbols_of(side)]

    @property
    def made(self) -> list[Symbol]:
        return [symbol for change in self.changes for symbol in symbols_of(change.output)]


@dataclass(frozen=True, eq=False, kw_only=True)
class TextbookRule(SoundRule):
    source: WrittenRule

    @property
    def alternatives(self) -> int:
        def count(items: Items) -> int:
            groups = (each for each in items if isinstance(each, ItemGroup) and all(each.options))
            return prod(sum(map(count, group.options)) for group in groups)

        return sum(max(count(each.target), count(each.output)) for each in self.source.changes)


def nodes_of(items: Items) -> Iterator[Symbol | ItemGroup]:
    """The items, and all those inside them."""
    for item in items:
        yield item
        for option in item.options if isinstance(item, ItemGroup) else ():
            yield from nodes_of(option)


def symbols_of(items: Items) -> Iterator[Symbol]:
    return (each for each in nodes_of(items) if isinstance(each, Symbol))


def variable_of(value: Value) -> str:
    """The α of [αplace] is another variable than that of [αvoice]."""
    return value.variable + PLACE if value.variable and value.feature == PLACE else value.variable


def settings_of(rule: WrittenRule) -> list[dict[str, str]]:
    """Each way to give the rule's Greek letters a value, and its linked braces an alternative."""
    ranges: dict[str, Sequence[str]] = {}
    sides = [a + b for a, b, _ in rule.changes] + [a + b for a, b in rule.contexts]
    for node in (each for side in sides for each in nodes_of(side)):
        if isinstance(node, ItemGroup) and node.link:
            ranges[node.link] = [str(number) for number in range(len(node.options))]
        for value in node.values if isinstance(node, Symbol) else ():
            if value.variable:
                places = [each for each in PLACES if each != "glottal"]  # h and ʔ have no place
                ranges[variable_of(value)] = places if value.feature == PLACE else "+-"
    count = prod(map(len, ranges.values())) * max(len(rule.changes), len(rule.contexts))
    if count > limits.SOUND_RULE_VARIANTS:
        message = (
            f"this rule's variables and braces give it {count:,} variants, more than the limit of "
            f"{limits.SOUND_RULE_VARIANTS:,}"
        )
        raise fault(rule.place, message, "To copy a whole segment, give it an index: Vᵢ.")
    return [dict(zip(ranges, each, strict=True)) for each in product(*ranges.values())]


def with_setting(values: Matrix, setting: Mapping[str, str]) -> Matrix:
    """The values with a sign in the place of each Greek letter."""

    def sign_of(value: Value) -> str:
        sign = setting[variable_of(value)] if value.variable else value.sign
        return OPPOSITE[sign] if value.variable and value.sign[0] == "-" else sign

    return tuple(Value(sign_of(each), each.feature) for each in values)


def expanded(written: Sequence[WrittenRule], system: SoundSystem) -> list[SoundRule]:
    """The rules in order, and then the one that removes the boundaries."""
    nearest = Nearest(system)
    rules: list[SoundRule] = []
    for number, rule in enumerate(written):
        later = (x for other in written[number + 1 :] for each in other.made for x in each.values)
        rules.append(_Expander(rule, system, nearest, frozenset(x.feature for x in later)).rule())
    deletion = Change(patterns.literal((BOUNDARY,)), ())
    place = system.declared.place
    return [*rules, SoundRule("boundary", "+ -> ∅", place, (deletion,), is_implicit=True)]


class _Expander:
    def __init__(
        self, written: WrittenRule, system: SoundSystem, nearest: Nearest, later: frozenset[str]
    ) -> None:
        self._written = written
        self._system = system
        self._nearest = nearest
        self._later = later
        self._setting: Mapping[str, str] = {}
        self._makers: dict[tuple[Symbol, Matrix], _Maker] = {}
        self._names_boundary = any(each.letter == BOUNDARY for each in written.matched)

    def rule(self) -> TextbookRule:
        written = self._written
        changes: list[Change] = []
        contexts: list[Context] = []
        for variant, setting in enumerate(settings_of(written)):
            self._setting = setting
            changes += [self._change(each)._replace(variant=variant) for each in written.changes]
            contexts += [self._context(each)._replace(variant=variant) for each in written.contexts]
        return TextbookRule(
            written.name,
            written.text,
            written.place,
            tuple(changes),
            tuple(contexts),
            spreads=written.slash == "//",
            spreads_left=written.slash == "\\\\",
            skips_boundary=not self._names_boundary,
            segmenter=self._system.segmenter if self._system.segmenter.declared else None,
            source=written,
        )

    def _context(self, written: WrittenContext) -> Context:
        left, right = self._pattern(written.left), self._pattern(written.right)
        if self._names_boundary:
            inserts = not all(change.target for change in self._written.changes)
            left, right = _across_boundaries(left, right, inserts)
        left_text, right_text = (" ".join(each.text for each in side) for side in written)
        return Context(left, right, left_text, right_text)

    def _change(self, written: WrittenChange) -> Change:
        output = [each for each in self._chosen(written.output) if each.letter != NOTHING]
        needed = {number for each in output for number in each.sources}
        parts = [self._pattern((item,)) for item in written.target]
        target: Pattern = ()
        for number, part in enumerate(parts):
            is_bound = len(part) == 1 and isinstance(part[0], Named) and part[0].is_bound
            if number in needed and not is_bound:
                parts[number] = (Named(f"@{number}", part, is_bound=True),)
            target += parts[number]
        pieces: list[str | Named | Computed] = []
        for symbol in output:
            sources = [parts[number][0] for number in symbol.sources]
            if symbol.subscript:
                sources = [self._indexed(symbol.subscript)]
            pieces += self._made(symbol, tuple(x for x in sources if isinstance(x, Named)), written)
        return Change(target, tuple(pieces), written.is_optional)

    def _chosen(self, output: Items) -> Iterator[Symbol]:
        for item in output:
            if isinstance(item, Symbol):
                yield item
            else:
                yield from self._chosen(item.options[int(self._setting[item.link])])

    def _indexed(self, index: str) -> Named:
        """A variable for all that may have this index."""
        alike = (each for each in self._written.matched if each.subscript == index)
        return Named(index, (AnyOf(tuple(map(self._class, alike))),), is_bound=True)

    def _made(
        self, symbol: Symbol, sources: tuple[Named, ...], change: WrittenChange
    ) -> Sequence[str | Computed]:
        values = with_setting(symbol.values, self._setting)
        if symbol.letter and not values and not sources:
            return [symbol.letter]
        if (symbol, values) not in self._makers:
            place = symbol.place
            maker = _Maker(self._system, self._nearest, symbol.letter, values, self._later, place)
            self._makers[symbol, values] = maker
        maker = self._makers[symbol, values]
        if values == symbol.values:  # then what it does to a letter is surely meant, and due now
            for item in (change.target[number] for number in symbol.sources):
                if isinstance(item, Symbol) and item.letter and not item.values:
                    maker((item.letter,))
            if not sources:
                return maker(())
        return [Computed(sources, maker)]

    def _pattern(self, items: Items) -> Pattern:
        return tuple(each for item in items for each in self._item(item))

    def _item(self, item: Symbol | ItemGroup) -> Pattern:
        if isinstance(item, Symbol):
            body = self._class(item)
            return (Named(item.subscript, body, is_bound=True),) if item.subscript else body
        if item.link:
            return self._pattern(item.options[int(self._setting[item.link])])
        options = tuple(map(self._pattern, item.options))
        return (Repeat(options[0]) if item.repeats else AnyOf(options),)

    def _class(self, symbol: Symbol) -> Pattern:
        system, values = self._system, with_setting(symbol.values, self._setting)
        if symbol.letter == NOTHING:
            return ()
        if symbol.letter == WORD_EDGE:
            between_words = system.natural_class((), within=OneOf(frozenset(WORD_BOUNDARIES)))
            return (replace(between_words, listed=frozenset({EDGE})),)
        if symbol.letter and system.sound(symbol.letter) is None and not values:
            return patterns.literal((symbol.letter,))
        if symbol.body is None and not symbol.letter and not values:  # [ ]
            return (OneOf(frozenset(BOUNDARY + WORD_BOUNDARIES), is_negated=True),)
        if symbol.body is None:
            return (system.natural_class(values, symbol.letter),)
        return self._within(self._type_of(symbol.name, symbol.body), values)

    def _type_of(self, name: str, body: Pattern) -> Pattern:
        """A grammar's own V that lists no long vowel is still meant for all its vowels."""
        if name != "V" or len(body) != 1 or not isinstance(body[0], OneOf):
            return body
        short = body[0].listed
        if any(each in self._system.natural_class((Value("+", "long"),)) for each in short):
            return body
        return (replace(body[0], listed=short | {f"{each}ː" for each in short}),)

    def _within(self, pattern: Pattern, values: Matrix) -> Pattern:
        """A variable's type, whose letters too are segments with any accent."""
        return tuple(
            self._system.natural_class(values, within=item)
            if isinstance(item, OneOf)
            else patterns.rebuilt(item, lambda inner: self._within(inner, values))
            for item in pattern
        )


def _across_boundaries(left: Pattern, right: Pattern, inserts: bool) -> tuple[Pattern, Pattern]:
    """The contexts of a rule that names +, with room for others between their segments.

    An insertion gets that room on one side only, or it would go in on both sides of a +.
    """
    before, after = patterns.padded(left, BOUNDARY, -1), patterns.padded(right, BOUNDARY, 1)
    if not inserts:
        return before, after
    nearest = patterns.mirrored(left)
    lasts = [last for last, _ in patterns.heads(nearest)]
    before = patterns.mirrored(patterns.padded_within(nearest, BOUNDARY))
    if patterns.may_be_empty(left) or any(BOUNDARY in each for each in lasts):
        return before, patterns.padded_within(right, BOUNDARY)
    return before, after


class _Maker:
    """Makes one symbol of an output: a `letter` with the target's accent, or the target changed."""

    def __init__(
        self,
        system: SoundSystem,
        nearest: Nearest,
        letter: str,
        values: Matrix,
        later: frozenset[str],
        place: Place,
    ) -> None:
        self._system = system
        self._nearest = nearest
        self._letter = letter
        self._values = values
        self._later = later
        self._place = place
        self._made: dict[Segments, Segments | Problem] = {}

    def __call__(self, target: Segments) -> Segments:
        if target not in self._made:
            try:
                self._made[target] = self._make(target)
            except UndecidedError as error:
                self._made[target] = error.problems[0]
        made = self._made[target]
        if isinstance(made, Problem):
            raise UndecidedError([made])
        return made

    def _make(self, target: Segments) -> Segments:
        if self._letter:
            return (self._changed(self._accented(target)),)
        return tuple(map(self._changed, target)) if target else (self._changed(""),)

    def _accented(self, target: Segments) -> str:
        system = self._system
        letter = system.sound(self._letter)
        source = next((each for each in map(system.sound, target) if each and each.accent), None)
        if letter is None or source is None:
            return self._letter
        accented = self._nearest.accented(letter, source.accent, system.bundle(source))
        return self._letter if accented == letter else system.spelt(accented)

    def _changed(self, segment: str) -> str:
        sound = self._system.sound(segment)
        if segment and not self._values:
            return segment
        if segment and sound is None:
            remedy = f"Give it features in a row under `sounds`: {segment} [+syllabic +high]"
            raise self._undecided(f"{segment} has no features to change", remedy)
        found = self._nearest.changed(sound, self._values, self._later)
        if len(found) == 1:
            return segment if found[0] == sound else self._system.spelt(found[0])
        change = f"{segment or NOTHING} → {matrix_text(self._values)}"
        if found:
            names = listed(map(self._system.spelt, found), "or")
            remedy = self._remedy(found)
            if segment.isupper():  # an archiphoneme
                remedy = f"If another rule should settle that, write or mend it. {remedy}"
            raise self._undecided(f"{change} could be {names}", remedy)
        if self._system.declared.inventory:
            message = f"{change} gives no segment of the inventory"
            raise self._undecided(message, "Add it to the `inventory`, or narrow the target.")
        remedy = "Narrow the target, or give a letter these features in a row under `sounds`."
        raise self._undecided(f"{change} gives no segment", remedy)

    def _remedy(self, tied: list[Sound]) -> str:
        first, *others = map(self._system.bundle, tied)
        has_inventory = self._system.declared.inventory
        otherwise = "write a rule for that segment" if has_inventory else "list the `inventory`"
        for feature in ("strident", "round", "high", "low", "back", *features.FEATURES):
            sign = features.value_of(first, feature)
            if sign != "0" and all(features.value_of(x, feature) != sign for x in others):
                example = f"[{sign}{feature}] gives {self._system.spelt(tied[0])}"
                return f"Add a feature to the output ({example}), or {otherwise}."
        return f"Tell them apart in a row under `sounds`, or {otherwise}."

    def _undecided(self, message: str, remedy: str) -> UndecidedError:
        return UndecidedError([Problem(self._place, message, remedy)])
