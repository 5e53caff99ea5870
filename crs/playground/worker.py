"""What a worker does in its sandbox: answer one question at a time."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import cache, lru_cache, partial
from http import HTTPStatus

from crs import sandbox
from crs.errors import CrsError, LimitError
from crs.morphology import Morphology, workbench_of
from crs.playground import answers, drafts, limits, sentences, steps
from crs.playground.questions import Draft, Loading, VisitorQuestion
from crs.playground.refusals import Json, refusal_of
from crs.render.lines import json_line

_KEPT_DRAFTS = 2
_ABOUT_MORPHOLOGY: dict[str, Callable[..., Json]] = {
    "analyze": answers.analyze,
    "synth": answers.synth,
    "table": answers.table,
    "why": answers.why,
    "gloss": sentences.gloss,
    "step": steps.step,
    "propose": answers.proposals,
    "apply": answers.apply,
    "sounds": answers.sounds,
    "entries": answers.entries,
}


class Answerer:
    """Keeps the languages that were asked about and the latest drafts built between questions."""

    def __init__(self) -> None:
        self._languages: dict[str, Morphology] = {}
        self._about = cache(answers.about)  # every visitor asks this first
        self._build = lru_cache(maxsize=_KEPT_DRAFTS)(self._new_build)

    def serve(self, job: Loading) -> Json:
        self._languages.pop(job.language, None)
        self._about.cache_clear()
        self._build.cache_clear()
        start = time.process_time()
        self._languages[job.language] = drafts.morphology_of(job.recipe)
        return {"seconds": time.process_time() - start}

    def answer(self, question: VisitorQuestion) -> Json:
        if question.kind == "induce":
            return answers.induce(**question.fields)
        build = None if question.draft is None else self._build(question.draft, question.language)
        if build and question.kind == "check":
            return answers.check(build)
        morphology = build.morphology if build else self._languages[question.language]
        if question.kind == "about":
            return self._about(morphology)
        answer = _ABOUT_MORPHOLOGY[question.kind](morphology, **question.fields)
        if question.fields.get("html"):
            answer["glossary"] = answers.glossary(morphology)
        return answer

    def _new_build(self, draft: Draft, language: str) -> drafts.Build:
        base = self._languages[language] if draft.extends else None
        return drafts.Build(draft, workbench_of(base).interpreter.description if base else None)


def main() -> None:
    sandbox.serve(partial(_reply, Answerer()))


def _reply(answerer: Answerer, job: Loading | VisitorQuestion) -> bytes:
    try:
        answer = answerer.serve(job) if isinstance(job, Loading) else answerer.answer(job)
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
