"""The entries of a lemma: the dictionary's or, where it has none of the class, guessed ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from crs.lookup.hints import EntryForms
from crs.lookup.readings import GUESS, LEXICON, Reading

if TYPE_CHECKING:
    from crs.lookup.interpreter import Interpreter

Forms = Callable[[str], list[Reading]]
# Whether a form with these meanings would answer the request.
Answers = Callable[[frozenset[str]], bool]
# From a lemma, its own labels and what is asked of it, to the likeliest labels.
Guess = Callable[[str, Sequence[str], Forms, Answers | None], list[str]]


class Indexed(Protocol):
    """A lemma's labels, and its forms under any label. None leaves those to the rules."""

    def labels(self, lemma: str) -> Sequence[str]: ...

    def cell(self, lemma: str, label: str, requested: frozenset[str]) -> list[Reading] | None: ...

    def entry(self, lemma: str, label: str) -> EntryForms | None: ...


class Entries(NamedTuple):
    """`rules` loads the interpreter, and is called only for what is not `indexed`."""

    rules: Callable[[], Interpreter]
    indexed: Indexed | None
    guess: Guess | None

    def own_labels(self, lemma: str) -> Sequence[str]:
        return (self.indexed or self.rules().description).labels(lemma)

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
        labels, source = self.labels(lemma, forms, answers)
        readings = (each._replace(source=source) for label in labels for each in forms(label))
        return list(dict.fromkeys(readings))

    def cell(self, lemma: str, requested: frozenset[str]) -> Forms:
        """The forms that the lemma would have for a request, under any label."""

        def forms(label: str) -> list[Reading]:
            found = self.indexed.cell(lemma, label, requested) if self.indexed else None
            return self.rules().entry_forms(lemma, label, requested) if found is None else found

        return forms

    def indexed_entry(self, lemma: str, label: str) -> EntryForms | None:
        return self.indexed.entry(lemma, label) if self.indexed else None

    def first_paradigm(self, lemma: str, label: str) -> list[Reading]:
        entry = self.indexed_entry(lemma, label)
        return entry.readings if entry else self.rules().first_paradigm(lemma, label)
