"""The views of a word beside its ending: its start, its vowels and its shape.

Backward from tuvunjeni, the rules reach the lemmas vunja and tuvunja, which end alike. But several
known lemmas start with vu- and none with tuvu-. Where roots are woven into templates, it is the
vowels and the shape that tell a lemma from another form.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

# How many letters of each view are looked at.
_DEPTHS = (4, 3, 12)
# How many examples each distinct next letter hands to the letters' plain frequencies.
_DOUBT = 3
# The views overlap, so each counts only to this power.
_TRUST = 0.5


def views_of(word: str, vowels: frozenset[str]) -> tuple[str, str, str]:
    """A word from its start; then, from its end, its vowels and its shape in C and V."""
    word = word.lower()
    backward = word[::-1]
    shape = "".join("V" if x in vowels else "C" if x.isalpha() else "-" for x in backward)
    return word, "".join(letter for letter in backward if letter in vowels), shape


class ViewOdds:
    """Tells how much more a string looks like some known lemmas than its letters alone would."""

    def __init__(self, lemmas: Iterable[str], vowels: frozenset[str]) -> None:
        self._vowels = vowels
        self._letters = [Counter[str]() for _ in _DEPTHS]
        self._next: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
        for lemma in lemmas:
            for view, text in enumerate(views_of(lemma, vowels)):
                self._letters[view].update(f"{text}\n")
                for at, letter in enumerate(f"{text}\n"[: _DEPTHS[view]]):
                    self._next[view, text[:at]][letter] += 1
        self._totals = [each.total() + 100 for each in self._letters]

    def log_odds(self, lemma: str) -> float:
        total = 0.0
        for view, text in enumerate(views_of(lemma, self._vowels)):
            for at, letter in enumerate(f"{text}\n"[: _DEPTHS[view]]):
                if seen := self._next.get((view, text[:at])):
                    chance = (self._letters[view][letter] + 1) / self._totals[view]
                    doubt = _DOUBT * len(seen)
                    total += math.log((seen[letter] / chance + doubt) / (seen.total() + doubt))
        return _TRUST * total
