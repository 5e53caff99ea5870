"""Named stems, and how each is regularly made from the lemma's stem or from another.

pensar has piens- in some zones, and contar has cuent- in the same ones. These zones build on a stem
of their own, which for most verbs is just the lemma's. Before a clitic they have piéns-, cuént- and
hábl-. That is a third stem, and the shortest way to say it is: the second, with an accent.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from os.path import commonprefix
from typing import NamedTuple

from crs.induction.finding.alignment import Aligner, Change
from crs.induction.finding.classes import ClassFit, Fitter, InflectionClass
from crs.induction.finding.profiles import GIVEN
from crs.induction.finding.rules import Rules, rules_of
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord

# A word whose zone contradicts its stem outweighs this many that agree with it.
_CONTRADICTION = 4
# Beyond what one more stem would cost, agreement counts for little.
_STEM = 8
# Costs are in words that a definition gets wrong: of a new alternation and each of its rules, and
# of a class's own definition. One from another stem must be clearly the better.
_ALTERNATION, _RULE, _OWN_DEFINITION = 1, 0.5, 2
_OTHER_SOURCE, _INDIRECT = 2, 1.15
_BY_CHANCE = 2


class StemRule(NamedTuple):
    """A stem is its `source`, or with none the lemma's stem, after the first rule that matches."""

    source: NamedStem | None = None
    rules: Rules = ()


@dataclass(eq=False)
class NamedStem:
    """`given` is what the forms show of each word, and `expected` what similar words suggest."""

    zones: list[Zone] = field(default_factory=list)
    given: dict[GivenWord, str] = field(default_factory=dict)
    expected: dict[GivenWord, tuple[str, float]] = field(default_factory=dict)
    regular: dict[InflectionClass, StemRule] = field(default_factory=dict)


