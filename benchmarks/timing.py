"""Timing whole processes, and printing the results as Markdown tables.

Times are by the wall clock. On a busy machine, set BENCHMARK_CLOCK=processor.
"""

from __future__ import annotations

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from statistics import median, median_low
from typing import NamedTuple

Command = Sequence[str | Path]


class Run(NamedTuple):
    seconds: float
    megabytes: float


def timed(
    command: Command,
    stdin: Path | None = None,
    env: Mapping[str, str] | None = None,
    cores: int | None = 1,
    statuses: Sequence[int] = (0,),
) -> Run:
    """Time and peak memory on so many cores, or on all, with the output discarded.

    GNU time measures the memory: a direct child of ours would start out at our own size.
    """
    allowed = sorted(os.sched_getaffinity(0), reverse=True)[:cores]
    with open(stdin or os.devnull, "rb") as stream, tempfile.NamedTemporaryFile("r") as report:
        start = _now()
        finished = subprocess.run(
            ["time", "-q", "-f", "%M", "-o", report.name, *command],
            stdin=stream,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env={**os.environ, **(env or {})},
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        seconds = _now() - start
        if finished.returncode not in statuses:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{finished.stderr.decode()[-2000:]}")
        return Run(seconds, int(report.read()) * 1024 / 1e6)


def _now() -> float:
    if os.environ.get("BENCHMARK_CLOCK") == "processor":
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return used.ru_utime + used.ru_stime
    return time.perf_counter()


def paired(runs: int, timings: Sequence[Callable[[], Run]]) -> list[tuple[Run, float]]:
    """Each one's median run, and the median of its speed over the first one's in the same round."""
    rounds = [[timing() for timing in timings] for _ in range(runs)]
    return [
        (
            median_low(each[number] for each in rounds),
            median(each[0].seconds / each[number].seconds for each in rounds),
        )
        for number in range(len(timings))
    ]


def best_of(
    runs: int,
    commands: Mapping[str, Command],
    stdin: Path | None,
    env: Mapping[str, str] | None = None,
) -> dict[str, Run]:
    """The commands take turns, so that a busy moment does not fall on one of them alone."""
    rounds = [
        {name: timed(each, stdin, env) for name, each in commands.items()} for _ in range(runs)
    ]
    return {name: min(timings[name] for timings in rounds) for name in commands}


def print_table(headings: list[str], rows: list[list[str]]) -> None:
    if not rows:
        return
    print()
    for row in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(row)} |", flush=True)
