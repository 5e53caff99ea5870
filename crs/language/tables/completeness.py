"""Whether a table has the cells that its `cells` line promises, and its words can reach them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from crs.core.system import NO_MEANINGS, clash
from crs.errors import Place, Problem, fault
from crs.language.reading.blocks import Block, Fill, Only
from crs.language.reading.features import Cell, selects
from crs.language.reading.lines import Token
from crs.language.tables.layouts import Layout, Row
from crs.language.tables.slots import form_text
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


def rows_that_change_class(tables: Tables, layouts: Iterable[Layout]) -> Iterator[Problem]:
    """Warnings of rows with a meaning that no entry of these layouts can get, for its features.

    A masculine noun cannot go on to the neuter -chen. What is meant there is a new word.
    """
    expressed: set[str] = set()
    lost: dict[Place, tuple[Row, Layout]] = {}
    for layout in layouts:
        for row in layout.rows:
            if row.meanings <= expressed:
                continue
            if tables.graph.can_unify(layout.features | row.meanings, row.then):
                expressed |= row.meanings
            else:
                lost.setdefault(row.variant.place, (row, layout))
    for place, (row, layout) in lost.items():
        cell = row.meanings | next(iter(tables.graph.cells(row.then)), NO_MEANINGS)
        pair = clash(layout.features | cell, tables.features.category_of) or ()
        own, unexpressed = layout.features.intersection(pair), row.meanings - expressed - set(pair)
        if len(own) == 1 and unexpressed:
            [kept], [new], name = own, set(pair) - own, min(unexpressed)
            message = f"no entry has a form for {name}: its words are {kept}, and this makes {new}"
            line = f"derive {name} {row.block.name} -> PATTERN {form_text(row.variant.right)}"
            remedy = f"A form keeps the features of its word. For a new word, write: {line}"
            yield Problem(place, message, remedy, "warning")
            expressed |= unexpressed


def _check(tables: Tables, block: Block) -> None:
    """Report the cells that a table promises and lacks, or has and does not promise."""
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
