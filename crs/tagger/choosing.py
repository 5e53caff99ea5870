"""From the words of whole texts to the chosen candidate of each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, compress, count
from operator import attrgetter, mul
from typing import NamedTuple

import numpy as np

from crs.tagger import names
from crs.tagger.lattice import MARGIN, Lattice
from crs.tagger.model import Model
from crs.tagger.words import Word
from crs.text.batches import BATCH_WORDS, in_batches

# Unknown words in a row have many more pairs of candidates, and those take the memory.
_BATCH_EDGES = 150_000
_EDGES_A_WORD = _BATCH_EDGES // BATCH_WORDS
# The lemma that a text agrees on is made this much likelier than a sentence's own favourite.
_LEAD = 3.0


class Favour(NamedTuple):
    """The candidates that have this lemma are made so many times likelier."""

    lemma: str
    factor: float

    def applied(self, word: Word, probabilities: Sequence[float]) -> list[float]:
        pairs = zip(word.readings, probabilities, strict=True)
        weights = [own * self.factor if x.lemma == self.lemma else own for x, own in pairs]
        return [weight / sum(weights) for weight in weights]


class Choices(NamedTuple):
    """For each word of a sentence, the place of its chosen candidate, and its probability.

    `guessed` has all the probabilities of each word that may be an unknown name, and `favours`
    what the text changed.
    """

    model: Model
    words: list[Word]
    ranks: list[int]
    confidences: list[float]
    guessed: dict[int, list[float]]
    favours: dict[int, Favour]


class _Run(NamedTuple):
    """Some words of a sentence, and their share of a batch."""

    sentence: Choices
    words: list[Word]
    size: int


def choose(model: Model, sentences: list[list[Word]], texts: list[slice]) -> list[Choices]:
    """Choose a candidate for each word. `texts` says which sentences belong together."""
    choices = [Choices(model, words, [], [], {}, {}) for words in sentences]
    runs = (_Run(each, *run) for each in choices for run in runs_of(each.words))
    for batch in in_batches(runs, attrgetter("size"), _BATCH_EDGES):
        _weigh(model, batch)
    for text in texts:
        _agree_on_names(choices[text])
    return choices


def runs_of(words: list[Word]) -> list[tuple[list[Word], int]]:
    """A sentence whole, or in parts if its lattice would be too large; each with its size."""
    if (size := _size(words)) <= _BATCH_EDGES:
        return [(words, size)]
    runs = in_batches(words, lambda word: len(word.readings) ** 2, _BATCH_EDGES)
    return [(run, _size(run)) for run in runs]


def _size(words: list[Word]) -> int:
    counts = [len(word.readings) for word in words]
    return max(sum(map(mul, counts, counts[1:])), _EDGES_A_WORD * len(words))


def _weigh(model: Model, batch: list[_Run]) -> None:
    """Add to the choices of each sentence those of a run of its words."""
    lattice = Lattice(run.words for run in batch)
    _, beliefs = model.judge(lattice)
    chosen = lattice.likeliest(beliefs.probability)
    ranks, confidences = (chosen - lattice.first).tolist(), beliefs.probability[chosen].tolist()
    may_be_unlisted = (np.minimum.reduceat(lattice.traits["lemma"], lattice.first) == 0).tolist()
    starts = accumulate((len(run.words) + MARGIN for run in batch), initial=MARGIN)
    for (choices, run, _), start in zip(batch, starts, strict=False):
        own = slice(start, start + len(run))
        for at in compress(count(), may_be_unlisted[own]):
            word, first = run[at], lattice.first[start + at]
            if word.form[:1].isupper():
                probabilities = beliefs.probability[first : first + len(word.readings)]
                choices.guessed[len(choices.ranks) + at] = probabilities.tolist()
        choices.ranks.extend(ranks[own])
        choices.confidences.extend(confidences[own])


def _agree_on_names(text: list[Choices]) -> None:
    """Give each form of an unknown name the lemma that its text agrees on."""
    text = [choices for choices in text if choices.guessed]
    agreed = names.agreed_lemmas(chain.from_iterable(map(_odds, text)))
    for choices in text:
        for at, probabilities in choices.guessed.items():
            word = choices.words[at]
            lemma = agreed[word.form]
            own = [p for x, p in zip(word.readings, probabilities, strict=True) if x.lemma == lemma]
            if word.readings[choices.ranks[at]].lemma != lemma and max(own, default=0) > 0:
                choices.favours[at] = Favour(lemma, _LEAD * max(probabilities) / max(own))
                favoured = choices.favours[at].applied(word, probabilities)
                choices.confidences[at] = max(favoured)
                choices.ranks[at] = favoured.index(max(favoured))


def _odds(choices: Choices) -> Iterator[tuple[str, names.Odds]]:
    for at, probabilities in choices.guessed.items():
        word, odds = choices.words[at], dict[str, float]()
        for reading, probability in zip(word.readings, probabilities, strict=True):
            odds[reading.lemma] = odds.get(reading.lemma, 0) + probability
        yield word.form, odds
