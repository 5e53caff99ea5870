"""Entries laid out as grids that fit a page, for LaTeX and HTML."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from crs.base.characters import display_width
from crs.export.contents.entries import ExportedEntries, ExportedEntry
from crs.export.contents.selection import Selection
from crs.lookup.grids import Section, sections_of
from crs.lookup.readings import Reading
from crs.render.changes import Stretch, stem_of, stretches

# In characters and lines of text.
_PAGE_WIDTH = 100
_PAGE_HEIGHT = 40
_COLUMN_GAP = 3


class PrintedParadigm(NamedTuple):
    """An entry's grids, cut to fit a page.

    `marked` cuts each form into the stretches that change and those that do not.
    """

    lemma: str
    about: str
    sections: list[Section]
    marked: dict[str, list[Stretch]]


def paradigms(selection: Selection) -> Iterator[PrintedParadigm]:
    """Each entry that has forms, laid out. Calling this settles the selection's notes."""
    return (_paradigm(selection, entry) for entry in ExportedEntries(selection) if entry.cells)


def spaced(meanings: str) -> str:
    return meanings.replace(",", " ")


def _paradigm(selection: Selection, entry: ExportedEntry) -> PrintedParadigm:
    readings = [Reading(form, entry.lemma, meanings) for meanings, form in entry.cells]
    sections = sections_of(selection.description, readings, entry.inherent)
    forms = dict.fromkeys(form for _, form in entry.cells)
    stem = stem_of(entry.lemma, forms)
    about = [" ".join(entry.inherent), f"pattern {entry.pattern[0]}"]
    return PrintedParadigm(
        entry.lemma,
        "; ".join(filter(None, about)),
        [part for whole in sections for narrow in _narrowed(whole) for part in _shortened(narrow)],
        {form: stretches(stem, form) for form in forms},
    )


def _narrowed(section: Section) -> Iterator[Section]:
    """A grid cut between its columns. Variants stand one under another."""
    widths = [
        max([len(heading), *(display_width(f + s) for row in section.cells for f, s in row[n])])
        + _COLUMN_GAP
        for n, heading in enumerate(section.columns)
    ]
    for part in _even_parts(widths, _PAGE_WIDTH - max(map(len, section.rows))):
        cells = [row[part] for row in section.cells]
        yield section._replace(columns=section.columns[part], cells=cells)


def _shortened(section: Section) -> Iterator[Section]:
    """A grid cut between its rows, and a row between its variants if a page cannot hold them."""
    rows = [
        (heading, [variants[start : start + _PAGE_HEIGHT] for variants in row])
        for heading, row in zip(section.rows, section.cells, strict=True)
        for start in range(0, max(1, *map(len, row)), _PAGE_HEIGHT)
    ]
    for part in _even_parts([max(1, *map(len, row)) for _, row in rows], _PAGE_HEIGHT):
        yield section._replace(rows=[r[0] for r in rows[part]], cells=[r[1] for r in rows[part]])


def _even_parts(sizes: list[int], room: int) -> Iterator[slice]:
    """Runs of items that each fit the room, of about the same size."""
    parts = -(-sum(sizes) // max(room, 1))
    start = used = 0
    for position, size in enumerate(sizes):
        if used and (used + size > room or (used + size / 2) * parts > sum(sizes)):
            yield slice(start, position)
            start, used = position, 0
        used += size
    yield slice(start, len(sizes))
