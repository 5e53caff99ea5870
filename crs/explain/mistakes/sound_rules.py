"""Checks of a phonology on the lexicon's forms: rules that change none, and symbols that stay."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from crs.core.sides import literal_suffix
from crs.errors import LimitError, Problem
from crs.explain.mistakes.sample import Sample
from crs.explain.mistakes.written import WrittenGrammar, letters_of
from crs.explain.sounds.obstacles import missed_sites
from crs.language.description import Description
from crs.phonology.cascade import SoundDerivation
from crs.phonology.patterns import NO_BINDINGS, OneOf, advanced
from crs.phonology.rules import Application, SoundRule, UndecidedError
from crs.phonology.segments import Segments

_MOST_EXAMINED = 1_000
_BOUNDARIES = "+^="


class _Stage(NamedTuple):
    """A word on its way, with the rule that has just made it."""

    word: Segments
    maker: SoundRule | None


def sound_problems(description: Description, *, has_all_words: bool) -> Iterator[Problem]:
    """The warnings about a phonology. A rule with a known fault is not also called idle."""
    phonology = description.phonology
    if not phonology.rules:
        return
    from crs.explain.sounds import classes, disputes
    from crs.explain.sounds.derivations import form_warnings

    survey = _Survey(description)
    found = [*survey.failures(), *form_warnings(phonology, survey.underlying)]
    if phonology.system:
        met = {each.message for each in found}
        found += [each for each in classes.warnings(phonology) if each.message not in met]
        found += [] if survey.underlying else disputes.notes_without_words(phonology)
    yield from found
    explained = {str(each.place) for each in found if each.severity != "note"}
    for problem in survey.idle_rules() if has_all_words else ():
        if str(problem.place) not in explained:
            yield problem
    yield from survey.surfacing_symbols()


class _Survey:
    def __init__(self, description: Description) -> None:
        self._description = description
        self._phonology = description.phonology
        self._sample = sample = Sample(description)
        self._forms, self._is_whole = sample.underlying, sample.has_all_forms
        # What has stopped the derivation of some form, by the rule's file and line.
        self._failures: dict[str, Problem] = {}

    @property
    def underlying(self) -> list[str]:
        return [form for _, form in self._forms]

    def failures(self) -> list[Problem]:
        """The limits and undecided changes that forms run into, the first for each rule."""
        rules = self._phonology.rules
        may_fail = self._phonology.system or any(x.is_optional for r in rules for x in r.changes)
        for form in self.underlying[: None if may_fail else _MOST_EXAMINED]:
            self._surface(form)
        return list(self._failures.values())

    def idle_rules(self) -> Iterator[Problem]:
        idle = dict.fromkeys(self._phonology.written)
        examined: list[SoundDerivation] = []
        for _, form in self._forms:
            if not idle:
                return
            for derivation in self._derivations(form):
                if len(examined) < _MOST_EXAMINED:
                    examined.append(derivation)
                for application in derivation.applications:
                    idle.pop(application.rule, None)
        # A form that could not be derived may be the very one that a rule is for.
        for rule in idle if examined and not self._failures else ():
            # After an optional rule, another rule may have made the same form first.
            courses = [self._course(rule, each) for each in examined]
            if any(rule.alters(stages[turn].word) for stages, turn in courses):
                continue
            reason, remedy = self._misspelt(rule) or _why_idle(rule, courses)
            scope = "" if self._is_whole else f" in {len(self._forms):,} sampled forms"
            message = f"the sound rule {rule.title} never applies{scope}: {reason}"
            yield Problem(rule.place, message, remedy, "warning" if self._is_whole else "note")

    def surfacing_symbols(self) -> Iterator[Problem]:
        abstract = self._abstract_symbols()
        texts = ((w, " ".join(self._sample.surface_forms(w, x))) for w, x in self._sample.entries)
        tainted = {lemma for lemma, text in texts if any(symbol in text for symbol in abstract)}
        for lemma, underlying in self._forms:
            suspects = [symbol for symbol in abstract if lemma in tainted and symbol in underlying]
            for form in self._surface(underlying) if suspects else ():
                # A capital that starts the lemma too is a name's.
                rest = form[1:] if form[:1] == lemma[:1] and lemma[:1].isupper() else form
                for symbol in (each for each in suspects if each in rest and each in abstract):
                    yield self._surfaced(symbol, abstract.pop(symbol), underlying, form)

    def _misspelt(self, rule: SoundRule) -> tuple[str, str] | None:
        declared = WrittenGrammar(self._description).variables.names.places
        for word in re.findall(r"\w[\w-]{2,}", rule.text):
            if word not in declared and (near := get_close_matches(word, declared, 1, 0.75)):
                return f"{word} is no variable, and so is just letters", f"Did you mean {near[0]}?"
        return None

    def _course(self, rule: SoundRule, derivation: SoundDerivation) -> tuple[list[_Stage], int]:
        """A derivation's stages, and the number of the one that a rule gets."""
        earlier = self._phonology.rules[: self._phonology.rules.index(rule)]
        stages = [_Stage(each.after, each.rule) for each in derivation.applications]
        turn = sum(stage.maker in earlier for stage in stages)
        return [_Stage(derivation.segments, None), *stages], turn

    def _abstract_symbols(self) -> dict[str, SoundRule | None]:
        """Capitals and signs that rules rewrite and none makes, each with its last rule."""
        description, rules = self._description, self._phonology.rules
        suffixes = "".join({literal_suffix(rule.right[1:]) for rule in description.system.rules})
        written = "".join(letters_of(rule.right) for rule in description.system.rules)
        symbols: dict[str, SoundRule | None] = dict.fromkeys(
            [*filter(str.isupper, sorted(suffixes)), *(c for c in _BOUNDARIES if c in written)]
        )
        for rule in rules:
            for item in (item for change in rule.changes for item in change.target):
                symbols |= dict.fromkeys(item.listed if isinstance(item, OneOf) else (), rule)
        made = {each for rule in rules for change in rule.changes for each in change.output}
        has_case = any(word != word.upper() for word in description.dictionary)
        return {
            symbol: rule
            for symbol, rule in symbols.items()
            if symbol not in made and symbol != description.system.boundary
            if any(_is_sign(c) or (has_case and c.isupper()) for c in symbol)
        }

    def _surfaced(self, symbol: str, rule: SoundRule | None, underlying: str, form: str) -> Problem:
        message = f"the abstract symbol {symbol} reaches the surface in {form}"
        message += f", from {underlying}" if underlying != form else ""
        outcome = "…" if symbol.isalpha() else "∅"
        remedy = f"Add a rule with no context, for where no other applies: {symbol} -> {outcome}"
        writers = (r for r in self._description.system.rules if symbol in letters_of(r.right))
        place = rule.place if rule else next(writers).origin.place
        return Problem(place, message, remedy, "warning")

    def _derivations(self, form: str) -> list[SoundDerivation]:
        try:
            return self._phonology.derivations(form)
        except LimitError as error:
            self._note(error, form)
            return []

    def _surface(self, form: str) -> list[str]:
        try:
            return self._phonology.surface(form)
        except LimitError as error:
            self._note(error, form)
            return []

    def _note(self, error: LimitError, form: str) -> None:
        if isinstance(error, UndecidedError):
            problem = error.problems[0]
        else:
            rule = next((r for r in self._phonology.rules if f"{r.place}: " in str(error)), None)
            place = rule.place if rule else self._phonology.rules[0].place
            message, _, remedy = str(error).removeprefix(f"{place}: ").rpartition("; ")
            remedy = f"{remedy.capitalize()}. Until then, no rule is checked on {form}."
            problem = Problem(place, message, remedy, "warning")
        self._failures.setdefault(str(problem.place), problem)


