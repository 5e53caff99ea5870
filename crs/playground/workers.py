"""The server's side of the worker processes: starting, choosing and killing them."""

from __future__ import annotations

import threading
from http import HTTPStatus

from crs.errors import CrsError
from crs.language.reading.sources import Recipe
from crs.playground import limits
from crs.playground.questions import Draft, Loading, VisitorQuestion
from crs.playground.refusals import ApiError, Json
from crs.sandbox import CrashError, Sandbox

# Extending the served morphology builds it again, which is not the draft's fault.
_REBUILDING_ALLOWANCE = 2
# Nor is it a question's fault that the first guess has to index the lexicon.
_GUESSER_ALLOWANCE = 4


class Worker(Sandbox):
    """`recipes`, by language, and `draft` are what the process has built and can answer for."""

    def __init__(self) -> None:
        super().__init__("crs.playground.worker")
        self.recipes: dict[str, Recipe] = {}
        self.draft: Draft | None = None
        self._building_seconds: dict[str, float] = {}

    def ask(self, question: VisitorQuestion, recipe: Recipe) -> Json:
        language = question.language
        if question.needs_served and self.recipes.get(language) is not recipe:
            self._build(Loading(language, recipe))
        self.draft = question.draft
        building = self._building_seconds[language] if question.needs_served else 0
        builds = _REBUILDING_ALLOWANCE if self.draft else 0
        if question.may_guess:
            builds += _GUESSER_ALLOWANCE
        return self._exchange(question, limits.QUESTION_SECONDS + builds * building)

    def _build(self, job: Loading) -> None:
        self.recipes[job.language], self.draft = job.recipe, None
        try:
            seconds = self._exchange(job, limits.LOADING_SECONDS)["seconds"]
        except CrsError:
            del self.recipes[job.language]
            raise
        self._building_seconds[job.language] = seconds

    def _exchange(self, job: Loading | VisitorQuestion, seconds: float) -> Json:
        size = sum(map(_size, self.recipes.values()))
        memory = limits.MEMORY_BYTES + limits.MEMORY_PER_SOURCE_BYTE * size
        try:
            status, body = self.exchange(job, limits.allowance(seconds, memory))
        except CrashError as error:
            message = f"{error}; the server's terminal may say why"
            raise ApiError(HTTPStatus.INTERNAL_SERVER_ERROR, message) from None
        if status != HTTPStatus.OK:
            raise ApiError(status, body["error"], body["problems"])
        return dict(body)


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

    def ask(self, question: VisitorQuestion, recipe: Recipe) -> Json:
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

    def _answered(self, question: VisitorQuestion, recipe: Recipe) -> Json:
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

    def _taken(self, question: VisitorQuestion, recipe: Recipe) -> Worker:
        def readiness(worker: Worker) -> tuple[bool, bool]:
            has_recipe = question.needs_served and worker.recipes.get(question.language) is recipe
            return has_recipe, worker.draft == question.draft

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


def _unavailable(state: str) -> ApiError:
    return ApiError(HTTPStatus.SERVICE_UNAVAILABLE, f"the server is {state}; try again in a moment")
