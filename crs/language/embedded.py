"""Python values turned into a recipe, so that they meet the same parser and engine as files."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from crs.errors import CrsError, Place, RequestError
from crs.language.build import describe
from crs.language.lexicon.cells import entry_text
from crs.language.reading.features import Features, Selector
from crs.language.reading.lines import Token
from crs.language.reading.sources import Recipe, Source, text_source

Forms = str | Sequence[str] | None
Function = Callable[[str, frozenset[str]], Forms]
Paradigm = Function | Mapping[str, Forms]


def embedded_recipe(
    name: str,
    categories: Mapping[str, str | Sequence[str]],
    paradigms: Mapping[str, Paradigm],
    cells: Mapping[str, str | Sequence[str]],
    entries: Iterable[Sequence[str]],
) -> Recipe:
    """The recipe for the arguments of `crs.build`.

    A function cannot be reversed, so it is called for each entry and its forms become rules.
    """
    lines = [f"category {category} = {_words(values)}" for category, values in categories.items()]
    for title, paradigm in paradigms.items():
        lines += [f"table {title}", *([] if callable(paradigm) else _rows(paradigm))]
    recipe = Recipe(name, (text_source(name, "\n".join(lines)),))
    features = describe(recipe).features
    rows = []
    for lemma, pattern, *columns in map(_checked, entries):
        function = paradigms.get(pattern)
        if callable(function):
            selectors = _words(cells.get(pattern, ",".join(categories) or "{}"))
            asked = features.selectors(Token(selectors, Place(name)))
            columns = [*_spelt_out(function, lemma, asked, features), *columns]
        rows.append((lemma, pattern, *columns))
    return recipe._replace(lexicons=(entries_source(f"{name} entries", rows),))


def entries_source(name: str, entries: Iterable[Sequence[str]]) -> Source:
    lines = (entry_text(lemma, others) for lemma, *others in map(_checked, entries))
    return text_source(name, "\n".join(lines))


def _checked(entry: Sequence[object]) -> list[str]:
    cells = [] if isinstance(entry, str) else [str(cell) for cell in entry]
    if len(cells) < 2 or any(re.search(r"[\t\r\n]", cell) for cell in cells):
        raise RequestError(f"an entry is (lemma, pattern, columns…) on one line, not {entry!r}")
    return cells


def _words(values: str | Sequence[str]) -> str:
    return values if isinstance(values, str) else " ".join(values)


def _variants(forms: Forms) -> list[str]:
    variants = [forms] if isinstance(forms, str) else list(forms or ())
    if not all(isinstance(variant, str) for variant in variants):
        raise CrsError(f"a cell is a string, a list of strings or None, not {forms!r}")
    return variants


def _rows(table: Mapping[str, Forms]) -> Iterator[str]:
    for selector, forms in table.items():
        yield f"  {selector or '{}'} {' / '.join(_variants(forms)) or '-'}"


def _spelt_out(
    function: Function, lemma: str, cells: Selector, features: Features
) -> Iterator[str]:
    for cell in cells:
        variants = _variants(function(lemma, cell))
        if variants:
            escaped = (re.sub(r"(\W)", r"\\\1", variant) or '""' for variant in variants)
            yield f"{features.text(cell) or '{}'}={'/'.join(escaped)}"
