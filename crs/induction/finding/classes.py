"""Inflection classes: a lemma's affixes, and the affixes of each zone.

The lexemes are clustered by the affixes that they lose and gain, and each cluster is a candidate.
That of hablar is the largest, and becomes a table. That of comer does too, since no table so far
fits its lemmas. That of buscar does not: hablar's affixes leave the stems busc and busqu, and one
change of the stem is shorter than a table. Nor does a word that is alone in its cluster.

At first only the lemma's citation ending may be lost, and whatever else happens at its end is left
to the stem. Then come the clusters that take all of that for affixes, such as -nen and -sen.
"""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

from crs.induction.finding.alignment import DOUBLING, NO_AFFIXES, AffixPair, Aligner
from crs.induction.finding.profiles import GIVEN, Cluster, Profile, clusters_of
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord

_REACH = 0.6
# A zone with a smaller share of the cells counts for less in telling classes apart.
_FEW_CELLS = 0.03
# A word that is alone in its cluster is irregular, unless such words are this common, or all few.
_OFTEN_ALONE, _FEW_LEXEMES = 0.2, 12
_LONGEST_ALTERNANT = 3
_SAMPLE, _MANY_ZONES = 8, 30
# The costs of a stem's change, and of a zone that the table gets wrong.
_CHANGE, _MISS = 0.4, 1.0

# In a zone, at the word's start (0) or end (1), the letters that are lost and those gained.
_Side = tuple[Zone, int]
_Swap = tuple[str, str]


@dataclass(eq=False)
class InflectionClass:
    """`last_letters` says what some last letters of a stem become in each zone."""

    lemma: AffixPair
    affixes: dict[Zone, AffixPair]
    members: list[GivenWord] = field(default_factory=list)
    last_letters: dict[Zone, dict[str, str]] = field(default_factory=dict)


class ClassFit(NamedTuple):
    """`stems` has what the class's affixes leave of a lexeme in each zone, and the weight."""

    cost: float
    stem: str
    stems: dict[Zone, tuple[str, float]]


class Fitter:
    def __init__(self, profiles: dict[GivenWord, Profile], aligner: Aligner) -> None:
        self._forms = {
            lexeme: sorted(
                (
                    (zone, aligner.edited(lexeme.word, x), weight)
                    for zone, (x, weight) in own.items()
                ),
                key=lambda each: -each[2],
            )
            for lexeme, own in profiles.items()
        }
        self._has_doubling = any(
            x.change == DOUBLING for y in profiles.values() for x, _ in y.values()
        )
        self._change_cost = cache(_change_cost)
        # A last letter and one that is added to it, where that is a matter of spelling or sound.
        self.insertions: set[str] = set()

    def change_cost(self, stem: str, changed: str) -> float | None:
        if changed[:-1] == stem and (changed[-2:] in self.insertions or self._doubles(changed)):
            return _CHANGE
        return self._change_cost(stem, changed)

    def _doubles(self, stem: str) -> bool:
        return self._has_doubling and stem[-1] == stem[-2]

    def fit(self, lexeme: GivenWord, table: InflectionClass, most: float = 1e9) -> ClassFit | None:
        """None if the lemma lacks the class's affixes, or if the cost would reach `most`."""
        stem = table.lemma.stem_of(lexeme.word)
        if not stem:
            return None
        # A stem that keeps part of the citation ending fits by chance, if it fits.
        cost = _CHANGE * (len(table.lemma.suffix) < len(lexeme.citation_ending))
        stems, paid = {}, {stem}
        for zone, form, weight in self._forms[lexeme]:
            prefix, suffix = affixes = table.affixes[zone]
            own = stem if form == prefix + stem + suffix else affixes.stem_of(form)
            if own:
                stems[zone] = own, weight
            if own not in paid:
                price = self.change_cost(stem, own) if own else None
                cost += weight * (price or (0.9 * _MISS if own else _MISS))
                if price:
                    paid.add(own)
                if cost >= most:
                    return None
        return ClassFit(cost, stem, stems) if cost < most else None

    def best(
        self, lexeme: GivenWord, tables: list[InflectionClass]
    ) -> tuple[InflectionClass, ClassFit] | None:
        """Of the classes that fit equally well, the first."""
        least, best = 1e9, None
        for table in tables:
            if least and (fit := self.fit(lexeme, table, least)):
                least, best = fit.cost, (table, fit)
        return best


