"""How alike two lemmas are: in their endings, their starts, their vowels and their shapes.

With vowel harmony gözlük inflects like köprü, with which it shares only its vowels. Where roots are
woven into templates a verb goes with those of its shape, and where prefixes fuse, with those that
start as it does. Each view of a word is a string, and the letters that two start with count.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from crs.learn.guess.views import views_of

_ENDING, _START, _VOWELS, _SHAPE = 6, 4, 3, 6
# What each further shared letter is worth.
WEIGHTS = np.array(
    [
        *(1.6, 1.2, 1.0, 1.0, 0.8, 0.6),  # the ending
        *(0.5, 0.6, 0.5, 0.3),  # the start
        *(1.0, 0.4, 0.3),  # the vowels, from the last
        *(0.8, 0.3, 0.3, 0.2, 0.2, 0.2),  # the consonants and vowels, from the last
        0.6,  # all of that shape
    ]
)
# In fitting, so many words are compared with so many, and the weights above count as so many words.
_ASKED, _COMPARED, _DOUBT, _ROUNDS = 300, 1000, 8, 20


class Likeness:
    """Compares any word with all of some known ones at once."""

    def __init__(self, words: Sequence[str], vowels: frozenset[str]) -> None:
        self._vowels = vowels
        self._weights = WEIGHTS
        self._numbers: dict[str, int] = {}
        number = self._numbers.setdefault
        keys = [number(key, len(self._numbers)) for word in words for key in self._keys(word)]
        self._known = np.array(keys, np.int32).reshape(len(words), len(WEIGHTS))

    def _shared(self, word: str, among: slice = slice(None)) -> np.ndarray:
        """For each known word and each weight, whether the two words are the same that far."""
        own = [self._numbers.get(key, -1) for key in self._keys(word)]
        return np.equal(self._known[among], own)

    def to(self, word: str, among: slice = slice(None)) -> np.ndarray:
        likeness: np.ndarray = (self._shared(word, among) @ self._weights).round(4)
        return likeness

    def fit(self, groups: Sequence[Hashable], *kinds: Sequence[Hashable]) -> None:
        """Weigh the views as the known words bear out: the likest should be of a word's own kinds.

        A word is compared only with others of its group. Few words leave the weights as they are.
        """
        count = len(self._known)
        asked = np.arange(0, count, count // _ASKED + 1)
        others = np.arange(0, count, count // _COMPARED + 1)
        shared = (self._known[asked, None] == self._known[others]).astype(np.float32)
        group, *numbers = (np.array(numbered(each)) for each in (groups, *kinds))
        is_rival = (group[asked, None] == group[others]) & (asked[:, None] != others)
        alike = [is_rival & (each[asked, None] == each[others]) for each in numbers]
        weights, speed = WEIGHTS.copy(), np.zeros(len(WEIGHTS))
        for _ in range(_ROUNDS if count else 0):
            odds = np.exp(np.minimum(shared @ weights.astype(np.float32), 60)) * is_rival
            pull = np.zeros(odds.shape, np.float32)
            for is_alike in alike:
                right = odds * is_alike
                pull += _shares(right) - _shares(odds) * right.any(1, keepdims=True)
            slope = pull.reshape(-1) @ shared.reshape(-1, len(WEIGHTS)) - _DOUBT * (
                weights - WEIGHTS
            )
            speed = 0.7 * speed + slope / (len(asked) + _DOUBT)
            weights = np.maximum(weights + speed, 0)
        self._weights = weights.round(2)

    def _keys(self, word: str) -> list[str]:
        start, vowels, shape = views_of(word, self._vowels)
        views = ((start[::-1], _ENDING), (start, _START), (vowels, _VOWELS), (shape, _SHAPE))
        return [*(text[: n + 1] for text, size in views for n in range(size)), shape]


def numbered(values: Sequence[Hashable]) -> list[int]:
    """Equal values get one number, and None gets 0."""
    numbers: dict[Hashable, int] = {None: 0}
    return [numbers.setdefault(value, len(numbers)) for value in values]


def _shares(odds: np.ndarray) -> np.ndarray:
    shares: np.ndarray = odds / np.maximum(odds.sum(1, keepdims=True), 1e-20)
    return shares
