"""Words known by their shape alone, such as numbers and punctuation."""

from __future__ import annotations

import re

from crs.core.sides import Variable
from crs.query.readings import Meanings
from crs.query.vocabulary import Vocabulary

# Back references, flags and the like would change their sense inside a larger pattern.
_DEPENDS_ON_CONTEXT = re.compile(r"\\[1-9gk]|\(\?(?![:!=]|<[!=])|\(\*")


class Shapes:
    def __init__(self, vocabulary: Vocabulary) -> None:
        shapes = vocabulary.declared.shapes
        self._shapes = [
            (Variable("shape", pattern), vocabulary.meanings(frozenset(cell)))
            for pattern, cell in shapes
        ]
        # One match rules out most unknown words.
        either = "|".join(f"(?:{pattern})" for pattern, _ in shapes)
        self.may_fit = Variable(
            "shape", ".*" if _DEPENDS_ON_CONTEXT.search(either) else either
        ).accepts

    def meanings_of(self, word: str) -> list[Meanings]:
        return list(dict.fromkeys(cell for shape, cell in self._shapes if shape.accepts(word)))
