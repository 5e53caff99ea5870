"""Words made of several entries: compounds, and hosts with their clitics.

The engine looks a word up once, so this is a layer above it. A chart holds what each stretch of
the word can be, which takes a number of look-ups quadratic in the word's length, however many
ways there are to split it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import product
from math import prod

from crs.base import limits
from crs.errors import LimitError
from crs.lookup.hints import Hints
from crs.lookup.readings import Meanings, Reading
from crs.lookup.spellings import with_capital, without_capital
from crs.lookup.vocabulary import Vocabulary, is_among

JOINER = "+"
_REMEMBERED = 50_000
_Selector = list[list[str]]
_Parts = tuple[Reading, ...]
_Exact = Callable[[str], Sequence[tuple[str, Meanings]]]
_Forms = Callable[[str, frozenset[str]], Sequence[tuple[str, Meanings]]]


class Compounds:
    """Splits words by the `compound` lines, and inflects the results.

    Only `readings` needs `exact`, which looks a stretch up.
    """

    def __init__(
        self, vocabulary: Vocabulary, exact: _Exact = lambda _: (), hints: Hints | None = None
    ) -> None:
        self._declared = vocabulary.declared
        self._exact = exact
        self._hints = hints or Hints()
        self.is_bound = cache(partial(is_among, self._declared.bound))
        self._rules = [
            (self._parts_like(first), repeats, self._parts_like(last))
            for first, repeats, last in self._declared.compounds
        ]
        self._may_begin = lru_cache(_REMEMBERED)(self._hints.may_begin_form)

    def readings(self, word: str, spelling: str) -> list[Reading]:
        """The readings that a word has as a compound, in one of its spellings."""
        last_parts = self._hints.last_parts
        if last_parts is not None and not spelling.endswith(last_parts):
            return []
        return [
            self._whole(word, parts)
            for rule in self._rules
            for parts in self._splits(spelling, *rule)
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

    def _parts_like(self, selector: _Selector) -> _Exact:
        fits = cache(partial(self.fits, selector))
        return lru_cache(_REMEMBERED)(lambda text: [x for x in self._exact(text) if fits(x[1])])

    def _rests(self, word: str, start: int) -> tuple[str, ...]:
        """A word from some place on. A part inside it may have lost its capital."""
        rest = word[start:]
        capital = with_capital(rest, self._declared.capitals) if start else rest
        return (rest,) if capital == rest else (rest, capital)

    def _first_parts(self, word: str, start: int, firsts: _Exact) -> Iterator[tuple[int, Reading]]:
        """The readings of the stretches from one place, each with its end."""
        is_hinted = len(word) < self._hints.longest
        for rest in self._rests(word, start):
            shift = len(rest) - len(word)
            for end in range(start + 1, len(word)):
                text = rest[: end + shift]
                if is_hinted and not self._may_begin(text):
                    break
                for lemma, meanings in firsts(text):
                    yield end, Reading(word[start:end], lemma, meanings)

    def _splits(self, word: str, firsts: _Exact, repeats: bool, lasts: _Exact) -> Iterator[_Parts]:
        # arrivals[end] lists each (start, reading) of a first part that ends there.
        """Each way to read a word as first parts and a last one, by a chart of where parts end."""
        arrivals: dict[int, list[tuple[int, Reading]]] = {}
        ways = {0: 1}
        for start in filter(ways.__contains__, range(len(word) if repeats else 1)):
            for end, part in self._first_parts(word, start, firsts):
                arrivals.setdefault(end, []).append((start, part))
                ways[end] = ways.get(end, 0) + ways[start]
        if not arrivals:
            return
        waiting: list[tuple[int, _Parts]] = [
            (start, (Reading(word[start:], lemma, meanings),))
            for start in sorted(arrivals, reverse=True)
            for rest in reversed(self._rests(word, start))
            for lemma, meanings in reversed(lasts(rest))
        ]
        self._refuse_too_many(word, sum(ways[start] for start, _ in waiting))
        while waiting:
            end, parts = waiting.pop()
            if end == 0:
                yield parts
            waiting += [(start, (part, *parts)) for start, part in reversed(arrivals.get(end, []))]

    def fits(self, selector: _Selector, meanings: frozenset[str]) -> bool:
        """Whether a reading can be such a part. A bound one must be asked for as bound."""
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
