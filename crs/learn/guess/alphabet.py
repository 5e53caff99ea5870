"""The letters that a lexicon is written in, which tell what is worth guessing."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection

from crs.lookup.spellings import Capitals, spellings

_INNER_PUNCTUATION = "-'’"


class Alphabet:
    def __init__(self, known: Collection[str]) -> None:
        self._known = known
        self._letters = frozenset(filter(str.isalpha, known))
        self._scripts = set(map(script_of, self._letters))

    def is_word(self, text: str) -> bool:
        """Whether a token is worth guessing: no address, code or word in another script."""
        if text and self._letters.issuperset(text.lower()):
            return True
        is_spelt = all(
            unicodedata.category(each)[0] in "LMN"
            or each in self._known
            or each in _INNER_PUNCTUATION
            for each in text
        )
        letters = [each for each in text.lower() if each.isalpha()]
        is_foreign = self._known and not any(script_of(each) in self._scripts for each in letters)
        return is_spelt and bool(letters) and not is_foreign


def capitalisation(word: str) -> int:
    """0 for a common word, 1 for a name, and 2 for a word in capitals."""
    return 0 if not word[:1].isupper() else 2 if word.isupper() else 1


def as_in_lexicon(token: str, lemma: str, capitals: Capitals) -> str:
    """A token of a text without the capitals of a heading or of the start of a sentence."""
    alike = (x for x in spellings(token, capitals) if capitalisation(x) == capitalisation(lemma))
    return next(alike, token)


def script_of(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]
