"""The entries of a lemma: the dictionary's or, where it has none of the class, guessed ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, LEXICON, Reading

Forms = Callable[[str], list[Reading]]
# Whether a form with these meanings would answer the request.
Answers = Callable[[frozenset[str]], bool]
# From a lemma and what is asked of it, to the likeliest labels.
Guess = Callable[[str, Forms, Answers | None], list[str]]


class Entries(NamedTuple):
    interpreter: Interpreter
    guess: Guess | None = None

    def labels(
        self, lemma: str, forms: Forms, answers: Answers | None = None
    ) -> tuple[Sequence[str], str]:
        """A lemma's labels and their source. A guessed label must give some `forms`.

        Given `answers`, a known lemma is guessed too if the request is for another class.
        """
        labels = self.interpreter.description.labels(lemma)
        if self.guess and lemma and not any(map(forms, labels)):
            guessed = self.guess(lemma, forms, answers)
            if guessed:
                return guessed, GUESS
        return labels, LEXICON

    def readings(self, lemma: str, forms: Forms, answers: Answers | None = None) -> list[Reading]:
        labels, source = self.labels(lemma, forms, answers)
        readings = (each._replace(source=source) for label in labels for each in forms(label))
        return list(dict.fromkeys(readings))

    def cell(self, lemma: str, requested: frozenset[str]) -> Forms:
        """The forms that the lemma would have for a request, under any label."""
        return lambda label: self.interpreter.entry_forms(lemma, label, requested)
