"""What a morphology is made from, and the interpreter that is built from that on demand."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from crs.compiled.container import Container
from crs.language.reading.sources import Recipe, Source

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter


class MorphologySource:
    """A recipe or, with a `compiled` file, that file and a recipe of the lexicons added to it."""

    def __init__(
        self, given: Recipe, compiled: Container | None = None, may_read_files: bool = True
    ) -> None:
        self.given = given
        self.compiled = compiled
        self.may_read_files = may_read_files and compiled is None

    @cached_property
    def recipe(self) -> Recipe:
        """All the sources, with the files that they name once those have been read."""
        if self.compiled is None:
            return self.given
        inner = self.compiled.recipe()
        lexicons = (*inner.lexicons, *self.given.lexicons)
        return inner._replace(name=self.given.name, lexicons=lexicons)

    @property
    def own_recipe(self) -> Recipe:
        """The sources that are not inside a compiled file."""
        return self.given if self.compiled else self.recipe

    @cached_property
    def interpreter(self) -> Interpreter:
        interpreter = interpreter_of(self.recipe, self.may_read_files)
        self.recipe = interpreter.description.recipe
        return interpreter

    @property
    def has_loaded_rules(self) -> bool:
        return "interpreter" in vars(self)

    def with_lexicon(self, source: Source) -> Recipe:
        return self.own_recipe._replace(lexicons=(*self.own_recipe.lexicons, source))

    def unpacked(self) -> MorphologySource:
        """The same sources, without the compiled file around them."""
        return MorphologySource(self.recipe, None, self.may_read_files)


def interpreter_of(recipe: Recipe, may_read_files: bool) -> Interpreter:
    from crs.language.build import describe
    from crs.lookup.interpreter import Interpreter

    return Interpreter(describe(recipe, may_read_files=may_read_files))