class StemFinder:
    def __init__(
        self,
        classes: list[InflectionClass],
        fits: dict[GivenWord, ClassFit],
        fitter: Fitter,
        aligner: Aligner,
    ) -> None:
        self._classes = classes
        self._fits = fits
        self._fitter = fitter
        self._aligner = aligner
        self._alternations: dict[Rules, None] = {(): None}
        # Each stem of each word, as far as it can be told.
        self._values: dict[NamedStem | None, dict[GivenWord, str]] = {
            None: {lexeme: fit.stem for lexeme, fit in fits.items()}
        }

    def stems(self, zones: list[Zone]) -> list[NamedStem]:
        """Each after its source. A zone that is in none of them builds on the lemma's own stem."""
        plain = self._values[None]
        stems = self._grouped(zones)
        stems.sort(key=lambda x: _spread((plain[y], z) for y, z in x.given.items()) / len(x.given))
        for stem in stems:
            self._expect(stem)
            self._derive(stem)
        return stems

    def _grouped(self, zones: list[Zone]) -> list[NamedStem]:
        plain, given = self._values[None], self._given(zones)
        changed = {
            zone: [x for x, y in own.items() if y != plain[x]] for zone, own in given.items()
        }
        stems: list[NamedStem] = []
        for zone in sorted(zones, key=lambda zone: -len(changed[zone])):
            scores = [self._agreement(stem, given[zone]) for stem in stems]
            if max(scores, default=0) <= 0:
                if len(changed[zone]) < (1 if len(zone.frames) > 2 else 2):
                    continue
                stems.append(NamedStem())
                scores.append(1)
            best = stems[scores.index(max(scores))]
            best.zones.append(zone)
            best.given = given[zone] | best.given
        return stems

    def _given(self, zones: list[Zone]) -> dict[Zone, dict[GivenWord, str]]:
        """The words' stems in each zone, but for those that are better written as single cells.

        Those are a change that a single row shows, which may be a slip, and a word's own affix.
        """
        given: dict[Zone, dict[GivenWord, tuple[str, Change]]] = {zone: {} for zone in zones}
        rows: Counter[Change] = Counter()
        for lexeme, (_, stem, stems) in self._fits.items():
            for zone, (own, weight) in stems.items():
                if weight < GIVEN:
                    continue
                is_stem = own == stem or len(zone.frames) > 1 or self._fitter.change_cost(stem, own)
                if is_stem and (change := self._aligner.change(stem, own)) is not None:
                    given[zone][lexeme] = own, change
                    rows[change] += zone.support(lexeme)
        return {
            zone: {lexeme: text for lexeme, (text, x) in own.items() if not x or rows[x] > 1}
            for zone, own in given.items()
        }

    def _agreement(self, stem: NamedStem, given: dict[GivenWord, str]) -> float:
        plain, change = self._values[None], self._aligner.change
        kinds = {change(plain[lexeme], text) for lexeme, text in stem.given.items()}
        score, contradictions = 0.0, 0
        for lexeme, text in given.items():
            known = stem.given.get(lexeme)
            if known is not None and known != text:
                contradictions += 1
            elif text != plain[lexeme]:
                score += 1 if known else 0.5 * (change(plain[lexeme], text) in kinds)
        return min(score, _STEM + score / 40) - _CONTRADICTION * contradictions

    def _expect(self, stem: NamedStem) -> None:
        for lexeme, (_, own, stems) in self._fits.items():
            if lexeme not in stem.given:
                expected = (stems[x] for x in stem.zones if x in stems and stems[x][1] < GIVEN)
                text, weight = max(expected, key=lambda each: each[1], default=("", 0))
                if text and (text == own or self._fitter.change_cost(own, text)):
                    stem.expected[lexeme] = text, weight

    def _derive(self, stem: NamedStem) -> None:
        """Find one derivation for all classes, and others for those that it does not suit."""
        words = list(stem.given)
        shared, _ = self._best_derivation(stem, words)
        own = {}
        for table in self._classes if len(self._classes) > 1 else ():
            members = [member for member in table.members if member in stem.given]
            cost = self._cost(stem, members, shared) - _OWN_DEFINITION
            if cost > 0 and (best := self._best_derivation(stem, members))[1] < cost:
                own[table] = best[0]
                self._alternations[best[0].rules] = None
        if own:
            apart = {member for table in own for member in table.members}
            shared, _ = self._best_derivation(stem, [x for x in words if x not in apart])
        self._alternations[shared.rules] = None
        stem.regular = self._where_needed(shared) | own
        self._values[stem] = {
            lexeme: stem.given.get(lexeme)
            or stem.expected.get(lexeme, ("", 0))[0]
            or self._aligner.alternated(self._values[source][lexeme], rules)
            for table, (source, rules) in stem.regular.items()
            for lexeme in table.members
        }

    def _where_needed(self, derivation: StemRule) -> dict[InflectionClass, StemRule]:
        """A class does without rules that none of its words has, where chance would give some."""
        source, rules = derivation
        words = self._values[source].items()
        changed = {word for word, text in words if self._aligner.alternated(text, rules) != text}
        return {
            table: StemRule(source)
            if is_large and changed.isdisjoint(table.members)
            else derivation
            for table in self._classes
            for is_large in [len(changed) * len(table.members) >= _BY_CHANCE * len(words)]
        }

    def _best_derivation(self, stem: NamedStem, words: list[GivenWord]) -> tuple[StemRule, float]:
        """It is from the lemma's stem or the nearest other, by new rules or by some that exist."""

        def examples(source: NamedStem | None) -> list[tuple[str, str]]:
            return [(self._values[source][word], stem.given[word]) for word in words]

        costs = {}
        for source in dict.fromkeys([None, min(self._values, key=lambda x: _spread(examples(x)))]):
            new = rules_of(examples(source), self._aligner)
            for rules in [*(x for x in self._alternations if not x or {*x} & {*new}), new]:
                lines = 0 if rules in self._alternations else _ALTERNATION + _RULE * len(rules)
                derivation = StemRule(source, rules)
                costs[derivation] = self._cost(stem, words, derivation) + lines
        return min(costs.items(), key=lambda item: item[1])

    def _cost(self, stem: NamedStem, words: Sequence[GivenWord], derivation: StemRule) -> float:
        sources: Mapping[GivenWord, str] = self._values[derivation.source]
        made = (self._aligner.alternated(sources[word], derivation.rules) for word in words)
        wrong = sum(x != stem.given[word] for x, word in zip(made, words, strict=True))
        return wrong if derivation.source is None else _OTHER_SOURCE + _INDIRECT * wrong


def _spread(examples: Iterable[tuple[str, str]]) -> float:
    """About how many nats it takes to say how each second text differs from the first."""
    counts: Counter[tuple[str, str]] = Counter()
    for old, new in examples:
        start = len(commonprefix([old, new]))
        end = len(commonprefix([old[start:][::-1], new[start:][::-1]]))
        counts[old[start : len(old) - end], new[start : len(new) - end]] += 1
    total = counts.total()
    return sum(len(old + new) + n * math.log(total / n) for (old, new), n in counts.items())
