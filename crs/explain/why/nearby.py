"""The lemmas and the forms that someone may have meant."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, islice, product

from crs.base.characters import without_accents
from crs.errors import LimitError
from crs.language.description import Description
from crs.lookup.readings import Reading

Analyze = Callable[[str], Sequence[Reading]]
_ACCENT = re.compile("[\u0300-\u036f]")
_MOST = 4
# Each spelling costs an analysis, and a hint is not worth a long wait.
_MOST_SPELLINGS, _MOST_LETTERS, _LONGEST_WORD = 2_500, 45, 30


def folded(text: str) -> str:
    """The text without accents or capitals."""
    return _ACCENT.sub("", unicodedata.normalize("NFD", text)).casefold()


def nearby_lemmas(word: str, lemmas: Iterable[str]) -> list[str]:
    """The lemmas that differ in accents or capitals; failing that, by one typing error too.

    A lexicon may be large, so it is folded as one string and no word is compared with another.
    """
    candidates = [lemma for lemma in lemmas if abs(len(lemma) - len(word)) <= 1]
    text, plain = folded("\n".join(candidates)), folded(word)
    pairs = list(zip(candidates, text.split("\n"), strict=False))
    near = [lemma for lemma, key in pairs if key == plain]
    if not near and len(plain) > 2:
        typos = set(_typos(plain, set(text)))
        near = [lemma for lemma, key in pairs if key in typos]
    return _nearest(word, near)


def nearby_words(word: str, description: Description, analyze: Analyze) -> list[str]:
    """The known forms that differ in accents or a first capital; failing that, by one typo."""
    if not 0 < len(word) <= _LONGEST_WORD:
        return []
    letters = _alphabet(description)
    plain = "".join(x if x.lower() in letters else without_accents(x) for x in word)
    accented = islice(_with_other_accents(plain, letters), _MOST_SPELLINGS)
    capitalised = plain[:1].upper() + plain[1:]
    typos = _typos(plain, letters[:_MOST_LETTERS]) if len(word) > 2 else ()
    for spellings in (chain(accented, [capitalised]), typos):
        if known := _known((each for each in spellings if each != word), analyze):
            return _nearest(word, known)
    if capitalised == plain:
        return []
    accented = islice(_with_other_accents(capitalised, letters), _MOST_SPELLINGS)
    return _nearest(word, _known(accented, analyze))


def _known(spellings: Iterable[str], analyze: Analyze) -> list[str]:
    known = []
    with suppress(LimitError):
        for spelling in dict.fromkeys(spellings):
            known += [spelling] if analyze(spelling) else []
    return known


def _nearest(word: str, others: list[str]) -> list[str]:
    """The likeliest few: a swap comes first, and a new first letter last."""
    others.sort(key=lambda each: (each[:1] != word[:1], len(set(each) ^ set(word)), each))
    return others[:_MOST]


def _alphabet(description: Description) -> list[str]:
    """The small letters of the lemmas and the rules, the commonest first."""
    sides = {rule.right for rule in description.system.rules}
    affixes = (piece for side in sides for piece in side if isinstance(piece, str))
    text = "".join(chain(description.dictionary, affixes, description.phonology.letters))
    return [letter for letter, _ in Counter(text.lower()).most_common() if letter.isalpha()]


def _with_other_accents(word: str, letters: Sequence[str]) -> Iterator[str]:
    """The word with other accents, the fewest changes first, and without foreign letters."""
    common = letters[:_MOST_LETTERS]
    others = {
        at: [x.upper() if own.isupper() else x for x in common if folded(x) == folded(own)]
        for at, own in enumerate(word)
    }
    others = {at: [x for x in alike if x != word[at]] for at, alike in others.items()}
    places = [at for at in others if others[at]]
    for count in range(len(places) + 1):
        for chosen in combinations(places, count):
            choices = (others[at] if at in chosen else own for at, own in enumerate(word))
            yield from map("".join, product(*choices))


def _typos(word: str, letters: Iterable[str]) -> Iterator[str]:
    """The word with one letter dropped, swapped, added or changed."""
    for position in range(len(word) + 1):
        head, tail = word[:position], word[position:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        for letter in letters:
            yield head + letter + tail
            yield head + letter + tail[1:]
