"""Underlying forms taken through the sound rules, with no need of a lexicon."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from crs.errors import FileError, Problem, RequestError
from crs.explain.sounds import disputes, transcriptions, undeclared
from crs.explain.sounds.classes import doubts_on
from crs.lookup.spellings import cleaned_word
from crs.phonology.cascade import Phonology, SoundDerivation
from crs.phonology.rules import SoundRule, UndecidedError
from crs.phonology.textbook import TextbookRule


class Derivations(NamedTuple):
    """A derivation for each variant of each form, and what a reader should know about them."""

    rules: tuple[SoundRule, ...]
    columns: list[SoundDerivation]
    notes: list[Problem]


def derive(phonology: Phonology, name: str, typed: Iterable[str | Iterable[str]]) -> Derivations:
    """Each of `typed` is a form, or several."""
    if not phonology.rules:
        remedy = "give it a `phonology` block, or choose another with -m"
        raise RequestError(f"{name} has no sound rules to apply; {remedy}")
    forms = [
        underlying_form(x) for each in typed for x in ([each] if isinstance(each, str) else each)
    ]
    if phonology.system:
        examples = dict.fromkeys(x for form in forms for x in phonology.segmenter.split(form))
        if not examples.keys() <= set(phonology.system.declared.used):
            declared = phonology.system.declared._replace(examples=tuple(examples))
            phonology = disputes.with_declarations(phonology, declared)
    try:
        columns = [each for form in forms for each in phonology.derivations(form)]
    except UndecidedError as error:  # which another book's features may decide
        raise FileError([*error.problems, *disputes.notes(phonology, forms)]) from None
    doubts = (
        x for rule in phonology.rules if isinstance(rule, TextbookRule) for x in doubts_on(rule)
    )
    return Derivations(phonology.written, columns, [*doubts, *form_warnings(phonology, forms)])


def underlying_form(typed: str) -> str:
    """A form without the slashes, or the signs for the word's edges, that books put around it."""
    form = cleaned_word(typed)
    if enclosed := re.fullmatch(r"(/+|⫽|\|)(.*?)\1|\[(.*)\]", form):
        form = enclosed[2] or enclosed[3] or ""
    form = form.strip("# ")
    if not form or form[0] == "/" or form[-1] == "/":
        raise RequestError(f"{typed!r} is no underlying form; write one as /kat+z/ or as kat+z")
    return form


def form_warnings(phonology: Phonology, forms: list[str]) -> list[Problem]:
    """What may make these forms come out otherwise than their author expects."""
    if phonology.system is None:
        return list(undeclared.warnings(phonology, forms))
    return [*transcriptions.warnings(phonology, forms), *disputes.notes(phonology, forms)]
