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
from crs.text.words import Analyze, leniently

Spellings = Callable[[str], Iterable[str]]
_LAST = chr(0x10FFFF)
MOST_SPELLINGS = 20_000
# What a word says for its sentence having accents. One that lacks them may be a foreign name.
_HAS, _LACKS, _LACKS_AS_NAME = 1.0, -1.5, -0.6
# Each of so many sentences on either side has this say, and so has the text as a whole.
_NEIGHBOURS, _SAY = 3, 0.4


class Walker:
    """Finds a word's spellings in an index.

    `form_from` gives the first form, in the order of code points, from a given text on.
    """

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
    """Lists all of a word's conceivable spellings.

    For a morphology whose words are in no index: every accent that its letters can have.
    """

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


class AccentJudge:
    """Tells which sentences have their accents already, and are to be left alone.

    `Rada zasedá` shows by `zasedá` that its writer types accents, so `Rada` is no `Řada`. `Rada
    zaseda` shows the opposite, since `zaseda` is no word. `Rada je tu` shows nothing, and follows
    the sentences round it. `as_typed` reads a word as it is spelt, and `restored` with any accents.
    """

    def __init__(self, as_typed: Analyze, restored: Analyze) -> None:
        self._as_typed = as_typed
        self._restored = restored
        self._evidence = Memory(self._new_evidence).__getitem__

    def have_accents(self, text: Sequence[Sequence[str]]) -> list[bool]:
        """For each sentence of a text, whether it was typed with its accents."""
        if not any(_is_accented("".join(forms)) for forms in text):
            return [False] * len(text)
        own = [sum(map(self._evidence, forms)) for forms in text]
        signs = [(each > 0) - (each < 0) for each in own]
        of_text = sum(signs) / len(signs)
        verdicts = []
        for at, evidence in enumerate(own):
            near = sum(signs[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS + 1]) - signs[at]
            verdicts.append(evidence + _SAY * (near + of_text) > 0)
        return verdicts

    def _new_evidence(self, form: str) -> float:
        is_unknown = form.isalpha() and not leniently(self._as_typed, form)
        if is_unknown and leniently(self._restored, form):
            return _LACKS if form.islower() else _LACKS_AS_NAME
        return _HAS if _is_accented(form) else 0


def _is_accented(text: str) -> bool:
    return not text.isascii() and without_accents(text) != text


def with_any_accents(analyze: Analyze, spellings: Spellings, word: str) -> list[Reading]:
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


def _spelt(spellings: Spellings, word: str) -> set[str]:
    cased = {word, word.lower(), word.capitalize()} if not word.islower() else {word}
    found = (each for text in cased if len(text) == len(word) for each in spellings(text))
    return {word, *(_in_capitals_of(word, each) for each in found)}


def _in_capitals_of(word: str, spelling: str) -> str:
    if word.islower():
        return spelling
    return "".join(y.upper() if x.isupper() else y for x, y in zip(word, spelling, strict=True))
