"""Prefixes and clitics, which join too many words to be listed with each of them.

They are tried only on a word that has no other reading. With `clitic s = with-jsi on verb,past`,
the unknown *přišels* is cut into *přišel* and *s*; *přišel* is a past form of *přijít*, so the
word gets that reading and the meaning `with-jsi`. With `prefix [0-9]+ on adj`, *20letého* is cut
into *20* and *letého*, a form of *letý*, and is the same form of *20letý*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from crs.base import limits
from crs.lookup.readings import Meanings, Reading
from crs.lookup.spellings import spellings
from crs.lookup.vocabulary import Vocabulary, is_among
from crs.lookup.word_types import WordTypes

# Shorter words end too many others by chance.
_SHORTEST_AFTER_PREFIX = 4

_Exact = Callable[[str], Sequence[tuple[str, Meanings]]]
_Forms = Callable[[str, frozenset[str]], Sequence[tuple[str, Meanings]]]


class Split(NamedTuple):
    """A word as a host with a prefix or with a clitic, which adds meanings."""

    prefix: str
    host: str
    clitic: str
    added: list[str]
    hosts: list[list[str]]


class Affixes:
    """Cuts words at the `prefix` and `clitic` lines, and joins their readings again."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._declared = vocabulary.declared
        self._clitics = tuple(clitic for clitic, _, _ in self._declared.clitics)
        self._types = WordTypes("prefix", [prefix for prefix, _ in self._declared.prefixes])

    def readings(self, word: str, exact: _Exact) -> list[Reading]:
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

    def splits(self, word: str) -> list[Split]:
        spelt = spellings(word, self._declared.capitals)
        return [split for spelling in spelt for split in self._splits_as_spelt(spelling)]

    def prefix_splits(self, word: str) -> list[Split]:
        if len(word) > limits.WORD_LENGTH:
            return []
        return [
            Split(word[:end], word[end:], "", [], self._declared.prefixes[number][1])
            for number, end in self._types.at_start_of(word[:-_SHORTEST_AFTER_PREFIX])
        ]

    def with_known_host(self, spelt: list[str], exact: _Exact) -> set[str]:
        """All of the spellings that have a reading here, and a few whose host does not fit."""
        likely = self._types.may_begin(spelt) + [s for s in spelt if s.endswith(self._clitics)]
        return {s for s in likely for split in self._splits_as_spelt(s) if exact(split.host)}

    def _splits_as_spelt(self, spelling: str) -> list[Split]:
        return [
            Split("", spelling.removesuffix(clitic), clitic, added, hosts)
            for clitic, added, hosts in self._declared.clitics
            if spelling.endswith(clitic) and spelling != clitic
        ] + self.prefix_splits(spelling)
