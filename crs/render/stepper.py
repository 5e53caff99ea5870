"""A derivation made by hand, one rule at a time."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from crs.characters import printable
from crs.core.rewriting import State
from crs.errors import RequestError
from crs.explain.moves import Choices, Move
from crs.language.description import Description
from crs.lookup.readings import Meanings
from crs.render.rules import Rule
from crs.render.stepper_view import Offer, Refusal, View


class _Turn(NamedTuple):
    """A move, and the choices that were refused after it."""

    move: Move | None
    refusals: list[Refusal]


class Stepper:
    """Steps forward from a lemma if meanings are requested, and otherwise backward from a form.

    `step` and `undo` change the stepper and return it, so calls can be chained.
    """

    def __init__(
        self, description: Description, starts: list[State], requested: frozenset[str] | None
    ) -> None:
        self._description = description
        self._is_backward = requested is None
        self._choices = Choices(self._description, requested)
        self._starts = starts
        self._turns = [_Turn(None, [])]

    @property
    def state(self) -> State:
        """The current `word`, `label` and `meanings`."""
        state = self._positions()[0][0]
        return state._replace(meanings=Meanings(self._description.features.ordered(state.meanings)))

    @property
    def is_solution(self) -> bool:
        return any(self._choices.is_solution(state) for state, _ in self._positions())

    def step(self, rule: int | Rule, way: int | None = None) -> Stepper:
        """Apply a rule, given by its number. `way` chooses where it fits in several ways.

        A rule that does not fit leaves the state as it is, and the display says why.
        """
        number = self._number(rule)
        moves = [move for move in self._moves() if move.number == number]
        if not moves:
            reason = f"does not fit: {self._misfit(number)}"
        elif way is None and len(moves) > 1:
            reason = f"fits in {len(moves)} ways: choose one, as in step({number}, 0)"
        elif way is not None and way not in range(len(moves)):
            known = "only way 0" if len(moves) == 1 else f"the ways 0 to {len(moves) - 1}"
            reason = f"has no way {way!r}, but {known}"
        else:
            self._turns.append(_Turn(moves[way or 0], []))
            return self
        self._turns[-1].refusals.append(Refusal(number, reason))
        return self

    def undo(self) -> Stepper:
        """Take back the last step, if there is one."""
        if len(self._turns) > 1:
            self._turns.pop()
        self._turns[-1].refusals.clear()
        return self

    def __repr__(self) -> str:
        return "\n".join(map(printable, self._view().lines()))

    def _repr_html_(self) -> str:
        return self._view().html()

    def _number(self, rule: int | Rule) -> int:
        if isinstance(rule, Rule):
            if rule._description is not self._description:
                raise RequestError(f"{rule!r} is a rule of another morphology")
            return rule.number
        count = len(self._description.system.rules)
        if not isinstance(rule, int) or not 0 <= rule < count:
            known = f"Give a number from 0 to {count - 1}." if count else "There are no rules."
            raise RequestError(f"there is no rule {rule!r}. {known}")
        return rule

    def _positions(self) -> list[tuple[State, State]]:
        """The current state with its start. Until the first step, each entry has its own."""
        moves = [turn.move for turn in self._turns if turn.move]
        if moves:
            return [(moves[-1].step.state, moves[0].origin)]
        return [(start, start) for start in self._starts]

    def _moves(self) -> list[Move]:
        moves = (move for position in self._positions() for move in self._choices.moves(*position))
        return sorted(moves, key=lambda move: move.number)

    def _misfit(self, number: int) -> str:
        positions = self._positions()
        admitting = [each for each in positions if number in self._choices.candidates(each[0])]
        return self._choices.misfit(number, *(admitting or positions)[0])

    def _view(self) -> View:
        positions, moves = self._positions(), self._moves()
        states = sorted((s for s, _ in positions), key=lambda s: not self._choices.is_solution(s))
        admitted = {number for state in states for number in self._choices.candidates(state)}
        offers: list[Offer] = []
        for number, group in groupby(moves, lambda move: move.number):
            ways = list(group)
            offers += (
                Offer(f"step({number}, {way})" if len(ways) > 1 else f"step({number})", move)
                for way, move in enumerate(ways)
            )
        return View(
            self._description.features,
            self._is_backward,
            list(dict.fromkeys(start for _, start in positions)),
            [each for move, refusals in self._turns for each in (move, *refusals) if each],
            self.is_solution,
            self._choices.verdict(states[0], bool(moves)),
            offers,
            len(admitted - {move.number for move in moves}),
        )
