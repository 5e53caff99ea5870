"""Marks written into the sheet that Moodle or Canvas has exported, so that it can be imported.

    Identifier,Full name,Status,Grade,Maximum grade,…      Moodle's grading worksheet
    Participant 4711,Eva Nová,Submitted,,20.00,…

    Student,ID,SIS Login ID,Section,Nouns (311),…          Canvas
        Points Possible,,,,20.00,…
    "Nová, Eva",4711,enova,A,,…

Any other sheet with a row for each student is filled by their names. Only the one column changes.
"""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from crs import files
from crs.base.characters import counted, listed, without_accents
from crs.errors import Place, did_you_mean, fault
from crs.notebook.grading.marking import Result
from crs.notebook.grading.roster import Student
from crs.notebook.grading.sheets import labels_of, number

SHEET_BYTES = 10_000_000
SHEET_CELLS = 2_000_000
_MARK = "\ufeff"
_HEADER_ROWS = 10
# Canvas ends an assignment's heading with its number, and Moodle's gradebook starts it with a kind.
_ASSIGNMENT = re.compile(r"(?P<title>.+) \(\d+\)|Assignment: (?P<name>.+) \(Real\)")
# Moodle writes the word in the teacher's language.
_PARTICIPANT = re.compile(r"[^\W\d_][^\d_@.]*(\d+)")
_NUMBER = re.compile(r"\d{1,9}([.,]\d+)?")


