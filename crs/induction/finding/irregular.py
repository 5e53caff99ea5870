"""Exceptions: the words whose stems differ from the regular ones in the same way.

pensar has piens-, where the rule gives pens-. Its change, <rest>e<C> -> <rest>ie<C>, is tried on
the other irregular words, and gives all the known stems of cerrar and perder. So the three share
it. A word that shows a stem which the earlier members lack may add its own change of that.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from crs.induction.finding.alignment import REST, Aligner
from crs.induction.finding.classes import ClassFit, InflectionClass
from crs.induction.finding.stems import NamedStem, StemRule
from crs.induction.given.lexemes import GivenWord

# A word joins others if it differs from what is expected of it and of them by less than this.
_REACH, _ADDED = 0.5, 0.2
# A word that is alone names another's exception if that saves it this many stems of its own.
_WORTH_BORROWING = 2
# Of many groups, a word tries so many of the largest and so many of the newest.
_MOST_TRIED = 150

Irregularities = dict[NamedStem, StemRule]
Stems = dict[NamedStem | None, str]


@dataclass(eq=False)
class StemException:
    """`shown` are the stems on which the members' given forms depend."""

    changes: Irregularities
    members: list[GivenWord] = field(default_factory=list)
    shown: set[NamedStem] = field(default_factory=set)


class IrregularWord(NamedTuple):
    """`own` are the stems that its exception, if it has one, does not give."""

    exception: StemException | None
    own: Irregularities


class StemMaker:
    """Makes the stems of the words of one word class."""

    def __init__(
        self,
        stems: list[NamedStem],
        classes: list[InflectionClass],
        fits: Mapping[GivenWord, ClassFit],
        aligner: Aligner,
    ) -> None:
        self._stems = stems
        self._class_of = {member: table for table in classes for member in table.members}
        self._fits = fits
        self._aligner = aligner
        self._regular: Callable[[NamedStem, InflectionClass, str], str] = cache(
            lambda stem, table, source: aligner.alternated(source, stem.regular[table].rules)
        )
        self._ways = Counter(
            way
            for lexeme in fits
            for stem, text in self.stems(lexeme, {}).items()
            if stem and stem.given.get(lexeme, text) != text
            for way in aligner.ways(fits[lexeme].stem, stem.given[lexeme])
        )

    def stems(self, lexeme: GivenWord, changes: Irregularities) -> Stems:
        values: Stems = {None: self._fits[lexeme].stem}
        for stem in self._stems:
            values[stem] = self._made(lexeme, stem, changes, values)
        return values

    def irregular_words(self) -> dict[GivenWord, IrregularWord]:
        """The members of the commonest exception come first."""
        own = {x: self._own(x, {}, True) for x in self._fits if self._own(x, {}, False)}
        groups: list[StemException] = []
        for lexeme in sorted(own, key=lambda x: -sum(x in stem.given for stem in self._stems)):
            least, nearest, changes = _REACH, None, own[lexeme]
            for group in groups[:_MOST_TRIED] + groups[_MOST_TRIED:][-_MOST_TRIED:]:
                if least and (found := self._joined(lexeme, group, least)):
                    (least, changes), nearest = found, group
            if nearest is None:
                groups.append(nearest := StemException({}))
            nearest.changes = changes
            nearest.members.append(lexeme)
            nearest.shown.update(self._shown(lexeme, changes))
            groups.sort(key=lambda each: -len(each.members))
        named = [group for group in groups if len(group.members) > 1]
        words = {x: IrregularWord(group, {}) for group in named for x in group.members}
        return words | {x: self._alone(x, own[x], named) for x in own if x not in words}

    def _made(
        self, lexeme: GivenWord, stem: NamedStem, changes: Irregularities, made: Stems
    ) -> str:
        """Empty if an irregular change does not apply."""
        if stem in changes:
            source, rules = changes[stem]
            return self._aligner.changed(made[source], rules[0]) if rules else made[source]
        table = self._class_of[lexeme]
        return self._regular(stem, table, made[stem.regular[table].source])

    def _own(self, lexeme: GivenWord, base: Irregularities, as_expected: bool) -> Irregularities:
        """The changes beside `base` that make a word's given stems, and perhaps expected ones."""
        values: Stems = {None: self._fits[lexeme].stem}
        changes = {}
        for stem in self._stems:
            made = self._made(lexeme, stem, base, values)
            wanted = stem.given.get(lexeme)
            if wanted is None and (as_expected or not made):
                wanted, _ = stem.expected.get(lexeme, (made or values[None], 0))
            if wanted and wanted != made and (derivation := self._derivation(wanted, values)):
                changes[stem], made = derivation, wanted
            values[stem] = made
        return changes

    def _derivation(self, wanted: str, values: Stems) -> StemRule | None:
        """An equal stem, or else the change of the lemma's stem that most irregular words have."""
        for source, text in values.items():
            if text == wanted:
                return StemRule(source)
        ways = self._aligner.ways(values[None], wanted)
        if not ways:
            return None
        return StemRule(None, (max(ways, key=lambda x: (self._ways[x], x[0].type == REST)),))

    def _joined(
        self, lexeme: GivenWord, group: StemException, most: float
    ) -> tuple[float, Irregularities] | None:
        """How far a word is from a group, and the changes that suit both; None from `most` on."""
        values: Stems = {None: self._fits[lexeme].stem}
        changes, distance = group.changes, 0.0
        for stem in self._stems:
            made = self._made(lexeme, stem, changes, values)
            wanted = stem.given.get(lexeme, made)
            if wanted != made or not made:
                if stem in group.shown:
                    return None
                distance += _ADDED
                changes = {x: y for x, y in changes.items() if x is not stem}
                made = self._made(lexeme, stem, changes, values)
                if wanted and wanted != made and (derivation := self._derivation(wanted, values)):
                    changes[stem], made = derivation, wanted
            elif (expected := stem.expected.get(lexeme)) and expected[0] != made:
                distance += expected[1]
            if distance >= most:
                return None
            values[stem] = made
        is_shared = any(x in group.shown for x in self._shown(lexeme, changes) if x in changes)
        others = group.members if changes is not group.changes else ()
        suits_all = all(all(self.stems(member, changes).values()) for member in others)
        return (distance, changes) if is_shared and suits_all else None

    def _shown(self, lexeme: GivenWord, changes: Irregularities) -> Iterator[NamedStem]:
        for each in self._stems:
            stem = each if lexeme in each.given else None
            while stem:
                yield stem
                stem = (changes.get(stem) or stem.regular[self._class_of[lexeme]]).source

    def _alone(
        self, lexeme: GivenWord, own: Irregularities, named: list[StemException]
    ) -> IrregularWord:
        best = IrregularWord(None, own)
        for group in named if len(own) > _WORTH_BORROWING else ():
            if all(self.stems(lexeme, group.changes).values()):
                rest = self._own(lexeme, group.changes, True)
                if len(rest) <= min(len(own) - _WORTH_BORROWING, len(best.own) - 1):
                    best = IrregularWord(group, rest)
        return best
