"""Rechecking a saved proof against a morphology, step by step and without searching.

Nothing in the file is trusted: each saved rule only picks out a real one, which is then applied.
The expansion numbers its own labels and variables, and edits renumber them, so a proof names them
without their numbers and the check follows every real label that such a name can stand for.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from crs.core.rewriting import State, entry_state, finished_word, form_state
from crs.core.sides import Side, Variable, substitute, variables_of
from crs.core.system import FINAL, Rule
from crs.explain.proofs.sounds import SavedSounds, sound_flaw
from crs.language.formation.rules import Lexeme
from crs.language.notation import type_text
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, LEXICON, Meanings
from crs.lookup.words import Lookup


class SavedRule(NamedTuple):
    labels: frozenset[str]
    meanings: frozenset[str]
    left: str
    right: str
    continuations: frozenset[str]


class SavedStep(NamedTuple):
    rule: SavedRule
    bindings: dict[str, str]
    state: State


class SavedLink(NamedTuple):
    """A base, and the name of the `derive` line that makes the next base of it, or the entry."""

    lemma: str
    label: str
    name: str


class SavedDerivation(NamedTuple):
    lemma: str
    label: str
    source: str
    start: State
    steps: list[SavedStep]
    sounds: SavedSounds | None = None
    formation: Sequence[SavedLink] = ()


class SavedProof(NamedTuple):
    is_backward: bool
    form: str
    lemma: str
    meanings: frozenset[str]
    source: str
    derivations: list[SavedDerivation]


def lasting_label(label: str) -> str:
    return re.sub(r"(?<=.)~\d+$", "", label)


def lasting_name(variable: Variable) -> str:
    is_generated = variable.excluded and re.fullmatch(r"other-\d+", variable.name)
    return "other" if is_generated else variable.name


def lasting_variable(variable: Variable) -> str:
    return variable.name if variable.bare else f"<{lasting_name(variable)}>"


def saved_rule(rule: Rule) -> SavedRule:
    def text(side: Side) -> str:
        return "".join(p if isinstance(p, str) else lasting_variable(p) for p in side)

    labels, continuations = map(lasting_label, rule.labels), map(lasting_label, rule.continuations)
    return SavedRule(
        frozenset(labels),
        rule.meanings,
        text(rule.left),
        text(rule.right),
        frozenset(continuations),
    )


def first_flaw(interpreter: Interpreter, proof: SavedProof) -> str | None:
    """The first part of a proof that does not hold, and why; None if all of it does."""
    checker = _Checker(interpreter, proof.is_backward)
    try:
        facts = [checker.derivation(each) for each in proof.derivations]
    except _FlawError as flaw:
        return str(flaw)
    guesses = [each for each in proof.derivations if each.source == GUESS]
    if proof.source != (GUESS if guesses else LEXICON):
        return f"the conclusion: its source is not {proof.source}"
    # Capitals, compounds, hyphens and shapes: the usual lookup, over the proved facts alone.
    lookup = Lookup(_Proved(interpreter, facts))
    if proof.is_backward:
        readings = lookup.analyze(proof.form)
    else:
        readings = lookup.inflect(proof.lemma, proof.meanings)
    if not any(reading[:3] == (proof.form, proof.lemma, proof.meanings) for reading in readings):
        return "the conclusion: it does not follow from the steps"
    return None


class _FlawError(Exception):
    def __init__(self, where: str, why: str) -> None:
        super().__init__(f"{where}: {why}")


class _Fact(NamedTuple):
    form: str
    lemma: str
    meanings: frozenset[str]
    labels: set[str]


class _Proved:
    """An engine that knows only what has been proved."""

    def __init__(self, interpreter: Interpreter, facts: list[_Fact]) -> None:
        self.vocabulary = interpreter.vocabulary
        self._interpreter = interpreter
        self._facts = facts

    def knows(self, lemma: str) -> bool:
        return self._interpreter.knows(lemma) or any(f.lemma == lemma for f in self._facts)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        return self.vocabulary.in_order(f[1:3] for f in self._facts if f.form == word)

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        return [
            (fact.form, self.vocabulary.meanings(fact.meanings))
            for fact in self._facts
            if fact.lemma == lemma
            if any(self._interpreter.completed(x, requested) == fact.meanings for x in fact.labels)
        ]


class _Checker:
    """Replays saved derivations by the real rules, and raises a `_FlawError` where one fails."""

    def __init__(self, interpreter: Interpreter, is_backward: bool) -> None:
        self._description = interpreter.description
        self._system = interpreter.description.system
        self._is_backward = is_backward
        self._steps = 0

    def derivation(self, saved: SavedDerivation) -> _Fact:
        return self._analysis(saved) if self._is_backward else self._synthesis(saved)

    def _synthesis(self, saved: SavedDerivation) -> _Fact:
        labels, meanings = self._entry_labels(saved), saved.start.meanings
        if saved.start != entry_state(self._system, saved.lemma, saved.label, meanings):
            raise _FlawError("the start", f"it is not the entry ({saved.lemma}, {saved.label})")
        self._require_unified("the start", meanings)
        end, last_labels = self._follow(saved, labels)
        form = finished_word(self._system, end)
        if form is None or FINAL not in last_labels or end.meanings:
            raise _FlawError("the end", "it is not a finished word in the state (0,{})")
        return _Fact(self._surface(saved, form), self._lemma(saved), meanings, labels)

    def _analysis(self, saved: SavedDerivation) -> _Fact:
        form = saved.start.word.removesuffix(self._system.boundary)
        if saved.start != form_state(self._system, form):
            raise _FlawError("the start", "it is not a finished word in the state (0,{})")
        form = self._surface(saved, form)
        end, last_labels = self._follow(saved, {FINAL})
        labels = self._entry_labels(saved) & last_labels
        if not labels or end != entry_state(self._system, saved.lemma, saved.label, end.meanings):
            raise _FlawError("the end", f"it is not the entry ({saved.lemma}, {saved.label})")
        return _Fact(form, self._lemma(saved), end.meanings, labels)

    def _surface(self, saved: SavedDerivation, underlying: str) -> str:
        """Check the sound rules' steps, and return the surface form.

        An analysis numbers the sound rules' steps from the surface, so the last comes first.
        """
        sounds = saved.sounds or SavedSounds([], underlying)
        if flaw := sound_flaw(self._description.phonology, underlying, sounds):
            done, why = flaw
            number = len(sounds.steps) - done if self._is_backward else done + 1
            is_saved = done < len(sounds.steps)
            raise _FlawError(f"step {self._steps + number}" if is_saved else "the surface", why)
        self._steps += len(sounds.steps)
        return sounds.surface

    def _entry_labels(self, saved: SavedDerivation) -> set[str]:
        """The real labels of the entry: a guessed one, a listed one, or one that is derived."""
        description, closure = self._description, self._description.closure
        entries = [*(each[:2] for each in saved.formation), (saved.lemma, saved.label)]
        word, label = entries[0]
        known: Iterable[str] = description.labels(word)
        if saved.source == GUESS:
            known = description.patterns
        elif closure:
            known = description.dictionary.get(word, ())
        labels = {each for each in known if lasting_label(each) == label}
        if not labels:
            why = "is not listed" if closure else "is not in D"
            raise _FlawError("the entry", f"({word}, {label}) {why}")
        for (base, _, name), (word, label) in zip(saved.formation, entries[1:], strict=True):
            links = (
                (x for y in labels for x in closure.links_from(Lexeme(base, y))) if closure else ()
            )
            made = (link.derived for link in links if link.rule.name == name)
            labels = {x.label for x in made if (x.word, lasting_label(x.label)) == (word, label)}
            if not labels:
                raise _FlawError(
                    "the entry", f"{name} does not derive ({word}, {label}) from {base}"
                )
        return labels

    def _lemma(self, saved: SavedDerivation) -> str:
        closure = self._description.closure
        return closure.lemma(saved.lemma) if closure and saved.formation else saved.lemma

    def _follow(self, saved: SavedDerivation, labels: set[str]) -> tuple[State, set[str]]:
        state = saved.start
        for step in saved.steps:
            self._steps += 1
            labels = self._step(state, labels, step, saved.start.meanings)
            state = step.state
        return state, labels

    def _step(
        self, state: State, labels: set[str], step: SavedStep, requested: frozenset[str]
    ) -> set[str]:
        """The real labels that the step can lead to from the real `labels` of the state."""
        where = f"step {self._steps}"
        index = self._system.by_continuation if self._is_backward else self._system.by_label
        rules = [
            rule
            for label in sorted(labels)
            for rule in index.get(label, ())
            if rule.meanings == step.rule.meanings and saved_rule(rule) == step.rule
        ]
        if not rules:
            raise _FlawError(where, f"the morphology has no such rule at the label {state.label}")
        faults = [self._fault(rule, state, step, requested) for rule in rules]
        if all(faults):
            raise _FlawError(where, faults[0])
        if self._is_backward:
            self._require_unified(where, step.state.meanings)
        return {
            label
            for rule, fault in zip(rules, faults, strict=True)
            for label in (rule.labels if self._is_backward else rule.continuations)
            if not fault and lasting_label(label) == step.state.label
        }

    def _fault(self, rule: Rule, state: State, step: SavedStep, requested: frozenset[str]) -> str:
        """What keeps the rule from making the step (Definitions 6 and 11), or nothing."""
        variables = {lasting_name(variable): variable for variable in variables_of(rule.left)}
        if variables.keys() != step.bindings.keys():
            return f"the rule's variables are {' '.join(variables) or 'none'}"
        substitution = {variables[name]: value for name, value in step.bindings.items()}
        for variable, value in substitution.items():
            if not variable.accepts(value):
                return f"{value!r} is not in t({lasting_name(variable)}) = {type_text(variable)}"
        before, after = substitute(rule.left, substitution), substitute(rule.right, substitution)
        onward, meanings = step.rule.continuations, state.meanings - rule.meanings
        if self._is_backward:
            before, after = after, before
            onward, meanings = step.rule.labels, state.meanings | rule.meanings
        elif not rule.meanings <= requested:
            return f"the rule uses {min(rule.meanings - requested)}, which is not in F"
        if before != state.word:
            return f"with these bindings the rule takes {before}, not {state.word}"
        if after != step.state.word:
            return f"with these bindings the rule gives {after}, not {step.state.word}"
        if step.state.label not in onward:
            return f"the rule does not lead to the label {step.state.label}"
        if meanings != step.state.meanings:
            return f"the rule leaves the meanings {{{self._description.features.text(meanings)}}}"
        return ""

    def _require_unified(self, where: str, meanings: frozenset[str]) -> None:
        undeclared = meanings - self._description.features.position.keys()
        if undeclared:
            raise _FlawError(where, f"the morphology has no meaning {min(undeclared)}")
        if clash := self._system.clash(meanings):
            raise _FlawError(where, f"{' and '.join(clash)} clash")
