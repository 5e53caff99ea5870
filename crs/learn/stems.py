"""Columns that give a named stem, where several known forms show it: `past=sang`.

The pattern makes singte and singten, but sang and sangen are known. An entry is tried in which each
stem in turn is a mark. That shows which cells build on it, and how many letters they add. What
these leave of the known forms is tried as the stem, and the one that gives most of them is kept.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from crs.language.description import Description
from crs.learn.candidates import CandidateEntry, best_of_each_table
from crs.learn.trial_entries import Cells, Trial
from crs.learn.words import KnownLemma, matches_of
from crs.learn.writing import escaped
from crs.lookup.readings import Reading

# A letter that no grammar has, or is likely to change.
_MARK = "ꙮ"
# One odd form is better written as its cell: it may be a slip, and says little about the others.
_FEWEST_FORMS = 2
_MOST_TRIED, _MOST_STEMS = 2, 6
# What each stem of its own takes off an entry's score.
_STEM_COST = 5


def with_stems(
    description: Description, words: Sequence[KnownLemma], ranked: list[list[CandidateEntry]]
) -> list[list[CandidateEntry]]:
    """The candidates of each word, and before them any that stems of its own make better."""
    bases = [
        (number, base)
        for number, found in enumerate(ranked)
        if found and found[0].misses >= _FEWEST_FORMS
        for base in best_of_each_table(found)
    ]
    fitted = _fitted(description, [words[n] for n, _ in bases], [base for _, base in bases])
    better = [found[:] for found in ranked]
    for (number, base), entry in zip(bases, fitted, strict=True):
        if entry is not base:
            better[number].append(entry)
    return [sorted(found, key=lambda each: (each.misses, -each.score)) for found in better]


def _fitted(
    description: Description, words: Sequence[KnownLemma], nearest: Sequence[CandidateEntry]
) -> list[CandidateEntry]:
    """Each word's candidate, with a column for each stem that mends several of its forms."""
    fitted = list(nearest)
    if not fitted:
        return fitted
    plain = Trial(description, [(each.lemma, each.cells) for each in fitted])
    marked = {
        (n, name): _with_column(each, f"{name}={_MARK}")
        for n, each in enumerate(fitted)
        for name in plain.stem_names(each.lemma, each.cells)
    }
    columns: dict[int, list[str]] = {}
    trial = Trial(description, marked.values()) if marked else plain
    for (n, name), entry in marked.items():
        if label := trial.label(*entry):
            paradigm = trial.interpreter.first_paradigm(entry[0], label)
            stems = Counter(_stems_shown(words[n], fitted[n], paradigm)).most_common(_MOST_TRIED)
            shown = (stem for stem, count in stems if count >= _FEWEST_FORMS)
            columns.setdefault(n, []).extend(f"{name}={escaped(stem)}" for stem in shown)
    for _ in range(_MOST_STEMS):
        columns = _add_best(description, words, fitted, columns)
    return fitted


def _with_column(entry: CandidateEntry, column: str) -> tuple[str, Cells]:
    """The entry with a stem's column in place of any that it has for that stem."""
    start = column[: column.index("=") + 1]
    return entry.lemma, (*(x for x in entry.cells if not x.startswith(start)), column)


def _stems_shown(word: KnownLemma, entry: CandidateEntry, marked: list[Reading]) -> Iterator[str]:
    """What is left of each form that the entry misses, without the letters around the mark."""
    for example, cells in zip(word.examples, entry.matches, strict=True):
        readings = example.choose(marked) if example.choose and not cells else []
        for before, mark, after in dict.fromkeys(x.form.partition(_MARK) for x in readings):
            if mark and len(example.form) > len(before + after):
                yield example.form[len(before) : len(example.form) - len(after)]


def _add_best(
    description: Description,
    words: Sequence[KnownLemma],
    fitted: list[CandidateEntry],
    columns: dict[int, list[str]],
) -> dict[int, list[str]]:
    """Give each entry the column that mends most, and return the others of those that took one."""
    tried: dict[tuple[int, str], tuple[str, Cells]] = {
        (n, column): _with_column(fitted[n], column) for n, own in columns.items() for column in own
    }
    if not tried:
        return {}
    trial = Trial(description, tried.values())
    most_misses = {n: fitted[n].misses - _FEWEST_FORMS for n in columns}
    before, left = fitted[:], {}
    for (n, column), (lemma, cells) in tried.items():
        label = trial.label(lemma, cells)
        if label and (matches := matches_of(trial.interpreter, words[n], [label]).get(label)):
            prior, score = before[n].prior, before[n].score - _STEM_COST
            entry = CandidateEntry(lemma, cells, trial.interpreter, label, matches, prior, score)
            if entry.misses <= most_misses[n]:
                fitted[n], most_misses[n] = entry, entry.misses - 1
                left[n] = [x for x in columns[n] if x.split("=")[0] != column.split("=")[0]]
    return left
