"""A lexeme's edit in every zone, given or expected, and clusters of such profiles.

Most tables are partial. If none of comer's imperfect is given, the verbs that agree with it
elsewhere, and end as it does, say what to expect. That counts for less than a given form, so a
word joins the class that it resembles unless its own forms forbid it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Generic, NamedTuple, TypeVar
from zlib import crc32

import numpy as np

from crs.induction.finding.alignment import Aligner, FormEdit
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord
from crs.learn.guess.likeness import Likeness, numbered

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value", bound=Hashable)
GIVEN, _EXPECTED = 1.0, 0.3
# Neighbours are sought among this many lemmas on either side, in the order of their endings.
_WINDOW = 600
# Whole profiles are made for as many words as have so many beliefs together.
_MOST_BELIEFS, _FEWEST_WORDS = 120_000, 1000
_VOTERS, _MOST_ASKED = 6, 40
# What makes a neighbour near: a like lemma, inherent meanings, and each zone's edit.
_LIKENESS, _SAME_INHERENT, _AGREEMENT, _DISAGREEMENT = 0.8, 1.5, 0.4, 1.0


class Belief(NamedTuple):
    edit: FormEdit
    weight: float


Profile = dict[Zone, Belief]


def best_known(lexemes: list[GivenWord], zones: list[Zone]) -> list[GivenWord]:
    """All the lexemes; or if they are very many, those with most forms, in the same order."""
    most = max(_MOST_BELIEFS // max(1, len(zones)), _FEWEST_WORDS)
    ranked = sorted(lexemes, key=lambda x: (-len(x.forms), crc32(x.lemma.encode(errors="replace"))))
    return list(filter(set(ranked[:most]).__contains__, lexemes))


def given_profile(lexeme: GivenWord, zones: list[Zone]) -> Profile:
    return {zone: Belief(edit, GIVEN) for zone in zones if (edit := zone.edit_of(lexeme))}


def profiles_of(
    lexemes: list[GivenWord], zones: list[Zone], aligner: Aligner
) -> dict[GivenWord, Profile]:
    lexemes = sorted(lexemes, key=lambda each: each.word[::-1])
    given = [[zone.edit_of(lexeme) for zone in zones] for lexeme in lexemes]
    numbers = np.array([numbered(column) for column in zip(*given, strict=True)]).T
    profiles, is_given = {}, numbers.T > 0
    for at, (start, nearness) in enumerate(
        _nearness(lexemes, numbers, aligner.vowels) if zones else ()
    ):
        lexeme, profile = lexemes[at], {}
        order = np.argsort(-nearness, kind="stable")[:_WINDOW]
        # For each zone in turn, the neighbours that are given in it, the nearest first.
        columns, ranks = np.nonzero(is_given[:, start + order])
        bounds = np.searchsorted(columns, np.arange(len(zones) + 1)).tolist()
        neighbours, near = (start + order[ranks]).tolist(), nearness[order[ranks]].tolist()
        for column, zone in enumerate(zones):
            if edit := given[at][column]:
                profile[zone] = Belief(edit, GIVEN)
                continue
            asked = range(bounds[column], bounds[column + 1])[:_MOST_ASKED]
            voters = ((given[neighbours[n]][column], near[n]) for n in asked)
            if belief := _expected(lexeme.word, voters, aligner):
                profile[zone] = belief
        profiles[lexeme] = profile
    return profiles


def _nearness(
    lexemes: list[GivenWord], numbers: np.ndarray, vowels: frozenset[str]
) -> Iterator[tuple[int, np.ndarray]]:
    """For each lexeme, where its window starts and how near each lexeme in it is."""
    likeness = Likeness([each.word for each in lexemes], vowels)
    inherent = np.array(numbered([each.inherent for each in lexemes]))
    # To share a rare edit says more than to share the usual one.
    rarity = np.zeros(numbers.shape)
    for column, own in enumerate(numbers.T):
        rarity[:, column] = np.log(np.count_nonzero(own) / np.bincount(own)[own] + 1e-9)
    for at in range(len(lexemes)):
        start = max(0, min(at - _WINDOW, len(lexemes) - 2 * _WINDOW))
        window, known = slice(start, start + 2 * _WINDOW), np.flatnonzero(numbers[at])
        theirs = numbers[window][:, known]
        agrees = theirs == numbers[at, known]
        evidence = _AGREEMENT * (agrees * rarity[at, known]).sum(1)
        evidence -= _DISAGREEMENT * ((theirs > 0) & ~agrees).sum(1)
        nearness = evidence / max(1, len(known)) ** 0.3
        nearness += _LIKENESS * likeness.to(lexemes[at].word, window)
        nearness += _SAME_INHERENT * (inherent[window] == inherent[at])
        yield start, nearness.round(6)


def _expected(
    word: str, voters: Iterable[tuple[FormEdit | None, float]], aligner: Aligner
) -> Belief | None:
    """`voters` are the edits of other words with their nearness, the nearest first."""
    votes: dict[FormEdit, float] = {}
    count, first, last = 0, 0.0, 0.0
    for edit, near in voters:
        if count >= _VOTERS and (near < last or len(votes) == 1):
            break
        if edit and (edit in votes or aligner.edited(word, edit)):
            first = first if count else near
            votes[edit] = votes.get(edit, 0) + 2.5 ** (near - first)
            count, last = count + 1, near
    if not votes:
        return None
    best = max(votes, key=votes.__getitem__)
    return Belief(best, _EXPECTED * votes[best] / sum(votes.values()))


class Cluster(Generic[_Key, _Value]):
    """Lexemes that agree. `values` has, for each key, what most of their weight is for."""

    def __init__(self) -> None:
        self.members: list[GivenWord] = []
        self.values: dict[_Key, tuple[_Value, float]] = {}
        self._votes: dict[_Key, dict[_Value, float]] = defaultdict(lambda: defaultdict(float))

    def add(self, lexeme: GivenWord, beliefs: Mapping[_Key, tuple[_Value, float]]) -> None:
        self.members.append(lexeme)
        for key, (value, weight) in beliefs.items():
            votes = self._votes[key]
            # No number of expected values outvotes a given one.
            votes[value] += weight if weight == GIVEN else weight / 10_000
            usual, firmness = self.values.get(key, (value, 0.0))
            if usual == value:
                self.values[key] = value, max(firmness, weight)
            elif votes[value] > votes[usual]:
                self.values[key] = value, weight

    def distance(
        self, beliefs: Mapping[_Key, tuple[_Value, float]], sizes: Mapping[_Key, float], most: float
    ) -> float:
        """The weight of the disagreements, counted no further than `most`."""
        distance = 0.0
        for key, (value, weight) in beliefs.items():
            usual, firmness = self.values.get(key, (value, 0.0))
            if usual != value:
                distance += min(weight, firmness) * sizes[key]
                if distance >= most:
                    break
        return distance


def clusters_of(
    profiles: Mapping[GivenWord, Mapping[_Key, tuple[_Value, float]]],
    sizes: Mapping[_Key, float],
    reach: float,
) -> list[Cluster[_Key, _Value]]:
    """The largest first. A lexeme joins the nearest within `reach`, the best known first."""
    clusters: list[Cluster[_Key, _Value]] = []
    for lexeme in sorted(profiles, key=lambda x: -sum(w for _, w in profiles[x].values())):
        beliefs = profiles[lexeme]
        nearest = _nearest(clusters, beliefs, sizes, reach)
        if nearest == len(clusters):
            clusters.append(Cluster())
        clusters[nearest].add(lexeme, beliefs)
        while nearest and len(clusters[nearest].members) > len(clusters[nearest - 1].members):
            clusters[nearest - 1 : nearest + 1] = clusters[nearest], clusters[nearest - 1]
            nearest -= 1
    return clusters


def _nearest(
    clusters: list[Cluster[_Key, _Value]],
    beliefs: Mapping[_Key, tuple[_Value, float]],
    sizes: Mapping[_Key, float],
    reach: float,
) -> int:
    """The number of the nearest cluster, or of a new one."""
    beliefs = dict(sorted(beliefs.items(), key=lambda item: -item[1][1]))
    least, nearest = reach, len(clusters)
    for number, cluster in enumerate(clusters):
        if (distance := cluster.distance(beliefs, sizes, least)) < least:
            least, nearest = distance, number
            if not least:
                break
    return nearest
