"""The searches that a trace shows, and the words for each of their states.

A word of a real language has thousands of predecessors. The fast search has already named those in
the dictionary, so a folded trace rewrites only the states on the way to them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count, takewhile

from crs.base.characters import counted, listed
from crs.core import rewriting
from crs.core.derivation import Node, analysis_tree, grow_tree, synthesis_tree
from crs.core.rewriting import Dictionary, State, Step
from crs.core.system import FINAL
from crs.explain.proofs.prover import MOST_PROOFS, Derivation, leading_to
from crs.explain.spans import BAD, DIM, GOOD, Line, said
from crs.explain.why.obstacles import clash_text, nearest_end, obstacle
from crs.language.description import Description
from crs.language.reading.features import selects
from crs.lookup.endless import bounded_tree
from crs.lookup.readings import GUESS

# A search of more steps than this cannot fit a screen, however it is folded.
_MOST_STEPS_SHOWN = 150


class Synthesis:
    """The search from one entry, given as its word, its label and the meanings F."""

    is_backward = False
    is_whole = True

    def __init__(
        self, description: Description, entry: State, source: str, depth: int | None = None
    ) -> None:
        """An endless cell has a `depth`."""
        system = description.system
        self.description, self.entry = description, entry
        self.tree = (
            synthesis_tree(system, *entry) if not depth else bounded_tree(system, entry, depth)
        )
        self.whole_tree = self.tree
        self._meanings = entry.meanings
        self._source = source

    def derivation(self, steps: tuple[Step, ...]) -> Derivation:
        return Derivation(*self.entry, "", self.tree.state, steps, self._source)

    def is_solution(self, node: Node) -> bool:
        return node.is_solution

    def goals(self) -> list[Node]:
        """The solutions or, with none, the end of the nearest attempt."""
        solutions = [node for node in self.tree.walk() if node.is_solution]
        return solutions or [nearest_end(self.tree)]

    def verdict(self, node: Node, alternatives: int) -> Line:
        entry = "guessed" if self._source == GUESS else "∈ D"
        if node.is_solution:
            return said(f"{entry}; SOLUTION" if node is self.tree else "SOLUTION", GOOD)
        opening = said(f"{entry}, ") if node is self.tree else []
        if alternatives:
            return opening + said(counted(alternatives, "alternative") if opening else "")
        stop = obstacle(self.description, node, self._meanings)
        return opening + said(f"{stop}: no solution", BAD)

    def dead_ends(self) -> str:
        live = leading_to(self.tree, self.goals())
        ends = (n for n in self.tree.walk() if not (n in live or n.children or n.same_as))
        causes = Counter(
            obstacle(self.description, end, self._meanings)
            if end.state.label == FINAL
            else "no rule fits"
            for end in ends
        )
        named = listed((f"{cause} ({number})" for cause, number in causes.most_common()), most=3)
        return f"{counted(causes.total(), 'dead end')}: {named}" if causes else ""


class Analysis:
    """The search from one spelling. `derivations` lead to its solutions, and `misses` fail."""

    is_backward = True

    def __init__(
        self,
        description: Description,
        form: str,
        dictionary: Dictionary,
        derivations: Sequence[Derivation],
        misses: Sequence[Derivation] = (),
    ) -> None:
        self.description = description
        self._form = form
        self._dictionary = dictionary
        self._derivations = [*(each.reversed() for each in derivations), *misses]
        self._solutions = {each.end: each.source for each in self._derivations[: len(derivations)]}

    @cached_property
    def whole_tree(self) -> Node:
        return analysis_tree(self.description.system, self._form, self._dictionary)

    @cached_property
    def is_whole(self) -> bool:
        system = self.description.system
        made = count()

        def steps(state: State) -> Iterator[Step]:
            unmade = rewriting.backward_steps(system, state)
            return takewhile(lambda step: next(made) < _MOST_STEPS_SHOWN, unmade)

        grow_tree(system, rewriting.form_state(system, self._form), steps, lambda state: False)
        return next(made) <= _MOST_STEPS_SHOWN

    @cached_property
    def tree(self) -> Node:
        if self.is_whole:
            return self.whole_tree
        wanted = {step.state for each in self._derivations for step in each.steps}
        system = self.description.system
        start = rewriting.form_state(system, self._form)

        def steps(state: State) -> Iterable[Step]:
            is_wanted = state in wanted or state == start
            return rewriting.backward_steps(system, state) if is_wanted else ()

        def is_entry(state: State) -> bool:
            return rewriting.entry_word(system, state, self._dictionary) is not None

        return grow_tree(system, start, steps, is_entry)

    def is_solution(self, node: Node) -> bool:
        return node.state in self._solutions

    def goals(self) -> list[Node]:
        nodes = {node.state: node for node in self.tree.walk() if not node.same_as}
        return [nodes[end] for end in dict.fromkeys(each.end for each in self._derivations)]

    def verdict(self, node: Node, alternatives: int) -> Line:
        if node.clash:
            return said(f"{clash_text(self.description, node.clash)}: pruned", BAD)
        if node.state in self._solutions:
            is_guess = self._solutions[node.state] == GUESS
            return said("guessed; SOLUTION" if is_guess else "∈ D; SOLUTION", GOOD)
        if node.is_solution:
            is_bound = selects(self.description.settings.bound, node.state.meanings)
            return said("∈ D, but bound" if is_bound else "∈ D, but of no use here", BAD)
        if node.step is None:
            onward = counted(alternatives, "alternative") if alternatives else "no rule fits"
            return said(f"not in D, {onward}")
        labels = self._dictionary(node.state.word)
        is_pattern = node.state.label in self.description.patterns
        if labels and is_pattern and not alternatives and not self.description.recipe.start:
            return said(f"not in D: its label is {listed(labels, most=2)}", BAD)
        return said("not in D", DIM if alternatives else BAD)

    def dead_ends(self) -> str:
        live = leading_to(self.tree, self.goals()) | {self.tree}
        ends = [n for each in self.tree.walk() if each in live for n in each.children]
        ends = [node for node in ends if node not in live]
        if not ends:
            return ""
        proofs = Counter(each.end for each in self._derivations)
        if not self.is_whole and max(proofs.values(), default=0) > MOST_PROOFS:
            return counted(len(ends), "other alternative")
        text = f"{counted(len(ends), 'dead end')}, with no solution below"
        clashes = [node.clash for node in ends if node.clash]
        if clashes:
            text += (
                f"; {len(clashes):,} pruned, as where {clash_text(self.description, clashes[0])}"
            )
        return text


Search = Synthesis | Analysis
