"""The rows of a table as text: in grids where cells line up, and one row for equal forms."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby

from crs.base.characters import display_width
from crs.induction.given.dimensions import NUMBER
from crs.induction.given.meanings import Inventory
from crs.language.reading.features import Cell
from crs.learn.columns import selectors

_MOST_COLUMNS = 4
_SAYS_NOTHING = "."


def column_category(cells: Iterable[Cell], inventory: Inventory) -> str | None:
    """The category that heads a grid: number, or else the last one that has a few values."""
    counts = Counter(meaning for cell in cells for meaning in cell)
    fitting = [
        name
        for name, values in inventory.categories.items()
        if 1 < sum(value in counts for value in values) <= _MOST_COLUMNS
    ]
    return NUMBER if NUMBER in fitting else fitting[-1] if fitting else None


def row_lines(forms: Collection[tuple[Cell, str]], inventory: Inventory) -> list[str]:
    """`forms` are as they are to be written. Those with a `then` cannot stand in a grid."""
    simple = {cell: form for cell, form in forms if " then " not in form}
    category = column_category(simple, inventory)
    values = frozenset(inventory.categories[category] if category else ())
    in_grid = {cell: form for cell, form in simple.items() if cell & values and cell - values}
    grid = _grid(in_grid, values, inventory)
    listed = _listed(forms, inventory)
    others = _listed([(c, form) for c, form in forms if in_grid.get(c) != form], inventory)
    if len(grid) < 3 or len(grid) + len(others) > len(listed) + (len(in_grid) == 4):
        return listed
    return [*grid, "", *others] if others else grid


def aligned(rows: Sequence[Sequence[str]], gap: int = 3) -> list[str]:
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    return [
        "  "
        + "".join(
            text + " " * (width + gap - display_width(text))
            for text, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in rows
    ]


def _listed(forms: Collection[tuple[Cell, str]], inventory: Inventory) -> list[str]:
    cells_of: dict[str, list[Cell]] = defaultdict(list)
    for cell, form in sorted(forms, key=lambda pair: inventory.key(pair[0])):
        cells_of[form].append(cell)
    return aligned(
        [(name, form) for form, cells in cells_of.items() for name in selectors(cells, inventory)]
    )


def _grid(forms: Mapping[Cell, str], values: Cell, inventory: Inventory) -> list[str]:
    columns = inventory.ordered({meaning for cell in forms for meaning in cell & values})
    cells_of: dict[tuple[str, ...], list[Cell]] = defaultdict(list)
    for rest, _ in groupby(sorted((cell - values for cell in forms), key=inventory.key)):
        cells_of[tuple(forms.get(rest | {x}, _SAYS_NOTHING) for x in columns)].append(rest)
    rows = [(name, *row) for row, cells in cells_of.items() for name in selectors(cells, inventory)]

    def first_cell(row: tuple[str, ...]) -> list[int]:
        return inventory.key(frozenset(part.split("|")[0] for part in row[0].split(",")))

    return aligned([("", *columns), *sorted(rows, key=first_cell)])
