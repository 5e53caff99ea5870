"""Rules typed into the page, built without reading a file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property

from crs.base.characters import clean
from crs.errors import FileError, Problem
from crs.explain.check import idle_rules, problems_of
from crs.explain.echoes import without_echoes
from crs.language.build import describe
from crs.language.description import Description
from crs.language.embedded import entries_source
from crs.language.reading.sources import Recipe, text_source
from crs.morphology import Morphology, from_recipe
from crs.playground.questions import Draft

NAME = "<rules>"
_MOST_CHECKED_WORDS = 5_000
# The start of a line that is neither a comment nor an entry.
_RULE = re.compile(r"^(?!word\s)[^\s#]", re.MULTILINE)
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
        """What `crs check` says of the draft, and its description if it has no errors.

        This runs as the user types, so most checks leave out a large lexicon.
        """
        served, text = self._served, self._draft.text
        base = served.recipe if served else None
        if served and len(served.dictionary) > _MOST_CHECKED_WORDS:
            base = _abridged(served, text)
        is_whole = served is None or base is served.recipe
        try:
            description = self._described(base)
        except FileError as error:
            return without_echoes(error.problems), None
        found = problems_of(description, has_all_words=is_whole)
        is_faulty = any(each.severity == "error" for each in found)
        if served and not is_whole and not is_faulty and _RULE.search(text):
            # Only all the words can show that a rule fits none of them.
            idle = idle_rules(self._described(served.recipe))
            places = {each.place for each in idle}
            found = [*idle, *(each for each in found if each.place not in places)]
        own = [each for each in found if each.severity == "error" or each.place.file == NAME]
        return without_echoes(own), None if is_faulty else description

    def _described(self, base: Recipe | None) -> Description:
        return describe(self._with_draft(base), may_read_files=False, checking=True)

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
