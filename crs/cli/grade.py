"""Mark a class's homework against a file of exercises.

A SUBMISSION is the zip that Moodle or Canvas gives, the class's folder, or one student's .crs file,
notebook or folder. Of a notebook only the %%crs cells are read, and no Python is run. A student's
grammar has limited time and memory, so a broken or endless one costs only its own marks.
"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path

from crs.base.characters import counted, listed
from crs.cli import console
from crs.cli.course import make_folder
from crs.errors import Place, RequestError, did_you_mean, fault
from crs.language.reading.sources import read_source
from crs.notebook import course
from crs.notebook.checking.requirements import Task, read_task_file
from crs.notebook.exercise import GRAMMAR, kind_of_answer
from crs.notebook.grading import sheets
from crs.notebook.grading.gradebook import Gradebook
from crs.notebook.grading.marking import Marker, Result
from crs.notebook.grading.roster import Student, roster_of
from crs.notebook.grading.submissions import Submission
from crs.notebook.grading.uploads import uploads_in
from crs.notebook.grading.writing import write_together

EXAMPLES = """\
  crs grade homework.txt submissions.zip -o marks --gradebook grades.csv
  crs grade homework.txt handed-in/* -o marks --hidden more-words.txt
  crs grade 3 handed-in/*.ipynb      # the exercises of the course's part 3"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tests", metavar="TESTS", help="a file of exercises, or the number of a part of the course"
    )
    parser.add_argument(
        "submissions", metavar="SUBMISSION", nargs="+", help="the class, or a student"
    )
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
    parser.add_argument(
        "--gradebook", metavar="FILE", help="a sheet from Moodle or Canvas, to fill in a copy of"
    )
    parser.add_argument("--column", metavar="HEADING", help="the gradebook's column for the marks")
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
    gradebook = _gradebook(arguments)
    if arguments.output:
        make_folder(Path(arguments.output))
    results = _results(paths, tasks, template, arguments)
    print("\n".join(sheets.table_lines(results)))
    if arguments.output:
        _write(results, gradebook, Path(arguments.output))
    else:
        console.say("For a CSV file and a feedback page for each student, add -o FOLDER.")
    return 0


def _results(
    paths: Sequence[Path], tasks: Sequence[Task], template: str | None, arguments: Namespace
) -> list[Result]:
    cells = {task.grammar_name for task in tasks}
    handed_out = None

    def submission_of(student: Student) -> Submission:
        return Submission(
            student.uploads,
            cells,
            arguments.encoding,
            is_one_file=student.is_one_file,
            handed_out=handed_out,
        )

    def compete(students: Sequence[Student]) -> bool:
        """Whether these are not parts of one answer: two answer alike, or folders do not add up."""
        submissions = list(map(submission_of, students))
        answered = [[x for x in cells if each.answers(x)] for each in submissions]
        if max(Counter(x for each in answered for x in each).values(), default=0) > 1:
            return True
        pairs = zip(students, submissions, strict=True)
        folders = [x for x, submission in pairs if submission.files and not x.is_one_file]
        return len(folders) > 1 and sum(map(bool, answered)) < 2

    with ExitStack() as stack:
        marker = stack.enter_context(closing(Marker(tasks, reveals=arguments.reveal)))
        if template:
            path = Path(template).resolve()
            handed_out = submission_of(
                Student("", uploads_in(path, stack), is_one_file=path.is_file())
            )
            for each in marker.discount(handed_out):
                console.say(f"The template is ignored for exercise {each.task.name}: {each.error}")
        students, notices = roster_of(paths, stack, compete)
        for notice in notices:
            console.say(notice)
        results = []
        with console.progress("Marking", len(students)) as advance:
            for student in students:
                results.append(marker.result(student, submission_of(student)))
                advance(1)
        return results


def _gradebook(arguments: Namespace) -> Gradebook | None:
    if arguments.gradebook and not arguments.output:
        raise RequestError("--gradebook writes a filled copy, so it needs -o FOLDER")
    if arguments.column and not arguments.gradebook:
        raise RequestError("--column names a column of a sheet, so it needs --gradebook FILE")
    if not arguments.gradebook:
        return None
    return Gradebook(arguments.gradebook, arguments.column, arguments.encoding)


def _write(results: Sequence[Result], gradebook: Gradebook | None, folder: Path) -> None:
    pages = sheets.feedback_pages(results)
    texts, notices = dict(pages), list[str]()
    if gradebook:
        texts["gradebook.csv"], notices = gradebook.filled(results)
    texts["marks.csv"] = sheets.csv_text(results)
    write_together(folder, texts)
    written = [*reversed(list(texts)[len(pages) :]), counted(len(pages), "feedback page")]
    console.say("\n".join([f"Wrote {listed(written)} to {folder}.", *notices]))
    earlier = [*sorted(folder.glob("*.html")), *folder.glob("gradebook.csv")]
    if stale := [each.name for each in earlier if each.name not in texts]:
        console.say(f"Not from this run, and left as they were: {listed(stale)}.")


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
