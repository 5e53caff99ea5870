"""How alike two lemmas are: in their endings, their starts, their vowels and their shapes.

With vowel harmony gözlük inflects like köprü, with which it shares only its vowels. Where roots are
woven into templates a verb goes with those of its shape, and where prefixes fuse, with those that
start as it does. Each view of a word is a string, and the letters that two start with count.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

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


class Likeness:
    """Compares any word with all of some known ones at once."""

    def __init__(self, words: Sequence[str], vowels: frozenset[str]) -> None:
        self._vowels = vowels
        self._numbers: dict[str, int] = {}
        numbered = self._numbers.setdefault
        keys = [numbered(key, len(self._numbers)) for word in words for key in self._keys(word)]
        self._known = np.array(keys, np.int32).reshape(len(words), len(WEIGHTS))

    def shared(self, word: str, among: slice = slice(None)) -> np.ndarray:
        """For each known word and each weight, whether the two words are the same that far."""
        own = [self._numbers.get(key, -1) for key in self._keys(word)]
        return np.equal(self._known[among], own)

    def to(self, word: str, among: slice = slice(None)) -> np.ndarray:
        likeness: np.ndarray = (self.shared(word, among) @ WEIGHTS).round(6)
        return likeness

    def _keys(self, word: str) -> list[str]:
        word = word.lower()
        backward = word[::-1]
        vowels = "".join(letter for letter in backward if letter in self._vowels)
        shape = "".join("V" if x in self._vowels else "C" if x.isalpha() else "-" for x in backward)
        views = ((backward, _ENDING), (word, _START), (vowels, _VOWELS), (shape, _SHAPE))
        return [*(text[: n + 1] for text, size in views for n in range(size)), shape]
