"""Chooses the engine that answers for a morphology: an index if there is one, else the rules."""

from __future__ import annotations

from _thread import allocate_lock  # as threading.Lock, which is slower to import
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from crs.compiled import cache, layering
from crs.compiled.container import Container, pack, packed_recipe
from crs.compiled.index import Index
from crs.compiled.layering import Advance, Store
from crs.compiled.layers import Layers
from crs.compiled.origin import MorphologySource
from crs.compiled.sections import can_index
from crs.errors import LimitError
from crs.language.reading.sources import Recipe, Source
from crs.lookup.words import Lookup

if TYPE_CHECKING:
    from crs.language.outline import Outline
    from crs.learn.guess.forms import Proposer
    from crs.lookup.interpreter import Interpreter

_FEWEST_WORDS = 5_000
# Bulk work tends to be repeated, so it compiles this many times sooner if the cache can keep it.
_BULK_SHARE = 10
# To try a word as a compound is to look up about so many stretches of it.
_STRETCHES = 10


class Backend:
    """A morphology's engines. With a `compiled` file, the recipe holds only added lexicons."""

    def __init__(
        self, recipe: Recipe, compiled: Container | None = None, *, may_read_files: bool = True
    ) -> None:
        self.name = recipe.name
        self._compiling = allocate_lock()
        self._origin = MorphologySource(recipe, compiled, may_read_files)
        engine = layering.from_file(self._origin, compiled) if compiled else None
        if compiled and engine is None:
            self._origin.unpack()
        self._uses_cache = may_read_files and not self._origin.given.start and cache.is_enabled()
        if self._uses_cache and engine is None:
            engine = layering.from_cache(self._origin)
        self._break_even = _BreakEven(self._origin) if self._uses_cache and engine is None else None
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

    @property
    def index(self) -> Index | None:
        """The large index, if one answers."""
        engine = self.lookup.engine
        engine = engine.base if isinstance(engine, Layers) else engine
        return engine if isinstance(engine, Index) else None

    @property
    def is_from_file(self) -> bool:
        return self._origin.compiled is not None

    @cached_property
    def outline(self) -> Outline:
        """The features, grids and tag schemes: from the index if it can, without the rules."""
        from crs.language.outline import Outline, read_outline

        container = None if self.index is None else self.index.container
        if container and "outline" in container.sections and not self._origin.has_loaded_rules:
            container.verify()
            inner = Container(bytes(container.sections["outline"]), container.name)
            return read_outline(inner.recipe()._replace(name=self.name))
        description = self.interpreter.description
        return Outline(description.recipe, description.features, description.settings)

    def analogy(self) -> Proposer | None:
        """What proposes guesses from an index of endings, if the lexicon is fit for one."""
        from crs.compiled.guessing import proposer_of

        return proposer_of(self._origin, cache.store_if_possible if self._uses_cache else None)

    def with_lexicon(self, source: Source) -> Backend:
        return Backend(self._origin.with_lexicon(source), self._origin.compiled)

    def is_worth_compiling(self, more_words: int, *, is_bulk: bool = False) -> bool:
        """Count words that the interpreter is given. True once an index would pay."""
        if (break_even := self._break_even) is None:
            return False
        break_even.count(more_words)
        return break_even.is_reached(is_bulk)

    def would_pay(self, expected_words: int) -> bool:
        """Whether to compile now for so many distinct words of bulk work, which are not counted."""
        break_even = self._break_even
        return break_even is not None and break_even.is_reached(True, expected_words)

    @property
    def may_yet_compile(self) -> bool:
        return self._break_even is not None

    def compile_to_cache(
        self, advance: Advance = lambda _: None, store: Store = cache.store_if_possible
    ) -> str | None:
        """Answer from an index from now on, and keep it. Returns the reason if there is none."""
        with self._compiling:
            self._break_even = None
            if self.index is not None:
                return None
            if reason := self._reason_not_to_index():
                return reason
            try:
                self.lookup = Lookup(layering.compiled_anew(self._origin, advance, store))
            except LimitError as error:
                return str(error)
        return None

    def keep_in_cache(self, advance: Advance = lambda _: None) -> str | None:
        """Put both indexes into the cache, or raise a FileError. Returns as `compile_to_cache`."""
        from crs.compiled.guessing import proposer_of

        reason = self.compile_to_cache(advance, cache.store)
        proposer_of(self._origin, cache.store)
        return reason

    def compiled_file(self, advance: Advance = lambda _: None) -> tuple[bytes, str | None]:
        """The bytes of a compiled file, and the reason if they hold the sources but no index."""
        from crs.compiled.guessing import precedent_section

        interpreter = self.interpreter
        contents, sections = packed_recipe(self.recipe)
        sections |= precedent_section(self._origin)[0]
        reason = self._reason_not_to_index()
        if reason is None:
            try:
                own_contents, own_sections = layering.whole_index(interpreter, advance)
                return pack(contents | own_contents, own_sections | sections), None
            except LimitError as error:
                reason = str(error)
        return pack(contents, sections), reason

    @cached_property
    def _pickled(self) -> tuple[bytes, bytes | None, str]:
        compiled = self._origin.compiled
        self.lookup.hints.verify()
        recipe = pack(*packed_recipe(self._origin.own_recipe))
        return recipe, None if compiled is None else bytes(compiled.data), self.name

    def _reason_not_to_index(self) -> str | None:
        if self.recipe.start is not None:
            return "a start table takes any word"
        if not can_index():
            return "the package ducer is not installed"
        return None


class _BreakEven:
    """Tells when compiling pays: an entry costs as much to compile as a word does to interpret."""

    def __init__(self, origin: MorphologySource) -> None:
        self._origin = origin
        self._words = 0

    def count(self, words: int) -> None:
        """Add words that the interpreter is given."""
        self._words += words

    def is_reached(self, is_bulk: bool, expected_words: int = 0) -> bool:
        interpreter = self._origin.interpreter
        weight = _STRETCHES if interpreter.vocabulary.declared.compounds else 1
        words = (self._words + expected_words) * weight
        if words < _FEWEST_WORDS:
            return False
        entries = interpreter.entry_count
        if words >= entries:
            return True
        return is_bulk and words * _BULK_SHARE >= entries and cache.is_writable()


@lru_cache(maxsize=4)
def _restored(recipe: bytes, compiled: bytes | None, name: str) -> Backend:
    """Unpickle a backend. A worker that is sent the same one again and again builds it once."""
    return Backend(
        Container(recipe, name).recipe(), Container(compiled, name) if compiled else None
    )
