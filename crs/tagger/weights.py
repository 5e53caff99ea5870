"""What a model weighs, and where each weight is kept.

A clue is a line of terms. `case governor.lemma` has a weight for every case of the candidate
beside every lemma of the word that governs it, such as the accusative after `pro`. A term is

    TRAIT           of the candidate, or of its word
    LINK.TRAIT      of a linked word, or of that word's first choice
    LINK.agrees     which of case, gender, number and person the two share
    LINK.side       whether the linked word comes before, after, or is missing

The terms' values are hashed to a slot in one table of weights.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple
from zlib import crc32

import numpy as np

from crs.tagger.features import ADVERB, CANDIDATE_TRAITS, RARITY_UNIT, WORD_TRAITS
from crs.tagger.lattice import Array, Lattice
from crs.tagger.links import clause_links, neighbours

SLOT_BITS = 22
_QUOTES = [crc32(mark.encode()) for mark in '"„“”‚‘«»']
# What a score loses for each unit of the logarithm of a rarity. The clues correct this.
_RARE_LEMMA, _RARE_SPELLING = 0.7, 1.5
_MIXER = np.uint32(0x9E3779B1)


def _clues(text: str) -> tuple[str, ...]:
    return tuple(
        " ".join(clue.split())
        for line in text.splitlines()
        for clue in line.split(",")
        if clue.strip()
    )


# Between the candidates of two words in a row. `agrees` compares them.
PAIR_CLUES = _clues("""
    last.tag tag, last.kind kind, last.role role, last.pos pos, last.case case
    last.pos pos agrees, last.kind kind agrees, last.role role agrees, last.kind role
    last.role kind
""")
_FIRST = _clues("""
    tag, kind, role, inflection pos, lemma, lemma pos, lemma role, lemma inflection
    tag word, lemma word, tag tags, role cases, pos classes, kind end2, tag end2
    pos source shape, kind source, tag source, source lemma-end pos, pos end3 source
    source classes pos
    role last.word, role next.word, kind last.word, kind next.word, tag last.tags, tag next.tags
    role last.cases last.classes, role next.cases next.classes, role last2.word
    pos last2.classes last.classes, pos next.classes next2.classes
    lemma pos last.classes, lemma pos next.classes, lemma role next.word, lemma pos last.word
    lemma pos next.start, role last.shape last.end1, pos shape last.shape, pos shape next.shape
""")
_SECOND = _FIRST + _clues("""
    role governor.lemma, case governor.role, role governor.kind, role governor.pos governor2.role
    role head.role, kind head.role head.agrees, lemma role head.lemma, lemma pos head.kind
    role after-head.pos head.pos
    kind governor.role governor.agrees, kind last2.role last.pos last2.agrees
    kind next2.role next.pos next2.agrees
    kind governor.word noun.agrees, kind governor.pos noun2.agrees
    kind governor.word top-noun.agrees
    kind governor.pos governor2.pos noun.agrees, role noun.lemma governor.pos, lemma role noun.lemma
    role preposition.role governor.pos
    role verb.lemma, role verb.lemma reflexive.case, lemma role verb.lemma, role verb.kind verb.side
    role verb.lemma verb.side, lemma pos verb.kind verb.side
    role finite.agrees finite.side, role finite.person finite.side governor.pos
    role auxiliary.person auxiliary.side verb.pos, role reflexive.case verb.pos
    role inflection verb.side verb.pos
    role last-subject.side next-subject.side verb.pos
    role last-object.side next-object.side verb.pos
    role last-subject.side next-subject.side last-object.side next-object.side finite.side
    role last-subject.tags last-subject.side, role next-subject.tags next-subject.side
    role last-subject.cases next-subject.cases finite.agrees
    role last-object.cases next-object.cases
    kind last-subject.agrees verb.pos governor.pos, kind next-subject.agrees last-subject.side
    kind old-subject.agrees last-subject.side
    kind last-finite.agrees last-subject.side, kind next-finite.agrees
    kind finite.agrees finite.pos
    tag last-subject.side next-subject.side, tag auxiliary.person
    role last-subject.side governor.pos verb.pos, lemma role head.lemma-end, lemma pos head.role
    role governor.word noun.role finite.side, role governor.pos top-noun.role finite.side
    role finite.agrees last-subject.side next-subject.side finite.pos
    lemma pos next.start next.case, lemma pos last.pos next.case verb.side
    kind finite.side, lemma pos finite.side last.pos, kind opener.word finite.side
    role last-finite.lemma finite.side, role next-finite.agrees finite.side last-finite.side
    lemma pos last.kind, lemma pos next.kind, lemma pos last.pos next.pos
""")
# A model of format 1 has no weights for these.
_LATER_FIRST = _clues("""
    rarity pos, rarity source shape, kind next.start, tag last.word, tag next.word
    pos source last.shape next.shape, pos source shape last.word, source tag end3
""")
_LATER_SECOND = _LATER_FIRST + _clues("""
    tag noun.lemma governor.pos, tag governor.lemma, kind verb.lemma verb.side
    tag next.role, tag last.kind, tag last-subject.agrees next-subject.agrees
    tag last-finite.person last-subject.side, kind head.kind governor.kind finite.pos
