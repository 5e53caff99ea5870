"""Derived words written out as entries, for what takes only a listed dictionary.

Under sound rules a derived word is cited as lovable, and inflected from love+able. Its entry then
gets a label whose one rule respells the lemma, `<stem>able -> <stem>e+able`, and goes on to the
pattern. Words that are respelt alike share that label.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from crs.base import limits
from crs.base.characters import counted
from crs.base.graphs import reachable
from crs.core.sides import Side, Variable
from crs.core.system import FINAL, NO_MEANINGS, Origin, Rule, System
from crs.errors import LimitError, Place
from crs.language.description import Description
from crs.language.formation.closure import Closure
from crs.language.formation.rules import ChainLink, Lexeme, cycle_text
from crs.language.reading.forms import joined

# Under a cycle, so many steps are listed unless a depth is given: enough for un-lock-able.
# A large lexicon gets fewer, so as to keep to so many words.
_USUAL_DEPTH, _USUAL_MOST = 2, 100_000
# Enough to outvote chance for an affix, and too few to drown the listed words.
_EXAMPLES = 12
_STEM = Variable("stem", ".*")


class Descendants(NamedTuple):
    """A step to each derived word within a depth. `left_out` says what lies beyond, if anything."""

    links: list[ChainLink]
    left_out: str = ""


def descendants(closure: Closure, bases: Iterable[Lexeme], depth: int | None) -> Descendants:
    """The words that some entries give in at most so many steps.

    With no `depth` these are all or, where they are very many or have no end, those of the first.
    """
    most, last = limits.DERIVED_WORDS, depth
    if depth is None and closure.formation.cycle():
        most, last = _USUAL_MOST, _USUAL_DEPTH
    links: list[ChainLink] = []
    starts: dict[int, int] = {}  # for each number of steps, where its links start
    for steps, link in closure.descendants(bases):
        start = starts.setdefault(steps, len(links))
        links.append(link)
        is_too_deep = last is not None and steps > last
        if is_too_deep or (len(links) > most and depth is None):
            return Descendants(links[:start], _left_out(closure, links[start], steps - 1))
        if len(links) > most:
            raise LimitError(
                f"in {counted(steps, 'step')} there are more derived words than the limit of "
                f"{most:,}; ask for fewer, with --depth {steps - 1}"
            )
    return Descendants(links)


def _left_out(closure: Closure, beyond: ChainLink, depth: int) -> str:
    words = f"words derived in more than {counted(depth, 'step')}" if depth else "derived words"
    formation = closure.formation
    onward = reachable([beyond.rule], lambda rule: formation.rules_for(rule.target))
    cycle = formation.cycle([beyond.rule]) or formation.cycle(set(onward))
    cause = f" There is the cycle {cycle_text(cycle)}." if cycle else ""
    example = closure.lemma(beyond.derived.word)
    return f"Left out: {words}, such as {example}.{cause} --depth {depth + 1} gives the next."


def first_links(closure: Closure, most: int) -> dict[Place, list[ChainLink]]:
    """Up to so many words of each line, from listed words and from those. None has a line twice."""
    formation = closure.formation
    found: dict[Place, list[ChainLink]] = {x.place: [] for x in formation.rules if x.start}
    waiting: list[tuple[Lexeme, tuple[Place, ...]]] = [(x, ()) for x in closure.listed_lexemes()]
    for base, used in waiting:
        rules = formation.rules_for(base.label)
        wanted = [x for x in rules if len(found[x.place]) < most and x.place not in used]
        for link in closure.links_from(base, wanted):
            found[link.rule.place].append(link)
            waiting.append((link.derived, (*used, link.rule.place)))
    return found


def with_examples(description: Description) -> Mapping[str, Sequence[str]]:
    """The dictionary with a few words of each line, from which to learn what its affix means."""
    if (closure := description.closure) is None:
        return description.dictionary
    dictionary = dict(description.dictionary)
    for link in chain.from_iterable(first_links(closure, _EXAMPLES).values()):
        lemma = closure.lemma(link.derived.word)
        dictionary[lemma] = (*dictionary.get(lemma, ()), link.derived.label)
    return dictionary


def wholly_listed(description: Description) -> Description:
    """The same with all its derived words listed; a LimitError if that cannot be."""
    if (closure := description.closure) is None:
        return description
    if cycle := closure.formation.cycle():
        raise LimitError(f"its `derive` lines form the cycle {cycle_text(cycle)}")
    if expected_count(description) > limits.DERIVED_WORDS:
        raise LimitError(f"it has more derived words than the limit of {limits.DERIVED_WORDS:,}")
    links = descendants(closure, closure.listed_lexemes(), len(closure.formation.rules)).links
    return with_listed(description, (link.derived for link in links))


def expected_count(description: Description) -> int:
    """How many words would be listed if each line made one of each base; 0 if none can be."""
    formation = description.formation
    if formation is None or formation.cycle():
        return 0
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
    from difflib import SequenceMatcher

    old, new, size = SequenceMatcher(None, lemma, word, autojunk=False).find_longest_match()
    return (
        joined((lemma[:old], _STEM, lemma[old + size :])),
        joined((word[:new], _STEM, word[new + size :])),
    )
