"""Vowel harmony: suffix vowels that follow from the vowel before them.

The plural of ev is ev-ler, and of kız, kız-lar. In this place of this suffix, and in many others,
e comes after e, i, ö and ü, and a after the rest. So both are the archiphoneme {A}, and the two
words have one suffix, -l{A}r. A vowel that tells nothing, as i may, is passed over.
"""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from crs.induction.finding.alignment import AffixPair, Aligner, FormEdit
from crs.induction.finding.edits import Edits

# While learning, an archiphoneme is one character for private use.
_FIRST_SYMBOL = 0x10FF00
_FEWEST_PLACES, _FEWEST_STEMS = 4, 12
_RELIABLE, _AGREEING, _NEARLY = 0.88, 0.8, 0.25
_MOST_PLACES = 500
# A vowel is passed over if that leaves no more than this share of the errors.
_NEUTRAL, _MOST_NEUTRAL = 0.95, 4
# Harmony is all through a language: it must predict a vowel for about every seventh row.
_PERVASIVE = 0.15

# At one place of one suffix: how often each vowel follows each run of earlier vowels.
_Place = Counter[tuple[str, str]]
# For each trigger, the vowels that follow it.
_Counts = dict[str, Counter[str]]


class Archiphoneme(NamedTuple):
    """`after` gives its vowel after each vowel; `otherwise` is for all other words."""

    symbol: str
    after: dict[str, str]
    otherwise: str


class Harmony(NamedTuple):
    archiphonemes: tuple[Archiphoneme, ...] = ()
    triggers: frozenset[str] = frozenset()

    def trigger(self, text: str) -> str:
        return next((x for x in reversed(text.lower()) if x in self.triggers), "")

    def vowel(self, archiphoneme: Archiphoneme, before: str) -> str:
        return archiphoneme.after.get(self.trigger(before), archiphoneme.otherwise)

    def surface(self, form: str) -> str:
        by_symbol = {each.symbol: each for each in self.archiphonemes}
        result = ""
        for letter in form:
            result += self.vowel(by_symbol[letter], result) if letter in by_symbol else letter
        return result


class _Site(NamedTuple):
    """A vowel of one row's suffix. Rows share a `place`, and similar places `surroundings`."""

    at: int
    before: str
    place: Hashable
    surroundings: Hashable


def harmony_of(classes: Iterable[Edits], aligner: Aligner) -> Harmony:
    places: dict[Hashable, _Place] = defaultdict(Counter)
    stems, rows = set(), 0
    for number, edits in enumerate(classes):
        for cell, own in edits.items():
            for lexeme, edit in own.items():
                stems.add(lexeme)
                rows += 1
                for site in _sites(lexeme.word, edit, aligner):
                    vowels = "".join(x for x in site.before.lower() if x in aligner.vowels)
                    for place in ((number, cell, site.place), (number, site.surroundings)):
                        places[place][vowels[-3:], edit.added.suffix[site.at]] += 1
    varying = [each for each in places.values() if len({vowel for _, vowel in each}) > 1]
    varying.sort(key=lambda each: -each.total())
    # In a large paradigm, some of the places show as much as all.
    step = len(varying) // _MOST_PLACES + 1
    varying = varying[::step]
    if len(stems) < _FEWEST_STEMS:
        return Harmony()
    triggers = frozenset(x for each in varying for earlier, _ in each for x in earlier)
    for _ in range(_MOST_NEUTRAL):
        fewer = (
            frozenset(x for x in triggers if _quality(x) != _quality(y)) for y in sorted(triggers)
        )
        better = min(fewer, key=lambda each: _errors(varying, each), default=triggers)
        if _errors(varying, better) >= _NEUTRAL * _errors(varying, triggers):
            break
        triggers = better
    best, worth = _fitted(varying, triggers)
    return best if worth * step >= _PERVASIVE * rows else Harmony()


def with_archiphonemes(edits: Edits, harmony: Harmony, aligner: Aligner) -> Edits:
    """Each suffix vowel becomes the symbol, or stays the letter, that most rows agree with."""
    if not harmony.archiphonemes:
        return edits

    def choices(site: _Site, edit: FormEdit) -> list[str]:
        vowel = edit.added.suffix[site.at]
        fitting = [
            x.symbol for x in harmony.archiphonemes if harmony.vowel(x, site.before) == vowel
        ]
        return [*fitting, vowel]

    support: Counter[Hashable] = Counter()
    for cell, own in edits.items():
        for lexeme, edit in own.items():
            for site in _sites(lexeme.word, edit, aligner):
                for symbol in choices(site, edit):
                    support[cell, site.place, symbol] += 1
                    support[site.surroundings, symbol] += 1
    result: Edits = {cell: {} for cell in edits}
    for cell, own in edits.items():
        for lexeme, edit in own.items():
            letters = list(edit.added.suffix)
            for site in _sites(lexeme.word, edit, aligner):
                supports = {
                    x: (support[cell, site.place, x], support[site.surroundings, x])
                    for x in choices(site, edit)
                }
                letters[site.at] = max(supports, key=supports.__getitem__)
            added = AffixPair(edit.added.prefix, "".join(letters))
            result[cell][lexeme] = edit._replace(added=added)
    return result


