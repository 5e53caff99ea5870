"""What runs in the sandbox: one student's grammar against one exercise."""

from __future__ import annotations

import time
from functools import cache
from typing import Any, NamedTuple

from crs import sandbox
from crs.errors import CrsError, FileError
from crs.explain.echoes import without_echoes
from crs.language.reading.sources import Recipe
from crs.loading import load
from crs.morphology import from_recipe, workbench_of
from crs.notebook.cells import induced
from crs.notebook.checking.findings import Remark
from crs.notebook.checking.requirements import Task
from crs.notebook.exercise import report_on
from crs.notebook.grading.submissions import SubmittedGrammar
from crs.playground import limits
from crs.render.lines import json_line

_MOST_ACCOUNTS = 50


class Job(NamedTuple):
    task: Task
    grammar: SubmittedGrammar
    reveals: bool


def main() -> None:
    sandbox.serve(_reply)


def _reply(job: Job | str) -> bytes:
    """Mark a job, or load the bundled morphology of that name on time that is no student's."""
    try:
        answer = {"seconds": _bundled(job)[1]} if isinstance(job, str) else _marked(job)
    except FileError as error:
        answer = {"error": str(FileError(without_echoes(error.problems)))}
    except CrsError as error:
        answer = {"error": str(error)}
    except RecursionError:
        answer = {"error": "these rules nest too deeply"}
    reply = json_line(answer).encode(errors="backslashreplace")
    if len(reply) > limits.ANSWER_BYTES:
        note = f"The feedback is larger than the limit of {limits.ANSWER_BYTES:,} bytes."
        return json_line({"met": answer.get("met", 0), "warnings": [note], "groups": []}).encode()
    return reply


@cache
def _bundled(name: str) -> tuple[Recipe, float]:
    start = time.process_time()
    recipe = workbench_of(load(name, installed=False)).interpreter.description.recipe
    return recipe, time.process_time() - start


def _marked(job: Job) -> dict[str, Any]:
    bundled, sources, referenced, is_induced = job.grammar
    if is_induced:
        sources = (induced(sources[0]), *sources[1:])
    base = _bundled(bundled)[0] if bundled else Recipe("", ())
    recipe = base._replace(
        name=sources[-1].name,
        patterns=(*base.patterns, *sources),
        referenced=(*base.referenced, *referenced),
    )
    morphology = from_recipe(recipe, may_read_files=False)
    report = report_on(job.task, morphology, reveals=job.reveals, tries_edits=False)
    groups = [
        [heading, [_as_text(each, n) for n, each in enumerate(remarks)]]
        for heading, remarks in report.groups
    ]
    return {"met": report.met, "warnings": list(map(str, report.warnings)), "groups": groups}


def _as_text(remark: Remark, number: int) -> list[object]:
    has_account = remark.account is not None and number < _MOST_ACCOUNTS
    return [
        remark.verdict,
        remark.text,
        remark.details,
        repr(remark.account) if has_account else "",
    ]
