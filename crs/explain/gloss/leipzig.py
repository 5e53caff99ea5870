"""Morphs and glosses written after the Leipzig Glossing Rules."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

from crs.base.characters import without_accents, without_joiners
from crs.explain.gloss.letters import Morph
from crs.language.description import Description

AFFIX, CLITIC, COPY, INFIX = "-", "=", "~", "<"
# The name of a `derive` line is glossed as a meaning is, and has this before it.
DERIVED = "derive "
_PERSON = re.compile(r"p([0-4])")
_PERSON_AND_NUMBER = re.compile(r"\b([0-4])\.(?=SG\b|PL\b|DU\b)")
_NOT_IN_A_GLOSS = re.compile(r"[\s=~<>-]+")


class Piece(NamedTuple):
    """A stretch of a word, and the `mark` that parts it from the one before.

    What is left of a morph after its infix has no gloss and no mark.
    """

    mark: str
    letters: str
    gloss: str
    underlying: str = ""


class Abbreviations:
    """The glosses of a grammar's meanings."""

    def __init__(self, description: Description) -> None:
        self._features = description.features
        self._declared = description.settings.glossary.glosses
        self._of_derivations = description.settings.glossary.derivation_glosses
        self._libraries = set(description.features.scopes.library_of.values())

    def of_meaning(self, meaning: str) -> str:
        """As declared; otherwise in capitals, and a person as its digit."""
        if meaning.startswith(DERIVED):
            name = meaning.removeprefix(DERIVED)
            return self._of_derivations.get(name, self.of_meaning(name))
        if meaning in self._declared:
            return self._declared[meaning]
        outer, _, inner = meaning.partition(".")
        if inner and outer in self._libraries:  # renamed, since a user has declared it again
            return self.of_meaning(inner)
        if inner:
            return ".".join(filter(None, map(self.of_meaning, (outer, inner))))
        person = _PERSON.fullmatch(meaning)
        return person[1] if person else one_word(meaning).upper()

    def of_meanings(self, meanings: Collection[str]) -> str:
        """The gloss of several meanings in one morph: poss.p1 and poss.pl are POSS.1PL."""
        derived = {each for each in meanings if each.startswith(DERIVED)}
        ordered = self._features.ordered(frozenset(meanings) - derived)
        parts = list(map(self.of_meaning, sorted(derived)))
        for outer, run in groupby(ordered, lambda meaning: meaning.rpartition(".")[0]):
            first, *others = map(self.of_meaning, run)
            shared = f"{self.of_meaning(outer)}." if outer else ""
            parts += [first, *(other.removeprefix(shared) for other in others)]
        return _PERSON_AND_NUMBER.sub(r"\1", ".".join(filter(None, parts)))

    def of_morph(self, morph: Morph, word: str) -> str:
        """The gloss of a morph. `word` is the stem's own, and empty for an affix."""
        parts = [word or morph.name, self.of_meanings(morph.meanings)]
        mutation = self.of_meanings(morph.mutation - morph.meanings)
        unspoken = self.of_meanings(morph.unspoken)
        gloss = ".".join(filter(None, parts))
        if mutation:
            gloss += f"\\{mutation}"
        return f"{gloss}[{unspoken}]" if unspoken else gloss


def one_word(text: str) -> str:
    """The text with full stops for its spaces, and for the marks that part morphs."""
    return _NOT_IN_A_GLOSS.sub(".", text.strip())


def as_written(pieces: Sequence[Piece], form: str) -> list[Piece]:
    """The pieces in the capitals of the form, where ß may be SS."""
    if unicodedata.normalize("NFC", "".join(piece.letters for piece in pieces)) == form:
        return list(pieces)
    reached = list(accumulate(map(_weight, form)))
    ends = accumulate(sum(map(_weight, piece.letters)) for piece in pieces[:-1])
    cuts = [0, *(sum(weight <= end for weight in reached) for end in ends), len(form)]
    return [piece._replace(letters=form[cuts[n] : cuts[n + 1]]) for n, piece in enumerate(pieces)]


def tiers(pieces: Sequence[Piece]) -> tuple[str, str, str]:
    """The morphs, their glosses, and the underlying morphs."""
    morphs = underlying = ""
    glosses: list[str] = []
    for number, (mark, letters, gloss, deep) in enumerate(pieces):
        # A hyphen that is spelt where two morphs meet serves as their mark.
        letters = letters.removeprefix(AFFIX) if mark and letters.strip(AFFIX) else letters
        if any(each.mark for each in pieces[number + 1 : number + 2]) and letters.strip(AFFIX):
            letters = letters.removesuffix(AFFIX)
        if letters.count(AFFIX) != gloss.count(AFFIX):
            letters, gloss = letters.replace(AFFIX, "\u2010"), gloss.replace(AFFIX, ".")
        if mark == INFIX:
            morphs, underlying = f"{morphs}<{letters}>", f"{underlying}<{deep}>"
            is_early = len(pieces[number - 1].letters) <= len(pieces[number + 1].letters)
            glosses.insert(len(glosses) - is_early, f"<{gloss}>")
        else:
            morphs, underlying = morphs + mark + letters, underlying + mark + deep
            glosses += filter(None, [mark, gloss])
    return morphs, "".join(glosses), underlying


def _weight(letter: str) -> int:
    return len(without_accents(without_joiners(letter)).casefold())
