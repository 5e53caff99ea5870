"""Words typed without diacritics: `kun` may be `kun` or `kůň`.

Trying every accent on every letter would take 432 look-ups for `zlutoucky`. The index holds its
forms in order, so we walk it instead, a letter at a time, and keep only the beginnings that some
form has: z and ž, then zl and žl, and so on to `žluťoučký`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import prod

from crs.base import limits
from crs.base.characters import without_accents
from crs.base.memory import Memory
from crs.errors import LimitError
from crs.lookup.readings import Reading

Speller = Callable[[str], Iterable[str]]
_LAST = chr(0x10FFFF)
MOST_SPELLINGS = 20_000


class Walker:
    """`form_from` gives the first form, in the order of code points, from a given text on."""

    def __init__(self, form_from: Callable[[str], str | None]) -> None:
        self._form_from = form_from
        self._letters_after = Memory(self._new_letters_after, 40_000).__getitem__

    def spellings(self, word: str) -> list[str]:
        starts = [""]
        for letter in word:
            starts = [
                start + x for start in starts for x in self._letters_after(start).get(letter, ())
            ]
        return starts

    def _new_letters_after(self, start: str) -> dict[str, str]:
        """The letters that follow in some form, each under itself and under its bare letter."""
        letters: dict[str, str] = {}
        form = self._form_from(f"{start}\0")
        while form is not None and form.startswith(start):
            letter = form[len(start)]
            for typed in {letter, without_accents(letter)}:
                letters[typed] = letters.get(typed, "") + letter
            form = self._form_from(start + letter + _LAST)
        return letters


class Permuter:
    """For a morphology whose words are in no index: every accent that its letters can have."""

    def __init__(self, alphabet: Iterable[str]) -> None:
        self._accented: dict[str, str] = {}
        for letter in sorted(set(alphabet)):
            if (bare := without_accents(letter)) != letter and len(bare) == 1:
                self._accented[bare] = self._accented.get(bare, "") + letter

    def spellings(self, word: str) -> Iterable[str]:
        choices = [letter + self._accented.get(letter, "") for letter in word]
        if prod(map(len, choices)) > MOST_SPELLINGS:
            raise LimitError(
                f"{word[:20]!r} takes accents in more ways than the limit of {MOST_SPELLINGS:,}"
            )
        return map("".join, product(*choices))


def with_any_accents(
    analyze: Callable[[str], Sequence[Reading]], spellings: Speller, word: str
) -> list[Reading]:
    """The readings of the word as typed, then of each spelling with more accents.

    Accents that were typed stay. A reading's form is its spelling, in the capitals of the word.
    """
    if len(word) > limits.WORD_LENGTH:
        return list(analyze(word))
    spelt = _spelt(spellings, word)
    if "-" in word:
        parts = ([*filter(analyze, _spelt(spellings, x))] or [x] for x in word.split("-", 2))
        joined = set(map("-".join, product(*parts)))
        # Any first part would do for a compound, so the one typed must not crowd out the real ones.
        spelt = joined | (spelt - {word})
    return [
        reading for each in sorted(spelt, key=lambda x: (x != word, x)) for reading in analyze(each)
    ]


def _spelt(spellings: Speller, word: str) -> set[str]:
    cased = {word, word.lower(), word.capitalize()} if not word.islower() else {word}
    found = (each for text in cased if len(text) == len(word) for each in spellings(text))
    return {word, *(_in_capitals_of(word, each) for each in found)}


def _in_capitals_of(word: str, spelling: str) -> str:
    if word.islower():
        return spelling
    return "".join(y.upper() if x.isupper() else y for x, y in zip(word, spelling, strict=True))
