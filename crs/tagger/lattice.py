"""Sentences as arrays of candidates, and each candidate's probability by forward-backward.

Many sentences are worked on at once. A word with one candidate cuts the chain, since nothing
before it bears on anything after it. So the arrays are swept once for each word of the longest
run of ambiguous words, which is about a dozen however long the text is.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crs.tagger.features import LEMMA_TRAITS, TAG_TRAITS, WORD_TRAITS
from crs.tagger.words import BOUNDARY, Word

Array = NDArray[Any]
# Boundaries on each side of a sentence: as many as the farthest neighbour that is looked at.
MARGIN = 2
# The bounds of the few degrees of rarity that clues tell apart.
_RARITIES = (0, 3, 7, 12, 20)


class Beliefs(NamedTuple):
    """For each candidate: its own weight, the support from each side, and its probability."""

    own: Array
    left: Array
    right: Array
    probability: Array


class _Sweep(NamedTuple):
    """The edges into the words at one depth of their runs."""

    edges: Array
    sources: Array
    targets: Array
    words: Array


class Lattice:
    """The candidates of many sentences, as arrays.

    `first[w]` is word w's first candidate and `word_of[c]` is candidate c's word. An edge joins a
    candidate in `before` to one of the next word in `after`.
    """

    def __init__(self, sentences: Iterable[Sequence[Word]]) -> None:
        self.words = words = [BOUNDARY] * MARGIN
        for sentence in sentences:
            words += sentence
            words += [BOUNDARY] * MARGIN
        self.word_traits = _columns([word.traits for word in words], WORD_TRAITS)
        self.traits = _columns([word.ambiguity.traits for word in words], TAG_TRAITS)
        self.traits |= _columns([word.lemma_traits for word in words], LEMMA_TRAITS)
        rarity = self.traits["rare-lemma"] + self.traits["rare-spelling"]
        self.traits["rarity"] = np.searchsorted(_RARITIES, rarity).astype(np.uint32)
        self.counts = np.array([len(word.readings) or 1 for word in words])
        self.first = np.cumsum(self.counts) - self.counts
        self.word_of = np.repeat(np.arange(len(words)), self.counts)
        self.rivals = np.flatnonzero(self.counts[self.word_of] > 1)
        self.before, self.after = self._edges()
        is_settled = self.counts == 1
        self._forward = self._sweeps(self.before, self.after, _depths(is_settled))
        self._backward = self._sweeps(self.after, self.before, _depths(is_settled[::-1])[::-1])

    def beliefs(self, own: Array, joint: Array) -> Beliefs:
        """Each candidate's probability, summed over all sequences.

        `own` weighs the candidates and `joint` the edges. Both are factors, not logarithms.
        """
        left, right = self._flow(self._forward, own, joint), self._flow(self._backward, own, joint)
        return Beliefs(own, left, right, self.normalised(own * left * right))

    def edge_probabilities(self, beliefs: Beliefs, joint: Array) -> Array:
        flow = (beliefs.own * beliefs.left)[self.before] * joint
        flow *= (beliefs.own * beliefs.right)[self.after]
        words = self.word_of[self.before]
        probabilities: Array = flow / np.bincount(words, flow)[words]
        return probabilities

    def likeliest(self, probability: Array) -> Array:
        """Each word's likeliest candidate; of equals, the first."""
        best = np.maximum.reduceat(probability, self.first)
        winners = np.flatnonzero(probability >= best[self.word_of] * (1 - 1e-9))
        firsts: Array = winners.take(np.searchsorted(winners, self.first))
        return firsts

    def normalised(self, weights: Array) -> Array:
        """Each candidate's share of its word's weight."""
        shares: Array = weights / np.add.reduceat(weights, self.first)[self.word_of]
        return shares

    def _edges(self) -> tuple[Array, Array]:
        following = np.append(self.counts[1:], 0)
        fans = np.where(self.counts * following > 1, following, 0)[self.word_of]
        before = np.repeat(np.arange(len(fans)), fans)
        starts = (self.first + self.counts)[self.word_of] - (np.cumsum(fans) - fans)
        return before, np.repeat(starts, fans) + np.arange(len(before))

    def _sweeps(self, sources: Array, targets: Array, depths: Array) -> list[_Sweep]:
        words = self.word_of[targets]
        depth = depths[words]
        order = np.argsort(depth, kind="stable")
        groups = np.split(order, np.cumsum(np.bincount(depth))[:-1])[1:]
        return [_Sweep(edges, sources[edges], targets[edges], words[edges]) for edges in groups]

    def _flow(self, sweeps: list[_Sweep], own: Array, joint: Array) -> Array:
        support = np.ones(len(own))
        support[self.rivals] = 0
        totals = np.zeros(len(self.words))
        for edges, sources, targets, words in sweeps:
            flow = support[sources] * own[sources] * joint[edges]
            np.add.at(totals, words, flow)  # scaling keeps a long run within range
            np.add.at(support, targets, flow / totals[words])
        return support


def _columns(rows: list[bytes], names: Sequence[str]) -> dict[str, Array]:
    table = np.frombuffer(b"".join(rows), np.uint32).reshape(-1, len(names))
    return dict(zip(names, np.ascontiguousarray(table.T), strict=True))


def _depths(is_settled: Array) -> Array:
    """How far each word is from the last settled one."""
    places = np.arange(len(is_settled))
    depths: Array = places - np.maximum.accumulate(places * is_settled)
    return depths.astype(np.min_scalar_type(depths.max()))
