"""The values on which textbooks disagree, told only where they decide a form.

Hayes has a as [-back], so a harmony of backness makes sapler of sap+lAr. The rules are expanded
again with the other books' value. That gives saplar, so the note names the row `a [+back]`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from crs.base.characters import listed
from crs.errors import CrsError, Problem
from crs.phonology import features
from crs.phonology.cascade import Phonology
from crs.phonology.features import Value
from crs.phonology.sound_system import FeatureRow, SoundDeclarations, SoundSystem
from crs.phonology.textbook import TextbookRule, expanded

_MOST_FORMS = 300


class _Dispute(NamedTuple):
    """Other books give these letters this value. Only a rule that names a `trigger` can mind."""

    letters: str
    value: Value
    triggers: str = ""


_DISPUTES = [
    _Dispute("ʉ ɨ ə ɐ a", Value("+", "back"), "low high round"),
    _Dispute("a æ ɑ", Value("-", "tense")),
    _Dispute("ʔ h ɦ", Value("+", "sonorant"), "fricative stop"),
    _Dispute("ʔ", Value("-", "consonantal")),
    _Dispute("f v", Value("+", "strident")),
    _Dispute("p b m f v", Value("+", "anterior")),
    _Dispute("k ɡ ŋ x ɣ", Value("-", "anterior")),
    _Dispute("c ɟ ɲ ç ʎ", Value("-", "coronal")),
    _Dispute("j", Value("+", "coronal")),
    _Dispute("l", Value("-", "continuant")),
    _Dispute("ɹ", Value("+", "consonantal")),
    _Dispute("ā ē ī ō ū", Value("+", "long")),
]


class _Rival(NamedTuple):
    """The rules under another book's value, what Hayes says instead, and the row between them."""

    phonology: Phonology
    fact: str
    row: str


def with_declarations(phonology: Phonology, declared: SoundDeclarations) -> Phonology:
    """The same written rules, for other sounds."""
    system = SoundSystem(declared, phonology.segmenter)
    written = [rule.source for rule in phonology.rules if isinstance(rule, TextbookRule)]
    return Phonology(expanded(written, system), phonology.segmenter, phonology.variables, system)


def notes(phonology: Phonology, forms: Sequence[str]) -> Iterator[Problem]:
    """A note for each disputed value that one of the forms depends on."""
    forms = forms[:_MOST_FORMS]
    for rival in _rivals(phonology, forms):
        for form in forms:
            ours, theirs = _surface(phonology, form), _surface(rival.phonology, form)
            if theirs and theirs != ours:
                outcome = f"gives {listed(ours, 'or')}" if ours else "has no outcome"
                message = f"{rival.fact}, so {form} {outcome}"
                yield _note(phonology, message, f"{_remedy(rival)}: {listed(theirs, 'or')}.")
                break


def notes_without_words(phonology: Phonology) -> Iterator[Problem]:
    """With no forms to try, only the dispute that matters most often: whether a is [+back]."""
    named = _named_features(phonology)
    for rival in _rivals(phonology, ()) if "back" in named else ():
        if rival.row.endswith("[+back]"):
            yield _note(phonology, rival.fact, f"{_remedy(rival)}.")


def rows_giving(phonology: Phonology, underlying: str, form: str) -> list[str]:
    """For `why`: each disputed value whose other reading would give the form."""
    return [
        f"{rival.fact}. With the row `{rival.row}` of other books under `sounds`, it gives {form}"
        for rival in _rivals(phonology, [underlying, form])
        if form in _surface(rival.phonology, underlying)
    ]


def _rivals(phonology: Phonology, forms: Sequence[str]) -> Iterator[_Rival]:
    system = phonology.system
    if system is None:
        return
    named = _named_features(phonology)
    segments = {each for form in forms for each in phonology.segmenter.split(form)}
    for dispute in _DISPUTES:
        sign, feature = dispute.value
        is_hayess = feature == "back" and not named.isdisjoint({"front", "central"})
        if is_hayess or named.isdisjoint([feature, *dispute.triggers.split()]):
            continue
        letters = _open_letters(system, dispute, [*system.known, *segments])
        if not letters:
            continue
        place = system.declared.place
        rows = (
            *system.declared.rows,
            *(FeatureRow(x, "", (dispute.value,), place) for x in letters),
        )
        own = features.value_of(system.features(letters[0]) or {}, feature)
        verb = "is" if len(letters) == 1 else "are"
        state = f"neither + nor - for [{feature}]" if own == "0" else f"[{own}{feature}]"
        source = "the IPA's mid tone" if feature == "long" else "in Hayes's table"
        fact = f"{listed(letters)} {verb} {state} here, as {source}"
        with suppress(CrsError):
            rival = with_declarations(phonology, system.declared._replace(rows=rows))
            yield _Rival(rival, fact, f"{' '.join(letters)} [{sign}{feature}]")


def _open_letters(system: SoundSystem, dispute: _Dispute, segments: list[str]) -> list[str]:
    """The disputed letters among the segments, unless a row has settled them."""
    sounds = set(filter(None, map(system.sound, segments)))
    sounds |= {each._replace(marks="", accent="") for each in sounds}
    sign, feature = dispute.value
    settled = {
        system.sound(row.letter)
        for row in system.declared.rows
        if row.model or any(each.feature == feature for each in row.values)
    }
    if feature == "back" and system.sound("ɑ") in sounds:  # then a is meant to differ from it
        settled.add(system.sound("a"))
    disputed = filter(None, map(system.sound, dispute.letters.split()))
    return [
        system.spelt(each)
        for each in disputed
        if each in sounds - settled and features.value_of(system.bundle(each), feature) != sign
    ]


def _named_features(phonology: Phonology) -> set[str]:
    written = (rule.source for rule in phonology.rules if isinstance(rule, TextbookRule))
    return {x.feature for rule in written for each in rule.matched + rule.made for x in each.values}


def _surface(phonology: Phonology, form: str) -> list[str]:
    try:
        return [each.surface for each in phonology.derivations(form)]
    except CrsError:
        return []


def _remedy(rival: _Rival) -> str:
    return f"If your book differs, add the row `{rival.row}` under `sounds`"


def _note(phonology: Phonology, message: str, remedy: str) -> Problem:
    assert phonology.system is not None
    return Problem(phonology.system.declared.place, message, remedy, "note")
