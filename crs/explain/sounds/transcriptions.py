"""Warnings about letters under `sounds`: those with no features, and affricates with no tie."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

from crs.errors import Place, Problem
from crs.phonology.cascade import Phonology
from crs.phonology.segments import BOUNDARY
from crs.phonology.sound_system import SoundDeclarations, SoundSystem
from crs.phonology.textbook import NOTHING, TextbookRule
from crs.phonology.transcription import WORD_BOUNDARIES

_AFFRICATES = {"tʃ": "t͡ʃ", "dʒ": "d͡ʒ", "tɕ": "t͡ɕ", "dʑ": "d͡ʑ"}
_SIGNS = {
    "-=": "A rule reads across the boundary +, and no other.",
    "ˈˌ": "Write stress as an acute on the vowel: á.",
    ".": "A rule does not read across it. Leave syllables out, and write a coda as __ {C, #}.",
}
_COVER_SYMBOLS = {"N": "[+nasal]", "G": "[+glide]", "L": "[+liquid]", "R": "[+sonorant]"}


def warnings(phonology: Phonology, forms: Sequence[str]) -> Iterator[Problem]:
    system = phonology.system
    assert system is not None
    place = system.declared.place
    # Each segment, with where it was first seen and what holds it there.
    seen: dict[str, tuple[Place, str]] = {}
    for rule in (each for each in phonology.rules if isinstance(each, TextbookRule)):
        for symbol in rule.source.matched + rule.source.made:
            seen.setdefault(symbol.letter, (symbol.place, ""))
        first = re.match(r"(\w):\s+(?!\(?(?:->|→))[^:]*$", rule.text)
        if first and not rule.name and forms and not re.search("[:ː]", "".join(forms)):
            message = f"{first[1]}: is a long vowel here, and not the rule's name"
            yield Problem(rule.place, message, "Give the rule a longer name.", "warning")
    for segment in system.declared.inventory:
        seen.setdefault(segment, (place, " in the inventory"))
    words = [phonology.segmenter.split(form) for form in forms]
    for form, word in zip(forms, words, strict=True):
        for segment in set(word).difference(seen):
            seen[segment] = (place, f" in {form}")
    for segment, (where, holder) in sorted(seen.items()):
        if segment not in ("", NOTHING, BOUNDARY, *WORD_BOUNDARIES) and not system.sound(segment):
            message = f"{segment}{holder} has no features, so it is in no class"
            yield Problem(where, message, _remedy(system, segment), "warning")
    for untied, tied in _AFFRICATES.items():
        holders = (
            form for form in forms if untied in form and untied not in system.segmenter.declared
        )
        if form := next(holders, ""):
            remedy = f"For the affricate write {tied}, or add the line: segments {untied}"
            yield Problem(place, f"{untied} in {form} is two segments", remedy, "warning")


def _remedy(system: SoundSystem, segment: str) -> str:
    row = f"Give it a row under `sounds`: {segment} [+syllabic +high], or {segment} = ʃ"
    if system.segmenter.attaches(segment[0]):
        return "A mark must follow its letter at once, with no + between."
    if sign := next((remedy for signs, remedy in _SIGNS.items() if segment in signs), ""):
        return sign
    if segment in _COVER_SYMBOLS:
        meant = _COVER_SYMBOLS[segment]
        return f"For the class, write {meant}. For an archiphoneme, add the row: {segment} {meant}"
    other = SoundSystem(SoundDeclarations("americanist", system.declared.place), system.segmenter)
    if other.sound(segment):
        return f"It is a letter of `sounds americanist`, where y is the glide. {row}"
    base, *marks = list(unicodedata.normalize("NFD", segment))
    if marks and system.sound(base):
        return f"Its marks are not all known. {row}"
    return row
