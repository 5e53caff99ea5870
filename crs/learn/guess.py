"""Entries for a word that is in no lexicon.

Backward rewriting with no dictionary turns `blogerkami` into blogerka as žena, blogerkam as muž,
blogerkami as an indeclinable, and many more. Each is scored by how much its lemma looks like a
lemma, how often lemmas with that ending have that label, and how much of the entry's use the
form would be. The few that come near the best are the guesses.
"""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from crs.language.features import Cell, selects
from crs.learn.cells import CellShares
from crs.learn.endings import Endings, open_labels
from crs.query.interpreter import Interpreter
from crs.query.readings import GUESS, Reading
from crs.query.spellings import spellings

_MOST_ENTRIES = 4
_MOST_SCORED = 40
# An entry is offered if it is at least this likely beside the best one.
_NEAR_READING, _NEAR_LABEL = 0.03, 0.35
_NEGLIGIBLE = 0.02
_REMEMBERED_WORDS = 10_000
_SHORTEST_LEMMA = 3
_INNER_PUNCTUATION = "-'’"


class _Entry(NamedTuple):
    lemma: str
    label: str
    cells: tuple[Cell, ...]
    chance: float


class _LikelyEntries(Mapping[str, Sequence[str]]):
    """A dictionary that holds every word, with the labels that its ending makes likely."""

    def __init__(self, endings: Endings) -> None:
        self._endings = endings

    def __contains__(self, word: object) -> bool:
        return True

    def __getitem__(self, word: str) -> Sequence[str]:
        return list(self._endings.likely(word))

    def __iter__(self) -> Iterator[str]:
        raise TypeError("every word is in this dictionary")

    def __len__(self) -> int:
        raise TypeError("every word is in this dictionary")


class Guesser:
    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self._description = description = interpreter.description
        self._endings = Endings(description.dictionary, open_labels(description))
        self._shares = CellShares()
        self._guesses = lru_cache(_REMEMBERED_WORDS)(self._new_guesses)

    def readings(self, word: str) -> list[Reading]:
        """The readings of the likeliest entries, the likeliest first."""
        in_order = self._interpreter.vocabulary.in_order
        readings = (
            Reading(word, lemma, meanings, GUESS)
            for entry in self._guesses(word)
            for lemma, meanings in in_order((entry.lemma, cell) for cell in entry.cells)
        )
        return list(dict.fromkeys(readings))

    def entries_of_form(self, word: str) -> list[tuple[str, str]]:
        """The (lemma, label) behind each of `readings`."""
        return [(entry.lemma, entry.label) for entry in self._guesses(word)]

    def labels_of_lemma(self, lemma: str, usable: Callable[[str], bool]) -> list[str]:
        """The likeliest label that is `usable`, and a second one if it is a close call."""
        if not self._is_word(lemma):
            return []
        likely = self._endings.likely(lemma)
        entries = [_Entry(lemma, label, (), chance) for label, chance in likely.items()]
        best = self._best_usable(entries, usable)
        if not best:
            others = (label for label in self._endings.labels if label not in likely)
            chance = self._endings.probability
            best = self._best_usable(
                [_Entry(lemma, x, (), chance(lemma, x)) for x in others], usable
            )
        return [entry.label for entry in best]

    def _best_usable(self, entries: list[_Entry], usable: Callable[[str], bool]) -> list[_Entry]:
        best: list[_Entry] = []
        for chance, alike in self._by_table(entries):
            if best and (len(best) > 1 or chance < _NEAR_LABEL * best[0].chance):
                break
            found = next((entry for entry in alike if usable(entry.label)), None)
            if found:
                best.append(found._replace(chance=chance))
        return best

    def _new_guesses(self, word: str) -> list[_Entry]:
        """A capital may be a name's or a sentence's, so each spelling has its share of guesses."""
        if not self._is_word(word):
            return []
        written = spellings(word, self._interpreter.vocabulary.declared.capitals)
        ranked = [self._ranked(spelling) for spelling in written]
        most = max(1, _MOST_ENTRIES // max(1, sum(map(bool, ranked))))
        return [entry for entries in ranked for entry in entries[: most + (len(ranked) > 1)]]

    def _ranked(self, form: str) -> list[_Entry]:
        entries = self._scored(form, _LikelyEntries(self._endings)) or self._scored(form, None)
        groups = self._by_table(entries)
        distinct: dict[object, _Entry] = {}
        for chance, (entry, *_) in groups:
            if chance >= _NEAR_READING * groups[0][0]:
                distinct.setdefault((entry.lemma, frozenset(entry.cells)), entry)
        return list(distinct.values())

    def _scored(self, form: str, dictionary: Mapping[str, Sequence[str]] | None) -> list[_Entry]:
        """The entries that give a form, with chances that are relative to each other."""
        found: dict[tuple[str, str], set[Cell]] = {}
        bound = self._description.settings.bound
        for lemma, label, cells in self._interpreter.backward.entries(form, dictionary):
            free = [cell for cell in cells if not selects(bound, cell)]
            if free and _is_long_enough(lemma, form) and label in self._endings.labels:
                found.setdefault((lemma, label), set()).update(free)
        looks = {lemma: self._endings.log_chance(lemma) for lemma in {lemma for lemma, _ in found}}
        best = max(looks.values(), default=0)
        entries = [
            _Entry(
                lemma,
                label,
                tuple(cells),
                math.exp(looks[lemma] - best) * self._endings.probability(lemma, label),
            )
            for (lemma, label), cells in found.items()
        ]
        return self._with_shares(entries)

    def _with_shares(self, entries: list[_Entry]) -> list[_Entry]:
        """A share only lowers a chance, so most entries are out before their paradigm is made."""
        scored, best = [], 0.0
        for entry in _likeliest_first(entries)[:_MOST_SCORED]:
            if entry.chance < _NEGLIGIBLE * best:
                break
            share = self._shares.of_entry(self._interpreter, entry.lemma, entry.label)(entry.cells)
            scored.append(entry._replace(chance=entry.chance * share))
            best = max(best, scored[-1].chance)
        return scored

    def _by_table(self, entries: Iterable[_Entry]) -> list[tuple[float, list[_Entry]]]:
        """Entries that differ only in their columns vote together. The best come first."""
        groups: dict[tuple[str, str], list[_Entry]] = {}
        for entry in _likeliest_first(entries):
            table = self._description.patterns[entry.label].cells[0]
            groups.setdefault((entry.lemma, table), []).append(entry)
        totals = [(sum(entry.chance for entry in alike), alike) for alike in groups.values()]
        return sorted(totals, key=lambda total: -total[0])

    def _is_word(self, text: str) -> bool:
        """Not an address, a code or a word in another script."""
        known = self._endings.letters
        is_spelt = all(
            unicodedata.category(each)[0] in "LMN" or each in known or each in _INNER_PUNCTUATION
            for each in text
        )
        letters = [each for each in text.lower() if each.isalpha()]
        is_foreign = known and not any(_script(each) in self._scripts for each in letters)
        return is_spelt and bool(letters) and not is_foreign

    @cached_property
    def _scripts(self) -> set[str]:
        return {_script(letter) for letter in self._endings.letters if letter.isalpha()}


def _is_long_enough(lemma: str, form: str) -> bool:
    """A very short form has no room for a stem and an ending, so it can only be a lemma itself."""
    return lemma == form or (len(lemma) >= _SHORTEST_LEMMA and len(form) > _SHORTEST_LEMMA)


def _script(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]


def _likeliest_first(entries: Iterable[_Entry]) -> list[_Entry]:
    return sorted(entries, key=lambda entry: (-entry.chance, entry.lemma, entry.label))
