"""Bounded caches whose hits cost one look into a dictionary, for work on every token.

`functools.lru_cache` serves where a call's cost does not matter. `Memory` is quicker, and a
`BoundedDict` is for a value that takes more to make than its key.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import filterfalse
from typing import TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
_LONGEST_KEY = 200


class BoundedDict(dict[_Key, _Value]):
    """A dictionary that forgets its later half when full: a text's common words come early."""

    def __init__(self, size: int) -> None:
        self._size = size

    def remember(self, key: _Key, value: _Value) -> _Value:
        """Add a value, and return it."""
        if len(self) >= self._size:
            self._forget_later_half()
        self[key] = value
        return value

    def keep(self, values: dict[_Key, _Value]) -> None:
        """Add values that were quicker to make all at once."""
        if len(self) + len(values) > self._size:
            self._forget_later_half()
        self.update(values)

    def unseen(self, keys: Iterable[_Key]) -> list[_Key]:
        """Those of the keys that it lacks, each once."""
        return list(dict.fromkeys(filterfalse(self.__contains__, keys)))

    def _forget_later_half(self) -> None:
        for old in list(self)[self._size // 2 :]:
            self.pop(old, None)


class Memory(BoundedDict[str, _Value]):
    """A function's results by word, made when first asked for. Very long words are not kept."""

    def __init__(self, make: Callable[[str], _Value], size: int = 80_000) -> None:
        self._make = make
        self._size = size

    def __missing__(self, key: str) -> _Value:
        value = self._make(key)
        if len(key) <= _LONGEST_KEY:
            if len(self) >= self._size:
                self._forget_later_half()
            self[key] = value
        return value
