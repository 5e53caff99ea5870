"""Guessing the lemma and meanings of a form that is in no lexicon.

1. Rewrite blogerkami backward, as if the dictionary held every word. That proposes blogerka as
   žena, blogerkam as muž, blogerkami as an indeclinable, and many more.
2. Score each by three chances. Does the lemma look like one? Many end in -rka, and few in -kam. Do
   lemmas with that ending have that pattern? Nearly all in -rka are žena. How much of the entry's
   use would this form be? The instrumental plural is one cell of fourteen.
3. Keep the few that come near the best: blogerka {fem,pl,ins} leads.

Start reading at `FormGuesser.readings`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from crs.language.reading.features import Cell, selects
from crs.learn.guess.cells import CellShares
from crs.learn.guess.endings import Endings
from crs.learn.guess.model import Entry, Model, likeliest_first
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, Reading
from crs.lookup.spellings import spellings

_MOST_ENTRIES = 4
_MOST_SCORED = 40
# An entry is offered if it is at least this likely beside the best one.
_NEAR_READING = 0.03
_NEGLIGIBLE = 0.02
_REMEMBERED_WORDS = 10_000
_SHORTEST_LEMMA = 3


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


class FormGuesser:
    def __init__(self, interpreter: Interpreter, model: Model) -> None:
        self._interpreter = interpreter
        self._description = interpreter.description
        self._model = model
        self._endings = model.endings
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

    def _new_guesses(self, word: str) -> list[Entry]:
        """A capital may be a name's or a sentence's, so each spelling has its share of guesses."""
        if not self._model.is_word(word):
            return []
        written = spellings(word, self._interpreter.vocabulary.declared.capitals)
        ranked = [self._ranked(spelling) for spelling in written]
        most = max(1, _MOST_ENTRIES // max(1, sum(map(bool, ranked))))
        return [entry for entries in ranked for entry in entries[: most + (len(ranked) > 1)]]

    def _ranked(self, form: str) -> list[Entry]:
        entries = self._scored(form, _LikelyEntries(self._endings)) or self._scored(form, None)
        groups = self._model.by_table(entries)
        distinct: dict[object, Entry] = {}
        for chance, (entry, *_) in groups:
            if chance >= _NEAR_READING * groups[0][0]:
                distinct.setdefault((entry.lemma, frozenset(entry.cells)), entry)
        return list(distinct.values())

    def _scored(self, form: str, dictionary: Mapping[str, Sequence[str]] | None) -> list[Entry]:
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
            Entry(
                lemma,
                label,
                tuple(cells),
                math.exp(looks[lemma] - best) * self._endings.probability(lemma, label),
            )
            for (lemma, label), cells in found.items()
        ]
        return self._with_shares(entries)

    def _with_shares(self, entries: list[Entry]) -> list[Entry]:
        """A share only lowers a chance, so most entries are out before their paradigm is made."""
        scored, best = [], 0.0
        for entry in likeliest_first(entries)[:_MOST_SCORED]:
            if entry.chance < _NEGLIGIBLE * best:
                break
            share = self._shares.of_entry(self._interpreter, entry.lemma, entry.label)(entry.cells)
            scored.append(entry._replace(chance=entry.chance * share))
            best = max(best, scored[-1].chance)
        return scored


def _is_long_enough(lemma: str, form: str) -> bool:
    """A very short form has no room for a stem and an ending, so it can only be a lemma itself."""
    return lemma == form or (len(lemma) >= _SHORTEST_LEMMA and len(form) > _SHORTEST_LEMMA)
