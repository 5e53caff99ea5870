"""Rows that look like typing errors."""

from __future__ import annotations

from collections import Counter
from difflib import SequenceMatcher
from typing import NamedTuple

from crs.induction.given.rows import GivenRow
from crs.induction.writing.entries import Entry

# A slip is in a class where this many words are regular in that cell, and is this many letters.
_LARGE_CLASS, _MOST_LETTERS = 3, 2


class Suspect(NamedTuple):
    entry: Entry
    row: GivenRow
    expected: str


def suspects_of(entries: list[Entry]) -> list[Suspect]:
    """The rows that are the one cell in which a word leaves a large class, and by a letter or two.

    Those of the words that are otherwise best attested come first.
    """
    regular = Counter(
        (entry.pattern.names[0], cell)
        for entry in entries
        for cell in entry.lexeme.forms
        if cell not in entry.overrides
    )
    # What another word has too, in whichever cell, is no slip.
    words = Counter(x for entry in entries for x in set(entry.overrides.values()))
    found = []
    for entry in entries:
        cells = [cell for cell, override in entry.overrides.items() if words[override] == 1]
        if len(cells) != 1 or len(entry.lexeme.forms) - len(entry.overrides) < 2:
            continue
        [cell] = cells
        forms, expected = entry.lexeme.forms[cell], entry.expected[cell]
        odd = [form for form in forms if form not in expected]
        is_usual = regular[entry.pattern.names[0], cell] >= _LARGE_CLASS
        if is_usual and expected and len(odd) == 1:
            distance = _distance(odd[0], expected[0])
            if distance <= _MOST_LETTERS:
                rank = (distance, -len(entry.lexeme.forms), entry.lexeme.lemma)
                found.append((rank, Suspect(entry, entry.lexeme.rows[cell, odd[0]], expected[0])))
    return [suspect for _, suspect in sorted(found, key=lambda pair: pair[0])]


def _distance(first: str, second: str) -> int:
    edits = SequenceMatcher(None, first, second, autojunk=False).get_opcodes()
    return sum(max(i2 - i1, j2 - j1) for kind, i1, i2, j1, j2 in edits if kind != "equal")
