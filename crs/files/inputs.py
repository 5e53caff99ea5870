"""The files that the running command has read, which it must not write over.

A program that uses the library has no such run: it may well write a file, read it and write it
again. There a writer names the sources of its own morphology.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

Path = str | os.PathLike[str]
_opened: ContextVar[set[str] | None] = ContextVar("opened", default=None)


@contextmanager
def guarding_inputs() -> Iterator[None]:
    token = _opened.set(set())
    try:
        yield
    finally:
        _opened.reset(token)


def remember(path: Path) -> None:
    if (opened := _opened.get()) is not None:
        opened.add(os.path.abspath(path))


def is_input(path: Path, others: Iterable[Path] = ()) -> bool:
    """Whether the running command has read this file, by whatever link or letter case."""
    opened = _opened.get()
    inputs: list[Path | int] = [*(opened or ()), *others]
    if opened is not None:
        with suppress(AttributeError, OSError, ValueError):
            inputs.append(sys.stdin.fileno())
    return any(_is_same(path, each) for each in inputs)


def _is_same(path: Path, other: Path | int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.stat(other))
    except (OSError, ValueError):
        return False
