"""Changes of a stem's last letter that all stems undergo before some affixes.

buscar has busqu- before the -e of the subjunctive and the -é of the past, and so has every verb in
-car. The change belongs to those affixes and to no word, so their cells say `<S|before-e>`. Once it
is undone, buscar has one stem, and empezar has just the two that pensar has.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from crs.induction.finding.classes import ClassFit, InflectionClass
from crs.induction.finding.profiles import GIVEN
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord

_LONGEST = 3
# A change needs so many words, and this share of those that could have it.
_FEWEST_WORDS, _ALWAYS = 2, 0.85
# What speaks for one alternation in two places: a change that both have, and like surroundings.
_SAME_CHANGE, _SAME_SURROUNDINGS, _MOST_CONTRARY = 2.0, 1.5, 3

# For each last letter and each text that it becomes, the words, once for each zone that shows it.
_Outcomes = dict[str, dict[str, list[GivenWord]]]
_Pair = tuple[GivenWord, str, str]


class _Place(NamedTuple):
    """A zone, in the classes whose lemmas and whose forms in it have these suffixes."""

    zone: Zone
    lemma: str
    suffix: str

    @property
    def surroundings(self) -> tuple[str, str]:
        following = Counter((self.suffix + x.suffix)[:1] for x in self.zone.frames.values())
        return self.lemma, following.most_common(1)[0][0]


def add_last_letter_changes(
    classes: list[InflectionClass], fits: Mapping[GivenWord, ClassFit]
) -> dict[GivenWord, ClassFit]:
    """Fill each class's `last_letters`, and return the fits with these changes undone."""
    pairs: dict[_Place, list[_Pair]] = defaultdict(list)
    for table in classes:
        for zone in table.affixes:
            pairs[_place(table, zone)] += _pairs(table, zone, fits)
    changes_in = _alternations(pairs)
    undone = {}
    for number, table in enumerate(classes):
        for zone, affixes in table.affixes.items():
            # Changes that no word of a class can have are there only if it can inherit them.
            letters = {x[-1] for _, *stems in _pairs(table, zone, fits) for x in stems}
            letters.update(fits[member].stem[-1] for member in table.members)
            inherited = (
                x.last_letters[zone] for x in classes[:number] if x.affixes[zone] == affixes
            )
            changes = changes_in[_place(table, zone)]
            if letters.isdisjoint(changes):
                changes = next(filter(letters.isdisjoint, inherited), {})
            table.last_letters[zone] = changes
        for lexeme in table.members:
            fit = fits[lexeme]
            undone[lexeme] = fit._replace(
                stems={
                    zone: (earlier, weight)
                    for zone, (own, weight) in fit.stems.items()
                    if (earlier := _undone(fit.stem, own, table.last_letters[zone]))
                }
            )
    return {lexeme: undone[lexeme] for lexeme in fits}


def _pairs(table: InflectionClass, zone: Zone, fits: Mapping[GivenWord, ClassFit]) -> list[_Pair]:
    """The words of a class that are given in a zone, with their lemma's stem and the zone's."""
    found = ((x, fits[x].stems.get(zone, ("", 0))) for x in table.members)
    return [(x, fits[x].stem, stem) for x, (stem, weight) in found if weight == GIVEN]


def _place(table: InflectionClass, zone: Zone) -> _Place:
    return _Place(zone, table.lemma.suffix, table.affixes[zone].suffix)


def _alternations(pairs: dict[_Place, list[_Pair]]) -> dict[_Place, dict[str, str]]:
    """Places that agree pool their words, so a letter that one has shown holds for them all."""
    plain = Counter(
        (stem[-1], changed[len(stem) - 1 :])
        for _, stem, changed in {pair for own in pairs.values() for pair in own}
        if changed != stem and changed.startswith(stem[:-1])
        if len(changed) - len(stem) < _LONGEST
    )
    known: dict[str, list[str]] = defaultdict(list)
    for (letter, new), _ in sorted(plain.items(), key=lambda item: (-item[1], item[0])):
        known[letter].append(new)
    outcomes = {place: _outcomes(own, known) for place, own in pairs.items()}
    pools: list[tuple[_Outcomes, list[_Place], set[tuple[str, str]]]] = []
    for place in sorted(pairs, key=lambda x: (-len(_changes(outcomes[x])), -len(pairs[x]))):
        own, surroundings = outcomes[place], place.surroundings
        scores = [
            _agreement(own, pooled) + _SAME_SURROUNDINGS * (surroundings in seen)
            for pooled, _, seen in pools
        ]
        if max(scores, default=0) <= 0:
            pools.append((defaultdict(lambda: defaultdict(list)), [], set()))
            scores.append(1)
        pooled, places, seen = pools[scores.index(max(scores))]
        places.append(place)
        seen.add(surroundings)
        for letter, results in own.items():
            for new, words in results.items():
                pooled[letter][new] += words
    changes_in = {}
    for pooled, places, _ in pools:
        changes = _undoable(_changes(pooled), [pair for place in places for pair in pairs[place]])
        changes_in.update(dict.fromkeys(places, changes))
    return changes_in


