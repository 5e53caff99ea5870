"""What the words of the dictionary do at each rule, found by deriving all their forms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from crs.base.graphs import reachable
from crs.core.rewriting import State, Step, collecting_steps, entry_state, explore, finished_word
from crs.core.system import NO_MEANINGS, System
from crs.errors import LimitError, Place
from crs.explain.mistakes.sample import LAPS, Sample
from crs.explain.mistakes.written import is_filler
from crs.lookup.search.label_graph import reachable_labels

# For each state, the states and lines from which a step leads to it.
_Arrivals = dict[State, list[tuple[State, Place]]]
# About half a second, since the playground checks as its user types.
_MOST_STEPS = 40_000


class RuleUsage:
    """`words` reach each label, and `used` are the lines that lie on a path to a form.

    `results` has, for each line that applies at all, a state that it leads to. Only so much of the
    sample is derived: `is_whole` says at which labels nothing has been left out.
    """

    def __init__(self, system: System, sample: Sample) -> None:
        self._system = system
        self.words: dict[str, dict[str, None]] = defaultdict(dict)
        self.used: set[Place] = set()
        self.results: dict[Place, State] = {}
        self._steps_left = _MOST_STEPS
        unfinished = {label for lemma, label in sample.entries if not self._derive(lemma, label)}
        self._partial = reachable_labels(system, unfinished | sample.partial)

    def is_whole(self, label: str) -> bool:
        return label not in self._partial

    def _derive(self, lemma: str, label: str) -> bool:
        """Derive an entry's forms. False if that was given up, or a cycle was not followed out."""
        if self._steps_left <= 0:
            return False
        arrivals: _Arrivals = defaultdict(list)
        start = entry_state(self._system, lemma, label, NO_MEANINGS)
        reached = set()
        try:
            for state in explore(start, partial(self._steps, arrivals), LAPS):
                reached.add(state)
                if self._steps_left <= 0:
                    break
        except LimitError:
            self._steps_left = 0
        is_finished = self._steps_left > 0 and reached.issuperset(arrivals)
        ends = [state for state in reached if finished_word(self._system, state) is not None]
        for state in reachable(ends, lambda later: (x for x, _ in arrivals.get(later, ()))):
            self.used.update(place for _, place in arrivals.get(state, ()))
        return is_finished

    def _steps(self, arrivals: _Arrivals, state: State) -> Iterator[Step]:
        self.words[state.label][state.word] = None
        for step in collecting_steps(self._system, state):
            place = step.rule.origin.place
            self._steps_left -= 1
            arrivals[step.state].append((state, place))
            if place not in self.results and not is_filler(step.rule):
                self.results[place] = step.state
            yield step
