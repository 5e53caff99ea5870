"""Exact analysis over a dictionary that can be listed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from crs.language.description import Description
from crs.lookup.underlying.bounded import BoundedSearch
from crs.lookup.underlying.stems import Stemmer, Trie, letters_of
from crs.lookup.underlying.walk import Walk

_Dictionary = Mapping[str, Sequence[str]]


class Source(NamedTuple):
    """An entry and meanings that give a surface form, by way of this underlying one."""

    lemma: str
    label: str
    meanings: frozenset[str]
    underlying: str


class _Lexicon(NamedTuple):
    trie: Trie
    endless: list[tuple[str, str]]
    sample: str


class LexiconSearch:
    def __init__(self, description: Description, stemmer: Stemmer) -> None:
        self._description = description
        self._phonology = description.phonology
        self._stemmer = stemmer
        self.has_cycles = bool(stemmer.cyclic)
        self._rule_texts = set(letters_of(description.system.rules))

    def is_finite_state(self, dictionary: _Dictionary) -> bool:
        """Whether every entry comes to its affixes, so that any search is sure to end."""
        return not self._lexicon(dictionary).endless

    def sources(self, form: str, dictionary: _Dictionary) -> list[Source]:
        lexicon = self._lexicon(dictionary)
        transducer = self._phonology.transducer(f"{form} {lexicon.sample}")
        walk = Walk(form, transducer, self._stemmer.affixes, self._description.system)
        candidates = [
            Source(stem.lemma, stem.entry_label, meanings, prefix + stem.text + suffix)
            for stem, start, end in walk.stems(lexicon.trie)
            for prefix, suffix, meanings in walk.completions(stem.label, stem.meanings, start, end)
        ]
        if lexicon.endless:
            candidates += map(Source._make, self._bounded.forms(lexicon.endless, form))
        underlying = {each.underlying for each in candidates}
        confirmed = {each for each in underlying if self._phonology.gives(each, form)}
        return [each for each in dict.fromkeys(candidates) if each.underlying in confirmed]

    def _lexicon(self, dictionary: _Dictionary) -> _Lexicon:
        is_own = dictionary is self._description.dictionary
        return self._own if is_own else self._sorted_out(dictionary)

    @cached_property
    def _own(self) -> _Lexicon:
        return self._sorted_out(self._description.dictionary)

    @cached_property
    def _bounded(self) -> BoundedSearch:
        return BoundedSearch(self._description.system, self._phonology)

    def _sorted_out(self, dictionary: _Dictionary) -> _Lexicon:
        stems, endless = self._stemmer.sort_out(dictionary)
        texts = self._rule_texts.union(stem.text for stem in stems)
        return _Lexicon(Trie(stems), endless, self._phonology.sample_of(texts))
