"""The glosses of words and of sentences."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from crs.explain.gloss.glosser import Gloss, Glosser
from crs.explain.proofs.prover import Prover
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, UNKNOWN, Meanings, Reading

_MOST_REMEMBERED = 20_000


class GlossedSentence(NamedTuple):
    """A sentence as it was written, and its tokens.

    Each token has the gloss of its chosen reading or, where nothing chose, those of them all.
    """

    text: str
    tokens: list[list[Gloss]]


class Glossing:
    """`guessed_entries` gives the (lemma, label) pairs behind the guessed readings of a form."""

    def __init__(
        self,
        interpreter: Interpreter,
        guessed_entries: Callable[[str], Sequence[tuple[str, str]]],
    ) -> None:
        self._interpreter = interpreter
        self._guessed_entries = guessed_entries
        self._glosser = Glosser(interpreter)
        self._gloss = lru_cache(_MOST_REMEMBERED)(self._new_gloss)

    def of_word(self, word: str, readings: Iterable[Reading]) -> list[Gloss]:
        """A word with no reading has one gloss, whose source says so."""
        glosses = [self._gloss(each) for each in readings if each.source != UNKNOWN]
        return glosses or [Gloss(word, word, "?", "", Meanings(), UNKNOWN)]

    def of_sentence(
        self, text: str, words: Sequence[str], readings: Iterable[Iterable[Reading]]
    ) -> GlossedSentence:
        return GlossedSentence(" ".join(text.split()), list(map(self.of_word, words, readings)))

    def _new_gloss(self, reading: Reading) -> Gloss:
        return self._glosser.gloss(reading, self._prover_of(reading))

    def _prover_of(self, reading: Reading) -> Prover:
        if reading.source != GUESS:
            return Prover(self._interpreter)
        entries = self._guessed_entries(reading.form)
        return Prover(self._interpreter, lambda word: [x for lemma, x in entries if lemma == word])
