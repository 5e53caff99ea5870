"""Paradigms as HTML that needs no script and no style sheet."""

from __future__ import annotations

from collections.abc import Sequence

from crs.base.characters import counted
from crs.lookup.grids import MISSING, GridForm, Section
from crs.lookup.tables import EntryTable
from crs.render import markup
from crs.render.changes import stem_of, stretches
from crs.render.escaping import xml

# A larger paradigm starts with only its first grids unfolded.
_MOST_OPEN_GRIDS = 6


def table_html(lemma: str, entries: Sequence[EntryTable]) -> str:
    """Each entry's grids, with the changed part of each form marked."""
    parts = [_entry(lemma, entry) for entry in entries]
    return markup.display("table", *parts or [markup.line(markup.aside(f"no forms of {lemma}"))])


def _entry(lemma: str, entry: EntryTable) -> str:
    stem = stem_of(lemma, (reading.form for reading in entry.readings))
    about = entry.heading.removeprefix(lemma)
    heading = markup.line(f"<b>{markup.word(lemma)}</b>{xml(about)}")
    grids = [_section(stem, section) for section in entry.sections]
    shown, rest = _side_by_side(grids[:_MOST_OPEN_GRIDS]), grids[_MOST_OPEN_GRIDS:]
    if rest:
        shown += markup.folded(counted(len(rest), "more grid"), _side_by_side(rest))
    return heading + shown + (markup.line(markup.aside(entry.left_out)) if entry.left_out else "")


def _side_by_side(grids: Sequence[str]) -> str:
    style = "display:inline-block;vertical-align:top;margin:0 1.5em .6em 0"
    return "".join(f'<div style="{style}">{each}</div>' for each in grids)


def _section(stem: str, section: Section) -> str:
    rows = [
        [xml(heading), *(_cell(stem, variants) for variants in cells)]
        for heading, cells in zip(section.rows, section.cells, strict=True)
    ]
    title = f"<i>{xml(section.title)}</i>" if section.title else ""
    return markup.grid([title, *map(xml, section.columns)], rows, has_row_headings=True)


def _cell(stem: str, variants: Sequence[GridForm]) -> str:
    written = (
        _marked(stem, form) + (f" {markup.aside(f'[{style}]')}" if style else "")
        for form, style in variants
    )
    return ", ".join(written) or MISSING


def _marked(stem: str, form: str) -> str:
    pieces = (
        markup.tinted(text, markup.BLUE) if is_changed else xml(text)
        for text, is_changed in stretches(stem, form)
    )
    return f'<span dir="auto">{"".join(pieces)}</span>'
