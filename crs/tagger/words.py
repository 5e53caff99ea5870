"""A written word as the tagger sees it: its candidates, and the traits that are weighed.

A trait is a short text, such as `Case=Acc` or a lemma, kept as its CRC-32. No list numbers the
tags or the lemmas, so a model goes on working when the grammar or the lexicon changes.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple
from zlib import crc32

from crs.gold.readers import ud_features
from crs.lookup.readings import GUESS, LEXICON, UNKNOWN, Meanings, Reading
from crs.text.memory import Memory
from crs.text.words import Analyze, Lexicon, leniently

TAG_TRAITS = ("agreement", "tag", "pos", "kind", "case", "role", "inflection", "person", "part")
CANDIDATE_TRAITS = (*TAG_TRAITS, "lemma", "source", "lemma-end")
WORD_TRAITS = ("word", "tags", "classes", "cases", "end1", "end2", "end3", "shape")
AGREEING = ("Case", "Gender", "Number", "Person")
FOREIGN, PROPER = "X|Foreign=Yes", "PROPN"
MOST_CANDIDATES = 200
# After these marks a capital may be a sentence's. Full stops are left out: titles end in one.
_BEFORE_CAPITALS = frozenset([*'!?:…„“"«»‚‘–—', "..."])
_REMEMBERED_WORDS = 40_000
_REMEMBERED_TAGS = 20_000

# The parts that a reading can play in its clause. Several may hold, so each is a bit.
NOMINAL, MODIFIER, PREPOSITION, VERB, FINITE, AUXILIARY, BREAK, LINK, EDGE = (
    1 << bit for bit in range(9)
)
SUBJECT, OBJECT, REFLEXIVE, GENITIVE, ADVERB, RELATIVE = (1 << bit for bit in range(9, 15))
_PARTS = {
    "NOUN": NOMINAL,
    "PROPN": NOMINAL,
    "PRON": NOMINAL,
    "ADJ": MODIFIER,
    "DET": MODIFIER,
    "NUM": MODIFIER,
    "ADV": ADVERB,
    "PART": ADVERB,
    "ADP": PREPOSITION,
    "VERB": VERB,
    "AUX": AUXILIARY,
    "SCONJ": BREAK,
    "PUNCT": BREAK,
    "CCONJ": LINK,
}
_CASE_PARTS = {"Nom": SUBJECT, "Acc": OBJECT, "Gen": GENITIVE}


class Candidate(NamedTuple):
    """A reading with its tags in the `ud` scheme: `NOUN|Case=Acc|Gender=Fem|Number=Sing`."""

    reading: Reading
    tags: str

    @property
    def upos(self) -> str:
        return values_of(self.tags).get("", "X")

    @property
    def feats(self) -> str:
        return "|".join(tag for tag in self.tags.split("|") if "=" in tag)


class Word(NamedTuple):
    """The traits are packed as 32-bit numbers, so that a text's words join into one array.

    `written` is where a writer keeps the columns of each candidate that it has met.
    """

    form: str
    candidates: tuple[Candidate, ...]
    traits: bytes
    candidate_traits: bytes
    written: dict[int, tuple[str, str]]


class Words:
    """Makes each written word once. A capital says more inside a sentence than at its start."""

    def __init__(self, lexicon: Lexicon) -> None:
        assert lexicon.ud
        self._lexicon = lexicon
        self._ud_tags = lexicon.ud.write
        self._inside = Memory(partial(self._word, False), _REMEMBERED_WORDS).__getitem__
        self._first = Memory(partial(self._word, True), _REMEMBERED_WORDS // 4).__getitem__

    def of_sentence(self, forms: Sequence[str]) -> list[Word]:
        words, is_start = [], True
        for form in forms:
            words.append(self.at_start(form) if is_start else self._inside(form))
            is_start = form in _BEFORE_CAPITALS or (is_start and not form[:1].isalnum())
        return words

    def at_start(self, form: str) -> Word:
        return self._first(form) if form[:1].isupper() else self._inside(form)

    def as_if_unknown(self, form: str, is_start: bool) -> Word:
        guessed = self._tagged(self._lexicon.guess, form)
        return _described(form, (*guessed, _as_it_stands(form)), _shape(form, is_start, False))

    def _word(self, is_start: bool, form: str) -> Word:
        candidates = self._tagged(self._lexicon.analyze, form)
        if not candidates:
            return self.as_if_unknown(form, is_start)
        if form[0].isupper() and not is_start and _may_be_new_name(candidates):
            guessed = self._tagged(self._lexicon.guess, form)
            candidates += [*(each for each in guessed if each.upos == PROPER), _as_it_stands(form)]
        return _described(form, tuple(candidates), _shape(form, is_start, True))

    def _tagged(self, analyze: Analyze, form: str) -> list[Candidate]:
        readings = leniently(analyze, form)[:MOST_CANDIDATES]
        return [Candidate(reading, self._ud_tags(reading)) for reading in readings]


def _as_it_stands(form: str) -> Candidate:
    """A word of another language, or a code, is its own lemma."""
    tags = FOREIGN if form.isalpha() else "X" if any(map(str.isalnum, form)) else "PUNCT"
    return Candidate(Reading(form, form, Meanings(), UNKNOWN), tags)


def _may_be_new_name(candidates: list[Candidate]) -> bool:
    """Many surnames are ordinary words too, but none is a pronoun or a preposition."""
    return {each.upos for each in candidates} <= {"NOUN", "ADJ", "VERB", "ADV"}


def _shape(form: str, is_start: bool, is_known: bool) -> str:
    if form.islower():
        letters = "a" if form.isalpha() else "a-"
    elif form.isdigit():
        letters = "0" * min(len(form), 5)
    elif form.isupper():
        letters = "A" * min(len(form), 5)
    else:
        letters = "Aa" if form.istitle() else "aA" if form.isalpha() else "-"
    return f"{letters} {is_start} {is_known}"


def _described(form: str, candidates: tuple[Candidate, ...], shape: str) -> Word:
    lemmas = list(dict.fromkeys(each.reading.lemma for each in candidates))
    tags, classes, cases = _ambiguity(tuple([each.tags for each in candidates]))
    small = form.lower()
    # A known word is told by its lemmas and tags. Of any other, only the ending is weighed.
    listed = sorted(
        {r.lemma for r, _ in candidates if r.source == LEXICON and not r.lemma[0].isdigit()}
    )
    word = crc32(" ".join(listed).encode(errors="replace"), tags) if listed else 0
    texts = (small[-1:], small[-2:], small[-3:], shape)
    traits = struct.pack("8I", word, tags, classes, cases, *map(_hashed, texts))
    rows, last, of_lemma = [], None, b""
    for reading, text in candidates:
        if last != (last := (reading.lemma, reading.source)):
            of_lemma = _lemma_traits(reading, small, lemmas.index(reading.lemma))
        rows += [_tag_traits(text), of_lemma]
    return Word(form, candidates, traits, b"".join(rows), {})


def _lemma_traits(reading: Reading, form: str, rank: int) -> bytes:
    lemma, source = reading.lemma, reading.source
    # Guesses come likeliest first, and the lexicon's readings in no telling order.
    standing = (
        f"{source} {min(rank, 3) * (source == GUESS)} {lemma.lower() == form} {lemma[:1].isupper()}"
    )
    is_listed = source == LEXICON and not lemma[:1].isdigit()
    return struct.pack(
        "3I", _hashed(lemma) * is_listed, _hashed(standing), _hashed(lemma[-3:].lower())
    )


@lru_cache(_REMEMBERED_TAGS)
def _ambiguity(tags: tuple[str, ...]) -> tuple[int, int, int]:
    """A word's possible tags, parts of speech and cases, each set as one trait."""
    values = list(map(values_of, tags))
    whole, classes, cases = (
        _hashed(
            " ".join(sorted({"|".join(each.get(name, "") for name in names) for each in values}))
        )
        for names in (("", *AGREEING, "VerbForm"), ("",), ("Case",))
    )
    return whole, classes, cases


