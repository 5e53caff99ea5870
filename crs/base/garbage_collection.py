"""Holding back Python's cycle collector, which takes a third of the time of building things."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def paused() -> Iterator[None]:
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@contextmanager
def relaxed_until_exit() -> Iterator[None]:
    """For a whole process: collect seldom, and not at all on the way out."""
    gc.set_threshold(500_000, 20, 100)
    try:
        yield
    finally:
        gc.freeze()
