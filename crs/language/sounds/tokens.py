"""The tokens of a sound rule.

Textbooks write the word's edge as #, which elsewhere in a file starts a comment. Here it is an edge
wherever a comment would make no sense, and an error where it could be either.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from crs.errors import fault
from crs.language.reading.lines import QUOTED, Token

ARROWS = ("->", "(->)")
SLASHES = ("/", "||", "//", "\\\\")
EDGES = (".#.", "#")
SIGNS = (*ARROWS, *SLASHES, *EDGES, ",", "_", "(", ")", "*", "[..]")

# A name with more than words in it must have a word or a number, or it could be a target.
NAME = re.compile(
    r"(\w[\w'’. -]*|(?=[^:]*(?:[^\W\d_]{3}|\(\d))[\w(](?:(?!->)[^:#\[\]{}<\"\\])*):\s+(?!\(?->)"
)
_SIGN = r"\(->\)|->|//|\|\||\.#\.|\[\.\.\]|_+|(?P<leftward>(?<=\s)\\\\(?=\s))"
_FOREIGN_SIGN = r"(?<=\s)@->|=>|<-|%(?=[^\w\s])|;\s*$"
_IN_A_WORD = rf'\\.|{QUOTED}|<[^<>\s]+>|(?!->|\.#\.|;\s*$)[^\s/,()*#_\[\]{{}}|<"\\]'
_FOREIGN = {
    "@->": "Write ->, which takes the leftmost and longest match already.",
    "=>": "Write ->. Rules apply one after another here, not in parallel as in twolc.",
    "<-": "Write the underlying side first, and then ->.",
    "%": "Leave the % out: + and - are plain letters here, and a backslash escapes the rest.",
    ";": "A rule ends with its line. For the character itself, write \\;.",
}


def rule_tokens(content: Token, segments: Sequence[str]) -> tuple[str, Token, list[Token]]:
    """A rule's name, its text without name and comment, and the tokens of that text.

    A declared segment that holds signs, such as (I) or {A}, is a word like any other.
    """
    line = Token(content.place.text[content.place.column - 1 :], content.place)
    named = NAME.match(line.text)
    line = line.part(named.end() if named else 0)
    tokens: list[Token] = []
    end = 0
    for hit in _token_pattern(tuple(segments)).finditer(line.text):
        token = Token("_" if hit[0].startswith("_") else hit[0], line.place.shifted(hit.start()))
        if token.text in SLASHES[-1:] and not hit["leftward"]:
            token = token._replace(text=f'"{token.text}"')  # the letter
        gap, rest = line.text[end : hit.start()], line.text[hit.end() :].strip()
        if token.text == "#" and gap and _starts_comment(token, tokens, gap, rest):
            break
        _refuse_other_notations(token, hit.lastgroup)
        tokens.append(token)
        end = hit.end()
    return named[1].strip() if named else "", line.part(0, end), tokens


@lru_cache(maxsize=8)
def _token_pattern(segments: tuple[str, ...]) -> re.Pattern[str]:
    longer = sorted((each for each in segments if len(each) > 1), key=len, reverse=True)
    word = "|".join([*map(re.escape, longer), _IN_A_WORD])
    return re.compile(rf"{_SIGN}|(?P<foreign>{_FOREIGN_SIGN})|(?:{word})+|[/,()*#]|(?P<stray>\S)")


def _starts_comment(sign: Token, before: list[Token], gap: str, rest: str) -> bool:
    signs = [token.text for token in before if token.text in (*SLASHES, "_", ",")]
    if not set(signs) & set(SLASHES) or before[-1].text in EDGES:
        return True
    if signs[-1] != "_" or not rest or re.match(r"[,)]|#(\s|$)", rest):
        return False
    if gap != " ":
        return True
    remedy = "Write .#. for the edge of the word, or put two spaces before a comment."
    raise fault(sign.place, "this # could be the word's edge, or start a comment", remedy)


def _refuse_other_notations(token: Token, kind: str | None) -> None:
    sign = token.text.strip()
    if kind == "foreign":
        raise fault(token.place, f"a sound rule has no {sign}", _FOREIGN[sign])
    if kind == "stray":
        remedy = f"For the character itself, write \\{sign}."
        if sign in "[]{}|":
            remedy = (
                "For [+voice] and {p, t}, start the file with `sounds ipa`. "
                f"Give a class of sounds a name otherwise: variable P = [ptk]. {remedy}"
            )
        raise fault(token.place, f"a stray {sign}", remedy)
