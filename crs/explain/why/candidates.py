"""The entries that would give a form, whether or not the dictionary has them, likeliest first."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from unicodedata import category

from crs.core.rewriting import State
from crs.core.system import FINAL
from crs.errors import LimitError
from crs.explain.proofs.prover import Derivation, Prover
from crs.lookup.interpreter import Interpreter

# The guesser's opinion of a lemma and a label: the log of the chance that a new entry is just that.
Likelihood = Callable[[str, str], float]

_MOST_SHOWN = 2
# A dead end is shown if the log of its chance is within so much of the best.
_NEAR = 8.0


class PossibleEntries:
    """`entries` has the likeliest entry for each lemma but those of the `solutions`.

    `listed` are those that the dictionary has. With no `likelihood`, a shorter lemma comes first.
    """

    def __init__(
        self,
        interpreter: Interpreter,
        form: str,
        solutions: Sequence[Derivation] = (),
        likelihood: Likelihood | None = None,
    ) -> None:
        self._interpreter = interpreter
        self._description = interpreter.description
        self._form, self._solutions = form, solutions
        self._likelihood = cache(likelihood or (lambda lemma, label: -len(lemma)))
        self._order = {label: number for number, label in enumerate(self._description.patterns)}
        found, solved = self._found(), {each.lemma for each in solutions}
        words = solved | {each.word for each in found}
        unsolved = (x for x in found if x.word not in solved and not self._is_marked(x.word, words))
        ranked = sorted(unsolved, key=self.rank)
        self.listed = [x for x in ranked if x.label in self._description.labels(x.word)]
        firsts = {each.word: each for each in reversed(ranked)}
        self.entries = [each for each in ranked if firsts[each.word] is each]

    def likeliest(self) -> list[State]:
        """A few entries: those that read a prefix otherwise, and those that come near the best.

        Any form might be a bare stem, so that is worth showing only beside a solution that is one.
        """
        entries = self.entries
        if not any(self._is_bare_stem_of(each.lemma) for each in self._solutions):
            entries = [each for each in entries if not self._is_bare_stem_of(each.word)]
        rivals = [(x.word, x.label) for x in entries[:1]] + [x[:2] for x in self._solutions]
        best = max(self._likelihood(*each) for each in rivals)
        near = [x for x in entries if self._likelihood(x.word, x.label) > best - _NEAR]
        near = list(dict.fromkeys([*filter(self._has_other_start, entries), *near]))
        return near[:_MOST_SHOWN] or (entries or self.entries)[:1]

    def analyses(self, entries: Sequence[State]) -> list[Derivation]:
        """The way back from the form to each of the entries."""
        prover, analyses = Prover(self._interpreter), []
        for entry in entries:
            with suppress(LimitError):
                analyses += [each.reversed() for each in prover.derivations(entry, self._form)[:1]]
        return analyses

    def rank(self, entry: State) -> tuple[object, ...]:
        """A key to sort by. Of an unknown word, a lemma that only has another pattern leads."""
        is_misfiled = not self._solutions and bool(self._description.labels(entry.word))
        likelihood = self._likelihood(entry.word, entry.label)
        return (
            not is_misfiled,
            -likelihood,
            self._order[entry.label],
            self._distance(entry.meanings),
        )

    def _found(self) -> list[State]:
        """Each entry with one of its cells. Any word could be uninflected, which says nothing."""
        patterns, labels = self._description.patterns, self._description.labels
        try:
            return [
                State(word, label, min(cells, key=self._distance))
                for word, label, cells in self._interpreter.backward.entries(self._form, None)
                if word and (patterns[label].cells[0] != FINAL or label in labels(word))
            ]
        except LimitError:
            return []

    def _has_other_start(self, entry: State) -> bool:
        """Whether it is a solution with a prefix left on it, as jnový is in the paper's Fig. 3."""
        return any(entry.label == x.label and entry.word.endswith(x.lemma) for x in self._solutions)

    def _is_bare_stem_of(self, lemma: str) -> bool:
        return lemma != self._form and lemma.startswith(self._form)

    def _is_marked(self, word: str, words: set[str]) -> bool:
        """Whether it is one of the words with marks, such as stress, that sound rules delete."""
        plain = "".join(
            x for x in word if x in self._form or category(x) in ("Ll", "Lu", "Lo", "Mn")
        )
        return plain != word and plain in words

    def _distance(self, cell: frozenset[str]) -> tuple[object, ...]:
        """A key by which cells with no style, and like a solution's, come first."""
        solved = self._solutions[0].meanings if self._solutions else frozenset()
        is_styled = bool(cell & self._description.features.styles)
        return is_styled, len(cell ^ solved), self._interpreter.vocabulary.sort_key(cell)
