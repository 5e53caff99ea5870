"""What is weighed about a word and its candidates.

A trait is a short text, such as `Case=Acc` or a lemma, kept as its CRC-32. No list numbers the
tags or the lemmas, so a model goes on working when the grammar or the lexicon changes. Traits are
packed as 32-bit numbers, so that those of a text's words join into one array.
"""

from __future__ import annotations

import struct
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import repeat
from typing import NamedTuple
from zlib import crc32

from crs.gold.readers import NOT_GIVEN, ud_features
from crs.lookup.readings import GUESS, LEXICON, UNKNOWN

# A spelling, a lemma and its source.
Entry = tuple[str, str, str]
TAG_TRAITS = ("agreement", "tag", "pos", "kind", "case", "role", "inflection", "person", "part")
LEMMA_TRAITS = ("lemma", "source", "lemma-end", "rare-lemma", "rare-spelling")
CANDIDATE_TRAITS = (*TAG_TRAITS, *LEMMA_TRAITS, "rarity")
WORD_TRAITS = ("word", "tags", "classes", "cases", "end1", "end2", "end3", "shape", "start")
AGREEING = ("Case", "Gender", "Number", "Person")
_of_tag, _of_lemma, _of_word = (struct.Struct(f"{count}I").pack for count in (8, 5, 9))
_REMEMBERED_TAGS = 20_000
# The two traits of rarity are no hashes, but logarithms in this unit.
RARITY_UNIT = 1 / 4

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


class Ambiguity(NamedTuple):
    """The tags of a word's candidates, which many words share.

    `whole`, `classes` and `cases` are the sets of its tags, parts of speech and cases, as traits.
    """

    tags: tuple[str, ...]
    traits: bytes
    whole: int
    classes: int
    cases: int
    has_twins: bool = False


def ambiguity_of(tags: tuple[str, ...]) -> Ambiguity:
    traits, *sets = zip(*map(_of_tags, tags), strict=True)
    whole, classes, cases = [_hashed(" ".join(sorted(set(each)))) for each in sets]
    return Ambiguity(tags, b"".join(traits), whole, classes, cases, len(set(tags)) < len(tags))


def word_traits(form: str, listed: str, ambiguity: Ambiguity, shape: str) -> bytes:
    """The traits of a word as a whole.

    A word is told by its tags and the lemmas `listed` for it, and else only by its ending.
    """
    _, _, whole, classes, cases, _ = ambiguity
    word = crc32(listed.encode(errors="replace"), whole) if listed else 0
    spelling = *_of_ending(form[-3:]), _of_short(shape), _of_short(form[:1])
    return _of_word(word, whole, classes, cases, *spelling)


def lemma_traits(
    form: str, lemma: str, source: str, rank: int = 0, rarity: tuple[int, int] = (0, 0)
) -> bytes:
    small = lemma.lower()
    standing = _standing(source, rank, small == form, small != lemma)
    own = crc32(lemma.encode("utf-8", "replace")) if is_listed(lemma, source) else 0
    return _of_lemma(own, standing, _of_ending(small[-3:])[2], *rarity)


def rival_lemma_traits(
    form: str,
    entries: Sequence[Entry],
    of_spelling: Mapping[str, float],
    of_lemma: Mapping[tuple[str, str], float],
) -> dict[Entry, bytes]:
    """The traits of each entry, with the rarity of its spelling and of its lemma.

    Guesses come likeliest first. Of the lexicon's lemmas, the nearest to the form is marked.
    """
    distinct = dict.fromkeys(entries)
    lemmas = list(dict.fromkeys([lemma for _, lemma, _ in distinct]))
    nearest = max(lemmas, key=partial(_likeness, form)) if len(lemmas) > 1 else ""
    traits = {}
    for entry in distinct:
        spelling, lemma, source = entry
        if source == GUESS:
            rivals = dict.fromkeys([other for same, other, _ in distinct if same == spelling])
            rank = min(list(rivals).index(lemma), 3)
        else:
            rank = 1 + (lemma == nearest) if len(lemmas) > 1 else 0
        rare_lemma = of_lemma.get((spelling, lemma), 0) if source == LEXICON else 0
        rare_spelling = of_spelling.get(spelling, 0) if source != UNKNOWN else 0
        rarity = round(rare_lemma / RARITY_UNIT), round(rare_spelling / RARITY_UNIT)
        traits[entry] = lemma_traits(form, lemma, source, rank, rarity)
    return traits


@cache
def _standing(source: str, rank: int, is_the_form: bool, has_capital: bool) -> int:
    return _hashed(f"{source} {rank} {is_the_form} {has_capital}")


def is_listed(lemma: str, source: str) -> bool:
    return source == LEXICON and not lemma[:1].isdigit()


def _likeness(form: str, lemma: str) -> int:
    pairs = enumerate(zip(form, lemma.lower(), strict=False))
    return next((at for at, (x, y) in pairs if x != y), min(len(form), len(lemma)))


@lru_cache(_REMEMBERED_TAGS)
def _of_ending(letters: str) -> tuple[int, int, int]:
    return _hashed(letters[-1:]), _hashed(letters[-2:]), _hashed(letters)


@lru_cache(_REMEMBERED_TAGS)
def values_of(tags: str) -> dict[str, str]:
    """The value of each feature, and the part of speech under the empty name."""
    if "," in tags or NOT_GIVEN in tags:
        values = {name: ",".join(sorted(each)) for name, each in ud_features(tags).items()}
    else:  # the same, more quickly
        values = dict([tag.rpartition("=")[::2] for tag in tags.split("|") if tag])
    if "Gender" in values:
        values["Gender"] += values.pop("Animacy", "")
    return values


@lru_cache(_REMEMBERED_TAGS)
def _of_tags(tags: str) -> tuple[bytes, str, str, str]:
    """The traits, and what the tags add to each of the sets of an `Ambiguity`."""
    values = values_of(tags)

    def trait(*names: str) -> int:
        return _hashed("|".join(map(values.get, names, repeat(""))))

    kind = ("", "PronType", "VerbForm", "Mood", "Poss", "Reflex", "NumForm", "Abbr", "Variant")
    part = _part(values)
    agreement = bytes([_of_short(values[x]) % 251 + 1 if x in values else 0 for x in AGREEING])
    traits = agreement + _of_tag(
        trait("", *AGREEING, "VerbForm", "Mood", "Degree", "Style"),
        trait(""),
        trait(*kind, "Style"),
        trait("Case"),
        _hashed(f"{part & (NOMINAL | MODIFIER) or values.get('')} {values.get('Case')}"),
        trait("Gender", "Number"),
        trait("Person", "Number"),
        part,
    )
    whole = "|".join(map(values.get, ("", *AGREEING, "VerbForm"), repeat("")))
    return traits, whole, values.get("", ""), values.get("Case", "")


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


_of_short = lru_cache(1_000)(_hashed)
# Of the boundary between sentences: its own traits, and those of its one tag and lemma.
BOUNDARY_TRAITS = (
    _of_word(*[0] * 9),
    bytes(4) + _of_tag(*[1] * 7, EDGE | BREAK),
    _of_lemma(1, 1, 1, 0, 0),
)
