"""The formats that have a reading or an entry a line: fullform, unimorph, csv and json."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator
from functools import cache

from crs.base.characters import printable
from crs.export.contents.entries import ExportedEntries
from crs.export.contents.selection import Selection
from crs.export.contents.sorting import Sorter
from crs.lookup.readings import Meanings, Reading
from crs.render.escaping import spreadsheet
from crs.render.lines import json_line

JSON_VERSION = 1
_CSV_COLUMNS = ("lemma", "form", "meanings", "pattern")


def fullform(selection: Selection) -> Iterator[str]:
    sorter: Sorter[str] = Sorter()
    written = cache(lambda meanings: printable(str(meanings)))
    for entry in ExportedEntries(selection, compounds=True).standing_alone():
        lemma = printable(entry.lemma)
        sorter.add([f"{printable(form)}\t{lemma}\t{written(cell)}\n" for cell, form in entry.cells])
    yield from selection.counted("Sorting", sorter.drain(), len(sorter))


def unimorph(selection: Selection) -> Iterator[str]:
    from crs.tags.schemes import load_scheme

    has_scheme = "unimorph" in selection.description.settings.tags
    scheme = load_scheme(selection.description, "unimorph") if has_scheme else None

    @cache
    def tags(meanings: Meanings) -> str:
        return printable(scheme.write(Reading("", "", meanings)) if scheme else ";".join(meanings))

    # A blank line ends a paradigm, as in UniMorph's own files.
    for entry in ExportedEntries(selection).standing_alone():
        lemma = printable(entry.lemma)
        lines = [f"{lemma}\t{printable(form)}\t{tags(cell)}\n" for cell, form in entry.cells]
        if lines:
            yield "".join(dict.fromkeys(lines)) + "\n"


def csv_rows(selection: Selection) -> Iterator[str]:
    """A form a row, with a column for each category, so that a spreadsheet can filter by it."""
    categories = selection.description.features.categories
    entries = ExportedEntries(selection)

    @cache
    def values(meanings: Meanings) -> list[str]:
        found = (next((v for v in each if v in meanings), "") for each in categories.values())
        return [spreadsheet(str(meanings)), *map(spreadsheet, found)]

    names = (f"{name} (category)" if name in _CSV_COLUMNS else name for name in categories)
    yield _csv([[*_CSV_COLUMNS, *map(spreadsheet, names)]])
    for entry in entries:
        lemma, pattern = spreadsheet(entry.lemma), spreadsheet(" ".join(entry.pattern))
        cells = ((spreadsheet(form), values(meanings)) for meanings, form in entry.cells)
        yield _csv([[lemma, form, each[0], pattern, *each[1:]] for form, each in cells])


def json_lines(selection: Selection) -> Iterator[str]:
    entries = ExportedEntries(selection, compounds=True)
    for entry in entries:
        fields: dict[str, object] = {
            "version": JSON_VERSION,
            "lemma": entry.lemma,
            "pattern": entry.pattern[0] if entry.pattern else None,
            "columns": entry.pattern[1:],
            "inherent": list(entry.inherent),
            "forms": [
                {"form": form, "meanings": list(cell)}
                | ({"bound": True} if entries.is_bound(entry, cell) else {})
                for cell, form in entry.cells
            ],
        }
        yield json_line({**fields, "cut_at_depth": selection.depth} if entry.is_cut else fields)


def _csv(rows: list[list[str]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()
