"""The miswritten rule that stands between a synthesis and its form."""

from __future__ import annotations

from collections.abc import Iterator

from crs.core.derivation import Node
from crs.core.rewriting import State
from crs.core.sides import substitute, substitutions, variables_of
from crs.core.system import FINAL, Rule
from crs.errors import LimitError
from crs.explain.mistakes.ends import lost_boundary
from crs.explain.mistakes.slips import fits, slips_in
from crs.explain.mistakes.written import Written
from crs.explain.why.obstacles import reaches
from crs.language.description import Description
from crs.language.notation import side_text

_MOST_STATES = 5_000


def nearest_slip(description: Description, root: Node, form: str | None) -> tuple[Node, str] | None:
    """Where a rule, as it was probably meant, would lead to the form (or to any), and why."""
    system, requested = description.system, root.state.meanings
    written, budget = Written(description), iter(range(_MOST_STATES))
    for node in root.walk():
        word, label, meanings = node.state
        is_cut_short = label == FINAL and not meanings and not word.endswith(system.boundary)
        if node.step and is_cut_short and form in (None, word):
            place, reason = node.step.rule.origin.place, lost_boundary(node.step.rule, system)
            return (
                node,
                f"the rule at {place} finishes no word: {reason}",
            )
        for rule in system.by_label.get(label, ()):
            is_open = rule.meanings <= requested and not fits(rule.left, word)
            for slip in slips_in(rule, written) if is_open else ():
                states = _results(slip.meant, node.state)
                if any(reaches(system, state, requested, form, budget) for state in states):
                    mismatch = f"{side_text(rule.left)} ({rule.origin.place}) does not match {word}"
                    return node, f"{mismatch}: {slip.reason}"
    return None


def _results(rule: Rule, state: State) -> Iterator[State]:
    if not set(variables_of(rule.right)) <= set(variables_of(rule.left)):
        return
    try:
        words = [substitute(rule.right, way) for way in substitutions(rule.left, state.word)]
    except LimitError:
        return
    for label in rule.continuations:
        yield from (State(word, label, state.meanings - rule.meanings) for word in words)
