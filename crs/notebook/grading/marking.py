"""Marks for a submission. Each exercise is checked in a sandbox, under the playground's limits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from crs.base.characters import listed
from crs.errors import CrsError
from crs.notebook.checking.requirements import Task
from crs.notebook.grading import worker
from crs.notebook.grading.roster import Student
from crs.notebook.grading.submissions import Submission, SubmittedText
from crs.playground import limits
from crs.sandbox import Sandbox

# A grammar that extends a bundled one builds it again, and once more for each list of added words.
_BUILDS = 4


class Outcome(NamedTuple):
    """How one exercise went.

    `groups` have a heading and remarks: a verdict, a text, its details and a longer account.
    `given` is how many requirements the homework met as it was handed out. They earn nothing.
    `file` is the one that was marked.
    """

    task: Task
    met: int = 0
    error: str = ""
    warnings: Sequence[str] = ()
    groups: Sequence[tuple[str, Sequence[tuple[str, str, Sequence[str], str]]]] = ()
    given: int = 0
    file: str = ""

    @property
    def marks(self) -> float:
        share = max(self.met - self.given, 0) / (len(self.task.requirements) - self.given)
        return round(self.task.worth * share, 2)


class Result(NamedTuple):
    """A student's marks. `notices` say which files counted, and `faults` which are unreadable."""

    student: Student
    outcomes: Sequence[Outcome]
    notices: Sequence[str]
    faults: Sequence[str]

    @property
    def marks(self) -> float:
        return round(sum(each.marks for each in self.outcomes), 2)

    @property
    def worth(self) -> float:
        return sum(each.task.worth for each in self.outcomes)


class Marker:
    def __init__(self, tasks: Sequence[Task], *, reveals: bool) -> None:
        self._tasks = tasks
        self._reveals = reveals
        self._sandbox: Sandbox | None = None
        self._given: dict[str, int] = {}

    def discount(self, template: Submission) -> list[Outcome]:
        """Give no marks for what the template does. Returns the exercises where that fails."""
        failed = []
        for each in (self._best_outcome(task, template) for task in self._tasks):
            if each.error or each.met == len(each.task.requirements):
                failed.append(each._replace(error=each.error or "it meets every requirement"))
            else:
                self._given[each.task.name] = each.met
        return failed

    def close(self) -> None:
        if self._sandbox:
            self._sandbox.close()
        self._sandbox = None

    def result(self, student: Student, submission: Submission) -> Result:
        outcomes = [self._best_outcome(task, submission) for task in self._tasks]
        faults = [x for x in submission.faults if not any(x in y.error for y in outcomes)]
        return Result(student, outcomes, _notices(submission, outcomes), faults)

    def _best_outcome(self, task: Task, submission: Submission) -> Outcome:
        try:
            candidates = submission.candidates(task.grammar_name)
        except CrsError as error:
            return Outcome(task, error=str(error))
        outcomes = (self._outcome(task, submission, each) for each in candidates)
        return max(outcomes, key=lambda each: each.met)

    def _outcome(self, task: Task, submission: Submission, answer: SubmittedText) -> Outcome:
        try:
            grammar = submission.grammar(answer)
            seconds = limits.QUESTION_SECONDS
            if grammar.bundled:
                seconds += _BUILDS * self._ask(grammar.bundled, limits.LOADING_SECONDS)["seconds"]
            reply = self._ask(worker.Job(task, grammar, self._reveals), seconds)
            return Outcome(task, given=self._given.get(task.name, 0), file=answer.file, **reply)
        except CrsError as error:
            return Outcome(task, error=str(error), file=answer.file)

    def _ask(self, job: worker.Job | str, seconds: float) -> Any:
        if self._sandbox is None or not self._sandbox.is_alive:
            self.close()
            self._sandbox = Sandbox(worker.__name__)
        return self._sandbox.exchange(job, limits.allowance(seconds, limits.MEMORY_BYTES))


def _notices(submission: Submission, outcomes: Sequence[Outcome]) -> list[str]:
    """Which file counted where several could have, and which grammars answer no exercise."""
    choices: dict[str, list[str]] = {}
    considered = {*submission.included, *(each.file for each in outcomes)}
    for outcome in outcomes:
        name = outcome.task.grammar_name
        rivals = [each.file for each in submission.answers(name)]
        considered.update(rivals)
        if len(rivals) > 1:
            which = "the best" if len(submission.candidates(name)) > 1 else "the latest"
            others = listed((each for each in rivals if each != outcome.file), "or")
            choice = f"of {len(rivals)} files, {outcome.file} counted as {which}, not {others}"
            choices.setdefault(choice, []).append(outcome.task.name)
    notices = [": ".join(filter(None, [", ".join(y), x])) for x, y in choices.items()]
    unused = [each.file for each in submission.definitions if each.file not in considered]
    if unused and any(each.file for each in outcomes):
        notices.append(f"no exercise was marked by {listed(unused, 'or')}")
    return notices
