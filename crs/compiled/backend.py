"""Chooses the engine that answers for a morphology, and compiles when that pays."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from crs.compiled import cache
from crs.compiled.container import Container, pack, packed_recipe
from crs.compiled.index import Index, Layers, can_index
from crs.errors import FileError, LimitError
from crs.language.reading.sources import Recipe, Source
from crs.lookup.words import Lookup

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter

Advance = Callable[[float], None]

# Lexicons added last and together smaller than this get an index of their own, above the large one.
_SMALL_LEXICON_BYTES = 100_000
# Compiling an entry costs about as much as interpreting a word, so that is when it has paid. In
# bulk work, which tends to be repeated, it is done sooner if the cache can keep the result.
_FEWEST_WORDS = 5_000
_BULK_SHARE = 10


class Backend:
    """With a `compiled` file, the recipe holds only the lexicons that are added to it."""

    def __init__(
        self, recipe: Recipe, compiled: Container | None = None, *, may_read_files: bool = True
    ) -> None:
        self.name = recipe.name
        self._recipe = recipe
        self._compiled = compiled
        self._may_read_files = may_read_files and compiled is None
        self._may_compile = may_read_files and recipe.start is None and cache.is_enabled()
        self._interpreted_words = 0
        self._compiling = threading.Lock()
        engine = self._from_file(compiled) if compiled else None
        if engine is None:
            self._recipe, self._compiled = self._whole_recipe(), None
            engine = self._from_cache()
        self._may_compile = self._may_compile and engine is None
        self.lookup = Lookup(engine or self.interpreter)

    def __reduce__(self) -> tuple[Callable[..., Backend], tuple[object, ...]]:
        return _restored, self._pickled

    @cached_property
    def recipe(self) -> Recipe:
        """All the sources, with the files that they name."""
        return self._whole_recipe()

    @cached_property
    def interpreter(self) -> Interpreter:
        interpreter = _interpreter_of(self.recipe, self._may_read_files)
        self.recipe = interpreter.description.recipe
        return interpreter

    def with_lexicon(self, source: Source) -> Backend:
        recipe = self._own_recipe()
        return Backend(recipe._replace(lexicons=(*recipe.lexicons, source)), self._compiled)

    def is_worth_compiling(self, more_words: int, *, is_bulk: bool = False) -> bool:
        """Count words that the interpreter is given. True once an index would pay."""
        if not self._may_compile:
            return False
        self._interpreted_words += more_words
        if self._interpreted_words < _FEWEST_WORDS:
            return False
        entries = len(self.interpreter.description.dictionary)
        if self._interpreted_words >= entries:
            return True
        return is_bulk and self._interpreted_words * _BULK_SHARE >= entries and cache.is_writable()

    def compile_to_cache(self, advance: Advance = lambda _: None) -> str | None:
        """Answer from an index from now on, and keep it. Returns the reason if it cannot."""
        with self._compiling:
            self._may_compile = False
            if isinstance(self.lookup.engine, Index | Layers):
                return None
            if reason := self._reason_not_to_index():
                return reason
            try:
                self.lookup = Lookup(self._compiled_layers(advance))
            except LimitError as error:
                return str(error)
        return None

    def compiled_file(self, advance: Advance = lambda _: None) -> tuple[bytes, str | None]:
        """The bytes of a compiled file, and the reason if they hold the sources but no index."""
        contents, sections = packed_recipe(self.recipe)
        reason = self._reason_not_to_index()
        if reason is None:
            try:
                lemmas = self.interpreter.description.dictionary
                return _packed_index(self.interpreter, lemmas, advance, contents, sections), None
            except LimitError as error:
                reason = str(error)
        return pack(contents, sections), reason

    @cached_property
    def _pickled(self) -> tuple[bytes, bytes | None, str]:
        recipe = self._own_recipe()
        compiled = None if self._compiled is None else bytes(self._compiled.data)
        return pack(*packed_recipe(recipe)), compiled, self.name

    def _own_recipe(self) -> Recipe:
        """The sources that are not inside a compiled file."""
        return self._recipe if self._compiled else self.recipe

    def _whole_recipe(self) -> Recipe:
        if self._compiled is None:
            return self._recipe
        inner = self._compiled.recipe()
        return inner._replace(name=self.name, lexicons=(*inner.lexicons, *self._recipe.lexicons))

    def _reason_not_to_index(self) -> str | None:
        if self.recipe.start is not None:
            return "a start table takes any word"
        if not can_index():
            return "the package ducer is not installed"
        return None

    def _from_file(self, compiled: Container) -> Index | Layers | None:
        if "forms" not in compiled.sections or not can_index():
            return None
        kind = f"added to {compiled.checksum} {len(compiled.data)}"
        return self._layered(Index(compiled), self._recipe.lexicons, kind)

    def _from_cache(self) -> Index | Layers | None:
        if not self._may_compile or self._recipe.start is not None:
            return None
        lexicons = self._recipe.lexicons
        for count in reversed(range(_count_of_large(lexicons), len(lexicons) + 1)):
            base = self._recipe._replace(lexicons=lexicons[:count])
            found = cache.fetch(cache.name_of(base, "whole"), base)
            if found and can_index():
                self._recipe = found[1]._replace(lexicons=lexicons)
                return self._layered(Index(found[0]), lexicons[count:], f"added to {count}")
        return None

    def _compiled_layers(self, advance: Advance) -> Index | Layers:
        lexicons, interpreter = self.recipe.lexicons, self.interpreter
        count = _count_of_large(lexicons)
        if count < len(lexicons):
            with suppress(FileError):  # `=word` may name a word of a later lexicon
                interpreter = _interpreter_of(
                    self.recipe._replace(lexicons=lexicons[:count]), False
                )
        base = interpreter.description.recipe
        count = len(base.lexicons)
        index = _cached_index(
            interpreter, interpreter.description.dictionary, base, "whole", advance
        )
        layers = self._layered(index, lexicons[count:], f"added to {count}")
        if layers is None:
            raise LimitError("an added word has no end of forms")
        return layers

    def _layered(self, base: Index, added: tuple[Source, ...], kind: str) -> Index | Layers | None:
        if not added:
            return base
        recipe = self._own_recipe()
        if cache.is_enabled() and (found := cache.fetch(cache.name_of(recipe, kind), recipe)):
            return Layers(base, Index(found[0]))
        if _count_of_large(added):
            return None
        from crs.language.lexicon.spreadsheet import rows_of

        known = self.interpreter.description.dictionary
        written = (cells[0].removeprefix("\\") for source in added for _, cells in rows_of(source))
        lemmas = {lemma for lemma in written if lemma in known}
        try:
            return Layers(
                base, _cached_index(self.interpreter, lemmas, recipe, kind, lambda _: None)
            )
        except LimitError:
            return None


def _interpreter_of(recipe: Recipe, may_read_files: bool) -> Interpreter:
    from crs.language.build import describe
    from crs.lookup.interpreter import Interpreter

    return Interpreter(describe(recipe, may_read_files=may_read_files))


def _count_of_large(lexicons: tuple[Source, ...]) -> int:
    """How many of the lexicons belong in the large index."""
    size = 0
    for count in reversed(range(len(lexicons))):
        size += len(lexicons[count].data)
        if size >= _SMALL_LEXICON_BYTES:
            return count + 1
    return 0


def _packed_index(
    interpreter: Interpreter,
    lemmas: Iterable[str],
    advance: Advance,
    contents: dict[str, object],
    sections: dict[str, bytes],
) -> bytes:
    from crs.compiled.compiler import compile_sections

    contents = {**contents, "declared": interpreter.vocabulary.declared}
    return pack(contents, {**compile_sections(interpreter, lemmas, advance), **sections})


def _cached_index(
    interpreter: Interpreter, lemmas: Iterable[str], recipe: Recipe, kind: str, advance: Advance
) -> Index:
    contents: dict[str, object] = {"dependencies": cache.dependencies(recipe)}
    data = _packed_index(interpreter, lemmas, advance, contents, {})
    if cache.is_enabled():
        cache.store(cache.name_of(recipe, kind), data)
    return Index(Container(data, recipe.name))


@lru_cache(maxsize=4)
def _restored(recipe: bytes, compiled: bytes | None, name: str) -> Backend:
    """A worker that is sent the same morphology again and again builds it once."""
    return Backend(
        Container(recipe, name).recipe(), Container(compiled, name) if compiled else None
    )
