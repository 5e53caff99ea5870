"""Tokens as sentences, for scripts that have capitals or a sentence mark of their own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import regex

from crs.gold.readers import ud_features
from crs.text.tokens import Token

# Text without marks is cut here, so that memory stays bounded.
LONGEST_SENTENCE = 1_000
_FINAL_MARK = regex.compile(r"[\p{Sentence_Terminal}…]+")
_ORDINAL = regex.compile(r"\d{1,2}|[IVX]+")
_NAME_CLASSES = frozenset({"PROPN", "NOUN", "ADJ"})


class Sentence(NamedTuple):
    tokens: list[Token]
    starts_paragraph: bool


class Splitter:
    """`ud_tags` gives the tags of each reading of a word. They show abbreviations and names."""

    def __init__(self, ud_tags: Callable[[str], Iterable[str]]) -> None:
        self._ud_tags = ud_tags

    def sentences(self, tokens: Iterable[Token | None]) -> Iterator[Sentence]:
        """A blank line ends a sentence, and so does a final mark before a likely first word."""
        pending: list[Token] = []
        starts_paragraph = True
        for token in tokens:
            end = len(pending) if token is None else self._end(pending, token.form)
            if end:
                yield Sentence(pending[:end], starts_paragraph)
                del pending[:end]
                starts_paragraph = False
            if token is None:
                starts_paragraph = True
            else:
                pending.append(token)
        if pending:
            yield Sentence(pending, starts_paragraph)

    def _end(self, pending: list[Token], following: str) -> int:
        """How many of the pending tokens make a sentence, given what follows. 0 is none yet."""
        if len(pending) >= LONGEST_SENTENCE:
            return len(pending)
        if not _is_word(following) or following[0].islower():
            return 0
        last_word = next(
            (i for i in reversed(range(len(pending))) if _is_word(pending[i].form)), -1
        )
        gap = range(last_word + 1, len(pending))
        marks = [i for i in gap if _FINAL_MARK.fullmatch(pending[i].form)]
        if (
            last_word < 0
            or not marks
            or any(pending[i].form in ",;:" for i in gap if i > marks[-1])
        ):
            return 0
        is_lone_stop = marks == [last_word + 1] and pending[marks[0]].form == "."
        if is_lone_stop and self._goes_on(pending[last_word].form, last_word == 0, following):
            return 0
        # Closing quotes and brackets cling to the mark, opening ones to the next word.
        ends = (i + 1 for i in gap if i >= marks[-1] and pending[i].space_after)
        return next(ends, 0 if pending[marks[-1]].form.isascii() else len(pending))

    def _goes_on(self, word: str, is_first: bool, following: str) -> bool:
        """Whether the full stop after a word marks an abbreviation or an ordinal, and no more."""
        is_initial = len(word) == 1 and word.isupper()
        if is_initial or (word[0].isdigit() and (is_first or following[0].isdigit())):
            return True
        is_short = len(word) == 1 or _ORDINAL.fullmatch(word) or self._is_abbreviation(word)
        return bool(is_short) and (following[0].isdigit() or self._may_be_name(following))

    def _is_abbreviation(self, word: str) -> bool:
        """One in capitals is written without a stop."""
        return not word.isupper() and any("Abbr" in ud_features(x) for x in self._ud_tags(word))

    def _may_be_name(self, word: str) -> bool:
        classes = {name for tags in self._ud_tags(word) for name in ud_features(tags).get("", ())}
        return len(word) == 1 or not classes or not classes.isdisjoint(_NAME_CLASSES)


def _is_word(form: str) -> bool:
    return form[0].isalnum()