def _why_idle(rule: SoundRule, courses: list[tuple[list[_Stage], int]]) -> tuple[str, str]:
    """The reason, and a remedy."""
    if found := next(filter(None, (_out_of_order(rule, *each) for each in courses)), None):
        return found
    inputs = {stages[turn].word for stages, turn in courses}
    letters = {segment for word in inputs for segment in word}
    named = (item.listed for item in rule.items if isinstance(item, OneOf) and not item.is_open)
    unknown = [min(each) for each in named if len(each) == 1 and not each & {*letters, ""}]
    if capital := next((each for each in unknown if each.isupper()), None):
        remedy = f"If it is a class of sounds, declare it: variable {capital} = [ptk]"
        remedy = f"If a table writes it, no word reaches that table. {remedy}"
        return f"no form has the letter {capital}", remedy
    word = next((word for word in sorted(inputs) if _has_target(rule, word)), None)
    if word is None:
        remedy = "Correct the target, add a word for it, or remove the rule."
        if any(change.target[1:] for change in rule.changes):
            remedy = f"Letters side by side are a sequence, and not a choice. {remedy}"
        return "no form has its target when its turn comes", remedy
    missed = ((x, y.site) for x in inputs for y in missed_sites(Application(rule, x, x, ())))
    if not any(_has_target(rule, each[site.start : site.end]) for each, site in missed):
        return "its output is no different from its target", "Look at what follows the arrow."
    remedy = "Trace that form, and compare it with the context. A boundary is a segment too."
    return f"its context holds in no form, not even in {''.join(word)}", remedy


def _out_of_order(rule: SoundRule, stages: list[_Stage], turn: int) -> tuple[str, str] | None:
    fitting = [n for n, stage in enumerate(stages) if rule.alters(stage.word)]
    if earlier := [number for number in fitting if number < turn]:
        word, (after, other) = stages[earlier[-1]].word, stages[earlier[-1] + 1]
        assert other is not None
        reason = f"it would fit {''.join(word)}, but {other.title} has made that {''.join(after)}"
        fault = f"Either the rule at {other.place} applies too widely"
        return reason, f"{fault}, or the order is wrong: then move this one above it."
    if fitting:
        word, other = stages[fitting[0]]
        assert other is not None
        reason = f"it would fit {''.join(word)}, which {other.title} makes only later"
        return (
            reason,
            f"Either its context is wrong, or the order is: then move it below {other.place}.",
        )
    return None


def _has_target(rule: SoundRule, word: Segments) -> bool:
    starts = {(at, NO_BINDINGS) for at in range(len(word) + 1)}
    return any(advanced(change.target, word, starts, 1) for change in rule.changes)


def _is_sign(character: str) -> bool:
    """No letter, tone number, or punctuation that words are spelt with."""
    return unicodedata.category(character)[0] in "PS" and character not in "-'’.:·"
