"""Patterns for a lemma that is in no lexicon.

Nearly all the known lemmas in -rka inflect as žena, so blogerka is taken to as well. A pattern that
cannot give the requested form is passed over for the next.
"""

from __future__ import annotations

from collections.abc import Callable

from crs.learn.guess.model import Entry, Model

# A second pattern is offered if it is at least this likely beside the best one.
_NEAR_LABEL = 0.35


class LemmaGuesser:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._endings = model.endings

    def labels_of_lemma(self, lemma: str, usable: Callable[[str], bool]) -> list[str]:
        """The likeliest label that is `usable`, and a second one if it is a close call."""
        if not self._model.is_word(lemma):
            return []
        likely = self._endings.likely(lemma)
        entries = [Entry(lemma, label, (), chance) for label, chance in likely.items()]
        best = self._best_usable(entries, usable)
        if not best:
            others = (label for label in self._endings.labels if label not in likely)
            chance = self._endings.probability
            best = self._best_usable(
                [Entry(lemma, x, (), chance(lemma, x)) for x in others], usable
            )
        return [entry.label for entry in best]

    def _best_usable(self, entries: list[Entry], usable: Callable[[str], bool]) -> list[Entry]:
        best: list[Entry] = []
        for chance, alike in self._model.by_table(entries):
            if best and (len(best) > 1 or chance < _NEAR_LABEL * best[0].chance):
                break
            found = next((entry for entry in alike if usable(entry.label)), None)
            if found:
                best.append(found._replace(chance=chance))
        return best
