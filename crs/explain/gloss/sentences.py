"""The glosses of words and of sentences."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from crs.errors import LimitError
from crs.explain.gloss.glosser import Gloss, Glosser
from crs.explain.proofs.prover import Prover
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, UNKNOWN, Meanings, Reading

if TYPE_CHECKING:
    from crs.explain.structure import Structure

_MOST_REMEMBERED = 20_000


class GlossedSentence(NamedTuple):
    """A sentence as it was written, and its tokens.

    Each token has the gloss of its chosen reading or, where nothing chose, those of them all.
    A derived word that stands alone has its `structures` too.
    """

    text: str
    tokens: list[list[Gloss]]
    structures: Sequence[Structure] = ()


class Glossing:
    """Glosses words and sentences, and remembers each reading's glosses.

    `guessed_entries` gives the (lemma, label) pairs behind the guessed readings of a form.
    """

    def __init__(
        self,
        interpreter: Interpreter,
        guessed_entries: Callable[[str], Sequence[tuple[str, str]]],
    ) -> None:
        self._interpreter = interpreter
        self._guessed_entries = guessed_entries
        self._glosser = Glosser(interpreter)
        self._glosses = lru_cache(_MOST_REMEMBERED)(self._new_glosses)

    def of_word(self, word: str, readings: Iterable[Reading]) -> list[Gloss]:
        """The glosses of a word's readings. With none it has one gloss, whose source says so."""
        glosses = [x for each in readings if each.source != UNKNOWN for x in self._glosses(each)]
        return glosses or [Gloss(word, word, "?", "", Meanings(), UNKNOWN)]

    def of_lone_word(self, word: str, readings: Sequence[Reading]) -> GlossedSentence:
        example = self.of_sentence(word, [word], [readings])
        if self._interpreter.description.formation:
            from crs.explain.structure import structures

            with suppress(LimitError):  # a drawing is not worth the gloss
                trees = [x for x in structures(self._interpreter, readings) if x.tree.parts]
                return example._replace(structures=trees)
        return example

    def of_sentence(
        self, text: str, words: Sequence[str], readings: Iterable[Iterable[Reading]]
    ) -> GlossedSentence:
        return GlossedSentence(" ".join(text.split()), list(map(self.of_word, words, readings)))

    def _new_glosses(self, reading: Reading) -> list[Gloss]:
        return self._glosser.glosses(reading, self._prover_of(reading))

    def _prover_of(self, reading: Reading) -> Prover:
        if reading.source != GUESS:
            return Prover(self._interpreter)
        entries = self._guessed_entries(reading.form)
        return Prover(self._interpreter, lambda word: [x for lemma, x in entries if lemma == word])
