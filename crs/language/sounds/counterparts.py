"""Settling what each part of the output of a textbook's rule refers to.

In `V N → Ṽ / __ #` the output is the target's V, since that is its only one. In `V C → [+long] ∅`
the sides pair off by position. Anything else needs an index: `Vᵢ Vᵢ → Vᵢː`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from crs.errors import fault
from crs.language.sounds.matrices import CLASS_LETTERS
from crs.phonology import features, patterns
from crs.phonology.features import PLACE, Value
from crs.phonology.patterns import OneOf
from crs.phonology.segments import BOUNDARY
from crs.phonology.sound_system import SoundSystem
from crs.phonology.textbook import (
    NOTHING,
    WORD_EDGE,
    ItemGroup,
    Items,
    Symbol,
    WrittenChange,
    WrittenContext,
    WrittenRule,
    nodes_of,
    settings_of,
    symbols_of,
    variable_of,
)

SHAPE = "A sound rule is: [-sonorant] → [-voice] / __ #. Write ∅ for nothing."
# What a diacritic says. An output that leaves the diacritic out takes it off: Vː → V.
_MARKED = (
    "long",
    "nasal",
    "spread glottis",
    "constricted glottis",
    "aspirated",
    "palatalized",
    "round",
    *features.ACCENTS,
)
_MOST_ITEMS = 400


class Resolver:
    """Links a rule's braces and outputs to their counterparts, and refuses what has none."""

    def __init__(self, rule: WrittenRule, system: SoundSystem) -> None:
        self._rule = rule
        self._system = system

    def resolved(self) -> WrittenRule:
        rule = self._rule
        if len(rule.matched) + len(rule.made) > _MOST_ITEMS:
            raise fault(rule.place, "this rule is too long", "Split it into several.")
        is_of_vowels = any(
            CLASS_LETTERS["V"] in each.values and any(x.feature == PLACE for x in each.values)
            for each in rule.matched + rule.made
        )
        self._map_symbols(lambda symbol: self._with_index(symbol, rule))
        if is_of_vowels:
            self._map_symbols(_with_vowel_place)
        for symbol in self._rule.matched + self._rule.made:
            _require_single(symbol)
        changes = [self._linked(number, each) for number, each in enumerate(self._rule.changes)]
        self._rule = self._rule._replace(changes=tuple(map(self._with_sources, changes)))
        settings_of(self._rule)
        return self._rule

    def _map_symbols(self, change: Callable[[Symbol], Symbol]) -> None:
        rule = self._rule
        changes = (
            x._replace(target=_mapped(x.target, change), output=_mapped(x.output, change))
            for x in rule.changes
        )
        contexts = (WrittenContext(*(_mapped(side, change) for side in x)) for x in rule.contexts)
        self._rule = rule._replace(changes=tuple(changes), contexts=tuple(contexts))

    def _with_index(self, symbol: Symbol, rule: WrittenRule) -> Symbol:
        """C₁ and V₁ are two segments, while [+nasal]₁ is the C₁ of its rule."""
        names = {x.name for x in rule.matched if x.subscript == symbol.subscript and x.name}
        if not symbol.subscript or len(names) < 2:
            return symbol
        return symbol._replace(subscript=symbol.name + symbol.subscript)

    def _linked(self, number: int, change: WrittenChange) -> WrittenChange:
        """The change with the braces of its output tied to some in its target or context."""
        target, output = list(change.target), list(change.output)
        for position, braces in enumerate(change.output):
            if isinstance(braces, Symbol):
                continue
            inner = (each for option in braces.options for each in option)
            if (
                braces.repeats
                or not all(braces.options)
                or any(isinstance(x, ItemGroup) for x in inner)
            ):
                remedy = "For a change that need not happen, write (→) or add (optional)."
                raise fault(braces.place, "an output has no optional or repeated items", remedy)
            link = f"{number}.{position}"
            output[position] = braces._replace(link=link)
            if not _link_first(target, link, len(braces.options)):
                self._link_contexts(link, braces)
        return change._replace(target=tuple(target), output=tuple(output))

    def _link_contexts(self, link: str, braces: ItemGroup) -> None:
        contexts = []
        for left, right in self._rule.contexts:
            items = [*left, *right]
            if not _link_first(items, link, len(braces.options)):
                message = f"nothing says which of {braces.text} to take"
                remedy = "Give the target or the context as many alternatives: {p, t} → {b, d}."
                raise fault(braces.place, message, remedy)
            contexts.append(WrittenContext(tuple(items[: len(left)]), tuple(items[len(left) :])))
        self._rule = self._rule._replace(contexts=tuple(contexts))

    def _with_sources(self, change: WrittenChange) -> WrittenChange:
        for symbol in symbols_of(change.target + change.output):
            if symbol.letter == WORD_EDGE:
                remedy = "Put it after a slash: d → t / __ #. The letter is \\#."
                raise fault(symbol.place, "# belongs in a context", remedy)
        self._refuse_lookalike(change)
        target = change.target
        if all(isinstance(each, Symbol) and each.letter == NOTHING for each in target):
            target = ()
            if all(each.letter == NOTHING for each in symbols_of(change.output)):
                raise fault(change.output[0].place, "this change inserts nothing", SHAPE)
        elif not _always(target, lambda symbol: symbol.letter != NOTHING):
            remedy = "Make one of its items obligatory. To insert, write ∅ → a."
            raise fault(target[0].place, "this target can match nothing at all", remedy)
        output = tuple(
            _mapped((item,), lambda each: self._sourced(each, position, target, change))[0]  # noqa: B023
            for position, item in enumerate(change.output)
        )
        return change._replace(target=target, output=output)

    def _sourced(
        self, symbol: Symbol, position: int, target: Items, change: WrittenChange
    ) -> Symbol:
        """A symbol of the output, with the items of the target that it is made of."""
        for variable in filter(None, map(variable_of, symbol.values)):
            self._require_bound(symbol, target, variable[0], _having(variable))
        if symbol.subscript:
            self._require_bound(
                symbol, target, symbol.text, lambda x: x.subscript == symbol.subscript
            )
            return self._unmarked(
                symbol, [x for x in symbols_of(target) if x.subscript == symbol.subscript]
            )
        is_paired = len(target) == len(change.output)
        numbers = [str(number) for number, _ in enumerate(target, 1)]
        has_tone_numbers = any(each.letter.isdigit() for each in symbols_of(target))
        if symbol.letter in numbers and numbers[1:] and not has_tone_numbers:  # C V → 2 1
            return self._from(symbol._replace(letter=""), target, numbers.index(symbol.letter))
        if symbol.letter:
            return self._with_accent(symbol, target, [position] if is_paired else None, change)
        alike = [n for n, item in enumerate(target) if symbol.name and _name(item) == symbol.name]
        is_bare = bool(symbol.name) and set(symbol.values) <= {CLASS_LETTERS.get(symbol.name)}
        if len(alike) == 1:
            return self._from(symbol, target, alike[0])
        if is_paired and (position in alike or not is_bare):
            return self._from(symbol, target, position)
        if len(target) < 2 and not is_bare:
            return self._from(symbol, target, 0) if target else symbol
        remedy = "Give it an index, and the same one to the segment that is meant: Vᵢ … Vᵢ."
        raise fault(symbol.place, f"nothing says which segment {symbol.text} is", remedy)

    def _from(self, symbol: Symbol, target: Items, position: int) -> Symbol:
        item = target[position]
        if _repeats(item):
            remedy = "Change one segment, and put the others in the context: / __ C₀ #."
            raise fault(item.place, f"{item.text} is of any length, and cannot be copied", remedy)
        sources = [item] if isinstance(item, Symbol) else []
        return self._unmarked(symbol, sources)._replace(sources=(position,))

    def _unmarked(self, symbol: Symbol, sources: list[Symbol]) -> Symbol:
        """A bare class in an output lacks the diacritics that it has in the target: Vː → V."""
        if not symbol.name or set(symbol.values) - {CLASS_LETTERS.get(symbol.name)}:
            return symbol
        is_alone = all(len(x.target) == len(x.output) == 1 for x in self._rule.changes)
        lost = (
            Value("-", value.feature)
            for source in sources
            for value in source.values
            if value.sign == "+" and value.feature in _MARKED
            if is_alone or value not in source.bracketed
        )
        return symbol._replace(values=(*symbol.values, *lost))

    def _with_accent(
        self, symbol: Symbol, target: Items, positions: list[int] | None, change: WrittenChange
    ) -> Symbol:
        """A letter takes its counterpart's accent or, as the first vowel, that of any target."""
        sound = self._system.sound(symbol.letter)
        if sound is None or sound.accent or not self._bears_accent(symbol):
            return symbol
        if positions is None:
            vowels = [each for each in symbols_of(change.output) if self._is_vowel(each)]
            positions = list(range(len(target))) if vowels[:1] == [symbol] else []

        def lends_accent(item: Symbol | ItemGroup) -> bool:
            own = [self._system.sound(each.letter) for each in symbols_of((item,))]
            is_removed = any(x and x.accent and x._replace(accent="") == sound for x in own)
            bears = any(map(self._bears_accent, symbols_of((item,))))
            return bears and not is_removed and not _repeats(item)

        return symbol._replace(sources=tuple(n for n in positions if lends_accent(target[n])))

    def _refuse_lookalike(self, change: WrittenChange) -> None:
        """The Greek ε by itself, or the vowel ø where a consonant is to vanish or be put in."""
        sides = [list(symbols_of(change.target)), list(symbols_of(change.output))]
        for one, other in (sides, sides[::-1]):
            place = one[0].place
            is_alone = len(one) == 1 and place.text[place.column - 1] != '"'
            is_vowel = any(self._is_vowel(x) or x.letter in (NOTHING, "ɥ", "j") for x in other)
            if is_alone and (one[0].letter == "ε" or (one[0].letter == "ø" and not is_vowel)):
                remedy = f'Write ∅ or 0 for nothing, and "{one[0].letter}" for the vowel.'
                raise fault(place, f"{one[0].letter} is a vowel, though it looks like ∅", remedy)

    def _is_vowel(self, symbol: Symbol) -> bool:
        return self._may_be(symbol, "syllabic")

    def _bears_accent(self, symbol: Symbol) -> bool:
        return self._may_be(symbol, "sonorant")

    def _may_be(self, symbol: Symbol, feature: str) -> bool:
        if symbol.letter:
            return (self._system.features(symbol.letter) or {}).get(feature, "-") != "-"
        return not {Value("-", feature), Value("-", "sonorant")} & set(symbol.values)

    def _require_bound(
        self, symbol: Symbol, target: Items, name: str, binds: Callable[[Symbol], bool]
    ) -> None:
        if not all(_always(left + target + right, binds) for left, right in self._rule.contexts):
            remedy = "Put it in the target or in every context too, outside parentheses."
            raise fault(
                symbol.place, f"the output has {name}, but nothing gives it a value", remedy
            )


