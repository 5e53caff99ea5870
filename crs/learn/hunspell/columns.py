"""The inherent features of a learned entry, which its forms do not show."""

from __future__ import annotations

import math
from collections import Counter

from crs.core.system import FINAL, NO_MEANINGS
from crs.language.description import Description
from crs.language.reading.features import Cell
from crs.learn.hunspell.scoring import Fit
from crs.learn.trial_entries import Cells

# A rival that comes this near leaves the features in which it differs open.
_NEAR_RIVAL = math.log(100)


class InherentColumns:
    def __init__(self, description: Description) -> None:
        self._patterns = description.patterns
        self._features = description.features
        marks = _name_marks(description)
        self._marks = {
            label: next((marks[kind] for kind in marks if kind <= pattern.inherent), NO_MEANINGS)
            for label, pattern in self._patterns.items()
        }
        self._added = self._features_added()

    def is_name(self, label: str) -> bool:
        return not self._marks[label].isdisjoint(self._patterns[label].inherent)

    def cells(self, lemma: str, fits: list[Fit]) -> Cells:
        """The best fit's cells, without a feature that is in doubt, and with a name's marks.

        Spelling does not tell a verb's aspect, and no aspect is better than a wrong one.
        """
        label = self._plainest(fits)
        best, marks = self._patterns[label], self._marks[label]
        table, *columns = best.cells
        sure = set(best.inherent)
        for fit in fits[1:]:
            rival = self._patterns[fit.label]
            if fits[0].score - fit.score < _NEAR_RIVAL and rival.cells[0] == table != FINAL:
                sure &= rival.inherent | marks
        columns = [column for column in columns if self._added.get(column, NO_MEANINGS) <= sure]
        if lemma[0].isupper() and not marks <= best.inherent:
            columns.append(self._features.text(marks))
        return (table, *columns)

    def _plainest(self, fits: list[Fit]) -> str:
        """The best label, or one with fewer columns if those do nothing to this word."""
        best = self._patterns[fits[0].label]
        for fit in fits[1:]:
            is_plainer = set(self._patterns[fit.label].cells) < set(best.cells)
            if is_plainer and (fit.forms, fit.paradigm.cells) == (
                fits[0].forms,
                fits[0].paradigm.cells,
            ):
                return fit.label
        return fits[0].label

    def _features_added(self) -> dict[str, Cell]:
        """What each column adds to a table's features. Overriding one of them is no adding."""
        added: dict[str, Cell] = {}
        for pattern in self._patterns.values():
            table = self._patterns.get(pattern.cells[0])
            own = pattern.inherent - table.inherent if table else NO_MEANINGS
            own = own if table and table.inherent <= pattern.inherent else NO_MEANINGS
            for column in pattern.cells[1:]:
                added[column] = added.get(column, own) & own
        return added


def _name_marks(description: Description) -> dict[Cell, Cell]:
    """For each open class, the features that entries add to a table to make a name of it."""
    uses = Counter(
        (lemma[:1].isupper(), label)
        for lemma, labels in description.dictionary.items()
        if not lemma.isupper()
        for label in labels
    )
    marks = {}
    for kind in description.settings.open_classes:
        names, words, added = Counter[str](), Counter[str](), Counter[str]()
        for (is_capital, label), count in uses.items():
            table, inherent = (
                description.patterns[label].cells[0],
                description.patterns[label].inherent,
            )
            if kind <= inherent:
                (names if is_capital else words).update(dict.fromkeys(["", *inherent], count))
                if is_capital and table in description.patterns:
                    own = inherent - description.patterns[table].inherent
                    added.update(dict.fromkeys(own, count))
        marks[kind] = frozenset(
            meaning
            for meaning in added
            if names[meaning] >= 0.9 * names[""] and added[meaning] >= 0.2 * names[""]
            if words[meaning] < 0.05 * words[""]
        )
    return marks
