"""The paradigm of a lemma, as an object that prints itself as grids."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs.characters import display_width, printable
from crs.query.grids import Section, Variant, sections_of
from crs.query.interpreter import Interpreter
from crs.query.label_graph import cycles
from crs.query.readings import GUESS, LEXICON, Meanings, Reading

MISSING = "—"


class EntryTable(NamedTuple):
    """The grids of one entry. `left_out` says what is not shown, if it has no end."""

    heading: str
    sections: list[Section]
    readings: list[Reading]
    left_out: str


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
        from crs.render.html import table_html

        return table_html(self.lemma, self._entries)


def entry_table(
    interpreter: Interpreter,
    lemma: str,
    label: str,
    narrowed_to: frozenset[str] = frozenset(),
    source: str = LEXICON,
    laps: int = 1,
) -> EntryTable:
    """An entry that has no end is shown to `laps` rounds of its cycles."""
    description = interpreter.description
    pattern = description.patterns[label]
    is_infinite = interpreter.is_infinite(lemma, label)
    readings = interpreter.entry_paradigm(lemma, label, source, laps if is_infinite else None)
    readings = [reading for reading in readings if narrowed_to <= reading.meanings]
    readings.sort(key=lambda reading: interpreter.vocabulary.sort_key(reading.meanings))
    left_out = ""
    if is_infinite:
        rounds = "; ".join(" → ".join(cycle) for cycle in cycles(description.system, [label]))
        times = "once" if laps == 1 else f"{laps} times"
        left_out = f"Left out: the forms that go round the cycle {rounds} more than {times}."
    meanings = description.features.position
    named = [c for c in pattern.cells[1:] if not {"=", ","} & set(c) and c not in meanings]
    named.insert(0, pattern.cells[0])
    about = [description.features.text(pattern.inherent), f"pattern {' '.join(named)}"]
    heading = f"{lemma} ({'; '.join(filter(None, [*about, GUESS * (source == GUESS)]))})"
    return EntryTable(
        heading, sections_of(description, readings, pattern.inherent), readings, left_out
    )


def cell_text(variants: list[Variant]) -> str:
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
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            text + " " * (width - display_width(text))
            for text, width in zip(row, widths, strict=True)
            if width
        ).rstrip()
        for row in rows
    ]
    return "\n".join([printable(section.title), *lines] if section.title else lines)