def _sites(word: str, edit: FormEdit, aligner: Aligner) -> Iterator[_Site]:
    suffix, lost = edit.added.suffix, edit.removed.suffix
    form = aligner.edited(word, edit) if suffix else ""
    outline = "".join("_" if letter in aligner.vowels else letter for letter in suffix)
    for at, letter in enumerate(suffix):
        # The lemma's own last vowel, perhaps lengthened, stays what it is.
        is_own = at == 0 and _quality(letter) == _quality(lost)
        if letter in aligner.vowels and not unicodedata.combining(letter) and not is_own:
            before = form[: len(form) - len(suffix) + at]
            around = (outline[max(0, at - 2) : at], outline[at + 1 : at + 3])
            yield _Site(at, before, (outline, at, len(lost)), around)


def _by_trigger(place: _Place, triggers: frozenset[str]) -> _Counts:
    counts: _Counts = defaultdict(Counter)
    for (earlier, vowel), count in place.items():
        counts[next((x for x in reversed(earlier) if x in triggers), "")][vowel] += count
    return counts


def _errors(places: list[_Place], triggers: frozenset[str]) -> int:
    """How many vowels are not the usual one after their trigger, in their place."""
    counts = (vowels for place in places for vowels in _by_trigger(place, triggers).values())
    return sum(vowels.total() - max(vowels.values()) for vowels in counts)


def _fitted(places: list[_Place], triggers: frozenset[str]) -> tuple[Harmony, int]:
    """The archiphonemes under these triggers, and how many more vowels they predict."""
    groups: list[tuple[_Counts, list[_Counts]]] = []
    for place in places:
        own = _by_trigger(place, triggers)
        group = max(groups, key=lambda each: _agreement(own, each[0]), default=None)
        if group is None or _agreement(own, group[0]) < _AGREEING:
            group = defaultdict(Counter), []
            groups.append(group)
        group[1].append(own)
        for trigger, vowels in own.items():
            group[0][trigger].update(vowels)
    accepted: list[_Counts] = []
    worth = 0
    for pooled, members in groups:
        right = sum(max(vowels.values()) for vowels in pooled.values())
        total = sum(vowels.total() for vowels in pooled.values())
        gain = right - sum(max(sum(x.values(), Counter[str]()).values()) for x in members)
        is_reliable = right >= _RELIABLE * total and gain >= max(2 * (total - right), _FEWEST_STEMS)
        if len(members) >= _FEWEST_PLACES and is_reliable:
            worth += gain
            if all(len(_outputs(pooled) & _outputs(each)) < 2 for each in accepted):
                accepted.append(pooled)
    return Harmony(_archiphonemes(accepted), triggers), worth


def _outputs(counts: _Counts) -> set[str]:
    return set(map(_commonest, counts.values()))


def _archiphonemes(counts: list[_Counts]) -> tuple[Archiphoneme, ...]:
    """Triggers that nearly agree are taken together, so that a rare one follows its kin."""
    triggers = sorted({"", *(trigger for each in counts for trigger in each)})
    kinds = {
        kind: [sum((each.get(x, Counter()) for x in kind), Counter[str]()) for each in counts]
        for kind in dict.fromkeys(
            tuple(x for x in triggers if _quality(x) == _quality(y)) for y in triggers
        )
    }

    def loss(pair: tuple[tuple[str, ...], tuple[str, ...]]) -> float:
        """The share of the rarer kind's vowels that are no longer predicted."""
        both = [(x, y) for x, y in zip(*map(kinds.__getitem__, pair), strict=True) if x and y]
        worst, evidence = 0.0, 1
        for one, other in both:
            size = min(one.total(), other.total())
            evidence += size
            if lost := max(one.values()) + max(other.values()) - max((one + other).values()):
                worst = max(worst, (lost + 0.5) / (size + 6))
        return worst + 0.1 / evidence

    while len(kinds) > 1 and loss(pair := min(combinations(kinds, 2), key=loss)) < _NEARLY:
        first, second = map(kinds.pop, pair)
        kinds[pair[0] + pair[1]] = [x + y for x, y in zip(first, second, strict=True)]
    found = []
    for number, own in enumerate(counts):
        overall = sum(own.values(), Counter[str]())
        after = {x: _commonest(kinds[kind][number] or overall) for kind in kinds for x in kind}
        found.append(Archiphoneme(chr(_FIRST_SYMBOL + number), after, after.pop("")))
    return tuple(found)


def _quality(vowel: str) -> str:
    """A vowel without its mark of length or stress. The double acute is a long diaeresis."""
    marks = {0x300: None, 0x301: None, 0x304: None, 0x30B: 0x308}
    return unicodedata.normalize("NFD", vowel).translate(marks)


def _agreement(place: _Counts, pooled: _Counts) -> float:
    """The share of a place's vowels that a group predicts, if it predicts more than one."""
    usual = {trigger: _commonest(pooled[trigger]) for trigger in place if trigger in pooled}
    right = {trigger: place[trigger][vowel] for trigger, vowel in usual.items()}
    if len({usual[trigger] for trigger in right if right[trigger]}) < 2:
        return 0
    return sum(right.values()) / sum(place[trigger].total() for trigger in usual)


def _commonest(counts: Counter[str]) -> str:
    return max(counts, key=counts.__getitem__)
