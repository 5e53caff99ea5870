"""The paradigm of a lemma, as an object that shows itself as grids, in text or HTML."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from crs.base.characters import counted, printable
from crs.lookup.grids import MISSING, GridForm, Section
from crs.lookup.readings import Meanings, Reading
from crs.lookup.tables import EntryTable
from crs.render import markup
from crs.render.changes import stem_of, stretches
from crs.render.escaping import xml
from crs.render.layout import aligned

# A larger paradigm starts with only its first grids unfolded.
_MOST_OPEN_GRIDS = 6


class Table:
    """Every form of a lemma. Iterating gives readings; `cells` maps meanings to their forms."""

    def __init__(self, lemma: str, entries: Iterable[EntryTable]) -> None:
        self.lemma = lemma
        self._entries = [entry for entry in entries if entry.readings]

    @property
    def cells(self) -> dict[Meanings, list[str]]:
        cells: dict[Meanings, list[str]] = {}
        for reading in self:
            cells.setdefault(reading.meanings, []).append(reading.form)
        return cells

    def __iter__(self) -> Iterator[Reading]:
        return iter(dict.fromkeys(each for entry in self._entries for each in entry.readings))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __str__(self) -> str:
        return "\n\n".join(map(_entry_text, self._entries))

    def __repr__(self) -> str:
        return str(self) or f"<no forms of {self.lemma!r}>"

    def _repr_html_(self) -> str:
        parts = [_entry_html(self.lemma, entry) for entry in self._entries]
        empty = markup.line(markup.aside(f"no forms of {self.lemma}"))
        return markup.display("table", *parts or [empty])


def cell_text(variants: list[GridForm]) -> str:
    written = (f"{form} [{style}]" if style else form for form, style in variants)
    return ", ".join(written) or MISSING


def _entry_text(entry: EntryTable) -> str:
    blocks = [printable(entry.heading), *map(_section_text, entry.sections)]
    return "\n\n".join([*blocks, printable(entry.left_out)] if entry.left_out else blocks)


def _section_text(section: Section) -> str:
    rows = [
        [heading, *map(cell_text, cells)]
        for heading, cells in zip(section.rows, section.cells, strict=True)
    ]
    if any(section.columns):
        rows.insert(0, ["", *section.columns])
    lines = list(aligned(rows))
    return "\n".join([printable(section.title), *lines] if section.title else lines)


def _entry_html(lemma: str, entry: EntryTable) -> str:
    """An entry's grids, with the changed part of each form marked."""
    stem = stem_of(lemma, (reading.form for reading in entry.readings))
    about = entry.heading.removeprefix(lemma)
    heading = markup.line(f"<b>{markup.word(lemma)}</b>{xml(about)}")
    grids = [_section_html(stem, section) for section in entry.sections]
    shown, rest = _side_by_side(grids[:_MOST_OPEN_GRIDS]), grids[_MOST_OPEN_GRIDS:]
    if rest:
        shown += markup.folded(counted(len(rest), "more grid"), _side_by_side(rest))
    return heading + shown + (markup.line(markup.aside(entry.left_out)) if entry.left_out else "")


def _side_by_side(grids: Sequence[str]) -> str:
    style = "display:inline-block;vertical-align:top;margin:0 1.5em .6em 0"
    return "".join(f'<div style="{style}">{each}</div>' for each in grids)


def _section_html(stem: str, section: Section) -> str:
    rows = [
        [xml(heading), *(_cell_html(stem, variants) for variants in cells)]
        for heading, cells in zip(section.rows, section.cells, strict=True)
    ]
    title = f"<i>{xml(section.title)}</i>" if section.title else ""
    return markup.grid([title, *map(xml, section.columns)], rows, has_row_headings=True)


def _cell_html(stem: str, variants: Sequence[GridForm]) -> str:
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
