"""Warnings about a textbook's notation in a file with no `sounds` line, where it is just letters.

There `a → e / __ C₀ i` asks for a consonant, the letter ₀ and an i. The file keeps that meaning.
Each warning says what was read, and what `sounds` would read instead.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from crs.errors import LimitError, Problem
from crs.language.sounds.system import variable_inside
from crs.phonology import patterns
from crs.phonology.cascade import Phonology
from crs.phonology.patterns import Named, OneOf
from crs.phonology.rules import Application, SoundRule, marked
from crs.phonology.segments import BOUNDARY, Segments
from crs.phonology.transcription import TIE

_SOUNDS = "With the line `sounds ipa`,"
_MODIFIERS = "ːˑʰʱʷʲˠˤʼ"
_ACCENTS = "\u0301\u0300"
_MOST_FORMS, _MOST_PER_RULE = 300, 4
_LIKE_NOTHING = re.compile(r"(?:^|-> *)(ø|ε|ϵ|null|zero|nothing)(?= *(?:->|[/,]|$))")
_VOWEL_CHANGE = re.compile(r"[oeœyɔ] *-> *ø|ø *-> *[oeœyɔ]")


def warnings(phonology: Phonology, forms: Sequence[str]) -> Iterator[Problem]:
    """What is amiss with each rule, in itself or on these forms."""
    forms = forms[:_MOST_FORMS]
    turns = _turns(phonology, forms)
    for rule in phonology.rules:
        findings = [_miswritten(rule, phonology, forms)]
        findings += [_misapplied(step, phonology) for step in turns[rule]]
        # Many forms may show one fault, and then they have one remedy.
        found: dict[str, str] = {}
        for message, remedy in (each for some in findings for each in some):
            found.setdefault(remedy, message)
        for remedy, message in list(found.items())[:_MOST_PER_RULE]:
            yield Problem(rule.place, message, remedy, "warning")
        if names := _class_to_class(rule):
            message = (
                f"{names[0]} -> {names[1]} copies the context's {names[1]}, and pairs nothing off"
            )
            remedy = f"List the pairs: t -> d , p -> b. {_SOUNDS} write [-sonorant] -> [+voice]."
            yield Problem(rule.place, message, remedy, "note")


def _turns(phonology: Phonology, forms: Sequence[str]) -> dict[SoundRule, list[Application]]:
    """What each rule does to each form, even if that is nothing."""
    turns: dict[SoundRule, list[Application]] = {rule: [] for rule in phonology.rules}
    for form in forms:
        word = phonology.segmenter.split(form)
        with suppress(LimitError):  # which whoever derives the form will report
            for rule in phonology.rules:
                turns[rule].append(rule.apply(word)[-1])
                word = turns[rule][-1].after
    return turns


def _miswritten(
    rule: SoundRule, phonology: Phonology, forms: Sequence[str]
) -> Iterator[tuple[str, str]]:
    """Messages and remedies for what the text of a rule shows."""
    used = {each.name for each in rule.items if isinstance(each, Named)}
    classes = {"C", "V", *(each.name for each in phonology.variables)}
    everywhere = " ".join([*forms, *(each.text for each in phonology.rules)])
    is_vowel = len(rule.name) == 1 and (rule.name.islower() or rule.name in classes)
    if is_vowel and re.search(r"[^\W\d]:", everywhere):
        message = f"{rule.name}: is taken for the name of the rule {rule.text}"
        yield message, f"{_SOUNDS} it is a long vowel. Or give the rule a name before it."
    if hit := re.search(r"\w[₀⁰]|\b[^\W\d]0\b", rule.text):
        message = f"{hit[0]} is one {hit[0][0]} here, and not any number of them"
        yield message, f"{_SOUNDS} it is any number. Without it, write {hit[0][0]}*."
    if (hit := re.search(r"\w[ᵢⱼ₁-₉]", rule.text)) and hit[0][0] in classes:
        message = f"the {hit[0][1]} of {hit[0]} is a letter here, and no index"
        yield message, f"{_SOUNDS} it is one. Without it, write <{hit[0][0]}1>."
    for letter in sorted(rule.letters):
        base, *marks = list(unicodedata.normalize("NFD", letter))
        if marks and base in classes and letter not in "".join(forms):
            message = f"{letter} is a letter of its own here, and not any {base} with that mark"
            yield message, f"{_SOUNDS} it is that. Without it, list the changes: a -> ã , i -> ĩ."
    if name := _copied_twice(rule):
        message = f"{name} stands in the output, so each {name} of this rule is the same sound"
        yield message, f"{_SOUNDS} only an index ties them. Without it, number the copy: <{name}1>."
    hit = _LIKE_NOTHING.search(rule.text)
    if hit and hit[1] not in "".join(forms) and not _VOWEL_CHANGE.search(rule.text):
        yield (
            f"{hit[1]} is read as a sound here, though it looks like ∅",
            "Write ∅ or 0 for nothing, with or without `sounds`.",
        )
    if hit := re.search(r"\((optional(ly)?|opt\.?|iterative(ly)?)\)", rule.text):
        message = f"{hit[0]} is read as letters that may stand there"
        if "iter" in hit[0]:
            yield message, "To spread rightward write // for the slash, and leftward \\\\."
        yield message, f"Write the arrow as (->). {_SOUNDS} this is understood too."
    for variable in (each for each in phonology.variables if each.name in used):
        if inner := variable_inside(variable, [*classes, *re.findall("[A-Z]", variable.pattern)]):
            message = (
                f"a type cannot name a variable: in {variable.name}, <{inner}> is just letters"
            )
            yield (
                message,
                "Write its items in the rule itself, as in / (C) V __; see also `sounds`.",
            )
        yield from _split_in_class(rule, variable.pattern, variable.name, phonology, forms)


def _copied_twice(rule: SoundRule) -> str:
    """A variable with no number that is one string because it is copied, and that recurs."""
    for change in rule.changes:
        for context in rule.contexts:
            items = patterns.items_of(context.left + change.target + context.right)
            names = Counter(x.name for x in items if isinstance(x, Named) and x.is_bound)
            for name, count in names.items():
                in_target = sum(isinstance(x, Named) and x.name == name for x in change.target)
                # V V -> V is the usual way to say that two like vowels become one.
                if count > in_target > 0 and not name[-1].isdigit():
                    return name
    return ""


def _class_to_class(rule: SoundRule) -> tuple[str, ...]:
    """The names in a change from one variable to another, where neither has a number."""
    for change in rule.changes:
        names = [each.name for each in (*change.target, *change.output) if isinstance(each, Named)]
        is_pair = len(change.target) == len(change.output) == 1 and len(set(names)) == 2
        if is_pair and not any(name[-1].isdigit() for name in names):
            return tuple(names)
    return ()


def _split_in_class(
    rule: SoundRule, pattern: str, name: str, phonology: Phonology, forms: Sequence[str]
) -> Iterator[tuple[str, str]]:
    """A declared segment in a class, where one of its letters never stands by itself."""
    alone = {each for form in forms for each in phonology.segmenter.split(form)}
    members = " ".join(re.findall(r"\[[^\]]*\]", pattern))
    for segment in (each for each in phonology.segmenter.declared if each in alone):
        is_split = len(segment) > 1 and segment in members and not alone.issuperset(segment)
        if is_split and segment not in rule.letters:
            message = f"the class of {name} has the letters of {segment}, and not that segment"
            yield message, f"Write it outside the brackets: […]|{segment}"


def _misapplied(step: Application, phonology: Phonology) -> Iterator[tuple[str, str]]:
    """Messages and remedies for a rule that takes a transcription's segments apart."""
    rule, word = step.rule, step.before
    for site in step.sites:
        cuts = (at for at in (site.start, site.end) if 0 < at < len(word))
        for at in (each for each in cuts if _belongs_before(word, each, rule)):
            whole = word[at - 1] + word[at]
            message = (
                f"{whole} is two segments here, so {rule.title} splits it: {marked(word, [site])}"
            )
            yield message, f"{_SOUNDS} it is one. Without it, declare it: segments {whole}"
    misses = f"{rule.title} does not apply to {''.join(word)}"
    loose = [at for at in range(1, len(word)) if _belongs_before(word, at, rule)]
    for at in loose:
        if _has_more_sites(step, (*word[:at], *word[at + 1 :])):
            yield (
                f"{word[at]} is a segment of its own here, so {misses}",
                f"{_SOUNDS} {word[at]} belongs to its letter.",
            )
    plain = tuple(map(_without_accent, word))
    accented = [
        a for a, b in zip(word, plain, strict=True) if a != b and a not in phonology.letters
    ]
    if accented and _has_more_sites(step, plain):
        message = f"{accented[0]} is another letter than {_without_accent(accented[0])} here"
        message += f", so {misses}"
        yield message, f"{_SOUNDS} a letter matches with any accent. Without it, list both."
    joined = tuple(each for each in word if each != BOUNDARY)
    is_unheeded = joined != word and not any(map(_names_boundary, phonology.rules))
    if is_unheeded and _has_more_sites(step, joined):
        later = phonology.rules[phonology.rules.index(rule) + 1 :]
        remover = next((each for each in later if each.letters == {BOUNDARY}), None)
        remedy = f"Move it below the rule at {remover.place}, or write" if remover else "Write"
        remedy += f" (+) in its context. {_SOUNDS} a rule reads across it."
        yield f"+ is a segment here, so {misses}", remedy


def _belongs_before(word: Segments, at: int, rule: SoundRule) -> bool:
    """Whether a transcription would join a segment to the one before, and the rule ignores that."""
    is_length = word[at] == ":" and word[at - 1] in "aeiouyɛɔæøəɪʊ"
    is_modifier = (word[at] in _MODIFIERS or is_length) and word[at] not in rule.letters
    return is_modifier or word[at - 1].endswith(TIE)


def _has_more_sites(step: Application, other: Segments) -> bool:
    try:
        return len(step.rule.apply(other)[-1].sites) > len(step.sites)
    except LimitError:
        return False


def _names_boundary(rule: SoundRule) -> bool:
    """Whether a rule has + for any purpose but to delete it."""
    sides = (item for each in rule.contexts for item in patterns.items_of(each.left + each.right))
    in_context = any(isinstance(item, OneOf) and BOUNDARY in item.listed for item in sides)
    return in_context or (BOUNDARY in rule.letters and len(rule.letters) > 1)


def _without_accent(segment: str) -> str:
    letters = (x for x in unicodedata.normalize("NFD", segment) if x not in _ACCENTS)
    return unicodedata.normalize("NFC", "".join(letters)) or segment
