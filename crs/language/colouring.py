"""The tokens of a pattern file as an editor sees them: line by line, and whatever its errors.

    table žena : fem              keyword, name, operator, meaning
      sg,dat  <S|palatal>e        meaning, variable, and letters, which have no kind

A line's *context* is its keyword or, if it is indented, `in` and the keyword above it. Each context
has a list of kinds, with a regular expression for each. Those are written so that JavaScript reads
them too: `python -m crs.language.colouring` prints them for the playground and for JupyterLab.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import regex

from crs.language.reading import keywords

# Looking behind takes quadratic time, so a longer line stays plain.
LONGEST_LINE = 1_000
_NAME = r'[^\s,|{}()\[\]<>=:"\\/?*+#;]+'
_Rules = tuple[tuple[str, str], ...]


class ColouredToken(NamedTuple):
    """`kind` is empty for letters and spaces. A `string` is quoted, or is a regular expression."""

    kind: str
    text: str


def _one_of(words: Iterable[str]) -> str:
    return rf"(?:{'|'.join(words)})(?![^\s=:])"


_COMMENT = (("", r"\\."), ("comment", r"(?<!\S)#.*"))
_COMMON = (*_COMMENT, ("string", r'"(?:\\.|[^"\\])*"'))
_KEYWORD = ("keyword", f"^{_one_of(keywords.KEYWORDS)}")
_HEAD = (*_COMMON, _KEYWORD, ("keyword", rf"(?<=\s){_one_of(keywords.INNER_KEYWORDS)}"))
_ARROW = ("operator", r"\(->\)|->|→")
_FORM = (("variable", r"<[^<>\s]+>"), _ARROW, ("operator", r"[/=]|(?<!\S)[+.-](?!\S)"))
_NAMES = (("name", _NAME), ("operator", r"[=:|?*+]"))
_MEANINGS = (("meaning", _NAME), ("operator", r"[=:|]"))
_ROWS = (
    *_COMMON,
    ("keyword", rf"(?<=^\s+){_one_of(keywords.ROW_KEYWORDS)}|(?<=\s)(?:then|except)(?!\S)"),
    ("variable", r"<[^<>\s]+>"),
    ("name", rf"(?<=\sthen\s.*|^\s+(?:product\s.*|stem\s+)){_NAME}"),
    ("meaning", rf"(?<=^\s+(?:(?:only|cells|seldom)\s.*)?[^\s<]*){_NAME}"),
    # A grid's heading: indented further than rows are, and without forms.
    ("meaning", rf"(?<=^\s{{5}}[^<=]*)(?![^#]*[<=]){_NAME}"),
    ("meaning", rf"(?<=\[[^\]]*){_NAME}"),
    ("variable", rf"{_NAME}(?==)"),
    *_FORM,
)
_SOUND_RULES = (
    ("operator", r"\.#\.|(?<=[/,][^_,]*)#(?=[^#]*_)|(?<=_.*)#(?=\s*(?:$|[,)}#]))|(?<=\s)\\\\"),
    *_COMMON,
    ("name", r"(?<=^\s+)[^\s:#][^:#>→\[]*(?=:\s(?!\s*(?:->|→)))"),
    ("meaning", r"\[[^\[\]]*\]"),
    ("variable", r"<[^<>\s]+>"),
    _ARROW,
    ("operator", r"[/_∅]|\|\|"),
)
_NAMED = (*_HEAD, ("name", rf"(?<=^\S+\s+){_NAME}"), *_MEANINGS)
_BLOCK = (*_HEAD, ("meaning", rf"(?<=:(?:(?!\sextends\s)[^=])*){_NAME}"), *_FORM[:1], *_NAMES)
_CONTEXTS: dict[str, _Rules] = {
    "": (*_COMMON, _KEYWORD),
    "(": (
        *_COMMON,
        ("meaning", rf"(?<=^[^{{]*\{{[^{{]*\{{[^{{}}]*){_NAME}"),
        ("name", rf"(?<=\{{[^{{}}]*){_NAME}"),
        ("variable", r"<[^<>\s]+>"),
    ),
    "%%crs": (*_COMMON, ("keyword", r"^%%crs|(?<=\s)(?:extends|induce)(?!\S)"), ("name", r"\S+")),
    "variable": (
        *_COMMENT,
        _KEYWORD,
        ("variable", r"(?<=^variable\s+)[^\s=]+"),
        ("operator", r"(?<=^[^=]*)="),
        ("string", r"(?<==.*)(?:\\.|\S)+"),
    ),
    "word": (
        *_COMMON,
        _KEYWORD,
        ("", r"(?<=^word\s+)\S+"),
        ("meaning", rf"{_NAME}(?=[^\s=]*=)"),
        ("name", rf"(?<=\s=?){_NAME}"),
        *_FORM,
    ),
    "derive": (*_HEAD, *_FORM, ("name", rf"(?<=^(?:(?!->|→).)*(?:(?:->|→)\s*)?){_NAME}")),
    **dict.fromkeys(keywords.BLOCK_KEYWORDS, _BLOCK),
    **dict.fromkeys(("category", "feature", "type", "inherent"), _NAMED),
    **dict.fromkeys(
        ("meanings", "styles", "grid", "open", "bound", "compound", "in type"), (*_HEAD, *_MEANINGS)
    ),
    **dict.fromkeys(("in table", "in exception", "in partial"), _ROWS),
    "in alternation": (*_COMMON, *_FORM),
    **dict.fromkeys(("in phonology", "in sounds"), _SOUND_RULES),
    "in glossary": (*_COMMON, ("meaning", r"(?<=^\s+)\S+")),
}
# What gives a line its context. A line that is indented, empty or a comment has none of its own.
_OPENING = r"^\s*\((?=\s*\{)|^(?:[a-z]+|%%crs|[^\s#])"


def lines_of_tokens(text: str) -> Iterator[list[ColouredToken]]:
    """The tokens of each line, which together are the whole line without its end."""
    above = ""
    for line in text.split("\n"):
        opening = regex.match(_OPENING, line)
        above = opening[0].strip() if opening else above
        context = above if opening else f"in {above}"
        yield list(_tokens(line, context if context in _CONTEXTS else ""))


def javascript() -> str:
    """The module that `tokens.js` imports."""
    contexts = "".join(
        f"  {json.dumps(context)}: {json.dumps(rules, ensure_ascii=False)},\n"
        for context, rules in _CONTEXTS.items()
    )
    return (
        "// Written by `python -m crs.language.colouring`. Change it there.\n"
        f"export const LONGEST_LINE = {LONGEST_LINE};\n"
        f"export const OPENING = {json.dumps(_OPENING)};\n"
        f"export const CONTEXTS = {{\n{contexts}}};\n"
    )


def _tokens(line: str, context: str) -> Iterator[ColouredToken]:
    done = 0
    for match in _pattern(context).finditer(line) if len(line) <= LONGEST_LINE else ():
        if kind := _CONTEXTS[context][(match.lastindex or 1) - 1][0]:
            if match.start() > done:
                yield ColouredToken("", line[done : match.start()])
            yield ColouredToken(kind, match[0])
            done = match.end()
    if line[done:]:
        yield ColouredToken("", line[done:])


@cache
def _pattern(context: str) -> regex.Pattern[str]:
    return regex.compile("|".join(f"({pattern})" for _, pattern in _CONTEXTS[context]))


if __name__ == "__main__":
    print(javascript(), end="")
