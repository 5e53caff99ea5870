"""What was found, how well it predicts, and which rows look like typing errors."""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from crs.base import garbage_collection
from crs.base.characters import counted, listed
from crs.induction.finding.inflection import Inflection
from crs.induction.given.lexemes import cells_of
from crs.induction.given.meanings import Tags
from crs.induction.given.rows import Rows
from crs.induction.grammar import Grammar
from crs.language.reading.features import Cell
from crs.learn.guess.model import GuessModel
from crs.learn.guess.patterns import LemmaGuesser
from crs.lookup.readings import Meanings, Reading

# A tenth of the lemmas is held out, and a second grammar is induced from so many of the other rows.
_HELD_OUT, _MOST_TRAINING_ROWS, _MOST_TESTED_ROWS = 10, 10_000, 200
_FEWEST_LEMMAS = 20
_SHOWN = 10


class HeldOut(NamedTuple):
    """Of so many rows of lemmas that were held out, how many the first guess got right."""

    lemmas: int
    rows: int
    right: int
    training_rows: int


@garbage_collection.paused()
def held_out_trial(rows: Rows) -> HeldOut | None:
    """None if there are too few lemmas to spare any."""
    counts = Counter(row.lemma for row in rows.usable)
    lemmas = sorted(counts, key=lambda x: (zlib.crc32(x.encode(errors="replace")), x))
    if len(lemmas) < _FEWEST_LEMMAS:
        return None
    held, taught, size = set(lemmas[: len(lemmas) // _HELD_OUT]), set(), 0
    for lemma in lemmas[len(held) :]:
        if size < _MOST_TRAINING_ROWS:
            taught.add(lemma)
            size += counts[lemma]
    training = rows._replace(usable=[x for x in rows.usable if x.lemma in taught], unusable=[])
    grammar = Grammar(training, None, lambda share: None)
    forms: dict[tuple[str, Tags], set[str]] = {}
    for row in (row for row in rows.usable if row.lemma in held and row.form):
        forms.setdefault((row.lemma, tuple(sorted(row.tags))), set()).add(row.form)
    tested = sorted(forms)[:: len(forms) // _MOST_TESTED_ROWS + 1]
    guesser = LemmaGuesser(GuessModel(grammar.interpreter.description))
    right = 0
    for lemma, own in groupby(tested, itemgetter(0)):
        guesses = _first_guesses(grammar, guesser, lemma, [tags for _, tags in own])
        right += sum(form in forms[lemma, tags] for tags, form in guesses)
    count = len({lemma for lemma, _ in tested})
    return HeldOut(count, len(tested), right, size) if tested else None


def _first_guesses(
    grammar: Grammar, guesser: LemmaGuesser, lemma: str, requests: list[Tags]
) -> Iterator[tuple[Tags, str]]:
    inventory = grammar.inventory
    cells = {tags: inventory.cell(tags) for tags in requests if all(map(inventory.knows, tags))}
    made = cache(lambda label: grammar.forms(lemma, label, cells.values()))

    def forms(cell: Cell, label: str) -> list[Reading]:
        meanings = Meanings(cell | grammar.interpreter.description.patterns[label].inherent)
        return [Reading(form, lemma, meanings) for form in made(label)[cell]]

    for tags, cell in cells.items():
        if labels := guesser.labels_of_lemma(lemma, (), partial(forms, cell), None):
            yield tags, made(labels[0])[cell][0]


def report_lines(grammar: Grammar, trial: HeldOut | None) -> Iterator[str]:
    rows, entries, suspects = grammar.rows, grammar.entries, grammar.suspects
    given = sum(len(entry.lexeme.rows) for entry in entries)
    lemmas = counted(len({entry.lexeme.lemma for entry in entries}), "lemma")
    yield f"{counted(given, 'form')} of {lemmas}: the grammar generates and analyses them all."
    yield from _findings(grammar)
    yield from _predictions(grammar, trial)
    yield from left_out_lines(rows)
    if rows.unusable:
        yield "The end of the lexicon lists all that was left out."
    if suspects:
        yield f"{counted(len(suspects), 'row')} may be mistyped, as a word's only odd form:"
        for _, row, expected in suspects[:_SHOWN]:
            yield f"  {row.place()}: {row.text()}: expected {expected}"
    if len(suspects) > _SHOWN:
        yield f"  … and {len(suspects) - _SHOWN:,} more. The lexicon marks them all."


def left_out_lines(rows: Rows) -> Iterator[str]:
    yield from rows.notes
    for why, count in Counter(why for _, why in rows.unusable).most_common():
        row = next(row for row, reason in rows.unusable if reason == why)
        yield f"Left out, {why}: {counted(count, 'row')}, such as {row.place()}: {row.text()}"


def _findings(grammar: Grammar) -> Iterator[str]:
    for inflection in grammar.inflections:
        own = set(inflection.word_class.lexemes)
        entries = [entry for entry in grammar.entries if entry.lexeme in own]
        sizes = Counter(entry.pattern.names[0] for entry in entries)
        tables = listed((f"{name} ({size:,})" for name, size in sizes.most_common()), most=4)
        parts = [f"{counted(len(sizes), 'table')}, {tables}"]
        if named := len({each.exception for each in inflection.irregular.values()} - {None}):
            parts.append(f"{counted(named, 'exception')} for stems")
        odd = sum(bool(x.overrides) or any("=" in y for y in x.columns) for x in entries)
        if odd:
            parts.append(counted(odd, "irregular word"))
        pos = grammar.inventory.ordered(inflection.word_class.pos)
        yield f"  {', '.join(pos)}: {'; '.join(parts)}." if pos else f"  {'; '.join(parts)}."


def _never_given(inflection: Inflection) -> int:
    return len(inflection.cells - cells_of(inflection.word_class.lexemes).keys())


def _predictions(grammar: Grammar, trial: HeldOut | None) -> Iterator[str]:
    filled = sum(
        len(each.cells) - len(each.cells.intersection(lexeme.forms))
        for each in grammar.inflections
        for lexeme in each.word_class.lexemes
    )
    line = f"Filled by prediction: {counted(filled, 'cell')} that no row gives"
    if unseen := sum(map(_never_given, grammar.inflections)):
        line += f", with {counted(unseen, 'combination')} of meanings that no word has"
    yield f"{line}."
    if trial is None:
        yield f"No lemmas were held out to test its guesses: that takes {_FEWEST_LEMMAS}."
        return
    yield (
        f"Held out {counted(trial.lemmas, 'lemma')}: from {trial.training_rows:,} other rows, the "
        f"first guess was right for {trial.right:,} of {counted(trial.rows, 'form')} "
        f"({trial.right / trial.rows:.0%})."
    )
