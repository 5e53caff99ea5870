"""A class's marks as a table and as CSV, and a student's feedback as a page."""

from __future__ import annotations

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence

from crs.base.characters import counted, display_width, printable
from crs.notebook.feedback.report import remark_html
from crs.notebook.grading.marking import Outcome, Result
from crs.notebook.grading.roster import told_apart
from crs.render import markup
from crs.render.escaping import spreadsheet, xml

_FILE_NAME_BYTES = 200
_UNFIT_FOR_FILE_NAME = r'^\.|[/\\:*?"<>|]' if sys.platform == "win32" else r"^\.|[/\\]"
_NOTE_LENGTH = 120
_HEAD = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em; }
pre { font-size: .85em; }
</style>
"""


def table_lines(results: Sequence[Result]) -> Iterator[str]:
    """The marks for a terminal. What could not be checked has a star, and a line that says why."""
    outcomes = results[0].outcomes
    table = [["student", *_headings(outcomes)]]
    for result, label in zip(results, labels_of(results), strict=True):
        marks = [number(x.marks) + ("*" if x.error else "") for x in result.outcomes]
        table.append([label, *marks, number(result.marks)])
    table.append(["out of", *(number(x.task.worth) for x in outcomes), number(results[0].worth)])
    table = [list(map(printable, row)) for row in table]
    widths = [max(map(display_width, column)) for column in zip(*table, strict=True)]
    for row in table:
        gaps = [" " * (width - display_width(x)) for x, width in zip(row, widths, strict=True)]
        yield "  ".join([row[0] + gaps[0], *map(str.__add__, gaps[1:], row[1:])])
    for result, label in zip(results, labels_of(results), strict=True):
        yield from (printable(f"* {label}: {note}") for note in _errors(result.outcomes))
        yield from (printable(f"  {label}: {note}") for note in _other_notes(result))


def labels_of(results: Sequence[Result]) -> list[str]:
    """The students' names, with their ids where two have one name."""
    students = [each.student for each in results]
    counts = Counter(each.name.casefold() for each in students)
    return [
        f"{x.name} {x.id}".strip() if counts[x.name.casefold()] > 1 else x.name for x in students
    ]


def csv_text(results: Sequence[Result]) -> str:
    """The marks, with ids if there are any. By its byte-order mark a spreadsheet knows UTF-8."""
    rows = [["student", "id", *_headings(results[0].outcomes), "notes"]]
    for each in results:
        marks = [number(outcome.marks) for outcome in each.outcomes]
        notes = "; ".join([*_errors(each.outcomes), *_other_notes(each)])
        rows.append([each.student.name, each.student.id, *marks, number(each.marks), notes])
    if not any(each.student.id for each in results):
        rows = [[name, *rest] for name, _, *rest in rows]
    text = io.StringIO()
    csv.writer(text).writerows([spreadsheet(printable(x)) for x in row] for row in rows)
    return f"\ufeff{text.getvalue()}"


def feedback_pages(results: Sequence[Result]) -> dict[str, str]:
    """Each student's page, by the name of its file."""
    stems = told_apart([_file_stem(label) for label in labels_of(results)])
    return {f"{stem}.html": _page(each) for stem, each in zip(stems, results, strict=True)}


def number(marks: float) -> str:
    return f"{marks:.2f}".rstrip("0").removesuffix(".")


def _file_stem(name: str) -> str:
    safe = "".join(letter if printable(letter) == letter else "_" for letter in name)
    safe = re.sub(_UNFIT_FOR_FILE_NAME, "_", safe)
    return safe.encode()[:_FILE_NAME_BYTES].decode(errors="ignore") or "_"


def _page(result: Result) -> str:
    title = f"{xml(result.student.name)}: {number(result.marks)} of {number(result.worth)}"
    parts = [f"{_HEAD}<title>{title}</title>\n</head>\n<body>\n<h1>{title}</h1>"]
    parts += (markup.line(xml(f"Note: {notice}.")) for notice in result.notices)
    parts += map(markup.block, result.faults)
    parts += (part for outcome in result.outcomes for part in _section(outcome))
    return "\n".join([*parts, "</body>\n</html>\n"])


def _section(outcome: Outcome) -> Iterator[str]:
    task, count = outcome.task, len(outcome.task.requirements)
    marks = f"{number(outcome.marks)} of {number(task.worth)}"
    yield f"<h2>{xml(f'Exercise {task.name}'.strip())}: {marks}</h2>"
    if outcome.file:
        yield markup.line(f"From <code>{xml(outcome.file)}</code>.")
    if outcome.error:
        yield markup.line("The grammar could not be checked.") + markup.block(outcome.error)
        return
    score = f"{outcome.met} of {counted(count, 'requirement')} met."
    if outcome.given:
        score += f" Marks count from the {outcome.given} that were met as it was handed out."
    yield markup.line(score)
    yield from map(markup.block, outcome.warnings)
    for heading, remarks in outcome.groups:
        yield f"<h3>{xml(heading)}</h3>" if heading else ""
        for verdict, text, details, account in remarks:
            yield remark_html(verdict, text, details, markup.block(account) if account else "")


def _headings(outcomes: Sequence[Outcome]) -> list[str]:
    return [*(each.task.name or "marks" for each in outcomes), "total"]


def _errors(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """The start of each error, with the exercises that it has cost."""
    costs: dict[str, list[str]] = {}
    for each in (x for x in outcomes if x.error):
        costs.setdefault(_start_of(each.error), []).append(each.task.name)
    for error, names in costs.items():
        yield ": ".join(filter(None, [", ".join(names), error]))


def _other_notes(result: Result) -> list[str]:
    lateness = ["handed in late"] if result.student.is_late else []
    return [*lateness, *result.notices, *map(_start_of, result.faults)]


def _start_of(error: str) -> str:
    first = error.partition("\n")[0].partition(". ")[0]
    return first if len(first) <= _NOTE_LENGTH else f"{first[:_NOTE_LENGTH]}…"
