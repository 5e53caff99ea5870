"""Named stems, the alternations that make them, and the exceptions that make them otherwise.

buscar has busqu- in some zones, and cazar has cac- in the same ones. These zones build on a stem of
their own. Every stem in -c or -z changes there, so that is the stem's regular alternation. pensar
has piens- in other zones, but most verbs keep their e, so those that change share an exception.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from crs.induction.finding.alignment import NO_CHANGE, REST, Aligner, Change, ChangePart
from crs.induction.finding.classes import ClassFit, Fitter
from crs.induction.finding.profiles import GIVEN, clusters_of
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord

# As an exception: the stem stays as it is, though its alternation would change it.
UNCHANGED: Change = (ChangePart(REST),)
_REACH = 0.5
# A zone that contradicts its stem for one word outweighs this many that agree with it.
_CONTRADICTION = 4
# Beyond what one more stem would cost, agreement counts for little.
_STEM = 8
# A regular change is right for this many words for each that it is wrong for, and for a few.
_REGULAR, _FEWEST_WORDS = 3, 3
_MOST_RULES, _MOST_TRIED, _MOST_EXAMPLES = 30, 100, 1500


@dataclass(eq=False)
class NamedStem:
    """`changes` are what the given forms show.

    A regular stem goes through two alternations: one for its last letters, and one for the others.
    """

    zones: list[Zone] = field(default_factory=list)
    changes: dict[GivenWord, Change] = field(default_factory=dict)
    last_rules: list[Change] = field(default_factory=list)
    inner_rules: list[Change] = field(default_factory=list)

    def regular(self, stem: str, aligner: Aligner) -> str:
        return _first_result(self.inner_rules, self.ended(stem, aligner), aligner)

    def ended(self, stem: str, aligner: Aligner) -> str:
        return _first_result(self.last_rules, stem, aligner)


class Irregularity(NamedTuple):
    """A change of the lemma's stem, before or after the regular one of its last letters."""

    change: Change
    is_after_ending: bool = False


@dataclass(eq=False)
class StemChanges:
    changes: dict[NamedStem, Irregularity]
    members: list[GivenWord]


