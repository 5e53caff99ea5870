"""Running text as tokens, with the spaces between them, so that no character is lost.

Punctuation stands apart, the full stop of an abbreviation and the hyphen of a compound too, unless
the morphology knows the word with it. Numbers, addresses, hashtags and smileys stay whole. A token
has a `text`, as it was written, and a `form`, which is looked up: `filozofie` for `ﬁlozoﬁe`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import regex

from crs.base import limits
from crs.base.memory import Memory
from crs.errors import LimitError
from crs.lookup.spellings import spellings
from crs.lookup.vocabulary import is_among
from crs.lookup.words import Lookup
from crs.text.typeset import HYPHENS, SOFT_HYPHEN, plain, rejoined

# Marks that take no room: they belong to the token before them, or else to the space.
_UNSEEN = "\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff"
_LINE_END = r"(?:\r\n|[\r\n])"
_BREAK = rf"[{HYPHENS}{SOFT_HYPHEN}]"
_LETTER = rf"[\p{{L}}\p{{M}}\p{{N}}\u200c\u200d{_UNSEEN}]"
_LETTERS = rf"[\p{{L}}\p{{N}}]{_LETTER}*+"
_IN_PATH = r"""(?: (?! [),;]{1,3} \p{L}++ \W{0,5} $ ) [^<>"“”„«»…–—\s] )"""
# Only the commonest, since a stop with no space after it is as often a slip.
_TOP_DOMAINS = "com|org|net|edu|gov|info|io|eu|cz|sk|pl|de|at|ch|uk|fr|it|nl|es|ru|hu"
_SMILEY = r"""
    (?: [:;] (?: -? (?: \)++ | \(++ | D++ | [Pp] ) | -[/*|Oo] ) | \^_?\^ | <3 (?![,.]\d) ) (?!\w)
"""
_EMOTICON = regex.compile(rf"{_SMILEY} | [\p{{Emoji_Presentation}}❤♥☺].*", regex.VERBOSE)
_TOKEN = regex.compile(
    rf"""
      (?: (?i:[a-z]{{2,8}}://|www\.) [\w.:@%\[\]~-]* (?: [/?\#] {_IN_PATH}* )? (?<=[\w/=])
        | \w[\w.+-]{{0,63}}+ @ [\w-]{{1,63}}+ (?:\.[\w-]{{1,63}}+){{1,9}}
        | (?: \w[\w-]{{0,63}}+ \. ){{1,9}} (?i:{_TOP_DOMAINS}) (?!\w)
          (?: / {_IN_PATH}* (?<=[\w/=]) )?
        | (?<!\w) [\#@] \p{{L}} \w*+
        | {_SMILEY}
        | (?P<word> \d++ (?:[.,:/]\d++)++
                  | {_LETTERS} (?: (?: [{HYPHENS}'’] | [{HYPHENS}]? \s++ ) {_LETTERS} )*+ )
          (?P<stop>\.(?!\.))?
        | \.{{2,}}
        | \X
      ) [{_UNSEEN}]*+
    """,
    regex.VERBOSE,
)
_JOINT = re.compile(rf"([{HYPHENS}])")
_APOSTROPHE = re.compile(r"(?<=['’])")
_GAP = re.compile(rf"(\s[\s{_UNSEEN}]*)")
_LEADING_GAP = re.compile(rf"[\s{_UNSEEN}]*")
_BROKEN_WORD = re.compile(rf"{_BREAK}(?<=[^\W\d_].)[ \t]*{_LINE_END}[ \t]*(?=[^\W\d_])")
_MAY_GO_ON = re.compile(rf"{_BREAK}[ \t]*{_LINE_END}?[ \t]*\Z")
_LONGEST_INDENT = 200
_THIN = r"[ \u00a0\u2009\u202f]"
# 10 000, but not a longer row of numbers. It starts with a digit so that it is quick to look for.
_GROUPED_NUMBER = re.compile(
    rf"""[1-9] (?<! [^\s(\[„“"+–—$€£-]. ) (?<! \b[0-9]{{3}}{_THIN}. ) [0-9]{{0,2}}
         (?: {_THIN}[0-9]{{3}} ){{1,4}} (?: ,[0-9]+ )?
         (?! [\w@{_UNSEEN}] | [.,:/][0-9] | {_THIN}[0-9]{{3}}\b )""",
    re.VERBOSE,
)
_NUMBER_MAY_GO_ON = re.compile(r"[0-9] (?![^0-9])")
# Nearly every stretch that is not all letters is a word and one of these.
_PLAIN_MARKS = ',.:;!?)"'


class Tokens(NamedTuple):
    """A piece of text as tokens and spaces.

    `gaps[i]` is the space after token i, often none; `before` is the space before the first.
    """

    before: str
    texts: list[str]
    gaps: list[str]


class Tokenizer:
    """Cuts text into tokens.

    `is_one_word` tells whether the morphology takes a word as a whole: e-mail, etc., l'.
    """

    def __init__(self, is_one_word: Callable[[str], bool]) -> None:
        self._is_one_word = is_one_word
        self._divided = Memory(self._new_division).__getitem__
        self._stretch_forms = Memory(self._new_forms).__getitem__

    def form(self, text: str) -> str:
        form = plain(text)
        is_broken = not form.isalpha() and ("\n" in text or "\r" in text)
        return rejoined(text, self._is_one_word) if is_broken else form

    def forms(self, piece: str) -> list[str]:
        """The forms of `tokens`, found more quickly."""
        first, *rest = self._around_numbers(piece)
        forms = self._forms_between_numbers(first)
        for number, following in zip(rest[::2], rest[1::2], strict=True):
            forms += [plain(number), *self._forms_between_numbers(following)]
        return forms

    def tokens(self, piece: str) -> Tokens:
        first, *rest = self._around_numbers(piece)
        tokens = self._tokens_between_numbers(first)
        for number, following in zip(rest[::2], rest[1::2], strict=True):
            gap, texts, gaps = self._tokens_between_numbers(following)
            tokens.texts.extend([number, *texts])
            tokens.gaps.extend([gap, *gaps])
        return tokens

    def _around_numbers(self, piece: str) -> list[str]:
        """In turn, other text and a number with spaces in it that the morphology knows."""
        parts, start = [], 0
        for hit in _GROUPED_NUMBER.finditer(piece):
            if self._is_one_word(plain(hit[0])):
                parts += [piece[start : hit.start()], hit[0]]
                start = hit.end()
        return [*parts, piece[start:]]

    def _forms_between_numbers(self, piece: str) -> list[str]:
        if is_plain(piece):
            divided = self._divided
            return [
                form
                for each in piece.split()
                for form in ((each,) if each.isalpha() else divided(each)[::2])
            ]
        stretches = _stretches(piece)[::2] if _BROKEN_WORD.search(piece) else piece.split()
        return list(chain.from_iterable(map(self._stretch_forms, stretches)))

    def _tokens_between_numbers(self, piece: str) -> Tokens:
        start = _LEADING_GAP.match(piece).end()  # type: ignore[union-attr]
        stretches = _stretches(piece[start:])
        stretches[-1:] = [stretches[-1], ""] if stretches[-1] else []
        parts = list(chain.from_iterable(map(self._divided, stretches)))
        return Tokens(piece[:start], parts[::2], parts[1::2])

    def _new_forms(self, stretch: str) -> list[str]:
        if stretch.isalpha():
            return [plain(stretch)]
        return list(map(self.form, self.tokens(stretch).texts))

    def _new_division(self, stretch: str) -> tuple[str, ...]:
        """The tokens of a stretch between two gaps, with an empty gap between each two."""
        if stretch.isalpha() or not stretch[:1].strip():
            return (stretch,)
        word, mark = stretch[:-1], stretch[-1]
        if mark in _PLAIN_MARKS and word.isalpha():
            is_whole = mark == "." and self._is_one_word(plain(stretch))
            return (stretch,) if is_whole else (word, "", mark)
        texts = []
        for hit in _TOKEN.finditer(stretch):
            word, stop = hit["word"], hit["stop"]
            if not word or (stop and self._is_one_word(self.form(hit[0]))):
                texts.append(hit[0])
            else:
                texts += self._parts(word)
                if stop:
                    texts.append(hit[0][len(word) :])
        return tuple(_with_gaps(texts))

    def _parts(self, word: str) -> list[str]:
        if word.isalnum() or (form := self.form(word)).isalnum() or self._is_one_word(form):
            return [word]
        return [text for part in _JOINT.split(word) for text in self._without_elision(part)]

    def _without_elision(self, word: str) -> list[str]:
        """A word, or its two parts.

        A known word that ends in an apostrophe stands apart: l'homme, but O'Brien.
        """
        first, *rest = _APOSTROPHE.split(word, maxsplit=1)
        is_elided = rest and self._is_one_word(plain(first)) and not self._is_one_word(plain(word))
        return [first, *rest] if is_elided else [word]


def is_emoticon(form: str) -> bool:
    return bool(_EMOTICON.fullmatch(form))


def is_plain(piece: str) -> bool:
    """Whether each token of a piece of text is its own form."""
    return plain(piece) == piece and not _BROKEN_WORD.search(piece)


def _stretches(piece: str) -> list[str]:
    """Stretches of text and the gaps between them, in turn. A broken word is one stretch."""
    parts: list[str] = []
    start, joint = 0, ""
    for hit in (*_BROKEN_WORD.finditer(piece), None):
        end = hit.start() + 1 if hit else len(piece)
        more = _GAP.split(piece[start:end])
        more[0] = (parts.pop() if parts else "") + joint + more[0]
        parts += more
        start, joint = (hit.end(), hit[0][1:]) if hit else (end, "")
    return parts


def _with_gaps(texts: list[str]) -> list[str]:
    """Tokens with a gap between each two.

    A line's end inside a stretch is a gap after all, unless it is inside a token.
    """
    parts: list[str] = []
    gap = ""
    for text in texts:
        token = text.lstrip()
        gap += text[: len(text) - len(token)]
        if token and plain(token):
            parts += [gap, token]
            gap = ""
        else:
            gap += token
    parts[-1] += gap
    return parts[1:]


def cut_between_tokens(chunks: Iterable[str], by_lines: bool = False) -> Iterator[str]:
    """Text that arrives in any chunks, as pieces that can be tokenised one at a time.

    With `by_lines`, no word goes on in the next line.
    """
    pending = ""
    for chunk in chunks:
        text = pending + chunk
        end = len(text)
        while True:
            end = max(text.rfind(space, 0, end) for space in " \t\n") + 1
            if by_lines and text.endswith("\n", 0, end):
                break
            unfinished = _MAY_GO_ON.search(text, max(0, end - _LONGEST_INDENT), end)
            if not unfinished and end > max(1, len(text) - _LONGEST_INDENT):
                unfinished = _NUMBER_MAY_GO_ON.match(text, end - 2)
            if not unfinished:
                break
            end = unfinished.start()
        pending = text[end:]
        if end:
            yield text[:end]
        if len(pending) > limits.LINE_LENGTH:
            raise LimitError(
                f"there is no space within the limit of {limits.LINE_LENGTH:,} characters"
            )
    if pending:
        yield pending


def is_one_word(lookup: Lookup, word: str) -> bool:
    """Whether a word is known as a whole, or is a compound whose last part is of an open class."""
    if len(word) > limits.WORD_LENGTH:
        return False
    declared = lookup.vocabulary.declared
    try:
        if word[-1:] == "." and word[:-1].isalpha():  # the last word of most sentences
            written = spellings(word, declared.capitals)
            return any(map(lookup.engine.readings, written)) or bool(lookup.by_shape(word))
        readings = lookup.analyze(word)
        if not readings or not declared.hyphen or declared.hyphen not in word:
            return bool(readings)
        heads = lookup.analyze(word.rpartition(declared.hyphen)[2])
    except LimitError:
        return True  # its analysis will report the limit
    return (
        any(lookup.engine.knows(reading.lemma) for reading in readings)
        or bool(lookup.by_shape(word))
        or any(is_among(declared.open_classes, head.meanings) for head in heads)
    )
