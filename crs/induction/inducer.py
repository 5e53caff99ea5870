"""Induction from end to end, for the command, the library and the playground."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence

from crs import files
from crs.base import garbage_collection
from crs.errors import CrsError, FileError, Place, Problem, RequestError
from crs.gold.readers import Gold
from crs.gold.sheets import read_tables, tables_of
from crs.induction.given.rows import Rows, rows_of
from crs.induction.grammar import Advance, Grammar
from crs.induction.report import left_out_lines
from crs.induction.writing.files import require_free
from crs.language.reading.sources import Recipe

Tables = str | os.PathLike[str] | Iterable[Sequence[str]]
_PASTED = "<forms>"


def grammar_text(pasted: str) -> str:
    """A first grammar for some forms, as one text that names no file."""
    return checked_grammar(rows_of([_typed(pasted)]), None).files.rules


def induced_recipe(
    tables: Sequence[Tables],
    output: str | os.PathLike[str] | None,
    overwrite: bool,
    encoding: str | None,
) -> Recipe:
    """What `crs.induce` loads."""
    path = None if output is None else os.fspath(output)
    with files.guarding_inputs():
        sources = [_source_of(each, encoding) for each in tables]
        if path is not None:
            require_free(path, overwrite, "Give the grammar another name, or pass overwrite=True.")
        grammar = checked_grammar(rows_of(sources), os.path.basename(path or "induced.crs"))
        if path is not None:
            grammar.files.write(path)
    for line in left_out_lines(grammar.rows):
        warnings.warn(line, stacklevel=3)
    return grammar.files.recipe()


@garbage_collection.paused()
def checked_grammar(rows: Rows, name: str | None, advance: Advance = lambda share: None) -> Grammar:
    """A grammar that generates and analyses every row that it does not list as left out."""
    if not any(row.form for row in rows.usable):
        reasons = "".join(f" {row.place()}: {why}." for row, why in rows.unusable[:1])
        raise CrsError(f"no row has a form that a grammar could give.{reasons}")
    grammar = Grammar(rows, name, lambda share: advance(0.7 * share))
    remedy = "Leave the row out or respell it, and add the form to the grammar by hand."
    problems = [
        Problem(Place(row.file, row.line), f"the grammar would lose {row.text()}", remedy)
        for row in grammar.lost_rows(lambda share: advance(0.3 * share))
    ]
    if problems:
        raise FileError(sorted(problems, key=lambda each: (each.place.file, each.place.line)))
    return grammar


def _source_of(tables: Tables, encoding: str | None) -> Gold:
    """A file by its path, a text of several lines, or rows of cells."""
    if isinstance(tables, str) and "\n" in tables:
        return _typed(tables)
    if isinstance(tables, str | os.PathLike):
        return read_tables(tables, encoding)
    rows = list(tables) if isinstance(tables, Iterable) else [tables]
    if any(isinstance(row, str) or not isinstance(row, Sequence) for row in rows):
        raise RequestError(
            "give each file as an argument of its own, or one list of rows such as "
            '("cat", "cats", "pl")'
        )
    cells = (("" if x is None else " ".join(str(x).split()) for x in row) for row in rows)
    return _typed("\n".join(map("\t".join, cells)))


def _typed(text: str) -> Gold:
    lines = files.decode(text.encode("utf-8", "replace"), _PASTED, "utf-8").split("\n")
    return tables_of(lines, _PASTED)
