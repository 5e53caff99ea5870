"""Guessing the lemma and meanings of a form that is in no lexicon.

1. Some entries that give blogerkami are proposed, each with a chance: blogerka as žena, blogerkam
   as muž, blogerkami as an indeclinable. A large lexicon proposes them by `analogy` with its own
   words. A small one has too few for that, so there they come from a `search` through the rules.
2. Entries that differ only in their columns, such as blogerka with and without a fleeting e, vote
   together for their table.
3. The few that come near the best are the guesses: blogerka {fem,pl,ins} leads.

Start reading at `FormGuesser.readings`.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from crs.learn.guess.alphabet import Alphabet
from crs.lookup.readings import GUESS, Meanings, Reading
from crs.lookup.spellings import Capitals, spellings

_MOST_ENTRIES = 4
_REMEMBERED_WORDS = 4_000
_SHORTEST_LEMMA = 3


class GuessedEntry(NamedTuple):
    """An entry that would give a form, and the `cells` that it fills, in declared order."""

    chance: float
    lemma: str
    label: str
    table: str
    cells: Sequence[Meanings]


class Proposer(NamedTuple):
    """A way to guess: `entries` gives those of a form, with chances relative to each other.

    An entry is offered if its chance is `near` times the best one's, or more.
    """

    entries: Callable[[str], list[GuessedEntry]]
    alphabet: Alphabet
    near: float


class FormGuesser:
    """Turns a proposer's entries into the readings of an unknown word."""

    def __init__(self, proposer: Proposer, capitals: Capitals) -> None:
        self._proposer = proposer
        self._capitals = capitals
        self._entries = lru_cache(_REMEMBERED_WORDS)(proposer.entries)
        self._guesses = lru_cache(_REMEMBERED_WORDS)(self._new_guesses)

    def readings(self, word: str, as_spelt: bool = False) -> list[Reading]:
        """The readings of the likeliest entries, the likeliest first. `as_spelt` keeps capitals."""
        entries = self._guesses(word, True) if as_spelt else self._guesses(word)
        pairs = [(entry.lemma, cell) for entry in entries for cell in entry.cells]
        return [Reading(word, lemma, cell, GUESS) for lemma, cell in dict.fromkeys(pairs)]

    def all_readings(self, word: str) -> list[Reading]:
        """The readings of every entry that is proposed for a word as it is spelt."""
        entries = self._entries(word) if self._proposer.alphabet.is_word(word) else []
        pairs = ((x.lemma, cell) for x in sorted(entries, key=likeliest_first) for cell in x.cells)
        return [Reading(word, lemma, cell, GUESS) for lemma, cell in dict.fromkeys(pairs)]

    def entries_of_form(self, word: str) -> list[tuple[str, str]]:
        """The (lemma, label) behind each of `readings`."""
        return [(entry.lemma, entry.label) for entry in self._guesses(word)]

    def _new_guesses(self, word: str, as_spelt: bool = False) -> list[GuessedEntry]:
        """The likeliest entries of a word.

        A capital may be a name's or a sentence's, so each spelling has its share of guesses.
        """
        if not self._proposer.alphabet.is_word(word):
            return []
        ranked = list(map(self._ranked, [word] if as_spelt else spellings(word, self._capitals)))
        most = max(1, _MOST_ENTRIES // max(1, sum(map(bool, ranked))))
        return [entry for entries in ranked for entry in entries[: most + (len(ranked) > 1)]]

    def _ranked(self, form: str) -> list[GuessedEntry]:
        votes: dict[tuple[str, str], float] = {}
        firsts: dict[tuple[str, str], GuessedEntry] = {}
        for entry in sorted(self._entries(form), key=likeliest_first):
            key = (entry.lemma, entry.table)
            firsts.setdefault(key, entry)
            votes[key] = votes.get(key, 0) + entry.chance
        enough = self._proposer.near * max(votes.values(), default=0)
        distinct: dict[object, GuessedEntry] = {}
        for key in sorted(votes, key=votes.__getitem__, reverse=True):
            if votes[key] >= enough:
                distinct.setdefault((key[0], *firsts[key].cells), firsts[key])
        return list(distinct.values())


def likeliest_first(entry: GuessedEntry) -> tuple[float, str, str]:
    return -entry.chance, entry.lemma, entry.label


def is_long_enough(lemma: str, form: str) -> bool:
    """Whether a form has room for an ending. A very short one can only be its own lemma."""
    return lemma == form or (
        _letters(lemma) >= _SHORTEST_LEMMA and _letters(form) > _SHORTEST_LEMMA
    )


def _letters(word: str) -> int:
    """A word's letters, with a Hangul syllable as its two or three."""
    return len(unicodedata.normalize("NFD", word) if "가" <= word[-1:] <= "힣" else word)
