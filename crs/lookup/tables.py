"""The whole paradigm of an entry, in grids."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from crs.lookup.grids import Section, sections_of
from crs.lookup.hints import EntryForms
from crs.lookup.readings import GUESS, LEXICON, Reading
from crs.lookup.search.label_graph import named_cycles

if TYPE_CHECKING:
    from crs.language.description import Description
    from crs.language.outline import Outline
    from crs.lookup.affixes import Affixes
    from crs.lookup.entries import Entries
    from crs.lookup.interpreter import Interpreter


class EntryTable(NamedTuple):
    """The grids of one entry. `left_out` says what is not shown, if it has no end."""

    heading: str
    sections: list[Section]
    readings: list[Reading]
    left_out: str


def entry_table(
    interpreter: Interpreter,
    lemma: str,
    label: str,
    narrowed_to: frozenset[str] = frozenset(),
    source: str = LEXICON,
    laps: int = 1,
) -> EntryTable:
    """An entry's table from the rules. One that has no end is shown to `laps` rounds of a cycle."""
    description = interpreter.description
    pattern = description.patterns[label]
    is_infinite = interpreter.is_infinite(lemma, label)
    readings = interpreter.entry_paradigm(lemma, label, source, laps if is_infinite else None)
    left_out = ""
    if is_infinite:
        rounds = "; ".join(named_cycles(description.system, [label]))
        times = "once" if laps == 1 else f"{laps} times"
        left_out = f"Left out: the forms that go round the cycle {rounds} more than {times}."
        left_out += f" --depth {laps + 1} gives the next."
    forms = EntryForms(pattern.cells, pattern.inherent, readings)
    return _table(description, lemma, forms, narrowed_to, source)._replace(left_out=left_out)


def _table(
    outline: Outline | Description,
    lemma: str,
    forms: EntryForms,
    narrowed_to: frozenset[str],
    source: str,
) -> EntryTable:
    meanings, (table, *columns) = outline.features.position, forms.pattern
    readings = _narrowed(outline, forms.readings, narrowed_to)
    named = [table, *(c for c in columns if not {"=", ","} & set(c) and c not in meanings)]
    about = [outline.features.text(forms.inherent), f"pattern {' '.join(named)}"]
    if source == GUESS:
        about.append(GUESS)
    heading = f"{lemma} ({'; '.join(filter(None, about))})"
    return EntryTable(heading, sections_of(outline, readings, forms.inherent), readings, "")


def _narrowed(
    outline: Outline | Description, readings: list[Reading], narrowed_to: frozenset[str]
) -> list[Reading]:
    position = outline.features.position.__getitem__
    fitting = [reading for reading in readings if narrowed_to <= reading.meanings]
    return sorted(fitting, key=lambda reading: sorted(map(position, reading.meanings)))


def lemma_tables(
    entries: Entries, outline: Outline, lemma: str, narrowed_to: frozenset[str], laps: int = 1
) -> list[EntryTable]:
    """A table for each of a lemma's entries: from the index if it can, else from the rules."""
    indexed = [_table(outline, lemma, x, narrowed_to, LEXICON) for x in entries.indexed(lemma)]
    if indexed and (not entries.guess or any(table.readings for table in indexed)):
        return indexed

    def forms(label: str) -> list[Reading]:
        return _narrowed(outline, entries.first_paradigm(lemma, label), narrowed_to)

    labels, source = entries.labels(lemma, forms, narrowed_to.issubset)
    return [entry_table(entries.rules(), lemma, x, narrowed_to, source, laps) for x in labels]


def prefixed_tables(
    entries: Entries, affixes: Affixes, lemma: str, narrowed_to: frozenset[str]
) -> list[EntryTable]:
    """The tables of a lemma that is a prefix and an entry."""
    tables = []
    for split in affixes.prefix_splits(lemma):
        for label in entries.own_labels(split.host):
            description = entries.rules().description
            host = entry_table(entries.rules(), split.host, label, narrowed_to)
            if readings := [r for each in host.readings if (r := affixes.joined(split, each))]:
                sections = sections_of(description, readings, description.patterns[label].inherent)
                tables.append(EntryTable(split.prefix + host.heading, sections, readings, ""))
    return tables
