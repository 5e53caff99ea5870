"""Derived words written out as entries, for what takes only a listed dictionary.

Under sound rules a derived word is cited as lovable, and inflected from love+able. Its entry then
gets a label whose one rule respells the lemma, `<stem>able -> <stem>e+able`, and goes on to the
pattern. Words that are respelt alike share that label.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from difflib import SequenceMatcher
from typing import NamedTuple

from crs.base import limits
from crs.core.sides import Side, Variable
from crs.core.system import FINAL, NO_MEANINGS, Origin, Rule, System
from crs.errors import LimitError, Place
from crs.language.description import Description
from crs.language.formation.closure import Closure
from crs.language.formation.rules import Formation, Lexeme, Link
from crs.language.reading.forms import joined

_STEM = Variable("stem", ".*")


class Descendants(NamedTuple):
    """A step to each derived word within a depth, and one of those `beyond` it, if there is any."""

    links: list[Link]
    beyond: Link | None


def descendants(closure: Closure, bases: Iterable[Lexeme], depth: int | None) -> Descendants:
    """The words that the entries give in at most so many steps."""
    links: list[Link] = []
    for steps, link in closure.descendants(bases):
        if depth is not None and steps > depth:
            return Descendants(links, link)
        links.append(link)
        if len(links) > limits.DERIVED_WORDS:
            raise LimitError(
                f"in {steps} steps there are more derived words than the limit of "
                f"{limits.DERIVED_WORDS:,}; ask for fewer, with --depth {steps - 1}"
            )
    return Descendants(links, None)


def expected_count(formation: Formation, description: Description) -> int | None:
    """How many words there would be if each line made one of each base; None under a cycle."""
    if formation.cycle():
        return None
    bases = Counter(label for labels in description.dictionary.values() for label in labels)
    total = 0
    while bases:
        derived: Counter[str] = Counter()
        for label, count in bases.items():
            for rule in formation.rules_for(label):
                derived[rule.target] += count
        total, bases = total + derived.total(), derived
    return total


def with_listed(description: Description, lexemes: Iterable[Lexeme]) -> Description:
    """A description without `derive` lines, whose dictionary has these derived words too."""
    closure = description.closure
    dictionary, patterns = dict(description.dictionary), dict(description.patterns)
    respellings: dict[tuple[Side, Side, str], str] = {}
    for word, label in lexemes:
        lemma = closure.lemma(word) if closure else word
        if lemma != word:
            key, pattern = (*_sides(lemma, word), label), patterns[label]
            label = respellings.setdefault(key, f"{label} {len(respellings)}")
            patterns[label] = pattern
        if label not in dictionary.get(lemma, ()):
            dictionary[lemma] = (*dictionary.get(lemma, ()), label)
    system = description.system
    rules = list(system.rules)
    origin = Origin(Place(description.recipe.name), "the underlying form of a derived word")
    for (left, right, onward), label in respellings.items():
        ended = joined((*right, system.boundary)) if onward == FINAL else right
        rules.append(Rule((label,), NO_MEANINGS, left, ended, (onward,), origin))
    if respellings:
        system = System(rules, system.category_of, system.boundary)
    return replace(
        description, system=system, dictionary=dictionary, patterns=patterns, formation=None
    )


def _sides(lemma: str, word: str) -> tuple[Side, Side]:
    """A rule from the one to the other that keeps the longest stretch which they share."""
    old, new, size = SequenceMatcher(None, lemma, word, autojunk=False).find_longest_match()
    return (
        joined((lemma[:old], _STEM, lemma[old + size :])),
        joined((word[:new], _STEM, word[new + size :])),
    )
