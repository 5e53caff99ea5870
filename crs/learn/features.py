"""Inherent features that an entry needs for its forms to have their tags: `rosa masc`, `0 conj`."""

from __future__ import annotations

from collections.abc import Collection
from itertools import combinations

from crs.language.reading.features import Cell
from crs.learn.words import KnownForm
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading

_MOST_CHOICES = 5


def lacking_features(
    interpreter: Interpreter,
    example: KnownForm,
    cells: Collection[Cell],
    changeable: Cell,
    most: int,
) -> list[Cell]:
    """The smallest sets of features that give one of these cells the example's tags.

    Of the meanings that the cells have, only the `changeable` ones may be overridden.
    """
    features, meanings = interpreter.description.features, interpreter.vocabulary.meanings
    fixed = [cell - changeable for cell in cells]
    free = [m for m in features.position if all(features.unifies(cell | {m}) for cell in fixed)]

    def has_tags(added: Cell) -> bool:
        changed = (meanings(features.overridden(cell, added)) for cell in cells)
        return bool((example.narrow or list)([Reading(example.form, "", each) for each in changed]))

    for count in range(1, most + 1) if cells else ():
        choices = filter(features.unifies, map(frozenset, combinations(free, count)))
        if lacking := list(filter(has_tags, choices)):
            return lacking[:_MOST_CHOICES]
    return []
