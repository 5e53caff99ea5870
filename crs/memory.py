"""A bounded cache whose hits cost one look into a dictionary, for work on every token."""

from __future__ import annotations

from collections.abc import Callable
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
            for old in list(self)[self._size // 2 :]:
                self.pop(old, None)
        if len(key) <= _LONGEST_KEY:
            self[key] = value
        return value
