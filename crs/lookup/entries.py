"""The entries of a lemma: the dictionary's or, where it has none of the class, guessed ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from crs.lookup.hints import EntryForms
from crs.lookup.readings import GUESS, LEXICON, Reading

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter
    from crs.lookup.words import Lookup

Forms = Callable[[str], list[Reading]]
# Whether a form with these meanings would answer the request.
Answers = Callable[[frozenset[str]], bool]
# From a lemma, its own labels and what is asked of it, to the likeliest labels.
Guess = Callable[[str, Sequence[str], Forms, Answers | None], list[str]]


class Entries(NamedTuple):
    """Finds a lemma's labels and forms. `rules` loads the interpreter, so it is called last."""

    rules: Callable[[], Interpreter]
    lookup: Lookup
    guess: Guess | None

    def own_labels(self, lemma: str) -> Sequence[str]:
        if not self.lookup.engine.knows(lemma):
            return ()
        return self.rules().labels(lemma)

    def labels(
        self, lemma: str, forms: Forms, answers: Answers | None = None
    ) -> tuple[Sequence[str], str]:
        """A lemma's labels and their source. A guessed label must give some `forms`.

        Given `answers`, a known lemma is guessed too if the request is for another class.
        """
        labels = self.own_labels(lemma)
        if self.guess and lemma and not any(map(forms, labels)):
            guessed = self.guess(lemma, labels, forms, answers)
            if guessed:
                return guessed, GUESS
        return labels, LEXICON

    def readings(self, lemma: str, forms: Forms, answers: Answers | None = None) -> list[Reading]:
        """The `forms` under each of the lemma's `labels`, marked with their source."""
        labels, source = self.labels(lemma, forms, answers)
        readings = (each._replace(source=source) for label in labels for each in forms(label))
        return list(dict.fromkeys(readings))

    def cell(self, lemma: str, requested: frozenset[str]) -> Forms:
        """The forms that the lemma would have for a request, under any label."""
        return lambda label: self.rules().entry_forms(lemma, label, requested)

    def indexed(self, lemma: str) -> list[EntryForms]:
        """All the entries of a lemma if an index has them, and otherwise none."""
        return self.lookup.hints.entry_forms(lemma)

    def first_paradigm(self, lemma: str, label: str) -> list[Reading]:
        return self.rules().first_paradigm(lemma, label)

    def paradigms(self, lemma: str) -> list[list[Reading]]:
        """The forms of each entry that the dictionary has for a lemma."""
        if indexed := self.indexed(lemma):
            return [entry.readings for entry in indexed]
        return [self.first_paradigm(lemma, label) for label in self.own_labels(lemma)]
