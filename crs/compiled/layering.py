"""Finding or making the indexes of a morphology: a large one, and a small one for added words.

A user who adds tiktoker to 400,000 lemmas should not wait for all of them to be compiled again.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from crs.compiled import cache
from crs.compiled.container import Container, pack, packed_recipe
from crs.compiled.index import Index
from crs.compiled.layers import Layers
from crs.compiled.origin import MorphologySource
from crs.compiled.sections import can_index
from crs.errors import FileError, LimitError
from crs.language.reading.sources import Recipe, Source

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter

Advance = Callable[[float], None]
Store = Callable[[str, bytes], None]
# Lexicons added last and together smaller than this get an index of their own, above the large one.
_SMALL_LEXICON_BYTES = 100_000


def from_file(origin: MorphologySource, compiled: Container) -> Index | Layers | None:
    """The compiled file's index, under one for any added words; None if it has no usable one."""
    if "forms" not in compiled.sections or not can_index():
        return None
    kind = f"added to {compiled.checksum} {len(compiled.data)}"
    return _layered(origin, _opened(origin, compiled), origin.given.lexicons, kind)


def from_cache(origin: MorphologySource) -> Index | Layers | None:
    """The cached index with the most of the lexicons, under one for the rest; or None."""
    lexicons = origin.given.lexicons
    for count in reversed(range(_count_of_large(lexicons), len(lexicons) + 1)):
        base = origin.given._replace(lexicons=lexicons[:count])
        found = cache.fetch(cache.name_of(base, "whole"), base)
        if found and can_index():
            origin.recipe = found[1]._replace(lexicons=lexicons)
            index = _opened(origin, found[0])
            return _layered(origin, index, lexicons[count:], f"added to {count}")
    return None


def compiled_anew(origin: MorphologySource, advance: Advance, store: Store) -> Index | Layers:
    """Compile and store the indexes, or raise a LimitError."""
    interpreter = large_interpreter(origin)
    base = interpreter.description.recipe
    count = len(base.lexicons)
    name = cache.name_of(base, "whole")
    data = cache.packed(name, base, *whole_index(interpreter, advance))
    store(name, data)
    index = _opened(origin, Container(data, base.name))
    layers = _layered(origin, index, origin.recipe.lexicons[count:], f"added to {count}", store)
    if layers is None:
        raise LimitError("an added word has no end of forms")
    return layers


def large_recipe(recipe: Recipe) -> Recipe:
    return recipe._replace(lexicons=recipe.lexicons[: _count_of_large(recipe.lexicons)])


def large_interpreter(origin: MorphologySource) -> Interpreter:
    """The rules, with the words of the large index."""
    interpreter, large = origin.interpreter, large_recipe(origin.recipe)
    if len(large.lexicons) < len(origin.recipe.lexicons) and not interpreter.description.formation:
        with suppress(FileError):  # `=word` may name a word of a later lexicon
            return origin.interpreter_of(large)
    return interpreter


def whole_index(
    interpreter: Interpreter, advance: Advance
) -> tuple[dict[str, object], dict[str, bytes]]:
    """The contents and sections of a whole dictionary's index, with the outline."""
    from crs.compiled.compiler import compile_index
    from crs.language.outline import outlined

    description = interpreter.description
    derives: dict[str, object] = {}
    if description.formation:
        interpreter, derives = interpreter.with_derived_listed(), {"derives": True}
    contents, sections = compile_index(interpreter, interpreter.description.dictionary, advance)
    contents |= derives
    return contents, sections | {"outline": pack(*packed_recipe(outlined(description.recipe)))}


def _opened(origin: MorphologySource, container: Container) -> Index:
    return Index(container, lambda: origin.interpreter)


def _layered(
    origin: MorphologySource,
    base: Index,
    added: tuple[Source, ...],
    kind: str,
    store: Store = cache.store_if_possible,
) -> Index | Layers | None:
    """An index under one for the added lexicons, which is compiled if they are small."""
    if not added:
        return base
    if base.container.contents.get("derives"):  # an added word may block one of the index's
        return None
    recipe = origin.own_recipe
    if cache.is_enabled() and (found := cache.fetch(cache.name_of(recipe, kind), recipe)):
        return Layers(base, _opened(origin, found[0]))
    if _count_of_large(added):
        return None
    from crs.compiled.compiler import compile_index
    from crs.language.lexicon.spreadsheet import rows_of

    known = origin.interpreter.description.dictionary
    written = (cells[0].removeprefix("\\") for source in added for _, cells in rows_of(source))
    lemmas = {lemma for lemma in written if lemma in known}
    try:
        contents, sections = compile_index(origin.interpreter, lemmas, lambda _: None)
    except LimitError:
        return None
    name = cache.name_of(recipe, kind)
    data = cache.packed(name, recipe, contents, sections)
    store(name, data)
    return Layers(base, _opened(origin, Container(data, recipe.name)))


def _count_of_large(lexicons: tuple[Source, ...]) -> int:
    """How many of the lexicons belong in the large index."""
    size = 0
    for count in reversed(range(len(lexicons))):
        size += len(lexicons[count].data)
        if size >= _SMALL_LEXICON_BYTES:
            return count + 1
    return 0
