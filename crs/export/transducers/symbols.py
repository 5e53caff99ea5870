"""How foma and HFST cut a string into symbols: by the longest declared one that fits."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import zip_longest

from crs.errors import RequestError

# flookup takes a letter with these marks after it as one symbol, declared or not.
_MARKS = "\u0300-\u036f\u1ab0-\u1abe\u1dc0-\u1dff\u20d0-\u20f0\ufe20-\ufe2d"
_CONTROLS = "\x00-\x1f\x7f-\x9f\u2028\u2029"
_DELICATE = re.compile(f"[+{_MARKS}{_CONTROLS}]")
_LETTER = re.compile(f".[{_MARKS}]*", re.DOTALL)
_CONTROL = re.compile(f"[{_CONTROLS}]")


def is_delicate(text: str) -> bool:
    """Whether some symbol of a string that holds the text may not be just one of its letters."""
    return _DELICATE.search(text) is not None


def quoted(symbol: str) -> str:
    """A symbol as a regular expression of xfst writes it."""
    if symbol.isascii() and symbol.isalpha():
        return symbol
    if symbol != "0" and not any(character in symbol for character in '"\\'):
        return f'"{symbol}"' if symbol else "0"
    return "".join(each if each.isalpha() else f"%{each}" for each in symbol)


class Symbols:
    """Cuts strings into the symbols of a transducer.

    `declared` holds the symbols of several characters: tags, and marked letters once met.

    If the lower side `is_underlying`, no tool will cut it up, and so it has no tags: +pl is three
    symbols there.
    """

    def __init__(self, meanings: Iterable[str], is_underlying: bool = False) -> None:
        self._is_underlying = is_underlying
        self.declared = dict.fromkeys(f"+{meaning}" for meaning in meanings)
        tags = [re.escape(tag) for tag in sorted(self.declared, key=len, reverse=True)]
        self._symbol = re.compile(f"(?:{'|'.join([*tags, '.'])})[{_MARKS}]*", re.DOTALL)

    def split(self, text: str) -> list[str]:
        return self._symbol.findall(text) if is_delicate(text) else list(text)

    def pairs(self, upper: str, lower: str) -> list[tuple[str, str]]:
        """The symbols of both sides, paired from the left as lexc does. "" is no symbol."""
        below = _LETTER.findall(lower) if self._is_underlying else self.split(lower)
        return list(zip_longest(self.split(upper), below, fillvalue=""))

    def is_delicate_below(self, text: str) -> bool:
        return is_delicate(text.replace("+", "") if self._is_underlying else text)

    def declare(self, text: str) -> None:
        if is_delicate(text):
            if _CONTROL.search(text):
                raise RequestError(
                    f"{text!r} has a control character, which foma and HFST cannot read; "
                    "remove it, or export as json or sqlite"
                )
            self.declared.update(dict.fromkeys(s for s in self.split(text) if len(s) > 1))

    def can_join(self, *parts: str) -> bool:
        """Whether the parts keep their symbols when they are written together."""
        return self.split("".join(parts)) == [each for part in parts for each in self.split(part)]
