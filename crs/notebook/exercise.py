"""Requirements that an answer is checked against."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import partial

from crs.base.characters import printable
from crs.errors import Problem, RequestError, did_you_mean, fault
from crs.explain.check import idle_rules
from crs.explain.echoes import without_echoes
from crs.language.reading.sources import read_source
from crs.morphology import Morphology, workbench_of
from crs.notebook import course
from crs.notebook.cells import MOST_CHECKED_WORDS, reason_for_doubt, renamed_cell
from crs.notebook.checking import judging, other_answers
from crs.notebook.checking.findings import Fault, Finding, Remark
from crs.notebook.checking.own_text import InducedSource
from crs.notebook.checking.requirements import (
    Condition,
    Requirement,
    Task,
    read_task_file,
    read_tasks,
)
from crs.notebook.feedback.advice import mending_edits, remarks_by_edits, remarks_on
from crs.notebook.feedback.evidence import CheckEvidence
from crs.notebook.feedback.report import Report
from crs.notebook.feedback.trials import Trials
from crs.render.stepper import Stepper

Answer = Morphology | Stepper | Callable[..., object]
_ANSWERS = {"reaches:": "a stepper", "returns:": "a function"}
GRAMMAR = "a morphology, as a %%crs cell defines"


class Exercise:
    """Requirements on a grammar, one a line:

        pony   pl   ponies      these are all the forms of the cell
        dream  past *dreamd     this is none of them
        milk   pl   -           the cell has no form
        *ponys *milks           these have no reading at all

    `{}` is no meanings, and a word with a space in it goes in double quotes. Lines that start
    with a keyword, such as `hidden:` and `add:`, are in the manual's page on teaching.
    """

    def __init__(self, requirements: str) -> None:
        self._task, *others = read_tasks(requirements, "<exercise>")
        if others:
            remedy = "Put them in a file, and take one with Exercise.named."
            raise fault(others[0].place, "this is a second exercise", remedy)

    @classmethod
    def named(cls, name: str, path: str | os.PathLike[str] | None = None) -> Exercise:
        """An exercise from a file of several or, with no path, from the course."""
        part = course.part_named(str(name).partition(".")[0])
        paths = [path] if path is not None else [part.checks] if part else course.check_files()
        tasks = {task.name: task for each in paths for task in read_task_file(read_source(each))}
        if str(name) not in tasks:
            hint = did_you_mean(str(name), tasks, f"The exercises are: {' '.join(tasks)}")
            raise RequestError(f"there is no exercise {name!r}. {hint}")
        self = cls.__new__(cls)
        self._task = tasks[str(name)]
        return self

    def __repr__(self) -> str:
        return "\n".join(printable(line.expandtabs()) for line in self._task.shown.lines)

    def check(self, morphology: Answer) -> Report:
        """What is missing and what is overgenerated. The report is true if nothing is.

        Some exercises take a stepper or a function instead.
        """
        return report_on(self._task, morphology)


def kind_of_answer(task: Task) -> str:
    """What the task checks, in words: a morphology, a stepper or a function."""
    keywords = (x.keyword if isinstance(x, Condition) else "" for x in task.requirements)
    kinds = {_ANSWERS.get(keyword, GRAMMAR) for keyword in keywords}
    if len(kinds) > 1:
        remedy = "Keep `reaches:` lines and `returns:` lines in exercises of their own."
        raise fault(task.place, "this exercise asks for answers of different kinds", remedy)
    return kinds.pop()


def report_on(
    task: Task, answer: Answer, *, reveals: bool | None = None, tries_edits: bool = True
) -> Report:
    """Check an answer. Hidden faults are named if `reveals`; by default, when no others are.

    To try edits of a faulty grammar finds its mistakes more surely, and may take seconds.
    """
    kind = kind_of_answer(task)
    if kind == GRAMMAR and isinstance(answer, Morphology):
        return _report_on_grammar(task, answer, reveals, tries_edits)
    shown, hidden = (
        [_other_findings(kind, x, answer, task.hints.get(x, "")) for x in part.requirements]
        for part in (task.shown, task.hidden)
    )
    return Report(shown, hidden, reveals=not any(shown) if reveals is None else reveals)


def _report_on_grammar(
    task: Task, morphology: Morphology, reveals: bool | None, tries_edits: bool
) -> Report:
    if doubt := reason_for_doubt(morphology):
        return Report.refusal(len(task.requirements), doubt)
    judge = judging.Judge(morphology, task.shown.entries, task)
    shown = list(map(judge.findings, task.shown.requirements))
    reveals = not any(shown) if reveals is None else reveals
    entries = task.shown.entries + task.hidden.entries
    second = judging.Judge(morphology, entries, task, explains=reveals)
    hidden = list(map(second.findings, task.hidden.requirements))
    if not any(shown + hidden):
        return Report(shown, hidden)
    if renamed := renamed_cell(morphology):
        next(filter(None, shown + hidden)).append(Remark(renamed))
        tries_edits = False
    warnings = _warnings(judge.morphology)
    if warnings and task.hidden.entries:  # a rule may be meant for words such as the hidden ones
        still = {each.place for each in _warnings(second.morphology)}
        warnings = [each for each in warnings if each.place in still]
    warnings = [each for each in warnings if each.severity == "error"] or warnings
    faults = [each for found in shown + hidden for each in found if isinstance(each, Fault)]
    evidence = CheckEvidence(second.morphology, task, judge.right + second.right, faults, warnings)
    if tries_edits and evidence.own.lines and _is_checked(morphology):
        told = [each for found in (shown + hidden if reveals else shown) for each in found]
        if edits := mending_edits(evidence, Trials(evidence, task, shown + hidden), told):
            advise = partial(remarks_by_edits, evidence, edits)
            return Report(shown, hidden, reveals=reveals, advise=advise)
    if any(map(_advises_moving, warnings)) and not evidence.has_order_that_helps():
        remedy = (
            "Moving one rule does not give the right forms, so look at the contexts of both rules."
        )
        warnings = [x._replace(remedy=remedy) if _advises_moving(x) else x for x in warnings]
    advise = partial(remarks_on, evidence)
    return Report(shown, hidden, without_echoes(warnings), reveals=reveals, advise=advise)


def _is_checked(morphology: Morphology) -> bool:
    """Whether the student wrote the grammar, and it is small enough to examine line by line."""
    description = workbench_of(morphology).interpreter.description
    is_induced = isinstance(description.recipe.patterns[-1], InducedSource)
    return len(description.dictionary) <= MOST_CHECKED_WORDS and not is_induced


def _warnings(morphology: Morphology) -> list[Problem]:
    """What keeps one of the student's own lines from working."""
    description = workbench_of(morphology).interpreter.description
    found = idle_rules(description) if _is_checked(morphology) else []
    return [each for each in found if each.place.file == description.recipe.patterns[-1].name]


def _advises_moving(warning: Problem) -> bool:
    return re.search(r"\bmove\b", warning.remedy.lower()) is not None


def _other_findings(
    kind: str, requirement: Requirement, answer: Answer, hint: str
) -> list[Finding]:
    if isinstance(requirement, Condition):
        if requirement.keyword == "reaches:" and isinstance(answer, Stepper):
            return other_answers.stepper_findings(answer, *requirement.items)
        if requirement.keyword == "returns:" and callable(answer):
            return other_answers.call_findings(answer, requirement.items, hint)
    raise RequestError(f"check takes {kind}, not a {type(answer).__name__}")
