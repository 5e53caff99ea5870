"""Timing whole processes, and printing the results as Markdown tables."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]


class Run(NamedTuple):
    seconds: float
    megabytes: float


def timed(command: Command, stdin: Path | None = None, env: Mapping[str, str] | None = None) -> Run:
    """Wall time and peak memory on one core, with the output discarded.

    GNU time measures the memory: a direct child of ours would start out at our own size.
    """
    core = {max(os.sched_getaffinity(0))}
    with open(stdin or os.devnull, "rb") as stream, tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        finished = subprocess.run(
            ["time", "-f", "%M", "-o", report.name, *command],
            stdin=stream,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env={**os.environ, **(env or {})},
            preexec_fn=lambda: os.sched_setaffinity(0, core),
        )
        seconds = time.perf_counter() - start
        if finished.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{finished.stderr.decode()[-2000:]}")
        return Run(seconds, int(report.read()) * 1024 / 1e6)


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
    print()
    for row in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(row)} |", flush=True)
