"""Which of some types a word belongs to, or begins with: the shapes, or the prefixes.

Every unknown word is tried against all of them, and a match under a time limit is slow. So the
plain ones make one automaton, whose deterministic states are worked out as words reach them. Of
hundreds of prefixes only `pseudo` and `psycho` are left after `ps`, so pstruh is ruled out in three
steps. `Variable.accepts` defines the answer, and gives it for a type that is not plain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, takewhile

from crs.lookup.automaton import Automaton, LetterClass, by_regex

# Of the remembered steps, and of the nodes in the remembered states.
_MOST_REMEMBERED = 200_000


class _State(dict[str, "_State | None"]):
    """The state after each letter, if there is one. `types` have the string that leads here."""

    def __init__(self, types: list[int], reached: Callable[[list[int]], _State | None]) -> None:
        self.types = types
        self.by_letter: dict[str, list[int]] = {}
        self.by_class: list[tuple[LetterClass, int]] = []
        self._reached = reached

    def __missing__(self, letter: str) -> _State | None:
        nodes = [node for letters, node in self.by_class if letter in letters]
        following = self[letter] = self._reached(nodes + self.by_letter.get(letter, []))
        return following


class WordTypes:
    """Matches words against several types at once.

    Types are known by their numbers. `name` stands for them in an error.
    """

    def __init__(self, name: str, patterns: Sequence[str]) -> None:
        self._automaton = Automaton()
        ends = list(enumerate(map(self._automaton.add, patterns)))
        self._others = [(n, by_regex(name, patterns[n])) for n, nodes in ends if not nodes]
        self._type_at = {nodes[1]: number for number, nodes in ends if nodes}
        self._states: dict[frozenset[int], _State] = {}
        self._size = 0
        self._start = self._new_state(nodes[0] for _, nodes in ends if nodes)

    def of(self, word: str) -> list[int]:
        state, types = self._start, []
        for letter in word:
            if (following := state[letter]) is None:
                break
            state = following
        else:
            types = state.types
        if self._others:
            return sorted(types + [number for number, kind in self._others if kind.accepts(word)])
        return types

    def at_start_of(self, text: str) -> list[tuple[int, int]]:
        """In order, each type that has a beginning of the text, and that beginning's length."""
        state, found = self._start, []
        for length, letter in enumerate(text, 1):
            if (following := state[letter]) is None:
                break
            state = following
            for number in state.types:
                found.append((number, length))
        for number, kind in self._others:
            starts = takewhile(kind.may_start_with, accumulate(text))
            found += [(number, len(start)) for start in starts if kind.accepts(start)]
        return sorted(found) if found else found

    def may_begin(self, words: list[str]) -> list[str]:
        """All of the words that have a type or begin with one. If all types are plain, no more."""
        if self._others:
            return words
        found = []
        for word in words:
            state = self._start
            for letter in word:
                if (following := state[letter]) is None:
                    break
                state = following
                if state.types:
                    found.append(word)
                    break
        return found

    def _reached(self, nodes: list[int]) -> _State | None:
        self._size += 1
        if self._size > _MOST_REMEMBERED:
            for state in [self._start, *self._states.values()]:
                state.clear()
            self._states, self._size = {}, 0
        if not nodes:
            return None
        if (known := self._states.get(key := frozenset(nodes))) is None:
            known = self._states[key] = self._new_state(nodes)
        return known

    def _new_state(self, entered: Iterable[int]) -> _State:
        nodes = self._automaton.closure(entered)
        self._size += len(nodes)
        types = sorted(map(self._type_at.__getitem__, nodes.intersection(self._type_at)))
        state = _State(types, self._reached)
        for node in nodes:
            for label, target in self._automaton.edges[node]:
                if isinstance(label, LetterClass):
                    state.by_class.append((label, target))
                elif label:
                    state.by_letter.setdefault(label, []).append(target)
        return state
