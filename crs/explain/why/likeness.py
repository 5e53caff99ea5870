"""What the lemmas of a dictionary look like, to tell a likely one from one that is not."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cache, cached_property, lru_cache
from weakref import WeakKeyDictionary

from crs.language.description import Description

_MOST_REMEMBERED = 20_000
# So many entries show nearly all the runs of 2, 3 or 4 letters that are usual in a language.
_ENTRIES_FOR_RUNS = {2: 50, 3: 2_000, 4: 20_000}
_known: WeakKeyDictionary[Description, LemmaShapes] = WeakKeyDictionary()


class LemmaShapes:
    """A trace asks about few endings, so each is counted when it is wanted, by a text search."""

    def __init__(self, description: Description) -> None:
        self._words = description.dictionary
        by_labels: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
        for word, labels in self._words.items():
            by_labels[labels].append(word)
        self.labels: Counter[str] = Counter()
        self._by_pattern: defaultdict[str, list[str]] = defaultdict(list)
        for labels, words in by_labels.items():
            for label in labels:
                self.labels[label] += len(words)
                self._by_pattern[description.patterns[label].cells[0]] += words
        self._listing = cache(lambda pattern: "\n".join([*self._by_pattern[pattern], ""]))
        self.count = lru_cache(_MOST_REMEMBERED)(self._count)

    def has_capitals_of(self, pattern: str, word: str) -> bool:
        """Whether some entry of the pattern starts in the same letter case."""
        is_capital = word[:1].isupper()
        return any(each[:1].isupper() == is_capital for each in self._by_pattern[pattern])

    def has_odd_seam(self, lemma: str, form: str) -> bool:
        """Whether undoing the rules made a run of letters that no entry has: peux-re."""
        fitting = (n for n, least in _ENTRIES_FOR_RUNS.items() if len(self._words) >= least)
        length, word = max(fitting, default=0), f"{lemma.lower()}\n"
        runs = (word[start : start + length] for start in range(len(word) - length + 1))
        return any(run not in f"{form.lower()}\n" and run not in self._text for run in runs)

    def _count(self, pattern: str, ending: str) -> int:
        """How many of a pattern's entries end so."""
        return self._listing(pattern).count(f"{ending}\n")

    @cached_property
    def _text(self) -> str:
        # To lower a text takes twelve bytes a letter, so it is done a pattern at a time.
        return "".join("\n".join([*words, ""]).lower() for words in self._by_pattern.values())


def lemma_shapes(description: Description) -> LemmaShapes:
    if description not in _known:
        _known[description] = LemmaShapes(description)
    return _known[description]
