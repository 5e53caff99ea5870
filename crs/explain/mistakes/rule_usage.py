"""What the words of the dictionary do at each rule, found by deriving all their forms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from crs.core.rewriting import State, Step, collecting_steps, entry_state, explore, finished_word
from crs.core.system import NO_MEANINGS
from crs.errors import LimitError, Place
from crs.explain.mistakes.written import is_filler
from crs.language.description import Description
from crs.lookup.search.label_graph import reachable_labels

# For each state, the states and lines from which a step leads to it.
_Arrivals = dict[State, list[tuple[State, Place]]]
_LAPS = 2
# About half a second, since the playground checks as its user types.
_MOST_STEPS = 40_000


class Census:
    """A big dictionary is sampled: `is_whole` says at which labels nothing has been left out.

    `words` reach each label. `used` are the lines that lie on a path to a form, and `results` has,
    for each line that applies at all, a state that it leads to.
    """

    def __init__(self, description: Description, *, has_all_words: bool = True) -> None:
        self._system = system = description.system
        self.words: dict[str, dict[str, None]] = defaultdict(dict)
        self.used: set[Place] = set()
        self.results: dict[Place, State] = {}
        self._steps_left = _MOST_STEPS
        lemmas: dict[str, list[str]] = defaultdict(list)
        for lemma, labels in description.dictionary.items():
            for label in labels:
                lemmas[label].append(lemma)
        # An author's own few words come before a lexicon that the grammar includes.
        labels_in_turn = sorted(lemmas, key=lambda label: len(lemmas[label]))
        own = {cells[1] for _, cells in description.words}
        labels_in_turn.sort(key=lambda label: description.patterns[label].cells[0] not in own)
        sampled = [x for x in labels_in_turn if False in {self._derive(y, x) for y in lemmas[x]}]
        if not has_all_words:  # what was left out are entries of the lexicons
            on_word_lines = {cells[0] for _, cells in description.words}
            sampled += [x for x in lemmas if not on_word_lines.issuperset(lemmas[x])]
        self._partial = reachable_labels(system, sampled)

    def is_whole(self, label: str) -> bool:
        return label not in self._partial

    def _derive(self, lemma: str, label: str) -> bool:
        """False if the search was given up, or did not follow a cycle to its end."""
        if self._steps_left <= 0:
            return False
        arrivals: _Arrivals = defaultdict(list)
        start = entry_state(self._system, lemma, label, NO_MEANINGS)
        reached = set()
        try:
            for state in explore(start, partial(self._steps, arrivals), _LAPS):
                reached.add(state)
                if self._steps_left <= 0:
                    break
        except LimitError:
            self._steps_left = 0
        is_finished = self._steps_left > 0 and reached.issuperset(arrivals)
        ends = [state for state in reached if finished_word(self._system, state) is not None]
        for state in ends:  # which grows, as each step back reaches another state
            for earlier, place in arrivals.pop(state, ()):
                self.used.add(place)
                ends.append(earlier)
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
