"""Whether a table fills exactly the cells that its `cells` line promises."""

from __future__ import annotations

from crs.errors import fault
from crs.language.reading.blocks import Block, Fill, Only
from crs.language.reading.features import Cell, selects
from crs.language.reading.lines import Token
from crs.language.tables.steps import Tables

_CELLS_SHOWN = 6


def report_incomplete_tables(tables: Tables, used: set[str]) -> None:
    """Report the tables that lack promised cells, or have others.

    A table that is only extended, and is no entry's pattern, may leave cells to its heirs.
    """
    parents = {parent.text for block in tables.blocks.values() for parent in block.parents}
    for block in tables.blocks.values():
        if block.kind == "table" and (block.name in used or block.name not in parents):
            with tables.problems:
                _check(tables, block)


def _check(tables: Tables, block: Block) -> None:
    layout = tables.layouts.of(tables.lineage(Token(block.name, block.place)))
    if layout.promised is None:
        return
    ignored = layout.features | tables.features.styles
    promised = dict.fromkeys(cell - ignored for cell in layout.promised)
    # A row that is a promised cell by itself fills it, however its form goes on to inflect.
    rows = [
        row._replace(then=None) if row.meanings - ignored in promised else row
        for row in tables.layouts.final_rows(layout)
    ]
    filled = dict.fromkeys(
        cell - ignored
        for cell in tables.layouts.cells(rows)
        if tables.features.unifies(cell | layout.features)
    )
    unfilled = [
        cell
        for cell in promised
        if cell not in filled and not any(_excuses(each, cell) for each in layout.excused)
    ]
    outside = [cell for cell in filled if cell not in promised]
    with tables.problems:
        if unfilled:
            message = f"{block.name} is incomplete: it has no form for {_listed(tables, unfilled)}"
            raise fault(block.place, message, "Fill each cell, or mark it as missing with -.")
    if outside:
        message = f"{block.name} has cells that its type lacks: {_listed(tables, outside)}"
        raise fault(block.place, message, "Remove them, or add them to the type.")


def _excuses(statement: Fill | Only, cell: Cell) -> bool:
    return selects(statement.selector, cell) != isinstance(statement, Only)


def _listed(tables: Tables, cells: list[Cell]) -> str:
    shown = " ".join(tables.features.text(cell) or "{}" for cell in cells[:_CELLS_SHOWN])
    return f"{shown} and {len(cells) - _CELLS_SHOWN} more" if cells[_CELLS_SHOWN:] else shown
