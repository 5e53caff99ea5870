"""The short forms of entries that have no last form.

Großvater has Urgroßvater, Ururgroßvater and so on for ever, but only a few of those have at most
40 letters. If no cycle can shorten a word, a derivation that has grown too long can be dropped, so
those few can all be listed. The index then answers for every word up to that length, and leaves
longer ones to the interpreter. Under sound rules, only the letters that must surface are counted.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from crs.core import rewriting
from crs.core.rewriting import State, Step
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.errors import LimitError
from crs.lookup.search.forward import Paradigm
from crs.lookup.search.label_graph import reachable_labels
from crs.lookup.underlying.bounded import lasting_length
from crs.phonology.cascade import Phonology

Length = Callable[[str], int]

# The lengths that are tried, until the forms of every entry fit in its share of the states.
_LENGTHS = (40, 30, 24, 20, 16, 13, 10, 8)
_MOST_STATES, _LEAST_SHARE = 100_000, 300


class ShortForms:
    """Lists endless entries' short forms. All the lists so far are complete up to `longest`."""

    def __init__(self, system: System, phonology: Phonology, entries: int) -> None:
        self._surface = phonology.surface
        self._length: Length = lasting_length(phonology) if phonology else len
        self._system = system
        self._share = max(_LEAST_SHARE, _MOST_STATES // max(entries, 10))
        self._growths: dict[str, dict[str, int] | None] = {}
        self.longest = _LENGTHS[0]

    def paradigm(self, lemma: str, label: str) -> Paradigm | None:
        """An endless entry's short forms; None if no form had to be left out, or none can be."""
        if label not in self._growths:
            self._growths[label] = _least_growths(self._system, label, self._length)
        if (growths := self._growths[label]) is None:
            return None
        for length in _LENGTHS[_LENGTHS.index(self.longest) :]:
            dropped: list[State] = []
            states = list(islice(self._states(lemma, label, growths, length, dropped), self._share))
            if len(states) < self._share:
                if not dropped:
                    return None
                self.longest = length
                forms = ((s.meanings, rewriting.finished_word(self._system, s)) for s in states)
                finished = ((cell, self._surface(form)) for cell, form in forms if form is not None)
                return Paradigm(lemma, [(cell, "", f) for cell, every in finished for f in every])
        if dropped:
            raise LimitError(f"{lemma!r} has no end of forms, and too many short ones to list")
        return None

    def _states(
        self, lemma: str, label: str, growths: dict[str, int], length: int, dropped: list[State]
    ) -> Iterator[State]:
        length += self._length(self._system.boundary)

        def steps(state: State) -> Iterator[Step]:
            for step in rewriting.collecting_steps(self._system, state):
                word, reached, _ = step.state
                if reached in growths and self._length(word) + growths[reached] <= length:
                    yield step
                elif reached in growths:
                    dropped.append(step.state)

        return rewriting.explore(State(lemma, label, NO_MEANINGS), steps)


def _least_growths(system: System, start: str, length: Length) -> dict[str, int] | None:
    """The fewest letters that a word gains from each label to its end (Bellman-Ford).

    None if a word can shrink without bound.
    """
    labels = reachable_labels(system, [start])
    rules = [
        (x, rule, _growth(rule, length)) for x in labels for rule in system.by_label.get(x, ())
    ]
    least = {FINAL: 0}
    for _ in range(len(labels) + 1):
        before = dict(least)
        for label, rule, growth in rules:
            if growth is None:
                return None
            for total in [growth + least[each] for each in rule.continuations if each in least]:
                least[label] = min(total, least.get(label, total))
        if least == before:
            return least
    return None


def _growth(rule: Rule, length: Length) -> int | None:
    """The fewest letters that a rule adds; None if it drops a copy of a variable."""
    pieces = Counter(rule.right)
    pieces.subtract(rule.left)
    if any(count < 0 for piece, count in pieces.items() if not isinstance(piece, str)):
        return None
    return sum(length(piece) * n for piece, n in pieces.items() if isinstance(piece, str))
