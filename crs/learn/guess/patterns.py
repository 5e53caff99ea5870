"""Patterns for a lemma that is in no lexicon, or is there only in another class.

Take Kubiš with `sg,dat`. The known names in -biš vote, each for the form that its own pattern would
give: the men for Kubišovi, the town Libiš for Kubiši. A pattern that does not take the lemma or
lacks the cell has no vote, so a request for `fem` leaves the men out. In `loc`, where their
patterns say that men are seldom met, they count for little. The fewer the voters and the more they
disagree, the more is left to the names in -iš, then in -š, then to all (Witten-Bell smoothing).
Among those that end alike, the voters that also have its start, vowels or shape come first.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from crs.core.system import FINAL
from crs.language.reading.features import Cell, selects
from crs.learn.guess.model import GuessModel
from crs.lookup.entries import Answers, Forms
from crs.lookup.readings import Reading

# How many votes each distinct answer at an ending hands to the shorter ending.
_DOUBT = 1.5
# What is left of a vote for a cell that the pattern marks as `seldom`.
_SELDOM = 0.01
# The votes of a pattern that no lemma with such capitals has.
_UNUSED = 0.01
# A second answer is offered if it is at least this likely beside the best one.
_NEAR = 0.35
# Shorter endings are not asked once they have less than this to give.
_NEGLIGIBLE = 0.05
# Nor once those before them have given so many different answers.
_MOST_ANSWERS = 8

_Answer = frozenset[tuple[Cell, str]]


class _Ballot(NamedTuple):
    answer: _Answer
    weight: float


class LemmaGuesser:
    """Chooses a new lemma's pattern by the votes of the known lemmas that are like it."""

    def __init__(self, model: GuessModel) -> None:
        self._labels, self._examples = model.endings.labels, model.endings.examples
        self._patterns, self._is_word = model.patterns, model.is_word

    def labels_of_lemma(
        self, lemma: str, known: Sequence[str], forms: Forms, answers: Answers | None
    ) -> list[str]:
        """The label of the likeliest `forms`, and a second one if it is a close call."""
        if not self._is_word(lemma):
            return []
        if known:
            classes = [self._patterns[label].inherent for label in known]
            return self._in_another_class(lemma, classes, forms, answers) if answers else []
        return self._elected(lemma, self._labels, forms)

    def _in_another_class(
        self, lemma: str, classes: list[Cell], forms: Forms, answers: Answers
    ) -> list[str]:
        """Whether a request is for another class of word than the known entries.

        Only then is it guessed: a cell that an entry lacks stays missing.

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

        by_kept: dict[int, dict[str, None]] = defaultdict(dict)
        for label in self._labels:
            # An uninflected word may have a case or a number for life, which is no class.
            if (pattern := self._patterns[label]).cells[0] != FINAL:
                by_kept[max(len(pattern.inherent & each) for each in classes)][label] = None
        for kept in sorted(by_kept, reverse=True):
            if labels := self._elected(lemma, by_kept[kept], new_forms):
                return labels
        return []

    def _elected(self, lemma: str, labels: Collection[str], forms: Forms) -> list[str]:
        @cache
        def ballot(label: str) -> _Ballot | None:
            return self._ballot(lemma, label, forms) if label in labels else None

        tally = _Tally()
        for counts in self._voters(lemma, labels):
            tally.add({x: (each, n) for x, n in counts.items() if (each := ballot(x))})
            if tally.is_decided:
                break
        return tally.winners()

    def _voters(self, lemma: str, labels: Collection[str]) -> Iterator[Mapping[str, float]]:
        """The known lemmas that vote, each once. A name that no name's pattern suits follows a
        word's.
        """
        for spelling in dict.fromkeys([lemma, lemma.lower()]):
            yield from self._examples(spelling)
        yield dict.fromkeys(labels, _UNUSED)

    def _ballot(self, lemma: str, label: str, forms: Forms) -> _Ballot | None:
        pattern = self._patterns[label]
        if not pattern.takes(lemma) or not (readings := forms(label)):
            return None
        firsts = {each.meanings - pattern.inherent: each.form for each in reversed(readings)}
        is_seldom = all(selects(pattern.usage.seldom, each.meanings) for each in readings)
        return _Ballot(frozenset(firsts.items()), _SELDOM if is_seldom else 1)


class _Tally:
    """Each answer's chance, split by label. `_left` is what shorter endings can still give."""

    def __init__(self) -> None:
        self._chances: dict[_Answer, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self._left = 1.0

    def add(self, votes: Mapping[str, tuple[_Ballot, float]]) -> None:
        by_answer: dict[_Answer, float] = defaultdict(float)
        for ballot, count in votes.values():
            by_answer[ballot.answer] += ballot.weight * count
        if by_answer:
            doubt = _DOUBT * max(1, sum(min(1, each) for each in by_answer.values()))
            share = self._left / (sum(by_answer.values()) + doubt)
            for label, (ballot, count) in votes.items():
                self._chances[ballot.answer][label] += share * ballot.weight * count
            self._left = share * doubt

    @property
    def is_decided(self) -> bool:
        return self._left < _NEGLIGIBLE or len(self._chances) > _MOST_ANSWERS

    def winners(self) -> list[str]:
        """The likeliest label of the best answer, and of the next if it comes near."""
        ranked = sorted(
            (sum(labels.values()), max(sorted(labels), key=labels.__getitem__))
            for labels in self._chances.values()
        )[::-1]
        return [label for chance, label in ranked[:2] if chance >= _NEAR * ranked[0][0]]
