"""What a morphology is made from, and the interpreter that is loaded from that on demand."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from crs.compiled.container import Container
from crs.language.reading.sources import Recipe, Source

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter


class MorphologySource:
    """A recipe or, with a `compiled` file, that file and a recipe of the lexicons added to it.

    `is_trusted` is false for a visitor's rules, which get neither files nor the cache.
    """

    def __init__(
        self, given: Recipe, compiled: Container | None = None, is_trusted: bool = True
    ) -> None:
        self.given = given
        self.compiled = compiled
        self._is_trusted = is_trusted
        self._may_read_files = is_trusted and compiled is None
        # Text from a program is seldom the same in the next run, as a file is.
        self._is_from_files = all(source.path for source in (*given.patterns, *given.lexicons))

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
        interpreter = self.interpreter_of(self.recipe)
        self.recipe = interpreter.description.recipe
        return interpreter

    @property
    def has_loaded_rules(self) -> bool:
        return "interpreter" in vars(self)

    def interpreter_of(self, recipe: Recipe) -> Interpreter:
        """The interpreter of these sources, or of some of them."""
        from crs.compiled import cache
        from crs.compiled.descriptions import description_of
        from crs.lookup.interpreter import Interpreter

        uses_cache = self._is_trusted and self._is_from_files and cache.is_enabled()
        return Interpreter(
            description_of(recipe, may_read_files=self._may_read_files, uses_cache=uses_cache)
        )

    def with_lexicon(self, source: Source) -> Recipe:
        return self.own_recipe._replace(lexicons=(*self.own_recipe.lexicons, source))

    def unpack(self) -> None:
        """Go on with the same sources, without the compiled file around them."""
        self.given, self.compiled = self.recipe, None
