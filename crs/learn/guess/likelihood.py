"""How likely an entry is, from a sample of the lexicon, for a trace that cannot wait for it all."""

from __future__ import annotations

import math
from functools import cached_property, lru_cache
from itertools import islice

from crs.language.description import Description
from crs.learn.guess.endings import Endings, open_labels

_SAMPLED_LEMMAS, _REMEMBERED_LEMMAS = 6_000, 2_000


class SampledLexicon:
    def __init__(self, description: Description) -> None:
        self._description = description
        self._looks = lru_cache(_REMEMBERED_LEMMAS)(lambda lemma: self._endings.log_chance(lemma))

    def log_chance(self, lemma: str, label: str) -> float:
        """That a new entry has this lemma and label, as `search` scores a guess."""
        if not self._description.patterns[label].takes(lemma):
            return -math.inf
        return self._looks(lemma) + math.log(self._endings.probability(lemma, label))

    @cached_property
    def _endings(self) -> Endings:
        dictionary = self._description.dictionary
        sample = islice(dictionary.items(), 0, None, len(dictionary) // _SAMPLED_LEMMAS + 1)
        return Endings(dict(sample), open_labels(self._description))
