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

from crs.lookup.readings import LEXICON, Reading
from crs.tagger.hashed import HashedWeights

_ENDING = 3
# The share of its lemma that tags with no weight are taken to have.
RAREST_TAGS = 1e-5


def lemma_key(lemma: str, tags: str) -> str:
    return f"{lemma}\t{tags.partition('|')[0]}"


def ending_key(lemma: str, form: str) -> str:
    return f"{lemma}\t\t{len(form)}{form[-_ENDING:].lower()}"


def rarities(
    table: HashedWeights, readings: Sequence[Reading], tags: Sequence[str]
) -> tuple[dict[str, float], dict[tuple[str, str], float]]:
    """How much rarer each spelling is than the commonest, and each lemma among its spelling's.

    Both are logarithms. Only the lexicon's readings are compared. Whether `kg` is `kilogram`, or a
    participle has its verb's lemma, is a treebank's convention and no matter of frequency.
    """
    if not table:
        return {}, {}
    by_lemma: dict[tuple[str, str], float] = {}
    by_convention = set()
    for (form, lemma, _, source, _), own in zip(readings, tags, strict=False):
        if source == LEXICON:
            frequency = math.exp(table[lemma_key(lemma, own)] + table[own])
            by_lemma[form, lemma] = by_lemma.get((form, lemma), 0) + frequency
            if "Abbr=Yes" in own or "Voice=Pass" in own:
                by_convention.add((form, lemma))
    by_spelling: dict[str, float] = {}
    commonest: dict[str, float] = {}
    for (form, lemma), frequency in by_lemma.items():
        corrected = frequency * math.exp(table[ending_key(lemma, form)])
        by_spelling[form] = by_spelling.get(form, 0) + corrected
        commonest[form] = max(commonest.get(form, 0), frequency)
    most = max(by_spelling.values(), default=1)
    return (
        {form: math.log(most / frequency) for form, frequency in by_spelling.items()},
        {
            key: math.log(commonest[key[0]] / frequency)
            for key, frequency in by_lemma.items()
            if key not in by_convention
        },
    )
