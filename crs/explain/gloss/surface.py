"""The morphs as they are spelt once the sound rules have run.

The genitive lo+H has a suffix that is only a tone. The rules make ló of it, and leave the suffix no
letters. It has changed its neighbour, so it is glossed as a process: ló, lo\\GEN.
"""

from __future__ import annotations

import re
import unicodedata
from itertools import groupby, takewhile
from typing import NamedTuple

from crs.explain.gloss.letters import Morph, spelt
from crs.explain.gloss.morphs import Division
from crs.explain.gloss.spelling import toneless
from crs.phonology.cascade import SoundDerivation

# Signs by which a grammar marks its morphs for the sound rules.
JUNCTURE = re.compile("[+^=]")


class Stretch(NamedTuple):
    """A stretch of one morph, as it is spelt after the sound rules and before them."""

    morph: Morph
    letters: str
    underlying: str


def surface_runs(division: Division, sounds: SoundDerivation | None) -> list[Stretch]:
    """A morph with no letters of its own is left out here, and of the division too."""
    stretches = [(m, spelt(list(run))) for m, run in groupby(division.letters, lambda x: x.morph)]
    texts = [text for _, text in stretches]
    runs = [Stretch(morph, text, text) for morph, text in stretches]
    if sounds and sounds.applications:
        spelling = zip(stretches, _spelt(sounds, texts), strict=True)
        runs = [Stretch(morph, text, JUNCTURE.sub("", deep)) for (morph, deep), text in spelling]
    heard: list[Stretch] = []
    for number, run in enumerate(runs):
        marks = _marks_on_previous(run.letters) if heard and run.morph is not division.stem else ""
        if marks:
            heard[-1] = _with_marks(heard[-1], marks)
            run = Stretch(
                run.morph, run.letters.removeprefix(marks), run.underlying.removeprefix(marks)
            )
        if run.letters:
            heard.append(run)
        elif marks:
            heard[-1].morph.mutation |= run.morph.meanings
        elif run.underlying and (host := _changed_neighbour(runs, number)):
            host.mutation |= run.morph.meanings
    morphs = {run.morph for run in heard}
    division.letters = [letter for letter in division.letters if letter.morph in morphs]
    return [run._replace(letters=_nfc(run.letters)) for run in heard]


def _spelt(sounds: SoundDerivation, morphs: list[str]) -> list[str]:
    """The surface letters of each morph. One segment, such as á, may belong to two."""
    owners = [number for number, morph in enumerate(morphs) for _ in _nfd(morph)]
    letters, position = [""] * len(morphs), 0
    for segment, outcome in sounds.alignment:
        parts = _nfd(segment) if outcome == segment else [outcome]
        for offset, part in enumerate(parts if owners else ()):
            letters[owners[min(position + offset, len(owners) - 1)]] += part
        position += len(_nfd(segment))
    return list(map(_nfc, letters))


def _marks_on_previous(letters: str) -> str:
    """The accents or points that an affix starts with, or all of it if it is only a tone."""
    return "".join(takewhile(unicodedata.combining, letters)) if toneless(letters) else letters


def _with_marks(run: Stretch, marks: str) -> Stretch:
    return Stretch(run.morph, run.letters + marks, _nfc(run.underlying + marks))


def _changed_neighbour(runs: list[Stretch], number: int) -> Morph | None:
    """A morph beside this one that the sound rules changed. Archiphonemes always change."""
    beside = runs[max(number - 1, 0) : number] + runs[number + 1 : number + 2]
    changed = (x for x in beside if x.letters and x.letters != _nfc(x.underlying))
    return next((x.morph for x in changed if x.underlying[1:] == x.underlying[1:].lower()), None)


def _nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _nfd(text: str) -> str:
    return unicodedata.normalize("NFD", text)
