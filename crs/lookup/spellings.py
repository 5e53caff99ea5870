"""The spellings under which a written word may be in the lexicon."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from operator import not_

from crs.base import limits
from crs.base.characters import clean
from crs.errors import LimitError

Capitals = Mapping[str, Sequence[str]]


def cleaned_word(typed: str) -> str:
    word = clean(typed).strip()
    if len(word) > limits.WORD_LENGTH:
        raise LimitError(
            f"the word {word[:20]!r}… is longer than the limit of {limits.WORD_LENGTH} characters"
        )
    return word


def spellings(word: str, capitals: Capitals) -> list[str]:
    """The word; if it is all capitals, with only its first; if it starts with one, with none."""
    if word.islower():
        return [word]
    if not capitals and "İ" not in word:  # the same as below, for Unicode's default
        rest = word[1:].lower() if word.isupper() else word[1:]
        return list(dict.fromkeys((word, word[:1] + rest, word[:1].lower() + rest)))
    if word.isupper():
        rests = _lowered(word[1:], capitals)
        firsts = [word[0], *_lowered(word[0], capitals)]
        return list(dict.fromkeys([word, *(first + rest for first in firsts for rest in rests)]))
    return list(
        dict.fromkeys([word, *(first + word[1:] for first in _lowered(word[:1], capitals))])
    )


def other_spellings(words: list[str], capitals: Capitals) -> Iterator[tuple[list[str], list[str]]]:
    """In turns, some of the words and the next of the `spellings` of each, after its own."""
    if not capitals:  # most have one capital, first, which Unicode's default lowers
        is_plain = [w[1:].islower() and w[0].isupper() and w[0] != "İ" for w in words]
        plain = list(compress(words, is_plain))
        yield plain, list(map(str.lower, plain))
        words = list(compress(words, map(not_, is_plain)))
    waiting = [(word, spellings(word, capitals)) for word in words]
    for turn in range(1, max((len(each) for _, each in waiting), default=0)):
        waiting = [(word, each) for word, each in waiting if len(each) > turn]
        yield [word for word, _ in waiting], [each[turn] for _, each in waiting]


def with_capital(word: str, capitals: Capitals) -> str:
    for capital, smalls in capitals.items():
        if len(capital) == 1 and word[:1] in smalls:
            return capital + word[1:]
    return word[:1].upper() + word[1:]


def without_capital(word: str, capitals: Capitals) -> str:
    return _lowered(word[:1], capitals)[0] + word[1:]


def _lowered(text: str, capitals: Capitals) -> list[str]:
    results = [text]
    for capital, smalls in capitals.items():
        if capital in text:
            if len(results) * len(smalls) ** text.count(capital) > limits.SPELLINGS:
                raise LimitError(
                    f"{text[:20]!r} lowers in more ways than the limit of {limits.SPELLINGS}"
                )
            results = [each for result in results for each in _replaced(result, capital, smalls)]
    # Unicode lowers İ to i and a combining dot.
    return [result.replace("İ", "i").lower() for result in results]


def _replaced(text: str, capital: str, smalls: Sequence[str]) -> list[str]:
    first, *others = text.split(capital)
    results = [first]
    for other in others:
        results = [result + small + other for result in results for small in smalls]
    return results
