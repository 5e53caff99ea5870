"""Listing a lexicon's entries by their heads' last letters, for guessing by `analogy`."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cache

from crs.base import garbage_collection
from crs.language.reading.features import Cell, selects
from crs.learn.guess.alphabet import capitalisation
from crs.learn.guess.analogy import FIRST_CLASS, Precedents
from crs.learn.guess.cells import shares_of
from crs.learn.guess.endings import open_labels
from crs.learn.guess.lemma_conditions import plain_takes
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.forward import ForwardSearch, Paradigm

# Fewer entries leave too many endings unseen, and the search is then the better guesser.
FEWEST_ENTRIES = 10_000
# The share of the entries whose rules must look no further than a head's last letters.
_USABLE_SHARE = 0.9
_HEAD_LETTERS = 7
_MOST_CLASSES = 50_000
_LETTER_SAMPLE = 20_000
# An entry with many forms is met more often than one with few, which evens their shares out.
_EVENING = 0.7
# What does not inflect fits any form, but new words seldom are such.
_UNINFLECTED = 0.1


@garbage_collection.paused()
def precedents_of(interpreter: Interpreter) -> Precedents | None:
    """List a lexicon's entries for guessing by analogy.

    None if the lexicon is too small for that, or if its rules read whole words.
    """
    description = interpreter.description
    labels = set(open_labels(description)) - interpreter.forward.cyclic_labels
    entries = [(w, x) for w, own in description.dictionary.items() for x in own if x in labels]
    if len(entries) < FEWEST_ENTRIES or description.phonology:
        return None
    rows, classes = _rows(entries, interpreter.underlying_forward)
    if len(rows) < _USABLE_SHARE * len(entries) or len(classes) > _MOST_CLASSES:
        return None
    text, width = "".join(sorted(rows)), _HEAD_LETTERS + 2
    paradigms = {each: n for n, each in enumerate(dict.fromkeys(key[1] for key in classes))}
    patterns = {label: description.patterns[label] for label, _, _ in classes}
    sample = entries[:: len(entries) // _LETTER_SAMPLE + 1]
    affixes, cell_lists = _affixes(interpreter, list(paradigms))
    return Precedents(
        [text[column::width] for column in range(width - 1)],
        text[width - 1 :: width],
        [(x, patterns[x].cells[0], paradigms[each], each.tail, n) for x, each, n in classes],
        affixes,
        cell_lists,
        {label: lines for label, each in patterns.items() if (lines := plain_takes(each.usage))},
        dict(Counter("".join(lemma for lemma, _ in sample).lower())),
    )


def _rows(
    entries: list[tuple[str, str]], forward: ForwardSearch
) -> tuple[list[str], list[tuple[str, Paradigm, int]]]:
    """Each row is a capitalisation, a head backward and a class."""
    rows = []
    marks: dict[tuple[str, Paradigm, int], str] = {}
    for lemma, label in entries:
        paradigm, depth = forward.paradigm_by_ending(lemma, label)
        if depth is not None and (shared := max(depth - len(paradigm.tail), 0)) <= _HEAD_LETTERS:
            key = (label, paradigm, shared)
            mark = marks.get(key) or marks.setdefault(key, chr(FIRST_CLASS + len(marks)))
            backward = lemma[: len(lemma) - len(paradigm.tail)][: -_HEAD_LETTERS - 1 : -1]
            rows.append(f"{capitalisation(lemma)}{backward:\t<{_HEAD_LETTERS}}{mark}")
    return rows, list(marks)


def _affixes(
    interpreter: Interpreter, paradigms: list[Paradigm]
) -> tuple[dict[str, dict[str, str]], list[str]]:
    vocabulary, bound = interpreter.vocabulary, interpreter.description.settings.bound
    cell_lists: dict[frozenset[Cell], int] = {}
    is_free = cache(lambda cell: not selects(bound, cell))
    shares_among = cache(shares_of)

    @cache
    def uses_of(layout: tuple[tuple[Cell, int], ...]) -> list[tuple[int, str]]:
        cells_of: dict[int, list[Cell]] = defaultdict(list)
        for cell, affix in layout:
            if is_free(cell):
                cells_of[affix].append(cell)
        shares = shares_among(frozenset().union(*cells_of.values()))
        return [
            (affix, f"{number} {_weight(sum(map(shares.__getitem__, cells)), len(cells_of))}")
            for affix, cells in cells_of.items()
            for number in [cell_lists.setdefault(frozenset(cells), len(cell_lists))]
        ]

    uses: dict[tuple[str, str], list[str]] = defaultdict(list)
    for number, paradigm in enumerate(paradigms):
        for affix, use in uses_of(tuple(paradigm.cells)):
            uses[paradigm.affixes[affix]].append(f"{number} {use}")
    affixes: dict[str, dict[str, str]] = defaultdict(dict)
    for (prefix, suffix), listed in uses.items():
        affixes[prefix][suffix] = " ".join(listed)
    ordered = (sorted(cells, key=vocabulary.sort_key) for cells in cell_lists)
    return dict(affixes), [" ".join(map(str, map(vocabulary.meanings, each))) for each in ordered]


def _weight(share: float, affixes: int) -> int:
    return max(1, round(1e6 * (_UNINFLECTED if affixes == 1 else share**_EVENING)))
