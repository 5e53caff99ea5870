"""Entries for an unknown form, from the rules.

1. Rewrite blogerkami backward, as if the dictionary held every word. That proposes blogerka as
   žena, blogerkam as muž, blogerkami as an indeclinable, and hundreds more.
2. Score each by three chances. Does the lemma look like one? Many end in -rka, and few in -kam; its
   start, vowels and shape count too. Do the lemmas that are like it in these ways have that
   pattern? Nearly all in -rka are žena. How much of the entry's use would this form be? The
   instrumental plural is one cell of fourteen.

This takes milliseconds, but works with any rules, and offers patterns that no word has yet.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from crs.language.reading.features import Cell, selects
from crs.learn.guess.cells import CellShares
from crs.learn.guess.endings import Endings
from crs.learn.guess.forms import GuessedEntry, Proposer, is_long_enough, likeliest_first
from crs.learn.guess.model import GuessModel
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.dictionaries import OpenDictionary

_MOST_SCORED, _MOST_COMPARED, _COMPARED = 40, 8, 0.002
_NEAR, _NEGLIGIBLE = 0.03, 0.02


def by_search(interpreter: Interpreter, model: GuessModel) -> Proposer:
    return Proposer(_Search(interpreter, model.endings).entries, model.alphabet, _NEAR)


class _LikelyEntries(OpenDictionary):
    """A dictionary that holds every word, with the labels that its ending makes likely."""

    def __init__(self, endings: Endings) -> None:
        self._endings = endings

    def __contains__(self, word: object) -> bool:
        return True

    def __getitem__(self, word: str) -> Sequence[str]:
        return list(self._endings.likely(word))


class _Search:
    """Rewrites a form backward with no dictionary, and scores each entry that it reaches."""

    def __init__(self, interpreter: Interpreter, endings: Endings) -> None:
        self._interpreter = interpreter
        self._patterns = interpreter.description.patterns
        self._endings = endings
        self._shares = CellShares()

    def entries(self, form: str) -> list[GuessedEntry]:
        return self._scored(form, _LikelyEntries(self._endings)) or self._scored(form, None)

    def _scored(
        self, form: str, dictionary: Mapping[str, Sequence[str]] | None
    ) -> list[GuessedEntry]:
        found: dict[tuple[str, str], set[Cell]] = {}
        bound = self._interpreter.description.settings.bound
        for lemma, label, cells in self._interpreter.backward.entries(form, dictionary):
            free = [cell for cell in cells if not selects(bound, cell)]
            if free and is_long_enough(lemma, form) and label in self._endings.labels:
                found.setdefault((lemma, label), set()).update(free)
        looks = {lemma: self._endings.looks(lemma) for lemma in {lemma for lemma, _ in found}}
        best = max(looks.values(), default=0)
        entries = [
            GuessedEntry(chance, lemma, label, self._patterns[label].cells[0], ())
            for lemma, label in found
            for chance in [math.exp(looks[lemma] - best) * self._endings.probability(lemma, label)]
        ]
        return self._with_shares(self._by_likeness(sorted(entries, key=likeliest_first)), found)

    def _by_likeness(self, entries: list[GuessedEntry]) -> list[GuessedEntry]:
        """The entries again, with the likeliest lemmas compared with the known ones in full."""
        lemmas = dict.fromkeys(
            x.lemma for x in entries if x.chance >= _COMPARED * entries[0].chance
        )
        chances = {lemma: self._endings.chances(lemma) for lemma in list(lemmas)[:_MOST_COMPARED]}

        def refined(entry: GuessedEntry) -> GuessedEntry:
            _, lemma, label, *_ = entry
            odds = chances[lemma](label) / self._endings.probability(lemma, label)
            return entry._replace(chance=entry.chance * odds)

        return sorted(
            (refined(x) if x.lemma in chances else x for x in entries), key=likeliest_first
        )

    def _with_shares(
        self, entries: list[GuessedEntry], cells_of: dict[tuple[str, str], set[Cell]]
    ) -> list[GuessedEntry]:
        """The entries with their cells' shares counted in.

        A share only lowers a chance, so most entries are out before their paradigm is made.
        """
        scored: list[GuessedEntry] = []
        best, vocabulary = 0.0, self._interpreter.vocabulary
        for chance, lemma, label, table, _ in entries:
            if chance < _NEGLIGIBLE * best or len(scored) == _MOST_SCORED:
                break
            if self._patterns[label].takes(lemma):
                cells = sorted(cells_of[lemma, label], key=vocabulary.sort_key)
                chance *= self._shares.of_entry(self._interpreter, lemma, label)(cells)
                ordered = list(map(vocabulary.meanings, cells))
                scored.append(GuessedEntry(chance, lemma, label, table, ordered))
                best = max(best, chance)
        return scored