def _mapped(items: Items, change: Callable[[Symbol], Symbol]) -> Items:
    return tuple(
        change(item)
        if isinstance(item, Symbol)
        else item._replace(options=tuple(_mapped(each, change) for each in item.options))
        for item in items
    )


def _always(items: Iterable[Symbol | ItemGroup], test: Callable[[Symbol], bool]) -> bool:
    """Whether every match of the items has a symbol that passes the test."""
    return any(
        test(item)
        if isinstance(item, Symbol)
        else not item.repeats and all(_always(each, test) for each in item.options)
        for item in items
    )


def _having(variable: str) -> Callable[[Symbol], bool]:
    return lambda symbol: variable in map(variable_of, symbol.values)


def _link_first(items: list[Symbol | ItemGroup], link: str, count: int) -> bool:
    """Link the first free braces that have so many alternatives, if there are any."""
    for position, item in enumerate(items):
        is_free = isinstance(item, ItemGroup) and not item.link and not item.repeats
        if (
            is_free
            and isinstance(item, ItemGroup)
            and len(item.options) == count
            and all(item.options)
        ):
            items[position] = item._replace(link=link)
            return True
    return False


def _name(item: Symbol | ItemGroup) -> str:
    """The class that an item is of: [+syllabic +high] is a V."""
    if isinstance(item, ItemGroup):
        return ""
    return item.name or next((x for x, value in CLASS_LETTERS.items() if value in item.values), "")


def _repeats(item: Symbol | ItemGroup) -> bool:
    for node in nodes_of((item,)):
        if isinstance(node, ItemGroup) and node.repeats:
            return True
        inner = patterns.items_of(node.body or ()) if isinstance(node, Symbol) else ()
        if any(isinstance(each, patterns.Repeat) for each in inner):
            return True
    return False


def _require_single(symbol: Symbol) -> None:
    if symbol.letter in (BOUNDARY, WORD_EDGE) or symbol.body is None:
        return
    is_single = len(symbol.body) == 1 and isinstance(symbol.body[0], OneOf)
    if (symbol.values and not is_single) or (symbol.subscript and _repeats(symbol)):
        message = f"{symbol.name} may be several segments, so it takes no features or index"
        raise fault(symbol.place, message, "Give it a type such as [ptk].")


def _with_vowel_place(symbol: Symbol) -> Symbol:
    """A vowel's place is its height, backness and rounding, each a variable of its own."""
    values: list[Value] = []
    for value in symbol.values:
        if value.feature == PLACE:
            signs = (chr(ord(value.sign) + 0x100 * n) for n in range(1, 6))
            values += map(Value, signs, features.VOWEL_PLACE)
        else:
            values.append(value)
    return symbol._replace(values=tuple(values))
