"""Why a word has no reading: the entries that would give it one, and what the dictionary has."""

from __future__ import annotations

from collections import Counter
from itertools import chain
from os.path import commonprefix

from crs.core.rewriting import State
from crs.core.system import FINAL
from crs.query.interpreter import Interpreter
from crs.query.lookup import Lookup
from crs.query.proofs import Derivation, Prover
from crs.query.why_nearby import nearby_lemmas
from crs.query.why_obstacles import listed

_MOST_MISSES = 3
_WEIGHT_OF_A_LETTER = 8


class Unknown:
    def __init__(self, interpreter: Interpreter, form: str) -> None:
        self._interpreter = interpreter
        self._description = description = interpreter.description
        self._form = form
        self._uses = Counter(chain.from_iterable(description.dictionary.values()))
        candidates = (
            State(word, label, cell)
            for word, label, cells in interpreter.backward.entries(form, None)
            if word and label != FINAL
            for cell in cells
        )
        ranked = sorted(candidates, key=self._rank)
        self._bound = [each for each in ranked if each.label in description.labels(each.word)]
        self._candidates = self._bound or ranked

    def misses(self) -> list[Derivation]:
        """A derivation of the form from each of the likeliest lemmas."""
        firsts = {entry.word: entry for entry in reversed(self._candidates)}
        words = list(dict.fromkeys(entry.word for entry in self._candidates))[:_MOST_MISSES]
        prover = Prover(self._interpreter)
        return [each for word in words for each in prover.derivations(firsts[word], self._form)[:1]]

    def reasons(self) -> list[str]:
        if self._bound:
            return [f"{self._form} has no reading: it is bound, and stands only in a compound."]
        reasons = [self._main_reason(), *self._as_compound(), *self._as_hyphenated()]
        near = nearby_lemmas(self._form, self._description.dictionary)
        if near and self._form not in near:
            reasons.append(f"Did you mean {listed(near, 'or')}?")
        return reasons

    def _rank(self, entry: State) -> tuple[object, ...]:
        """First a word with another label, then a likely pattern.

        A pattern is likely if many entries have it, and if it accounts for many of the letters.
        """
        labels = self._description.labels(entry.word)
        explained = len(self._form) - len(commonprefix([self._form, entry.word]))
        likelihood = self._uses[entry.label] * _WEIGHT_OF_A_LETTER ** min(explained, 4)
        order = len(entry.meanings), self._interpreter.vocabulary.sort_key(entry.meanings)
        return not labels, -likelihood, *entry[:2], order

    def _main_reason(self) -> str:
        opening = f"{self._form} has no reading"
        if not self._candidates:
            return f"{opening}: no rules lead back from it to any pattern."
        lemmas = listed((entry.word for entry in self._candidates), "or", 6)
        return f"{opening}: it could come from {lemmas}, but D has none with a fitting pattern."

    def _as_compound(self) -> list[str]:
        if not self._description.settings.compounds:
            return []
        for end in range(len(self._form) - 1, 1, -1):
            first, rest = self._form[:end], self._form[end:]
            if self._interpreter.readings(first):
                return [f"Nor is it a compound: {first} is known, but does not join with {rest}."]
        return ["Nor is it a compound: it starts with no known word."]

    def _as_hyphenated(self) -> list[str]:
        lookup = Lookup(self._interpreter)
        parts = (part for _, part, _ in lookup._hyphen_splits(self._form))
        unknown = [part for part in parts if not lookup.analyze(part)]
        return [f"It would inflect as its part {part}, which has none." for part in unknown[:1]]
