"""Exact analysis over a dictionary that can be listed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from crs.language.description import Description
from crs.lookup.search.backward import Cells
from crs.lookup.underlying.bounded import BoundedSearch
from crs.lookup.underlying.stems import Stem, Stemmer, Trie, letters_of
from crs.lookup.underlying.walk import Walk

_Dictionary = Mapping[str, Sequence[str]]
_MOST_OPENED = 5_000


class UnderlyingReading(NamedTuple):
    """An entry and meanings that give a surface form, by way of this underlying one."""

    lemma: str
    label: str
    meanings: frozenset[str]
    underlying: str


class _Lexicon(NamedTuple):
    trie: Trie
    waiting: Trie
    has_endless: bool
    sample: str


class LexiconSearch:
    """Finds the readings of a surface form by walking the stems and affixes through it."""

    def __init__(self, description: Description, stemmer: Stemmer) -> None:
        self._description = description
        self._phonology = description.phonology
        self._stemmer = stemmer
        self._opened = lru_cache(_MOST_OPENED)(lambda entry: Trie([*stemmer.opened(entry)], None))
        self.has_cycles = bool(stemmer.cyclic)
        self._last: tuple[_Dictionary, _Lexicon] | None = None
        self._rule_texts = set(letters_of(description.system.rules))

    def is_finite_state(self, dictionary: _Dictionary) -> bool:
        """Whether every entry comes to its affixes, so that any search is sure to end."""
        return not self._lexicon(dictionary).has_endless

    def entries(self, form: str, dictionary: _Dictionary) -> list[tuple[str, str, Cells]]:
        return [(s.lemma, s.label, (s.meanings,)) for s in self.sources(form, dictionary)]

    def sources(
        self, form: str, dictionary: _Dictionary, *, every: bool = False
    ) -> list[UnderlyingReading]:
        """A form's readings, each with a shortest underlying form or with `every` one."""
        lexicon = self._lexicon(dictionary)
        # An alphabet under `sounds` is that of the underlying forms, whatever the word may hold.
        text = "" if self._phonology.system else form
        transducer = self._phonology.transducer(text, lexicon.sample)
        walk = Walk(form, transducer, self._stemmer.affixes, self._description.system)
        complete = walk.every_completion if every else walk.completions
        entries = dict.fromkeys(entry for entry, _, _ in walk.stems(lexicon.waiting))
        tries = [lexicon.trie, *(self._stems_of(entry, form, walk) for entry in entries)]
        candidates = [
            UnderlyingReading(stem.lemma, stem.entry_label, meanings, prefix + stem.text + suffix)
            for trie in tries
            for stem, start, end in walk.stems(trie)
            for prefix, suffix, meanings in complete(stem.label, stem.meanings, start, end)
        ]
        underlying = {each.underlying for each in candidates}
        confirmed = {each for each in underlying if self._phonology.gives(each, form)}
        return [each for each in dict.fromkeys(candidates) if each.underlying in confirmed]

    def _stems_of(self, entry: Stem, form: str, walk: Walk) -> Trie:
        if entry.label:
            return Trie(list(self._bounded.stems(entry, form, walk)), None)
        return self._opened(entry)

    def _lexicon(self, dictionary: _Dictionary) -> _Lexicon:
        if dictionary is self._description.dictionary:
            return self._own
        # Learning asks about several forms of one word under many labels.
        last = self._last
        if last is None or last[0] is not dictionary:
            last = self._last = dictionary, self._sorted_out(dictionary)
        return last[1]

    @cached_property
    def _own(self) -> _Lexicon:
        return self._sorted_out(self._description.dictionary)

    @cached_property
    def _bounded(self) -> BoundedSearch:
        return BoundedSearch(self._description.system, self._phonology, self._stemmer)

    def _sorted_out(self, dictionary: _Dictionary) -> _Lexicon:
        stems, waiting = self._stemmer.sort_out(dictionary)
        has_endless = any(entry.label for entry in waiting)
        # Under `sounds`, the alphabet has the segments of the morphology's own words already.
        is_known = self._phonology.system and dictionary is self._description.dictionary
        sample = "" if is_known else self._phonology.sample_of(self._rule_texts.union(dictionary))
        return _Lexicon(Trie(stems, self._stemmer.opened), Trie(waiting, None), has_endless, sample)
