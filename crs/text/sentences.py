"""Tokens as sentences, for scripts that have capitals or a sentence mark of their own."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, count
from typing import NamedTuple

import regex

from crs.base.memory import Memory
from crs.gold.readers import ud_features
from crs.text.tokens import Tokenizer, is_plain

# Text without marks is cut here, so that memory stays bounded.
LONGEST_SENTENCE = 1_000
# The tag, in the `ud` scheme, of an abbreviation that stands before its word, as a title does.
LEADING = "Leading=Yes"
_FINAL_MARK = regex.compile(r"[\p{Sentence_Terminal}…]+")
_BLANK_LINE = re.compile(r"\n.*\n|\r[^\n]*\r|\u2029", re.DOTALL)
_ORDINAL = re.compile(r"\d{1,2}|[IVX]+")
_NAME_CLASSES = frozenset({"PROPN", "NOUN", "ADJ"})


class Sentence(NamedTuple):
    """Tokens as `Tokenizer` gives them. `start` is the offset of the first in the whole text."""

    number: int
    starts_paragraph: bool
    start: int
    before: str
    texts: list[str]
    forms: list[str]
    gaps: list[str]


class Splitter:
    """`ud_tags` gives the tags of each reading of a word. They show abbreviations and names."""

    def __init__(self, tokenizer: Tokenizer, ud_tags: Callable[[str], Sequence[str]]) -> None:
        self._tokenizer = tokenizer
        self._form = Memory(tokenizer.form).__getitem__
        self._ud_tags = Memory(ud_tags, 10_000).__getitem__
        self._is_final = Memory(_is_final).__getitem__

    def blocks(
        self, pieces: Iterable[str], is_paused: Callable[[], bool] = lambda: False
    ) -> Iterator[list[Sentence]]:
        """The sentences that each piece completes.

        A sentence waits for the next token, so that it has all the space after it. But at a
        blank line it is given at once if the text `is_paused`: its writer may be waiting for it.
        """
        rest = Sentence(1, True, 0, "", [], [], [])
        for piece in pieces:
            rest = self._extended(rest, piece)
            is_over = bool(rest.gaps and _BLANK_LINE.search(rest.gaps[-1])) and is_paused()
            *sentences, rest = self._divided(rest, is_over)
            if sentences:
                yield sentences
        if rest.texts:
            yield self._divided(rest, True)[:-1]

    def _extended(self, rest: Sentence, piece: str) -> Sentence:
        before, texts, gaps = self._tokenizer.tokens(piece)
        if rest.gaps:
            rest.gaps[-1] += before
        else:
            rest = rest._replace(start=rest.start + len(before), before=rest.before + before)
        rest.texts.extend(texts)
        rest.forms.extend(texts if is_plain(piece) else map(self._form, texts))
        rest.gaps.extend(gaps)
        return rest

    def _divided(self, text: Sentence, is_over: bool) -> list[Sentence]:
        """The whole sentences, and last what is left."""
        number, starts_paragraph, offset, before, texts, forms, gaps = text
        wide = {gap for gap in set(gaps) if _BLANK_LINE.search(gap)}
        sentences, start = [], 0
        for end in (*self._ends(forms, gaps, wide, is_over), len(forms)):
            own = texts[start:end], forms[start:end], gaps[start:end]
            sentences.append(Sentence(number, starts_paragraph, offset, before, *own))
            offset += len("".join(own[0])) + len("".join(own[2]))
            starts_paragraph = end > 0 and gaps[end - 1] in wide
            number, before, start = number + 1, "", end
        return sentences

    def _ends(
        self, forms: list[str], gaps: list[str], wide: set[str], is_over: bool
    ) -> Iterator[int]:
        """A blank line ends a sentence, and so does a final mark before a likely first word."""
        paragraphs = {*compress(count(1), map(wide.__contains__, gaps[:-1])), len(forms)}
        start = 0
        for limit in sorted(paragraphs):
            marks = compress(count(start), map(self._is_final, forms[start:limit]))
            for mark in (*marks, limit):
                while mark - start > LONGEST_SENTENCE:
                    start += LONGEST_SENTENCE
                    yield start
                if start <= mark < limit and (end := self._end(forms, gaps, start, mark, limit)):
                    yield (start := end)
            if start < limit and (is_over or limit < len(forms)):
                yield (start := limit)

    def _end(self, forms: list[str], gaps: list[str], start: int, mark: int, limit: int) -> int:
        """Where the sentence ends, if this is its last final mark; otherwise 0."""
        following = mark + 1
        while following < limit and not _is_word(forms[following]):
            if forms[following] in ",;:" or self._is_final(forms[following]):
                return 0
            following += 1
        if following == limit or forms[following][0].islower():
            return 0
        word = next((i for i in range(mark - 1, start - 1, -1) if _is_word(forms[i])), None)
        if word is None:
            return 0
        is_lone_stop = mark == word + 1 and forms[mark] == "."
        if is_lone_stop and self._goes_on(forms[start:mark], forms[following], gaps[mark]):
            return 0
        # Closing quotes and brackets cling to the mark, opening ones to the next word.
        ends = (i + 1 for i in range(mark, following) if gaps[i])
        return next(ends, 0 if forms[mark].isascii() else following)

    def _goes_on(self, forms: list[str], following: str, gap: str) -> bool:
        """Whether the full stop after the last form marks an abbreviation or an ordinal only."""
        word, is_number_next = forms[-1], following[0].isdigit()
        is_initial = len(word) == 1 and word.isupper()
        if is_initial or (word[0].isdigit() and (len(forms) == 1 or is_number_next)):
            return True
        readings = [] if word.isupper() else self._ud_tags(word)
        short = [tags for tags in readings if "Abbr=Yes" in tags]
        is_leading = any(LEADING in tags for tags in short)
        # A word of its own, such as `nám`, is taken for an abbreviation only before a name.
        if is_leading and len(word) > 1 and (len(short) == len(readings) or word[0].isupper()):
            return True
        if short and not is_leading and len(word) > 1:
            is_unit = len(forms) > 1 and forms[-2][0].isdigit()
            return is_number_next or (not is_unit and self._is_name(following))
        if short and len(word) > 1:
            return is_number_next or self._is_name(following)
        is_short = len(word) == 1 or _ORDINAL.fullmatch(word)
        return bool(is_short) and (is_number_next or self._may_be_name(following))

    def _classes(self, word: str) -> set[str]:
        return {name for tags in self._ud_tags(word) for name in ud_features(tags).get("", ())}

    def _may_be_name(self, word: str) -> bool:
        classes = self._classes(word)
        return len(word) == 1 or not classes or not classes.isdisjoint(_NAME_CLASSES)

    def _is_name(self, word: str) -> bool:
        classes = self._classes(word)
        return not classes or "PROPN" in classes


def _is_final(form: str) -> bool:
    return not form.isalnum() and bool(_FINAL_MARK.fullmatch(form))


def _is_word(form: str) -> bool:
    return form[0].isalnum()
