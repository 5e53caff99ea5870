"""Text as people type it, made uniform on the way in and harmless on the way out."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

# Soft hyphen, zero-width space, direction marks, word joiner, byte-order mark.
_INVISIBLE = "\u00ad\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff"
_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
# The joiners are spelling in some scripts, so they go only from a word that is unknown with them.
_JOINERS = {0x200C: None, 0x200D: None}
_CONTROLS = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def clean(text: str) -> str:
    """Compose accents, drop invisible characters and make every space a plain one."""
    if text.isascii():
        return text
    if not text.isprintable():
        for character in _INVISIBLE:
            text = text.replace(character, "")
        for character in _SPACES:
            text = text.replace(character, " ")
    return unicodedata.normalize("NFC", text)


def without_joiners(word: str) -> str:
    return word if word.isprintable() else clean(word.translate(_JOINERS))


def without_accents(word: str) -> str:
    letters = unicodedata.normalize("NFD", word)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def printable(text: str) -> str:
    """Escape control characters, tabs and newlines too, so that text cannot drive a terminal."""
    return text if text.isprintable() else re.sub(_CONTROLS, _escaped, text)


def _escaped(control: re.Match[str]) -> str:
    code = ord(control[0])
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}"


def display_width(text: str) -> int:
    """The number of terminal columns that the text takes."""
    return sum(
        2 if unicodedata.east_asian_width(letter) in "WF" else 1
        for letter in text
        if not unicodedata.combining(letter)
    )


def counted(number: int, singular: str, plural: str = "") -> str:
    """A number with its noun: 1 rule, 2 rules."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def listed(words: Iterable[str], conjunction: str = "and", most: int = 8) -> str:
    """Words as prose lists them: a, b and c. Past `most`, the rest are counted."""
    words = list(dict.fromkeys(words))
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