def _change_cost(stem: str, changed: str) -> float | None:
    """None unless the stem's own letters change. More letters at an edge are an affix."""
    start = len(commonprefix([stem, changed]))
    end = len(commonprefix([stem[start:][::-1], changed[start:][::-1]]))
    old, new = stem[start : len(stem) - end], changed[start : len(changed) - end]
    lost, gained = (Counter(old) - Counter(new)).total(), (Counter(new) - Counter(old)).total()
    is_affix = not (start and end) and (stem in changed or abs(gained - lost) >= _LONGEST_ALTERNANT)
    if is_affix or lost == len(stem) or gained > _LONGEST_ALTERNANT + 1:
        return None
    return _CHANGE * (1 + 0.1 * (lost + gained))


def classes_of(
    lexemes: list[GivenWord], zones: list[Zone], profiles: dict[GivenWord, Profile], fitter: Fitter
) -> tuple[list[InflectionClass], dict[GivenWord, ClassFit]]:
    """The classes that some `lexemes` show, commonest first, and the fit of every profile."""
    tables: list[InflectionClass] = []
    own_table: dict[GivenWord, InflectionClass] = {}
    may_be_alone = False
    enough = _FEW_CELLS * sum(len(zone.frames) for zone in zones)
    sizes = {(x, side): min(1, len(x.frames) / enough) for x in zones for side in (0, 1)}
    for is_narrow in (True, False):
        swaps = {x: _swaps(x, profiles[x], is_narrow) for x in lexemes}
        clusters = clusters_of(swaps, sizes, _REACH)
        alone = sum(len(each.members) == 1 for each in clusters)
        is_usual = len(lexemes) <= _FEW_LEXEMES or (
            is_narrow and alone > _OFTEN_ALONE * len(lexemes)
        )
        may_be_alone |= is_usual
        for cluster in clusters:
            first, *others = cluster.members
            if not (others or is_usual) and any(x.lemma.stem_of(first.word) for x in tables):
                continue
            table = _candidate(cluster, zones, tables)
            fitter.insertions |= _insertions(table, tables)
            if _is_worth_a_table(table, tables, fitter, 1 if is_usual else 2):
                tables.append(table)
                own_table.update(dict.fromkeys(table.members, table))
    plain = _candidate(Cluster(), zones, tables)
    for table in tables:
        table.members = []
    fits = {}

    def place(lexeme: GivenWord, likeliest: InflectionClass | None) -> None:
        choices = [likeliest, *tables] if likeliest else tables
        best = fitter.best(lexeme, choices) or fitter.best(lexeme, [plain])
        assert best is not None
        own_table[lexeme], fits[lexeme] = best
        own_table[lexeme].members.append(lexeme)

    for lexeme in lexemes:
        place(lexeme, own_table.get(lexeme))
    # Where its forms allow, any other word goes with the one that ends most like it.
    by_ending = sorted(lexemes, key=_backward)
    for lexeme in (each for each in profiles if each not in fits):
        place(lexeme, own_table[_best_rhyme(lexeme, by_ending)])
    # A table may have lost all its words but one to later tables, which nearly fit that one too.
    for table in [each for each in tables if len(each.members) == 1]:
        larger = [each for each in tables if each is not table and len(each.members) > 1]
        best = fitter.best(table.members[0], larger)
        if best and not (may_be_alone and _is_worth_a_table(table, larger, fitter, 1)):
            fits[table.members[0]] = best[1]
            best[0].members.append(table.members.pop())
    used = (table for table in (*tables, plain) if table.members)
    return sorted(used, key=lambda table: -len(table.members)), fits


def _best_rhyme(lexeme: GivenWord, by_ending: list[GivenWord]) -> GivenWord:
    at = bisect(by_ending, _backward(lexeme), key=_backward)
    near = by_ending[max(0, at - 1) : at + 1]
    return max(near, key=lambda x: len(commonprefix([_backward(x), _backward(lexeme)])))


def _backward(lexeme: GivenWord) -> str:
    return lexeme.word[::-1]


def _swaps(
    lexeme: GivenWord, profile: Profile, is_narrow: bool
) -> dict[_Side, tuple[_Swap, float]]:
    swaps = {}
    for zone, ((removed, _, added), weight) in profile.items():
        swaps[zone, 0] = (removed.prefix, added.prefix), weight
        if not is_narrow or removed.suffix == lexeme.citation_ending:
            swaps[zone, 1] = (removed.suffix, added.suffix), weight
    return swaps


