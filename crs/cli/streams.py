"""Answering a stream of lines in order and in constant memory, a block at a time."""

from __future__ import annotations

import os
import stat
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from io import BufferedIOBase
from itertools import filterfalse
from operator import itemgetter
from typing import NamedTuple, Protocol, cast

from crs import files, limits
from crs.characters import clean
from crs.cli import console
from crs.compiled.answers import Shortcut
from crs.errors import CrsError, LimitError
from crs.morphology import Morphology, workbench_of

STANDARD_INPUT = "standard input"
_CACHE_BYTES = 40_000_000
_BYTES_AN_ENTRY = 160
_BULK_LINES = 200


class Question(Protocol):
    """What is asked of each line. It is sent to other processes, so it must pickle."""

    @property
    def morphology(self) -> Morphology: ...

    def answer(self, line: str) -> tuple[str, str]:
        """The output for a line, and a note for standard error if it needs one."""

    def shortcut(self) -> Shortcut | None: ...


class _Note(NamedTuple):
    offset: int
    text: str
    is_error: bool


class _Answerer:
    """Answers blocks, with a bounded cache of each line's output."""

    def __init__(self, question: Question, may_compile: bool) -> None:
        self._question = question
        self._may_compile = may_compile
        self._shortcut = question.shortcut()
        self._answers: dict[str, bytes] = {}
        self._size = 0

    def to_block(self, lines: list[str]) -> tuple[bytes, list[_Note]]:
        answers = self._answers
        if self._size + len(answers) * _BYTES_AN_ENTRY > _CACHE_BYTES:
            answers.clear()
            self._size = 0
        unseen = list(set(lines).difference(answers))
        if self._shortcut is None and self._may_compile:
            self._compile_if_it_pays(len(unseen), len(lines) >= _BULK_LINES)
        fresh = self._shortcut(unseen) if self._shortcut and unseen else {}
        noted: dict[str, tuple[str, bool]] = {}
        for line in filterfalse(fresh.__contains__, unseen):
            fresh[line] = self._to_line(line, noted)
        if len(unseen) == len(lines) >= _BULK_LINES:
            answers = fresh  # a list of distinct words, which a cache would only slow down
        else:
            self._size += sum(map(len, fresh.values())) + sum(map(len, unseen))
            answers.update(fresh)
        output = b"".join(
            itemgetter(*lines)(answers) if len(lines) > 1 else map(answers.__getitem__, lines)
        )
        for line in noted:  # so that it gets its note again
            del answers[line]
        numbered = enumerate(lines if noted else ())
        return output, [_Note(offset, *noted[line]) for offset, line in numbered if line in noted]

    def _to_line(self, line: str, noted: dict[str, tuple[str, bool]]) -> bytes:
        try:
            cleaned = _cleaned(line)
            text, note = self._question.answer(cleaned) if cleaned.strip() else ("", "")
        except CrsError as error:
            noted[line] = (str(error), True)
            return b""
        if note:
            noted[line] = (note, False)
        return text.encode(errors="backslashreplace")

    def _compile_if_it_pays(self, words: int, is_bulk: bool) -> None:
        backend = workbench_of(self._question.morphology).backend
        if backend.is_worth_compiling(words, is_bulk=is_bulk):
            if sys.stderr.isatty():
                console.say("Compiling the morphology, which makes this and later runs faster.")
            backend.compile_to_cache()
            self._shortcut = self._question.shortcut()


def standard_input() -> BufferedIOBase:
    if sys.stdin is None:
        raise CrsError("there is no standard input to read; give words as arguments")
    if sys.stdin.isatty():
        console.say("Reading from the keyboard, a line at a time. Ctrl-D ends.")
    return cast(BufferedIOBase, sys.stdin.buffer)


def answer_input(question: Question, encoding: str | None, jobs: int) -> int:
    """Answer standard input. A line that fails is reported, the rest go on, and the status is 2."""
    stream = standard_input()
    size = _file_size(stream)
    # A bar is for a file, unless the results are on the terminal too.
    has_bar = size is not None and not sys.stdout.isatty()
    with with_progress(stream, "Reading", size) if has_bar else nullcontext(stream) as followed:
        texts = files.text_blocks(followed, STANDARD_INPUT, encoding)
        blocks = (text[:-1].split("\n") for text in texts)
        return answer_blocks(question, blocks, jobs, lambda: has_more_at_once(stream))


