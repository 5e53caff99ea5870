"""What stops a synthesis at a state, and which types stand between it and a form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs.base.characters import listed as listed
from crs.core.derivation import Node
from crs.core.rewriting import State, Step, explore, finished_word, forward_steps
from crs.core.sides import Variable, substitute, substitutions
from crs.core.system import FINAL, Rule, System
from crs.errors import LimitError
from crs.explain.cells.walking import is_between_cells
from crs.language.description import Description
from crs.language.notation import rewrite_text

# The search that overrules types only looks for a better explanation, so it may give up.
_MOST_STATES = 5_000


class TypeRefusal(NamedTuple):
    """A rule that would apply, if the type of `variable` held `value`."""

    rule: Rule
    variable: Variable
    value: str

    def brief(self) -> str:
        if self.variable.excluded:
            return f"an earlier rule takes {self.value}"
        return f"t({self.variable.name}) refuses {self.value or 'the empty string'}"

    def __str__(self) -> str:
        place = self.rule.origin.place
        return (
            f"in {rewrite_text(self.rule)} ({place}) the type of {self.variable.name}, "
            f"{self.variable.pattern}, refuses {self.value!r}"
        )


def clash_text(description: Description, clash: tuple[str, str]) -> str:
    first, second = description.features.ordered(clash)
    return f"{first} and {second} clash"


def obstacle(description: Description, node: Node, requested: frozenset[str]) -> str:
    """In a few words, why a synthesis ends at a node that is no solution."""
    state, features = node.state, description.features
    if node.clash:
        return clash_text(description, node.clash)
    if state.label == FINAL:
        if not state.meanings:
            return f"the boundary {description.system.boundary} is missing"
        return (
            f"{features.text(state.meanings)} {'are' if len(state.meanings) > 1 else 'is'} unused"
        )
    rules = description.system.by_label.get(state.label, [])
    allowed = [rule for rule in rules if rule.meanings <= requested]
    if not rules:
        return "no rule has this label"
    if not allowed:
        return f"its rules need {_needed(description, rules, requested)}"
    refusals = (refusal for rule in allowed for refusal, _ in _overruled(rule, state))
    refusal = next((each for each in refusals if not each.variable.excluded), None)
    return refusal.brief() if refusal else f"no rule fits {state.word}"


def obstacle_in(description: Description, root: Node, end: Node) -> str:
    """The same, but where meanings are wanting, for all the stems of the table that is stuck."""
    system, requested = description.system, root.state.meanings
    rules = system.by_label.get(end.state.label, [])
    if end.clash or not rules or any(rule.meanings <= requested for rule in rules):
        return obstacle(description, end, requested)
    parents = {child: node for node in root.walk() for child in node.children}
    start = end
    while start in parents and not is_between_cells(system, start.state.label):
        start = parents[start]
    labels = {n.state.label for n in start.walk() if n is start or not n.children}
    rules = [rule for label in sorted(labels) for rule in system.by_label.get(label, ())]
    wanting = [rule for rule in rules if not rule.meanings <= requested]
    return f"its rules need {_needed(description, wanting, requested)}"


def nearest_end(root: Node) -> Node:
    """Where the attempt ends that uses most meanings and gets furthest."""
    depths = {root: 0}
    for node in root.walk():
        depths.update(dict.fromkeys(node.children, depths[node] + 1))
    ends = [node for node in depths if not node.children and not node.same_as] or [root]
    return min(ends, key=lambda n: (len(n.state.meanings), n.state.label != FINAL, -depths[n]))


def refusals(system: System, root: Node, form: str | None) -> list[tuple[Node, TypeRefusal]]:
    """The refusals that alone stand between the tree and the form, or any form if None."""
    requested = root.state.meanings
    found: dict[Rule, tuple[Node, TypeRefusal]] = {}
    budget = iter(range(_MOST_STATES))
    for node in root.walk():
        for rule in system.rules_from(node.state.label, node.state.word):
            for refusal, state in (
                _overruled(rule, node.state) if rule.meanings <= requested else ()
            ):
                if rule not in found and reaches(system, state, requested, form, budget):
                    found[rule] = (node, refusal)
    return sorted(found.values(), key=lambda pair: bool(pair[1].variable.excluded))


def _needed(description: Description, rules: list[Rule], requested: frozenset[str]) -> str:
    features = description.features
    lacking = [rule.meanings - requested for rule in rules]
    fewest = min(map(len, lacking))
    least = (features.ordered(each) for each in lacking if len(each) == fewest)
    in_order = sorted(least, key=lambda each: [features.position[meaning] for meaning in each])
    return listed(map(",".join, in_order), "or", 3)


def _overruled(rule: Rule, state: State) -> Iterator[tuple[TypeRefusal, State]]:
    """The states that a rule would lead to if one variable took a value of a likely length."""
    try:
        ways = list(substitutions(rule.left, state.word, typed=False))
    except LimitError:
        return
    # The shortest value is the letter or two that the author had in mind.
    refused = [([v for v, value in way.items() if not v.accepts(value)], way) for way in ways]
    single = [(variables[0], way) for variables, way in refused if len(variables) == 1]
    single.sort(key=lambda pair: len(pair[1][pair[0]]) or len(state.word))
    for variable, way in single:
        if variable.widths is None or len(way[variable]) in variable.widths:
            word, meanings = substitute(rule.right, way), state.meanings - rule.meanings
            for label in rule.continuations:
                yield TypeRefusal(rule, variable, way[variable]), State(word, label, meanings)


def reaches(
    system: System, start: State, requested: frozenset[str], form: str | None, budget: Iterator[int]
) -> bool:
    def steps(state: State) -> Iterable[Step]:
        return forward_steps(system, state, requested)

    try:
        for state, _ in zip(explore(start, steps), budget, strict=False):
            word = finished_word(system, state)
            if word is not None and not state.meanings and form in (None, word):
                return True
    except LimitError:
        pass
    return False
