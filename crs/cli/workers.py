"""Working on blocks in several processes, with the results in order.

Each worker has a pipe of its own and one block at a time. So nothing is shared that a killed worker
could leave locked, and there is no waiting on many handles, of which Windows allows only 61.
"""

from __future__ import annotations

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from crs.errors import CrsError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_Block = TypeVar("_Block")
_Result = TypeVar("_Result")


def in_order(
    work: Callable[[_Block], _Result],
    blocks: Iterable[_Block],
    jobs: int,
    has_more: Callable[[], bool] = lambda: True,
) -> Iterator[_Result]:
    """`work` on each block. It must pickle, and may keep state: each worker has its own copy.

    Unless `has_more` says that the next block is at hand, all results so far are given first,
    since whoever writes to us may be waiting for them.
    """
    if jobs < 1:
        raise CrsError("--jobs takes a number from 1 up")
    return map(work, blocks) if jobs == 1 else _in_workers(work, blocks, jobs, has_more)


def _in_workers(
    work: Callable[[_Block], _Result],
    blocks: Iterable[_Block],
    jobs: int,
    has_more: Callable[[], bool],
) -> Iterator[_Result]:
    started: list[_Worker[_Block, _Result]] = []
    busy: deque[_Worker[_Block, _Result]] = deque()
    try:
        for block in _until_failure(blocks):
            if isinstance(block, CrsError):  # what was read before it is still answered
                yield from (worker.result() for worker in busy)
                raise block
            if len(busy) == len(started) < jobs:
                started.append(_Worker(work))
            results = [busy.popleft().result()] if len(busy) == len(started) else []
            busy.append(next(worker for worker in started if not worker.is_busy).given(block))
            yield from results
            while busy and not has_more():
                yield busy.popleft().result()
        yield from (worker.result() for worker in busy)
    finally:
        for worker in started:
            worker.stop()


def _until_failure(blocks: Iterable[_Block]) -> Iterator[_Block | CrsError]:
    try:
        yield from blocks
    except CrsError as error:
        yield error


class _Worker(Generic[_Block, _Result]):
    def __init__(self, work: Callable[[_Block], _Result]) -> None:
        import multiprocessing

        self.is_busy = False
        sys.stdout.flush()  # or a forked worker would write it again
        try:
            self._pipe, theirs = multiprocessing.Pipe()
            self._process = multiprocessing.Process(target=_serve, args=(work, theirs), daemon=True)
            self._process.start()
        except OSError as error:
            raise CrsError(f"cannot start a worker: {error.strerror}; use fewer --jobs") from None
        theirs.close()

    def given(self, block: _Block) -> _Worker[_Block, _Result]:
        self.is_busy = True
        with suppress(OSError):  # it has died, as `result` will report
            self._pipe.send(block)
        return self

    def result(self) -> _Result:
        self.is_busy = False
        try:
            error, result = self._pipe.recv()
        except (EOFError, OSError):
            raise CrsError(
                "a worker process died, perhaps for lack of memory; use fewer --jobs"
            ) from None
        if error is not None:
            raise error
        return result  # type: ignore[no-any-return]

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _serve(work: Callable[[Any], object], pipe: Connection) -> None:
    import signal
    import threading

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process handles Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            block = pipe.recv()
            try:
                reply: tuple[object, object] = None, work(block)
            except (CrsError, MemoryError) as error:
                reply = error, None
            pipe.send(reply)


def _leave_with_parent() -> None:
    """End this worker when its parent ends, even if that is killed outright."""
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
