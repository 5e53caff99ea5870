"""Normalised tables, as an SQL script or as an SQLite file."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing

from crs.export.contents.entries import ExportedEntries
from crs.export.contents.selection import Selection
from crs.lookup.readings import Meanings

VERSION = 1
_Value = str | int | None
_Rows = list[tuple[_Value, ...]]
_ROWS_AT_ONCE = 500

_TABLES = """\
CREATE TABLE about (name TEXT NOT NULL, value TEXT NOT NULL);
CREATE TABLE meaning (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, category TEXT);
CREATE TABLE cell (id INTEGER PRIMARY KEY, meanings TEXT NOT NULL UNIQUE);
CREATE TABLE cell_meaning (
  cell_id INTEGER NOT NULL REFERENCES cell (id),
  meaning_id INTEGER NOT NULL REFERENCES meaning (id),
  PRIMARY KEY (cell_id, meaning_id)
);
CREATE TABLE pattern (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  columns TEXT NOT NULL,
  inherent_cell_id INTEGER NOT NULL REFERENCES cell (id)
);
CREATE TABLE entry (
  id INTEGER PRIMARY KEY,
  lemma TEXT NOT NULL,
  pattern_id INTEGER REFERENCES pattern (id)
);
CREATE TABLE form (
  entry_id INTEGER NOT NULL REFERENCES entry (id),
  cell_id INTEGER NOT NULL REFERENCES cell (id),
  variant INTEGER NOT NULL,
  form TEXT NOT NULL,
  bound INTEGER NOT NULL,
  PRIMARY KEY (entry_id, cell_id, variant)
){form_options};
"""
_INDEXES = """\
CREATE INDEX form_by_form ON form (form);
CREATE INDEX entry_by_lemma ON entry (lemma);
CREATE INDEX cell_by_meaning ON cell_meaning (meaning_id);
CREATE VIEW reading AS
  SELECT DISTINCT form.form, entry.lemma, cell.meanings
  FROM form JOIN entry ON entry.id = form.entry_id JOIN cell ON cell.id = form.cell_id
  WHERE form.bound = 0;
"""


def sql(selection: Selection) -> Iterator[str]:
    entries = ExportedEntries(selection, compounds=True)
    yield from selection.heading("-- ")
    yield "BEGIN;\n" + _TABLES.format(form_options="")
    for table, rows in _Tables(selection).batches(entries):
        values = ",\n".join(f"({', '.join(map(_literal, row))})" for row in rows)
        yield f"INSERT INTO {table} VALUES\n{values};\n"
    yield f"{_INDEXES}COMMIT;\n"


def write_sqlite(selection: Selection, path: str) -> None:
    entries = ExportedEntries(selection, compounds=True)
    try:
        with closing(sqlite3.connect(path)) as database:
            # The file is a temporary one until it is whole, so it needs no journal.
            database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
            database.executescript(_TABLES.format(form_options=" WITHOUT ROWID"))
            for table, rows in _Tables(selection).batches(entries):
                slots = ", ".join("?" * len(rows[0]))
                database.executemany(f"INSERT INTO {table} VALUES ({slots})", rows)
            database.commit()
            database.executescript(_INDEXES)
    except sqlite3.OperationalError as error:
        raise OSError(str(error)) from None


class _Tables:
    """Rows waiting to be written, each table's after those of the tables it refers to."""

    def __init__(self, selection: Selection) -> None:
        features = selection.description.features
        self._meaning_ids = {name: number for number, name in enumerate(features.position, 1)}
        self._cell_ids: dict[Meanings, int] = {}
        self._pattern_ids: dict[tuple[str, ...], int] = {}
        about: _Rows = [("version", str(VERSION)), ("morphology", selection.name)]
        self._rows: dict[str, _Rows] = {
            "about": about + [("note", note) for note in selection.notes],
            "meaning": [(n, m, features.category_of.get(m)) for m, n in self._meaning_ids.items()],
            **{table: [] for table in ("cell", "cell_meaning", "pattern", "entry", "form")},
        }

    def batches(self, entries: ExportedEntries) -> Iterator[tuple[str, _Rows]]:
        forms = self._rows["form"]
        for number, entry in enumerate(entries, 1):
            pattern = self._pattern_id(entry.pattern, entry.inherent) if entry.pattern else None
            self._rows["entry"].append((number, entry.lemma, pattern))
            previous, variant = None, 0
            for meanings, form in entry.cells:
                previous, variant = meanings, variant + 1 if meanings == previous else 1
                bound = int(entries.is_bound(entry, meanings))
                forms.append((number, self._cell_id(meanings), variant, form, bound))
            if len(forms) >= 20 * _ROWS_AT_ONCE:
                yield from self._flush()
        yield from self._flush()

    def _flush(self) -> Iterator[tuple[str, _Rows]]:
        for table, rows in self._rows.items():
            for start in range(0, len(rows), _ROWS_AT_ONCE):
                yield table, rows[start : start + _ROWS_AT_ONCE]
            rows.clear()

    def _cell_id(self, meanings: Meanings) -> int:
        if meanings not in self._cell_ids:
            number = self._cell_ids[meanings] = len(self._cell_ids) + 1
            self._rows["cell"].append((number, str(meanings)))
            self._rows["cell_meaning"] += [(number, self._meaning_ids[m]) for m in meanings]
        return self._cell_ids[meanings]

    def _pattern_id(self, pattern: tuple[str, ...], inherent: Meanings) -> int:
        if pattern not in self._pattern_ids:
            number = self._pattern_ids[pattern] = len(self._pattern_ids) + 1
            row = (number, pattern[0], " ".join(pattern[1:]), self._cell_id(inherent))
            self._rows["pattern"].append(row)
        return self._pattern_ids[pattern]


def _literal(value: _Value) -> str:
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    return "NULL" if value is None else str(value)
