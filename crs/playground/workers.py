"""The server's side of the worker processes: starting, choosing and killing them."""

from __future__ import annotations

import json
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from http import HTTPStatus

from crs.errors import LimitError
from crs.language.reading.sources import Recipe
from crs.playground import limits
from crs.playground.questions import Draft, Question
from crs.playground.refusals import Json, Refusal

# The worker imports from where the server does, and not from the current folder.
_START = "import sys; sys.path[:] = sys.argv[1:]; from crs.playground.worker import main; main()"
# Extending the served morphology builds it again, which is not the draft's fault.
_REBUILDING_ALLOWANCE = 2
_REMEDY = (
    "Look for a cycle, a rule with many variables or a table of very many cells. "
    "The command line allows more."
)


class Worker:
    """`recipe` and `draft` are what the process has built, and so can answer for at once."""

    def __init__(self) -> None:
        self.recipe: Recipe | None = None
        self.draft: Draft | None = None
        self._building_seconds = 0.0
        self._memory = limits.MEMORY_BYTES
        self._is_overdue = False
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Ctrl-C is for the server, which then ends its workers.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, question: Question, recipe: Recipe) -> Json:
        if question.needs_served and self.recipe is not recipe:
            self.recipe = self.draft = None
            self._memory = limits.MEMORY_BYTES + limits.MEMORY_PER_SOURCE_BYTE * _size(recipe)
            self._building_seconds = self._exchange(recipe, limits.LOADING_SECONDS)["seconds"]
            self.recipe = recipe
        self.draft = question.draft
        rebuilding = self._building_seconds if self.draft and self.draft.extends else 0
        return self._exchange(
            question, limits.QUESTION_SECONDS + _REBUILDING_ALLOWANCE * rebuilding
        )

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()

    def _exchange(self, job: Recipe | Question, seconds: float) -> Json:
        jobs, replies = self._process.stdin, self._process.stdout
        assert jobs and replies
        clock = threading.Timer(seconds * limits.CLOCK_FACTOR, self._kill_as_overdue)
        clock.daemon = True
        clock.start()
        line = b""
        with suppress(OSError):
            pickle.dump((job, seconds, self._memory), jobs)
            jobs.flush()
            line = replies.readline()
        clock.cancel()
        if not line.endswith(b"\n"):
            raise self._cause_of_death(seconds)
        status, body = json.loads(line)
        if status != HTTPStatus.OK:
            raise Refusal(status, body["error"], body["problems"])
        return dict(body)

    def _kill_as_overdue(self) -> None:
        self._is_overdue = True
        self.kill()

    def _cause_of_death(self, seconds: float) -> Exception:
        self.kill()
        if self._is_overdue or -self._process.returncode == getattr(signal, "SIGPROF", None):
            return LimitError(f"stopped at the time limit of {round(seconds, 1):g} s. {_REMEDY}")
        if self._process.returncode == limits.OUT_OF_MEMORY_STATUS:
            return LimitError(
                f"stopped at the memory limit of {self._memory // 10**6:,} MB. {_REMEDY}"
            )
        message = "the process that was answering has ended; the server's terminal may say why"
        return Refusal(HTTPStatus.INTERNAL_SERVER_ERROR, message)


class Pool:
    """Up to `size` workers, started when they are needed and replaced when they die."""

    def __init__(self, size: int) -> None:
        self._free = threading.Semaphore(size)
        # The queue is bounded so that one pool cannot hold all the server's threads.
        self._places = threading.Semaphore(size + limits.WAITING_REQUESTS)
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: list[Worker] = []
        self._is_closed = False

    def ask(self, question: Question, recipe: Recipe) -> Json:
        if not self._places.acquire(blocking=False):
            raise _unavailable("busy")
        try:
            if not self._free.acquire(timeout=limits.WAITING_SECONDS):
                raise _unavailable("busy")
            try:
                return self._answered(question, recipe)
            finally:
                self._free.release()
        finally:
            self._places.release()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().close()

    def _answered(self, question: Question, recipe: Recipe) -> Json:
        worker = self._taken(question, recipe)
        try:
            return worker.ask(question, recipe)
        finally:
            with self._lock:
                self._busy.remove(worker)
                if worker.is_alive:
                    self._idle.insert(0, worker)
                else:
                    worker.close()

    def _taken(self, question: Question, recipe: Recipe) -> Worker:
        def readiness(worker: Worker) -> tuple[bool, bool]:
            return question.needs_served and worker.recipe is recipe, worker.draft == question.draft

        with self._lock:
            if self._is_closed:
                raise _unavailable("stopping")
            for dead in [worker for worker in self._idle if not worker.is_alive]:
                self._idle.remove(dead)
                dead.close()
            self._idle = self._idle or [Worker()]
            worker = max(self._idle, key=readiness)
            self._idle.remove(worker)
            self._busy.append(worker)
            return worker


def _size(recipe: Recipe) -> int:
    sources = (*recipe.patterns, *recipe.lexicons, *(source for _, source in recipe.referenced))
    return sum(len(source.data) for source in sources)


def _unavailable(state: str) -> Refusal:
    return Refusal(HTTPStatus.SERVICE_UNAVAILABLE, f"the server is {state}; try again in a moment")
