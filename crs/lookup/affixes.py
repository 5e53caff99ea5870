"""Prefixes and clitics, which join too many words to be listed with each of them.

They are tried only on a word that has no other reading. With `clitic s = with-jsi on verb,past`,
the unknown *přišels* is cut into *přišel* and *s*; *přišel* is a past form of *přijít*, so the
word gets that reading and the meaning `with-jsi`. With `prefix [0-9]+ on adj`, *20letého* is cut
into *20* and *letého*, a form of *letý*, and is the same form of *20letý*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from crs import limits
from crs.core.sides import Variable
from crs.lookup.beginnings import Beginnings
from crs.lookup.readings import Meanings, Reading
from crs.lookup.spellings import spellings
from crs.lookup.vocabulary import Vocabulary, is_among

# Shorter words end too many others by chance.
_SHORTEST_AFTER_PREFIX = 4
# This many first letters rule most words out, without a match under a time limit.
_START = 3
_MOST_REMEMBERED = 50_000

_Forms = Callable[[str, frozenset[str]], Sequence[tuple[str, Meanings]]]


class Split(NamedTuple):
    """A word as a host with a prefix or with a clitic, which adds meanings."""

    prefix: str
    host: str
    clitic: str
    added: list[str]
    hosts: list[list[str]]


class Affixes:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._declared = vocabulary.declared
        self._prefixes = [(Variable("prefix", p), hosts) for p, hosts in self._declared.prefixes]
        self._clitics = tuple(clitic for clitic, _, _ in self._declared.clitics)
        self._beginnings = Beginnings([prefix for prefix, _ in self._prefixes])
        self._accepts = lru_cache(_MOST_REMEMBERED)(Variable.accepts)
        self._may_start = lru_cache(_MOST_REMEMBERED)(self._is_prefix_start)

    def readings(
        self, word: str, exact: Callable[[str], Sequence[tuple[str, Meanings]]]
    ) -> list[Reading]:
        wholes = (
            self.joined(split, Reading(split.host, *pair))
            for split in self.splits(word)
            for pair in exact(split.host)
        )
        return list(dict.fromkeys(whole._replace(form=word) for whole in wholes if whole))

    def forms(self, lemma: str, requested: frozenset[str], forms: _Forms) -> list[Reading]:
        """The forms of a lemma with the clitic that is asked for, or of a prefixed lemma."""
        clitics = [Split("", lemma, *clitic) for clitic in self._declared.clitics]
        splits = [each for each in clitics if requested.issuperset(each.added)]
        wholes = (
            self.joined(split, Reading(form, split.host, meanings))
            for split in splits or self.prefix_splits(lemma)
            for form, meanings in forms(split.host, requested.difference(split.added))
        )
        return list(dict.fromkeys(filter(None, wholes)))

    def with_clitics(self, hosts: Iterable[Reading]) -> list[Reading]:
        wholes = (
            self.joined(Split("", host.form, *clitic), host)
            for host in hosts
            for clitic in self._declared.clitics
        )
        return list(filter(None, wholes))

    def joined(self, split: Split, host: Reading) -> Reading | None:
        """The reading of the whole word, if its affix can join this reading of the host."""
        if not is_among(split.hosts, host.meanings) or not host.meanings.isdisjoint(split.added):
            return None
        # What inflection puts in front, such as a negation, would have to precede the prefix.
        if split.prefix and host.form[:2] != host.lemma[:2]:
            return None
        return host._replace(
            form=split.prefix + host.form + split.clitic,
            lemma=split.prefix + host.lemma,
            meanings=self._vocabulary.meanings(frozenset({*host.meanings, *split.added})),
        )

    def splits(self, word: str) -> Iterator[Split]:
        for spelling in spellings(word, self._declared.capitals):
            for clitic, added, hosts in self._declared.clitics:
                if spelling.endswith(clitic) and spelling != clitic:
                    yield Split("", spelling.removesuffix(clitic), clitic, added, hosts)
            yield from self.prefix_splits(spelling)

    def prefix_splits(self, word: str) -> Iterator[Split]:
        if len(word) > limits.WORD_LENGTH or not self._may_have_prefix(word):
            return
        for number in self._beginnings[word[:1]]:
            prefix, hosts = self._prefixes[number]
            for end in range(1, len(word) - _SHORTEST_AFTER_PREFIX + 1):
                if number not in self._beginnings[word[:end]]:
                    break
                if self._accepts(prefix, word[:end]):
                    yield Split(word[:end], word[end:], "", [], hosts)

    def may_split(self, word: str) -> bool:
        """A quick test that rules most words out."""
        for each in [word] if word.islower() else spellings(word, self._declared.capitals):
            if each.endswith(self._clitics) or self._may_have_prefix(each):
                return True
        return False

    def _may_have_prefix(self, word: str) -> bool:
        left = self._beginnings
        return bool(
            len(word) > _SHORTEST_AFTER_PREFIX and left[word[0]] and self._may_start(word[:_START])
        )

    def _is_prefix_start(self, start: str) -> bool:
        shorter = (start[:end] for end in range(1, len(start)))
        is_past = (
            self._accepts(self._prefixes[n][0], x) for x in shorter for n in self._beginnings[x]
        )
        return bool(self._beginnings[start]) or any(is_past)
