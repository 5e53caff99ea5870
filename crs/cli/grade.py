"""Mark a class's homework against a file of exercises.

A SUBMISSION is one student's .crs file, notebook, or folder of them. Of a notebook only the %%crs
cells are read, and no Python is run. A submission reads no files and has limited time and memory,
so a broken or endless one costs only its own marks.
"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from crs import files
from crs.base.characters import counted, listed
from crs.cli import console
from crs.cli.course import make_folder
from crs.errors import Place, did_you_mean, fault
from crs.language.reading.sources import read_source
from crs.notebook import course
from crs.notebook.exercise import GRAMMAR, kind_of_answer
from crs.notebook.grading import sheets
from crs.notebook.grading.marking import Marker
from crs.notebook.grading.submissions import Submission, student_names
from crs.notebook.requirements import Task, read_task_file

EXAMPLES = """\
  crs grade homework.txt handed-in/* -o marks
  crs grade homework.txt handed-in/* -o marks --hidden more-words.txt
  crs grade 3 handed-in/*.ipynb      # the exercises of the course's part 3"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tests", metavar="TESTS", help="a file of exercises, or the number of a part of the course"
    )
    parser.add_argument("submissions", metavar="SUBMISSION", nargs="+", help="one for each student")
    parser.add_argument(
        "-o", "--output", metavar="FOLDER", help="write marks.csv and a page for each student here"
    )
    parser.add_argument(
        "--hidden",
        metavar="FILE",
        action="append",
        default=[],
        help="more requirements and words, which the feedback only counts; may be repeated",
    )
    parser.add_argument(
        "--template", metavar="FILE", help="the homework as handed out: what it does earns no marks"
    )
    parser.add_argument("--reveal", action="store_true", help="name hidden words in the feedback")
    parser.add_argument("--encoding", metavar="NAME", help="of files that are not Unicode")


def run(arguments: Namespace) -> int:
    tests, template = arguments.tests, arguments.template
    if not os.path.isfile(tests) and (part := course.part_named(tests)):
        tests, template = part.checks, template or part.notebook
    tasks = _tasks(tests, arguments)
    paths = list(map(Path, dict.fromkeys(arguments.submissions)))
    for path in (each for each in (*paths, template) if each and not os.path.lexists(each)):
        raise fault(Place(str(path)), "there is no such submission", "Check the path.")
    if arguments.output:
        make_folder(Path(arguments.output))
    results, pages = {}, {}
    marker = Marker(tasks, reveals=arguments.reveal)
    with closing(marker), console.progress("Marking", len(paths)) as advance:
        for each in (
            marker.discount(Submission(Path(template), arguments.encoding)) if template else ()
        ):
            console.say(f"The template is ignored for exercise {each.task.name}: {each.error}")
        for student, path in zip(student_names(paths), paths, strict=True):
            submission = Submission(path, arguments.encoding)
            results[student] = outcomes = marker.outcomes(submission)
            pages[f"{student}.html"] = sheets.feedback_page(student, outcomes, submission.faults)
            advance(1)
    print("\n".join(sheets.table_lines(results)))
    if not arguments.output:
        console.say("For a CSV file and a feedback page for each student, add -o FOLDER.")
        return 0
    for name, text in {"marks.csv": sheets.csv_text(results), **pages}.items():
        files.write_text(Path(arguments.output, name), text)
    console.say(
        f"Wrote marks.csv and {counted(len(pages), 'feedback page')} to {arguments.output}."
    )
    return 0


def _tasks(path: str | Path, arguments: Namespace) -> list[Task]:
    tasks = read_task_file(read_source(path, arguments.encoding))
    for extra in arguments.hidden:
        _hide(read_task_file(read_source(extra, arguments.encoding)), tasks)
    by_hand = [x.name for x in tasks if x.cell == "-" or kind_of_answer(x) != GRAMMAR]
    if len(by_hand) == len(tasks):
        message = "no exercise here is answered by a grammar"
        raise fault(Place(arguments.tests), message, "Python is not run, so mark these by hand.")
    if by_hand:
        console.say(f"Left out, as their answers are Python: {listed(by_hand, most=100)}.")
    return [task for task in tasks if task.name not in by_hand]


def _hide(extras: Sequence[Task], tasks: Sequence[Task]) -> None:
    named = {task.name: task for task in tasks}
    for extra in extras:
        task = tasks[0] if len(tasks) == 1 and not extra.name else named.get(extra.name)
        if task is None:
            remedy = did_you_mean(extra.name, named, f"Start it with: exercise: {tasks[0].name}")
            raise fault(extra.place, "these lines belong to none of the exercises", remedy)
        task.hidden.extend(extra.shown)
        task.hidden.extend(extra.hidden)
