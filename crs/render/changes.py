"""Which part of each form in a paradigm is changed.

The letters of the lemma that most forms keep are taken as the stem, and all else in a form is
marked: matk[a], mat[ce], mat[e]k, k[a]t[a]b[a]. This is a reading aid that compares spellings. It
is not a cut into morphemes, of which whole-word rules know nothing.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable
from difflib import SequenceMatcher
from itertools import groupby

# A stretch of a form, and whether it is changed.
Stretch = tuple[str, bool]


def stem_of(lemma: str, forms: Iterable[str]) -> str:
    letters = _letters(lemma)
    shared = {form: _shared(letters, _letters(form)) for form in set(forms)}
    # A suppletive form shares a letter or none, by chance, and has no say.
    related = {form: pairs for form, pairs in shared.items() if 3 * len(pairs) >= len(letters)}
    kept = Counter(i for pairs in related.values() for i, _ in pairs)
    attached = Counter(i for pairs in related.values() for i, j in pairs if (i - 1, j - 1) in pairs)
    most = 2 * len(related) / 3
    positions = [position for position in range(len(letters)) if kept[position] > most]
    # A letter of the lemma's ending may turn up in most endings, but somewhere else in each.
    while len(positions) > 1 and attached[positions[-1]] <= most:
        if all(_runs_through([letters[i] for i in positions], form) for form in related):
            break
        positions.pop()
    return "".join(letters[position] for position in positions)


def stretches(stem: str, form: str) -> list[Stretch]:
    """A form cut into what it keeps of the stem and what is changed.

    A form that keeps less than half of the stem is suppletive, so all of it is changed.
    """
    stem_letters, letters = _letters(stem), _letters(form)
    kept = {position for _, position in _shared(stem_letters, letters)}
    if 2 * len(kept) < len(stem_letters):
        kept = set()
    runs = groupby(enumerate(letters), lambda pair: pair[0] not in kept)
    return [("".join(letter for _, letter in run), is_changed) for is_changed, run in runs]


def _letters(word: str) -> list[str]:
    """Characters with their combining marks, which a tag must not part from them."""
    letters: list[str] = []
    for character in word:
        if letters and unicodedata.category(character).startswith("M"):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _runs_through(letters: list[str], form: str) -> bool:
    rest = iter(form)
    return all(letter[0] in rest for letter in letters)


def _shared(first: list[str], second: list[str]) -> list[tuple[int, int]]:
    bases = [[letter[0] for letter in letters] for letters in (first, second)]
    blocks = SequenceMatcher(None, bases[0], bases[1], autojunk=False).get_matching_blocks()
    return [(a + i, b + i) for a, b, size in blocks for i in range(size)]
