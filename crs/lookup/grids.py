"""A paradigm laid out as a grammar book would: grids with headed rows and columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from crs.language.reading.features import Cell, Features, Selector
from crs.language.reading.settings import Grid
from crs.lookup.readings import Reading

if TYPE_CHECKING:
    from crs.language.description import Description
    from crs.language.outline import Outline

# A section is known by the meanings of its title and by its grid.
_Key = tuple[Cell, Grid | None]

MISSING = "—"


class GridForm(NamedTuple):
    """A form in a grid, with its style if it is marked."""

    form: str
    style: str = ""


_Placed = dict[tuple[Cell, Cell], list[GridForm]]


class Section(NamedTuple):
    """One grid. `cells[row][column]` holds the variants, and none where a form is missing."""

    title: str
    rows: list[str]
    columns: list[str]
    cells: list[list[list[GridForm]]]


def sections_of(
    description: Description | Outline, readings: Sequence[Reading], inherent: Cell
) -> list[Section]:
    """The grids of one entry's forms. Cells that fit no grid make a list, one row a cell."""
    features = description.features
    variants = _variants(readings, inherent, features)
    category_of = _categories(description, variants)
    grids = description.settings.grids or _likely_grids(variants, category_of, features.position)

    def order(cell: Cell) -> list[int]:
        return sorted(features.position[meaning] for meaning in cell)

    placed: dict[_Key, _Placed] = {}
    for cell, forms in variants.items():
        grid, row, column = _position(cell, grids, category_of)
        placed.setdefault((cell - row - column, grid), {})[row, column] = forms
    sections = []
    firsts = {
        key: min(order(key[0] | row | column) for row, column in forms_at)
        for key, forms_at in placed.items()
    }
    last = description.settings.last_grids
    ranks = {
        key: (_lateness(key, forms_at, last), _rank(key, placed, readings[0].lemma), firsts[key])
        for key, forms_at in placed.items()
    }
    for key in sorted(placed, key=ranks.__getitem__):
        (title, grid), forms_at = key, placed[key]
        rows = _headings(
            (row for row, _ in forms_at), grid.rows if grid else (), category_of, order
        )
        columns = _headings(
            (c for _, c in forms_at), grid.columns if grid else (), category_of, order
        )
        cells = [[forms_at.get((row, column), []) for column in columns] for row in rows]
        headings = [list(map(features.text, each)) for each in (rows, columns)]
        sections.append(Section(features.text(title), headings[0], headings[1], cells))
    return sections


def _variants(
    readings: Sequence[Reading], inherent: Cell, features: Features
) -> dict[Cell, list[GridForm]]:
    """Each cell's forms, with the styled ones last."""
    variants: dict[Cell, list[GridForm]] = {}
    for reading in sorted(readings, key=lambda each: bool(each.meanings & features.styles)):
        style = features.text(reading.meanings & features.styles)
        cell = reading.meanings - inherent - features.styles
        variants.setdefault(cell, []).append(GridForm(reading.form, style))
    return variants


def _lateness(key: _Key, forms_at: _Placed, last: Selector) -> tuple[bool, list[int]]:
    """A key that orders grids.

    Grids with only styled forms go last, and before them those that `grid last` names.
    """
    cells = [key[0] | row | column for row, column in forms_at]
    named = [n for n, late in enumerate(last) if all(late <= cell for cell in cells)]
    return all(each.style for forms in forms_at.values() for each in forms), named[::-1]


def _rank(key: _Key, placed: dict[_Key, _Placed], lemma: str) -> int:
    """A key that orders the grids of the same lateness.

    A list that holds the lemma, as an infinitive, leads. Unmarked grids precede marked ones.
    """
    if key[1] is None and any(GridForm(lemma) in forms for forms in placed[key].values()):
        return -1
    return sum(title < key[0] and grid == key[1] for title, grid in placed)


def _position(
    cell: Cell, grids: list[Grid], category_of: dict[str, str]
) -> tuple[Grid | None, Cell, Cell]:
    value_of = {category_of[meaning]: meaning for meaning in cell}
    for grid in grids:
        if value_of.keys() >= {*grid.rows, *grid.columns}:
            row, column = (frozenset(value_of[name] for name in names) for names in grid)
            return grid, row, column
    return None, cell, frozenset()


def _headings(
    cells: Iterable[Cell],
    categories: tuple[str, ...],
    category_of: dict[str, str],
    order: Callable[[Cell], list[int]],
) -> list[Cell]:
    def by_named_category(cell: Cell) -> list[list[int]]:
        return [order(frozenset(m for m in cell if category_of[m] == name)) for name in categories]

    return sorted(set(cells), key=lambda cell: (by_named_category(cell), len(cell), order(cell)))


def _categories(description: Description | Outline, cells: Iterable[Cell]) -> dict[str, str]:
    """Each meaning's category. Plain meanings that are declared side by side and stand in for
    each other, never together, are taken as one."""
    features = description.features
    category_of = dict(features.category_of)
    cells = list(cells)
    group: list[str] = []
    for meaning in features.ordered(frozenset().union(*cells) - category_of.keys()):
        if any(meaning in cell and not cell.isdisjoint(group) for cell in cells):
            group = []
        group.append(meaning)
        category_of[meaning] = f"<{group[0]}>"
    return category_of


def _likely_grids(
    cells: Iterable[Cell], category_of: dict[str, str], position: dict[str, int]
) -> list[Grid]:
    """With no `grid` lines: of the categories that most cells have, the largest heads the rows."""
    values: dict[str, set[str]] = {}
    uses: dict[str, int] = {}
    for meaning in sorted((m for cell in cells for m in cell), key=position.__getitem__):
        values.setdefault(category_of[meaning], set()).add(meaning)
        uses[category_of[meaning]] = uses.get(category_of[meaning], 0) + 1
    varying = [name for name in reversed(values) if len(values[name]) > 1]
    commonest = sorted(varying, key=lambda name: (-uses[name], -len(values[name])))[:2]
    if len(commonest) < 2:
        return []
    rows, columns = sorted(commonest, key=lambda name: -len(values[name]))
    return [Grid((rows,), (columns,))]
