"""The accents of a word that is in no lexicon, from the letters around each place.

In `bluntova` the last `a` may be `a` or `á`. Each window round it, such as `ov[a]$`, has a weight
for each accented letter, and the plain one has none. Their sums give each letter's probability (a
logistic regression), and the likeliest spellings are `bluntová` and `bluntova`.
"""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from crs.base.characters import without_accents
from crs.tagger.candidates import is_acronym
from crs.tagger.hashed import HashedWeights

# How many letters each window has before and after its place.
_WINDOWS = (
    *((0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2)),
    *((2, 2), (3, 0), (0, 3), (3, 1), (1, 3), (3, 3), (0, 5)),
)
_MOST_SPELLINGS = 4
# A spelling is offered unless it is this much less likely than the best, as a logarithm.
_FAR = 2.5
# Many unknown words are foreign, and most unknown names. So each accent has this much against it.
_DOUBT, _DOUBT_OF_NAMES = 0.5, 2.5
_ROUNDS, _RATE, _NEGLIGIBLE = 3, 0.25, 0.05
# A letter that few words have, as in a foreign name, is never supplied.
_RAREST_LETTER = 0.001


class Speller(NamedTuple):
    """Proposes accents for unknown words.

    `accented` gives the letters that each plain one may stand for, beside itself.
    """

    accented: dict[str, str]
    weights: HashedWeights

    def spellings(self, word: str) -> dict[str, float]:
        """The likeliest spellings, each with how much less likely it is than the first."""
        small = word.lower()
        if len(small) != len(word) or is_acronym(word):
            return {word: 0}
        doubt = _DOUBT if word.islower() else _DOUBT_OF_NAMES
        bare, best = _padded(small), [(0.0, "")]
        for at, letter in enumerate(word):
            options = [(0.0, letter)]
            others = self.accented.get(small[at], "")
            windows = _windows(bare, at) if others else []
            for other in others:
                score = self.weights.total([other + window for window in windows])
                options.append((doubt - score, other.upper() if letter.isupper() else other))
            longer = ((cost + more, start + x) for cost, start in best for more, x in options)
            best = sorted(longer)[:_MOST_SPELLINGS]
        least = best[0][0]
        return {spelling: cost - least for cost, spelling in best if cost - least <= _FAR}


def learn_speller(words: Iterable[str]) -> Speller:
    """Fit the weights to some distinct words, by stochastic gradient descent."""
    known = sorted({word.lower() for word in words if word.isalpha()})
    known = [word for word in known if len(without_accents(word)) == len(word)]
    accented = _accented_letters(known)
    weights: dict[str, float] = {}
    for number in range(_ROUNDS):
        for word in random.Random(number).sample(known, len(known)):
            bare = _padded(word)
            for at, letter in enumerate(word):
                if others := accented.get(bare[at + 1]):
                    _step(weights, _windows(bare, at), others, letter, _RATE / (1 + number))
    return Speller(accented, HashedWeights.of(weights))


def _step(
    weights: dict[str, float], windows: list[str], others: str, right: str, rate: float
) -> None:
    keys = [[other + window for window in windows] for other in others]
    odds = [math.exp(sum([weights.get(key, 0) for key in own])) for own in keys]
    for other, own, share in zip(others, keys, odds, strict=True):
        error = (other == right) - share / (1 + sum(odds))
        if abs(error) > _NEGLIGIBLE:
            for key in own:
                weights[key] = weights.get(key, 0) + rate * error


def _accented_letters(words: Sequence[str]) -> dict[str, str]:
    letters = "".join(words)
    accented: dict[str, str] = defaultdict(str)
    for letter in sorted(set(letters)):
        bare = without_accents(letter)
        if bare != letter and letters.count(letter) >= _RAREST_LETTER * len(words):
            accented[bare] += letter
    return dict(accented)


def _padded(word: str) -> str:
    return f"^{without_accents(word)}$"


def _windows(bare: str, at: int) -> list[str]:
    """Those round a word's letter. `bare` has a mark before the first."""
    here = at + 1
    return [f"{x}{y}{bare[max(0, here - x) : here + y + 1]}" for x, y in _WINDOWS]
