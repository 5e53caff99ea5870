"""Rules typed into the page, built without reading a file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property

from crs.characters import clean
from crs.errors import FileError, Problem
from crs.explain.check import problems_of
from crs.language.build import describe
from crs.language.description import Description
from crs.language.embedded import entries_source
from crs.language.reading.sources import Recipe, text_source
from crs.morphology import Morphology, from_recipe
from crs.playground.questions import Draft

NAME = "<rules>"
_MODEL = re.compile(r"(?<!\S)'?=((?:\\.|\S)+)")


def morphology_of(recipe: Recipe) -> Morphology:
    return from_recipe(recipe, may_read_files=False)


class Build:
    """A draft, built only as far as the questions about it need."""

    def __init__(self, draft: Draft, served: Description | None) -> None:
        """`served` is what the draft extends, if it does."""
        self._draft = draft
        self._served = served

    @cached_property
    def morphology(self) -> Morphology:
        return morphology_of(self._with_draft(self._served.recipe if self._served else None))

    def check(self) -> tuple[list[Problem], Description | None]:
        """The draft's problems, and its description if it has no errors.

        This runs as the user types, so it leaves out the served words that cannot matter.
        """
        base = _abridged(self._served, self._draft.text) if self._served else None
        try:
            description = describe(self._with_draft(base), may_read_files=False, checking=True)
        except FileError as error:
            return list(error.problems), None
        found = problems_of(description, has_all_words=base is None)
        # Warnings beside errors are mostly their echo.
        if errors := [each for each in found if each.severity == "error"]:
            return errors, None
        return [each for each in found if each.place.file == NAME], description

    def _with_draft(self, base: Recipe | None) -> Recipe:
        base = base or Recipe(NAME, ())
        return base._replace(patterns=(*base.patterns, text_source(NAME, self._draft.text)))


def _abridged(served: Description, text: str) -> Recipe:
    """The served rules with few words: those that `=word` may name, and those that start rules."""
    recipe = served.recipe
    referenced = tuple(
        (key, text_source(source.name, "") if source in served.lexicons else source)
        for key, source in recipe.referenced
    )
    written = "\n".join([clean(text), *(cells[1] for _, cells in served.words)])
    entries = [*_starts_of_quintuples(served)]
    for model in _MODEL.findall(written):
        entries += [(model, *served.patterns[label].cells) for label in served.labels(model)]
    sample = entries_source("<served words>", entries)
    return recipe._replace(referenced=referenced, lexicons=(sample,))


def _starts_of_quintuples(served: Description) -> Iterator[tuple[str, ...]]:
    """An entry for each label of written rules that has any, so that it counts as reachable."""
    rules = (rule for rule in served.system.rules if not rule.origin.note)
    unseen = {label for rule in rules for label in rule.labels}
    for word, labels in served.dictionary.items() if unseen else ():
        for cells in (served.patterns[label].cells for label in labels):
            if cells[0] in unseen:
                unseen.remove(cells[0])
                yield (word, *cells)
