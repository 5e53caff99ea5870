"""Rules, and the controlled rewriting system that holds them (Definition 3)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from crs.core.sides import Side, literal_prefix, literal_suffix
from crs.errors import Place

FINAL = "0"
NO_MEANINGS: frozenset[str] = frozenset()


class Origin(NamedTuple):
    """Where an author wrote a rule. A quintuple has only its place.

    One cell of a table becomes several rules. The first names the `table`; the others may name
    the `stem` that they make or the `alternation` that they belong to. `note` says it in words.
    A rule that was narrowed to one word keeps the `sides` that it was written with.
    """

    place: Place
    note: str = ""
    table: str = ""
    stem: str = ""
    alternation: str = ""
    sides: tuple[Side, Side] | None = None

    @property
    def opens_step(self) -> bool:
        """Whether the rule is a quintuple of the author's, or the first of a cell's rules."""
        return bool(self.table or not self.note)


class Rule(NamedTuple):
    """The quintuple (I, H, u, v, C)."""

    labels: tuple[str, ...]
    meanings: frozenset[str]
    left: Side
    right: Side
    continuations: tuple[str, ...]
    origin: Origin


class System:
    """A controlled rewriting system: its rules, indexed for both directions.

    `category_of` gives the category of each meaning that has one. Two values of one category
    clash; with no categories, meanings are the paper's plain sets.
    """

    def __init__(
        self, rules: Iterable[Rule], category_of: Mapping[str, str], boundary: str = ""
    ) -> None:
        self.rules = tuple(rules)
        self.category_of = category_of
        self.boundary = boundary
        self.by_label: dict[str, list[Rule]] = {}
        self.by_continuation: dict[str, list[Rule]] = {}
        for rule in self.rules:
            for label in rule.labels:
                self.by_label.setdefault(label, []).append(rule)
            for continuation in rule.continuations:
                self.by_continuation.setdefault(continuation, []).append(rule)
        self._forward: dict[str, _AffixIndex] = {}
        self._backward: dict[str, _AffixIndex] = {}

    def rules_from(self, label: str, word: str) -> list[Rule]:
        """The rules with this label whose left side's letters fit the word, in written order."""
        if label not in self._forward:
            rules = self.by_label.get(label, [])
            self._forward[label] = _AffixIndex(rules, [rule.left for rule in rules])
        return self._forward[label].candidates(word)

    def rules_into(self, continuation: str, word: str) -> list[Rule]:
        """The rules with this continuation whose right side's letters fit the word."""
        if continuation not in self._backward:
            rules = self.by_continuation.get(continuation, [])
            self._backward[continuation] = _AffixIndex(rules, [rule.right for rule in rules])
        return self._backward[continuation].candidates(word)

    def clash(self, meanings: frozenset[str]) -> tuple[str, str] | None:
        return clash(meanings, self.category_of)


def clash(meanings: frozenset[str], category_of: Mapping[str, str]) -> tuple[str, str] | None:
    """Two of the meanings that exclude each other, so that the set does not unify."""
    if len(set(map(category_of.get, meanings))) == len(meanings):
        return None
    taken: dict[str, str] = {}
    for meaning in sorted(meanings):
        category = category_of.get(meaning)
        if category is not None and taken.setdefault(category, meaning) != meaning:
            return taken[category], meaning
    return None


def cycle_names(labels: Sequence[str], rules: Sequence[Rule]) -> list[str]:
    """A cycle in the author's names, back to the first. Each rule is taken at its label."""
    names = [
        rule.origin.table or label
        for label, rule in zip(labels, rules, strict=False)
        if rule.origin.opens_step
    ]
    names = names or [rules[0].origin.alternation or labels[0]]
    return [*names, names[0]]


class _AffixIndex:
    """Rules by the letters that a side ends with or, failing that, begins with."""

    def __init__(self, rules: Sequence[Rule], sides: Sequence[Side]) -> None:
        self._rules = rules
        self._by_suffix: dict[str, list[int]] = {}
        self._by_prefix: dict[str, list[int]] = {}
        for number, side in enumerate(sides):
            if suffix := literal_suffix(side):
                self._by_suffix.setdefault(suffix, []).append(number)
            else:
                self._by_prefix.setdefault(literal_prefix(side), []).append(number)
        self._suffix_lengths = set(map(len, self._by_suffix))
        self._prefix_lengths = set(map(len, self._by_prefix))

    def candidates(self, word: str) -> list[Rule]:
        numbers: set[int] = set()
        for length in self._suffix_lengths:
            numbers.update(self._by_suffix.get(word[-length:], ()))
        for length in self._prefix_lengths:
            numbers.update(self._by_prefix.get(word[:length], ()))
        return [self._rules[number] for number in sorted(numbers)]
