"""Running text as tokens.

Punctuation stands apart, the full stop of an abbreviation and the hyphen of a compound too, unless
the morphology knows the word with it. Numbers and addresses stay whole.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import regex

from crs import limits

_LETTERS = r"[\p{L}\p{N}][\p{L}\p{M}\p{N}\u200c\u200d]*+"
_JOINT = regex.compile(r"([-‐‑])")
_APOSTROPHE = regex.compile(r"(?<=['’])")
_TOKEN = regex.compile(
    rf"""
      (?i:[a-z]{{2,8}}://|www\.) [^<>"“”«»]* [\w/=]
    | \w[\w.+-]{{0,63}}+ @ [\w-]{{1,63}}+ (?:\.[\w-]{{1,63}}+){{1,9}}
    | (?P<word> \d++ (?:[.,:/]\d++)++ | {_LETTERS} (?:[-‐‑'’]{_LETTERS})*+ ) (?P<stop>\.(?!\.))?
    | \.{{2,}}
    | \X
    """,
    regex.VERBOSE,
)
_STRETCH = re.compile(r"\S+|\n")
_REMEMBERED = 50_000


class Token(NamedTuple):
    form: str
    space_after: bool
    line: int


class Tokenizer:
    """`is_one_word` tells whether the morphology takes a word as a whole: e-mail, etc., l'."""

    def __init__(self, is_one_word: Callable[[str], bool]) -> None:
        self._is_one_word = is_one_word
        self._remembered = lru_cache(_REMEMBERED)(self._divided)

    def forms(self, text: str) -> list[str]:
        return [form for stretch in text.split() for form in self._forms(stretch)]

    def tokens(self, pieces: Iterable[str]) -> Iterator[Token | None]:
        """The tokens of a text that comes cut at spaces, and None for each blank line."""
        line, is_blank = 1, True
        for stretch in (each for piece in pieces for each in _STRETCH.findall(piece)):
            if stretch == "\n":
                if is_blank:
                    yield None
                line, is_blank = line + 1, True
            else:
                *joined, last = self._forms(stretch)
                yield from (Token(form, False, line) for form in joined)
                yield Token(last, True, line)
                is_blank = False

    def _forms(self, stretch: str) -> Sequence[str]:
        """The tokens of a stretch of text that has no space."""
        if stretch.isalpha():
            return (stretch,)
        is_short = len(stretch) <= limits.WORD_LENGTH
        return self._remembered(stretch) if is_short else self._divided(stretch)

    def _divided(self, stretch: str) -> list[str]:
        forms = []
        for hit in _TOKEN.finditer(stretch):
            word, stop = hit["word"], hit["stop"]
            if not word or (stop and self._is_one_word(hit[0])):
                forms.append(hit[0])
            else:
                forms += self._parts(word) + [stop] * bool(stop)
        return forms

    def _parts(self, word: str) -> list[str]:
        if word.isalnum() or self._is_one_word(word):
            return [word]
        return [form for part in _JOINT.split(word) for form in self._without_elision(part)]

    def _without_elision(self, word: str) -> list[str]:
        """A known word that ends in an apostrophe stands apart: l'homme, but O'Brien."""
        first, *rest = _APOSTROPHE.split(word, maxsplit=1)
        is_elided = rest and self._is_one_word(first) and not self._is_one_word(word)
        return [first, *rest] if is_elided else [word]
