"""What a lexicon's lemmas say about a new one, by their endings first and then by all `views`.

The lemmas form a trie that is read from the end. For `blogerka` it holds the labels of all lemmas
in -a, in -ka, in -rka and in -erka. Each longer ending is trusted as far as it has examples that
agree, and leaves the rest to the shorter one (Witten-Bell smoothing). A node is split only when a
word passes through it, so a large lexicon costs little to start.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

from crs.language.description import Description
from crs.language.lexicon.patterns import Pattern
from crs.language.reading.features import selects
from crs.learn.guess.alphabet import capitalisation
from crs.learn.guess.views import ViewOdds
from crs.learn.guess.vowels import vowels_of

if TYPE_CHECKING:
    from crs.learn.guess.likeness import Likeness

# How many examples each distinct label at an ending hands to the shorter ending.
_DOUBT = 1.5
# The examples that a pattern has even if no entry uses it.
_UNUSED = 0.05
_UNLIKELY = 2e-4
# A name may inflect as the common words do that have its last few letters.
_NAME_AS_WORD, _NAME_ENDING = 0.05, 4
_WORTH_REMEMBERING = 8
_LETTER_SAMPLE = 4000
# At most this many lemmas are compared with a new one in full. Their likeness is told in steps.
_COMPARED, _STEP = 3000, 0.7
# The share of a chance that is left to the ending alone.
_BY_ENDING = 0.2
_START = "\n"
# No lemma has this letter, so a word is judged by what follows it alone.
ANY_START = "\0"
_LOWER = 0


def open_labels(description: Description) -> list[str]:
    """The labels that a new word may take: general, and of an open class if any is declared."""
    classes = description.settings.open_classes
    return [
        label
        for label, pattern in description.patterns.items()
        if pattern.is_general and (not classes or selects(classes, pattern.inherent))
    ]


def _as_word(name: str) -> str:
    return f"{ANY_START}{name[-_NAME_ENDING:].lower()}"


class _Ending:
    __slots__ = ("counts", "lemmas", "likely", "likeness", "longer", "total")

    def __init__(self, lemmas: list[str]) -> None:
        self.lemmas = lemmas
        self.counts: dict[str, int] | None = None
        self.total = 0
        self.longer: dict[str, _Ending] | None = None
        self.likely: dict[str, float] | None = None
        self.likeness: Likeness | None = None


class Endings:
    """The known lemmas in a trie of their endings, with the labels counted at each.

    Names and common words end differently, so each capitalisation has a trie of its own.
    """

    def __init__(
        self,
        dictionary: Mapping[str, Sequence[str]],
        labels: Collection[str],
        patterns: Mapping[str, Pattern] | None = None,
    ) -> None:
        self._patterns = patterns
        self.labels = dict.fromkeys(labels)
        self._dictionary = dictionary
        wanted = {
            each for each in set(dictionary.values()) if not self.labels.keys().isdisjoint(each)
        }
        groups: list[list[str]] = [[], [], []]
        for lemma, own in dictionary.items():
            if own in wanted:
                groups[_LOWER if lemma.islower() else capitalisation(lemma)].append(lemma)
        every = [lemma for group in groups for lemma in group]
        self._roots = [_Ending(group or every) for group in groups]
        sample = [f"{_START}{word.lower()}" for word in every[:: len(every) // _LETTER_SAMPLE + 1]]
        self._sample = sample
        self._pairs = Counter(pair for word in sample for pair in pairwise(word))
        self.letters = Counter("".join(sample))
        self._letter_count = self.letters.total()

    def probability(self, lemma: str, label: str) -> float:
        """The chance that a new lemma that ends like this one has the label."""
        chance = self._probability(lemma, label)
        if capitalisation(lemma) == _LOWER:
            return chance
        return chance + _NAME_AS_WORD * self._probability(_as_word(lemma), label)

    def chances(self, lemma: str) -> Callable[[str], float]:
        """`probability` for any label, where the likest of the `examples` count most."""
        by_label: dict[str, float] = defaultdict(float)
        left = 1 - _BY_ENDING
        for counts in filter(None, self.examples(lemma)):
            doubt = _DOUBT * len(counts)
            share = left / (sum(counts.values()) + doubt)
            for label, count in counts.items():
                by_label[label] += share * count
            if (left := share * doubt) < _UNLIKELY:
                break
        return lambda label: by_label[label] + (left + _BY_ENDING) * self.probability(lemma, label)

    def likely(self, lemma: str) -> Mapping[str, float]:
        """`probability` for all labels at once, without the unlikely ones."""
        chances = self._likely(lemma)
        if capitalisation(lemma) == _LOWER:
            return chances
        mixed = dict(chances)
        for label, chance in self._likely(_as_word(lemma)).items():
            if _NAME_AS_WORD * chance > _UNLIKELY:
                mixed[label] = mixed.get(label, 0) + _NAME_AS_WORD * chance
        return mixed

    def examples(self, lemma: str) -> Iterator[Mapping[str, int]]:
        """How many lemmas have each label, in groups that are ever less like this one.

        Those that end most like it are ranked by their whole `likeness`, and the rest by ending.
        """
        path = self._path(lemma)
        depth = next((n for n, x in enumerate(path) if len(x.lemmas) <= _COMPARED), len(path))
        seen: Mapping[str, int] = {}
        if depth < len(path):
            yield from self._by_likeness(lemma, path[depth])
            seen = self._counts(path[depth])
        for counts in map(self._counts, reversed(path[:depth])):
            yield {x: new for x in sorted(counts) if (new := counts[x] - seen.get(x, 0))}
            seen = counts

    def _by_likeness(self, lemma: str, ending: _Ending) -> Iterator[Mapping[str, int]]:
        from crs.learn.guess.likeness import Likeness

        if ending.likeness is None:
            likeness = Likeness(ending.lemmas, self._vowels)
            if self._patterns and ending in self._roots:
                labels = [self._dictionary[each][0] for each in ending.lemmas]
                own = [self._patterns[label] for label in labels]
                likeness.fit([x.inherent for x in own], labels, [x.cells[0] for x in own])
            ending.likeness = likeness
        ranks = (ending.likeness.to(lemma) // _STEP).tolist()
        order = sorted(range(len(ranks)), key=ranks.__getitem__, reverse=True)
        for _, numbers in groupby(order, ranks.__getitem__):
            voted = (x for number in numbers for x in self._dictionary[ending.lemmas[number]])
            yield Counter(sorted(label for label in voted if label in self.labels))

    @cached_property
    def _vowels(self) -> frozenset[str]:
        return vowels_of(self._sample)

    @cached_property
    def _views(self) -> ViewOdds:
        return ViewOdds((word.removeprefix(_START) for word in self._sample), self._vowels)

    def looks(self, lemma: str) -> float:
        """How much a string looks like a lemma: `log_chance`, with its start, vowels and shape."""
        return self.log_chance(lemma) + self._views.log_odds(lemma)

    def log_chance(self, lemma: str) -> float:
        """The log of a string's chance as a lemma, letter by letter from its end."""
        path = self._path(lemma)
        letters = f"{_START}{lemma.lower()}"[::-1]
        total, later = 0.0, ""
        for depth, letter in enumerate(letters):
            chance = (self.letters[letter] + 1) / (self._letter_count + 100)
            if later:
                chance = (self._pairs[letter, later] + 10 * chance) / (self.letters[later] + 10)
            if depth < len(path) and path[depth].lemmas:
                longer = self._longer(path[depth], depth)
                seen = len(longer[letter].lemmas) if letter in longer else 0
                doubt = 2 * _DOUBT * len(longer)
                chance = (seen + doubt * chance) / (len(path[depth].lemmas) + doubt)
            total += math.log(chance)
            later = letter
        return total

    def _probability(self, lemma: str, label: str) -> float:
        root, *endings = self._path(lemma)
        chance = self._overall(root, label)
        for ending in endings:
            counts = self._counts(ending)
            doubt = _DOUBT * len(counts)
            chance = (counts.get(label, 0) + doubt * chance) / (ending.total + doubt)
        return chance

    def _likely(self, lemma: str) -> dict[str, float]:
        root, *endings = self._path(lemma)
        if root.likely is None:
            root.likely = {label: self._overall(root, label) for label in self.labels}
        chances = root.likely
        for ending in endings:
            chances = ending.likely or self._refined(chances, ending)
        return chances

    def _overall(self, root: _Ending, label: str) -> float:
        seen = self._counts(root).get(label, 0)
        return (seen + _UNUSED) / (root.total + _UNUSED * max(1, len(self.labels)))

    def _refined(self, shorter: dict[str, float], ending: _Ending) -> dict[str, float]:
        counts = self._counts(ending)
        doubt = _DOUBT * len(counts)
        whole = ending.total + doubt
        kept = doubt / whole
        chances = {label: p * kept for label, p in shorter.items() if p * kept > _UNLIKELY}
        for label, count in counts.items():
            chances[label] = count / whole + shorter.get(label, 0) * kept
        if ending.total >= _WORTH_REMEMBERING:
            ending.likely = chances
        return chances

    def _path(self, lemma: str) -> list[_Ending]:
        path = [self._roots[capitalisation(lemma)]]
        for depth, letter in enumerate(reversed(f"{_START}{lemma}")):
            ending = self._longer(path[-1], depth).get(letter.lower())
            if ending is None:
                break
            path.append(ending)
        return path

    def _longer(self, ending: _Ending, depth: int) -> dict[str, _Ending]:
        if ending.longer is None:
            groups: dict[str, list[str]] = {}
            for lemma in ending.lemmas:
                letter = lemma[-1 - depth].lower() if len(lemma) > depth else _START
                groups.setdefault(letter, []).append(lemma)
            ending.longer = {letter: _Ending(lemmas) for letter, lemmas in groups.items()}
        return ending.longer

    def _counts(self, ending: _Ending) -> dict[str, int]:
        if ending.counts is None:
            counts: dict[str, int] = {}
            for labels, count in Counter(map(self._dictionary.__getitem__, ending.lemmas)).items():
                for label in labels:
                    if label in self.labels:
                        counts[label] = counts.get(label, 0) + count
            ending.total = sum(counts.values())
            ending.counts = counts
        return ending.counts