def _undoable(changes: dict[str, str], pairs: list[_Pair]) -> dict[str, str]:
    """Without those that some words plainly resist, and those that spoil what other changes make.

    So g → j is left to a named stem, where poner has pong-.
    """
    spoilt = [(word, stem, x) for word, stem, x in pairs if not _undone(stem, x, changes)]
    counts, wrong = Counter(stem[-1] for _, stem, _ in pairs), Counter(x[-1] for _, _, x in spoilt)
    resisting = Counter(stem[-1] for _, stem, x in set(spoilt) if x == stem)
    return {
        letter: new
        for letter, new in changes.items()
        if wrong[letter] <= (1 - _ALWAYS) * counts[letter] and resisting[letter] < _FEWEST_WORDS
    }


def _outcomes(pairs: list[_Pair], known: Mapping[str, list[str]]) -> _Outcomes:
    """A stem that shows none of the `known` changes counts as keeping the letter that it shows."""
    outcomes: _Outcomes = defaultdict(lambda: defaultdict(list))
    for lexeme, stem, changed in pairs:
        new = next((x for x in known.get(stem[-1], ()) if _shows(stem, changed, x)), None)
        if new is None:
            outcomes[changed[-1]][changed[-1]].append(lexeme)
        else:
            outcomes[stem[-1]][new].append(lexeme)
    return outcomes


def _shows(stem: str, changed: str, new: str) -> bool:
    """Whether a stem's last letter has become `new`, whatever else has changed."""
    made, size = stem[:-1] + new, max(1, len(new))
    return changed == made or (made[-size:] == changed[-size:] != stem[-size:])


def _usual(results: Mapping[str, list[GivenWord]]) -> tuple[str, int]:
    counts = {new: len(words) for new, words in results.items()}
    return max(sorted(counts.items()), key=lambda item: item[1], default=("", 0))


def _changes(outcomes: _Outcomes) -> dict[str, str]:
    """The changes that hold. Where most letters change, one word is evidence enough."""
    usual = {letter: found for letter, x in outcomes.items() if (found := _usual(x))[1]}
    sure = {
        letter: (new, len(set(outcomes[letter][new])))
        for letter, (new, count) in sorted(usual.items())
        if new != letter and count >= _ALWAYS * sum(map(len, outcomes[letter].values()))
    }
    # Doubling is one rule for all letters, which a stem's own alternation can state.
    if len(doubled := [letter for letter, (new, _) in sure.items() if new == 2 * letter]) > 2:
        sure = {letter: each for letter, each in sure.items() if letter not in doubled}
    fewest = 1 if len(sure) > _LONGEST and 2 * len(sure) > len(usual) else _FEWEST_WORDS
    return {letter: new for letter, (new, count) in sure.items() if count >= fewest}


def _agreement(own: _Outcomes, pooled: _Outcomes) -> float:
    score = 0.0
    for letter in own.keys() & pooled.keys():
        (ours, count), (theirs, other_count) = _usual(own[letter]), _usual(pooled[letter])
        if ours != theirs:
            score -= min(count, other_count, _MOST_CONTRARY)
        elif count and other_count and ours != letter:
            score += _SAME_CHANGE
    return score


def _undone(stem: str, changed: str, changes: Mapping[str, str]) -> str:
    """What the changes make `changed` of, ending as `stem` does if it can; empty if nothing."""
    letter = stem[-1]
    if letter in changes and _shows(stem, changed, changes[letter]):
        return changed.removesuffix(changes[letter]) + letter
    if changed[-1] not in changes:
        return changed
    sources = (changed.removesuffix(new) + x for x, new in changes.items() if changed.endswith(new))
    return next(sources, "")
