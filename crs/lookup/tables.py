"""The whole paradigm of an entry, in grids."""

from __future__ import annotations

from typing import NamedTuple

from crs.lookup.affixes import Affixes
from crs.lookup.entries import Entries
from crs.lookup.grids import Section, sections_of
from crs.lookup.interpreter import Interpreter
from crs.lookup.label_graph import named_cycles
from crs.lookup.readings import GUESS, LEXICON, Reading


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
    """An entry that has no end is shown to `laps` rounds of its cycles."""
    description = interpreter.description
    pattern = description.patterns[label]
    is_infinite = interpreter.is_infinite(lemma, label)
    readings = interpreter.entry_paradigm(lemma, label, source, laps if is_infinite else None)
    readings = [reading for reading in readings if narrowed_to <= reading.meanings]
    readings.sort(key=lambda reading: interpreter.vocabulary.sort_key(reading.meanings))
    left_out = ""
    if is_infinite:
        rounds = "; ".join(named_cycles(description.system, [label]))
        times = "once" if laps == 1 else f"{laps} times"
        left_out = f"Left out: the forms that go round the cycle {rounds} more than {times}."
        left_out += f" --depth {laps + 1} gives the next."
    meanings = description.features.position
    named = [c for c in pattern.cells[1:] if not {"=", ","} & set(c) and c not in meanings]
    named.insert(0, pattern.cells[0])
    about = [description.features.text(pattern.inherent), f"pattern {' '.join(named)}"]
    heading = f"{lemma} ({'; '.join(filter(None, [*about, GUESS * (source == GUESS)]))})"
    return EntryTable(
        heading, sections_of(description, readings, pattern.inherent), readings, left_out
    )


def lemma_tables(
    entries: Entries, lemma: str, narrowed_to: frozenset[str], laps: int = 1
) -> list[EntryTable]:
    interpreter = entries.interpreter

    def forms(label: str) -> list[Reading]:
        return entry_table(interpreter, lemma, label, narrowed_to).readings

    labels, source = entries.labels(lemma, forms, narrowed_to.issubset)
    return [entry_table(interpreter, lemma, label, narrowed_to, source, laps) for label in labels]


def prefixed_tables(
    interpreter: Interpreter, affixes: Affixes, lemma: str, narrowed_to: frozenset[str]
) -> list[EntryTable]:
    """The tables of a lemma that is a prefix and an entry."""
    description, tables = interpreter.description, []
    for split in affixes.prefix_splits(lemma):
        for label in description.labels(split.host):
            host = entry_table(interpreter, split.host, label, narrowed_to)
            if readings := [r for each in host.readings if (r := affixes.joined(split, each))]:
                sections = sections_of(description, readings, description.patterns[label].inherent)
                tables.append(EntryTable(split.prefix + host.heading, sections, readings, ""))
    return tables
