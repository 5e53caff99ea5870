"""The entries that could explain the known forms of a lemma, best first.

For stůl with stolu and stoly, each form is rewritten backward to find the labels under which stůl
gives it. Where no label gives all three, the nearest are tried again with each named exception.
The entry that gives most forms wins; among equals, the one that the lemma's ending makes likely
and that does not spread itself over forms which were not seen.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from crs.language.features import Cell, selects
from crs.learn.cells import CellShares, paradigm_of
from crs.learn.endings import Endings, open_labels
from crs.learn.trials import Cells, Trial, named_exceptions
from crs.query.interpreter import Interpreter
from crs.query.readings import Reading

Filter = Callable[[Sequence[Reading]], list[Reading]]
# For each example, the cells in which an entry gives it.
Matches = tuple[frozenset[Cell], ...]

_MOST_CANDIDATES = 24
_MOST_BASES = 5
_MOST_EXCEPTIONS = 2
_EXCEPTION_CHANCE = 0.01
# People give the forms that they find telling, so what they leave out is weak evidence.
_TRUST_IN_SHARES = 0.5
_LEAST_SHARE = 1e-6


class Example(NamedTuple):
    """A known form. If its meanings are known too, two filters stand for them.

    `narrow` keeps the readings that have those meanings, and `choose` the ones in a whole paradigm
    that a request for them would get.
    """

    form: str
    narrow: Filter | None = None
    choose: Filter | None = None


class Word(NamedTuple):
    lemma: str
    examples: tuple[Example, ...]

    def is_phrase(self, example: Example) -> bool:
        """A form with more words than its lemma belongs to syntax, and is no exception."""
        return example.form.count(" ") > self.lemma.count(" ")


class Candidate(NamedTuple):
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
        return paradigm_of(self.interpreter, self.lemma, self.label)


def matches_of(interpreter: Interpreter, word: Word, labels: Sequence[str]) -> dict[str, Matches]:
    """For each label that gives any of the examples, the cells in which it gives each."""
    found: dict[str, dict[str, list[Reading]]] = {}
    meanings = interpreter.vocabulary.meanings
    for form in dict.fromkeys(example.form for example in word.examples):
        for lemma, label, cells in interpreter.backward.entries(form, {word.lemma: labels}):
            readings = found.setdefault(label, {}).setdefault(form, [])
            readings += [Reading(form, lemma, meanings(cell)) for cell in cells]
    matches = {label: _matched(word, forms) for label, forms in found.items()}
    return {label: matches[label] for label in labels if any(matches.get(label, ()))}


def _matched(word: Word, forms: Mapping[str, list[Reading]]) -> Matches:
    return tuple(
        frozenset(reading.meanings for reading in (narrow or list)(forms.get(form, [])))
        for form, narrow, _ in word.examples
    )


def _can_improve(word: Word, best: Candidate) -> bool:
    pairs = zip(word.examples, best.matches, strict=True)
    return any(not cells and not word.is_phrase(example) for example, cells in pairs)


class Candidates:
    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        self._description = description = interpreter.description
        self.endings = Endings(description.dictionary, open_labels(description))
        self.general = [label for label, each in description.patterns.items() if each.is_general]
        self._shares = CellShares()

    def of_words(
        self, words: Sequence[Word], advance: Callable[[], None] = lambda: None
    ) -> list[list[Candidate]]:
        """Words come together, because exceptions are tried for all of them in one build."""
        ranked = []
        for word in words:
            ranked.append(self.existing(word))
            advance()
        for _ in range(_MOST_EXCEPTIONS):
            if not self._add_exceptions(words, ranked):
                break
        return ranked

    def existing(self, word: Word) -> list[Candidate]:
        """The candidates among the labels that there are. A few that give no form come last."""
        own = self._description.dictionary.get(word.lemma, ())
        labels = list(dict.fromkeys([*own, *self.general]))
        matches = matches_of(self.interpreter, word, labels)
        nothing: Matches = (frozenset(),) * len(word.examples)
        found = [
            self._candidate(word.lemma, label, matches.get(label, nothing), label in own)
            for label in dict.fromkeys([*matches, *([] if matches else self._with_cells(word))])
        ]
        return self._ranked(found)

    def _with_cells(self, word: Word) -> list[str]:
        """The likeliest labels that have a cell for some example, though with another form."""
        likely = self.endings.likely(word.lemma)
        own = self._description.dictionary.get(word.lemma, ())
        found: list[str] = []
        if all(map(word.is_phrase, word.examples)):
            return found
        for label in [*own, *sorted(self.general, key=lambda label: -likely.get(label, 0))]:
            readings = paradigm_of(self.interpreter, word.lemma, label)
            if any((example.choose or list)(readings) for example in word.examples):
                found.append(label)
                if len(found) == _MOST_BASES:
                    break
        return found

    def _candidate(self, lemma: str, label: str, matches: Matches, is_own: bool) -> Candidate:
        prior = 0 if is_own else math.log(self.endings.probability(lemma, label))
        cells = self._description.patterns[label].cells
        return Candidate(lemma, cells, self.interpreter, label, matches, prior)

    def _ranked(self, found: list[Candidate]) -> list[Candidate]:
        found.sort(key=lambda each: (each.misses, -each.prior, len(each.cells), each.cells))
        scored = [each._replace(score=self._score(each)) for each in found[:_MOST_CANDIDATES]]
        return sorted(scored, key=lambda each: (each.misses, -each.score))

    def _score(self, candidate: Candidate) -> float:
        shares = (
            self._shares.share(candidate.interpreter, candidate.lemma, candidate.label, cells)
            for cells in candidate.matches
            if cells
        )
        evidence = sum(math.log(max(share, _LEAST_SHARE)) for share in shares)
        return candidate.prior + _TRUST_IN_SHARES * evidence

    def _add_exceptions(self, words: Sequence[Word], ranked: list[list[Candidate]]) -> bool:
        """Give the words that nothing fits the candidates that one more exception improves."""
        tried = {
            number: self._variations(found)
            for number, found in enumerate(ranked)
            if found and _can_improve(words[number], found[0])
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
            is_improved |= ranked[number][0].misses < before[0].misses
        return is_improved

    def _variations(self, found: list[Candidate]) -> dict[Cells, Candidate]:
        """The best candidate of each of a few tables, with each exception that it may take."""
        bases: dict[str, Candidate] = {}
        for candidate in found:
            if candidate.is_general:
                bases.setdefault(candidate.cells[0], candidate)
        taken = {candidate.cells for candidate in found}
        return {
            (*base.cells, name): base
            for base in list(bases.values())[:_MOST_BASES]
            for name, classes in self._exceptions.items()
            if name not in base.cells and (*base.cells, name) not in taken
            if not classes or self._class_of(base.interpreter, base.label) in classes
        }

    def _improved(self, trial: Trial, word: Word, bases: dict[Cells, Candidate]) -> list[Candidate]:
        cells_of = {label: cells for cells in bases if (label := trial.label(word.lemma, cells))}
        better = []
        for label, matches in matches_of(trial.interpreter, word, list(cells_of)).items():
            cells = cells_of[label]
            prior = bases[cells].prior + math.log(_EXCEPTION_CHANCE)
            candidate = Candidate(word.lemma, cells, trial.interpreter, label, matches, prior)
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
