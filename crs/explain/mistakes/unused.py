"""Alternations and stems that are defined, but that no form goes through."""

from __future__ import annotations

import re
from collections.abc import Iterator

from crs.errors import Problem
from crs.explain.mistakes.written import WrittenGrammar


def unused_definitions(written: WrittenGrammar) -> Iterator[Problem]:
    """A file with no `word` lines may define them for others to use, so it is passed over."""
    recipe = written.description.recipe
    sources = (*recipe.patterns, *recipe.lexicons, *(source for _, source in recipe.referenced))
    named = {x for source in sources for x in re.findall(r"<([^<>|\s]+)[>|]", source.text)}
    with_words = {place.file for place, _ in written.description.words}
    formation = written.description.formation
    used = {
        *written.lines,
        *(x.origin.place for x in (formation.system.rules if formation else ())),
    }
    for block in (each for each in written.blocks if each.place.file in with_words):
        places = [place for _, variants, place in block.rewrites if variants]
        if places and used.isdisjoint(places):
            message = f"no form goes through the alternation {block.name}"
            yield Problem(
                block.place, message, f"To apply it, write <S|{block.name}> in a cell.", "note"
            )
        for name, variants in block.stems.items():
            if variants and name not in named and not written.is_declared(name):
                remedy = f"Write <{name}> in a cell. To change inherited cells, take their name."
                yield Problem(variants[0].place, f"no form uses the stem {name}", remedy, "note")