@lru_cache(_REMEMBERED_TAGS)
def values_of(tags: str) -> dict[str, str]:
    """The value of each feature, and the part of speech under the empty name."""
    values = {name: ",".join(sorted(each)) for name, each in ud_features(tags).items()}
    if "Gender" in values:
        values["Gender"] += values.pop("Animacy", "")
    return values


@lru_cache(_REMEMBERED_TAGS)
def _tag_traits(tags: str) -> bytes:
    values = values_of(tags)

    def trait(*names: str) -> int:
        return _hashed("|".join(values.get(name, "") for name in names))

    kind = ("", "PronType", "VerbForm", "Mood", "Poss", "Reflex", "NumForm", "Abbr", "Variant")
    part = _part(values)
    agreement = bytes(_hashed(values[name]) % 251 + 1 if name in values else 0 for name in AGREEING)
    return agreement + struct.pack(
        "8I",
        trait("", *AGREEING, "VerbForm", "Mood", "Degree", "Style"),
        trait(""),
        trait(*kind, "Style"),
        trait("Case"),
        _hashed(f"{part & (NOMINAL | MODIFIER) or values.get('')} {values.get('Case')}"),
        trait("Gender", "Number"),
        trait("Person", "Number"),
        part,
    )


def _part(values: dict[str, str]) -> int:
    part = _PARTS.get(values.get("", ""), 0)
    if part & (VERB | AUXILIARY) and values.get("VerbForm") != "Inf":
        part |= FINITE
    if "Rel" in values.get("PronType", ""):
        part |= RELATIVE
    if part & NOMINAL and "Reflex" in values:
        return REFLEXIVE
    return part | (_CASE_PARTS.get(values.get("Case", ""), 0) if part & (NOMINAL | MODIFIER) else 0)


def _hashed(text: str) -> int:
    return crc32(text.encode(errors="replace"))


# What stands between sentences.
BOUNDARY = Word(
    "", (), bytes(4 * len(WORD_TRAITS)), struct.pack("12I", 0, *[1] * 7, EDGE | BREAK, 1, 1, 1), {}
)
