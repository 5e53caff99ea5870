"""Writing a run's files so that none stands beside those of an earlier run."""

from __future__ import annotations

import os
import signal
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from crs import files
from crs.files.failures import failure


def write_together(folder: Path, texts: Mapping[str, str]) -> None:
    """Replace all these files or none.

    Only a kill can come between two of them. So the last is removed first, and where it stands
    the others are of its run.
    """
    for name in texts:
        files.require_replaceable(folder / name)
    try:
        with _uninterrupted(), tempfile.TemporaryDirectory(prefix=".crs-", dir=folder) as staging:
            for name, text in texts.items():
                files.write_text(Path(staging, name), text)
            (folder / list(texts)[-1]).unlink(missing_ok=True)
            for name in texts:
                os.replace(Path(staging, name), folder / name)
    except OSError as error:
        raise failure(folder, "write into", error) from None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C and its like wait until the block has ended."""
    if sys.platform == "win32":
        yield
        return
    held = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, held)
