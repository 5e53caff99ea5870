"""Chooses the engine that answers for a morphology."""

from __future__ import annotations

from functools import cached_property

from crs.language.build import describe
from crs.language.sources import Recipe
from crs.query.interpreter import Interpreter
from crs.query.lookup import Lookup


class Backend:
    def __init__(self, recipe: Recipe, *, may_read_files: bool = True) -> None:
        self.interpreter = Interpreter(describe(recipe, may_read_files=may_read_files))
        self.recipe = self.interpreter.description.recipe
        self.name = recipe.name

    @cached_property
    def lookup(self) -> Lookup:
        return Lookup(self.interpreter)

    def __reduce__(self) -> tuple[type[Backend], tuple[Recipe]]:
        return Backend, (self.recipe,)
