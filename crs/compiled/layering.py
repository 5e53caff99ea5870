"""Finding or making the indexes of a morphology: a large one, and a small one for added words.

A user who adds tiktoker to 400,000 lemmas should not wait for all of them to be compiled again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

from crs.compiled import cache
from crs.compiled.container import Container, pack
from crs.compiled.index import Index, Layers, can_index
from crs.compiled.origin import Origin, interpreter_of
from crs.errors import FileError, LimitError
from crs.language.reading.sources import Recipe, Source

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter

Advance = Callable[[float], None]
# Lexicons added last and together smaller than this get an index of their own, above the large one.
_SMALL_LEXICON_BYTES = 100_000


def from_file(origin: Origin, compiled: Container) -> Index | Layers | None:
    if "forms" not in compiled.sections or not can_index():
        return None
    kind = f"added to {compiled.checksum} {len(compiled.data)}"
    return _layered(origin, Index(compiled), origin.given.lexicons, kind)


def from_cache(origin: Origin) -> Index | Layers | None:
    lexicons = origin.given.lexicons
    for count in reversed(range(_count_of_large(lexicons), len(lexicons) + 1)):
        base = origin.given._replace(lexicons=lexicons[:count])
        found = cache.fetch(cache.name_of(base, "whole"), base)
        if found and can_index():
            origin.recipe = found[1]._replace(lexicons=lexicons)
            return _layered(origin, Index(found[0]), lexicons[count:], f"added to {count}")
    return None


def compiled_anew(origin: Origin, advance: Advance) -> Index | Layers:
    lexicons, interpreter = origin.recipe.lexicons, origin.interpreter
    count = _count_of_large(lexicons)
    if count < len(lexicons):
        with suppress(FileError):  # `=word` may name a word of a later lexicon
            interpreter = interpreter_of(origin.recipe._replace(lexicons=lexicons[:count]), False)
    base = interpreter.description.recipe
    count = len(base.lexicons)
    index = _cached_index(interpreter, interpreter.description.dictionary, base, "whole", advance)
    layers = _layered(origin, index, lexicons[count:], f"added to {count}")
    if layers is None:
        raise LimitError("an added word has no end of forms")
    return layers


def packed_index(
    interpreter: Interpreter,
    lemmas: Iterable[str],
    advance: Advance,
    contents: dict[str, object],
    sections: dict[str, bytes],
) -> bytes:
    from crs.compiled.compiler import compile_sections

    contents = {**contents, "declared": interpreter.vocabulary.declared}
    return pack(contents, {**compile_sections(interpreter, lemmas, advance), **sections})


def _layered(
    origin: Origin, base: Index, added: tuple[Source, ...], kind: str
) -> Index | Layers | None:
    if not added:
        return base
    recipe = origin.own_recipe
    if cache.is_enabled() and (found := cache.fetch(cache.name_of(recipe, kind), recipe)):
        return Layers(base, Index(found[0]))
    if _count_of_large(added):
        return None
    from crs.language.lexicon.spreadsheet import rows_of

    known = origin.interpreter.description.dictionary
    written = (cells[0].removeprefix("\\") for source in added for _, cells in rows_of(source))
    lemmas = {lemma for lemma in written if lemma in known}
    try:
        return Layers(base, _cached_index(origin.interpreter, lemmas, recipe, kind, lambda _: None))
    except LimitError:
        return None


def _count_of_large(lexicons: tuple[Source, ...]) -> int:
    """How many of the lexicons belong in the large index."""
    size = 0
    for count in reversed(range(len(lexicons))):
        size += len(lexicons[count].data)
        if size >= _SMALL_LEXICON_BYTES:
            return count + 1
    return 0


def _cached_index(
    interpreter: Interpreter, lemmas: Iterable[str], recipe: Recipe, kind: str, advance: Advance
) -> Index:
    contents: dict[str, object] = {"dependencies": cache.dependencies(recipe)}
    data = packed_index(interpreter, lemmas, advance, contents, {})
    if cache.is_enabled():
        cache.store(cache.name_of(recipe, kind), data)
    return Index(Container(data, recipe.name))
