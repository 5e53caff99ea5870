"""Entries that no lexicon has yet, built so that their forms can be looked at."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress

from crs.errors import FileError, Place
from crs.language.build import Builder
from crs.language.description import Description
from crs.language.lexicon.entries import Lexicon
from crs.language.reading.blocks import parse_header
from crs.language.reading.declarations import Declarations
from crs.language.reading.problems import Problems, TooManyProblemsError
from crs.language.reading.sources import Reader, Recipe, Source
from crs.lookup.interpreter import Interpreter

Cells = tuple[str, ...]


class Trial:
    """A morphology's rules with only these entries. One that makes no sense is left out."""

    def __init__(self, description: Description, entries: Iterable[tuple[str, Cells]]) -> None:
        builder = _TrialBuilder(description.recipe._replace(start=None), entries)
        self.interpreter = Interpreter(builder.build(checking=False))
        self._labels = builder.labels
        self._stem_names = builder.stem_names

    def label(self, lemma: str, cells: Cells) -> str | None:
        return self._labels.get((lemma, cells))

    def stem_names(self, lemma: str, cells: Cells) -> list[str]:
        return self._stem_names.get(self.label(lemma, cells) or "", [])


def named_exceptions(description: Description) -> list[str]:
    declarations = Declarations(Reader(description.recipe, may_read_files=False), Problems())
    for source in description.recipe.patterns:
        declarations.read(source)
    return [parse_header(each).name.text for each in declarations.of("exception")]


class _TrialBuilder(Builder):
    def __init__(self, recipe: Recipe, entries: Iterable[tuple[str, Cells]]) -> None:
        super().__init__(recipe, Reader(recipe, may_read_files=False), Problems())
        self._entries = entries
        self.labels: dict[tuple[str, Cells], str] = {}
        self.stem_names: dict[str, list[str]] = {}

    def add_entries(
        self, lexicon: Lexicon
    ) -> tuple[tuple[tuple[Place, list[str]], ...], tuple[Source, ...]]:
        refused: set[Cells] = set()
        for lemma, cells in self._entries:
            if cells in refused:
                continue
            lexicon.dictionary.clear()
            with suppress(FileError, TooManyProblemsError):
                lexicon.add(Place("<trial>"), [f"\\{lemma}", *cells])
            labels: Sequence[str] = lexicon.dictionary.get(lemma, ())
            if labels and not self._problems.errors:
                self.labels[lemma, cells] = labels[0]
            else:
                refused.add(cells)
            self._problems.found.clear()
            self._problems.errors = 0
        self.stem_names = {x: list(dict(each.stems)) for x, each in lexicon.layouts.items()}
        return (), ()
