"""Sorting more rows than memory should hold."""

from __future__ import annotations

import heapq
import marshal
import tempfile
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO, Generic, TypeVar

Row = TypeVar("Row", str, tuple[int, str, str, str])

_RUN_ROWS = 200_000
_BLOCK_ROWS = 500


class Sorter(Generic[Row]):
    """Takes rows in any order, and gives each distinct one back once, in order.

    Sorted runs wait in one temporary file, and the merge holds a block of each.
    """

    def __init__(self) -> None:
        self._rows: list[Row] = []
        self._spool: IO[bytes] | None = None
        self._runs: list[list[tuple[int, int]]] = []
        self._spilled = 0

    def __len__(self) -> int:
        return self._spilled + len(self._rows)

    def add(self, rows: Iterable[Row]) -> None:
        self._rows += rows
        if len(self._rows) >= _RUN_ROWS:
            self._spill()

    def drain(self) -> Iterator[Row]:
        self._rows.sort()
        previous = None
        try:
            for row in heapq.merge(self._rows, *map(self._read, self._runs)):
                if row != previous:
                    yield row
                previous = row
        finally:
            if self._spool is not None:
                self._spool.close()

    def _spill(self) -> None:
        if self._spool is None:
            self._spool = tempfile.TemporaryFile(prefix="crs-")  # noqa: SIM115
        rows = iter(sorted(self._rows))
        blocks = []
        while block := list(islice(rows, _BLOCK_ROWS)):
            blocks.append((self._spool.tell(), self._spool.write(marshal.dumps(block))))
        self._runs.append(blocks)
        self._spilled += len(self._rows)
        self._rows = []

    def _read(self, blocks: list[tuple[int, int]]) -> Iterator[Row]:
        assert self._spool is not None
        for start, size in blocks:
            self._spool.seek(start)
            yield from marshal.loads(self._spool.read(size))
