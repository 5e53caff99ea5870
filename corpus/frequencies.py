"""Weights of our lemmas and tags, estimated from how common each form is.

A list of frequencies counts `metru` once, for `metr`, `metro` and `metrum` together. We suppose
that a reading's frequency is its lemma's times its tags', share each form out among its readings
in that proportion, estimate both anew, and repeat. `metrum` then gets little, since the forms that
are its alone are rare. crs/tagger/frequencies.py says how the weights are kept and used.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

import crs
from crs.base.characters import without_accents
from crs.morphology import workbench_of
from crs.tagger.candidates import nearest_to_form
from crs.tagger.frequencies import ending_key, lemma_key
from crs.tagger.hashed import HashedWeights

_ROUNDS = 25
# The share of its lemma that tags with no weight are taken to have.
RAREST_TAGS = 1e-5
# The share of a word's occurrences in the list that were typed without their accents.
_TYPED_BARE = 0.01
# A smaller correction, as a logarithm, is not worth its room.
_WORTH_KEEPING = 0.4
# For each form, the lemma and tags of each reading.
Analyses = dict[str, list[tuple[str, str]]]


def estimated(
    morphology: crs.Morphology, frequencies: Mapping[str, float]
) -> tuple[HashedWeights, set[str]]:
    """The weights, and the listed forms that the lexicon knows.

    A frequency is counted in units of half the list's lowest, which an unlisted lemma then has.
    """
    unit = min(frequencies.values()) / 2
    counts = {form: share / unit for form, share in frequencies.items() if form.isalpha()}
    analyses = _analyses(morphology, counts)
    known = set(analyses)
    rivals = _rival_spellings(morphology, known)
    analyses |= _analyses(morphology, {x for group in rivals for x in group} - known)
    for bare, *accented in rivals:
        if bare in counts and bare == without_accents(bare):
            slips = _TYPED_BARE * sum(counts.get(form, 0) for form in accented)
            counts[bare] = max(counts[bare] - slips, counts[bare] / 10)
    weights = _fitted(morphology, {form: analyses[form] for form in sorted(known)}, counts)
    for form in (form for group in rivals for form in group if form in analyses):
        weights |= _corrections(weights, form, analyses[form], counts.get(form))
    return HashedWeights.of(weights), known


def _analyses(morphology: crs.Morphology, forms: Iterable[str]) -> Analyses:
    """The list is in lower case, so a form may be a name's or an acronym's too."""
    bench = workbench_of(morphology)
    write = bench.scheme("ud").write
    read = ((form, bench.lookup.analyze(form.upper())) for form in forms)
    kept = ((form, nearest_to_form(tuple(found), write)) for form, found in read if found)
    return {form: sorted({(x.lemma, write(x)) for x in found}) for form, found in kept}


def _rival_spellings(morphology: crs.Morphology, known: set[str]) -> list[list[str]]:
    """Groups of forms that differ only in their accents. The plainest comes first."""
    spell = workbench_of(morphology).texts.with_any_accents
    bare = sorted(set(map(without_accents, known)))
    groups = (sorted({x.form.lower() for x in spell(form.capitalize())}) for form in bare)
    return [group for group in groups if len(group) > 1]


def _fitted(
    morphology: crs.Morphology, analyses: Analyses, counts: Mapping[str, float]
) -> dict[str, float]:
    """The logarithms of each lemma's frequency and of each set of tags' share."""
    lemmas: dict[str, int] = defaultdict(lambda: len(lemmas))
    cells: dict[str, int] = defaultdict(lambda: len(cells))
    rows = [
        (number, lemmas[lemma_key(lemma, tags)], cells[tags])
        for number, readings in enumerate(analyses.values())
        for lemma, tags in readings
    ]
    form, lemma, cell = np.array(rows).T
    seen = np.array([counts[each] for each in analyses])[form]
    paradigm_of, paradigms = _paradigms(morphology, lemmas, cells, rows)
    of_lemma, of_cell = np.ones(len(lemmas)), np.ones(len(cells))
    for _ in range(_ROUNDS):
        expected = of_lemma[lemma] * of_cell[cell]
        shared_out = seen * expected / np.bincount(form, expected)[form]
        # Square roots keep one common form from raising a lemma whose other forms are rare.
        room = (paradigms @ of_cell)[paradigm_of]
        of_lemma = (np.bincount(lemma, np.sqrt(shared_out * of_cell[cell])) / room) ** 2 + 1e-9
        # Each lemma that is well attested has one vote on the tags.
        vote = np.minimum(1, 3000 / of_lemma)
        voters = np.bincount(paradigm_of, vote * of_lemma) @ paradigms
        of_cell = (np.bincount(cell, vote[lemma] * shared_out) + 1) / (voters + 1000)
        of_cell /= np.median(paradigms @ of_cell)
    weights = dict(zip(lemmas, np.log(np.maximum(of_lemma, 1)).tolist(), strict=True))
    return weights | dict(zip(cells, np.log(of_cell / RAREST_TAGS + 1).tolist(), strict=True))


def _paradigms(
    morphology: crs.Morphology,
    lemmas: Mapping[str, int],
    cells: Mapping[str, int],
    rows: list[tuple[int, int, int]],
) -> tuple[np.ndarray, np.ndarray]:
    """Each lemma's paradigm as a number, and a matrix of the tags that each paradigm has."""
    bench = workbench_of(morphology)
    write = bench.scheme("ud").write
    attested = defaultdict(set)
    for _, lemma, cell in rows:
        attested[lemma].add(cell)
    numbers: dict[frozenset[int], int] = defaultdict(lambda: len(numbers))
    paradigm_of = []
    for key, number in lemmas.items():
        lemma, pos = key.split("\t")
        tags = {write(x) for own in bench.entries(False).paradigms(lemma) for x in own}
        made = {cells[x] for x in tags if x in cells and x.partition("|")[0] == pos}
        paradigm_of.append(numbers[frozenset(made or attested[number])])
    matrix = np.zeros((len(numbers), len(cells)), np.float32)
    for paradigm, number in numbers.items():
        matrix[number, list(paradigm)] = 1
    return np.array(paradigm_of), matrix


def _corrections(
    weights: Mapping[str, float], form: str, readings: list[tuple[str, str]], count: float | None
) -> dict[str, float]:
    """What makes the estimate for a form its true count. An unlisted form is just not common."""
    logarithms = (weights.get(lemma_key(*x), 0) + weights.get(x[1], 0) for x in readings)
    expected = sum(map(math.exp, logarithms)) * RAREST_TAGS
    correction = math.log((count or min(expected, 1)) / expected)
    if abs(correction) < _WORTH_KEEPING:
        return {}
    return {ending_key(lemma, form): correction for lemma, _ in readings}
