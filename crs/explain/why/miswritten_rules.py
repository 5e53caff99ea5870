"""The miswritten rule that stands between a synthesis and its form."""

from __future__ import annotations

from collections.abc import Iterator

from crs.core.derivation import Node
from crs.core.rewriting import State
from crs.core.system import FINAL, Rule
from crs.explain.mistakes.boundaries import lost_boundary
from crs.explain.mistakes.miswritten_rules import fits, results_of, slips_in
from crs.explain.mistakes.written import WrittenGrammar
from crs.explain.why.obstacles import obstacle, reaches
from crs.language.description import Description
from crs.language.notation import side_text

_MOST_STATES = 5_000


def nearest_slip(description: Description, root: Node, form: str | None) -> tuple[Node, str] | None:
    """Where a rule, as it was probably meant, would lead to the form (or to any), and why."""
    system, requested = description.system, root.state.meanings
    written, budget = WrittenGrammar(description), iter(range(_MOST_STATES))
    for node in root.walk():
        word, label, meanings = node.state
        is_cut_short = label == FINAL and not meanings and not word.endswith(system.boundary)
        if node.step and is_cut_short and form in (None, word):
            place, reason = node.step.rule.origin.place, lost_boundary(node.step.rule, system)
            return (
                node,
                f"the rule at {place} finishes no word: {reason}",
            )
        if (
            node.step
            and label != FINAL
            and label not in system.by_label
            and not node.step.rule.origin.note
        ):
            return (
                node,
                f"the rule at {node.step.rule.origin.place} goes on to {label}, which no rule has",
            )
        for rule in system.by_label.get(label, ()):
            is_open = rule.meanings <= requested and not fits(rule.left, word)
            for slip in slips_in(rule, written) if is_open else ():
                states = _results(slip.meant, node.state)
                if any(reaches(system, state, requested, form, budget) for state in states):
                    mismatch = f"{side_text(rule.left)} ({rule.origin.place}) does not match {word}"
                    return node, f"{mismatch}: {slip.reason}"
    return None


def stopped_at_form(
    description: Description, root: Node, form: str | None
) -> tuple[Node, str] | None:
    """Where a quintuple makes the very form, and the derivation still fails."""
    ended = f"{form}{description.system.boundary}"
    for node in root.walk() if form else ():
        rule = node.step and node.step.rule
        if (
            rule
            and rule.meanings
            and not rule.origin.note
            and not node.children
            and node.state.word == ended
        ):
            stop = obstacle(description, node, root.state.meanings)
            at = "" if node.state.label == FINAL else f"at label {node.state.label} "
            return node, f"the rule at {rule.origin.place} makes {ended}, but {at}{stop}"
    return None


def _results(rule: Rule, state: State) -> Iterator[State]:
    for word in results_of(rule, state.word):
        yield from (State(word, x, state.meanings - rule.meanings) for x in rule.continuations)
