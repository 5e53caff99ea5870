"""The paradigm of a lemma, as an object that prints itself as grids."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from crs.base.characters import printable
from crs.lookup.grids import MISSING, GridForm, Section
from crs.lookup.readings import Meanings, Reading
from crs.lookup.tables import EntryTable
from crs.render.layout import aligned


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
        from crs.render.table_html import table_html

        return table_html(self.lemma, self._entries)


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