class StemFinder:
    def __init__(self, fits: dict[GivenWord, ClassFit], fitter: Fitter, aligner: Aligner) -> None:
        self._fits = fits
        self._fitter = fitter
        self._aligner = aligner

    def stems(self, zones: list[Zone]) -> list[NamedStem]:
        """A zone that is in none of them builds on the lemma's own stem."""
        given = self._given_changes(zones)
        stems: list[NamedStem] = []
        for zone in sorted(zones, key=lambda zone: -sum(map(bool, given[zone].values()))):
            own = given[zone]
            best = max(stems, key=lambda stem: _agreement(stem, own), default=None)
            if best is None or _agreement(best, own) <= 0:
                if sum(map(bool, own.values())) < (1 if len(zone.frames) > 2 else 2):
                    continue
                stems.append(best := NamedStem())
            best.zones.append(zone)
            best.changes = own | best.changes
        for stem in stems:
            self._add_rules(stem)
        return stems

    def exceptions(self, stems: list[NamedStem]) -> list[StemChanges]:
        """The lexemes whose stems are irregular alike, the commonest first."""
        profiles = {
            lexeme: {stem: belief for stem in stems if (belief := self._belief(stem, lexeme))}
            for lexeme in self._fits
        }
        irregular = {
            lexeme: own
            for lexeme, own in profiles.items()
            if any(change and weight == GIVEN for change, weight in own.values())
        }
        found = []
        for cluster in clusters_of(irregular, _REACH):
            values = ((x, cluster.values[x][0]) for x in stems if x in cluster.values)
            if changes := {stem: value for stem, value in values if value}:
                found.append(StemChanges(changes, cluster.members))
        return found

    def _given_changes(self, zones: list[Zone]) -> dict[Zone, dict[GivenWord, Change]]:
        """A change that a single row shows may be a slip, and is not carried to other cells.

        Nor is a word's own affix in a single cell, which is better written as that cell.
        """
        given: dict[Zone, dict[GivenWord, Change]] = {zone: {} for zone in zones}
        rows: Counter[Change] = Counter()
        for lexeme, (_, stem, stems) in self._fits.items():
            for zone, (own, weight) in stems.items():
                if weight < GIVEN:
                    continue
                is_stem = own == stem or len(zone.frames) > 1 or self._fitter.change_cost(stem, own)
                if is_stem and (change := self._aligner.change(stem, own)) is not None:
                    given[zone][lexeme] = change
                    rows[change] += zone.support(lexeme)
        return {
            zone: {lexeme: x for lexeme, x in own.items() if not x or rows[x] > 1}
            for zone, own in given.items()
        }

    def _add_rules(self, stem: NamedStem) -> None:
        examples = list(stem.changes.items())[:: len(stem.changes) // _MOST_EXAMPLES + 1]
        olds = [self._fits[lexeme].stem for lexeme, _ in examples]
        changes = [change for _, change in examples]
        stem.last_rules = self._regular_changes(olds, list(map(_last_change, changes)))
        news = map(self._aligner.changed, olds, changes)
        olds = [_first_result(stem.last_rules, old, self._aligner) for old in olds]
        changes = [
            self._aligner.change(*pair) or NO_CHANGE for pair in zip(olds, news, strict=True)
        ]
        stem.inner_rules = self._regular_changes(olds, changes)

    def _regular_changes(self, olds: list[str], changes: list[Change]) -> list[Change]:
        """The changes that most stems undergo which can, the narrowest first."""
        changed = self._aligner.changed
        wanted = list(map(changed, olds, changes))
        counts = Counter(filter(None, changes))
        # Where most words change, less evidence will do.
        fewest = 2 if 2 * counts.total() > len(olds) else _FEWEST_WORDS
        for change, old in zip(changes, olds, strict=True):
            counts.update(_with_context(change, old))
        # For each example, the rule that is made so far, and what it gives.
        makers, results = [NO_CHANGE] * len(olds), olds[:]
        for rule in [x for x, count in counts.most_common(_MOST_TRIED) if count >= fewest]:
            letters, narrowness = max((part.old for part in rule), key=len), _narrowness(rule)
            made = {
                at: new
                for at, old in enumerate(olds)
                if letters in old and narrowness > _narrowness(makers[at])
                if (new := changed(old, rule)) and new != results[at]
            }
            right = sum(new == wanted[at] for at, new in made.items())
            broken = sum(results[at] == wanted[at] for at in made)
            is_regular = right >= max(fewest, _REGULAR * broken, len(made) / 2)
            if is_regular and len(set(makers)) <= _MOST_RULES:
                for at, new in made.items():
                    makers[at], results[at] = rule, new
        return sorted(set(makers) - {NO_CHANGE}, key=_narrowness, reverse=True)

    def _belief(
        self, stem: NamedStem, lexeme: GivenWord
    ) -> tuple[Irregularity | None, float] | None:
        """How a lexeme's stem differs from the regular one, and how sure that is."""
        _, own, stems = self._fits[lexeme]
        if lexeme in stem.changes:
            wanted, weight = self._aligner.changed(own, stem.changes[lexeme]), GIVEN
        else:
            expected = (stems[x] for x in stem.zones if x in stems and stems[x][1] < GIVEN)
            wanted, weight = max(expected, key=lambda each: each[1], default=("", 0))
            if not wanted or (wanted != own and not self._fitter.change_cost(own, wanted)):
                return None
        if wanted == stem.regular(own, self._aligner):
            return None, weight
        ended = stem.ended(own, self._aligner)
        is_after = bool(stem.last_rules) and ended[-1] == wanted[-1]
        change = self._aligner.change(ended if is_after else own, wanted)
        return Irregularity(change or UNCHANGED, is_after), weight


def _first_result(rules: list[Change], stem: str, aligner: Aligner) -> str:
    return next(filter(None, (aligner.changed(stem, rule) for rule in rules)), stem)


def _last_change(change: Change) -> Change:
    """The part of a change that concerns the stem's last letters."""
    if not change or change[-1].type:
        return NO_CHANGE
    _, old, new = change[-1]
    if len(old) == len(new):
        old, new = old[-1], new[-1]
    return (ChangePart(REST), ChangePart("", old, new)) if old != new else NO_CHANGE


def _agreement(stem: NamedStem, changes: dict[GivenWord, Change]) -> float:
    kinds = set(stem.changes.values())
    score, contradictions = 0.0, 0
    for lexeme, change in changes.items():
        known = stem.changes.get(lexeme)
        if known is None:
            score += 0.5 if change and change in kinds else 0
        elif known != change:
            contradictions += 1
        elif change:
            score += 1
    return min(score, _STEM + score / 8) - _CONTRADICTION * contradictions


def _with_context(change: Change, stem: str) -> list[Change]:
    """A change of a stem's last letters, said only of stems with one or two more of them."""
    if len(change) != 2 or change[0].type != REST:
        return []
    _, old, new = change[1]
    kept = stem.removesuffix(old)
    contexts = (kept[-size:] for size in (1, 2) if len(kept) > size)
    return [(change[0], ChangePart("", context + old, context + new)) for context in contexts]


def _narrowness(change: Change) -> tuple[int, int, Change]:
    return sum(len(part.old) for part in change), len(change), change
