"""The readings of the words that a program has asked about, since text repeats its words."""

from __future__ import annotations

import atexit
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from weakref import WeakSet

from crs.base import garbage_collection
from crs.base.memory import Memory
from crs.errors import CrsError
from crs.lookup.readings import Reading, Readings

_WORDS = 60_000
_WORDS_AHEAD = 20_000


class Remembered:
    """Analyses words, and remembers the readings of the commonest.

    `analyze` takes whether the work is bulk, and a word as it was typed.
    `analyze_usual` answers at once for as many of some words as it can.
    """

    def __init__(
        self,
        analyze: Callable[[bool, str], list[Reading]],
        analyze_usual: Callable[[list[str]], dict[str, list[Reading]]],
    ) -> None:
        self.single = Memory(partial(analyze, False), _WORDS)
        self._bulk = Memory(partial(analyze, True), _WORDS)
        self._analyze_usual = analyze_usual
        _ALL.add(self)

    def forget(self) -> None:
        self.single.clear()
        self._bulk.clear()

    def many(self, words: Iterable[str]) -> Iterator[Readings]:
        """Each word's readings. Only a list is read ahead: an iterator may wait for an answer."""
        if isinstance(words, list | tuple):
            starts = range(0, len(words), _WORDS_AHEAD)
            blocks = (words[start : start + _WORDS_AHEAD] for start in starts)
            return map(Readings, chain.from_iterable(map(self._at_once, blocks)))
        return map(Readings, map(self._bulk.__getitem__, words))

    def _at_once(self, words: Sequence[str]) -> Iterable[list[Reading]]:
        with garbage_collection.paused(), suppress(CrsError):
            self._bulk.keep(self._analyze_usual(self._bulk.unseen(words)))
            return list(map(self._bulk.__getitem__, words))
        return map(self._bulk.__getitem__, words)  # so that the error comes in its turn


_ALL: WeakSet[Remembered] = WeakSet()


@atexit.register
def _forget_all() -> None:
    """Drop all readings, or Python would search them for cycles on its way out."""
    for each in _ALL:
        each.forget()
