"""The entries on which `check` tries the rules, and their forms. A big dictionary is thinned."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from itertools import chain, islice, zip_longest

from crs.errors import LimitError
from crs.language.description import Description
from crs.lookup.interpreter import Interpreter

# How often a derivation may go round a cycle.
LAPS = 2
_MOST_ENTRIES, _MOST_FORMS = 5_000, 50_000


class Sample:
    """`entries` are (lemma, label) pairs. `partial` are the labels that have others too.

    Without `has_all_words`, the lexicons are taken to have been cut short already.
    """

    def __init__(self, description: Description, *, has_all_words: bool = True) -> None:
        self._interpreter = Interpreter(description)
        lemmas: dict[str, list[str]] = defaultdict(list)
        for lemma, labels in description.dictionary.items():
            for label in labels:
                lemmas[label].append(lemma)
        # An author's own few words come before a lexicon that the grammar includes.
        own_tables = {cells[1] for _, cells in description.words}
        in_turn = sorted(lemmas, key=lambda label: len(lemmas[label]))
        in_turn.sort(key=lambda label: description.patterns[label].cells[0] not in own_tables)
        stride = sum(map(len, lemmas.values())) // _MOST_ENTRIES + 1
        own_words = {cells[0] for _, cells in description.words}
        self.entries: list[tuple[str, str]] = []
        self.partial: set[str] = set()
        for label in in_turn:
            is_own = own_words.issuperset(lemmas[label])
            kept = lemmas[label] if is_own else lemmas[label][::stride]
            self.entries += [(lemma, label) for lemma in kept]
            if len(kept) < len(lemmas[label]) or not (has_all_words or is_own):
                self.partial.add(label)

    @cached_property
    def underlying(self) -> list[tuple[str, str]]:
        """(lemma, form) pairs. The entries take turns, each from another cell, for variety."""
        interpreter, turns = self._interpreter.without_phonology, []
        for number, (lemma, label) in enumerate(self.entries):
            forms = _forms(interpreter, lemma, label)
            first = number % max(len(forms), 1)
            turns.append([(lemma, form) for form in forms[first:] + forms[:first]])
        return list(islice(filter(None, chain.from_iterable(zip_longest(*turns))), _MOST_FORMS))

    @property
    def has_all_forms(self) -> bool:
        return not self.partial and len(self.underlying) < _MOST_FORMS

    def surface_forms(self, lemma: str, label: str) -> list[str]:
        return _forms(self._interpreter, lemma, label)


def _forms(interpreter: Interpreter, lemma: str, label: str) -> list[str]:
    try:
        if label in interpreter.forward.cyclic_labels:
            return list(dict.fromkeys(f for _, f in interpreter.cells_within(lemma, label, LAPS)))
        return interpreter.forward.paradigm(lemma, label).forms(lemma)
    except LimitError:
        return []
