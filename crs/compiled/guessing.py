"""The guesser's index of endings, kept in a compiled file or in a cache file of its own.

It is made from the same lexicons as the large index, so a few added words change no guess, and
cost no compiling.
"""

from __future__ import annotations

import json
import zlib

from crs.compiled import cache, layering
from crs.compiled.container import NONSENSE, Container
from crs.compiled.origin import MorphologySource
from crs.language.reading.sources import Recipe
from crs.learn.guess.analogy import Precedents, by_analogy
from crs.learn.guess.forms import GuessedEntry, Proposer

_SECTION = "precedents"


def proposer_of(origin: MorphologySource, store: layering.Store | None) -> Proposer | None:
    """What guesses by analogy, or None. With no `store`, the cache is left alone."""
    container = origin.compiled
    if container is None or _SECTION not in container.sections:
        container = _from_cache(origin) if store else None
    if container is None:
        sections, recipe = precedent_section(origin)
        if not sections:
            return None
        name = cache.name_of(recipe, _SECTION)
        data = cache.packed(name, recipe, {}, sections)
        if store:
            store(name, data)
        container = Container(data, recipe.name)
    return _opened(container)


def precedent_section(origin: MorphologySource) -> tuple[dict[str, bytes], Recipe]:
    """The section, if there is to be one, and what it is made from."""
    from crs.learn.guess.ending_index import FEWEST_ENTRIES, precedents_of

    if len(origin.interpreter.description.dictionary) < FEWEST_ENTRIES or origin.recipe.start:
        return {}, origin.recipe
    interpreter = layering.large_interpreter(origin)
    if (precedents := precedents_of(interpreter)) is None:
        return {}, origin.recipe
    text = json.dumps(precedents, ensure_ascii=False, separators=(",", ":"))
    section = zlib.compress(text.encode("utf-8", "surrogatepass"), 3)
    return {_SECTION: section}, interpreter.description.recipe


def _from_cache(origin: MorphologySource) -> Container | None:
    recipe = layering.large_recipe(origin.recipe)
    found = cache.fetch(cache.name_of(recipe, _SECTION), recipe)
    return found and found[0]


def _opened(container: Container) -> Proposer:
    with container.reading():
        text = container.unzipped(_SECTION).decode("utf-8", "surrogatepass")
        proposer = by_analogy(Precedents(*json.loads(text)))

    def entries(form: str) -> list[GuessedEntry]:
        try:
            return proposer.entries(form)
        except NONSENSE:
            raise container.damaged() from None

    return proposer._replace(entries=entries)
