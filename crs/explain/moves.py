"""The choices at one state of a derivation that is made by hand, and why the rest do not fit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crs.base.characters import listed
from crs.core import rewriting
from crs.core.rewriting import State, Step
from crs.core.sides import Side, matches, substitutions, variables_of
from crs.core.system import FINAL, Rule
from crs.errors import LimitError
from crs.explain.cells.projection import CellStep, has_cells, label_name, outline
from crs.explain.cells.walking import cells_from, cells_into
from crs.explain.why.obstacles import clash_text
from crs.language.description import Description
from crs.language.notation import side_text, type_text


class Move(NamedTuple):
    """Steps from `origin`, of which the last is by the rule with this number.

    A move is one rule or, in a grammar with tables, may be all the rules of a cell.
    """

    number: int
    origin: State
    steps: tuple[Step, ...]
    is_whole: bool = True

    @property
    def step(self) -> Step:
        return self.steps[-1]


class PossibleMoves:
    """Moves by direct rewriting according to `requested` or, with None, by direct analysis."""

    def __init__(self, description: Description, requested: frozenset[str] | None) -> None:
        self._description = description
        self._system = description.system
        self._requested = requested
        self.has_cells = has_cells(description)
        self._numbers = {id(rule): number for number, rule in enumerate(self._system.rules)}

    def moves(self, state: State, entry: State) -> list[Move]:
        """The rules and cells that fit a state. In synthesis, `entry` holds the meanings F."""

        def steps(state: State) -> Iterator[Step]:
            if self._requested is None:
                every = rewriting.backward_steps(self._system, state)
            else:
                every = rewriting.forward_steps(self._system, state, entry.meanings)
            return (step for step in every if not self._system.clash(step.state.meanings))

        if self._requested is None:
            cells = list(cells_into(self._description, state, steps))
        else:
            cells = list(cells_from(self._system, state, steps))
        whole = {(id(path[0].rule), path[0].state) for path in cells if len(path) == 1}
        singles = [((step,), (id(step.rule), step.state) in whole) for step in steps(state)]
        paths = [*singles, *((path, True) for path in cells if len(path) > 1)]
        return [Move(self._numbers[id(path[-1].rule)], state, path, ends) for path, ends in paths]

    def shown(self, state: State, entry: State) -> State:
        """A state in the author's terms."""
        label = label_name(self._description, state.label)
        return State(state.word, label, state.meanings - self._hidden(entry))

    def cell(self, move: Move, entry: State) -> CellStep:
        """A move in the author's terms."""
        is_backward = self._requested is None
        hidden = self._hidden(move.step.state if is_backward else entry)
        cells = outline(
            self._description, move.origin, move.steps, is_backward=is_backward, hidden=hidden
        ).cells
        if not cells:
            return CellStep(
                move.step._replace(state=self.shown(move.step.state, entry)), move.steps
            )
        return cells[0]

    def opening(self, start: State) -> str:
        """How a form came to the state from which its analysis starts."""
        word, phonology = rewriting.finished_word(self._system, start), self._description.phonology
        if self._requested is not None or not phonology or word is None:
            return ""
        return f"which the sound rules turn into {listed(phonology.surface(word), 'or')}"

    def _hidden(self, entry: State) -> frozenset[str]:
        """The entry's inherent features, which a display of cells leaves out."""
        pattern = self._description.patterns.get(entry.label)
        return pattern.inherent if pattern and self.has_cells else frozenset()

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
            return f"it applies at {self._labels(rule.labels)}, {self._where(state)}"
        if unwanted := self._description.features.ordered(rule.meanings - entry.meanings):
            return f"it expresses {listed(unwanted)}, which the request does not have"
        return _mismatch("left", rule.left, state.word)

    def is_solution(self, state: State) -> bool:
        """Whether a state is an entry, in analysis, or a finished form, in synthesis."""
        if self._requested is None:
            return rewriting.entry_word(self._system, state, self._description.labels) is not None
        return not state.meanings and rewriting.finished_word(self._system, state) is not None

    def verdict(self, state: State, has_moves: bool) -> str:
        """What a state amounts to; nothing, if it is merely on the way."""
        if self._requested is None:
            return self._analysis_verdict(state, has_moves)
        if self.is_solution(state):
            return self._forms(rewriting.finished_word(self._system, state) or "")
        if state.label != FINAL:
            return "" if has_moves else "no rule fits"
        if state.meanings:
            return f"the word is finished with {self._text(state)} unused"
        return f"the word is finished without the boundary {self._system.boundary}"

    def _analysis_verdict(self, state: State, has_moves: bool) -> str:
        lemma = rewriting.entry_word(self._system, state, self._description.labels)
        label = label_name(self._description, state.label)
        if lemma is not None:
            return f"({lemma}, {label}) is in the dictionary: {lemma} {{{self._text(state)}}}"
        if has_moves:
            return ""
        return f"({state.word}, {label}) is not in the dictionary, and no rule fits"

    def _backward_misfit(self, rule: Rule, state: State) -> str:
        if state.label not in rule.continuations:
            return f"it leads to {self._labels(rule.continuations)}, {self._where(state)}"
        clash = self._system.clash(state.meanings | rule.meanings)
        if clash and matches(rule.right, state.word):
            return clash_text(self._description, clash)
        return _mismatch("right", rule.right, state.word)

    def _text(self, state: State) -> str:
        return self._description.features.text(state.meanings)

    def _labels(self, labels: Sequence[str]) -> str:
        return f"label {listed((label_name(self._description, x) for x in labels), 'or')}"

    def _where(self, state: State) -> str:
        return f"and the word is at {label_name(self._description, state.label)}"

    def _forms(self, word: str) -> str:
        if not self._description.phonology:
            return f"the form is {word}"
        return (
            f"the sound rules turn {word} into {listed(self._description.phonology.surface(word))}"
        )


def _mismatch(which: str, side: Side, word: str) -> str:
    """Why a side does not match a word, with the variable whose type is to blame if one is."""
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
