"""Fitting the two passes' weights to a treebank, by AdaGrad on the conditional likelihood.

A step raises the weights of the right candidates' clues and lowers the others', each by how far its
probability is from what it should be. The second pass must learn how far to trust the first. So
it is trained on first choices from models that had not seen the sentence.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from crs.base.characters import without_accents
from crs.errors import RequestError
from crs.gold.readers import GoldWord
from crs.tagger.contractions import learn_contractions
from crs.tagger.examples import TrainingSentence, examples
from crs.tagger.lattice import MARGIN, Array, Lattice
from crs.tagger.model import Model, factors, in_units, weigh
from crs.tagger.tagging import in_batches
from crs.tagger.weights import SLOT_BITS, Evidence, Pairs
from crs.tagger.words import Words
from crs.text.treebank import TreebankSentence
from crs.text.words import WordSource

Advance = Callable[[float], None]
_BATCH_WORDS = 500
# A small treebank is cut finer, so that it still makes enough steps.
_FEWEST_BATCHES = 15
_FOLDS = 3
_FIRST_ROUNDS, _SECOND_ROUNDS = 3, 6
_RATE, _DAMPING = 0.15, 0.3
# Each clue is hidden from this share of the words, so that the model leans on no single one.
_DROPPED = 0.4
# In training a wrong candidate gets this head start, so that the right one must win by a margin.
_HEAD_START = 1.5
_NEGLIGIBLE = 0.01
_IMPOSSIBLE = 1e-60
_UNACCENTED_SHARE = 0.4
_PREPARING = 0.2


class _Batch(NamedTuple):
    """`chosen` holds the first pass's choices when the second is trained."""

    lattice: Lattice
    pairs: Pairs
    right: Array
    chosen: Array | None = None


def train(
    sentences: Sequence[TreebankSentence],
    lexicon: WordSource,
    unaccented: WordSource,
    advance: Advance,
) -> Model:
    """Some sentences are learnt again without accents, for the `unaccented` lexicon's sake."""
    gold = [sentence.words for sentence in sentences if sentence.words]
    if not any(word.tags for words in gold for word in words):
        raise RequestError("there are no tagged words to train on; UPOS and FEATS are all empty")
    made, bare = [], _without_accents(gold)
    for example in chain(examples(gold, Words(lexicon)), examples(bare, Words(unaccented))):
        made.append(example)
        advance(_PREPARING / (len(gold) + len(bare)))
    first, second = fit(made, lambda share: advance(share * (1 - _PREPARING)))
    return Model(first, second, learn_contractions(sentences, lexicon.analyze))


def _without_accents(gold: list[list[GoldWord]]) -> list[list[GoldWord]]:
    some = random.Random(1).sample(gold, int(len(gold) * _UNACCENTED_SHARE))
    bare = ([word._replace(form=without_accents(word.form)) for word in words] for words in some)
    return [words for words, written in zip(bare, some, strict=True) if words != written]


def fit(made: Sequence[TrainingSentence], advance: Advance) -> tuple[Array, Array]:
    size = min(_BATCH_WORDS, sum(len(each.words) for each in made) // _FEWEST_BATCHES)
    shuffled = random.Random(0).sample(made, len(made))
    batches = list(map(_batch, in_batches(shuffled, lambda each: len(each.words), size)))
    steps = len(batches) * (_FOLDS * _FIRST_ROUNDS + _SECOND_ROUNDS)

    def step() -> None:
        advance(1 / steps)

    first = _fitted(batches, _FIRST_ROUNDS, step)
    with_choices = []
    for fold in range(_FOLDS):
        others = [batch for at, batch in enumerate(batches) if at % _FOLDS != fold]
        weights = _fitted(others, _FIRST_ROUNDS, step)
        for batch in batches[fold::_FOLDS]:
            beliefs = weigh(weights, Evidence(batch.lattice), batch.pairs)
            with_choices.append(batch._replace(chosen=batch.lattice.likeliest(beliefs.probability)))
    return first, _fitted(with_choices, _SECOND_ROUNDS, step)


def _batch(made: Iterable[TrainingSentence]) -> _Batch:
    lattice = Lattice(each.words for each in made)
    boundary = [True] * MARGIN
    right = boundary + [truth for each in made for truth in each.right + boundary]
    return _Batch(lattice, Pairs(lattice), np.array(right))


def _fitted(batches: Sequence[_Batch], rounds: int, step: Callable[[], None]) -> Array:
    """The mean of the weights after each of the later rounds."""
    learner = _Learner()
    total = np.zeros_like(learner.weights)
    for number in range(rounds):
        for batch in random.Random(number).sample(batches, len(batches)):
            if len(batch.lattice.rivals):
                learner.learn(batch)
            step()
        if number >= rounds // 2:
            total += learner.weights
    return in_units(total / (rounds - rounds // 2))


class _Learner:
    def __init__(self) -> None:
        self.weights = np.zeros(1 << SLOT_BITS, np.float32)
        self._squares = np.full_like(self.weights, _DAMPING)
        self._gradient = np.zeros_like(self.weights)
        self._chance = np.random.default_rng(0)

    def learn(self, batch: _Batch) -> None:
        lattice, pairs, right, chosen = batch
        slots = np.array(list(Evidence(lattice, chosen).slots()))
        seen = self._chance.random((len(slots), len(lattice.words)), np.float32) >= _DROPPED
        seen = seen.take(lattice.word_of[lattice.rivals], axis=1)
        own = np.ones(len(right))
        own[lattice.rivals] = factors((self.weights.take(slots) * seen).sum(0) / (1 - _DROPPED))
        joint = factors(self.weights.take(pairs.slots).sum(0)).take(pairs.of_edge)
        actual = lattice.beliefs(own * np.where(right, 1, math.exp(_HEAD_START)), joint)
        wanted = lattice.beliefs(own * np.where(right, 1, _IMPOSSIBLE), joint)
        self._step(slots, (wanted.probability - actual.probability)[lattice.rivals], seen)
        edges = lattice.edge_probabilities(wanted, joint) - lattice.edge_probabilities(
            actual, joint
        )
        self._step(pairs.slots, np.bincount(pairs.of_edge, edges), np.ones(pairs.slots.shape, bool))

    def _step(self, slots: Array, errors: Array, seen: Array) -> None:
        """`slots` and `seen` have a row for each clue, and a column for each of the errors."""
        wrong = np.flatnonzero(abs(errors) > _NEGLIGIBLE)
        places = slots[:, wrong].ravel().astype(np.intp)
        np.add.at(self._gradient, places, (errors[wrong].astype("f") * seen[:, wrong]).ravel())
        gradient = self._gradient[places]
        self._gradient[places] = 0
        self._squares[places] = squares = self._squares[places] + gradient**2
        self.weights[places] += _RATE * gradient / np.sqrt(squares)
