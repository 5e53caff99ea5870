"""Words known by their shape alone, such as numbers and punctuation."""

from __future__ import annotations

from crs.core.sides import Variable
from crs.lookup.beginnings import Beginnings
from crs.lookup.readings import Meanings
from crs.lookup.vocabulary import Vocabulary


class Shapes:
    def __init__(self, vocabulary: Vocabulary) -> None:
        shapes = vocabulary.declared.shapes
        self._types = [Variable("shape", pattern) for pattern, _ in shapes]
        self._cells = [vocabulary.meanings(frozenset(cell)) for _, cell in shapes]
        self._beginnings = Beginnings(self._types)

    def meanings_of(self, word: str) -> list[Meanings]:
        if not (left := self._beginnings[word[:1]] and self._beginnings[word[:2]]):
            return []
        return list(dict.fromkeys([self._cells[n] for n in left if self._types[n].accepts(word)]))

    def fitting(self, words: list[str]) -> set[str]:
        """All of the words that have a shape, and a few that only begin as one does."""
        left = self._beginnings
        return {word for word in words if left[word[0]] and left[word[:2]]}
