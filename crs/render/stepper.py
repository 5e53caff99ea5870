"""A derivation made by hand, one rule or one cell at a time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import count, groupby
from typing import NamedTuple

from crs.base.characters import listed, printable
from crs.core.rewriting import State
from crs.errors import RequestError
from crs.explain.moves import Move, PossibleMoves
from crs.language.description import Description
from crs.lookup.readings import Meanings
from crs.render.rules import NumberedRule
from crs.render.stepper_view import LETTERS, Offer, Refusal, Taken, View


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
        self._choices = PossibleMoves(self._description, requested)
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

    def step(self, rule: int | str | NumberedRule, way: int | None = None) -> Stepper:
        """Apply a rule, given by its number. `way` chooses where it fits in several ways.

        A table's cell is given by the letter that it is offered under, or by its last rule.
        A rule that does not fit leaves the state as it is, and the display says why.
        """
        if isinstance(rule, str) and self._choices.has_cells:
            self._turns.append(_Turn(self._lettered(rule), []))
            return self
        number = self._number(rule)
        moves = [move for move in self._moves() if move.number == number]
        if way is None and sum(len(move.steps) == 1 for move in moves) == 1:
            moves = moves[:1]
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
        return "\n".join(map(printable, self.view().lines()))

    def _repr_html_(self) -> str:
        return self.view().html()

    def _lettered(self, letter: str) -> Move:
        moves = {each.letter: each.move for each in self._offers(self._moves()) if each.letter}
        if letter not in moves:
            known = f"Give {listed(moves, 'or')}." if moves else "Give a rule's number."
            raise RequestError(f"there is no choice {letter!r}. {known}")
        return moves[letter]

    def _number(self, rule: int | str | NumberedRule) -> int:
        if isinstance(rule, NumberedRule):
            if rule._description is not self._description:
                raise RequestError(f"{rule!r} is a rule of another morphology")
            return rule.number
        total = len(self._description.system.rules)
        if not isinstance(rule, int) or not 0 <= rule < total:
            known = f"Give a number from 0 to {total - 1}." if total else "There are no rules."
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

    def view(self) -> View:
        """What is displayed. Its `offers` are the calls of `step` that could come next."""
        choices, positions, moves = self._choices, self._positions(), self._moves()
        states = sorted((s for s, _ in positions), key=lambda s: not choices.is_solution(s))
        admitted = {number for state in states for number in choices.candidates(state)}
        offers, entry = self._offers(moves), positions[0][1]
        history: list[Taken | Refusal] = []
        for move, refusals in self._turns:
            history += [Taken(move, choices.cell(move, entry))] if move else []
            history += refusals
        starts = dict.fromkeys(start for _, start in positions)
        return View(
            self._description.features,
            self._is_backward,
            [(choices.shown(start, start), choices.opening(start)) for start in starts],
            history,
            self.is_solution,
            choices.verdict(states[0], bool(offers)),
            offers,
            0 if choices.has_cells else len(admitted - {move.number for move in moves}),
        )

    def _offers(self, moves: list[Move]) -> list[Offer]:
        entries = dict(self._positions())
        offers: list[Offer] = []
        for _, group in groupby(moves, lambda move: move.number):
            ways = list(group)
            offers += (
                Offer(
                    move, self._choices.cell(move, entries[move.origin]), way if ways[1:] else None
                )
                for way, move in enumerate(ways)
                if move.is_whole
            )
        if self._choices.has_cells and self._is_backward:
            offers = self._fewer(offers)
        letters = iter(LETTERS)
        return [x._replace(letter=next(letters, "")) if x.cell.table else x for x in offers]

    def _fewer(self, offers: list[Offer]) -> list[Offer]:
        """Entries with exceptions have tables of their own, whose moves may look the same.

        Solutions come first. Then each word has one cell before any has a second: first a known
        word, and then those that undo the most letters.
        """
        onward, solves = self._description.system.by_continuation, self._choices.is_solution
        kept: dict[tuple[State, str], Offer] = {}
        for offer in sorted(offers, key=lambda each: not solves(each.move.step.state)):
            label = offer.move.step.state.label
            kept.setdefault((offer.cell.step.state, label if label in onward else ""), offer)
        turns: defaultdict[tuple[str, str], Iterator[int]] = defaultdict(count)

        def turn(offer: Offer) -> int:
            word, label, _ = state = offer.move.step.state
            return -1 if solves(state) else next(turns[word, label if label in onward else ""])

        return sorted(sorted(kept.values(), key=self._promise), key=turn)

    def _promise(self, offer: Offer) -> tuple[bool, int]:
        state, letters = offer.move.step.state, offer.cell.step.rule.right
        is_known = bool(self._description.labels(state.word))
        return not is_known, -sum(len(piece) for piece in letters if isinstance(piece, str))
