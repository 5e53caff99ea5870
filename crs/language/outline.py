"""What a morphology declares apart from its rules and words: enough for tags and for grids.

An index keeps just those declarations of its pattern files. They read in a few milliseconds, by the
same code as the whole files.
"""

from __future__ import annotations

from typing import NamedTuple

from crs.errors import FileError
from crs.language.reading.declarations import Declarations
from crs.language.reading.features import Features
from crs.language.reading.problems import Problems
from crs.language.reading.settings import Settings, read_settings
from crs.language.reading.sources import Reader, Recipe, text_source

_KEYWORDS = ("meanings", "category", "styles", "feature", "type", "grid", "tags")


class Outline(NamedTuple):
    """A description without its rules. Of the settings, only grids and tags can be relied on."""

    recipe: Recipe
    features: Features
    settings: Settings


def read_outline(recipe: Recipe) -> Outline:
    problems = Problems()
    declarations = _declarations(recipe, problems)
    features = Features(declarations, problems)
    settings = read_settings(declarations, features, problems)
    if problems.errors:
        raise FileError(problems.found)
    return Outline(recipe, features, settings)


def outlined(recipe: Recipe) -> Recipe:
    """A recipe that has been built, cut down to a source for each declaration of its outline."""
    declarations = _declarations(recipe, Problems())
    kept = declarations.of(*_KEYWORDS)
    patterns = [
        text_source(file, f"library {library}")
        for file, library in declarations.scopes.library_of.items()
    ]
    for keyword, rest, body, source in kept:
        lines = {line.content.place.line: f" {line.content.place.text}" for line in body}
        lines[rest.place.line] = f"{keyword} {rest.text}"
        # Only a scheme is not read until it is used, so only it needs its lines' numbers.
        numbers = range(1 if keyword == "tags" else min(lines), max(lines) + 1)
        text = "\n".join(lines.get(number, "") for number in numbers)
        patterns.append(text_source(source.name, text))
    tag_files = {(each.source.name, each.rest.first_word()[1].unquoted()) for each in kept}
    named = tuple(each for each in recipe.referenced if each[0] in tag_files)
    return Recipe(recipe.name, tuple(patterns), (), named)


def _declarations(recipe: Recipe, problems: Problems) -> Declarations:
    declarations = Declarations(Reader(recipe, may_read_files=False), problems)
    for source in recipe.patterns:
        declarations.read(source)
    return declarations
