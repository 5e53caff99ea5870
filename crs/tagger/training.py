"""Fitting the two passes' weights to a treebank, by AdaGrad on the conditional likelihood.

A step raises the weights of the right candidates' clues and lowers the others', each by how far its
probability is from what it should be. The second pass must learn how far to trust the first. So
it is trained on first choices from models that had not seen the sentence.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from crs.base.characters import without_accents
from crs.errors import RequestError
from crs.gold.readers import GoldWord
from crs.tagger.contractions import learn_contractions
from crs.tagger.examples import TrainingSentence, examples
from crs.tagger.hashed import HashedWeights
from crs.tagger.lattice import MARGIN, Array, Lattice
from crs.tagger.model import VERSION, Model, factors, in_units, weigh
from crs.tagger.spelling import Speller, learn_speller
from crs.tagger.weights import CLUES_BY_FORMAT, SLOT_BITS, Evidence, Pairs
from crs.tagger.words import Words
from crs.text.batches import in_batches
from crs.text.treebank import TreebankSentence
from crs.text.words import WordSource

Advance = Callable[[float], None]
_CLUES = CLUES_BY_FORMAT[VERSION]
_BATCH_WORDS = 500
# A small treebank is cut finer, so that it still makes enough steps.
_FEWEST_BATCHES = 15
_FOLDS = 3
_FIRST_ROUNDS, _SECOND_ROUNDS = 2, 4
_RATE, _DAMPING = 0.08, 0.3
# Each clue is hidden from this share of the words, so that the model leans on no single one.
_DROPPED = 0.4
# In training a wrong candidate gets this head start, so that the right one must win by a margin.
_HEAD_START = 2.5
# Text without accents is informal, and so unlike a treebank's longest sentences.
_LONGEST_UNACCENTED = 22
# The head start and the dropped clues make the odds too long. On text of another kind than the
# treebank's, their logarithm is right when it is divided by this.
_TEMPERATURE = 2.3
_NEGLIGIBLE = 0.01
_IMPOSSIBLE = 1e-60
_PREPARING = 0.2


class _Batch(NamedTuple):
    """The sentences of one step of training.

    `chosen` holds the first pass's choices when the second is trained.
    """

    lattice: Lattice
    pairs: Pairs
    right: Array
    chosen: Array | None = None


def train(
    sentences: Sequence[TreebankSentence],
    lexicon: WordSource,
    unaccented: WordSource,
    advance: Advance,
    frequencies: HashedWeights | None = None,
    speller: Speller | None = None,
) -> Model:
    """Fit a model to a treebank.

    Most sentences are learnt again without accents, for the `unaccented` lexicon's sake. Without a
    `speller`, one is learnt from the treebank's words.
    """
    gold = [sentence.words for sentence in sentences if sentence.words]
    if not any(word.tags for words in gold for word in words):
        raise RequestError("there are no tagged words to train on; UPOS and FEATS are all empty")
    frequencies = frequencies or HashedWeights()
    speller = speller or learn_speller(word.form for words in gold for word in words)
    made: list[list[TrainingSentence]] = []
    again = [words for words in gold if _is_learnt_again(words)]
    bare = examples(again, Words(unaccented, frequencies, speller), without_accents)
    for words, example in zip(gold, examples(gold, Words(lexicon, frequencies)), strict=True):
        made.append([example, next(bare)] if _is_learnt_again(words) else [example])
        advance(_PREPARING / len(gold))
    first, second = fit(made, lambda share: advance(share * (1 - _PREPARING)))
    contractions = learn_contractions(sentences, lexicon.analyze)
    return Model(first, second, contractions, frequencies, speller, _TEMPERATURE)


def _is_learnt_again(words: list[GoldWord]) -> bool:
    has_accents = any(word.form != without_accents(word.form) for word in words)
    return has_accents and len(words) <= _LONGEST_UNACCENTED


def fit(made: Sequence[list[TrainingSentence]], advance: Advance) -> tuple[Array, Array]:
    """The weights of both passes. A sentence's versions stay together, and so in one fold."""

    def size_of(versions: list[TrainingSentence]) -> int:
        return sum(len(each.words) for each in versions)

    size = min(_BATCH_WORDS, sum(map(size_of, made)) // _FEWEST_BATCHES)
    shuffled = random.Random(0).sample(made, len(made))
    batches = [_batch([*chain(*each)]) for each in in_batches(shuffled, size_of, size)]
    steps = len(batches) * (_FOLDS * _FIRST_ROUNDS + _SECOND_ROUNDS)

    def step() -> None:
        advance(1 / steps)

    first = _fitted(batches, _FIRST_ROUNDS, step)
    with_choices = []
    for fold in range(_FOLDS):
        others = [batch for at, batch in enumerate(batches) if at % _FOLDS != fold]
        weights = _fitted(others, _FIRST_ROUNDS, step)
        for batch in batches[fold::_FOLDS]:
            beliefs = weigh(weights, Evidence(_CLUES, batch.lattice), batch.pairs)
            with_choices.append(batch._replace(chosen=batch.lattice.likeliest(beliefs.probability)))
    return first, _fitted(with_choices, _SECOND_ROUNDS, step)


def _batch(made: Sequence[TrainingSentence]) -> _Batch:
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
    """The weights of one pass, while they are fitted."""

    def __init__(self) -> None:
        self.weights = np.zeros(1 << SLOT_BITS, np.float32)
        self._squares = np.full_like(self.weights, _DAMPING)
        self._gradient = np.zeros_like(self.weights)
        self._chance = np.random.default_rng(0)

    def learn(self, batch: _Batch) -> None:
        """Take one step towards the right candidates of a batch."""
        lattice, pairs, right, chosen = batch
        evidence = Evidence(_CLUES, lattice)
        if chosen is not None:
            evidence.add_choices(chosen)
        slots = np.array(list(evidence.slots()))
        seen = self._chance.random((len(slots), len(lattice.words)), np.float32) >= _DROPPED
        seen = seen.take(lattice.word_of[lattice.rivals], axis=1)
        own = np.ones(len(right))
        scores = (self.weights.take(slots) * seen).sum(0) / (1 - _DROPPED)
        own[lattice.rivals] = factors(scores + evidence.priors())
        joint = factors(self.weights.take(pairs.slots).sum(0)).take(pairs.of_edge)
        actual = lattice.beliefs(own * np.where(right, 1, math.exp(_HEAD_START)), joint)
        wanted = lattice.beliefs(own * np.where(right, 1, _IMPOSSIBLE), joint)
        self._step(slots, (wanted.probability - actual.probability)[lattice.rivals], seen)
        edges = lattice.edge_probabilities(wanted, joint) - lattice.edge_probabilities(
            actual, joint
        )
        self._step(pairs.slots, np.bincount(pairs.of_edge, edges), np.ones(pairs.slots.shape, bool))

    def _step(self, slots: Array, errors: Array, seen: Array) -> None:
        """Move the weights at some slots by their errors.

        `slots` and `seen` have a row for each clue, and a column for each of the errors.
        """
        wrong = np.flatnonzero(abs(errors) > _NEGLIGIBLE)
        places = slots[:, wrong].ravel().astype(np.intp)
        np.add.at(self._gradient, places, (errors[wrong].astype("f") * seen[:, wrong]).ravel())
        gradient = self._gradient[places]
        self._gradient[places] = 0
        self._squares[places] = squares = self._squares[places] + gradient**2
        self.weights[places] += _RATE * gradient / np.sqrt(squares)