""")


class Clues(NamedTuple):
    """Those of each pass."""

    first: tuple[str, ...]
    second: tuple[str, ...]


CLUES_BY_FORMAT = {
    1: Clues(_FIRST, _SECOND),
    2: Clues(_FIRST + _LATER_FIRST, _SECOND + _LATER_SECOND),
}


class Evidence:
    """The values of the terms for the rival candidates, at first for the first pass."""

    def __init__(self, clues: Clues, lattice: Lattice) -> None:
        self.lattice = lattice
        self.clues, self._second_clues = clues
        self.links = neighbours(len(lattice.words))
        self._chosen: Array | None = None
        self._slots: dict[str, Array] = {}
        self._ambiguous = np.flatnonzero(lattice.counts > 1)
        self._counts = lattice.counts[self._ambiguous]
        self._values: dict[str, Array] = {}

    def add_choices(self, chosen: Array) -> None:
        """Go on to the second pass, with each word's first choice."""
        self._chosen = chosen
        self.clues = self._second_clues
        self.links |= clause_links(_parts(self.lattice, chosen))

    def slots(self) -> Iterator[Array]:
        """For each clue, the slot of each of the lattice's `rivals`."""
        for clue in self.clues:
            slots = self._slots[clue] if clue in self._slots else self._new_slots(clue)
            if self._chosen is None:  # the second pass has these clues too
                self._slots[clue] = slots
            yield slots

    def _new_slots(self, clue: str) -> Array:
        of_word, of_candidate = _terms(clue)
        mixed = np.full(len(self._counts), _salt(clue))
        mixed = _mixed(mixed, [self.value(term) for term in of_word]).repeat(self._counts)
        return _slots(mixed, [self.value(term) for term in of_candidate])

    def priors(self) -> Array:
        """For each of the `rivals`, what its rarity takes from its score."""
        of_lemma, of_spelling = self.value("rare-lemma"), self.value("rare-spelling")
        priors: Array = -RARITY_UNIT * (_RARE_LEMMA * of_lemma + _RARE_SPELLING * of_spelling)
        return priors

    def value(self, term: str) -> Array:
        if term not in self._values:
            self._values[term] = self._new_value(*term.rpartition(".")[::2])
        return self._values[term]

    def _new_value(self, link: str, trait: str) -> Array:
        """A term's value for each ambiguous word, or for each of their candidates."""
        lattice = self.lattice
        if not link and trait in CANDIDATE_TRAITS:
            return lattice.traits[trait].take(lattice.rivals)
        linked = self.links[link or "it"].take(self._ambiguous)
        if trait in WORD_TRAITS:
            return lattice.word_traits[trait].take(linked)
        if trait == "side":
            return ((linked > 0) * (1 + (linked > self._ambiguous))).astype(np.uint32)
        assert self._chosen is not None
        chosen = self._chosen.take(linked)
        if trait == "agrees":
            theirs = lattice.traits["agreement"].take(chosen).repeat(self._counts)
            return agreement(self.value("agreement"), theirs)
        return lattice.traits[trait].take(chosen)


class Pairs:
    """The distinct pairs of tags on a lattice's edges, which are far fewer than the edges."""

    def __init__(self, lattice: Lattice) -> None:
        traits = lattice.traits
        # The CRCs are mixed in one at a time: in their XOR, a style that both name cancels out.
        whole = _mixed(traits["agreement"], [traits["tag"], traits["kind"]])
        _, examples, tags = np.unique(whole, return_index=True, return_inverse=True)
        codes = tags.take(lattice.before) * len(examples) + tags.take(lattice.after)
        numbers = np.zeros(len(examples) ** 2, np.int32)
        numbers[codes] = 1
        used = np.flatnonzero(numbers)
        numbers[used] = np.arange(len(used))
        self.of_edge = numbers.take(codes)
        before, after = (examples[each] for each in np.divmod(used, len(examples)))
        self.slots = np.array([_pair_slots(clue, traits, before, after) for clue in PAIR_CLUES])


def _parts(lattice: Lattice, chosen: Array) -> Array:
    """The part that each word's first choice plays in its clause. Quotation marks end no phrase."""
    is_quote = np.isin(lattice.word_traits["end1"], _QUOTES)
    return np.where(is_quote, ADVERB, lattice.traits["part"][chosen])


def agreement(ours: Array, theirs: Array) -> Array:
    """A byte for each agreeing feature: 0 if either lacks it, 1 if they agree, 2 if they differ."""
    one, other = ours.view(np.uint8), theirs.view(np.uint8)
    both_have = np.minimum(one, other) > 0
    codes: Array = both_have.view(np.uint8) << (one != other).view(np.uint8)
    return codes.view("<u4")


def _pair_slots(clue: str, traits: dict[str, Array], before: Array, after: Array) -> Array:
    def value(term: str) -> Array:
        if term == "agrees":
            return agreement(traits["agreement"][before], traits["agreement"][after])
        return traits[term.removeprefix("last.")].take(before if "." in term else after)

    return _slots(np.full(len(before), _salt(f"pair {clue}")), list(map(value, clue.split())))


@cache
def _terms(clue: str) -> tuple[list[str], list[str]]:
    """Those with a value for each word, and those with one for each candidate."""
    terms = clue.split()
    own = [term for term in terms if term in CANDIDATE_TRAITS or term.endswith(".agrees")]
    return [term for term in terms if term not in own], own


def _salt(clue: str) -> np.uint32:
    return np.uint32(crc32(clue.encode()))


def _mixed(start: Array, values: Sequence[Array]) -> Array:
    for value in values:
        start = np.bitwise_xor(start, value)
        np.multiply(start, _MIXER, out=start)
        np.bitwise_xor(start, start >> 15, out=start)
    return start


def _slots(start: Array, values: Sequence[Array]) -> Array:
    *others, last = values
    slots: Array = _mixed(start, others) ^ last
    slots *= _MIXER
    slots >>= 32 - SLOT_BITS
    return slots
