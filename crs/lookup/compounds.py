"""Words made of several entries: compounds, and hosts with their clitics.

The engine looks a word up once, so this is a layer above it. A chart holds what each stretch of
the word can be, which takes a number of look-ups quadratic in the word's length, however many
ways there are to split it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from math import prod

from crs import limits
from crs.errors import LimitError
from crs.lookup.readings import Meanings, Reading
from crs.lookup.spellings import with_capital, without_capital
from crs.lookup.vocabulary import Vocabulary, is_among

JOINER = "+"
_Selector = list[list[str]]
_Parts = tuple[Reading, ...]
_Forms = Callable[[str, frozenset[str]], Sequence[tuple[str, Meanings]]]


class Compounds:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._declared = vocabulary.declared

    def is_bound(self, meanings: frozenset[str]) -> bool:
        return is_among(self._declared.bound, meanings)

    def readings(
        self, word: str, exact: Callable[[str], Sequence[tuple[str, Meanings]]]
    ) -> list[Reading]:
        @cache
        def stretch(text: str, is_inner: bool) -> list[Reading]:
            written = [text, with_capital(text, self._declared.capitals)] if is_inner else [text]
            pairs = (pair for spelling in dict.fromkeys(written) for pair in exact(spelling))
            return [Reading(text, lemma, meanings) for lemma, meanings in pairs]

        return [
            self._whole(word, parts)
            for rule in self._declared.compounds
            for parts in self._splits(word, stretch, *rule)
        ]

    def forms(
        self,
        lemma: str,
        requested: frozenset[str],
        forms: _Forms,
    ) -> list[Reading]:
        """The forms of `a+b`: the head takes the request, and the others their bound forms."""
        lemmas = lemma.split(JOINER)
        found = []
        for first, repeats, last in self._declared.compounds:
            if len(lemmas) == 2 or (repeats and len(lemmas) > 2):
                selectors = [first] * (len(lemmas) - 1) + [last]
                choices = [
                    self._part_forms(part, selector, requested, forms)
                    for part, selector in zip(lemmas, selectors, strict=True)
                ]
                self._refuse_too_many(lemma, prod(map(len, choices)))
                found += [self.joined(parts) for parts in product(*choices)]
        return [reading for reading in found if self._answers(reading, requested, forms)]

    def _splits(
        self,
        word: str,
        stretch: Callable[[str, bool], list[Reading]],
        first: _Selector,
        repeats: bool,
        last: _Selector,
    ) -> Iterator[_Parts]:
        def fitting(start: int, end: int, selector: _Selector) -> list[Reading]:
            readings = stretch(word[start:end], start > 0)
            return [reading for reading in readings if self.fits(selector, reading.meanings)]

        # arrivals[end] lists each (start, reading) of a first part that ends there.
        arrivals: dict[int, list[tuple[int, Reading]]] = {}
        ways = {0: 1}
        for start in range(len(word) if repeats else 1):
            for end in range(start + 1, len(word)) if start in ways else ():
                for reading in fitting(start, end, first):
                    arrivals.setdefault(end, []).append((start, reading))
                    ways[end] = ways.get(end, 0) + ways[start]
        waiting: list[tuple[int, _Parts]] = [
            (start, (reading,))
            for start in sorted(arrivals, reverse=True)
            for reading in reversed(fitting(start, len(word), last))
        ]
        self._refuse_too_many(word, sum(ways[start] for start, _ in waiting))
        while waiting:
            end, parts = waiting.pop()
            if end == 0:
                yield parts
            waiting += [(start, (part, *parts)) for start, part in reversed(arrivals.get(end, []))]

    def fits(self, selector: _Selector, meanings: frozenset[str]) -> bool:
        """A bound reading fits only where the selector asks for a bound one."""
        is_bound = self.is_bound(meanings)
        return any(
            meanings.issuperset(cell) and (not is_bound or self.is_bound(frozenset(cell)))
            for cell in selector
        )

    def _head(self, parts: _Parts) -> Reading:
        free = [part for part in parts if not self.is_bound(part.meanings)]
        return (free or parts)[-1]

    def _whole(self, form: str, parts: _Parts) -> Reading:
        lemma = JOINER.join(part.lemma for part in parts)
        return Reading(form, lemma, self._head(parts).meanings, parts=parts)

    def joined(self, parts: _Parts) -> Reading:
        capitals = self._declared.capitals
        inner = [part._replace(form=without_capital(part.form, capitals)) for part in parts[1:]]
        return self._whole("".join(part.form for part in (parts[0], *inner)), (parts[0], *inner))

    def _part_forms(
        self,
        lemma: str,
        selector: _Selector,
        requested: frozenset[str],
        forms: _Forms,
    ) -> list[Reading]:
        requests = dict.fromkeys([*map(frozenset, selector), requested])
        pairs = dict.fromkeys(pair for request in requests for pair in forms(lemma, request))
        return [Reading(form, lemma, cell) for form, cell in pairs if self.fits(selector, cell)]

    def _answers(
        self,
        reading: Reading,
        requested: frozenset[str],
        forms: _Forms,
    ) -> bool:
        head = self._head(reading.parts)
        return any(meanings == head.meanings for _, meanings in forms(head.lemma, requested))

    @staticmethod
    def _refuse_too_many(word: str, count: int) -> None:
        if count > limits.COMPOUND_READINGS:
            raise LimitError(
                f"{word[:40]!r} is a compound in {count:,} ways, more than the limit of "
                f"{limits.COMPOUND_READINGS:,}; let fewer entries stand first"
            )
