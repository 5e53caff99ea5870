"""The entries that could explain the known forms of a lemma, best first.

For stůl with stolu and stoly, each form is rewritten backward to find the labels under which stůl
gives it. Where no label gives all three, the nearest are tried again with each named exception.
The entry that gives most forms wins; among equals, the one that the guesser finds likely
and that does not spread itself over forms which were not seen.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from crs.core.system import FINAL, NO_MEANINGS
from crs.language.reading.features import Cell, selects
from crs.learn.features import lacking_features
from crs.learn.guess.cells import CellShares
from crs.learn.guess.endings import Endings, open_labels
from crs.learn.trial_entries import Cells, Trial, named_exceptions
from crs.learn.words import KnownForm, KnownLemma, Matches, matches_of
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading

_MOST_CANDIDATES = 24
_MOST_BASES = 5
_MOST_FEATURES = 2
_MOST_EXCEPTIONS = 2
_EXCEPTION_CHANCE = 0.01
# People give the forms that they find telling, so what they leave out is weak evidence.
_TRUST_IN_SHARES = 0.5
_LEAST_SHARE = 1e-6


class CandidateEntry(NamedTuple):
    """An entry, which `interpreter` knows by `label`."""

    lemma: str
    cells: Cells
    interpreter: Interpreter
    label: str
    matches: Matches
    prior: float
    score: float = 0

    @property
    def misses(self) -> int:
        return sum(not cells for cells in self.matches)

    @property
    def is_general(self) -> bool:
        return self.interpreter.description.patterns[self.label].is_general

    @property
    def readings(self) -> list[Reading]:
        return self.interpreter.first_paradigm(self.lemma, self.label)


def best_of_each_table(found: list[CandidateEntry]) -> list[CandidateEntry]:
    """The first general candidate of each of the first few tables."""
    bases: dict[str, CandidateEntry] = {}
    for candidate in found:
        if candidate.is_general:
            bases.setdefault(candidate.cells[0], candidate)
    return list(bases.values())[:_MOST_BASES]


def _can_improve(word: KnownLemma, best: CandidateEntry) -> bool:
    pairs = zip(word.examples, best.matches, strict=True)
    return any(not cells and not word.is_phrase(example) for example, cells in pairs)


class CandidateEntries:
    """Finds and ranks the patterns and columns that could give a word's known forms."""

    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        self._description = description = interpreter.description
        self.endings = Endings(
            description.dictionary, open_labels(description), description.patterns
        )
        self.general = [label for label, each in description.patterns.items() if each.is_general]
        self._shares = CellShares()
        self._chances = lru_cache(1)(self.endings.chances)

    def of_words(
        self, words: Sequence[KnownLemma], advance: Callable[[], None] = lambda: None
    ) -> list[list[CandidateEntry]]:
        """The candidates of each word. Exceptions are tried for all the words in one build."""
        ranked = []
        for word in words:
            ranked.append(self.existing(word))
            advance()
        for _ in range(_MOST_EXCEPTIONS):
            if not self._add_exceptions(words, ranked):
                break
        return ranked

    def existing(self, word: KnownLemma) -> list[CandidateEntry]:
        """The candidates among the labels that there are. A few that give no form come last."""
        own = self._description.dictionary.get(word.lemma, ())
        labels = list(dict.fromkeys([*own, *self._taking(word.lemma)]))
        matches = matches_of(self.interpreter, word, labels)
        nothing: Matches = (frozenset(),) * len(word.examples)
        found = [
            self._candidate(word.lemma, label, matches.get(label, nothing), label in own)
            for label in dict.fromkeys([*matches, *([] if matches else self._with_cells(word))])
        ]
        return self._ranked(found)

    def _taking(self, lemma: str) -> list[str]:
        return [label for label in self.general if self._description.patterns[label].takes(lemma)]

    def _with_cells(self, word: KnownLemma) -> list[str]:
        """The likeliest labels that have a cell for some example, though with another form."""
        likely = self.endings.likely(word.lemma)
        own = self._description.dictionary.get(word.lemma, ())
        found: list[str] = []
        if all(map(word.is_phrase, word.examples)):
            return found
        for label in [
            *own,
            *sorted(self._taking(word.lemma), key=lambda label: -likely.get(label, 0)),
        ]:
            readings = self.interpreter.first_paradigm(word.lemma, label)
            if any((example.choose or list)(readings) for example in word.examples):
                found.append(label)
                if len(found) == _MOST_BASES:
                    break
        return found

    def _candidate(self, lemma: str, label: str, matches: Matches, is_own: bool) -> CandidateEntry:
        prior = 0 if is_own else math.log(self._chances(lemma)(label))
        cells = self._description.patterns[label].cells
        return CandidateEntry(lemma, cells, self.interpreter, label, matches, prior)

    def _ranked(self, found: list[CandidateEntry]) -> list[CandidateEntry]:
        found.sort(key=lambda each: (each.misses, -each.prior, len(each.cells), each.cells))
        scored = [each._replace(score=self._score(each)) for each in found[:_MOST_CANDIDATES]]
        return sorted(scored, key=lambda each: (each.misses, -each.score))

    def _score(self, candidate: CandidateEntry) -> float:
        share = self._shares.of_entry(candidate.interpreter, candidate.lemma, candidate.label)
        evidence = sum(math.log(max(share(c), _LEAST_SHARE)) for c in candidate.matches if c)
        return candidate.prior + _TRUST_IN_SHARES * evidence

    def _add_exceptions(
        self, words: Sequence[KnownLemma], ranked: list[list[CandidateEntry]]
    ) -> bool:
        """Give the words that nothing fits the candidates that one more column improves."""
        tried = {
            number: {**self._with_exception(found), **self._with_features(word, found)}
            for number, (word, found) in enumerate(zip(words, ranked, strict=True))
            if not found or _can_improve(word, found[0])
        }
        entries = [(words[n].lemma, cells) for n, each in tried.items() for cells in each]
        if not entries:
            return False
        trial = Trial(self._description, entries)
        is_improved = False
        for number, bases in tried.items():
            better = self._improved(trial, words[number], bases)
            before = ranked[number]
            ranked[number] = self._ranked([*before, *better])
            is_improved |= any(not before or each.misses < before[0].misses for each in better)
        return is_improved

    def _with_exception(self, found: list[CandidateEntry]) -> dict[Cells, CandidateEntry]:
        """The best candidate of each of a few tables, with each exception that it may take."""
        taken = {candidate.cells for candidate in found}
        return {
            (*base.cells, name): base
            for base in best_of_each_table(found)
            for name, classes in self._exceptions.items()
            if name not in base.cells and (*base.cells, name) not in taken
            if not classes or self._class_of(base.interpreter, base.label) in classes
        }

    def _with_features(
        self, word: KnownLemma, found: list[CandidateEntry]
    ) -> dict[Cells, CandidateEntry]:
        """Entries that have the forms but lack an inherent feature of the tags: `rosa masc`."""
        missed = [
            example
            for number, example in enumerate(word.examples)
            if example.narrow and not (found and found[0].matches[number])
        ]
        if not missed:
            return {}
        untagged = KnownLemma(
            word.lemma, tuple(KnownForm(example.form) for example in word.examples)
        )
        matches = matches_of(self.interpreter, untagged, self._taking(word.lemma))
        bases = self._ranked(
            [self._candidate(word.lemma, *each, False) for each in matches.items()]
        )
        nothing: Matches = (frozenset(),) * len(word.examples)
        tried = [
            (base, base.matches[word.examples.index(missed[0])], 1) for base in bases[:_MOST_BASES]
        ]
        if missed[0].form == word.lemma:
            bare = CandidateEntry(word.lemma, (FINAL,), self.interpreter, FINAL, nothing, 0)
            tried.append((bare, frozenset([NO_MEANINGS]), _MOST_FEATURES))
        text = self._description.features.text
        return {
            (*base.cells, text(added)): base._replace(matches=nothing)
            for base, cells, most in tried
            for added in lacking_features(
                self.interpreter, missed[0], cells, self._changeable(base.label), most
            )
        }

    def _changeable(self, label: str) -> Cell:
        """The meanings that a column may change: a noun's gender, but not its being a noun."""
        if label == FINAL:
            return NO_MEANINGS
        inherent = self._description.patterns[label].inherent
        return inherent - (self._class_of(self.interpreter, label) or inherent)

    def _improved(
        self, trial: Trial, word: KnownLemma, bases: dict[Cells, CandidateEntry]
    ) -> list[CandidateEntry]:
        patterns = trial.interpreter.description.patterns
        cells_of = {
            label: cells
            for cells in bases
            if (label := trial.label(word.lemma, cells)) and patterns[label].takes(word.lemma)
        }
        better = []
        for label, matches in matches_of(trial.interpreter, word, list(cells_of)).items():
            cells = cells_of[label]
            prior = bases[cells].prior + math.log(_EXCEPTION_CHANCE)
            candidate = CandidateEntry(word.lemma, cells, trial.interpreter, label, matches, prior)
            if candidate.misses < bases[cells].misses:
                better.append(candidate)
        return better

    @cached_property
    def _exceptions(self) -> dict[str, set[Cell | None]]:
        """Each named exception, with the open classes in which the lexicon uses it."""
        classes: dict[str, set[Cell | None]] = {
            name: set() for name in named_exceptions(self._description)
        }
        for label, pattern in self._description.patterns.items():
            for column in classes.keys() & pattern.cells[1:]:
                classes[column].add(self._class_of(self.interpreter, label))
        return classes

    def _class_of(self, interpreter: Interpreter, label: str) -> Cell | None:
        inherent = interpreter.description.patterns[label].inherent
        classes = self._description.settings.open_classes
        return next((each for each in classes if selects((each,), inherent)), None)
