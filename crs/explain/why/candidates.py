"""The entries that would give a form, whether or not the dictionary has them, likeliest first."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from math import log
from unicodedata import category

from crs.core.rewriting import State
from crs.core.system import FINAL
from crs.errors import LimitError
from crs.explain.gloss.paradigms import is_vowel
from crs.explain.proofs.prover import Derivation, Prover
from crs.explain.why.likeness import lemma_shapes
from crs.lookup.interpreter import Interpreter

# What the entries of a pattern count for, if they share a lemma's last 0, 1, 2, 3 or 4 letters.
_ENDING_WEIGHTS, _UNSEEN = (0.1, 0.1, 0.3, 0.6, 0.3), 0.02
# The entries that have just the same exceptions are counted apart.
_FOR_ITS_EXCEPTIONS = 0.6
_NEAR = 1.0
_FOR_A_LETTER, _MOST_LETTERS = 0.7, 6
_FOR_A_KNOWN_PATTERN, _AGAINST_AN_ODDITY = 3, 3


class PossibleEntries:
    """`entries` has the likeliest entry for each lemma. Those like the `solutions` are likelier."""

    def __init__(self, interpreter: Interpreter, form: str, solutions: Sequence[Derivation] = ()):
        self._interpreter = interpreter
        self._description = description = interpreter.description
        self._form = form
        self._shapes = lemma_shapes(description)
        self._has_no_ending = any(self._is_bare(each.lemma) for each in solutions)
        self._patterns = {self._pattern(each.label) for each in solutions}
        self._cell = solutions[0].meanings if solutions else frozenset()
        found: list[State] = []
        with suppress(LimitError):
            found = [
                State(word, label, min(cells, key=self._distance))
                for word, label, cells in interpreter.backward.entries(form, None)
                if word and (self._pattern(label) != FINAL or label in description.labels(word))
            ]
        solved = {each.lemma for each in solutions}
        words = solved | {each.word for each in found}
        plain = (
            x
            for x in found
            if x.word == self._unmarked(x.word) or self._unmarked(x.word) not in words
        )
        ranked = sorted((each for each in plain if each.word not in solved), key=self.rank)
        self.listed = [each for each in ranked if each.label in description.labels(each.word)]
        firsts = {each.word: each for each in reversed(ranked)}
        self.entries = [each for each in ranked if firsts[each.word] is each]

    def likeliest(self) -> list[State]:
        """Two plausible entries, and a third if it is nearly as likely as the second.

        With none plausible, the best of the others shows what a dead end is.
        """
        first = list(islice(filter(self._is_plausible, self.entries), 3))
        is_far = len(first) == 3 and self._likelihood(first[2]) < self._likelihood(first[1]) - _NEAR
        return (first[:2] if is_far else first) or self.entries[:1]

    def analyses(self, entries: Sequence[State]) -> list[Derivation]:
        prover, analyses = Prover(self._interpreter), []
        for entry in entries:
            with suppress(LimitError):
                analyses += [each.reversed() for each in prover.derivations(entry, self._form)[:1]]
        return analyses

    def rank(self, entry: State) -> tuple[object, ...]:
        """Of an unknown word, first an entry that only has another pattern."""
        is_misfiled = not self._patterns and bool(self._description.labels(entry.word))
        plainness = len(self._description.patterns[entry.label].cells)
        order = self._distance(entry.meanings)
        return not is_misfiled, -self._likelihood(entry), plainness, order, *entry[:2]

    def _is_plausible(self, entry: State) -> bool:
        """Any form might have no ending, so that is worth showing only beside one that has none."""
        word, shapes = entry.word, self._shapes
        return (
            shapes.has_capitals_of(self._pattern(entry.label), word)
            and (self._has_no_ending or not self._is_bare(word))
            and not shapes.has_odd_seam(word, self._form)
        )

    def _is_bare(self, lemma: str) -> bool:
        """Whether the form would be the lemma's bare stem, perhaps with a prefix."""
        stems = (self._form[start:] for start in range(len(self._form) // 3 + 1))
        return any(lemma.startswith(stem) and not self._form.endswith(lemma) for stem in stems)

    def _likelihood(self, entry: State) -> float:
        """High if many entries of the pattern end alike, and if its rules explain many letters."""
        word, pattern = entry.word, self._pattern(entry.label)
        count = self._shapes.count
        alike = sum(
            weight * log(count(pattern, word[max(len(word) - length, 0) :]) + _UNSEEN)
            for length, weight in enumerate(_ENDING_WEIGHTS)
        )
        kept = _longest_shared(word, self._form)
        oddities = [
            bool(entry.meanings & self._description.features.styles),
            not any(map(is_vowel, word[:-1])),
            self._is_bare(word),
        ]
        return (
            alike
            + _FOR_ITS_EXCEPTIONS * log(self._shapes.labels[entry.label] + 1)
            + _FOR_A_LETTER * min(len(self._form) - kept, _MOST_LETTERS)
            + _FOR_A_KNOWN_PATTERN * (pattern in self._patterns)
            - _AGAINST_AN_ODDITY * sum(oddities)
        )

    def _unmarked(self, word: str) -> str:
        """Sound rules delete marks such as stress, which a lemma could then have anywhere."""
        return "".join(
            x for x in word if x in self._form or category(x) in ("Ll", "Lu", "Lo", "Mn")
        )

    def _pattern(self, label: str) -> str:
        return self._description.patterns[label].cells[0]

    def _distance(self, cell: frozenset[str]) -> tuple[object, ...]:
        is_styled = bool(cell & self._description.features.styles)
        return is_styled, len(cell ^ self._cell), self._interpreter.vocabulary.sort_key(cell)


def _longest_shared(word: str, form: str) -> int:
    """The length of the longest stretch that both have. A window slides, and grows if it fits."""
    length = 0
    for end in range(1, len(word) + 1):
        length += word[end - length - 1 : end] in form
    return length
