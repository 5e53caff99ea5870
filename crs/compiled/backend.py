"""Chooses the engine that answers for a morphology: an index if there is one, else the rules."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from crs.compiled import cache, layering
from crs.compiled.container import Container, pack, packed_recipe
from crs.compiled.index import Index, Layers, can_index
from crs.compiled.layering import Advance
from crs.compiled.origin import Origin
from crs.compiled.payoff import Payoff
from crs.errors import LimitError
from crs.language.reading.sources import Recipe, Source
from crs.lookup.words import Lookup

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter


class Backend:
    """With a `compiled` file, the recipe holds only the lexicons that are added to it."""

    def __init__(
        self, recipe: Recipe, compiled: Container | None = None, *, may_read_files: bool = True
    ) -> None:
        self.name = recipe.name
        self._compiling = threading.Lock()
        self._origin = Origin(recipe, compiled, may_read_files)
        engine = layering.from_file(self._origin, compiled) if compiled else None
        if compiled and engine is None:
            self._origin = self._origin.unpacked()
        uses_cache = may_read_files and self._origin.given.start is None and cache.is_enabled()
        if uses_cache and engine is None:
            engine = layering.from_cache(self._origin)
        self._payoff = Payoff(self._origin) if uses_cache and engine is None else None
        self.lookup = Lookup(engine or self.interpreter)

    def __reduce__(self) -> tuple[Callable[..., Backend], tuple[object, ...]]:
        return _restored, self._pickled

    @property
    def recipe(self) -> Recipe:
        """All the sources, with the files that they name."""
        return self._origin.recipe

    @property
    def interpreter(self) -> Interpreter:
        return self._origin.interpreter

    def with_lexicon(self, source: Source) -> Backend:
        return Backend(self._origin.with_lexicon(source), self._origin.compiled)

    def is_worth_compiling(self, more_words: int, *, is_bulk: bool = False) -> bool:
        """Count words that the interpreter is given. True once an index would pay."""
        payoff = self._payoff
        return payoff is not None and payoff.is_reached(more_words, is_bulk)

    def compile_to_cache(self, advance: Advance = lambda _: None) -> str | None:
        """Answer from an index from now on, and keep it. Returns the reason if it cannot."""
        with self._compiling:
            self._payoff = None
            if isinstance(self.lookup.engine, Index | Layers):
                return None
            if reason := self._reason_not_to_index():
                return reason
            try:
                self.lookup = Lookup(layering.compiled_anew(self._origin, advance))
            except LimitError as error:
                return str(error)
        return None

    def compiled_file(self, advance: Advance = lambda _: None) -> tuple[bytes, str | None]:
        """The bytes of a compiled file, and the reason if they hold the sources but no index."""
        contents, sections = packed_recipe(self.recipe)
        reason = self._reason_not_to_index()
        if reason is None:
            interpreter = self.interpreter
            lemmas = interpreter.description.dictionary
            try:
                return layering.packed_index(interpreter, lemmas, advance, contents, sections), None
            except LimitError as error:
                reason = str(error)
        return pack(contents, sections), reason

    @cached_property
    def _pickled(self) -> tuple[bytes, bytes | None, str]:
        compiled = self._origin.compiled
        recipe = pack(*packed_recipe(self._origin.own_recipe))
        return recipe, None if compiled is None else bytes(compiled.data), self.name

    def _reason_not_to_index(self) -> str | None:
        if self.recipe.start is not None:
            return "a start table takes any word"
        if not can_index():
            return "the package ducer is not installed"
        return None


@lru_cache(maxsize=4)
def _restored(recipe: bytes, compiled: bytes | None, name: str) -> Backend:
    """A worker that is sent the same morphology again and again builds it once."""
    return Backend(
        Container(recipe, name).recipe(), Container(compiled, name) if compiled else None
    )
