"""The choices at one state of a derivation that is made by hand, and why the rest do not fit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from crs.core import rewriting
from crs.core.rewriting import State, Step
from crs.core.sides import Side, matches, substitutions, variables_of
from crs.core.system import FINAL, Rule
from crs.errors import LimitError
from crs.explain.why.obstacles import clash_text, listed
from crs.language.description import Description
from crs.language.notation import side_text, type_text


class Move(NamedTuple):
    """The rule with this number, applied to `origin`."""

    number: int
    origin: State
    step: Step


class Choices:
    """Moves by direct rewriting according to `requested` or, with None, by direct analysis."""

    def __init__(self, description: Description, requested: frozenset[str] | None) -> None:
        self._description = description
        self._system = description.system
        self._requested = requested
        self._numbers = {id(rule): number for number, rule in enumerate(self._system.rules)}

    def moves(self, state: State, entry: State) -> list[Move]:
        """`entry` is the derivation's first state, which in synthesis holds the meanings F."""
        if self._requested is None:
            steps = rewriting.backward_steps(self._system, state)
        else:
            steps = rewriting.forward_steps(self._system, state, entry.meanings)
        return [
            Move(self._numbers[id(step.rule)], state, step)
            for step in steps
            if not self._system.clash(step.state.meanings)
        ]

    def candidates(self, state: State) -> list[int]:
        """The rules that the state's label admits, whether or not they fit."""
        index = self._system.by_continuation if self._requested is None else self._system.by_label
        return [self._numbers[id(rule)] for rule in index.get(state.label, ())]

    def misfit(self, number: int, state: State, entry: State) -> str:
        """The first condition of Definition 6 or 11 that a rule with no move fails."""
        rule = self._system.rules[number]
        if self._requested is None:
            return self._backward_misfit(rule, state)
        if state.label not in rule.labels:
            return f"it applies at {_labels(rule.labels)}, and the word is at {state.label}"
        if unwanted := self._description.features.ordered(rule.meanings - entry.meanings):
            return f"it expresses {listed(unwanted)}, which the request does not have"
        return _mismatch("left", rule.left, state.word)

    def is_solution(self, state: State) -> bool:
        if self._requested is None:
            return rewriting.entry_word(self._system, state, self._description.labels) is not None
        return not state.meanings and rewriting.finished_word(self._system, state) is not None

    def verdict(self, state: State, has_moves: bool) -> str:
        """What a state amounts to; nothing, if it is merely on the way."""
        if self._requested is None:
            return self._analysis_verdict(state, has_moves)
        if self.is_solution(state):
            return f"the form is {rewriting.finished_word(self._system, state)}"
        if state.label != FINAL:
            return "" if has_moves else "no rule fits"
        if state.meanings:
            return f"the word is finished with {self._text(state)} unused"
        return f"the word is finished without the boundary {self._system.boundary}"

    def _analysis_verdict(self, state: State, has_moves: bool) -> str:
        lemma = rewriting.entry_word(self._system, state, self._description.labels)
        if lemma is not None:
            return f"({lemma}, {state.label}) is in the dictionary: {lemma} {{{self._text(state)}}}"
        if has_moves:
            return ""
        return f"({state.word}, {state.label}) is not in the dictionary, and no rule fits"

    def _backward_misfit(self, rule: Rule, state: State) -> str:
        if state.label not in rule.continuations:
            return f"it leads to {_labels(rule.continuations)}, and the word is at {state.label}"
        clash = self._system.clash(state.meanings | rule.meanings)
        if clash and matches(rule.right, state.word):
            return clash_text(self._description, clash)
        return _mismatch("right", rule.right, state.word)

    def _text(self, state: State) -> str:
        return self._description.features.text(state.meanings)


def _labels(labels: Sequence[str]) -> str:
    return f"label {listed(labels, 'or')}"


def _mismatch(which: str, side: Side, word: str) -> str:
    mismatch = f"its {which} side {side_text(side)} does not match {word}"
    try:
        ways = list(substitutions(side, word, typed=False))
    except LimitError:
        return mismatch
    refused = [
        (variable, way[variable])
        for way in ways
        if len(wrong := [v for v in variables_of(side) if not v.accepts(way[v])]) == 1
        for variable in wrong
        if variable.widths is None or len(way[variable]) in variable.widths
    ]
    if not refused:
        return mismatch
    # The shortest value is the letter or two that the author had in mind.
    variable, value = min(refused, key=lambda pair: len(pair[1]) or len(word))
    return f"{mismatch}: {variable.name} would be {value!r}, but its type is {type_text(variable)}"
