"""The ways to a morphology: from a name or file, from text, from Python values, and from forms."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from crs.compiled.backend import Backend
from crs.compiled.container import Container, is_compiled
from crs.files.user_folders import installed_lexicons
from crs.language.reading.sources import (
    DEFAULT_MORPHOLOGY,
    Recipe,
    bundled_names,
    locate,
    read_source,
    text_source,
)
from crs.morphology import Morphology, from_recipe

if TYPE_CHECKING:
    from crs.language.embedded import Paradigm

_Path = str | os.PathLike[str]


def load(
    name_or_path: _Path = DEFAULT_MORPHOLOGY,
    *,
    lexicons: _Path | Iterable[_Path] = (),
    encoding: str | None = None,
    installed: bool = True,
) -> Morphology:
    """A bundled morphology by its name, or a .crs or compiled file by its path.

    `lexicons` are added to its own, as are those from `crs learn --install` unless `installed` is
    false. `encoding` is for files that are not Unicode.
    """
    return Morphology(Backend(*sources_of(name_or_path, lexicons, encoding, installed)))


def sources_of(
    name_or_path: _Path, lexicons: _Path | Iterable[_Path], encoding: str | None, installed: bool
) -> tuple[Recipe, Container | None]:
    """A recipe or, for a compiled file, that file and a recipe of just the added lexicons."""
    path = locate(name_or_path)
    paths = [lexicons] if isinstance(lexicons, str | os.PathLike) else list(lexicons)
    name = os.fspath(name_or_path)
    if path != name and name.lower() in bundled_names():
        name = name.lower()
        paths = [*installed_lexicons(name), *paths] if installed else paths
    added = tuple(read_source(lexicon, encoding) for lexicon in paths)
    if is_compiled(path):
        return Recipe(name, (), added), Container.open(path)
    return Recipe(name, (read_source(path, encoding),), added), None


def parse(text: str, *, name: str = "<text>") -> Morphology:
    """A morphology from the text of a .crs file. `name` stands for the file in messages."""
    return from_recipe(Recipe(name, (text_source(name, text),)))


def build(
    *,
    categories: Mapping[str, str | Sequence[str]],
    paradigms: Mapping[str, Paradigm],
    entries: Iterable[Sequence[str]],
    cells: Mapping[str, str | Sequence[str]] | None = None,
    name: str = "<python>",
) -> Morphology:
    """A morphology from Python values.

    A paradigm maps meanings to cells as a table does, or is a function `(lemma, meanings)` that
    returns a form, a list of variants or None. `cells` names, for each function, the selectors of
    the cells to ask it for; the default is every combination of the categories. An entry is a
    lemma, a paradigm's name and any further lexicon columns.
    """
    from crs.language.embedded import embedded_recipe

    return from_recipe(embedded_recipe(name, categories, paradigms, cells or {}, entries))


def induce(
    *tables: _Path | Iterable[Sequence[str]],
    output: _Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
) -> Morphology:
    """A morphology that gives the forms of some tables, and predicts the rest.

    Each is a file that `crs induce` reads, its text, or rows such as `("cat", "cats", "pl")`.
    With `output` the grammar is written too. A warning names any row that is left out.
    """
    from crs.induction.inducer import induced_recipe

    return from_recipe(induced_recipe(tables, output, overwrite, encoding))
