"""What guessing a form and guessing a lemma share."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from crs.language.description import Description
from crs.language.reading.features import Cell
from crs.learn.guess.endings import Endings, open_labels

_INNER_PUNCTUATION = "-'’"


class Entry(NamedTuple):
    lemma: str
    label: str
    cells: tuple[Cell, ...]
    chance: float


class Model:
    def __init__(self, description: Description) -> None:
        self._description = description
        self.endings = Endings(description.dictionary, open_labels(description))

    def by_table(self, entries: Iterable[Entry]) -> list[tuple[float, list[Entry]]]:
        """Entries that differ only in their columns vote together. The best come first."""
        groups: dict[tuple[str, str], list[Entry]] = {}
        for entry in likeliest_first(entries):
            table = self._description.patterns[entry.label].cells[0]
            groups.setdefault((entry.lemma, table), []).append(entry)
        totals = [(sum(entry.chance for entry in alike), alike) for alike in groups.values()]
        return sorted(totals, key=lambda total: -total[0])

    def is_word(self, text: str) -> bool:
        """Not an address, a code or a word in another script."""
        known = self.endings.letters
        is_spelt = all(
            unicodedata.category(each)[0] in "LMN" or each in known or each in _INNER_PUNCTUATION
            for each in text
        )
        letters = [each for each in text.lower() if each.isalpha()]
        is_foreign = known and not any(_script(each) in self._scripts for each in letters)
        return is_spelt and bool(letters) and not is_foreign

    @cached_property
    def _scripts(self) -> set[str]:
        return {_script(letter) for letter in self.endings.letters if letter.isalpha()}


def _script(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]


def likeliest_first(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (-entry.chance, entry.lemma, entry.label))
