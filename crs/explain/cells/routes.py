"""Whole derivations in the author's terms, each with how it ends."""

from __future__ import annotations

from typing import NamedTuple

from crs.core.system import NO_MEANINGS
from crs.explain.cells.projection import PathOutline, outline
from crs.explain.cells.walking import is_between_cells
from crs.explain.proofs.prover import Derivation
from crs.language.description import Description
from crs.language.reading.features import Cell
from crs.lookup.readings import GUESS

SOLUTION = "SOLUTION"


class Route(NamedTuple):
    """A derivation in cells, with the verdict on its end.

    `twins` are the meanings of other derivations that go through the same words and tables.
    """

    derivation: Derivation
    outline: PathOutline
    inherent: Cell
    verdict: str
    twins: tuple[Cell, ...] = ()
    is_abridged: bool = False

    @property
    def is_solution(self) -> bool:
        return self.verdict.endswith(SOLUTION)

    @property
    def shape(self) -> tuple[object, ...]:
        """What twins have in common."""
        states = (self.outline.start, *(cell.step.state for cell in self.outline.cells))
        return self.derivation.surface, *(state[:2] for state in states)


def entry_verdict(derivation: Derivation) -> str:
    return "guessed" if derivation.source == GUESS else "∈ D"


def solution_route(description: Description, derivation: Derivation) -> Route:
    verdict = f"{entry_verdict(derivation)}; {SOLUTION}" if derivation.is_backward else SOLUTION
    return route(description, derivation, verdict)


def route(
    description: Description, derivation: Derivation, verdict: str, is_whole: bool = False
) -> Route:
    """Gather a derivation into cells.

    A synthesis that stops inside a cell is shown as far as the cell before.
    """
    steps, is_backward = derivation.steps, derivation.is_backward
    while steps and not (
        is_backward or is_between_cells(description.system, steps[-1].state.label)
    ):
        steps = steps[:-1]
    pattern = description.patterns.get(derivation.label)
    inherent = pattern.inherent if pattern else NO_MEANINGS
    # A clash with an inherent meaning is to be seen.
    hidden = NO_MEANINGS if description.system.clash(derivation.end.meanings) else inherent
    shown = outline(
        description,
        derivation.start,
        steps,
        is_backward=is_backward,
        hidden=hidden,
        is_whole=is_whole,
    )
    return Route(derivation, shown, inherent, verdict)


def in_one_step(description: Description, long: Route) -> Route:
    whole = route(description, long.derivation, long.verdict, is_whole=True)
    return long._replace(outline=whole.outline, is_abridged=len(long.outline.cells) > 1)


def with_twins(routes: list[Route]) -> list[Route]:
    """The first route of each shape, with the meanings of the others."""
    groups: dict[tuple[object, ...], list[Route]] = {}
    for each in routes:
        groups.setdefault(each.shape, []).append(each)
    return [
        group[0]._replace(twins=tuple(dict.fromkeys(x.derivation.meanings for x in group))[1:])
        for group in groups.values()
    ]
