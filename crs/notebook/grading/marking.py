"""Marks for a submission. Each exercise is checked in a sandbox, under the playground's limits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from crs.errors import CrsError
from crs.notebook.grading import worker
from crs.notebook.grading.submissions import Submission
from crs.notebook.requirements import Task
from crs.playground import limits
from crs.sandbox import Sandbox

# A grammar that extends a bundled one builds it again, and once more for each list of added words.
_BUILDS = 4


class Outcome(NamedTuple):
    """`groups` have a heading and remarks: a verdict, a line and a longer account of it.

    `given` is how many requirements the homework met as it was handed out. They earn nothing.
    """

    task: Task
    met: int = 0
    error: str = ""
    warnings: Sequence[str] = ()
    groups: Sequence[tuple[str, Sequence[tuple[str, str, str]]]] = ()
    given: int = 0

    @property
    def marks(self) -> float:
        share = max(self.met - self.given, 0) / (len(self.task.requirements) - self.given)
        return round(self.task.worth * share, 2)


class Marker:
    def __init__(self, tasks: Sequence[Task], *, reveals: bool) -> None:
        self._tasks = tasks
        self._reveals = reveals
        self._sandbox: Sandbox | None = None
        self._given: dict[str, int] = {}

    def discount(self, template: Submission) -> list[Outcome]:
        """Give no marks for what the template does. Returns the exercises where that fails."""
        failed = []
        for each in self.outcomes(template):
            if each.error or each.met == len(each.task.requirements):
                failed.append(each._replace(error=each.error or "it meets every requirement"))
            else:
                self._given[each.task.name] = each.met
        return failed

    def close(self) -> None:
        if self._sandbox:
            self._sandbox.close()
        self._sandbox = None

    def outcomes(self, submission: Submission) -> list[Outcome]:
        return [self._outcome(task, submission) for task in self._tasks]

    def _outcome(self, task: Task, submission: Submission) -> Outcome:
        try:
            grammar = submission.grammar(task.cell or task.name)
            seconds = limits.QUESTION_SECONDS
            if grammar.bundled:
                seconds += _BUILDS * self._ask(grammar.bundled, limits.LOADING_SECONDS)["seconds"]
            reply = self._ask(worker.Job(task, grammar, self._reveals), seconds)
            return Outcome(task, given=self._given.get(task.name, 0), **reply)
        except CrsError as error:
            return Outcome(task, error=str(error))

    def _ask(self, job: worker.Job | str, seconds: float) -> Any:
        if self._sandbox is None or not self._sandbox.is_alive:
            self.close()
            self._sandbox = Sandbox(worker.__name__)
        return self._sandbox.exchange(job, limits.allowance(seconds, limits.MEMORY_BYTES))
