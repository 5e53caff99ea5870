"""The columns by which an entry gives forms that its pattern does not: `sg,dat|loc=ruce`.

`crs learn` and `crs induce` both end so: they run the engine on an entry, and mend what differs.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from crs.language.reading.features import Cell

# For each category, the values of which any one will do.
_Product = frozenset[tuple[str, frozenset[str]]]


class Categories(Protocol):
    """The meanings in their order, and the category of those that have one."""

    position: dict[str, int]
    category_of: dict[str, str]


class Override(NamedTuple):
    """A cell's own forms. They replace the pattern's, or are extra; with none, it is missing."""

    forms: tuple[str, ...]
    is_extra: bool = False

    def text(self, slash: str = "/") -> str:
        return slash.join(self.forms) or "-"


def override_of(wanted: Sequence[str], made: Sequence[str]) -> Override:
    """What makes a cell have the `wanted` forms in their order, where its pattern has `made`."""
    if made and len(wanted) > len(made) and list(wanted[: len(made)]) == list(made):
        return Override(tuple(wanted[len(made) :]), is_extra=True)
    return Override(tuple(wanted))


def columns_of(overrides: Mapping[Cell, Override], categories: Categories) -> list[str]:
    """The forms must be written as the pattern language has them."""
    cells_of: dict[Override, list[Cell]] = defaultdict(list)
    # A gap takes with it every cell that holds its meanings, so gaps come first.
    for cell in sorted(overrides, key=lambda x: (bool(overrides[x].forms), _key(x, categories))):
        cells_of[overrides[cell]].append(cell)
    return [
        f"{selector}{'+=' if override.is_extra else '='}{override.text()}"
        for override, cells in cells_of.items()
        for selector in selectors(cells, categories)
    ]


def selectors(cells: Iterable[Cell], categories: Categories) -> list[str]:
    """Few selectors that name just these cells, such as sg,dat|loc."""
    position, category_of = categories.position, categories.category_of
    products: list[_Product] = [
        frozenset((category_of.get(meaning, meaning), frozenset({meaning})) for meaning in cell)
        for cell in sorted(cells, key=lambda cell: _key(cell, categories))
    ]

    def ordered(product: _Product) -> list[tuple[str, frozenset[str]]]:
        return sorted(product, key=lambda factor: _key(factor[1], categories))

    if len(products) > 1:
        for name, _ in dict(reversed(ordered(frozenset().union(*products)))).items():
            products = _merged([(x, dict(x).get(name), name) for x in products])
        # Then those that differ in their last meaning, of whichever category.
        lasts = [(x, *ordered(x)[-1][::-1]) if x else (x, None, "") for x in products]
        products = _merged(lasts)
    return [
        ",".join("|".join(sorted(x, key=position.__getitem__)) for _, x in ordered(each)) or "{}"
        for each in products
    ]


def _merged(products: Sequence[tuple[_Product, frozenset[str] | None, str]]) -> list[_Product]:
    """Each comes with one of its factors, and those that are alike in the others become one."""
    merged: dict[tuple[_Product, bool], tuple[str, frozenset[str]]] = {}
    for product, values, name in products:
        key = (product - {(name, values)}, bool(values))
        first, earlier = merged.get(key, (name, frozenset()))
        merged[key] = first, earlier | (values or frozenset())
    return [rest | {factor} if factor[1] else rest for (rest, _), factor in merged.items()]


def _key(cell: Cell, categories: Categories) -> list[int]:
    return sorted(map(categories.position.__getitem__, cell))
