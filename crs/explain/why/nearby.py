"""The lemmas that someone may have meant."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

_ACCENT = re.compile("[\u0300-\u036f]")
_MOST = 4


def folded(text: str) -> str:
    return _ACCENT.sub("", unicodedata.normalize("NFD", text)).casefold()


def nearby_lemmas(word: str, lemmas: Iterable[str]) -> list[str]:
    """Those that differ in accents or capitals alone; failing that, by one slip of the hand too.

    A lexicon may be large, so it is folded as one string and no word is compared with another.
    """
    candidates = [lemma for lemma in lemmas if abs(len(lemma) - len(word)) <= 1]
    text, plain = folded("\n".join(candidates)), folded(word)
    pairs = list(zip(candidates, text.split("\n"), strict=False))
    near = [lemma for lemma, key in pairs if key == plain]
    if not near and len(plain) > 2:
        slips = set(_slips(plain, set(text)))
        near = [lemma for lemma, key in pairs if key in slips]
    near.sort(key=lambda lemma: (len(set(lemma) ^ set(word)), lemma[:1] != word[:1], lemma))
    return near[:_MOST]


def _slips(word: str, letters: set[str]) -> Iterator[str]:
    for position in range(len(word) + 1):
        head, tail = word[:position], word[position:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        for letter in letters:
            yield head + letter + tail
            yield head + letter + tail[1:]
