"""Many cells written as a few selectors: sg,nom|voc stands for sg,nom and sg,voc."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from crs.base.characters import printable
from crs.language.reading.features import Cell, Features
from crs.lookup.readings import GUESS, Reading

# For each category of a cell, in their order, the values that it may have.
_Product = tuple[tuple[str, tuple[str, ...]], ...]


def selectors_of(cells: Iterable[Cell], features: Features) -> list[str]:
    """Together they select each of the cells, and no other."""
    category_of = features.category_of
    products: list[_Product] = [
        tuple((category_of.get(meaning, meaning), (meaning,)) for meaning in features.ordered(cell))
        for cell in dict.fromkeys(cells)
    ]
    for category in reversed(features.categories):
        products = _merged(products, category)
    return [
        ",".join("|".join(features.ordered(values)) for _, values in product) or "{}"
        for product in products
    ]


def grouped_lines(word: str, readings: Sequence[Reading], features: Features) -> str:
    """The lines of `crs analyze`, with the cells of one lemma as selectors."""
    groups: dict[tuple[str, str], list[Cell]] = {}
    for reading in readings:
        parts = " + ".join(part.form for part in reading.parts)
        notes = f"  ({parts})" if parts else ""
        if reading.source == GUESS:
            notes += "  (guess)"
        groups.setdefault((reading.lemma, notes), []).append(reading.meanings)
    return "".join(
        printable(f"{word}  {lemma}{'' if selector == '{}' else f'  {selector}'}{notes}") + "\n"
        for (lemma, notes), cells in groups.items()
        for selector in selectors_of(cells, features)
    )


def _merged(products: list[_Product], category: str) -> list[_Product]:
    values: dict[_Product, tuple[str, ...]] = {}
    for product in products:
        rest = tuple((name, () if name == category else own) for name, own in product)
        values[rest] = values.get(rest, ()) + dict(product).get(category, ())
    return [tuple((name, own or merged) for name, own in rest) for rest, merged in values.items()]
