"""Text that arrives in pieces, as sentences. `boundaries` says where one ends."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import compress, count
from typing import NamedTuple

from crs.base.memory import Memory
from crs.text.boundaries import Boundaries, Paragraph, is_final
from crs.text.tokens import Tokenizer, is_plain

# Text without marks is cut here, so that memory stays bounded.
LONGEST_SENTENCE = 1_000
_BLANK_LINE = re.compile(r"\n.*\n|\r[^\n]*\r|\u2029", re.DOTALL)
_LINE_END = re.compile(r"[\r\n\u2028\u2029]")
_AFTER_LINE_END = re.compile(r"(?<=[\r\n])")


class Unit(IntEnum):
    """What a sentence may be the first of. Each implies the ones before it."""

    SENTENCE = 0
    LINE = 1
    PARAGRAPH = 2
    TEXT = 3


class Sentence(NamedTuple):
    """Tokens as `Tokenizer` gives them. `start` is the offset of the first in the whole input."""

    number: int
    opens: Unit
    start: int
    before: str
    texts: list[str]
    forms: list[str]
    gaps: list[str]
    ends_input: bool = False

    @property
    def starts_paragraph(self) -> bool:
        return self.opens >= Unit.PARAGRAPH

    @property
    def starts_text(self) -> bool:
        return self.opens == Unit.TEXT

    @property
    def size(self) -> int:
        return len(self.forms)


class Splitter:
    """Cuts text into sentences.

    `ud_tags` gives the tags of each reading of a word. They show abbreviations and names. With
    `by_lines`, each line is a text by itself.
    """

    def __init__(
        self, tokenizer: Tokenizer, ud_tags: Callable[[str], Sequence[str]], by_lines: bool = False
    ) -> None:
        self._tokenizer = tokenizer
        self._by_lines = by_lines
        self._boundaries = Boundaries(ud_tags)
        self._form = Memory(tokenizer.form).__getitem__
        self._is_final = Memory(is_final).__getitem__
        self._opened_by = Memory(self._new_unit).__getitem__

    def blocks(
        self,
        pieces: Iterable[str],
        is_paused: Callable[[], bool] = lambda: False,
        is_idle: Callable[[], bool] = lambda: False,
    ) -> Iterator[list[Sentence]]:
        """The sentences that each piece completes.

        A sentence waits for the next token, so that it has all the space after it. But at a
        paragraph's end it is given at once if the text `is_paused`, as its writer may be waiting.
        An empty block then says so, as it does anywhere if the writer `is_idle` for long.
        """
        rest = Sentence(1, Unit.TEXT, 0, "", [], [], [])
        for piece in pieces:
            for part in _AFTER_LINE_END.split(piece) if self._by_lines else [piece]:
                rest = self._extended(rest, part)
            ends_paragraph = rest.gaps and self._opened_by(rest.gaps[-1]) >= Unit.PARAGRAPH
            is_awaited = bool(ends_paragraph) and is_paused()
            *sentences, rest = self._divided(rest, is_awaited)
            if sentences:
                yield sentences
            if is_awaited or is_idle():
                yield []
        if rest.texts:
            *sentences, last, _ = self._divided(rest, True)
            yield [*sentences, last._replace(ends_input=True)]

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

    def _new_unit(self, gap: str) -> Unit:
        """What the token after a gap is the first of, if it starts a sentence."""
        if not _LINE_END.search(gap):
            return Unit.SENTENCE
        if self._by_lines:
            return Unit.TEXT
        return Unit.PARAGRAPH if _BLANK_LINE.search(gap) else Unit.LINE

    def _divided(self, text: Sentence, is_over: bool) -> list[Sentence]:
        """The whole sentences, and last what is left."""
        number, opens, offset, before, texts, forms, gaps, _ = text
        units = [opens, *map(self._opened_by, gaps)]
        sentences, start = [], 0
        for end in (*self._ends(forms, gaps, units, is_over), len(forms)):
            own = texts[start:end], forms[start:end], gaps[start:end]
            sentences.append(Sentence(number, units[start], offset, before, *own))
            offset += len("".join(own[0])) + len("".join(own[2]))
            number, before, start = number + 1, "", end
        return sentences

    def _ends(
        self, forms: list[str], gaps: list[str], units: list[Unit], is_over: bool
    ) -> Iterator[int]:
        """The place after each sentence. `units` says what each token would open."""
        line_starts = [*compress(range(len(forms)), units)]
        limits = [at for at in line_starts if at and units[at] >= Unit.PARAGRAPH]
        start = 0
        for limit in (*limits, len(forms)):
            paragraph = Paragraph(forms, gaps, units, limit)
            marks = compress(count(start + 1), map(self._is_final, forms[start:limit]))
            breaks = compress(count(start + 1), units[start + 1 : limit])
            for place in sorted({*marks, *breaks, limit}):
                while place - start > LONGEST_SENTENCE:
                    start += LONGEST_SENTENCE
                    yield start
                if start < place < limit and (end := self._boundaries.end(paragraph, start, place)):
                    yield (start := end)
            if start < limit and (is_over or limit < len(forms)):
                yield (start := limit)
