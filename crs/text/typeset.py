"""Typeset text in plain letters: no ligatures, special hyphens or breaks at a line's end."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from crs.base.characters import clean

HYPHENS = "-\u2010\u2011"
SOFT_HYPHEN = "\u00ad"
_LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆ"
_PLAIN = str.maketrans(
    {**{each: unicodedata.normalize("NFKC", each) for each in _LIGATURES}}
    | dict.fromkeys(HYPHENS, "-")
)
_MAYBE_TYPESET = re.compile(f"[{_LIGATURES}\u2010\u2011]")


def plain(text: str) -> str:
    return clean(text.translate(_PLAIN) if _MAYBE_TYPESET.search(text) else text)


def rejoined(text: str, is_one_word: Callable[[str], bool]) -> str:
    """A word that was broken at a line's end. Its hyphen stays only if the word is known by it."""
    first, *rests = plain(text).split()
    for rest in rests:
        is_soft = not first.endswith("-")
        keeps_hyphen = is_soft or (not is_one_word(first[:-1] + rest) and is_one_word(first + rest))
        first = (first if keeps_hyphen else first[:-1]) + rest
    return first