class Gradebook:
    """An exported sheet, and its column that takes the marks."""

    def __init__(self, path: str, heading: str | None, encoding: str | None) -> None:
        self._place = Place(path)
        data = files.read_bytes(path)
        if len(data) > SHEET_BYTES:
            raise fault(
                self._place, f"this sheet is larger than the limit of {SHEET_BYTES:,} bytes"
            )
        text = "".join(files.exact_chunks(io.BytesIO(data), path, encoding))
        self._start = _MARK if text.startswith(_MARK) else ""
        self._separator, self._rows = self._parsed(text.removeprefix(_MARK))
        widths = [sum(map(bool, row)) for row in self._rows[:_HEADER_ROWS]]
        if max(widths, default=0) < 2:
            remedy = "Export it from the gradebook again, as CSV."
            raise fault(self._place, "this is not a sheet with a row for each student", remedy)
        top = next(n for n, width in enumerate(widths) if width > 1)
        self._header = [each.strip() for each in self._rows[top]]
        body = [row for row in self._rows[top + 1 :] if any(map(str.strip, row))]
        if len(body) * len(self._header) > SHEET_CELLS:
            raise fault(self._place, f"this sheet has more cells than the limit of {SHEET_CELLS:,}")
        for row in body:
            row += [""] * (len(self._header) - len(row))
        self._column = self._column_headed(heading)
        self._students = [x for x in body if any(x[:2]) and not _is_of_points(x)]
        self._participants = self._participant_ids()
        self._maximum = self._maximum_in(body)
        self._ids = self._ids_of_rows()
        self._names = [_names_in(row) for row in self._students]

    def filled(self, results: Sequence[Result]) -> tuple[str, list[str]]:
        """The sheet with the marks in it, and what the teacher should know of it."""
        rows = [self._rows_of(each.student) for each in results]
        claims = Counter(n for numbers in rows for n in numbers)
        notices, count, changed = [], 0, 0
        for result, label, numbers in zip(results, labels_of(results), rows, strict=True):
            if len(numbers) != 1 or claims[numbers[0]] > 1:
                reason = (
                    "their row cannot be told from another's"
                    if numbers
                    else "it has no row for them"
                )
                notices.append(f"{label} is NOT in gradebook.csv: {reason}.")
                continue
            row, mark = self._students[numbers[0]], self._mark(result)
            if result.student.id and _letters(result.student.name) not in self._names[numbers[0]]:
                notices.append(f"Check {label}: their id is that of {', '.join(row[:2])}.")
            changed += _value(row[self._column]) not in (None, _value(mark))
            row[self._column] = mark
            count += 1
        text = io.StringIO()
        csv.writer(text, delimiter=self._separator).writerows(self._rows)
        return self._start + text.getvalue(), [self._summary(count, changed, results[0]), *notices]

    def _summary(self, count: int, changed: int, result: Result) -> str:
        scale = f"out of {number(result.worth)}"
        if not (maximum := _value(self._maximum)):
            scale += ", as the sheet states no maximum to scale to"
        elif maximum != result.worth:
            scale = f"scaled from {number(result.worth)} to {number(maximum)}"
        parts = [f"{counted(count, 'mark')} in the column {self._header[self._column]!r}, {scale}"]
        if changed:
            parts.append(f"{counted(changed, 'earlier mark')} replaced")
        if others := len(self._students) - count:
            parts.append(f"{counted(others, 'row')} left unchanged")
        return f"gradebook.csv: {'; '.join(parts)}."

    def _mark(self, result: Result) -> str:
        maximum = _value(self._maximum)
        mark = result.marks * maximum / result.worth if maximum and result.worth else result.marks
        return number(mark).replace(".", "," if "," in self._maximum else ".")

    def _parsed(self, text: str) -> tuple[str, list[list[str]]]:
        start = "\n".join(text.splitlines()[:_HEADER_ROWS])
        separator = max(",;\t", key=re.sub(r'"[^"]*"|\d,\d', "", start).count)
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
        try:
            return separator, list(reader)
        except csv.Error as error:
            place = Place(self._place.file, reader.line_num)
            raise fault(place, f"this is not CSV: {error}", "Export the sheet again.") from None

    def _column_headed(self, wanted: str | None) -> int:
        """By its heading or its assignment's title. With none, the only one that it could be."""
        matches = {n: _ASSIGNMENT.fullmatch(each) for n, each in enumerate(self._header)}
        titles = {n: match["title"] or match["name"] for n, match in matches.items() if match}
        key = (wanted or "grade").strip().casefold()
        found = [n for n, each in enumerate(self._header) if each.casefold() == key]
        found = found or [n for n, x in titles.items() if not wanted or x.casefold() == key]
        if len(found) == 1:
            return found[0]
        choices = [self._header[n] for n in found or titles] or list(filter(None, self._header))
        remedy = f"Give --column one of {listed(map(repr, choices), 'or', most=30)}."
        if wanted and not found:
            message = f"there is no column {wanted!r}"
            raise fault(self._place, message, did_you_mean(wanted, choices, remedy))
        raise fault(self._place, "it is not clear which column takes the marks", remedy)

    def _maximum_in(self, body: Sequence[list[str]]) -> str:
        """Canvas has a row for it. Moodle's worksheet repeats it in the column after the marks."""
        for row in body:
            if _is_of_points(row):
                return row[self._column].strip()
        if "Scale" in self._header and self._participants:
            message = "this assignment is graded on a scale of words"
            raise fault(
                self._place, message, "Set its grade to points, and export the sheet again."
            )
        headed = [n for n, each in enumerate(self._header) if each.casefold() == "maximum grade"]
        column = headed[0] if headed else self._column + 1
        if not (headed or self._participants) or column == len(self._header):
            return ""
        values = Counter(row[column].strip() for row in self._students)
        return max(values, key=values.__getitem__, default="")

    def _participant_ids(self) -> list[str]:
        """The numbers in the identifiers of Moodle's worksheet; none in any other sheet."""
        column = self._header.index("Identifier") if "Identifier" in self._header else 0
        found = [_PARTICIPANT.fullmatch(row[column].strip()) for row in self._students]
        is_worksheet = 2 * sum(map(bool, found)) > len(found)
        return [each[1] if each else "" for each in found] if is_worksheet else []

    def _ids_of_rows(self) -> list[str]:
        """The ids that the names of the files have too; none if the sheet lacks them."""
        if "ID" in self._header:
            return [row[self._header.index("ID")].strip() for row in self._students]
        return self._participants

    def _rows_of(self, student: Student) -> list[int]:
        if student.id and self._ids:
            return [n for n, each in enumerate(self._ids) if each == student.id]
        return [n for n, names in enumerate(self._names) if _letters(student.name) in names]


def _is_of_points(row: Sequence[str]) -> bool:
    return any(each.strip().casefold() == "points possible" for each in row)


def _names_in(row: Sequence[str]) -> set[str]:
    """All that may name a row's student: a cell, a login, two cells or halves in either order."""
    cells = [each.partition("@")[0] for each in row[:6]]
    halves = [cells[:2], cells[1:3], *(re.split(r",|\s(?=\S+$)", x, maxsplit=1) for x in cells)]
    joined = ["".join(order) for pair in halves for order in (pair, pair[::-1])]
    return set(map(_letters, [*cells, *joined, row[0].rstrip("0123456789")])) - {""}


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", without_accents(name).casefold())


def _value(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell.strip()) else None
