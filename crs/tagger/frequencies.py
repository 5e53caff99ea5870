"""How common a reading is, whatever its context.

`hracka` is `hračka` (a toy) or `hráčka` (a player). A small treebank has neither, but a list of
frequencies shows that the first lemma is several times the commoner. The logarithm of a reading's
frequency is kept as a sum of three weights: of its lemma, of its tags, and of its lemma with the
form's ending. The last is there only where accents tell forms apart and the first two mislead:
`děkuji` is far commoner beside `děkují` than a first person usually is.

corpus/frequencies.py estimates the weights.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from crs.base.memory import Memory
from crs.lookup.readings import LEXICON, Reading
from crs.tagger.hashed import HashedWeights

_ENDING = 3


def lemma_key(lemma: str, tags: str) -> str:
    return f"{lemma}\t{tags.partition('|')[0]}"


def ending_key(lemma: str, form: str) -> str:
    return f"{lemma}\t\t{len(form)}{form[-_ENDING:].lower()}"


class Frequencies:
    """Compares a word's readings by the weights of a model."""

    def __init__(self, weights: HashedWeights) -> None:
        self._weights = weights
        self._of_tags = Memory(self._new_of_tags).__getitem__

    def rarities(
        self, readings: Sequence[Reading], tags: Sequence[str]
    ) -> tuple[dict[str, float], dict[tuple[str, str], float]]:
        """How much rarer each spelling is than the commonest, and each lemma among its spelling's.

        Both are logarithms. Only the lexicon's readings are compared.
        """
        weights = self._weights
        if not weights or readings[0].source != LEXICON:
            return {}, {}
        shares: dict[tuple[str, str, str], float] = {}
        by_convention = set()
        for (form, lemma, _, source, _), own in zip(readings, tags, strict=False):
            if source == LEXICON:
                pos, share, is_conventional = self._of_tags(own)
                shares[form, lemma, pos] = shares.get((form, lemma, pos), 0) + share
                if is_conventional:
                    by_convention.add((form, lemma))
        spellings: dict[str, dict[str, float]] = {}
        for (form, lemma, pos), share in shares.items():
            lemmas = spellings.setdefault(form, {})
            lemmas[lemma] = lemmas.get(lemma, 0) + share * math.exp(weights[lemma_key(lemma, pos)])
        of_lemma = {
            (form, lemma): rarity
            for form, lemmas in spellings.items()
            for lemma, rarity in _rarities(lemmas).items()
            if (form, lemma) not in by_convention
        }
        if len(spellings) == 1:
            return {}, of_lemma
        corrected = {
            form: sum(own * math.exp(weights[ending_key(x, form)]) for x, own in lemmas.items())
            for form, lemmas in spellings.items()
        }
        return _rarities(corrected), of_lemma

    def _new_of_tags(self, tags: str) -> tuple[str, float, bool]:
        """The part of speech, the tags' share of a lemma, and whether convention picks the lemma.

        It does for `kg` or `kilogram`, and between a participle's own lemma and its verb's.
        """
        is_conventional = "Abbr=Yes" in tags or "Voice=Pass" in tags
        return tags.partition("|")[0], math.exp(self._weights[tags]), is_conventional


def _rarities(frequencies: dict[str, float]) -> dict[str, float]:
    most = max(frequencies.values())
    return {key: math.log(most / frequency) for key, frequency in frequencies.items()}