def _candidate(
    cluster: Cluster[_Side, _Swap], zones: list[Zone], tables: list[InflectionClass]
) -> InflectionClass:
    """The lemma's affixes are all that any zone loses, as far as most members have them.

    Where the cluster shows nothing, the table is like the most similar one so far.
    """
    lemma, words = NO_AFFIXES, [member.word for member in cluster.members]
    for (_, side), ((lost, _), _) in sorted(cluster.values.items(), key=lambda x: -x[1][1]):
        wider = lemma._replace(suffix=lost) if side else lemma._replace(prefix=lost)
        is_wider = wider != lemma and wider.without(lemma) is not None
        if is_wider and 2 * sum(bool(wider.stem_of(word)) for word in words) > len(words):
            lemma = wider
    shown: dict[_Side, str] = {}
    for (zone, side), ((lost, gained), _) in cluster.values.items():
        if side and lemma.suffix.endswith(lost):
            shown[zone, side] = lemma.suffix.removesuffix(lost) + gained
        elif not side and lemma.prefix.startswith(lost):
            shown[zone, side] = gained + lemma.prefix.removeprefix(lost)

    def likeness(table: InflectionClass) -> int:
        return sum(table.affixes[zone][side] == text for (zone, side), text in shown.items())

    # A few rows of a large paradigm say only how it differs from a table with such lemmas.
    given = {side: x for side, x in shown.items() if cluster.values[side][1] == GIVEN}
    alike = [table for table in tables if table.lemma == lemma]
    if alike and 2 * len(given) < len(shown) and len(zones) > _MANY_ZONES:
        shown, tables = given, alike
    inherited = max(tables, key=likeness).affixes if tables else dict.fromkeys(zones, NO_AFFIXES)
    affixes = {
        zone: AffixPair(shown.get((zone, 0), prefix), shown.get((zone, 1), suffix))
        for zone, (prefix, suffix) in inherited.items()
    }
    members = [member for member in cluster.members if lemma.stem_of(member.word)]
    return InflectionClass(lemma, affixes, members)


def _insertions(table: InflectionClass, tables: list[InflectionClass]) -> set[str]:
    """Such as gu, if many stems that all end in g differ from a table only by a u in some zones."""
    endings = {table.lemma.stem_of(member.word)[-1] for member in table.members}
    if len(table.members) < _SAMPLE * len(endings):
        return set()
    for other in (each for each in tables if each.lemma == table.lemma):
        pairs = [(x, other.affixes[zone]) for zone, x in table.affixes.items()]
        differing = [(ours, theirs) for ours, theirs in pairs if ours != theirs]
        added = {ours.suffix[:1] for ours, _ in differing}
        is_insertion = all(x == (y.prefix, x.suffix[:1] + y.suffix) for x, y in differing)
        if is_insertion and len(added) == 1 and len(differing) > 2:
            return {ending + min(added) for ending in endings}
    return set()


def _is_worth_a_table(
    table: InflectionClass, tables: list[InflectionClass], fitter: Fitter, enough: int
) -> bool:
    """Whether enough members need more from the tables so far than a few changes of the stem."""
    # Nor is a table worth more rows than its words have forms.
    own = min((len(table.affixes.items() - x.affixes.items()) for x in tables), default=0)
    if own > max(_MANY_ZONES, sum(len(member.rows) for member in table.members) * 1.5):
        return False
    needy = 0
    for lexeme in table.members[:_SAMPLE]:
        best, ours = fitter.best(lexeme, tables), fitter.fit(lexeme, table)
        if best is None or ours is None:
            return True
        rival, theirs = best
        own_stems, their_stems = _given_stems(ours), _given_stems(theirs)
        is_mended = all(
            zone in their_stems and _is_stem(theirs.stem, their_stems[zone], fitter)
            for zone, stem in own_stems.items()
            if _is_stem(ours.stem, stem, fitter)
        )
        extra = len({*their_stems.values(), theirs.stem}) - len({*own_stems.values(), ours.stem})
        rows = len(table.affixes.items() - rival.affixes.items())
        is_better = theirs.cost - ours.cost > _MISS + max(0, extra) or 2 * extra > rows + 1
        # A word that is alone has a table only if much of it would be exceptions.
        least = 0 if table.members[1:] else max(_MISS, _MISS * len(own_stems) / 4)
        # Nor do a few words, if the table would restate every cell because its lemma is longer.
        are_few = len(table.members) < min(_SAMPLE, sum(len(x.members) for x in tables) / 20)
        if are_few and table.lemma != rival.lemma and 2 * rows > len(table.affixes):
            is_better, is_mended = False, 3 * len(own_stems.keys() - their_stems) <= len(own_stems)
        needy += theirs.cost - ours.cost > least and (is_better or not is_mended)
    return needy >= enough


def _given_stems(fit: ClassFit) -> dict[Zone, str]:
    return {zone: stem for zone, (stem, weight) in fit.stems.items() if weight == GIVEN}


def _is_stem(stem: str, changed: str, fitter: Fitter) -> bool:
    return stem == changed or fitter.change_cost(stem, changed) is not None
