"""How often each cell of a paradigm is used, as far as the grammar alone can tell."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache

from crs.language.reading.features import Cell
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.forward import Paradigm

_MARKED = 0.1
_MOST_REMEMBERED = 2000


def marks(cell: Cell, cells: Collection[Cell]) -> int:
    """How many of a cell's meanings could be left out, as a negation or a style can."""
    return sum(cell - {meaning} in cells for meaning in cell)


def shares_of(cells: Collection[Cell]) -> dict[Cell, float]:
    """Each cell's share in the use of a paradigm.

    A marked cell is rarer than the plain one beside it; all others are taken as equal.
    """
    weights = {cell: _MARKED ** marks(cell, cells) for cell in cells}
    total = math.fsum(weights.values())
    return {cell: weight / total for cell, weight in weights.items()}


class CellShares:
    def __init__(self) -> None:
        self._of_paradigm = lru_cache(_MOST_REMEMBERED)(_shares_in)

    def of_entry(
        self, interpreter: Interpreter, lemma: str, label: str
    ) -> Callable[[Iterable[Cell]], float]:
        """A function that gives the share of some cells in the use of an entry."""
        if label in interpreter.forward.cyclic_labels:
            return lambda cells: math.fsum(_MARKED ** (len(cell) / 2) for cell in cells)
        shares = self._of_paradigm(interpreter.underlying_forward.paradigm(lemma, label))
        return lambda cells: math.fsum(shares.get(cell, 0) for cell in cells)


def _shares_in(paradigm: Paradigm) -> dict[Cell, float]:
    return shares_of({cell for cell, _ in paradigm.cells})
