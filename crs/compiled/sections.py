"""The two kinds of section in an index: numbered records, and finite-state maps to numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from time import monotonic
from typing import Generic, TypeVar, cast

from crs.compiled.container import NONSENSE, Container, Records

_Decoded = TypeVar("_Decoded")
# To ask the system about the file costs a third as much as a word, so a run of words shares it.
_SECONDS_UNVERIFIED = 0.00005


class Decoder(dict[int, _Decoded], Generic[_Decoded]):
    """What each record of a section stands for, by its number."""

    def __init__(self, container: Container, title: str, decode: Callable[[bytes], _Decoded]):
        self._container = container
        self._decode = decode
        self.records = Records(container.sections[title])

    def __missing__(self, number: int) -> _Decoded:
        try:
            decoded = self[number] = self._decode(self.records[number])
        except NONSENSE:
            raise self._container.damaged() from None
        return decoded


def can_index() -> bool:
    """Whether the library for finite-state maps is here; it has no build for some platforms."""
    try:
        import ducer  # noqa: F401
    except ImportError:
        return False
    return True


def finite_state_map(sorted_items: Iterable[tuple[bytes, int]]) -> bytes:
    import ducer

    return bytes(cast(bytes, ducer.Map.build(":memory:", sorted_items)))


class Map:
    """A finite-state map. Every use of an index starts at one, so here its file is verified."""

    def __init__(self, container: Container, title: str) -> None:
        import ducer

        self._container = container
        self._verified_until = 0.0
        self._map = ducer.Map(container.sections[title])
        self._get: Callable[[bytes], int | None] = self._map.get

    def number_of(self, key: bytes) -> int | None:
        if monotonic() > self._verified_until:
            self._verify()
        try:
            return self._get(key)
        except BaseException as error:
            raise self._failure(error) from None

    def numbers_of(self, keys: Iterable[bytes]) -> list[int | None]:
        if monotonic() > self._verified_until:
            self._verify()
        try:
            return list(map(self._get, keys))
        except BaseException as error:
            raise self._failure(error) from None

    def key_from(self, start: bytes) -> bytes | None:
        if monotonic() > self._verified_until:
            self._verify()
        try:
            return next(self._map.range(ge=start), (None,))[0]
        except BaseException as error:
            raise self._failure(error) from None

    def _verify(self) -> None:
        self._container.verify()
        self._verified_until = monotonic() + _SECONDS_UNVERIFIED

    def _failure(self, error: BaseException) -> BaseException:
        """What to raise for an error. The library's panic on a malformed map means damage."""
        is_panic = type(error).__name__ == "PanicException" or isinstance(error, NONSENSE)
        return self._container.damaged() if is_panic else error
