"""Whether a grammar can make a form that Unicode spells another way.

A tone suffix makes `ina` + U+0301, which Unicode composes to `iná`, and every word that comes in is
composed. So it is with a Hangul final, and with a vowel mark, which goes before a shadda. The
phonology composes its surface forms, and analysis above it reads them back. So such a grammar gets
a phonology even if it has no sound rules.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress

from crs.core.rewriting import generate
from crs.core.system import Rule, System
from crs.errors import LimitError

_MOST_TRIED = 200
# The letters that compose with the one before, though they have no combining class: the vowels and
# finals of Hangul, and the second parts of some vowel signs in the scripts of India and Burma.
_SECOND_PARTS = re.compile(
    "[\u1161-\u1175\u11a8-\u11c2\u09be\u09d7\u0b3e\u0b56\u0b57\u0bbe\u0bd7\u0cc2\u0cd5\u0cd6"
    "\u0d3e\u0d57\u0dcf\u0ddf\u102e\u1b35\U00011127\U0001133e\U00011357\U000114b0\U000114ba"
    "\U000114bd\U000115af\U00011930]"
)


def joins_letter_before(character: str) -> bool:
    """Whether Unicode may compose a character with what precedes it, or move it back."""
    return unicodedata.combining(character) > 0 or bool(_SECOND_PARTS.match(character))


def may_join_marks(
    system: System, dictionary: Mapping[str, Sequence[str]], derivational: Sequence[Rule]
) -> bool:
    """Whether the rules may make a form that is not composed. In doubt, it says yes."""
    rules = (*system.rules, *derivational)
    written = {piece for rule in rules for piece in rule.right if isinstance(piece, str)}
    if any(joins_letter_before(piece[0]) for piece in written if piece):
        return True
    marks = set(filter(joins_letter_before, set("".join(dictionary))))
    marked = [word for word in dictionary if not marks.isdisjoint(word)] if marks else []
    if any(joins_letter_before(word[0]) for word in marked):
        return True
    # What is left is a rule that cuts a word before a mark, and changes the letter under it.
    if all(isinstance(piece, str) for rule in rules for piece in rule.left[1:]):
        return False
    if len(marked) > (0 if derivational else _MOST_TRIED) or any(
        map(joins_letter_before, "".join(written))
    ):
        return True
    return not all(_is_composed(system, w, label) for w in marked for label in dictionary[w])


def _is_composed(system: System, word: str, label: str) -> bool:
    with suppress(LimitError):
        forms = generate(system, word, label, laps=1)
        return all(unicodedata.is_normalized("NFC", form) for _, form in forms)
    return False
