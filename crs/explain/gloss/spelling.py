"""What a gloss needs to know of letters: which are vowels, and which only mark a tone."""

from __future__ import annotations

import re
import unicodedata
from functools import cache

from crs.base.characters import without_accents

VOWELS = "aeiouyıøæœəɛɔɨʉɯɑɐɒɪʊʌɤɜаеиоуыэюяіαεηιουω"
# Accents, the IPA's tone letters, and tone numbers.
_TONE = re.compile("[\u0300-\u036f˥-˩ꜛꜜ0-9⁰¹²³⁴-⁹]")


def bare(text: str) -> str:
    """Small letters without accents, one for each of the text's."""
    return "".join(map(_bare_letter, text))


def toneless(text: str) -> str:
    return unicodedata.normalize("NFC", _TONE.sub("", unicodedata.normalize("NFD", text)))


def is_vowel(letter: str) -> bool:
    return bare(letter) in VOWELS


def has_vowel(text: str) -> bool:
    return any(map(is_vowel, text))


def vowels(text: str) -> str:
    """With their accents, in small letters."""
    return "".join(filter(is_vowel, text)).lower()


def consonants(text: str) -> str:
    return "".join(letter for letter in bare(text) if letter not in VOWELS)


@cache
def _bare_letter(letter: str) -> str:
    return (without_accents(letter) or letter)[0].lower()[0]
