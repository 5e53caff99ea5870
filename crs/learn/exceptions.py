"""Columns that make the nearest pattern give the known forms: `pl,gen=lidí`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from crs.core.system import NO_MEANINGS
from crs.language.description import Description
from crs.language.reading.features import Cell
from crs.learn.candidates import CandidateEntry
from crs.learn.trial_entries import Cells, Trial
from crs.learn.words import KnownLemma, matches_of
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
    for _ in range(_MOST_ROUNDS):
        needed = {
            n: columns
            for n in waiting
            if (columns := _columns(words[n], mended[n], extent, unseen_styles))
        }
        if not needed:
            break
        entries = {n: (words[n].lemma, (*mended[n].cells, *each)) for n, each in needed.items()}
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


def _columns(
    word: KnownLemma, candidate: CandidateEntry, extent: str, unseen_styles: Cell
) -> Cells:
    if not candidate.misses and extent != WHOLE_TABLES:
        return ()
    description = candidate.interpreter.description
    styles, inherent = description.features.styles, description.patterns[candidate.label].inherent
    wanted, given = _wanted(word, candidate, styles), _given(candidate, styles)
    columns: dict[Cell, str] = {}
    for cell, variants in given.items():
        known = wanted.get(cell, [])
        new = [variant for variant in known if variant not in variants]
        is_surplus = extent == WHOLE_TABLES and any(
            unseen_styles.isdisjoint(marks) and (form, marks) not in known
            for form, marks in variants
        )
        if extent == SOME_VARIANTS and new:
            columns[cell] = f"+={_written(description, new)}"
        elif new or (is_surplus and known):
            columns[cell] = f"={_written(description, known)}"
        elif is_surplus and not any(cell < other for other in wanted):
            columns[cell] = "=-"
    written = (
        (description.features.text(cell - inherent) or "{}") + value
        for cell, value in columns.items()
        if not any(other < cell for other in columns)
    )
    return tuple(column for column in written if column not in candidate.cells)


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


def _written(description: Description, variants: list[tuple[str, Cell]]) -> str:
    return "/".join(
        re.sub(r"""([\s!-/:-@\[-`{-~])""", r"\\\1", form)
        + (f"[{description.features.text(marks)}]" if marks else "")
        for form, marks in variants
    )
