"""Patterns for a lemma that is in no lexicon, or is there only in another class.

Take Kubiš with `sg,dat`. Known names in -iš are mostly men, with Kubišovi, and a few are towns,
with Kubiši. Each pattern that takes the lemma and has the cell votes for the form that it gives,
with its chance among the lemmas that end alike. So a request for `fem` leaves the men no vote, and
in `loc`, where their patterns say that men are seldom met, the towns win.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from crs.language.description import Description
from crs.language.reading.features import Cell, selects
from crs.learn.guess.model import Model
from crs.lookup.entries import Forms
from crs.lookup.readings import Reading

Answers = Callable[[Cell], bool]
# A second answer is offered if it is at least this likely beside the best one.
_NEAR = 0.35
_NEGLIGIBLE = 0.02
# What is left of a vote for a cell that the pattern marks as `seldom`.
_SELDOM = 0.01
# Below this chance, a winner may be beaten by patterns that `Endings.likely` leaves out.
_CLEAR_WIN = 0.004


class _Vote(NamedTuple):
    chance: float
    label: str


class LemmaGuesser:
    def __init__(self, description: Description, model: Model) -> None:
        self._description = description
        self._patterns = description.patterns
        self._model = model
        self._endings = model.endings

    def labels_of_lemma(self, lemma: str, forms: Forms, answers: Answers | None) -> list[str]:
        """The label of the likeliest `forms`, and a second one if it is a close call."""
        if not self._model.is_word(lemma):
            return []
        if known := self._description.labels(lemma):
            classes = [self._patterns[label].inherent for label in known]
            return self._in_another_class(lemma, classes, forms, answers) if answers else []
        votes = self._count(lemma, self._endings.likely(lemma).items(), forms)
        if not votes or votes[0].chance < _CLEAR_WIN:
            votes = self._count(lemma, self._chances(lemma, self._endings.labels), forms)
        return _winners(votes)

    def _in_another_class(
        self, lemma: str, classes: list[Cell], forms: Forms, answers: Answers
    ) -> list[str]:
        """A cell that an entry lacks stays missing: only a request for another class is guessed.

        The guess keeps all that it can of the known class. A woman called Svoboda still bears a
        surname, and so does not decline as the common noun or a town would.
        """

        def new_forms(label: str) -> list[Reading]:
            inherent = self._patterns[label].inherent
            return [
                reading
                for reading in forms(label)
                if not any(answers((reading.meanings - inherent) | each) for each in classes)
            ]

        def kept(label: str) -> int:
            return max(len(self._patterns[label].inherent & each) for each in classes)

        for labels in _grouped(self._endings.labels, kept):
            if votes := self._count(lemma, self._chances(lemma, labels), new_forms):
                return _winners(votes)
        return []

    def _chances(self, lemma: str, labels: Iterable[str]) -> list[tuple[str, float]]:
        return [(label, self._endings.probability(lemma, label)) for label in labels]

    def _count(self, lemma: str, chances: Iterable[tuple[str, float]], forms: Forms) -> list[_Vote]:
        """For each answer, its whole chance and its likeliest label. The best come first."""
        by_answer: dict[frozenset[tuple[Cell, str]], list[_Vote]] = {}
        best = 0.0
        for label, chance in sorted(chances, key=lambda pair: (-pair[1], pair[0])):
            if chance < _NEGLIGIBLE * best:
                break
            pattern = self._patterns[label]
            if pattern.takes(lemma) and (readings := forms(label)):
                if all(selects(pattern.usage.seldom, each.meanings) for each in readings):
                    chance *= _SELDOM
                best = max(best, chance)
                answer = _first_forms(readings, pattern.inherent)
                by_answer.setdefault(answer, []).append(_Vote(chance, label))
        totals = [
            _Vote(sum(vote.chance for vote in votes), max(votes).label)
            for votes in by_answer.values()
        ]
        return sorted(totals, reverse=True)


def _first_forms(readings: list[Reading], inherent: Cell) -> frozenset[tuple[Cell, str]]:
    return frozenset({each.meanings - inherent: each.form for each in reversed(readings)}.items())


def _winners(votes: list[_Vote]) -> list[str]:
    return [vote.label for vote in votes[:2] if vote.chance >= _NEAR * votes[0].chance]


def _grouped(labels: Iterable[str], rank: Callable[[str], int]) -> Iterator[list[str]]:
    """The labels of each rank, the highest first."""
    groups: dict[int, list[str]] = {}
    for label in labels:
        groups.setdefault(rank(label), []).append(label)
    return (groups[key] for key in sorted(groups, reverse=True))
