"""Why a word has its readings or its forms, or why it has none."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from crs.core.rewriting import Dictionary, State
from crs.explain.cells.projection import has_cells
from crs.explain.proofs.prover import MOST_PROOFS, Derivation, Proof, Prover
from crs.explain.trace import overview
from crs.explain.trace.overview import Heading, Tree
from crs.explain.trace.searches import Analysis, Search, Synthesis
from crs.explain.trace.unknown import Unknown
from crs.explain.why.candidates import Likelihood
from crs.explain.why.nearby import nearby_words
from crs.explain.why.underived import why_not_derived
from crs.language.formation.rules import ChainLink
from crs.lookup.entries import Entries
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, FirstForms, Reading, note_on
from crs.lookup.spellings import spellings
from crs.lookup.words import Lookup


class Overview(NamedTuple):
    headings: list[Heading]
    trees: list[Tree]


class Traced(NamedTuple):
    """All that a trace can show of one question.

    `requested` is None in an analysis. `reasons` say why there are no readings.

    `searches` are the engine's own. `overview` gives the author's view, where that is another.
    A phrase has `words`: what each one does, and the trace of one that inflects.
    """

    word: str
    requested: str | None
    readings: Sequence[Reading]
    prover: Prover
    searches: Sequence[Search]
    reasons: Sequence[str]
    overview: Callable[[], Overview] | None = None
    suggestions: Sequence[str] = ()
    words: Sequence[tuple[str, Traced | None]] = ()

    @property
    def title(self) -> str:
        if self.requested is None:
            return f"analysis of {self.word}"
        return f"synthesis of {self.word} {{{self.requested}}}"

    def proofs(self) -> list[Proof]:
        if self.words:
            return [proof for _, word in self.words if word for proof in word.proofs()]
        backward = self.requested is None
        each = (self.prover.proofs(reading, backward=backward) for reading in self.readings)
        return [proof for proofs in each for proof in proofs]

    def formations(self) -> list[tuple[ChainLink, ...]]:
        """How the derived entries among the solutions come to be in the dictionary."""
        description = self.prover.description
        if description.formation is None:
            return []
        entries = {each[:2]: each for each in _derivations(self.prover, self.readings)}
        chains = (islice(each.chains(description), MOST_PROOFS + 1) for each in entries.values())
        return [chain for own in chains for chain in own if chain]

    def remarks(self) -> list[str]:
        grounds = filter(None, map(self.prover.grounds, () if self.words else self.readings))
        remarks = [text for each in grounds for text in each.remarks]
        return list(dict.fromkeys(filter(None, [*remarks, note_on(self.readings)])))


def analysis_trace(
    interpreter: Interpreter,
    word: str,
    readings: Sequence[Reading],
    guessed: Sequence[tuple[str, str]],
    likelihood: Likelihood | None = None,
) -> Traced:
    """Trace a word's analysis.

    `readings` are the final answers. Any `guessed` entries stand in for the dictionary.
    """
    description = interpreter.description
    prover = Prover(interpreter, dictionary_of(guessed) if guessed else None)
    if not readings:
        return _unknown(interpreter, word, prover, likelihood)
    dictionary = dictionary_of(guessed) if guessed else description.labels
    derivations = _derivations(prover, readings)
    searches = [
        Analysis(description, form, dictionary, each)
        for form, each in _grouped(derivations, lambda each: each.form).items()
    ]

    def in_cells() -> Overview:
        by_spelling = _grouped(derivations, lambda each: each.surface)
        trees = [
            overview.analysis_tree(interpreter, each, likelihood, is_part=len(spelling) < len(word))
            for spelling, each in by_spelling.items()
        ]
        return Overview(overview.headings(interpreter, prover, readings), trees)

    shown = in_cells if has_cells(description) else None
    return Traced(word, None, readings, prover, searches, (), shown)


def _unknown(
    interpreter: Interpreter, word: str, prover: Prover, likelihood: Likelihood | None
) -> Traced:
    """Trace a word with no reading: the entries that would give it one, and words near it."""
    description = interpreter.description
    forms = spellings(word, description.settings.capitals)
    unknown = {form: Unknown(interpreter, form, likelihood) for form in (forms[0], forms[-1])}
    searches = [
        Analysis(description, underlying, description.labels, (), misses)
        for form, each in unknown.items()
        for underlying, misses in (_grouped(each.misses, lambda x: x.form) or {form: []}).items()
    ]

    usual = unknown[forms[-1] if word.isupper() else forms[0]]
    best = next((each for each in unknown.values() if each.meets_an_entry), usual)

    def in_cells() -> Overview:
        tree = overview.missed_tree(description, best.misses, best.count)
        return Overview([], [tree] if tree.dead_ends else [])

    near = nearby_words(word, description, Lookup(interpreter).analyze)
    shown = in_cells if has_cells(description) else None
    reasons = [*_underived(interpreter, [word, *(x.lemma for x in best.misses)]), *best.reasons()]
    return Traced(word, None, (), prover, searches, reasons, shown, near)


def _underived(interpreter: Interpreter, lemmas: Sequence[str]) -> list[str]:
    """Why the first of some lemmas that a `derive` line nearly makes is no entry."""
    reasons = (why_not_derived(interpreter, lemma) for lemma in dict.fromkeys(lemmas))
    return list(islice(filter(None, reasons), 1))


def synthesis_trace(
    interpreter: Interpreter,
    lemma: str,
    requested: frozenset[str],
    readings: Sequence[Reading],
    labels: Sequence[str],
    source: str,
) -> Traced:
    """Trace a lemma's synthesis.

    `labels` are those of the lemma's entries, which `source` may say are guessed.
    """
    description = interpreter.description
    guessed = dictionary_of([(lemma, label) for label in labels]) if source == GUESS else None
    prover = Prover(interpreter, guessed)
    entries = [
        State(word, label, interpreter.completed(label, requested))
        for label in labels
        for word in interpreter.words(lemma, label)
    ]
    entries += [State(*derivation[:3]) for derivation in _derivations(prover, readings)]
    depth = readings.depth if isinstance(readings, FirstForms) else None
    searches = [Synthesis(description, entry, source, depth) for entry in dict.fromkeys(entries)]
    searches.sort(key=lambda search: not search.goals()[0].is_solution)
    reasons = []
    if not readings:
        from crs.explain.why.inquiry import explain  # slow to import, and seldom needed

        reasons.append(explain(interpreter, lemma, requested, None).reason)

    def in_cells() -> Overview:
        trees = list(map(overview.synthesis_tree, searches))
        return Overview(overview.headings(interpreter, prover, readings), trees)

    asked, shown = (
        description.features.text(requested),
        in_cells if has_cells(description) else None,
    )
    return Traced(lemma, asked, readings, prover, searches, reasons, shown)


def word_trace(entries: Entries, reading: Reading) -> Traced:
    """Trace the cell that a word has in a phrase, where it may be spelt otherwise."""
    _, lemma, meanings, _, _ = reading
    cell, interpreter = entries.cell(lemma, meanings), entries.rules()
    labels, source = entries.labels(lemma, cell, meanings.issubset)
    own = entries.readings(lemma, cell, meanings.issubset) or Lookup(interpreter).inflect(
        lemma, meanings
    )
    return synthesis_trace(interpreter, lemma, meanings, own, labels, source)


def phrase_trace(
    interpreter: Interpreter,
    phrase: str,
    requested: frozenset[str],
    readings: Sequence[Reading],
    words: Sequence[tuple[str, Traced | None]],
    reasons: Sequence[str],
) -> Traced:
    asked = interpreter.description.features.text(requested)
    return Traced(phrase, asked, readings, Prover(interpreter), (), reasons, words=words)


def dictionary_of(entries: Sequence[tuple[str, str]]) -> Dictionary:
    labels: dict[str, list[str]] = {}
    for lemma, label in dict.fromkeys(entries):
        labels.setdefault(lemma, []).append(label)
    return lambda word: labels.get(word, ())


def _derivations(prover: Prover, readings: Sequence[Reading]) -> list[Derivation]:
    """The derivations behind some readings, each once, though many compounds may share a part."""
    grounds = filter(None, map(prover.grounds, readings))
    found = {id(each): each for ground in grounds for piece in ground.pieces for each in piece}
    return list(found.values())


def _grouped(
    derivations: Sequence[Derivation], key: Callable[[Derivation], str]
) -> dict[str, list[Derivation]]:
    groups: dict[str, list[Derivation]] = {}
    for derivation in derivations:
        groups.setdefault(key(derivation), []).append(derivation)
    return groups
