"""A stage of the transducer: states and moves that are made on demand, and then kept."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from crs.base import limits
from crs.errors import LimitError
from crs.phonology.segments import Segments

Moves = Iterable[tuple[Segments, Hashable]]


class StageState(dict[str, tuple[tuple[Segments, "StageState"], ...]]):
    """For each symbol, what the state may write and where it then is. `EDGE` ends the word."""

    __slots__ = ("key", "stage")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, stage: Stage, key: Any) -> None:
        self.stage = stage
        self.key = key

    def __missing__(self, symbol: str) -> tuple[tuple[Segments, StageState], ...]:
        moves = dict.fromkeys(self.stage.moves(self.key, symbol))
        require_few(len(moves), symbol)
        found = self[symbol] = tuple((output, self.stage.state(key)) for output, key in moves)
        return found


class Stage:
    """A transducer whose states are named by keys. A subclass says what `moves` a key has."""

    def __init__(self, start: Hashable) -> None:
        self.states: dict[Hashable, StageState] = {}
        self.start = self.state(start)

    def state(self, key: Hashable) -> StageState:
        known = self.states.get(key)
        return self.states.setdefault(key, StageState(self, key)) if known is None else known

    def moves(self, key: Any, symbol: str) -> Moves:
        raise NotImplementedError


def require_few(ways: int, symbol: str) -> None:
    if ways > limits.SURFACE_FORMS:
        raise LimitError(
            f"the sound rules can treat {symbol or 'the end of a word'} in more ways than the "
            f"limit of {limits.SURFACE_FORMS:,}; give them narrower contexts"
        )
