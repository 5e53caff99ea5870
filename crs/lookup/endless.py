"""Cells that have no last form.

Ur- may be repeated, but a set holds the meaning `ur` only once. So Großvater {ur} is Urgroßvater,
Ururgroßvater and so on without end. A round of a cycle is *needless* if it uses up no meaning,
as the second Ur- does. Depth 1 allows no such round, and each further depth allows one more.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from crs.base import limits
from crs.base.graphs import reachable
from crs.core import rewriting
from crs.core.derivation import Node, grow_tree, synthesis_tree
from crs.core.rewriting import State, Step
from crs.core.system import FINAL, NO_MEANINGS, System
from crs.errors import LimitError
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import FirstForms, Meanings, Reading
from crs.lookup.search.label_graph import named_cycles, reachable_labels
from crs.lookup.words import Lookup

# A cycle may also do needed work, such as a change at each site, before it gives a first form.
_MOST_ROUNDS_TO_A_FORM = 8


def first_forms(
    interpreter: Interpreter, lemma: str, requested: frozenset[str], depth: int | None
) -> list[Reading]:
    """What `Lookup.inflect` would give, if its endless cells stopped at a depth."""
    engine = _Bounded(interpreter, depth or 1)
    readings = FirstForms(Lookup(engine).inflect(lemma, requested))
    readings.note, readings.depth = engine.note, engine.depth
    return readings


class _Bounded:
    """An engine for `Lookup` that cuts endless cells short, and keeps a `note` of it."""

    def __init__(self, interpreter: Interpreter, depth: int) -> None:
        self.vocabulary = interpreter.vocabulary
        self.note = ""
        self._interpreter = interpreter
        self.depth = depth

    def knows(self, lemma: str) -> bool:
        return self._interpreter.knows(lemma)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        return self._interpreter.readings(word)

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        pairs: list[tuple[str, Meanings]] = []
        for word, label in self._interpreter.lexemes(lemma):
            meanings = self.vocabulary.meanings(self._interpreter.completed(label, requested))
            try:
                forms = [r.form for r in self._interpreter.entry_forms(lemma, label, requested)]
            except LimitError:
                entry = State(word, label, meanings)
                if _leaves_meanings_over(self._interpreter.description.system, entry):
                    continue
                if not (forms := self._first_forms(entry)):
                    raise
            pairs += [(form, meanings) for form in forms]
        return list(dict.fromkeys(pairs))

    def _first_forms(self, entry: State) -> list[str]:
        """The forms of an endless cell, to the depth.

        None if going deeper shows no more, for then something else has stopped the search.
        """
        system, depth = self._interpreter.description.system, self.depth
        while not (forms := self._forms(entry, depth)) and depth < _MOST_ROUNDS_TO_A_FORM:
            depth += 1
        further = [form for form in self._forms(entry, depth + 1) if form not in forms]
        if not further:
            return []
        self.depth = depth
        named = named_cycles(system, [entry.label])
        self.note = (
            f"{entry.word} has more such forms without end, such as {further[0]}, by the cycle "
            f"{'; '.join(named)}. --depth {depth + 1} gives the next."
        )
        return forms

    def _forms(self, entry: State, depth: int) -> list[str]:
        system = self._interpreter.description.system
        states = (state for state in _rounds(system, entry, depth) if not state.meanings)
        words = (rewriting.finished_word(system, state) for state in states)
        surface = self._interpreter.description.phonology.surface
        return list(dict.fromkeys(x for word in words if word is not None for x in surface(word)))


def tree_of(system: System, entry: State) -> Node:
    """The tree of a synthesis, or its start if it has no end."""
    try:
        return synthesis_tree(system, *entry)
    except LimitError:
        return bounded_tree(system, entry, 1)


def bounded_tree(system: System, entry: State, depth: int) -> Node:
    """The tree of a synthesis, as far as a depth allows."""
    within = _rounds(system, entry, depth)

    def steps(state: State) -> Iterator[Step]:
        every = rewriting.forward_steps(system, state, entry.meanings)
        return (step for step in every if step.state in within)

    return grow_tree(
        system,
        rewriting.entry_state(system, *entry),
        steps,
        lambda state: not state.meanings and rewriting.finished_word(system, state) is not None,
    )


def _leaves_meanings_over(system: System, entry: State) -> bool:
    """Whether the entry can be finished, but whatever its letters never with these meanings."""

    def onward(place: tuple[str, frozenset[str]]) -> Iterator[tuple[str, frozenset[str]]]:
        label, unused = place
        rules = (rule for rule in system.by_label.get(label, ()) if rule.meanings <= entry.meanings)
        return ((each, unused - rule.meanings) for rule in rules for each in rule.continuations)

    for count, place in enumerate(reachable([(entry.label, entry.meanings)], onward)):
        if place == (FINAL, NO_MEANINGS) or count > limits.SEARCH_STEPS:
            return False
    return FINAL in reachable_labels(system, [entry.label])


def _rounds(system: System, entry: State, depth: int) -> dict[State, int]:
    """The states within a depth, each with the needless rounds that reach it, fewest first."""
    start = rewriting.entry_state(system, *entry)
    found = {start: 0}
    # With each state go the labels passed since a meaning was last used or a round was counted.
    waiting = [(start, frozenset({start.label}))]
    for state, passed in waiting:
        for step in rewriting.forward_steps(system, state, entry.meanings):
            later = step.state
            is_needless = later.meanings == state.meanings and later.label in passed
            rounds = found[state] + is_needless
            if rounds < found.get(later, depth):
                found[later] = rounds
                goes_on = later.meanings == state.meanings and not is_needless
                waiting.append((later, frozenset({later.label}).union(passed if goes_on else ())))
        if len(waiting) > limits.SEARCH_STEPS or len(state.word) > limits.DERIVED_WORD_LENGTH:
            raise LimitError(
                f"at depth {depth:,} the search from {entry.word[:40]!r} passes the limit of "
                f"{limits.SEARCH_STEPS:,} steps or {limits.DERIVED_WORD_LENGTH:,} characters"
            )
    return dict(sorted(found.items(), key=lambda pair: pair[1]))
