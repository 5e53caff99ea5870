"""The default trace of a grammar with tables: the routes to its solutions, and some dead ends.

Every route is a path of the plain engine, cut into cells. Nothing here rewrites a word.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from crs.base.characters import listed
from crs.core.derivation import Node
from crs.core.rewriting import finished_word
from crs.core.system import FINAL
from crs.explain.cells.projection import label_name
from crs.explain.cells.routes import Route, in_one_step, route, solution_route, with_twins
from crs.explain.cells.walking import is_between_cells
from crs.explain.gloss.glosser import Gloss, Glosser
from crs.explain.proofs.prover import MOST_PROOFS, Derivation, Prover, leading_to, paths
from crs.explain.trace.searches import Synthesis
from crs.explain.why.candidates import Likelihood, PossibleEntries
from crs.explain.why.obstacles import clash_text, nearest_end, obstacle_in
from crs.language.description import Description
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, Reading

MOST_DEAD_ENDS = 3
_MOST_HEADINGS = 12


class Tree(NamedTuple):
    """The routes from one form or one entry. `unshown` counts the other dead ends."""

    solutions: list[Route]
    dead_ends: list[Route]
    unshown: int = 0

    def abridged(self, description: Description, kept: int) -> Tree:
        """So many solutions keep their steps, and each of the others becomes one."""
        others = [in_one_step(description, each) for each in self.solutions[kept:]]
        return self._replace(solutions=self.solutions[:kept] + others)


class Heading(NamedTuple):
    gloss: Gloss
    inherent: frozenset[str]


def headings(
    interpreter: Interpreter, prover: Prover, readings: Sequence[Reading]
) -> list[Heading]:
    """The gloss of the first of the readings that share a derivation."""
    firsts: dict[object, tuple[Reading, frozenset[str]]] = {}
    for reading in readings:
        grounds = prover.grounds(reading)
        pieces = [piece[0] for piece in grounds.pieces if piece] if grounds else []
        routes = [solution_route(prover.description, each) for each in pieces]
        if routes:
            heads = (each.inherent for each in routes[::-1] if each.inherent <= reading.meanings)
            shape = (reading.lemma, *((each.shape, each.inherent) for each in routes))
            firsts.setdefault(shape, (reading, next(heads, frozenset())))
    glosser = Glosser(interpreter)
    shown = islice(firsts.values(), _MOST_HEADINGS)
    found = (Heading(glosser.gloss(reading, prover), inherent) for reading, inherent in shown)
    return list(dict.fromkeys(found))


def analysis_tree(
    interpreter: Interpreter,
    derivations: Sequence[Derivation],
    likelihood: Likelihood | None,
    is_part: bool,
) -> Tree:
    """The routes from one spelling to its entries, and to the likeliest that D lacks."""
    description = interpreter.description
    solutions = with_twins([solution_route(description, each.reversed()) for each in derivations])
    if is_part or derivations[0].source == GUESS or description.recipe.start is not None:
        return Tree(solutions, [])
    candidates = PossibleEntries(interpreter, derivations[0].surface, derivations, likelihood)
    is_inflected = any(each.outline.cells for each in solutions)
    misses = candidates.analyses(candidates.likeliest() if is_inflected else [])
    return missed_tree(description, misses, len(candidates.entries))._replace(solutions=solutions)


def missed_tree(description: Description, misses: Sequence[Derivation], count: int) -> Tree:
    routes = [route(description, each, _why_not(description, each)) for each in misses]
    return Tree([], routes, max(count - len(routes), 0))


def _why_not(description: Description, miss: Derivation) -> str:
    if clash := description.system.clash(miss.end.meanings):
        return f"{clash_text(description, clash)}: pruned"
    labels = description.labels(miss.lemma)
    if miss.label in labels:
        return "∈ D, but bound"
    names = [label_name(description, label) for label in labels]
    if label_name(description, miss.label) in names:
        return "not in D: its entry lacks this form"
    if names == [FINAL]:
        return "not in D: it does not inflect"
    return f"not in D: its pattern is {listed(names, most=2)}" if names else "not in D"


def synthesis_tree(search: Synthesis) -> Tree:
    """The routes from an entry to its forms, and to the nearest dead ends."""
    description, root = search.description, search.tree
    goals = [node for node in root.walk() if node.is_solution]
    solutions = [
        solution_route(description, each)
        for goal in goals
        for steps in islice(paths(root, [goal]), MOST_PROOFS)
        for each in _with_sounds(description, search.derivation(steps))
    ]
    ends = _dead_ends(description, root, goals)
    if not goals:
        nearest = nearest_end(root)
        ends = [nearest, *(end for end in ends if nearest not in set(end.walk()))]
    routes = [_stopped(search, end) for end in ends[:MOST_DEAD_ENDS]]
    return Tree(with_twins(solutions), routes, len(ends) - len(routes))


def _with_sounds(description: Description, derivation: Derivation) -> Iterator[Derivation]:
    form = finished_word(description.system, derivation.end) or ""
    every = description.phonology.derivations(form) if description.phonology else [None]
    return (derivation._replace(form=form, sounds=sounds) for sounds in every)


def _dead_ends(description: Description, root: Node, goals: list[Node]) -> list[Node]:
    """The states after a whole cell from which no other goes on, the nearest misses first."""
    system, live = description.system, leading_to(root, goals)
    whole = [node for node in root.walk() if is_between_cells(system, node.state.label)]
    passed = leading_to(root, [n for n in root.walk() if set(n.children) & set(whole)])
    ends = [n for n in whole if n.step and not (n in live or n in passed or n.same_as)]
    return sorted(ends, key=lambda node: len(node.state.meanings))


def _stopped(search: Synthesis, end: Node) -> Route:
    steps = next(paths(search.tree, [end.same_as or end]), ())
    stop = obstacle_in(search.description, search.tree, nearest_end(end))
    return route(search.description, search.derivation(steps), stop)