def answer_blocks(
    question: Question,
    blocks: Iterable[list[str]],
    jobs: int = 1,
    has_more: Callable[[], bool] = lambda: True,
    where: Callable[[int], str] = lambda number: f"{STANDARD_INPUT}:{number}",
) -> int:
    """Write the answer to each line. `where` names the line with a number, counted from 1."""
    if jobs < 1:
        raise CrsError("--jobs takes a number from 1 up")
    status, first = 0, 1
    answered = (
        _in_turn(question, blocks) if jobs == 1 else _in_pool(question, blocks, jobs, has_more)
    )
    for count, (output, notes) in answered:
        _write(output)
        for offset, text, is_error in notes:
            console.say(f"{where(first + offset)}: {text}")
            status = 2 if is_error else status
        first += count
    return status


def trace_each(trace: Callable[[str], object], encoding: str | None) -> int:
    """Call a function that prints for itself on each line that is not blank."""
    status = 0
    blocks = files.text_blocks(standard_input(), STANDARD_INPUT, encoding)
    for number, line in enumerate((line for block in blocks for line in block[:-1].split("\n")), 1):
        try:
            if (cleaned := _cleaned(line)).strip():
                trace(cleaned)
        except CrsError as error:
            console.report(error, f"{STANDARD_INPUT}:{number}")
            status = 2
        sys.stdout.flush()
    return status


_Answered = Iterator[tuple[int, tuple[bytes, list[_Note]]]]


def _in_turn(question: Question, blocks: Iterable[list[str]]) -> _Answered:
    answerer = _Answerer(question, may_compile=True)
    for lines in blocks:
        yield len(lines), answerer.to_block(lines)


def _in_pool(
    question: Question, blocks: Iterable[list[str]], jobs: int, has_more: Callable[[], bool]
) -> _Answered:
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    pending: deque[tuple[int, Future[tuple[bytes, list[_Note]]]]] = deque()

    def finished(keep: int) -> _Answered:
        while len(pending) > keep:
            count, future = pending.popleft()
            yield count, future.result()

    pool = ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(question,))
    try:
        for lines in blocks:
            pending.append((len(lines), pool.submit(_answer_in_worker, lines)))
            # Whoever writes to us may be waiting for these answers before writing more.
            yield from finished(2 * jobs if has_more() else 0)
        yield from finished(0)
    except BrokenExecutor:
        raise CrsError(
            "a worker process died, perhaps for lack of memory; use fewer --jobs"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


_worker_answerer: list[_Answerer] = []


def _start_worker(question: Question) -> None:
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process handles Ctrl-C
    _worker_answerer.append(_Answerer(question, may_compile=False))


def _answer_in_worker(lines: list[str]) -> tuple[bytes, list[_Note]]:
    return _worker_answerer[0].to_block(lines)


def _cleaned(line: str) -> str:
    if len(line) > limits.LINE_LENGTH:
        raise LimitError(f"this line is longer than the limit of {limits.LINE_LENGTH:,} characters")
    return clean(line)


def _write(output: bytes) -> None:
    if sys.stdout.encoding.lower() == "utf-8" and hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.write(output)
    else:
        sys.stdout.write(output.decode())
    sys.stdout.flush()


def _file_size(stream: BufferedIOBase) -> int | None:
    with suppress(OSError, ValueError):
        status = os.fstat(stream.fileno())
        return status.st_size if stat.S_ISREG(status.st_mode) else None
    return None


def has_more_at_once(stream: BufferedIOBase) -> bool:
    import select

    with suppress(OSError, ValueError):
        return _file_size(stream) is not None or bool(select.select([stream], [], [], 0.01)[0])
    return False


class _Counted(BufferedIOBase):
    def __init__(self, stream: BufferedIOBase, advance: Callable[[float], None]) -> None:
        self._stream = stream
        self._advance = advance

    def read1(self, size: int = -1) -> bytes:
        data = self._stream.read1(size)
        self._advance(len(data))
        return data


@contextmanager
def with_progress(stream: BufferedIOBase, title: str, size: int | None) -> Iterator[BufferedIOBase]:
    """The stream, with a bar that follows the bytes read from it."""
    with console.progress(title, size) as advance:
        yield _Counted(stream, advance)
