"""What the lemmas of a dictionary look like, to tell a likely one from one that is not."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from weakref import WeakKeyDictionary

from crs.language.description import Description

_LONGEST_ENDING = 4
# So many entries show nearly all the runs of 2, 3 or 4 letters that are usual in a language.
_ENTRIES_FOR_RUNS = {2: 50, 3: 2_000, 4: 20_000}
_known: WeakKeyDictionary[Description, LemmaShapes] = WeakKeyDictionary()


class LemmaShapes:
    """`endings` counts each pattern's entries by their last letters, and `labels` by label."""

    def __init__(self, description: Description) -> None:
        self._words = description.dictionary
        self.endings: Counter[tuple[str, str]] = Counter()
        self.labels: Counter[str] = Counter()
        self.capitals: set[tuple[str, bool]] = set()
        shapes = Counter(
            (labels, word[-_LONGEST_ENDING:], word[:1].isupper())
            for word, labels in self._words.items()
        )
        for (labels, ending, is_capital), number in shapes.items():
            for label in labels:
                pattern = description.patterns[label].cells[0]
                self.labels[label] += number
                self.capitals.add((pattern, is_capital))
                for start in range(len(ending) + 1):
                    self.endings[pattern, ending[start:]] += number

    def has_odd_seam(self, lemma: str, form: str) -> bool:
        """Whether undoing the rules made a run of letters that no entry has: peux-re."""
        fitting = (n for n, least in _ENTRIES_FOR_RUNS.items() if len(self._words) >= least)
        length, word = max(fitting, default=0), f"{lemma.lower()}\n"
        runs = (word[start : start + length] for start in range(len(word) - length + 1))
        return any(run not in f"{form.lower()}\n" and run not in self._text for run in runs)

    @cached_property
    def _text(self) -> str:
        return "\n".join([*self._words, ""]).lower()


def lemma_shapes(description: Description) -> LemmaShapes:
    if description not in _known:
        _known[description] = LemmaShapes(description)
    return _known[description]
