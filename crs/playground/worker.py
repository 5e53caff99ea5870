"""What a worker does in its sandbox: answer one question at a time."""

from __future__ import annotations

import time
from functools import lru_cache, partial
from http import HTTPStatus

from crs import sandbox
from crs.errors import CrsError, LimitError
from crs.language.reading.sources import Recipe
from crs.morphology import Morphology, workbench_of
from crs.playground import answers, drafts, limits
from crs.playground.questions import Draft, Question
from crs.playground.refusals import Json, refusal_of
from crs.render.lines import json_line

_KEPT_DRAFTS = 2


class Answerer:
    """Keeps the served morphology and the latest drafts built between questions."""

    def __init__(self) -> None:
        self._served: Morphology | None = None
        self._build = lru_cache(maxsize=_KEPT_DRAFTS)(self._new_build)

    def serve(self, recipe: Recipe) -> Json:
        self._served = None
        self._build.cache_clear()
        start = time.process_time()
        self._served = drafts.morphology_of(recipe)
        return {"seconds": time.process_time() - start}

    def answer(self, question: Question) -> Json:
        build = None if question.draft is None else self._build(question.draft)
        if build and question.kind == "check":
            return answers.check(build)
        morphology = build.morphology if build else self._served
        return answers.ABOUT_MORPHOLOGY[question.kind](morphology, **question.fields)

    def _new_build(self, draft: Draft) -> drafts.Build:
        base = self._served if draft.extends else None
        return drafts.Build(draft, workbench_of(base).interpreter.description if base else None)


def main() -> None:
    sandbox.serve(partial(_reply, Answerer()))


def _reply(answerer: Answerer, job: Recipe | Question) -> bytes:
    try:
        answer = answerer.serve(job) if isinstance(job, Recipe) else answerer.answer(job)
        reply = _line(HTTPStatus.OK, answer)
        if len(reply) <= limits.ANSWER_BYTES:
            return reply
        failure: CrsError = LimitError(
            f"the answer is larger than the limit of {limits.ANSWER_BYTES:,} bytes; "
            "ask for less, or use the command line"
        )
    except CrsError as error:
        failure = error
    except RecursionError:
        failure = LimitError("these rules nest too deeply")
    refusal = refusal_of(failure)
    return _line(refusal.status, refusal.json())


def _line(status: int, body: Json) -> bytes:
    return json_line([int(status), body]).encode()
