"""The lines of a pattern file, and the tokens of a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from crs.errors import Place, fault
from crs.language.reading.sources import Source

QUOTED = r'"(?:\\.|[^"\\])*"'
_WORD = re.compile(rf"(?:\\.|{QUOTED}|\S)+")
_CELL_TOKEN = re.compile(rf"->|/|(?:\\.|{QUOTED}|<[^<>\s]*>|(?!->)[^\s/])+")
_COMMENT = re.compile(rf"\\.|{QUOTED}|(?<!\S)(#)")
_COMMENT_AFTER_REGEX = re.compile(r"\\.|(?<!\S)(#)")
_HOLDS_REGEX = re.compile(r"\s*(variable\s+\S+?\s*=|shape\s)")
_TYPOGRAPHIC = re.compile(r"\\.|([“”„‟])|(→|⇒|⟶|➔|[–—−]>)")
_NAME = re.compile(r"[^\s,|{}()\[\]<>=:\"\\/?*+#;]+")


class Token(NamedTuple):
    """A stretch of a line, with its place for error messages."""

    text: str
    place: Place

    def part(self, start: int, end: int | None = None) -> Token:
        """A stretch of the token without the spaces around it."""
        text = self.text[start:end]
        shift = start + len(text) - len(text.lstrip())
        return Token(text.strip(), self.place.shifted(shift) if shift else self.place)

    def split_at(self, separator: str) -> tuple[Token, Token | None]:
        position = self.text.find(separator)
        if position < 0:
            return self, None
        return self.part(0, position), self.part(position + len(separator))

    def find_all(self, pattern: re.Pattern[str]) -> list[Token]:
        return [
            Token(hit[0], self.place.shifted(hit.start())) for hit in pattern.finditer(self.text)
        ]

    def words(self) -> list[Token]:
        return self.find_all(_WORD)

    def cell_tokens(self) -> list[Token]:
        """Words, with `/` and `->` as tokens of their own."""
        return self.find_all(_CELL_TOKEN)

    def first_word(self) -> tuple[Token, Token]:
        """The first word, and all that follows it."""
        word = _WORD.match(self.text)
        end = word.end() if word else 0
        return self.part(0, end), self.part(end)

    def name(self, kind: str) -> str:
        """The text, if it is fit to be the name of this kind of thing."""
        if not _NAME.fullmatch(self.text):
            found = f"{self.text!r} cannot be" if self.text else "expected"
            remedy = "A name is one word of letters, digits, hyphens and dots."
            raise fault(self.place, f"{found} the name of a {kind}", remedy)
        return self.text

    def unquoted(self) -> str:
        is_quoted = len(self.text) > 1 and self.text[0] == self.text[-1] == '"'
        return self.text[1:-1] if is_quoted else self.text


class Line(NamedTuple):
    """A line without its comment. `after_gap` is true below an empty line."""

    content: Token
    indent: int
    after_gap: bool


class Declaration(NamedTuple):
    """A keyword, the rest of its line, and the indented lines below it."""

    keyword: str
    rest: Token
    body: list[Line]
    source: Source


def lines_of(source: Source) -> Iterator[Line]:
    after_gap = False
    for number, text in enumerate(source.text.split("\n"), 1):
        if _HOLDS_REGEX.match(text):
            code = _without_comment(text, _COMMENT_AFTER_REGEX)
        else:
            text = _TYPOGRAPHIC.sub(_plain_punctuation, text)
            code = _without_comment(text, _COMMENT)
        content = Token(code, Place(source.name, number, 1, text)).part(0)
        if content.text:
            yield Line(content, len(text[: content.place.column - 1].expandtabs()), after_gap)
        after_gap = not text.strip() or (after_gap and not content.text)


def _plain_punctuation(hit: re.Match[str]) -> str:
    return '"' if hit[1] else "->" if hit[2] else hit[0]


def _without_comment(text: str, pattern: re.Pattern[str]) -> str:
    if "#" in text:
        for hit in pattern.finditer(text):
            if hit[1]:
                return text[: hit.start()]
    return text
