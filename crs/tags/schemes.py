"""Readings in other people's tags, and their requests in ours.

A mapping gives each set of meanings its tags. Nothing translates the other way: a request is
answered by tagging a whole paradigm and keeping the readings that have the tags asked for. So the
two directions cannot disagree, and a request may say as little as gold data does.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from crs.base.characters import clean
from crs.errors import RequestError, did_you_mean
from crs.language.reading.features import Cell
from crs.lookup.readings import Reading
from crs.tags.mapping import TagCondition, TagMapping, read_mapping
from crs.tags.notations import Choice, Positional

if TYPE_CHECKING:
    from crs.language.description import Description
    from crs.language.outline import Outline

Filter = Callable[[Sequence[Reading]], list[Reading]]
_REMEMBERED_REQUESTS = 4096


class _Tagging(NamedTuple):
    """What a mapping says of one set of meanings. `marks` numbers the ways it is marked."""

    written: frozenset[str]
    answers_to: frozenset[str]
    marks: frozenset[int | str]


class _Conditions:
    """Many conditions tested at once. Each distinct selector in them is a bit."""

    def __init__(self, conditions: list[TagCondition]) -> None:
        selectors = dict.fromkeys(part for each in conditions for parts in each for part in parts)
        bits = {selector: 1 << number for number, selector in enumerate(selectors)}
        self._masks = [
            (number, required, required | sum({bits[part] for part in denied}))
            for number, (parts, denied) in enumerate(conditions)
            if set(parts).isdisjoint(denied)
            for required in [sum({bits[part] for part in parts})]
        ]
        self._by_cell: dict[Cell, int] = defaultdict(int)
        for selector, bit in bits.items():
            for cell in selector:
                self._by_cell[cell] |= bit
        self._by_meaning = {min(c): self._by_cell.pop(c) for c in [*self._by_cell] if len(c) == 1}

    def holding(self, meanings: Cell) -> list[int]:
        """The numbers of the conditions that hold."""
        found = 0
        for meaning in meanings:
            found |= self._by_meaning.get(meaning, 0)
        for cell in filter(meanings.issuperset, self._by_cell):
            found |= self._by_cell[cell]
        return [number for number, required, tested in self._masks if found & tested == required]


def load_scheme(description: Description | Outline, name: str) -> Scheme:
    sources = description.settings.tags
    if name not in sources:
        declare = f"A line `tags {name[:80]} FILE` in its .crs file declares one."
        known = f"Its schemes are: {', '.join(sources)}." if sources else f"It has none. {declare}"
        raise RequestError(f"{description.recipe.name} has no tag scheme {name[:80]!r}. {known}")
    mapping = read_mapping(name, sources[name], description.features)
    return Scheme(name, mapping, description.features.styles)


class Scheme:
    """Writes readings in a scheme's tags, and selects readings by them."""

    def __init__(self, name: str, mapping: TagMapping, styles: Cell) -> None:
        self.name = name
        self._mapping = mapping
        self._notation = mapping.notation
        self.is_positional = isinstance(mapping.notation, Positional)
        self._styles = styles
        named = [tag for rule in mapping.rules for tag in (*rule.written, *rule.understood)]
        named += [tag for each in mapping.paraphrases for tags in each for tag in tags]
        self._known = {tag: tag for tag in named}
        self._folded = {tag.casefold(): tag for tag in named}
        self._tracked = {self._notation.slot(tag) for tag in named if "=" in tag}
        self._conditions = _Conditions([rule.condition for rule in mapping.rules])
        self._slots = [self._by_slot(rule.written) for rule in mapping.rules]
        self._text = cache(self._text_of)
        self._tagging = cache(self._tag)
        self._implied_by = cache(self._implied_by_tag)
        self._narrower = lru_cache(_REMEMBERED_REQUESTS)(self._new_narrower)
        self._chooser = lru_cache(_REMEMBERED_REQUESTS)(self._new_chooser)

    def write(self, reading: Reading) -> str:
        return self._text(reading.meanings)

    def written_features(self) -> frozenset[str]:
        """The features, such as Case, that some reading is written with."""
        return frozenset(slot for slots in self._slots for slot in slots)

    def narrower(self, tags: str) -> Filter:
        """A function that keeps the readings which have these tags."""
        return self._narrower(tags)

    def chooser(self, tags: str) -> Filter:
        """A function from an entry's paradigm to the readings that these tags ask for.

        Of those that have the tags it keeps the least marked, so a request that is silent about
        negation or style gets the affirmative, standard form.
        """
        return self._chooser(tags)

    def implied(self, tags: str) -> Cell:
        """Some meanings that every reading with these tags has."""
        choices = [] if self._mapping.paraphrases else self._request(tags)
        return frozenset().union(*(self._implied_by(*each) for each in choices if len(each) == 1))

    def _implied_by_tag(self, tag: str) -> Cell:
        names = {tag, self._notation.slot(tag)}
        implied = [
            frozenset().union(*(frozenset.intersection(*part) for part in rule.condition.required))
            for rule in self._mapping.rules
            if not names.isdisjoint([*rule.written, *rule.understood])
        ]
        return frozenset.intersection(*implied) if implied else frozenset()

    def require_features(self, names: Iterable[str]) -> None:
        """Refuse the name of a feature, such as Case, that the mapping does not mention."""
        known = list(dict.fromkeys(tag.partition("=")[0] for tag in self._known))
        for name in sorted(set(names) - set(known)):
            hint = did_you_mean(
                name, known, f"The features are: {' '.join(sorted(self._tracked))}."
            )
            raise RequestError(f"unknown {self.name} feature {name[:80]!r}. {hint}")

    def _text_of(self, meanings: Cell) -> str:
        return self._notation.join(self._written(self._conditions.holding(meanings)))

    def _written(self, rules: list[int]) -> list[str]:
        slots: dict[str, list[str]] = {}
        for number in rules:
            slots.update(self._slots[number])
        return [tag for tags in slots.values() for tag in tags]

    def _tag(self, meanings: Cell) -> _Tagging:
        rules = self._conditions.holding(meanings)
        written = self._written(rules)
        understood = [tag for number in rules for tag in self._mapping.rules[number].understood]
        marks = [n for n, mark in enumerate(self._mapping.marked) if mark.holds(meanings)]
        return _Tagging(
            frozenset(written),
            frozenset(written + understood),
            frozenset([*marks, *(self._styles & meanings)]),
        )

    def _by_slot(self, tags: Iterable[str]) -> dict[str, list[str]]:
        slots: dict[str, list[str]] = {}
        for tag in dict.fromkeys(tags):
            slots.setdefault(self._notation.slot(tag), []).append(tag)
        return slots

    def _new_narrower(self, tags: str) -> Filter:
        typed = self._request(tags)
        spelt_out = frozenset(tag for choice in typed for tag in choice)
        # A feature's name alone, in a mapping, stands for each of its values.
        choices = [{*each, *map(self._notation.slot, each)} for each in self._paraphrased(typed)]

        @cache
        def fits(meanings: Cell) -> bool:
            tagging = self._tagging(meanings)
            has_all = all(choice & tagging.answers_to for choice in choices)
            return has_all or tagging.written == spelt_out

        return lambda readings: [reading for reading in readings if fits(reading.meanings)]

    def _new_chooser(self, tags: str) -> Filter:
        narrow = self.narrower(tags)
        spelt_out = frozenset(tag for choice in self._request(tags) for tag in choice)

        def choose(paradigm: Sequence[Reading]) -> list[Reading]:
            tagged = [(reading, self._tagging(reading.meanings)) for reading in narrow(paradigm)]
            marks = {tagging.marks for _, tagging in tagged}
            least = {each for each in marks if not any(other < each for other in marks)}
            chosen = [reading for reading, tagging in tagged if tagging.marks in least]
            # A mark that the scheme cannot write must not keep a form from being read back.
            return chosen + [
                reading
                for reading, tagging in tagged
                if tagging.marks not in least and tagging.written == spelt_out
            ]

        return choose

    def _request(self, tags: str) -> list[Choice]:
        if not self._notation.is_readable:
            raise RequestError(
                f"{self.name} tags are for output only; ask in meanings or in another scheme"
            )
        choices = self._notation.split(clean(tags), self._known)
        return [
            tuple(self._spelling(part) for tag in choice for part in self._alternatives(tag))
            for choice in choices
        ]

    def _alternatives(self, tag: str) -> list[str]:
        """`MASC+NEUT` is either value, unless the mapping has that tag or lacks one of the two."""
        parts = tag.split("+")
        is_choice = all(part.casefold() in self._folded for part in parts)
        return parts if is_choice and tag.casefold() not in self._folded else [tag]

    def _spelling(self, tag: str) -> str:
        """A tag as the mapping spells it. A feature that it only names may have any value."""
        if known := self._known.get(tag) or self._folded.get(tag.casefold()):
            return known
        name, _, value = tag.partition("=")
        feature = self._folded.get(name.casefold())
        if value and feature and feature not in self._tracked:
            return f"{feature}={value}"
        siblings = [each for each in self._known if each.startswith(f"{name}=")]
        listed = f"The tags are: {' '.join(siblings or self._known) or 'none'}."
        hint = did_you_mean(tag, self._known, listed)
        raise RequestError(f"unknown {self.name} tag {tag[:80]!r}. {hint}")

    def _paraphrased(self, choices: list[Choice]) -> list[Choice]:
        for present, absent, meant in self._mapping.paraphrases:
            replaced = [(tag,) for tag in present]
            is_denied = any(tag in choice for tag in absent for choice in choices)
            if all(choice in choices for choice in replaced) and not is_denied:
                choices = [choice for choice in choices if choice not in replaced]
                choices += [(tag,) for tag in meant]
        return choices
