"""Rechecking a proof that was saved before its bundled grammar was rewritten.

Its rules are gone, so they are taken as the file states them. The proof of *evler* still stands if
each step does what its own rule says, from the entry *ev* to the form, and if today's grammar also
reads *evler* as the plural of *ev*. Today's entry may have further inherent meanings.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from crs.core.rewriting import State
from crs.core.system import FINAL
from crs.errors import RequestError
from crs.explain.proofs.verification import SavedDerivation, SavedProof, SavedStep, lasting_label
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, LEXICON, Meanings
from crs.lookup.words import Lookup


class _Claim(NamedTuple):
    form: str
    lemma: str
    meanings: frozenset[str]


def still_stands(interpreter: Interpreter, proof: SavedProof) -> bool:
    """Whether the steps follow from one another, and today's grammar gives the conclusion."""
    boundary = interpreter.description.system.boundary
    derived = [_derived(each, proof.is_backward, boundary) for each in proof.derivations]
    claims = [claim for claim in derived if claim]
    is_guess = any(each.source == GUESS for each in proof.derivations)
    if len(claims) < len(derived) or proof.source != (GUESS if is_guess else LEXICON):
        return False
    declared = interpreter.description.features.position.keys()
    if not all(claim.meanings <= declared for claim in claims):
        return False
    if not _gives(Lookup(_Claimed(interpreter, claims)), proof, frozenset()):
        return False
    if is_guess:
        pairs = zip(proof.derivations, claims, strict=True)
        return all(_is_made_today(interpreter, *pair) for pair in pairs)
    return _gives(Lookup(interpreter), proof, _inherent(interpreter, proof))


def _derived(saved: SavedDerivation, is_backward: bool, boundary: str) -> _Claim | None:
    """What a derivation shows, if its steps follow from one another."""
    states = [saved.start, *(step.state for step in saved.steps)]
    entry, final = (states[-1], states[0]) if is_backward else (states[0], states[-1])
    if (final.label, final.meanings) != (FINAL, frozenset()) or not final.word.endswith(boundary):
        return None
    word = saved.lemma + boundary if saved.label == FINAL else saved.lemma
    if (entry.word, entry.label) != (word, saved.label):
        return None
    for state, step in zip(states, saved.steps, strict=False):
        if not (step.rule.meanings <= entry.meanings and _follows(state, step, is_backward)):
            return None
    form = final.word.removesuffix(boundary)
    if saved.sounds and not saved.sounds.follow_from(form):
        return None
    return _Claim(saved.sounds.surface if saved.sounds else form, saved.lemma, entry.meanings)


def _follows(state: State, step: SavedStep, is_backward: bool) -> bool:
    """Whether a step leads on from this state by the rule that it states."""
    rule = step.rule
    before, after = (step.state, state) if is_backward else (state, step.state)
    meanings = state.meanings | rule.meanings if is_backward else state.meanings - rule.meanings
    return (
        before.label in rule.labels
        and after.label in rule.continuations
        and step.state.meanings == meanings
        and (before.word, after.word) == (_filled(rule.left, step), _filled(rule.right, step))
    )


def _filled(side: str, step: SavedStep) -> str:
    """A side with its bindings. A variable is written `<S>` or, in a raw quintuple, bare."""
    values = {
        f"<{name}>" if f"<{name}>" in step.rule.left else name: value
        for name, value in step.bindings.items()
    }
    variables = "|".join(map(re.escape, sorted(values, key=len, reverse=True)))
    return re.sub(variables, lambda hit: values[hit[0]], side) if values else side


def _gives(lookup: Lookup, proof: SavedProof, further: frozenset[str]) -> bool:
    """Whether the conclusion is a reading, with at most these further meanings."""
    try:
        if proof.is_backward:
            readings = lookup.analyze(proof.form)
        else:
            readings = lookup.inflect(proof.lemma, proof.meanings)
    except RequestError:
        return False
    return any(
        (each.form, each.lemma) == (proof.form, proof.lemma)
        and proof.meanings <= frozenset(each.meanings) <= proof.meanings | further
        for each in readings
    )


def _inherent(interpreter: Interpreter, proof: SavedProof) -> frozenset[str]:
    """The meanings that are inherent today in the entries of a proof."""
    description = interpreter.description
    lemmas = {proof.lemma, *(each.lemma for each in proof.derivations)}
    labels = (label for lemma in lemmas for label in description.labels(lemma))
    patterns = (description.patterns[label] for label in labels if label in description.patterns)
    return frozenset(meaning for pattern in patterns for meaning in pattern.inherent)


def _is_made_today(interpreter: Interpreter, saved: SavedDerivation, claim: _Claim) -> bool:
    """Whether today's rules make the form. A guessed entry is assumed, as in any proof."""
    labels = interpreter.description.labels(claim.lemma)
    if saved.source == GUESS:
        labels = [x for x in interpreter.description.patterns if lasting_label(x) == saved.label]
    return any(
        reading.form == claim.form
        for label in labels
        for reading in interpreter.entry_forms(claim.lemma, label, claim.meanings)
    )


class _Claimed:
    """An engine that knows only what the derivations show."""

    def __init__(self, interpreter: Interpreter, claims: list[_Claim]) -> None:
        self.vocabulary = interpreter.vocabulary
        self._claims = claims

    def knows(self, lemma: str) -> bool:
        return any(claim.lemma == lemma for claim in self._claims)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        return self.vocabulary.in_order(each[1:] for each in self._claims if each.form == word)

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        fitting = (x for x in self._claims if x.lemma == lemma and requested <= x.meanings)
        return [(claim.form, self.vocabulary.meanings(claim.meanings)) for claim in fitting]
