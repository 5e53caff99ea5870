"""Answering a stream of lines in order and in constant memory, a block at a time."""

from __future__ import annotations

import gc
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from io import BufferedIOBase
from itertools import compress, count, islice
from operator import itemgetter, not_
from typing import NamedTuple, Protocol, cast

from crs import files
from crs.base import garbage_collection, limits
from crs.base.characters import clean
from crs.cli import console
from crs.cli.questions import column_line
from crs.cli.workers import in_order
from crs.compiled.answers import Shortcut
from crs.compiled.backend import Backend
from crs.errors import CrsError, LimitError
from crs.morphology import Morphology, workbench_of
from crs.render.lines import unanswered_lines

STANDARD_INPUT = "standard input"
# The style in which every line gets one line back: itself, if it is blank or bad.
COLUMN = "column"
_CACHE_BYTES = 40_000_000
_BYTES_AN_ENTRY = 160
_BULK_LINES = 200
_SAMPLED_LINES = 500
_TIMES_AS_MANY = 5
BLOCKS_AHEAD = 16
# Larger pieces of output would each be given fresh pages of memory, which is slow.
_ANSWERS_A_WRITE = 256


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

    def __init__(self, question: Question, style: str, may_compile: bool) -> None:
        self._question = question
        self._style = style
        self._may_compile = may_compile
        self._shortcut: Shortcut | None = None
        self._answers: dict[str, bytes] = {}
        self._size = 0

    def __call__(self, lines: list[str]) -> tuple[Sequence[bytes], list[_Note]]:
        answers = self._answers
        if self._size + len(answers) * _BYTES_AN_ENTRY > _CACHE_BYTES:
            answers.clear()
            self._size = 0
        noted: dict[str, tuple[str, bool]] = {}
        is_bulk = len(lines) >= _BULK_LINES
        if is_bulk and self._look_distinct(lines):
            output = self._to_unseen(lines, is_bulk, noted)
        else:
            unseen = set(lines).difference(answers)
            fresh = self._to_unseen(list(unseen), is_bulk, noted) if unseen else []
            self._size += sum(map(len, fresh)) + sum(map(len, unseen))
            answers.update(zip(unseen, fresh, strict=True))
            output = itemgetter(*lines)(answers) if lines[1:2] else [answers[x] for x in lines]
            for line in noted:  # so that it gets its note again
                del answers[line]
        numbered = enumerate(lines if noted else ())
        notes = [_Note(offset, *noted[line]) for offset, line in numbered if line in noted]
        return output, notes

    def _look_distinct(self, lines: list[str]) -> bool:
        """Whether a sample has only new lines, as a word list does, which a cache slows down."""
        sample = lines[:: len(lines) // _SAMPLED_LINES + 1]
        return len(set(sample).difference(self._answers)) == len(sample)

    def _to_unseen(
        self, lines: list[str], is_bulk: bool, noted: dict[str, tuple[str, bool]]
    ) -> list[bytes]:
        workbench = workbench_of(self._question.morphology)
        if self._may_compile and workbench.backend.is_worth_compiling(len(lines), is_bulk=is_bulk):
            _compile(workbench.backend)
        verify = workbench.lookup.hints.verify
        verify()
        self._shortcut = self._shortcut or self._question.shortcut()
        try:
            answers = self._shortcut(lines) if self._shortcut else [b""] * len(lines)
            for number in compress(count(), map(not_, answers)):
                answers[number] = self._to_line(lines[number], noted)
        finally:
            verify()  # nothing is written that came from a changing file
        return answers

    def _to_line(self, line: str, noted: dict[str, tuple[str, bool]]) -> bytes:
        text = ""
        try:
            if (cleaned := _cleaned(line)).strip():
                text, note = self._question.answer(cleaned)
                if note:
                    noted[line] = (note, False)
        except CrsError as error:
            noted[line] = (str(error), True)
        if not text:
            is_column = self._style == COLUMN
            text = column_line(line) if is_column else unanswered_lines(line, self._style)
        return text.encode(errors="backslashreplace")


def expect_words(morphology: Morphology, count: int) -> None:
    """Compile now if so many distinct words make it pay, so that none is interpreted first."""
    backend = workbench_of(morphology).backend
    if backend.would_pay(count):
        _compile(backend)


def _compile(backend: Backend) -> None:
    if sys.stderr.isatty():
        console.say("Compiling the morphology, which makes this and later runs faster.")
    with garbage_collection.paused():
        backend.compile_to_cache()
        gc.freeze()  # or all that it has made would be searched for cycles at once


def standard_input() -> BufferedIOBase:
    if sys.stdin is None:
        raise CrsError("there is no standard input to read; give words as arguments")
    if sys.stdin.isatty():
        console.say("Reading from the keyboard, a line at a time. Ctrl-D ends.")
    return cast(BufferedIOBase, sys.stdin.buffer)


def answer_input(question: Question, encoding: str | None, jobs: int, style: str = "") -> int:
    """Answer standard input. A line that fails is reported, the rest go on, and the status is 2."""
    stream = standard_input()
    size = _file_size(stream)
    # A bar is for a file, unless the results are on the terminal too.
    has_bar = size is not None and not sys.stdout.isatty()
    with with_progress(stream, "Reading", size) if has_bar else nullcontext(stream) as followed:
        texts = files.text_blocks(followed, STANDARD_INPUT, encoding)
        blocks = (text[:-1].split("\n") for text in texts)
        return answer_blocks(question, blocks, jobs, lambda: has_more_at_once(stream), style=style)


def answer_blocks(
    question: Question,
    blocks: Iterable[list[str]],
    jobs: int = 1,
    has_more: Callable[[], bool] = lambda: True,
    where: Callable[[int], str] = lambda number: f"{STANDARD_INPUT}:{number}",
    style: str = "",
) -> int:
    """Write the answer to each line. `where` names the line with a number, counted from 1.

    The `style` decides what is written for a line that is blank or bad.
    """
    status, first = 0, 1
    blocks = _looking_ahead(question.morphology, iter(blocks), has_more, jobs)
    answerer = _Answerer(question, style, may_compile=jobs == 1)
    for output, notes in in_order(answerer, blocks, jobs, has_more):
        _write(output)
        for offset, text, is_error in notes:
            console.say(f"{where(first + offset)}: {text}")
            status = 2 if is_error else status
        first += len(output)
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


def _looking_ahead(
    morphology: Morphology, blocks: Iterator[list[str]], has_more: Callable[[], bool], jobs: int
) -> Iterator[list[str]]:
    """The same blocks, after compiling if the words that are at hand make that pay."""
    held: list[list[str]] = []
    words: set[str] = set()
    backend = workbench_of(morphology).backend
    # Workers cannot share what they compile. Whoever asks for them has many more words.
    times = _TIMES_AS_MANY if jobs > 1 else 1
    try:
        for lines in islice(blocks, BLOCKS_AHEAD if backend.may_yet_compile else 0):
            held.append(lines)
            if len(held[0]) < _BULK_LINES:
                break
            words.update(lines)
            expect_words(morphology, times * len(words))
            if not (backend.may_yet_compile and has_more()):
                break
    except CrsError:  # what was read before it is still answered
        yield from held
        raise
    words.clear()
    while held:
        yield held.pop(0)
    yield from blocks


def _cleaned(line: str) -> str:
    if len(line) > limits.LINE_LENGTH:
        raise LimitError(f"this line is longer than the limit of {limits.LINE_LENGTH:,} characters")
    return clean(line)


def _write(answers: Sequence[bytes]) -> None:
    takes_bytes = sys.stdout.encoding.lower() == "utf-8" and hasattr(sys.stdout, "buffer")
    for start in range(0, len(answers), _ANSWERS_A_WRITE):
        output = b"".join(answers[start : start + _ANSWERS_A_WRITE])
        if takes_bytes:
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
    with suppress(OSError, ValueError):
        return _file_size(stream) is not None or _is_readable(stream.fileno())
    return False


def _is_readable(descriptor: int) -> bool:
    if sys.platform == "win32":  # where `select` takes only sockets
        import _winapi
        import msvcrt

        return bool(_winapi.PeekNamedPipe(msvcrt.get_osfhandle(descriptor))[0])
    import select

    return bool(select.select([descriptor], [], [], 0.01)[0])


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
