"""Rewriting in both directions (Definitions 6 to 12).

`forward_steps` and `backward_steps` are the two relations. `explore` is their closure, and
`synthesise` and `analyse` pick the solutions from it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from crs.base import limits
from crs.core.sides import Substitution, substitute, substitutions
from crs.core.system import FINAL, NO_MEANINGS, Rule, System, cycle_names
from crs.errors import LimitError

# The dictionary D (Definition 2), as the labels with which it holds a word.
Dictionary = Callable[[str], Sequence[str]]


class State(NamedTuple):
    """word(label, meanings)"""

    word: str
    label: str
    meanings: frozenset[str]


class Step(NamedTuple):
    """A rule applied under a substitution, and the state that it leads to."""

    rule: Rule
    substitution: Substitution
    state: State


def forward_steps(system: System, state: State, requested: frozenset[str]) -> Iterator[Step]:
    """Direct rewriting according to the meanings F = `requested` (Definition 6).

    G = G' ∪ H lets a step keep a meaning that it used. Keeping one never helps to reach (0,{}),
    as later rules are tested against F, so only the step that removes them all is taken.
    """
    for rule in system.rules_from(state.label, state.word):
        if rule.meanings <= requested:
            yield from _apply(rule, state.word, state.meanings - rule.meanings)


def backward_steps(system: System, state: State) -> Iterator[Step]:
    """Direct analysis (Definition 11). A step's meanings may clash: the caller prunes it."""
    for rule in system.rules_into(state.label, state.word):
        for substitution in substitutions(rule.right, state.word):
            word = substitute(rule.left, substitution)
            for label in rule.labels:
                yield Step(rule, substitution, State(word, label, state.meanings | rule.meanings))


def collecting_steps(system: System, state: State) -> Iterator[Step]:
    """Direct rewriting for every F at once: a state holds the meanings used so far."""
    for rule in system.rules_from(state.label, state.word):
        used = state.meanings | rule.meanings
        if used == state.meanings or not system.clash(used):
            yield from _apply(rule, state.word, used)


def entry_state(system: System, word: str, label: str, meanings: frozenset[str]) -> State:
    """Where synthesis starts. No rule gives an uninflected word its boundary, so this does."""
    return State(word + system.boundary if label == FINAL else word, label, meanings)


def form_state(system: System, form: str) -> State:
    """Where analysis starts: form#(0,{})."""
    return State(form + system.boundary, FINAL, NO_MEANINGS)


def finished_word(system: System, state: State) -> str | None:
    """The word of a state with label 0, less its boundary; None for any other state."""
    if state.label != FINAL or not state.word.endswith(system.boundary):
        return None
    return state.word.removesuffix(system.boundary)


def entry_word(system: System, state: State, dictionary: Dictionary) -> str | None:
    """The lexical unit w, if the state's (w, i) ∈ D."""
    word = finished_word(system, state) if state.label == FINAL else state.word
    return word if word is not None and state.label in dictionary(word) else None


def synthesise(system: System, word: str, label: str, meanings: frozenset[str]) -> list[str]:
    """The pattern p_i(F, w) (Definition 7), in the order in which its rules are written."""
    if system.clash(meanings):
        return []
    start = entry_state(system, word, label, meanings)
    states = explore(start, lambda state: forward_steps(system, state, meanings))
    forms: list[str] = []
    try:
        for state in states:
            if not state.meanings and (form := finished_word(system, state)) is not None:
                forms.append(form)
    except LimitError as error:
        shortest = ", ".join(form for form in sorted(forms, key=len)[:3] if len(form) < 80)
        raise LimitError(f"{error}, such as {shortest}" if shortest else str(error)) from None
    return forms


def predecessors(system: System, form: str) -> Iterator[State]:
    """The state form#(0,{}) and then all its predecessors (Definition 12)."""

    def unifiable_steps(state: State) -> Iterator[Step]:
        for step in backward_steps(system, state):
            if not (step.rule.meanings and system.clash(step.state.meanings)):
                yield step

    return explore(form_state(system, form), unifiable_steps)


def analyse(system: System, form: str, dictionary: Dictionary) -> Iterator[State]:
    """The predecessors that are in the dictionary: by the theorem, the analysis a(z)."""
    for state in predecessors(system, form):
        word = entry_word(system, state, dictionary)
        if word is not None:
            yield state._replace(word=word)


def generate(
    system: System, word: str, label: str, laps: int | None = None
) -> Iterator[tuple[frozenset[str], str]]:
    """Every (F, z) with z ∈ p_i(F, w): an entry's part of the language (Definition 9).

    With `laps`, no derivation returns to a label more often than that.
    """
    start = entry_state(system, word, label, NO_MEANINGS)
    for state in explore(start, lambda state: collecting_steps(system, state), laps):
        form = finished_word(system, state)
        if form is not None:
            yield state.meanings, form


def explore(
    start: State, steps: Callable[[State], Iterable[Step]], laps: int | None = None
) -> Iterator[State]:
    """The reflexive and transitive closure of `steps`, depth first, each state once."""
    seen = {start}
    path = [start]
    rules: list[Rule] = []
    untried = [iter(steps(start))]
    taken = 0
    yield start
    while untried:
        step = next(untried[-1], None)
        if step is None:
            untried.pop()
            path.pop()
            del rules[-1:]
            continue
        taken += 1
        _enforce_limits(path, rules, step, taken)
        if step.state not in seen and (laps is None or _visits(path, step.state) <= laps):
            seen.add(step.state)
            path.append(step.state)
            rules.append(step.rule)
            yield step.state
            untried.append(iter(steps(step.state)))


def _apply(rule: Rule, word: str, meanings: frozenset[str]) -> Iterator[Step]:
    for substitution in substitutions(rule.left, word):
        result = substitute(rule.right, substitution)
        for continuation in rule.continuations:
            yield Step(rule, substitution, State(result, continuation, meanings))


def _visits(path: list[State], state: State) -> int:
    return sum(earlier.label == state.label for earlier in path)


def _enforce_limits(path: list[State], rules: list[Rule], last: Step, steps: int) -> None:
    """Stop a search that has gone too far, naming the cycle that it is in."""
    if len(path) > limits.DERIVATION_STEPS:
        limit = f"{limits.DERIVATION_STEPS:,} steps in one derivation"
    elif len(last.state.word) > limits.DERIVED_WORD_LENGTH:
        limit = f"{limits.DERIVED_WORD_LENGTH:,} characters in a derived word"
    elif steps > limits.SEARCH_STEPS:
        limit = f"{limits.SEARCH_STEPS:,} steps in one search"
    else:
        return
    cycle = _last_cycle([state.label for state in (*path, last.state)], [*rules, last.rule])
    cause = f"the cycle {' → '.join(cycle)} keeps making new words" if cycle else ""
    raise LimitError(
        f"the search from {path[0].word[:40]!r} stopped at the limit of {limit}: "
        f"{cause or 'the rules match in too many ways'}"
    )


def _last_cycle(labels: list[str], rules: list[Rule]) -> list[str]:
    later: dict[str, int] = {}
    for position in reversed(range(len(labels))):
        if labels[position] in later:
            return cycle_names(labels[position:], rules[position : later[labels[position]]])
        later[labels[position]] = position
    return []
