"""Which letters are vowels, in any script."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

from crs.learn.guess.alphabet import script_of

# Without their accents: Latin letters, phonetic ones, Greek, Cyrillic.
_VOWELS = frozenset("aeiouyæøœıəɛɔɨʉɯɪʊɐɑɒɤʌʏ" + "αεηιουω" + "аеиоуыэюяієәөүұ")
_COMMONEST = "aeiou" + "αειου" + "аеиоу"
_ALPHABETS = {script_of(letter) for letter in "aαаʼ"}
# Unicode's combining classes of the marks that belong to a consonant: nukta, virama, dagesh,
# rafe, the dots of shin, shadda.
_CONSONANT_MARKS = frozenset({7, 9, 21, 23, 24, 25, 33})
# A script with more signs writes syllables or words.
_LARGEST_ALPHABET = 70


def vowels_of(words: Iterable[str]) -> frozenset[str]:
    """The vowels that these words have, by Unicode or else by how their letters alternate."""
    words = list(words)
    letters = set("".join(words))
    scripts = set(map(script_of, letters))
    # A few words may lack some of their alphabet's vowels, which the next word has.
    letters.update(vowel for vowel in _COMMONEST if script_of(vowel) in scripts)
    vowels = {each for each in letters if _is_known_vowel(each)}
    others = {each for each in letters if each.isalpha() and script_of(each) not in _ALPHABETS}
    has_marks = any(unicodedata.category(each).startswith("M") for each in vowels)
    if not has_marks and len(others) <= _LARGEST_ALPHABET:
        vowels |= _by_alternation(words, others)
    return frozenset(vowels)


def _is_known_vowel(letter: str) -> bool:
    if unicodedata.category(letter).startswith("M"):
        return unicodedata.combining(letter) not in _CONSONANT_MARKS
    return unicodedata.normalize("NFD", letter.lower())[0] in _VOWELS and letter not in "йЙ"


def _by_alternation(words: list[str], letters: set[str]) -> set[str]:
    """Sukhotin's algorithm: a vowel stands beside more consonants than vowels."""
    beside: dict[str, Counter[str]] = defaultdict(Counter)
    for word in words if letters else ():
        for first, second in pairwise(word):
            if first != second and first in letters and second in letters:
                beside[first][second] += 1
                beside[second][first] += 1
    surplus = {letter: beside[letter].total() for letter in sorted(beside)}
    vowels = set()
    while surplus and surplus[vowel := max(surplus, key=surplus.__getitem__)] > 0:
        vowels.add(vowel)
        del surplus[vowel]
        for letter in surplus:
            surplus[letter] -= 2 * beside[letter][vowel]
    return vowels
