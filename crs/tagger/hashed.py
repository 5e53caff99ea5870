"""Weights under the hashes of their keys, so that a model holds figures and no words."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from zlib import crc32

import numpy as np

# A weight is a whole number of these.
_UNIT = 1 / 4
_BYTES_A_WEIGHT = 5


class HashedWeights:
    """A weight for each of some texts.

    A key that was not stored has the weight 0. `data` holds the steps between the sorted hashes, a
    plane for each of their four bytes so that they compress well, and then a signed byte for each
    weight.
    """

    def __init__(self, data: bytes = b"") -> None:
        if len(data) % _BYTES_A_WEIGHT:
            raise ValueError("a table is cut short")
        self.data = data
        planes = np.frombuffer(data, np.uint8).reshape(_BYTES_A_WEIGHT, -1)
        hashes = np.ascontiguousarray(planes[:4].T).view("<u4").cumsum(dtype=np.uint32)
        self._hashes, self._units = hashes.data, planes[4].view(np.int8).data

    @classmethod
    def of(cls, weights: Mapping[str, float]) -> HashedWeights:
        units = {_hashed(key): round(weight / _UNIT) for key, weight in weights.items()}
        hashes = sorted(key for key, count in units.items() if count)
        steps = np.diff(hashes, prepend=0).astype("<u4").view(np.uint8).reshape(-1, 4)
        values = np.clip([units[key] for key in hashes], -127, 127).astype(np.int8)
        return cls(steps.T.tobytes() + values.tobytes())

    def __bool__(self) -> bool:
        return bool(self.data)

    def __getitem__(self, key: str) -> float:
        at = bisect_left(self._hashes, hashed := _hashed(key))
        is_stored = at < len(self._hashes) and self._hashes[at] == hashed
        return self._units[at] * _UNIT if is_stored else 0

    def total(self, keys: Iterable[str]) -> float:
        """The sum of several weights, found at once."""
        hashes, wanted = np.asarray(self._hashes), np.fromiter(map(_hashed, keys), np.uint32)
        places = hashes[:-1].searchsorted(wanted)
        stored = places[hashes[places] == wanted] if self else []
        return int(np.asarray(self._units)[stored].sum()) * _UNIT


def _hashed(key: str) -> int:
    return crc32(key.encode(errors="replace"))
