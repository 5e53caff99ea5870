"""A process that works on strangers' rules, one job at a time, under limits of time and memory.

`Sandbox` is the caller's end and `serve` the process's. Jobs go in as pickles. Replies come back
as lines of JSON, so that nothing made from a stranger's rules is ever unpickled.
"""

from __future__ import annotations

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Any, NamedTuple

from crs.errors import CrsError, LimitError

_OUT_OF_MEMORY_STATUS = 12
_REMEDY = (
    "Look for a cycle, a rule with many variables or a table of very many cells. "
    "The command line allows more."
)


class Allowance(NamedTuple):
    """What one job may cost. `seconds` are processor time, and the clock is the backstop."""

    seconds: float
    clock_seconds: float
    memory_bytes: int


class CrashError(CrsError):
    """The process ended, and no limit was the cause."""


class Sandbox:
    """Runs the function `main` of a module, which calls `serve`."""

    def __init__(self, module: str) -> None:
        # It imports from where the caller does, and not from the current folder.
        start = f"import sys; sys.path[:] = sys.argv[1:]; from {module} import main; main()"
        self._is_overdue = False
        self._process = subprocess.Popen(
            [sys.executable, "-c", start, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # With an arena of its own, the thread that receives would take 64 MB of the limit.
            env={**os.environ, "CRS_CACHE": "off", "MALLOC_ARENA_MAX": "1"},
            # Ctrl-C is for the caller, which then ends the process.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def exchange(self, job: object, allowance: Allowance) -> Any:
        """The reply to a job. After a LimitError or a CrashError, the process has ended."""
        jobs, replies = self._process.stdin, self._process.stdout
        assert jobs and replies
        clock = threading.Timer(allowance.clock_seconds, self._kill_as_overdue)
        clock.daemon = True
        clock.start()
        line = b""
        with suppress(OSError):
            pickle.dump((job, allowance), jobs)
            jobs.flush()
            line = replies.readline()
        clock.cancel()
        if not line.endswith(b"\n"):
            raise self._cause_of_death(allowance)
        return json.loads(line)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()

    def _kill_as_overdue(self) -> None:
        self._is_overdue = True
        self.kill()

    def _cause_of_death(self, allowance: Allowance) -> CrsError:
        self.kill()
        if self._is_overdue or -self._process.returncode == getattr(signal, "SIGPROF", None):
            limit = f"time limit of {round(allowance.seconds, 1):g} s"
        elif self._process.returncode == _OUT_OF_MEMORY_STATUS:
            limit = f"memory limit of {allowance.memory_bytes // 10**6:,} MB"
        else:
            return CrashError("the process that was answering has ended")
        return LimitError(f"stopped at the {limit}. {_REMEDY}")


def serve(reply_to: Callable[[Any], bytes]) -> None:
    """Answer jobs until the caller has gone. A reply is one line of JSON."""
    jobs: SimpleQueue[tuple[Any, Allowance]] = SimpleQueue()
    threading.Thread(target=_receive, args=(jobs,), daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            job, allowance = jobs.get()
            _limit_memory(allowance.memory_bytes)
            try:
                with _processor_time(allowance.seconds):
                    reply = reply_to(job)
            except MemoryError:
                os._exit(_OUT_OF_MEMORY_STATUS)  # a new process starts with empty caches
            sys.stdout.buffer.write(reply)
            sys.stdout.buffer.flush()


def _receive(jobs: SimpleQueue[tuple[Any, Allowance]]) -> None:
    """Pass on the jobs. Their pipe closes when the caller dies, which ends even a running job."""
    status = 0
    try:
        with open(sys.stdin.fileno(), "rb", closefd=False) as pipe:
            while True:
                jobs.put(pickle.load(pipe))
    except MemoryError:
        status = _OUT_OF_MEMORY_STATUS
    finally:
        os._exit(status)


@contextmanager
def _processor_time(seconds: float) -> Iterator[None]:
    """End the process after so much processor time. The signal works even inside a regex."""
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
