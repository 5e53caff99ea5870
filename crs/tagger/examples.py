"""A treebank's sentences as things to learn from: each word's candidates, and which are right."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from crs.gold.readers import NOT_GIVEN, GoldWord, ud_features
from crs.tagger.candidates import PROPER
from crs.tagger.features import AGREEING
from crs.tagger.words import Word, Words
from crs.text.typeset import plain

# A difference in one of the weighty features counts 1.
_OTHER_SPELLING, _OTHER_LEMMA = 3, 2
_WEIGHTY = {"", "VerbForm", *AGREEING}
# Treebanks leave these out where a form does not show them.
_OFTEN_UNSTATED = {"Animacy", *AGREEING}
_OPEN_CLASSES = {"NOUN", "ADJ", "VERB", "ADV", PROPER}
# New text has more unknown words than a treebank that the lexicon was tried on. So some of the rare
# words are taken for unknown, and the model learns how far to trust each kind of guess.
_RARE = 2
_HIDDEN_SHARE, _HIDDEN_SHARE_OF_NAMES = 0.06, 0.4


class TrainingSentence(NamedTuple):
    """A sentence to learn from. `right` has a truth value for each candidate of each word."""

    words: list[Word]
    right: list[bool]


def examples(
    sentences: Sequence[Sequence[GoldWord]], maker: Words, typed: Callable[[str], str] = str
) -> Iterator[TrainingSentence]:
    """A treebank's sentences as examples.

    `typed` gives the spelling in which the tagger gets a word.
    """
    counts = Counter(word.lemma for sentence in sentences for word in sentence)
    chance = random.Random(0)
    for sentence in sentences:
        words = maker.one_by_one([typed(plain(gold.form)) for gold in sentence])
        for at, gold in enumerate(sentence):
            pos = gold.tags.partition("|")[0]
            share = _HIDDEN_SHARE_OF_NAMES if pos == PROPER else _HIDDEN_SHARE
            if pos in _OPEN_CLASSES and counts[gold.lemma] <= _RARE and chance.random() < share:
                hidden = maker.as_if_unknown(words[at].form, words[at].is_start)
                if min(_distances(hidden, gold)) < 1:
                    words[at] = hidden
        distances = map(_distances, maker.in_context(words), sentence)
        yield TrainingSentence(words, [each == min(own) for own in distances for each in own])


def _distances(word: Word, gold: GoldWord) -> list[float]:
    """How far each candidate is from the treebank's word.

    The right candidates are the nearest to the treebank's, as none may be the same.
    """
    written = plain(gold.form)
    return [
        (0 if reading.form == written else _OTHER_SPELLING)
        + (0 if gold.lemma in (NOT_GIVEN, reading.lemma) else _OTHER_LEMMA)
        + _distance(tags, gold.tags)
        for reading, tags in word.candidates
    ]


@lru_cache(100_000)
def _distance(tags: str, gold_tags: str) -> float:
    ours, gold = ud_features(tags), ud_features(gold_tags)
    if len(gold.get("Gender", ())) > 1 and "Animacy" not in ours:
        gold.pop("Animacy", None)  # Gender=Fem,Masc|Animacy=Inan: it is said of the masculine
    differing = (name for name, values in gold.items() if values.isdisjoint(ours.get(name, ())))
    surplus = ours.keys() - gold.keys() - _OFTEN_UNSTATED if "" in gold else ()
    return sum(1 if name in _WEIGHTY else 1 / 8 for name in differing) + len(surplus) / 64
