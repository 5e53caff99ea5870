"""The entries of a lemma: those of the dictionary or, where it has none, guessed ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, LEXICON, Reading

Forms = Callable[[str], list[Reading]]
# From a lemma and a test of whether a label is of use, to the likeliest such labels.
Guess = Callable[[str, Callable[[str], bool]], list[str]]


class Entries(NamedTuple):
    interpreter: Interpreter
    guess: Guess | None = None

    def labels(self, lemma: str, forms: Forms) -> tuple[Sequence[str], str]:
        """A lemma's labels and their source. A guessed label must give some `forms`."""
        labels = self.interpreter.description.labels(lemma)
        if self.guess and lemma and not labels:
            guessed = self.guess(lemma, lambda label: bool(forms(label)))
            if guessed:
                return guessed, GUESS
        return labels, LEXICON

    def readings(self, lemma: str, forms: Forms) -> list[Reading]:
        labels, source = self.labels(lemma, forms)
        readings = (each._replace(source=source) for label in labels for each in forms(label))
        return list(dict.fromkeys(readings))

    def cell(self, lemma: str, requested: frozenset[str]) -> Forms:
        """The forms that the lemma would have for a request, under any label."""
        return lambda label: self.interpreter.entry_forms(lemma, label, requested)
