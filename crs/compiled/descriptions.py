"""Built descriptions kept in the cache, so that a trace need not build the rules again.

To read the bundled grammar, expand its tables and add 80,000 entries takes most of a second. To
unpickle the result takes a tenth of that. The pickle leaves the sources out and refers to them by
number, since whoever fetches it has just read them to see that they are unchanged.

A pickle is read only from the cache and from the package, never from a compiled file, and it may
name only the classes that a description is made of.
"""

from __future__ import annotations

import io
import pickle
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache as memoised
from functools import cached_property
from typing import Any

from crs.base import garbage_collection
from crs.compiled import cache
from crs.core.system import Rule
from crs.language.description import Description
from crs.language.reading.sources import Recipe, Source

_SECTION = "description"
# The oldest Python that we support reads it too, so one wheel serves all.
_PROTOCOL = 5
# A description with fewer rules and entries builds about as quickly as it is fetched.
_FEWEST_PARTS = 1_000
_OWN_MODULES = ("crs.base.", "crs.core.", "crs.errors", "crs.language.", "crs.phonology.")
_STANDARD_NAMES = {
    "builtins": ("dict", "frozenset", "int", "list", "range", "set", "slice", "tuple"),
    "collections": ("Counter", "defaultdict"),
    "re": ("_compile",),
}


def description_of(recipe: Recipe, *, may_read_files: bool, uses_cache: bool) -> Description:
    """The recipe's description: fetched if it is in the cache, else built and kept there."""
    if uses_cache and (kept := _fetched(recipe, may_read_files)):
        return kept
    from crs.language.build import describe

    description = describe(recipe, may_read_files=may_read_files)
    if uses_cache and len(description.system.rules) + len(description.dictionary) >= _FEWEST_PARTS:
        _keep(description)
    return description


def _fetched(recipe: Recipe, may_read_files: bool) -> Description | None:
    for container, whole in cache.fetch_all(_name_of(recipe), recipe, may_read_files):
        # Every rule holds the name of its file, which depends on where the command is run.
        if container.contents.get("sources") != [source.name for source in _sources_of(whole)]:
            continue
        # A pickle that is not ours can fail in any way.
        with suppress(Exception), garbage_collection.paused():
            return _unpacked(container.sections, whole)
    return None


def _keep(description: Description) -> None:
    if not cache.is_writable():
        return
    recipe = description.recipe
    with suppress(RecursionError), garbage_collection.paused():
        name, contents = _name_of(recipe), {"sources": [x.name for x in _sources_of(recipe)]}
        cache.store_if_possible(name, cache.packed(name, recipe, contents, _packed(description)))


def _packed(description: Description) -> dict[str, bytes]:
    """The sections of a description's file. Its lemmas are one text, which is quicker to read."""
    dictionary, stream = description.dictionary, io.BytesIO()
    pickler = _Pickler(stream, _sources_of(description.recipe))
    pickler.dump((replace(description, dictionary={}), list(dictionary.values())))
    lemmas = "\0".join(dictionary).encode("utf-8", "surrogatepass")
    return {_SECTION: stream.getvalue(), "dictionary": lemmas}


def _unpacked(sections: Mapping[str, bytes | memoryview], recipe: Recipe) -> Description:
    description, labels = _Unpickler(bytes(sections[_SECTION]), _sources_of(recipe)).load()
    if not isinstance(description, Description):
        raise pickle.UnpicklingError("this is no description")
    lemmas = str(sections["dictionary"], "utf-8", "surrogatepass").split("\0") if labels else []
    return replace(description, recipe=recipe, dictionary=dict(zip(lemmas, labels, strict=True)))


def _name_of(recipe: Recipe) -> str:
    names = [source.name for source in (*recipe.patterns, *recipe.lexicons)]
    return cache.name_of(recipe, ascii([_SECTION, recipe.start, names]), cache.DESCRIPTION)


def _sources_of(recipe: Recipe) -> list[Source]:
    return [*recipe.patterns, *recipe.lexicons, *(source for _, source in recipe.referenced)]


def _record(kind: type, fields: tuple[object, ...]) -> object:
    """Stands in a pickle for `tuple.__new__`, which makes a named tuple without calling Python."""
    raise pickle.UnpicklingError(kind)


def _source(number: int) -> Source:
    """Stands in a pickle for one of the recipe's sources; `_Unpickler` puts them in its place."""
    raise pickle.UnpicklingError(number)


class _Pickler(pickle.Pickler):
    def __init__(self, stream: io.BytesIO, sources: list[Source]) -> None:
        super().__init__(stream, _PROTOCOL)
        self._numbers = {source: number for number, source in enumerate(sources)}
        self._equal_parts: dict[object, object] = {}

    def reducer_override(self, value: Any) -> Any:
        """Leave out the sources, and cached properties: a compiled regex suits only one version."""
        if isinstance(value, Source) and value in self._numbers:
            return _source, (self._numbers[value],)
        if isinstance(value, Rule):  # most rules have the sides and meanings of another
            return _record, (Rule, tuple(map(self._equal_parts.setdefault, value, value)))
        if isinstance(value, tuple) and hasattr(value, "_fields"):
            return _record, (type(value), tuple(value))
        if not (cached := _cached_properties(value.__class__)):
            return NotImplemented
        make, arguments, state, *items = value.__reduce_ex__(_PROTOCOL)
        if isinstance(state, dict):
            state = {name: each for name, each in state.items() if name not in cached}
        return make, arguments, state, *items


@memoised
def _cached_properties(kind: type) -> set[str]:
    attributes = (item for base in kind.__mro__ for item in vars(base).items())
    return {name for name, value in attributes if isinstance(value, cached_property)}


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, sources: list[Source]) -> None:
        super().__init__(io.BytesIO(data))
        self._sources = sources

    def find_class(self, module: str, name: str) -> Any:
        if module == __name__:
            return {"_source": self._sources.__getitem__, "_record": tuple.__new__}[name]
        if name in _STANDARD_NAMES.get(module, ()):
            return super().find_class(module, name)
        if module.startswith(_OWN_MODULES) and name.isidentifier():
            found = super().find_class(module, name)
            if isinstance(found, type) and found.__module__ == module:
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is no part of a description")
