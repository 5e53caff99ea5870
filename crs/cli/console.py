"""The standard streams: results on one, everything else on the other."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from crs.base.characters import printable
from crs.errors import CrsError, FileError


def prepare() -> None:
    """Write UTF-8 and bare line feeds to files and pipes on any system, and every character."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            keeps_own = stream.isatty() and stream.encoding.lower() not in (
                "ascii",
                "ansi_x3.4-1968",
            )
            stream.reconfigure(encoding=None if keeps_own else "utf-8", errors="backslashreplace")
            if name == "stdout" and not stream.isatty():
                stream.reconfigure(newline="\n")


def typed(argument: str) -> str:
    """A word from the command line, which an ASCII locale leaves undecoded."""
    try:
        return argument.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError:
        raise CrsError(f"the argument {argument!r} is not UTF-8; set a UTF-8 locale") from None


def say(message: str) -> None:
    with suppress(OSError):
        print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


def report(error: CrsError, where: str = "crs") -> None:
    say(str(error) if isinstance(error, FileError) else f"{where}: {error}")


@contextmanager
def progress(title: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Give a function that advances a bar. The bar appears on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda amount: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(printable(title)), total=total)
        yield lambda amount: bar.advance(task, amount)
