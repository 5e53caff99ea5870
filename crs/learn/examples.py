"""A word's entry from a few of its forms: the engine of `crs learn stůl stolu stoly`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from crs.errors import RequestError
from crs.learn.candidates import CandidateEntries, CandidateEntry
from crs.learn.exceptions import WHOLE_CELLS, with_exceptions
from crs.learn.guess.cells import marks
from crs.learn.stems import with_stems
from crs.learn.words import KnownForm, KnownLemma, writes_spaces
from crs.learn.writing import is_writable
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading
from crs.lookup.spellings import cleaned_word

_MOST_PROPOSALS = 6
_MOST_LEMMAS = 8
_UNLIKELY = 0.001


class Proposal(NamedTuple):
    """An entry: a lemma, and the pattern and columns in `cells`. `readings` are all its forms.

    `chance` is its share among the proposals. `missing` are the given forms that it lacks.
    `is_known` tells that the lexicon has this entry already.
    """

    lemma: str
    cells: tuple[str, ...]
    readings: list[Reading]
    chance: float
    missing: tuple[str, ...] = ()
    is_known: bool = False


def propose(interpreter: Interpreter, forms: Sequence[str]) -> list[Proposal]:
    """The entries that give these forms, best first; if none gives them all, the nearest.

    The first form is normally the lemma. One written `pl,gen=lidí` must have those meanings, and
    becomes an exception column if no pattern gives it.
    """
    examples = [_example(interpreter, form) for form in forms]
    if not examples:
        return []
    candidates = CandidateEntries(interpreter)
    if examples[0].narrow and (found := _of_any_lemma(candidates, examples)):
        return _proposals(interpreter, found, examples)
    word = _as_lemma(candidates, examples)
    [found] = with_stems(interpreter.description, [word], candidates.of_words([word]))
    if found and found[0].misses:
        found = _mended(interpreter, word, found[:_MOST_PROPOSALS])
    if not found or found[0].misses:
        found = _of_any_lemma(candidates, examples) or found
    return _proposals(interpreter, found, examples)


def example_with(form: str, meanings: frozenset[str]) -> KnownForm:
    """A form that has these meanings, and perhaps inherent or marked ones beside them."""

    def narrow(readings: Sequence[Reading]) -> list[Reading]:
        return [reading for reading in readings if meanings <= reading.meanings]

    def choose(paradigm: Sequence[Reading]) -> list[Reading]:
        readings = narrow(paradigm)
        cells = {reading.meanings for reading in readings}
        return [reading for reading in readings if not marks(reading.meanings, cells)]

    return KnownForm(form, narrow, choose)


def _example(interpreter: Interpreter, typed: str) -> KnownForm:
    meanings, _, written = typed.rpartition("=")
    form = cleaned_word(written)
    if not form or not is_writable(form):
        raise RequestError(f"{typed!r} is not a form. Write a word, or MEANINGS=word.")
    return (
        example_with(form, interpreter.vocabulary.request(meanings))
        if meanings
        else KnownForm(form)
    )


def _as_lemma(candidates: CandidateEntries, examples: list[KnownForm]) -> KnownLemma:
    """The first form as the lemma. Where lemmas are roots or stems, it is no form itself."""
    first, *others = examples
    word = KnownLemma(first.form, tuple(examples), writes_spaces(candidates.interpreter))
    if first.narrow or not others:
        return word
    rest = word._replace(examples=tuple(others))
    as_root = candidates.existing(rest)[:1]
    is_root = any(
        not each.misses and all(reading.form != first.form for reading in each.readings)
        for each in as_root
    )
    is_form = any(not each.misses for each in candidates.existing(word))
    return rest if is_root and not is_form else word


def _of_any_lemma(candidates: CandidateEntries, examples: list[KnownForm]) -> list[CandidateEntry]:
    """The entries that give all the forms, whichever lemma they have."""
    interpreter = candidates.interpreter
    lemmas = [
        {lemma for lemma, _, _ in interpreter.backward.entries(example.form, None)}
        for example in examples
    ]
    shared = sorted(set.intersection(*lemmas) - {""})
    shared.sort(key=lambda lemma: -candidates.endings.looks(lemma))
    return [
        each._replace(score=each.score + candidates.endings.looks(lemma))
        for lemma in shared[:_MOST_LEMMAS]
        for each in candidates.existing(KnownLemma(lemma, tuple(examples)))
        if not each.misses
    ]


def _mended(
    interpreter: Interpreter, word: KnownLemma, nearest: list[CandidateEntry]
) -> list[CandidateEntry]:
    """The candidates with exception columns, each of which makes one less likely."""
    mended = with_exceptions(interpreter.description, [word] * len(nearest), nearest, WHOLE_CELLS)
    scored = (
        new._replace(score=old.score + (len(new.cells) - len(old.cells)) * math.log(_UNLIKELY))
        for old, new in zip(nearest, mended, strict=True)
    )
    return sorted(scored, key=lambda each: each.misses)


def _proposals(
    interpreter: Interpreter, found: list[CandidateEntry], examples: list[KnownForm]
) -> list[Proposal]:
    """The candidates that miss least, without those that repeat a better one's table."""
    found = sorted(found, key=lambda each: (each.misses, -each.score))
    best = [
        each
        for each in found
        if each.misses == found[0].misses < len(each.matches) or not each.misses
    ]
    total = sum(math.exp(each.score - best[0].score) for each in best)
    description = interpreter.description
    proposals: dict[frozenset[Reading], Proposal] = {}
    for each in best:
        readings, chance = each.readings, math.exp(each.score - best[0].score) / total
        given = examples[len(examples) - len(each.matches) :]
        missing = tuple(e.form for e, cells in zip(given, each.matches, strict=True) if not cells)
        own = [description.patterns[label].cells for label in description.labels(each.lemma)]
        proposal = Proposal(each.lemma, each.cells, readings, chance, missing, each.cells in own)
        first = proposals.setdefault(frozenset(readings), proposal)
        if first is not proposal:
            plainer = (
                proposal if set(each.cells) < set(first.cells) and not first.is_known else first
            )
            proposals[frozenset(readings)] = plainer._replace(chance=first.chance + chance)
    likely = [each for each in proposals.values() if each.chance >= _UNLIKELY]
    return sorted(likely, key=lambda each: -each.chance)[:_MOST_PROPOSALS]
