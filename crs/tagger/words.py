"""A written word as the tagger sees it: the readings that are its candidates, and their traits."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import NamedTuple

from crs.base.memory import Memory
from crs.lookup.readings import UNKNOWN, Meanings, Reading
from crs.tagger import features
from crs.tagger.features import Ambiguity, ambiguity_of, values_of
from crs.text.words import Analyze, WordSource, leniently

FOREIGN, ACRONYM, PROPER = "X|Foreign=Yes", "NOUN|Abbr=Yes", "PROPN"
# Edges grow as the square of this. No word of a bundled morphology comes near it.
MOST_CANDIDATES = 200
_LONGEST_ACRONYM, _LONGEST_TITLE = 5, 4
# After these marks a capital may be a sentence's.
_BEFORE_CAPITALS = frozenset([*'!?:…„“"«»‚‘–—', "..."])
# Many surnames are ordinary words too, but none is a pronoun or a preposition.
_OPEN_CLASSES = frozenset({"NOUN", "ADJ", "VERB", "ADV"})
_REMEMBERED_WORDS, _REMEMBERED_AMBIGUITIES = 40_000, 5_000
_NO_MEANINGS = Meanings()
_lemma_of, _meanings_of, _entry_of = itemgetter(1), itemgetter(2), itemgetter(1, 3)


class Candidate(NamedTuple):
    """A reading with its tags in the `ud` scheme: `NOUN|Case=Acc|Gender=Fem|Number=Sing`."""

    reading: Reading
    tags: str

    @property
    def upos(self) -> str:
        return upos_of(self.tags)


class Word(NamedTuple):
    form: str
    readings: tuple[Reading, ...]
    ambiguity: Ambiguity
    traits: bytes
    lemma_traits: bytes

    @property
    def candidates(self) -> list[Candidate]:
        return list(map(Candidate, self.readings, self.ambiguity.tags))


_own, _of_tag, _of_lemma = features.BOUNDARY_TRAITS
# What stands between sentences.
BOUNDARY = Word("", (), Ambiguity(("",), _of_tag, 0, 0, 0), _own, _of_lemma)


@lru_cache(_REMEMBERED_AMBIGUITIES)
def upos_of(tags: str) -> str:
    return values_of(tags).get("", "X")


@lru_cache(_REMEMBERED_AMBIGUITIES)
def feats_of(tags: str) -> str:
    return "|".join(tag for tag in tags.split("|") if "=" in tag)


class Words:
    """Makes each written word once. A capital says more inside a sentence than at its start."""

    def __init__(self, lexicon: WordSource) -> None:
        assert lexicon.ud
        self._lexicon = lexicon
        self._ud_tags = lexicon.ud.write
        self._tags_of = cache(lambda meanings: self._ud_tags(Reading("", "", meanings)))
        self._ambiguity = lru_cache(_REMEMBERED_AMBIGUITIES)(self._new_ambiguity)
        self._inside = Memory(partial(self._word, False), _REMEMBERED_WORDS).__getitem__
        self._first = Memory(partial(self._word, True), _REMEMBERED_WORDS // 4).__getitem__

    def of_sentence(self, forms: Sequence[str]) -> list[Word]:
        words, is_start, last, inside = [], True, "", self._inside
        for form in forms:
            words.append(self.at_start(form) if is_start else inside(form))
            if form == ".":  # after a title, which is short, a name follows
                is_start = len(last) > _LONGEST_TITLE or not last.isalnum()
            else:
                is_start = form in _BEFORE_CAPITALS or (is_start and not form[:1].isalnum())
            last = form
        return words

    def at_start(self, form: str) -> Word:
        return self._first(form) if form[:1].isupper() else self._inside(form)

    def as_if_unknown(self, form: str, is_start: bool) -> Word:
        is_name = form.istitle() and not is_start
        guessed = _asked(self._lexicon.guess_name if is_name else self._lexicon.guess, form)
        return self._described(form, guessed, _as_it_stands(form), _shape(form, is_start, False))

    def _word(self, is_start: bool, form: str) -> Word:
        readings = _asked(self._lexicon.analyze, form)
        if not readings:
            return self.as_if_unknown(form, is_start)
        more: tuple[str, ...] = ()
        if form[0].isupper() and not is_start:
            classes = set(map(upos_of, map(self._ud_tags, readings)))
            if form.istitle() and classes <= _OPEN_CLASSES:
                guessed = _asked(self._lexicon.guess_name, form)
                readings += tuple(x for x in guessed if self._ud_tags(x).startswith(PROPER))
            if classes <= _OPEN_CLASSES or (
                form.isupper() and form not in map(_lemma_of, readings)
            ):
                more = _as_it_stands(form)
        return self._described(form, readings, more, _shape(form, is_start, True))

    def _described(
        self, form: str, readings: tuple[Reading, ...], more: tuple[str, ...], shape: str
    ) -> Word:
        """`more` are the tags of further candidates, which have the form for their lemma."""
        ambiguity = self._ambiguity(tuple(map(_meanings_of, readings)), more)
        if ambiguity.has_twins:
            readings = _distinct(readings, ambiguity.tags)
            ambiguity = self._ambiguity(tuple(map(_meanings_of, readings)), more)
        if more:
            readings += (Reading(form, form, _NO_MEANINGS, UNKNOWN),) * len(more)
        small, entries = form.lower(), list(map(_entry_of, readings))
        if entries.count(entries[0]) == len(entries):
            lemma, source = entries[0]
            of_lemmas = features.lemma_traits(small, lemma, source) * len(entries)
            listed = lemma * features.is_listed(lemma, source)
        else:
            packed = features.rival_lemma_traits(small, entries)
            of_lemmas = b"".join(map(packed.__getitem__, entries))
            listed = " ".join(sorted(each[0] for each in packed if features.is_listed(*each)))
        own = features.word_traits(small, listed, ambiguity, shape)
        return Word(form, readings, ambiguity, own, of_lemmas)

    def _new_ambiguity(self, meanings: tuple[Meanings, ...], more: tuple[str, ...]) -> Ambiguity:
        return ambiguity_of((*map(self._tags_of, meanings), *more))


def _asked(analyze: Analyze, form: str) -> tuple[Reading, ...]:
    return tuple(leniently(analyze, form)[:MOST_CANDIDATES])


def _distinct(readings: tuple[Reading, ...], tags: tuple[str, ...]) -> tuple[Reading, ...]:
    """Readings that a treebank cannot tell apart would only share out their probability."""
    firsts: dict[tuple[str, str, str], Reading] = {}
    for reading, own in zip(readings, tags, strict=False):
        firsts.setdefault((reading.form, reading.lemma, own), reading)
    return tuple(firsts.values())


def _as_it_stands(form: str) -> tuple[str, ...]:
    """A word of another language, an acronym or a code is its own lemma."""
    if form.isalpha():
        return (
            (FOREIGN, ACRONYM) if form.isupper() and len(form) <= _LONGEST_ACRONYM else (FOREIGN,)
        )
    return ("X" if any(map(str.isalnum, form)) else "PUNCT",)


def _shape(form: str, is_start: bool, is_known: bool) -> str:
    if form.islower():
        letters = "a" if form.isalpha() else "a-"
    elif form.isdigit():
        letters = "0" * min(len(form), 5)
    elif form.isupper():
        letters = "A" * min(len(form), 5)
    else:
        letters = "Aa" if form.istitle() else "aA" if form.isalpha() else "-"
    return f"{letters} {is_start} {is_known or form.isascii() + 2}"
