"""What the parts of a phrase have in common: words go in, and a role for each comes out."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple, Protocol

from crs.base import limits
from crs.errors import LimitError
from crs.language.reading.features import Cell
from crs.language.reading.phrases import Link
from crs.lookup.readings import Reading

_LETTER = r'[^\s\-–—,;:()/"„“”]'
# 10 000, 1,5 and 3/4 are one word each.
_NUMBER = rf"(?:[+−]?\d{{1,3}}(?: \d{{3}})+|[+−]?\d+)(?:[,./:]\d+)*(?!{_LETTER})"
_WORD = re.compile(rf"({_NUMBER}|{_LETTER}+)")


class PhraseWord(NamedTuple):
    """`gap` stands before it. A member of the group is tied to the one before by `link`."""

    gap: str
    text: str
    reading: Reading | None = None
    link: Link | None = None
    is_member: bool = False


class Role(NamedTuple):
    """What a word does, in words, and its forms. A word that stays has None.

    `is_unexplained` marks one that may need to inflect, but for which no place was found.
    """

    word: str
    role: str
    forms: list[Reading] | None
    is_unexplained: bool = False


class Inflected(NamedTuple):
    """Each word's role, and the meanings of the whole: None if there is no form."""

    roles: list[Role]
    meanings: Cell | None
    obstacle: str = ""


class Constituent(Protocol):
    """Some neighbouring words that take a request together."""

    @property
    def members(self) -> list[Reading]:
        """The words that inflect, as they were typed."""

    def inflected(self, requested: Cell) -> Inflected: ...

    def agreement(self, requested: Cell) -> Cell | None:
        """The meanings that a word outside would agree with."""


def words_of(phrase: str) -> tuple[list[PhraseWord], str]:
    """The words, and what stands after the last."""
    *pieces, end = _WORD.split(phrase)
    if len(pieces) > 2 * limits.PHRASE_WORDS:
        raise LimitError(f"a phrase has more words than the limit of {limits.PHRASE_WORDS}")
    words = []
    for gap, text in zip(pieces[::2], pieces[1::2], strict=True):
        titles, stop, name = text.rpartition(".")
        if titles and name.istitle() and name[1:]:  # Ing.Jan
            words += [PhraseWord(gap, titles + stop), PhraseWord("", name)]
        else:
            words.append(PhraseWord(gap, text))
    return words, end


def with_entries_whole(words: list[PhraseWord], knows: Callable[[str], bool]) -> list[PhraseWord]:
    """Join the words that are one entry with a hyphen, as e-mail is."""
    whole: list[PhraseWord] = []
    for word in words:
        if whole and word.gap == "-" and knows(text := f"{whole[-1].text}-{word.text}"):
            whole[-1] = whole[-1]._replace(text=text)
        else:
            whole.append(word)
    return whole


def staying(words: list[PhraseWord], role: str = "stays") -> list[Role]:
    return [Role(word.text, role, None) for word in words]


def is_unchanged(inflected: Inflected) -> bool:
    """Whether the words were typed just as they should be."""
    return inflected.meanings is not None and all(
        not each.forms or each.forms[0].form.casefold() == each.word.casefold()
        for each in inflected.roles
    )
