"""A variable's type, read as a pattern over segments.

A class or a dot is one whole segment: `[ɛɛ́]` has two members, and `[^aeiou]` takes a declared ch.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from crs.base import limits
from crs.core.sides import Variable
from crs.errors import FileError, Place, fault
from crs.phonology.patterns import AnyOf, OneOf, Pattern, Repeat, literal, strings_of
from crs.phonology.segments import Segmenter, Segments

_PROPERTY = r"\\[pP](?:\{[^}]*\}|\w)|\\[wWdDsS]"
_CODE = r"\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}|\\x[0-9a-fA-F]{2}"
_CLASS = re.compile(r"\[(\^?)(\]?(?:\\.|\[:\w+:\]|[^\]\\])*)\]")
_TEST = re.compile(rf"{_PROPERTY}|\[:\w+:\]")
_ESCAPE = re.compile(rf"({_CODE})|\\(\W|_)")
_QUANTIFIER = re.compile(r"(?:([*+?])|\{(\d*)(,?)(\d*)\})\??")
_MOST_LISTED = 2_000
_MOST_COPIES = 20


def type_pattern(variable: Variable, segmenter: Segmenter, place: Place) -> Pattern:
    pattern = _TypeReader(variable, segmenter, place).whole()
    strings = strings_of(pattern, _MOST_LISTED)
    if strings is None:
        return pattern
    # Cut anew, since [cs]h spells the declared segments ch and sh.
    members = list(dict.fromkeys(segmenter.split("".join(each)) for each in strings))
    singles = frozenset(each[0] for each in members if len(each) == 1)
    options: list[Pattern] = [(OneOf(singles),)] if singles else []
    options += [literal(each) for each in members if len(each) != 1]
    return options[0] if len(options) == 1 else (AnyOf(tuple(options)),)


class _TypeReader:
    """Reads a regular expression that is known to be valid."""

    def __init__(self, variable: Variable, segmenter: Segmenter, place: Place) -> None:
        self._variable = variable
        self._text = variable.pattern.removeprefix("^")
        self._text = re.sub(r"(?<!\\)\$$", "", self._text)
        self._segmenter = segmenter
        self._place = place
        self._at = 0

    def whole(self) -> Pattern:
        if self._variable.excluded:
            raise self._unreadable("`except`")
        return self._alternatives(0)

    def _alternatives(self, depth: int) -> Pattern:
        options: list[Pattern] = [()]
        while self._at < len(self._text) and not self._skip(")"):
            if self._skip("|"):
                options.append(())
            else:
                options[-1] += self._quantified(self._atom(depth))
        return options[0] if len(options) == 1 else (AnyOf(tuple(options)),)

    def _atom(self, depth: int) -> Pattern:
        if self._skip("(?:") or (not self._text.startswith("(?", self._at) and self._skip("(")):
            if depth == limits.NESTING_DEPTH:
                raise self._unreadable("so many parentheses")
            return self._alternatives(depth + 1)
        if self._skip("."):
            return (OneOf(frozenset(), is_negated=True),)
        if hit := _CLASS.match(self._text, self._at):
            self._at = hit.end()
            return (self._class(hit[2], bool(hit[1])),)
        if hit := _TEST.match(self._text, self._at):
            self._at = hit.end()
            return (self._class(hit[0], False),)
        if hit := _ESCAPE.match(self._text, self._at):
            self._at = hit.end()
            return literal((_unescaped(hit),))
        if self._text[self._at] in "(\\^$*+?[":
            raise self._unreadable(self._text[self._at : self._at + 3])
        segment = self._segmenter.segment_at(self._text, self._at)
        self._at += len(segment)
        return literal((segment,))

    def _quantified(self, atom: Pattern) -> Pattern:
        hit = _QUANTIFIER.match(self._text, self._at)
        if hit is None:
            return atom
        self._at = hit.end()
        signs = {"*": ("0", ",", ""), "+": ("1", ",", ""), "?": ("0", ",", "1")}
        least, comma, most = signs.get(hit[1]) or hit.group(2, 3, 4)
        fewest = int(least or 0)
        if max(fewest, int(most or 0)) > _MOST_COPIES:
            raise self._unreadable(hit[0])
        if comma and not most:
            return (*atom * fewest, Repeat(atom))
        return atom * fewest + (AnyOf((atom, ())),) * (int(most or fewest) - fewest)

    def _class(self, text: str, is_negated: bool) -> OneOf:
        tests = _TEST.findall(text)
        # A hyphen makes a range only where it is not escaped.
        plain = _ESCAPE.sub(lambda hit: _unescaped(hit).replace("-", "\0"), _TEST.sub("", text))
        members = self._members(plain)
        listed = set(members[:1] + members[-1:]) | (set(members) - {"-"})
        for low, dash, high in zip(members, members[1:], members[2:], strict=False):
            if dash == "-":
                listed.update(map(chr, range(ord(low[-1]), ord(high[0]) + 1)))
        members = tuple(member.replace("\0", "-") for member in listed)
        test = _first_letter_test(f"[{''.join(tests)}]") if tests else None
        return OneOf(frozenset(members), is_negated, test)

    def _members(self, text: str) -> Segments:
        """The segments of a class. [ch] is c or h even if ch is declared, but [cch] has ch."""
        declared = self._segmenter.declared
        meant = [each for each in declared if len(each) == 1 or _is_meant_whole(each, text)]
        return type(self._segmenter)(meant).split(text)

    def _skip(self, sign: str) -> bool:
        found = self._text.startswith(sign, self._at)
        self._at += len(sign) if found else 0
        return found

    def _unreadable(self, what: str) -> FileError:
        message = f"a sound rule cannot use {self._variable.name}, whose type has {what}"
        remedy = "Here a type is made of letters, [classes], [^classes], ., |, ( ), ?, * and +."
        return fault(self._place, message, remedy)


def _is_meant_whole(segment: str, members: str) -> bool:
    """Whether the letters of a segment would make no sense as members by themselves."""
    has_modifier = any(each == ":" or unicodedata.category(each) == "Lm" for each in segment[1:])
    return has_modifier or any(members.count(letter) > 1 for letter in segment)


def _unescaped(hit: re.Match[str]) -> str:
    return chr(int(hit[1][2:], 16)) if hit[1] else hit[2]


@cache
def _first_letter_test(pattern: str) -> Callable[[str], bool]:
    """A segment has the Unicode properties of its first letter."""
    import regex

    compiled = regex.compile(pattern)
    return lambda segment: compiled.match(segment) is not None
