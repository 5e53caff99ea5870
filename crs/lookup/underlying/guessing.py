"""The underlying forms that a word may have if its stem is in no lexicon.

For baking they are baking itself, bak+ing, bake+ing and more. A stem could hide any number of
letters that the rules delete or change, so this alone of the searches has a bound.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Container, Iterator
from functools import cache
from itertools import combinations

from crs.base import limits
from crs.base.graphs import leading_to, reachable
from crs.core.sides import literal_prefix, literal_suffix
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.language.description import Description
from crs.language.joining_marks import joins_letter_before
from crs.lookup.underlying.stems import Affix, AffixingLabels, letters_of
from crs.lookup.underlying.walk import Spot, Walk, too_many_steps

_MOST_HIDDEN = 2
# Letters are hidden only among so many at each end of a stem, where affixes make rules apply.
# Otherwise a word of n letters would have some n² underlying forms.
_OPEN_START, _OPEN_END = 3, 10
_FIRST = "\n"
_MOST_JOINS = 2
_SPOKEN = ("Ll", "Lo", "Mn", "Mc")


class OpenSearch:
    """Finds the underlying forms of a word whose stem may be any string.

    `lemma_letters` are those of the known lemmas, and the small letters of the sound rules.
    """

    def __init__(self, description: Description, entry_labels: Container[str]) -> None:
        system, self._phonology = description.system, description.phonology
        self._system = system
        self._affixes = AffixingLabels(system, is_lenient=True)
        named = "".join(self._phonology.letters)
        self.lemma_letters = set("".join(description.dictionary))
        spoken = (*_SPOKEN, "Lm") if self._phonology.system else _SPOKEN  # such as ː
        self.lemma_letters.update(c for c in named if unicodedata.category(c) in spoken)
        plain = AffixingLabels(system).of
        inner = [rule for rule in system.rules if not plain.keys() >= set(rule.labels)]
        self._stem_letters = self.lemma_letters | _inner_letters(system, inner)
        self._sample = self._phonology.sample_of([*self._stem_letters, *letters_of(system.rules)])
        # Affixes may start at an entry, or after a rule that does more than add them.
        entries = (label for label in system.by_label if label in entry_labels)
        after = (label for rule in inner for label in rule.continuations)
        firsts = dict.fromkeys([FINAL, *entries, *after])
        # One label stands for them all. Each affix gets a meaning of its own, to stay apart.
        self._affixes.of[_FIRST] = [Affix("", "", NO_MEANINGS, FINAL)] + [
            Affix(prefix, suffix, meanings | {f"{prefix}\n{suffix}\n{onward}"}, onward)
            for prefix, suffix, meanings, onward in dict.fromkeys(
                affix for label in firsts for affix in self._affixes.of.get(label, ())
            )
            if prefix or suffix or onward not in firsts
        ]
        self._marks = {piece[0] for piece in letters_of(system.rules) if piece}

    def underlying_forms(self, form: str) -> list[str]:
        """Each that the sound rules turn into the form, and that has a shape the affixes allow."""
        if not self._phonology.rules:
            return _unjoined(form, self._marks)
        letters = sorted(self._stem_letters | letters_in(form))
        transducer = self._phonology.transducer(" ".join([form, *letters_in(form)]), self._sample)
        walk = Walk(form, transducer, self._affixes, self._system)
        graph = walk.any_stems(letters, _MOST_HIDDEN)
        # For each start and end of a stem, the prefixes and suffixes that make up the rest.
        around = {
            (start, end): {each[:2] for each in walk.completions(_FIRST, NO_MEANINGS, start, end)}
            for start, end in dict.fromkeys(spot[:2] for spot in graph)
        }
        ends = [spot for spot in graph if around[spot[:2]]]
        found: set[str] = set()
        for text, spot in _stems(form, graph, ends):
            found.update(prefix + text + suffix for prefix, suffix in around[spot[:2]])
        return sorted(found)


def _unjoined(form: str, marks: Container[str]) -> list[str]:
    """The form, and its spellings in which one of these marks has not yet joined its letter."""
    clusters: list[str] = []
    for character in unicodedata.normalize("NFD", form):
        if clusters and joins_letter_before(character):
            clusters[-1] += character
        else:
            clusters.append(character)
    spellings = {"": 0}
    for cluster in clusters:
        whole = unicodedata.normalize("NFC", cluster)
        cuts = (
            unicodedata.normalize("NFC", cluster[:at] + cluster[end:]) + cluster[at:end]
            for at, end in combinations(range(1, len(cluster) + 1), 2)
            if cluster[at] in marks
        )
        ways = [whole, *(x for x in cuts if x != whole == unicodedata.normalize("NFC", x))]
        spellings = {
            start + way: joins + (way != whole)
            for start, joins in spellings.items()
            for way in (ways if joins < _MOST_JOINS else ways[:1])
        }
        if len(spellings) > limits.SEARCH_STEPS:
            raise too_many_steps(form)
    return list(spellings)


def _inner_letters(system: System, inner: list[Rule]) -> set[str]:
    """The letters that these rules may leave inside what looks like a stem.

    They are those written between variables, and those of affixes that a later rule cuts into.
    """

    def earlier(label: str) -> Iterator[str]:
        return (each for rule in system.by_continuation.get(label, ()) for each in rule.labels)

    @cache
    def affix_letters_before(labels: tuple[str, ...]) -> set[str]:
        rules = (x for to in reachable(labels, earlier) for x in system.by_continuation.get(to, ()))
        return set("".join(literal_prefix(x.right) + literal_suffix(x.right) for x in rules))

    letters: set[str] = set()
    for rule in inner:
        variables = [at for at, piece in enumerate(rule.right) if not isinstance(piece, str)]
        middle = rule.right[variables[0] : variables[-1]] if variables else rule.right
        letters.update(*(piece for piece in middle if isinstance(piece, str)))
        sought = set("".join(piece for piece in rule.left if isinstance(piece, str)))
        before = affix_letters_before(rule.labels)
        if not sought.isdisjoint(before) or (not sought and len(variables) > 1):
            letters |= before
    return letters


def _stems(
    form: str, graph: dict[Spot, list[tuple[str, Spot]]], ends: list[Spot]
) -> Iterator[tuple[str, Spot]]:
    """The strings that lead to these ends, and deep inside have only letters of the form there."""
    written = unicodedata.normalize("NFD", form)
    useful = leading_to(ends, ((a, b) for a, edges in graph.items() for _, b in edges))
    near_an_end = {at - back for at in {x.point[1] for x in ends} for back in range(_OPEN_END + 1)}

    @cache
    def edges_from(spot: Spot) -> list[tuple[str, Spot]]:
        at = spot.point[1]
        is_open = at < spot.start[1] + _OPEN_START or at in near_an_end
        nearby = written[at : at + _OPEN_END]
        return [
            (letter, to)
            for letter, to in graph[spot]
            if to in useful and (is_open or unicodedata.normalize("NFD", letter) in nearby)
        ]

    def onward(stem: tuple[str, Spot]) -> Iterator[tuple[str, Spot]]:
        return ((stem[0] + letter, to) for letter, to in edges_from(stem[1]))

    starts = (("", x) for x in graph if x.point == x.start and set(x.reached) == {x.start[1]})
    for count, stem in enumerate(reachable(starts, onward)):
        if count > limits.SEARCH_STEPS:
            raise too_many_steps(form)
        yield stem


def letters_in(form: str) -> set[str]:
    """A form's characters, and each without its last parts, which may be a suffix: 사 in 산."""
    parts = (unicodedata.normalize("NFD", character) for character in set(form))
    beginnings = (each[:end] for each in parts for end in range(1, len(each)))
    return {*form, *(unicodedata.normalize("NFC", each) for each in beginnings)}
