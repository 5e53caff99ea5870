"""A morphology description (Definition 8): what building a recipe gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from crs.core.system import System
from crs.errors import Place, Problem
from crs.language.lexicon.patterns import Pattern
from crs.language.lexicon.spreadsheet import rows_of
from crs.language.reading.features import Features
from crs.language.reading.settings import Settings
from crs.language.reading.sources import Recipe, Source
from crs.phonology.cascade import Phonology

if TYPE_CHECKING:
    from crs.language.formation.closure import Closure
    from crs.language.formation.rules import Formation
    from crs.language.tables.slots import Template


@dataclass(frozen=True, eq=False, repr=False)
class Description:
    """Quintuples, sound rules and a dictionary, with what the author declared about them.

    `dictionary` gives each listed word its labels, in written order, and `formation` derives more.
    `patterns` describes those labels and the tables that a new entry could name. `words` are the
    entries written in pattern files, and `templates` the slots of the tables that have some.
    """

    recipe: Recipe
    system: System
    phonology: Phonology
    dictionary: dict[str, tuple[str, ...]]
    patterns: dict[str, Pattern]
    features: Features
    settings: Settings
    lexicons: tuple[Source, ...]
    words: tuple[tuple[Place, list[str]], ...]
    problems: tuple[Problem, ...]
    formation: Formation | None = None
    templates: dict[str, Template] = field(default_factory=dict)

    @cached_property
    def closure(self) -> Closure | None:
        """The dictionary with its derived words, if there are `derive` lines."""
        if self.formation is None:
            return None
        from crs.language.formation.closure import Closure

        return Closure(self.formation, self.dictionary, self.phonology)

    def labels(self, word: str) -> Sequence[str]:
        """The labels with which D holds a word. Under a start label, D holds every word."""
        if self.recipe.start is not None:
            return (self.recipe.start,) if word else ()
        return self.closure.labels(word) if self.closure else self.dictionary.get(word, ())

    def written_entries(self) -> Iterator[tuple[Place, list[str]]]:
        """Every entry as it was written. This reads the lexicons again, so it is slow."""
        yield from self.words
        for source in self.lexicons:
            yield from rows_of(source)
