"""When compiling pays: an entry costs about as much to compile as a word does to interpret."""

from __future__ import annotations

from crs.compiled import cache
from crs.compiled.origin import MorphologySource

_FEWEST_WORDS = 5_000
# Bulk work tends to be repeated, so it compiles this many times sooner if the cache can keep it.
_BULK_SHARE = 10
# To try a word as a compound is to look up about so many stretches of it.
_STRETCHES = 10


class Payoff:
    def __init__(self, origin: MorphologySource) -> None:
        self._origin = origin
        self._words = 0

    def count(self, words: int) -> None:
        """Words that the interpreter is given."""
        self._words += words

    def is_reached(self, is_bulk: bool, expected_words: int = 0) -> bool:
        interpreter = self._origin.interpreter
        weight = _STRETCHES if interpreter.vocabulary.declared.compounds else 1
        words = (self._words + expected_words) * weight
        if words < _FEWEST_WORDS:
            return False
        entries = interpreter.entry_count
        if words >= entries:
            return True
        return is_bulk and words * _BULK_SHARE >= entries and cache.is_writable()
