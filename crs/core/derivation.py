"""A search kept as a tree, as in the paper's Figures 2 and 3."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from crs.base.graphs import preorder
from crs.core import rewriting
from crs.core.rewriting import Dictionary, State, Step
from crs.core.system import System


@dataclass(eq=False, repr=False)
class Node:
    """A state, the step that reached it, and the steps that go on from it.

    A state is rewritten once. Where it is reached again, `same_as` is its first node.
    """

    state: State
    step: Step | None = None
    children: list[Node] = field(default_factory=list)
    is_solution: bool = False
    clash: tuple[str, str] | None = None
    same_as: Node | None = None

    def walk(self) -> Iterator[Node]:
        """This node and all below it, each before its children."""
        return preorder([self], lambda node: node.children)


def synthesis_tree(system: System, word: str, label: str, meanings: frozenset[str]) -> Node:
    """All that rewriting makes of an entry according to these meanings (Figure 2)."""
    return grow_tree(
        system,
        rewriting.entry_state(system, word, label, meanings),
        lambda state: rewriting.forward_steps(system, state, meanings),
        lambda state: not state.meanings and rewriting.finished_word(system, state) is not None,
    )


def analysis_tree(system: System, form: str, dictionary: Dictionary) -> Node:
    """All the predecessors of a form, with those in the dictionary as solutions (Figure 3)."""
    return grow_tree(
        system,
        rewriting.form_state(system, form),
        lambda state: rewriting.backward_steps(system, state),
        lambda state: rewriting.entry_word(system, state, dictionary) is not None,
    )


def grow_tree(
    system: System,
    start: State,
    steps: Callable[[State], Iterable[Step]],
    is_solution: Callable[[State], bool],
) -> Node:
    """Explore from a state, and keep each step as a node. A state that clashes is a leaf."""
    root = Node(start, clash=system.clash(start.meanings))
    if root.clash:
        return root
    first_nodes = {start: root}

    def recorded_steps(state: State) -> Iterator[Step]:
        for step in steps(state):
            child = Node(step.state, step, clash=system.clash(step.state.meanings))
            first_nodes[state].children.append(child)
            if child.clash:
                continue
            if first_nodes.setdefault(step.state, child) is not child:
                child.same_as = first_nodes[step.state]
            yield step

    for state in rewriting.explore(start, recorded_steps):
        first_nodes[state].is_solution = is_solution(state)
    return root
