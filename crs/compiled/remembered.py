"""The readings of the words that a program has asked about, since text repeats its words."""

from __future__ import annotations

import atexit
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, filterfalse
from weakref import WeakSet

from crs import collector
from crs.errors import CrsError
from crs.lookup.readings import Reading, Readings
from crs.text.memory import Memory

_WORDS = 60_000
_WORDS_AHEAD = 20_000


class Remembered:
    """`analyze` takes whether the work is bulk, and a word as it was typed."""

    def __init__(self, analyze: Callable[[bool, str], list[Reading]]) -> None:
        self.single = Memory(partial(analyze, False), _WORDS)
        self._bulk = Memory(partial(analyze, True), _WORDS)
        _ALL.add(self)

    def forget(self) -> None:
        self.single.clear()
        self._bulk.clear()

    def many(self, words: Iterable[str]) -> Iterator[Readings]:
        """Only a list is read ahead: an iterator may be waiting for our last answer."""
        if isinstance(words, list | tuple):
            words = chain.from_iterable(self._prepared(words))
        return map(Readings, map(self._bulk.__getitem__, words))

    def _prepared(self, words: Sequence[str]) -> Iterator[Sequence[str]]:
        for start in range(0, len(words), _WORDS_AHEAD):
            some = words[start : start + _WORDS_AHEAD]
            with collector.paused(), suppress(CrsError):  # it is raised again in its turn
                deque(map(self._bulk.__getitem__, filterfalse(self._bulk.__contains__, some)), 0)
            yield some


_ALL: WeakSet[Remembered] = WeakSet()


@atexit.register
def _forget_all() -> None:
    """Python would search all the readings for cycles on its way out, which takes longer."""
    for each in _ALL:
        each.forget()
