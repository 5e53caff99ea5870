"""The whole cells that go on from a state, in either direction."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from crs.base import limits
from crs.core.rewriting import State, Step
from crs.core.system import FINAL, System
from crs.errors import LimitError
from crs.language.description import Description

Path = tuple[Step, ...]
Steps = Callable[[State], Iterable[Step]]


def is_between_cells(system: System, label: str) -> bool:
    rules = system.by_label.get(label, ())
    return label == FINAL or not rules or any(rule.origin.opens_step for rule in rules)


def cells_from(system: System, start: State, steps: Steps) -> Iterator[Path]:
    """The whole cells that lead on from a state. `steps` rewrite forward."""

    def within(path: Path) -> Iterable[Step]:
        onward = steps(path[-1].state)
        return (step for step in onward if not step.rule.origin.opens_step)

    paths = _paths(start, steps, within)
    return (path for path in paths if is_between_cells(system, path[-1].state.label))


def cells_into(description: Description, start: State, steps: Steps) -> Iterator[Path]:
    """The whole cells that lead to a state.

    `steps` rewrite backward, so a cell is whole once its first rule is undone.
    """

    def within(path: Path) -> Iterable[Step]:
        return () if path[-1].rule.origin.opens_step else steps(path[-1].state)

    return (
        path
        for path in _paths(start, steps, within)
        if path[-1].rule.origin.opens_step or path[-1].state.label in description.patterns
    )


def _paths(start: State, first: Steps, later: Callable[[Path], Iterable[Step]]) -> Iterator[Path]:
    waiting: list[Path] = [(step,) for step in reversed(list(first(start)))]
    for _ in range(limits.SEARCH_STEPS):
        if not waiting:
            return
        path = waiting.pop()
        yield path
        if len(path) > limits.DERIVATION_STEPS:
            break
        passed = {step.state for step in path}
        waiting += [(*path, step) for step in later(path) if step.state not in passed][::-1]
    raise LimitError(f"one cell rewrites {start.word[:40]!r} in more ways than a search may take")
