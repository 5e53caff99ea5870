"""A class's marks as a table and as CSV, and a student's feedback as a page."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Mapping, Sequence

from crs.base.characters import counted, display_width, printable
from crs.notebook.grading.marking import Outcome
from crs.render import markup
from crs.render.escaping import spreadsheet, xml

Results = Mapping[str, Sequence[Outcome]]
_NOTE_LENGTH = 90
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


def table_lines(results: Results) -> Iterator[str]:
    """An exercise that could not be checked has a star, and a line below that says why."""
    header, *rows = _rows(results)
    for row, outcomes in zip(rows, results.values(), strict=True):
        row[1:-2] = [x + "*" * bool(y.error) for x, y in zip(row[1:-2], outcomes, strict=True)]
    worth = [each.task.worth for each in next(iter(results.values()))]
    table = [
        header[:-1],
        *(row[:-1] for row in rows),
        ["out of", *map(_number, [*worth, sum(worth)])],
    ]
    table = [list(map(printable, row)) for row in table]
    widths = [max(map(display_width, column)) for column in zip(*table, strict=True)]
    for row in table:
        gaps = [" " * (width - display_width(x)) for x, width in zip(row, widths, strict=True)]
        yield "  ".join([row[0] + gaps[0], *map(str.__add__, gaps[1:], row[1:])])
    for student, outcomes in results.items():
        yield from (printable(f"* {student}: {note}") for note in _notes(outcomes))


def csv_text(results: Results) -> str:
    """With a byte-order mark, by which a spreadsheet knows UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([spreadsheet(printable(x)) for x in row] for row in _rows(results))
    return f"\ufeff{text.getvalue()}"


def feedback_page(student: str, outcomes: Sequence[Outcome], faults: Sequence[str]) -> str:
    total, worth = sum(x.marks for x in outcomes), sum(x.task.worth for x in outcomes)
    title = f"{xml(student)}: {_number(total)} of {_number(worth)}"
    parts = [f"{_HEAD}<title>{title}</title>\n</head>\n<body>\n<h1>{title}</h1>"]
    parts += (markup.block(x) for x in faults if not any(x in y.error for y in outcomes))
    parts += (part for outcome in outcomes for part in _section(outcome))
    return "\n".join([*parts, "</body>\n</html>\n"])


def _section(outcome: Outcome) -> Iterator[str]:
    task, count = outcome.task, len(outcome.task.requirements)
    marks = f"{_number(outcome.marks)} of {_number(task.worth)}"
    yield f"<h2>{xml(f'Exercise {task.name}'.strip())}: {marks}</h2>"
    if outcome.error:
        yield markup.line("The grammar could not be checked.") + markup.block(outcome.error)
        return
    given = f" Marks count from the {outcome.given} that were met as it was handed out."
    yield markup.line(
        f"{outcome.met} of {counted(count, 'requirement')} met.{given * bool(outcome.given)}"
    )
    yield from map(markup.block, outcome.warnings)
    for heading, remarks in outcome.groups:
        yield f"<h3>{xml(heading)}</h3>" if heading else ""
        for verdict, text, account in remarks:
            line = f"{markup.badge(verdict, markup.AMBER) if verdict else ''} {xml(text)}"
            yield markup.folded(line, markup.block(account)) if account else markup.line(line)


def _rows(results: Results) -> list[list[str]]:
    names = [each.task.name or "marks" for each in next(iter(results.values()))]
    rows = [["student", *names, "total", "notes"]]
    for student, outcomes in results.items():
        marks = [each.marks for each in outcomes]
        rows.append([student, *map(_number, [*marks, sum(marks)]), "; ".join(_notes(outcomes))])
    return rows


def _notes(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """The start of each error, with the exercises that it has cost."""
    costs: dict[str, list[str]] = {}
    for each in (x for x in outcomes if x.error):
        first = each.error.partition("\n")[0].partition(". ")[0]
        costs.setdefault(first[:_NOTE_LENGTH] + "…" * bool(first[_NOTE_LENGTH:]), []).append(
            each.task.name
        )
    for error, names in costs.items():
        yield ": ".join(filter(None, [", ".join(names), error]))


def _number(marks: float) -> str:
    return f"{marks:.2f}".rstrip("0").removesuffix(".")
