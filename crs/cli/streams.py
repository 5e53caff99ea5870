"""Answering standard input line by line, in constant memory."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from io import BufferedIOBase
from typing import cast

from crs import files
from crs.cli import console
from crs.errors import CrsError

STANDARD_INPUT = "standard input"


def standard_input() -> BufferedIOBase:
    if sys.stdin is None:
        raise CrsError("there is no standard input to read; give words as arguments")
    if sys.stdin.isatty():
        console.say("Reading from the keyboard, a line at a time. Ctrl-D ends.")
    return cast(BufferedIOBase, sys.stdin.buffer)


def input_lines(encoding: str | None) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    blocks = files.text_blocks(standard_input(), STANDARD_INPUT, encoding)
    lines = (line for block in blocks for line in block[:-1].split("\n"))
    return ((number, line) for number, line in enumerate(lines, 1) if line.strip())


def answer_each(answer: Callable[[str], object], encoding: str | None) -> int:
    """Call `answer` on each line. One that fails is reported, and the rest go on."""
    status = 0
    for number, line in input_lines(encoding):
        try:
            answer(line)
        except CrsError as error:
            console.report(error, f"{STANDARD_INPUT}:{number}")
            status = 2
        sys.stdout.flush()
    return status
