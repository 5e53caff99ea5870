"""Meanings, alternations and stems that are declared, but that no form goes through."""

from __future__ import annotations

import re
from collections.abc import Iterator

from crs.errors import Problem
from crs.explain.mistakes.written import WrittenGrammar
from crs.language.description import Description


def unused_definitions(written: WrittenGrammar) -> Iterator[Problem]:
    """A note on each unused alternation or stem, in a file that has `word` lines.

    A file with none may define them for others to use.
    """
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


def unused_meanings(description: Description) -> Iterator[Problem]:
    """A warning on each meaning that no rule, shape or clitic has."""
    cells = [rule.meanings for rule in description.system.rules]
    cells += [cell for _, cell in description.settings.shapes]
    cells += [cell for _, cell, _ in description.settings.clitics]
    used = {name for meaning in frozenset().union(*cells) for name in _with_inner_names(meaning)}
    on_faulty_lines = re.findall(r"[\w.-]+", " ".join(p.place.text for p in description.problems))
    for meaning, place in description.features.names.places.items():
        # A nested feature copies whole categories, of which it may need only some values.
        is_copy = not place.text[place.column - 1 :].startswith(meaning)
        if meaning not in used and not is_copy and meaning not in on_faulty_lines:
            message = f"meaning {meaning} is unused: no rule has it"
            yield Problem(place, message, "Use it in a rule, or remove it.", "warning")


def _with_inner_names(meaning: str) -> list[str]:
    """A meaning and those that it nests: `poss.pl` is a use of `pl` too."""
    parts = meaning.split(".")
    return [".".join(parts[start:]) for start in range(len(parts))]
