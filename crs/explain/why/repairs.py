"""A small change to a grammar, and the one test of it: derive the word again, and see."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from crs.base.graphs import reachable
from crs.core.derivation import Node
from crs.core.rewriting import State, finished_word
from crs.core.system import Rule, System
from crs.errors import LimitError
from crs.explain.proofs.prover import Derivation, paths
from crs.language.description import Description
from crs.lookup.endless import tree_of
from crs.phonology.cascade import Phonology, SoundDerivation
from crs.phonology.rules import SoundRule

# Of the underlying forms of one request, so many go through the sound rules.
_MOST_UNDERLYING = 16


@dataclass(frozen=True, eq=False)
class Repair:
    """A change, and the `reason` to give if the wanted form then comes out.

    `rules` and `sound_rules` say what stands in the place of each rule that is changed, and `label`
    is another pattern for the entry. `names` are those of the rules that the reason blames. `stop`
    is where the derivation stops without the change, and why in a few words.
    """

    reason: str
    rules: Mapping[Rule, Sequence[Rule]] = field(default_factory=dict)
    sound_rules: Mapping[SoundRule, Sequence[SoundRule]] = field(default_factory=dict)
    label: str | None = None
    allows_clashes: bool = False
    names: tuple[str, ...] = ()
    stop: tuple[Node, str] | None = None


class TrialRun:
    """The synthesis of one entry with one set of meanings, by the plain engine.

    It succeeds if the `wanted` form comes out or, where that is None, any form.
    """

    def __init__(self, description: Description, entry: State, wanted: str | None) -> None:
        self.description = description
        self.entry = entry
        self.wanted = wanted

    def repaired(self, repair: Repair) -> TrialRun:
        """The same synthesis under the changed grammar."""
        system, phonology = self.description.system, self.description.phonology
        if repair.rules or repair.allows_clashes:
            system = System(
                self._changed_rules(repair.rules),
                {} if repair.allows_clashes else system.category_of,
                system.boundary,
            )
        if repair.sound_rules:
            changed = (repair.sound_rules.get(rule, [rule]) for rule in phonology.rules)
            rules = [rule for each in changed for rule in each]
            phonology = Phonology(rules, phonology.segmenter, phonology.variables, phonology.system)
        description = replace(self.description, system=system, phonology=phonology)
        entry = self.entry._replace(label=repair.label or self.entry.label)
        trial = TrialRun(description, entry, self.wanted)
        if system is self.description.system and not repair.label:
            trial.tree, trial.underlying = self.tree, self.underlying
        return trial

    @property
    def succeeds(self) -> bool:
        return any(self.wanted in (None, each.surface) for each in self.outcomes)

    @cached_property
    def tree(self) -> Node:
        """A repair may make a search too large. It then gives no form, and is not named."""
        try:
            return tree_of(self.description.system, self.entry)
        except LimitError:
            return Node(self.entry)

    @cached_property
    def underlying(self) -> dict[str, Node]:
        """Each form before the sound rules, with the node at which it is finished."""
        system = self.description.system
        goals = (node for node in self.tree.walk() if node.is_solution)
        return {finished_word(system, goal.state) or "": goal for goal in goals}

    @cached_property
    def outcomes(self) -> list[SoundDerivation]:
        """Each surface form, with what the sound rules did on the way to it."""
        phonology = self.description.phonology
        forms = islice(self.underlying, _MOST_UNDERLYING if phonology.rules else None)
        try:
            return [each for form in forms for each in phonology.derivations(form)]
        except LimitError:
            return []

    def derivation(self) -> Derivation | None:
        """One derivation of the wanted form, if it comes out."""
        phonology = self.description.phonology
        for form, goal in self.underlying.items() if self.succeeds else ():
            for sounds in phonology.derivations(form, self.wanted):
                return self.as_far_as(goal)._replace(
                    form=form, sounds=sounds if phonology else None
                )
        return None

    def as_far_as(self, node: Node) -> Derivation:
        """The steps from the entry to a node of the tree."""
        steps = next(paths(self.tree, [node.same_as or node]))
        return Derivation(*self.entry, "", self.tree.state, steps)

    def _changed_rules(self, changes: Mapping[Rule, Sequence[Rule]]) -> list[Rule]:
        """Only those that this synthesis can reach, so that a trial in a big grammar is cheap."""
        found: dict[Rule, None] = {}

        def onward(label: str) -> Iterator[str]:
            for written in self.description.system.by_label.get(label, ()):
                for rule in changes.get(written, [written]):
                    if rule.meanings <= self.entry.meanings:
                        found[rule] = None
                        yield from rule.continuations

        list(reachable([self.entry.label], onward))
        return list(found)
