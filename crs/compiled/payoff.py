"""When compiling pays: an entry costs about as much to compile as a word does to interpret."""

from __future__ import annotations

from math import ceil

from crs.compiled import cache
from crs.compiled.origin import Origin

_FEWEST_WORDS = 5_000
# Bulk work tends to be repeated, so it compiles this many times sooner if the cache can keep it.
_BULK_SHARE = 10
# To try a word as a compound is to look up about so many stretches of it.
_STRETCHES = 10


class Payoff:
    def __init__(self, origin: Origin) -> None:
        self._origin = origin
        self._words = 0

    def is_reached(self, more_words: int, is_bulk: bool) -> bool:
        """Count words that the interpreter is given."""
        self._words += more_words * self._weight()
        if self._words < _FEWEST_WORDS:
            return False
        entries = len(self._origin.interpreter.description.dictionary)
        if self._words >= entries:
            return True
        return is_bulk and self._words * _BULK_SHARE >= entries and cache.is_writable()

    def bulk_words_left(self) -> int:
        """The fewest further words with which it can be reached."""
        entries = len(self._origin.interpreter.description.dictionary)
        return ceil((max(_FEWEST_WORDS, entries / _BULK_SHARE) - self._words) / self._weight())

    def _weight(self) -> int:
        return _STRETCHES if self._origin.interpreter.vocabulary.declared.compounds else 1
