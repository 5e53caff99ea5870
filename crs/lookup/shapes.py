"""Words known by their shape alone, such as numbers and punctuation."""

from __future__ import annotations

from crs.core.sides import Variable
from crs.lookup.readings import Meanings
from crs.lookup.vocabulary import Vocabulary

_Shape = tuple[Variable, Meanings]
_MOST_REMEMBERED = 50_000


class Shapes:
    """A match under a time limit is slow, so most words are ruled out by their first letters."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._all = [
            (Variable("shape", pattern), vocabulary.meanings(frozenset(cell)))
            for pattern, cell in vocabulary.declared.shapes
        ]
        self._by_start: dict[str, list[_Shape]] = {}

    def meanings_of(self, word: str) -> list[Meanings]:
        shapes = self._starting(word[:2])
        return (
            list(dict.fromkeys([cell for shape, cell in shapes if shape.accepts(word)]))
            if shapes
            else []
        )

    def fitting(self, words: list[str]) -> set[str]:
        firsts = set(filter(self._starting, {word[0] for word in words}))
        return {word for word in words if word[0] in firsts and self.meanings_of(word)}

    def _starting(self, start: str) -> list[_Shape]:
        shapes = self._by_start.get(start) if start else self._all
        if shapes is None:
            if len(self._by_start) > _MOST_REMEMBERED:
                self._by_start.clear()
            shapes = [each for each in self._starting(start[:-1]) if each[0].may_start_with(start)]
            self._by_start[start] = shapes
        return shapes
