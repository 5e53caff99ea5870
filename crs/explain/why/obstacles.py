"""What stops a synthesis at a state."""

from __future__ import annotations

from crs.base.characters import listed
from crs.core.derivation import Node
from crs.core.system import FINAL, Rule
from crs.explain.cells.walking import is_between_cells
from crs.explain.mistakes.refusals import refusals_of
from crs.language.description import Description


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
    refusals = (refusal for rule in allowed for refusal in refusals_of(rule, state.word))
    refusal = next((each for each in refusals if not each.variable.excluded), None)
    return refusal.brief() if refusal else f"no rule fits {state.word}"


def obstacle_in(description: Description, root: Node, end: Node) -> str:
    """As `obstacle`, but missing meanings are those of all the stems of the stuck table."""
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


def _needed(description: Description, rules: list[Rule], requested: frozenset[str]) -> str:
    """The smallest sets of meanings that would let one of the rules apply."""
    features = description.features
    lacking = [rule.meanings - requested for rule in rules]
    fewest = min(map(len, lacking))
    least = (features.ordered(each) for each in lacking if len(each) == fewest)
    in_order = sorted(least, key=lambda each: [features.position[meaning] for meaning in each])
    return listed(map(",".join, in_order), "or", 3)
