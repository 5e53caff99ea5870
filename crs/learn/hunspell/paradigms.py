"""Paradigms as a spelling dictionary could list them."""

from __future__ import annotations

from crs.language.reading.features import selects
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.forward import Paradigm


class FreeParadigms:
    """Paradigms without the `bound` cells, which get no reading and so explain no listed word."""

    def __init__(self, interpreter: Interpreter) -> None:
        self._forward = interpreter.forward
        self._bound = interpreter.description.settings.bound
        self._free: dict[Paradigm, Paradigm] = {}
        self.cyclic_labels = self._forward.cyclic_labels

    def paradigm(self, lemma: str, label: str) -> Paradigm:
        whole = self._forward.paradigm(lemma, label)
        if not self._bound:
            return whole
        if whole not in self._free:
            cells = [
                (cell, *whole.affixes[number])
                for cell, number in whole.cells
                if not selects(self._bound, cell)
            ]
            is_whole = len(cells) == len(whole.cells)
            self._free[whole] = whole if is_whole else Paradigm(whole.tail, cells)
        return self._free[whole]
