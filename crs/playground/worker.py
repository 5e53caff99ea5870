"""A process that answers one question at a time, under limits of time and memory.

The server sends pickled jobs. The replies are lines of JSON, so that nothing this process makes
from a visitor's rules is ever unpickled.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from http import HTTPStatus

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
    jobs, replies = sys.stdin.buffer, sys.stdout.buffer
    answerer = Answerer()
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):  # the server has gone
        while True:
            job, seconds, memory = pickle.load(jobs)
            _limit_memory(memory)
            with _processor_time(seconds):
                reply = _reply(answerer, job)
            replies.write(reply)
            replies.flush()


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
    except MemoryError:
        os._exit(limits.OUT_OF_MEMORY_STATUS)  # a new process starts with empty caches
    except RecursionError:
        failure = LimitError("these rules nest too deeply")
    refusal = refusal_of(failure)
    return _line(refusal.status, refusal.json())


def _line(status: int, body: Json) -> bytes:
    return json_line([int(status), body]).encode()


@contextmanager
def _processor_time(seconds: float) -> Iterator[None]:
    """The timer's signal ends the process even inside a regex, and even if the server has gone."""
    if sys.platform != "win32":
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
    yield
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, 0)


def _limit_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_AS)
        with suppress(ValueError, OSError):  # a lower limit stands already, or macOS has none
            resource.setrlimit(resource.RLIMIT_AS, (most, ceiling))
