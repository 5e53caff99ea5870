"""Analysis by running endless entries forward, until a word has outgrown the form.

A cycle that copies the word, or that looks into it, is not finite-state. But letters that no rule
can delete must all surface. So if u can only become u or ü, a word with three of them is no
ancestor of a form that has two, and neither is anything made from it.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterator

from crs import limits
from crs.core import rewriting
from crs.core.rewriting import State, entry_state, finished_word
from crs.core.sides import Side, variables_of
from crs.core.system import NO_MEANINGS, System
from crs.phonology.cascade import Phonology
from crs.phonology.patterns import strings_of
from crs.phonology.rules import SoundRule
from crs.phonology.segments import Segments


class BoundedSearch:
    def __init__(self, system: System, phonology: Phonology) -> None:
        self._system = system
        self._phonology = phonology
        self._loose = _lost_letters(system)
        # A rule that makes one copy of two keeps each letter, but not their number.
        self._keeps_count = all(
            rule.left.count(each) <= rule.right.count(each)
            for rule in system.rules
            for each in variables_of(rule.left)
        )
        self._reflexes: dict[str, frozenset[str] | None] = {}

    def forms(
        self, entries: list[tuple[str, str]], form: str
    ) -> Iterator[tuple[str, str, frozenset[str], str]]:
        """Each (lemma, label, meanings, underlying form) that may surface as the form."""
        room = Counter(_letters(form))
        verdicts: dict[str, bool] = {}

        def steps(state: State) -> Iterator[rewriting.Step]:
            for step in rewriting.collecting_steps(self._system, state):
                word = step.state.word
                if word not in verdicts:
                    verdicts[word] = self._fits(word, room)
                if verdicts[word]:
                    yield step

        for lemma, label in entries:
            if self._fits(lemma, room):
                start = entry_state(self._system, lemma, label, NO_MEANINGS)
                for state in rewriting.explore(start, steps):
                    if (word := finished_word(self._system, state)) is not None:
                        yield lemma, label, state.meanings, word

    def _fits(self, word: str, room: Counter[str]) -> bool:
        needs: Counter[frozenset[str]] = Counter()
        for letter, count in Counter(_letters(word)).items():
            if letter not in self._reflexes:
                self._reflexes[letter] = self._reflexes_of(letter)
            if reflexes := self._reflexes[letter]:
                if room.keys().isdisjoint(reflexes):
                    return False
                needs[reflexes] += count * self._keeps_count
        return needs.total() <= room.total() and all(
            sum(n for other, n in needs.items() if other <= each) <= sum(room[c] for c in each)
            for each in needs
        )

    def _reflexes_of(self, letter: str) -> frozenset[str] | None:
        """The letters of which one stands for this one in any surface form; None if none need."""
        reflexes = self._loose.get(letter, {letter})
        for rule in self._phonology.rules:
            if reflexes is not None:
                reflexes = _after(rule, reflexes, tuple(self._phonology.letters | reflexes))
        return frozenset(reflexes) if reflexes else None


def _after(rule: SoundRule, letters: set[str], alphabet: Segments) -> set[str] | None:
    """The letters and all that a rule may make of them; None if it may drop one."""
    reflexes = set(letters)
    for target, output in {(case.target, case.output) for case in rule.cases(alphabet)}:
        strings = strings_of(target, limits.SOUND_RULE_CASES, alphabet)
        if strings is None:
            return None
        after = Counter(_letters("".join(output)))
        for before in (Counter(_letters("".join(each))) for each in strings):
            if (before - after).keys() & letters:
                if before.total() > after.total():
                    return None
                reflexes.update(after - before)
    return reflexes


def _letters(text: str) -> list[str]:
    """Without marks, which may join other letters on the way."""
    decomposed = unicodedata.normalize("NFD", text)
    return [each for each in decomposed if unicodedata.category(each)[0] != "M"]


def _lost_letters(system: System) -> dict[str, set[str] | None]:
    """For each letter that a quintuple replaces, all that it may become; None if it may vanish."""
    becomes: dict[str, set[str]] = {letter: {""} for letter in _letters(system.boundary)}
    for rule in system.rules:
        left, right = _spelt(rule.left), _spelt(rule.right)
        lost, gained = left - right, right - left
        for letter in lost:
            becomes.setdefault(letter, set()).update(
                gained if gained.total() >= lost.total() else {""}
            )
    closed: dict[str, set[str] | None] = {}
    for letter in becomes:
        reached = [letter]
        for each in reached:
            reached += becomes.get(each, set()).difference(reached)
        closed[letter] = None if "" in reached else set(reached)
    return closed


def _spelt(side: Side) -> Counter[str]:
    return Counter(_letters("".join(piece for piece in side if isinstance(piece, str))))
