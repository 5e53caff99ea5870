"""Reading a file or standard input, with a progress bar that follows the bytes."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from itertools import chain
from typing import NamedTuple, Protocol, TypeVar

from crs import files
from crs.base import limits
from crs.cli import console, streams
from crs.cli.workers import in_order
from crs.errors import LimitError, Place, fault
from crs.morphology import Morphology, workbench_of
from crs.text.tokens import cut_between_tokens
from crs.text.treebank import is_conllu

_Block = TypeVar("_Block", contravariant=True)
# In a long text, about this much goes by between one word that has not been met and the next.
_BYTES_A_NEW_WORD = 40
_IDLE_CHECKS, _BETWEEN_CHECKS = 40, 0.005
_BYTE_ORDER_MARK = "\ufeff"
_LINE_END = re.compile(r"\r\n|\n|\r(?!\Z)")
_FIRST_LINE = re.compile(r"^[^#\s\ufeff].*\n", re.MULTILINE)


@contextmanager
def opened_with_progress(path: str, bar: bool = True) -> Iterator[tuple[BufferedIOBase, str]]:
    """Give the stream of a path, or of `-`, and its name in messages."""
    if path == "-":
        yield streams.standard_input(), streams.STANDARD_INPUT
        return
    with files.opened(path) as stream:
        if not bar:
            yield stream, path
            return
        size = os.fstat(stream.fileno()).st_size
        with streams.with_progress(stream, os.path.basename(path), size or None) as followed:
            yield followed, path


@contextmanager
def opened_text(path: str, encoding: str | None) -> Iterator[Input]:
    with opened_with_progress(path, bar=not sys.stdout.isatty()) as (stream, name):
        chunks = files.exact_chunks(stream, name, encoding)
        text = Input(chunks, name, lambda: path == "-" and not streams.has_more_at_once(stream))
        text.size = os.path.getsize(path) if os.path.isfile(path) and path != "-" else 0
        yield text


class Input:
    """A text as it arrives. It `is_paused` while its writer has nothing more for us."""

    def __init__(self, chunks: Iterator[str], name: str, is_paused: Callable[[], bool]) -> None:
        self.name = name
        self.is_paused = is_paused
        self.size = 0  # in bytes, where that is known beforehand
        self._chunks = chunks
        self._line = 1

    def is_idle(self) -> bool:
        """Whether a pause lasts, and so is no mere turn of the processes on a pipe."""
        for _ in range(_IDLE_CHECKS):
            if not self.is_paused():
                return False
            time.sleep(_BETWEEN_CHECKS)
        return True

    def is_conllu(self) -> bool:
        start = ""
        for chunk in self._chunks:
            start += chunk
            if len(start) > limits.LINE_LENGTH or _FIRST_LINE.search(start):
                break
        start = start.removeprefix(_BYTE_ORDER_MARK)
        self._chunks = chain([start], self._chunks)
        return is_conllu(start.splitlines())

    def pieces(self, by_lines: bool = False) -> Iterator[str]:
        """The text, cut between tokens, so that a line may have any length."""
        try:
            yield from cut_between_tokens(map(self._checked, self._chunks), by_lines)
        except LimitError as error:
            remedy = "Put spaces or line ends between the words."
            raise fault(Place(self.name, self._line), str(error), remedy) from None

    def lines(self) -> Iterator[str]:
        pending = ""
        for chunk in map(self._checked, self._chunks):
            *lines, pending = _LINE_END.split(pending + chunk)
            yield from (line.removeprefix(_BYTE_ORDER_MARK) for line in lines)  # of joined files
            if len(pending) > limits.LINE_LENGTH:
                message = f"this line is longer than the limit of {limits.LINE_LENGTH:,} characters"
                raise fault(Place(self.name, self._line), message)
        yield pending.removesuffix("\r")

    def _checked(self, chunk: str) -> str:
        files.refuse_binary(chunk, self.name, self._line)
        self._line += chunk.count("\n")
        return chunk


class OutputStatus(NamedTuple):
    has_output: bool
    has_errors: bool


class Work(Protocol[_Block]):
    """What is done with each block of a text. It is sent to other processes, so it must pickle."""

    morphology: Morphology

    def __call__(self, block: _Block, /) -> tuple[str, list[str]]: ...


def write_in_order(
    work: Work[_Block], blocks: Iterable[_Block], jobs: int, text: Input
) -> OutputStatus:
    """Write the output, and report the errors, that `work` makes of each block of a text."""
    has_output = has_errors = False
    if jobs > 1:  # once, rather than in each worker
        workbench_of(work.morphology).backend.compile_to_cache()
    streams.expect_words(work.morphology, text.size // _BYTES_A_NEW_WORD)
    for output, errors in in_order(work, blocks, jobs, lambda: not text.is_paused()):
        sys.stdout.write(output)
        sys.stdout.flush()
        for error in errors:
            console.say(f"{text.name}: {error}")
        has_output, has_errors = has_output or bool(output), has_errors or bool(errors)
    return OutputStatus(has_output, has_errors)
