"""Why a word has its readings or its forms, or why it has none."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from crs.core.rewriting import Dictionary, State
from crs.explain.proofs.prover import Derivation, Proof, Prover
from crs.explain.trace.searches import Analysis, Search, Synthesis
from crs.explain.why.inquiry import explain
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, Reading
from crs.lookup.spellings import spellings


class Traced(NamedTuple):
    """`requested` is None in an analysis. `reasons` say why there are no readings."""

    word: str
    requested: str | None
    readings: Sequence[Reading]
    prover: Prover
    searches: Sequence[Search]
    reasons: Sequence[str]

    @property
    def title(self) -> str:
        if self.requested is None:
            return f"analysis of {self.word}"
        return f"synthesis of {self.word} {{{self.requested}}}"

    def proofs(self) -> list[Proof]:
        backward = self.requested is None
        each = (self.prover.proofs(reading, backward=backward) for reading in self.readings)
        return [proof for proofs in each for proof in proofs]

    def remarks(self) -> list[str]:
        grounds = filter(None, map(self.prover.grounds, self.readings))
        return list(dict.fromkeys(text for each in grounds for text in each.remarks))


def analysis_trace(
    interpreter: Interpreter,
    word: str,
    readings: Sequence[Reading],
    guessed: Sequence[tuple[str, str]],
) -> Traced:
    """`readings` are the final answers. Any `guessed` entries stand in for the dictionary."""
    description = interpreter.description
    dictionary = _dictionary_of(guessed) if guessed else description.labels
    prover = Prover(interpreter, dictionary)
    if not readings:
        from crs.explain.trace.unknown import Unknown

        forms = spellings(word, description.settings.capitals)
        unknown = {form: Unknown(interpreter, form) for form in (forms[0], forms[-1])}
        misses = [Analysis(description, f, dictionary, (), u.misses()) for f, u in unknown.items()]
        return Traced(word, None, readings, prover, misses, unknown[forms[-1]].reasons())
    by_form: dict[str, list[Derivation]] = {}
    for derivation in _derivations(prover, readings):
        by_form.setdefault(derivation.form, []).append(derivation)
    searches = [Analysis(description, form, dictionary, each) for form, each in by_form.items()]
    return Traced(word, None, readings, prover, searches, ())


def synthesis_trace(
    interpreter: Interpreter,
    lemma: str,
    requested: frozenset[str],
    readings: Sequence[Reading],
    labels: Sequence[str],
    source: str,
) -> Traced:
    """`labels` are those of the lemma's entries, which `source` may say are guessed."""
    description = interpreter.description
    guessed = _dictionary_of([(lemma, label) for label in labels]) if source == GUESS else None
    prover = Prover(interpreter, guessed)
    entries = [State(lemma, label, interpreter.completed(label, requested)) for label in labels]
    entries += [State(*derivation[:3]) for derivation in _derivations(prover, readings)]
    searches = [Synthesis(description, entry, source) for entry in dict.fromkeys(entries)]
    searches.sort(key=lambda search: not search.goals()[0].is_solution)
    reasons = []
    if not readings:
        reasons.append(explain(interpreter, lemma, requested, None).reason)
    return Traced(lemma, description.features.text(requested), readings, prover, searches, reasons)


def _dictionary_of(entries: Sequence[tuple[str, str]]) -> Dictionary:
    labels: dict[str, list[str]] = {}
    for lemma, label in dict.fromkeys(entries):
        labels.setdefault(lemma, []).append(label)
    return lambda word: labels.get(word, ())


def _derivations(prover: Prover, readings: Sequence[Reading]) -> list[Derivation]:
    """Each once, though many compounds may share a part."""
    grounds = filter(None, map(prover.grounds, readings))
    found = {id(each): each for ground in grounds for piece in ground.pieces for each in piece}
    return list(found.values())
