"""Stems for the entries that have no end of them, found for one word at a time.

Such an entry goes round a cycle that does more than add affixes. It is run forward, and each path
is cut where the word can no longer surface as the form.

- Where the rules change only the word's end, its start must fit the form already. If they are
  local too, words that end alike and leave the transducer alike have one future, so only the first
  is followed. Then the search is sure to end.
- A cycle that copies the word is not finite-state. But letters that no rule can delete must all
  surface. If u can only become u or ü, a word with three is no ancestor of a form with two.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache

from crs.base import limits
from crs.base.graphs import reachable
from crs.core.rewriting import State, Step, collecting_steps, explore
from crs.core.sides import Side, variables_of
from crs.core.system import NO_MEANINGS, System
from crs.lookup.underlying.stems import Stem, Stemmer
from crs.lookup.underlying.walk import Walk
from crs.phonology.cascade import Phonology
from crs.phonology.patterns import strings_of
from crs.phonology.rules import SoundRule
from crs.phonology.segments import Segments


class BoundedSearch:
    def __init__(self, system: System, phonology: Phonology, stemmer: Stemmer) -> None:
        self._stemmer = stemmer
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

    def stems(self, entry: Stem, form: str, walk: Walk) -> Iterator[Stem]:
        room = Counter(_letters(form))
        futures: set[Hashable] = set()

        def is_promising(state: State) -> bool:
            if self._stemmer.is_stem(state):
                return True
            reach = self._stemmer.reaches.get(state.label)
            if reach is None:
                return self._fits(state.word, room)
            kept = reach.kept(state.word)
            spans = frozenset(walk.spans(kept))
            deciding = state.word[len(kept) :] if reach.is_local else state.word
            future = (*state[1:], spans, bool(kept), deciding)
            is_new = future not in futures
            futures.add(future)
            return is_new and bool(spans)

        def steps(state: State) -> Iterable[Step]:
            every = () if self._stemmer.is_stem(state) else collecting_steps(self._system, state)
            return (step for step in every if is_promising(step.state))

        start = State(entry.lemma, entry.entry_label, NO_MEANINGS)
        for state in explore(start, steps) if is_promising(start) else ():
            if self._stemmer.is_stem(state):
                yield from self._stemmer.as_stem(state, entry)

    def _fits(self, word: str, room: Counter[str]) -> bool:
        needs: Counter[frozenset[str]] = Counter()
        for letter, count in Counter(_letters(word)).items():
            if letter not in self._reflexes:
                self._reflexes[letter] = self._reflexes_of(letter)
            if reflexes := self._reflexes[letter]:
                if room.keys().isdisjoint(reflexes):
                    return False
                needs[reflexes] += count if self._keeps_count else 0
        return needs.total() <= room.total() and all(
            sum(n for other, n in needs.items() if other <= each) <= sum(room[c] for c in each)
            for each in needs
        )

    def _reflexes_of(self, letter: str) -> frozenset[str] | None:
        """The letters of which one stands for this one in any surface form; None if none need."""
        return _through_rules(self._phonology, self._loose.get(letter, {letter}))


def lasting_length(phonology: Phonology) -> Callable[[str], int]:
    """A measure of underlying forms: none has a surface form with fewer characters."""

    @cache
    def lasts(character: str) -> bool:
        # The letters of Hangul join into one character.
        letters = {each for each in _letters(character) if not "\u1100" <= each <= "\u11ff"}
        return bool(_through_rules(phonology, letters))

    return lambda text: sum(map(lasts, text))


def _through_rules(phonology: Phonology, letters: set[str] | None) -> frozenset[str] | None:
    for rule in phonology.rules:
        if letters is not None:
            letters = _after(rule, letters, tuple(phonology.alphabet | letters))
    return frozenset(letters) if letters else None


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
    """A text's letters without their marks, which may join other letters on the way."""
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
        reached = set(reachable([letter], lambda each: becomes.get(each, ())))
        closed[letter] = None if "" in reached else reached
    return closed


def _spelt(side: Side) -> Counter[str]:
    return Counter(_letters("".join(piece for piece in side if isinstance(piece, str))))
