"""A bounded cache whose hits cost one look into a dictionary, for work on every token."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import filterfalse
from typing import Generic, TypeVar

_Value = TypeVar("_Value")
_LONGEST_KEY = 200


class Memory(dict[str, _Value], Generic[_Value]):
    """When full it forgets its later half. A text's common words come early, and stay."""

    def __init__(self, make: Callable[[str], _Value], size: int = 80_000) -> None:
        self._make = make
        self._size = size

    def __missing__(self, key: str) -> _Value:
        value = self._make(key)
        if len(self) >= self._size:
            self._forget_later_half()
        if len(key) <= _LONGEST_KEY:
            self[key] = value
        return value

    def unseen(self, keys: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(filterfalse(self.__contains__, keys)))

    def keep(self, values: dict[str, _Value]) -> None:
        """Values that were quicker to make all at once."""
        if len(self) + len(values) > self._size:
            self._forget_later_half()
        self.update(values)

    def _forget_later_half(self) -> None:
        for old in list(self)[self._size // 2 :]:
            self.pop(old, None)
