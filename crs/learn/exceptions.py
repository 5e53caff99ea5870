"""Columns that make the nearest pattern give the known forms: `pl,gen=lidí`."""

from __future__ import annotations

from collections.abc import Container, Sequence

from crs.core.system import NO_MEANINGS
from crs.language.description import Description
from crs.language.reading.features import Cell
from crs.learn.candidates import CandidateEntry
from crs.learn.columns import Override, columns_of, override_of
from crs.learn.trial_entries import Trial
from crs.learn.words import KnownLemma, matches_of
from crs.learn.writing import escaped
from crs.lookup.readings import Reading

# What the known forms of a cell say about the others that a pattern gives.
SOME_VARIANTS, WHOLE_CELLS, WHOLE_TABLES = "some variants", "whole cells", "whole tables"
# Mending a cell changes those that are made from it, so the marked ones wait for a later round.
_MOST_ROUNDS = 4


def with_exceptions(
    description: Description,
    words: Sequence[KnownLemma],
    nearest: Sequence[CandidateEntry],
    extent: str,
    unseen_styles: Cell = NO_MEANINGS,
) -> list[CandidateEntry]:
    """Each word's candidate, with the columns that it needs and can take.

    Variants in `unseen_styles`, of which the data has no example, are no surplus.
    """
    mended = list(nearest)
    waiting = list(range(len(words)))
    overrides: list[dict[Cell, Override]] = [{} for _ in words]
    for _ in range(_MOST_ROUNDS):
        entries = {}
        for n in waiting:
            more = _overrides(words[n], mended[n], extent, unseen_styles, overrides[n])
            if not more.items() <= overrides[n].items():
                overrides[n] |= more
                columns = columns_of(overrides[n], description.features)
                entries[n] = words[n].lemma, (*nearest[n].cells, *columns)
        if not entries:
            break
        trial = Trial(description, entries.values())
        waiting = []
        for number, (lemma, cells) in entries.items():
            label = trial.label(lemma, cells)
            matches = label and matches_of(trial.interpreter, words[number], [label]).get(label)
            if label and matches:
                prior = mended[number].prior
                mended[number] = CandidateEntry(
                    lemma, cells, trial.interpreter, label, matches, prior
                )
                waiting.append(number)
    return mended


def _overrides(
    word: KnownLemma,
    candidate: CandidateEntry,
    extent: str,
    unseen_styles: Cell,
    earlier: Container[Cell],
) -> dict[Cell, Override]:
    """Those for the cells that are still wrong. The `earlier` cells have been spelt out already."""
    if not candidate.misses and extent != WHOLE_TABLES:
        return {}
    description = candidate.interpreter.description
    styles, inherent = description.features.styles, description.patterns[candidate.label].inherent
    wanted, given = _wanted(word, candidate, styles), _given(candidate, styles)
    overrides: dict[Cell, Override] = {}
    for cell, variants in given.items():
        known = wanted.get(cell, [])
        new = [variant for variant in known if variant not in variants]
        is_surplus = extent == WHOLE_TABLES and any(
            unseen_styles.isdisjoint(marks) and (form, marks) not in known
            for form, marks in variants
        )
        is_gap = is_surplus and not known and not any(cell < other for other in wanted)
        if new or is_gap or (is_surplus and known):
            forms = [*variants, *new] if extent == SOME_VARIANTS else known
            if cell - inherent in earlier:
                forms, variants = [(_unwrapped(x, variants), marks) for x, marks in known], []
            written = (_written(description, each) for each in (forms, variants))
            overrides[cell - inherent] = override_of(*written)
    return {x: y for x, y in overrides.items() if not any(other < x for other in overrides)}


def _unwrapped(form: str, made: list[tuple[str, Cell]]) -> str:
    """A form without what the table's `then` has added to it, such as a particle."""
    for before, found, after in (each.partition(form) for each, _ in made):
        if found and form.startswith(before) and form.endswith(after):
            return form[len(before) : len(form) - len(after)] or form
    return form


def _wanted(
    word: KnownLemma, candidate: CandidateEntry, styles: Cell
) -> dict[Cell, list[tuple[str, Cell]]]:
    """The known variants of each cell, with their style marks."""
    paradigm = candidate.readings
    wanted: dict[Cell, list[tuple[str, Cell]]] = {}
    for example, matched in zip(word.examples, candidate.matches, strict=True):
        is_new = not matched and not word.is_phrase(example)
        chosen: list[Reading] = []
        if is_new and example.choose:
            chosen = example.choose(paradigm) or example.choose(_in_styles(candidate, styles))
        for cell in {*matched, *_one_place(chosen)}:
            variants = wanted.setdefault(cell - styles, [])
            if (example.form, cell & styles) not in variants:
                variants.append((example.form, cell & styles))
    return wanted


def _in_styles(candidate: CandidateEntry, styles: Cell) -> list[Reading]:
    """The cells with each style added, since any may get a variant that the pattern lacks."""
    meanings = candidate.interpreter.vocabulary.meanings
    return [
        reading._replace(meanings=meanings(reading.meanings | {style}))
        for reading in candidate.readings
        if styles.isdisjoint(reading.meanings)
        for style in sorted(styles)
    ]


def _one_place(readings: Sequence[Reading]) -> list[Cell]:
    """The cells of these readings, unless their forms differ: then the tags say too little."""
    forms: dict[Cell, set[str]] = {}
    for reading in readings:
        forms.setdefault(reading.meanings, set()).add(reading.form)
    return list(forms) if len(set(map(frozenset, forms.values()))) == 1 else []


def _given(candidate: CandidateEntry, styles: Cell) -> dict[Cell, list[tuple[str, Cell]]]:
    given: dict[Cell, list[tuple[str, Cell]]] = {}
    for form, _, cell, *_ in candidate.readings:
        given.setdefault(cell - styles, []).append((form, cell & styles))
    return given


def _written(description: Description, variants: list[tuple[str, Cell]]) -> list[str]:
    text = description.features.text
    return [escaped(form) + (f"[{text(marks)}]" if marks else "") for form, marks in variants]
