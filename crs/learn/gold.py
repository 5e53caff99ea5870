"""A lexicon from gold data: a CoNLL-U treebank or UniMorph tables.

Each lemma takes the entry that gives most of its forms, and exception columns for the rest. Forms
for which that entry has no cell, a verb's beside a noun's, go on to make another entry.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from crs.errors import RequestError
from crs.gold.readers import NOT_GIVEN, OWN_NAMES, UD, UNIMORPH, Gold, GoldWord, why_no_word
from crs.language.reading.features import Cell
from crs.learn.candidates import CandidateEntries, CandidateEntry
from crs.learn.examples import example_with
from crs.learn.exceptions import SOME_VARIANTS, WHOLE_CELLS, WHOLE_TABLES, with_exceptions
from crs.learn.guess.alphabet import as_in_lexicon
from crs.learn.stems import with_stems
from crs.learn.trial_entries import Cells
from crs.learn.words import KnownForm, KnownLemma, Matches, matches_of, writes_spaces
from crs.learn.writing import is_writable
from crs.lookup.interpreter import Interpreter
from crs.lookup.words import Lookup
from crs.tags.schemes import load_scheme

_MOST_ENTRIES_A_LEMMA = 4
# A file has whole tables if this share of its lemmas fill this share of their cells.
_MOSTLY = 0.7
_SAMPLE = 300
_NO_CELL = "no pattern that takes the lemma has one cell for the tags"
_SEVERAL_WORDS = "several words, which belong to syntax"


class LearnedGold(NamedTuple):
    """The learned entries, and in `unfitted` each row that they do not give, with the reason."""

    entries: list[tuple[str, Cells]]
    known_entries: int
    with_exceptions: int
    rows: int
    left_out: int
    unfitted: list[tuple[GoldWord, str]]


def learn_gold(
    interpreter: Interpreter, gold: Gold, advance: Callable[[float], None]
) -> LearnedGold:
    """Fit an entry to each lemma of gold data. `advance` is told each share of the work done."""
    rows = _Rows(interpreter, gold)
    known: list[tuple[str, Cells]] = []
    new: list[KnownLemma] = []
    for word in rows.words:
        if entries := _known_entries(interpreter, word):
            known += entries
        else:
            new.append(word)
    learner = _Learner(interpreter, SOME_VARIANTS if gold.scheme == UD else WHOLE_CELLS)
    left = learner.learn(new, advance)
    unfitted = [*rows.unreadable, *(rows.unfitted(word, e) for word in left for e in word.examples)]
    return LearnedGold(
        sorted({*known, *((each.lemma, each.cells) for each in learner.chosen)}),
        len(set(known)),
        sum(not each.is_general for each in learner.chosen),
        rows.count,
        rows.left_out,
        sorted(unfitted, key=lambda pair: pair[0].line),
    )


class _Rows:
    """The distinct rows of a file, as the examples of its lemmas."""

    def __init__(self, interpreter: Interpreter, gold: Gold) -> None:
        self._interpreter = interpreter
        self._is_treebank = gold.scheme == UD
        self._sources: dict[tuple[str, KnownForm], GoldWord] = {}
        self.unreadable: list[tuple[GoldWord, str]] = []
        self.left_out = 0
        tagged = cache(_tag_reader(interpreter, gold.scheme))
        groups: dict[tuple[str, str], list[KnownForm]] = {}
        distinct: dict[tuple[str, str, str], GoldWord] = {}
        for row in self._usable(gold):
            distinct.setdefault((row.form, row.lemma, row.tags), row)
        self.count = len(distinct)
        for row in distinct.values():
            try:
                example = tagged(row.tags)._replace(form=row.form)
            except RequestError as error:
                self.unreadable.append((row, str(error).partition(". ")[0]))
                continue
            self._sources[row.lemma, example] = row
            part_of_speech = row.tags.partition("|")[0] if self._is_treebank else ""
            groups.setdefault((row.lemma, part_of_speech), []).append(example)
        has_phrases = writes_spaces(interpreter)
        self.words = [KnownLemma(x, tuple(own), has_phrases) for (x, _), own in groups.items()]

    def unfitted(self, word: KnownLemma, example: KnownForm) -> tuple[GoldWord, str]:
        reason = _SEVERAL_WORDS if word.is_phrase(example) else _NO_CELL
        return self._sources[word.lemma, example], reason

    def _usable(self, gold: Gold) -> Iterator[GoldWord]:
        by_shape = Lookup(self._interpreter).by_shape
        for row in gold.words:
            if not (row.lemma and row.form and is_writable(row.lemma) and is_writable(row.form)):
                self.left_out += 1
            elif not self._is_treebank:
                yield row
            elif why_no_word(row) or (
                not row.form.isalpha() and by_shape(row.form.replace(" ", ""))
            ):
                self.left_out += 1
            else:
                capitals = self._interpreter.vocabulary.declared.capitals
                yield row._replace(form=as_in_lexicon(row.form, row.lemma, capitals))


def _tag_reader(interpreter: Interpreter, scheme_name: str) -> Callable[[str], KnownForm]:
    """Tags as an example with no form yet. With no scheme, UniMorph's are our own meanings."""
    description = interpreter.description

    def as_meanings(tags: str) -> KnownForm:
        return example_with("", interpreter.vocabulary.request("" if tags == NOT_GIVEN else tags))

    if scheme_name != UD and UNIMORPH not in description.settings.tags:
        return as_meanings
    scheme = load_scheme(description, UD if scheme_name == UD else UNIMORPH)

    def read(tags: str) -> KnownForm:
        if (
            scheme_name == OWN_NAMES
            and set(tags.split(";")) <= description.features.position.keys()
        ):
            return as_meanings(tags)
        return KnownForm("", scheme.narrower(tags), scheme.chooser(tags))

    return read


def _known_entries(interpreter: Interpreter, word: KnownLemma) -> list[tuple[str, Cells]]:
    """The lexicon's own entries, if together they give all of a word's forms."""
    own = interpreter.description.dictionary.get(word.lemma, ())
    matches = matches_of(interpreter, word, own) if own else {}
    if not matches or not all(map(any, zip(*matches.values(), strict=True))):
        return []
    return [(word.lemma, interpreter.description.patterns[label].cells) for label in matches]


class _Learner:
    def __init__(self, interpreter: Interpreter, extent: str) -> None:
        self._chosen: dict[KnownLemma, list[CandidateEntry]] = {}
        self._description = interpreter.description
        self._candidates = CandidateEntries(interpreter)
        self._extent = extent
        self._unseen_styles = interpreter.description.features.styles

    @property
    def chosen(self) -> list[CandidateEntry]:
        return [entry for entries in self._chosen.values() for entry in entries]

    def learn(self, words: list[KnownLemma], advance: Callable[[float], None]) -> list[KnownLemma]:
        """Choose entries, and return the examples that none of them gives."""
        given_up: list[KnownLemma] = []
        waiting = [(word, word) for word in words]
        for number in range(_MOST_ENTRIES_A_LEMMA):
            share = 0.9 if number == 0 else 0.1 / (_MOST_ENTRIES_A_LEMMA - 1)
            step = partial(advance, share / max(1, len(waiting)))
            ranked = self._candidates.of_words([rest for _, rest in waiting], step)
            # A treebank does not show that a pattern's forms are wrong, so there the stems stay.
            if self._extent != SOME_VARIANTS:
                ranked = with_stems(self._description, [rest for _, rest in waiting], ranked)
            if (
                number == 0
                and self._extent == WHOLE_CELLS
                and _has_whole_tables(words, ranked, self._unseen_styles)
            ):
                self._extent = WHOLE_TABLES
                self._unseen_styles -= _seen_meanings(ranked)
            fitted = [(*pair, found) for pair, found in zip(waiting, ranked, strict=True) if found]
            given_up += [
                rest for (_, rest), found in zip(waiting, ranked, strict=True) if not found
            ]
            waiting = []
            for (whole, rest, _), entry in zip(fitted, self._entries(fitted), strict=True):
                left = _unmatched(rest, entry)
                if left == rest:
                    given_up.append(rest)
                    continue
                is_enough = not _unmatched(whole, entry).examples
                self._chosen[whole] = [entry, *([] if is_enough else self._chosen.get(whole, []))]
                waiting += [(whole, left)] if left.examples else []
        return given_up + [rest for _, rest in waiting]

    def _entries(
        self, fitted: list[tuple[KnownLemma, KnownLemma, list[CandidateEntry]]]
    ) -> list[CandidateEntry]:
        """For each (word, its examples that are still to be given, candidates), one entry."""
        entries: list[CandidateEntry] = []
        to_mend: dict[int, KnownLemma] = {}
        for whole, rest, found in fitted:
            best = found[0]
            if self._extent == WHOLE_TABLES:
                near = [each for each in found if each.misses == best.misses]
                best = min(near, key=lambda each: _surplus(whole, each, self._unseen_styles))
                # A table that is all there, beside several other forms, is one of two homonyms.
                is_part = best.misses in (1, len(rest.examples))
                if is_part or _surplus(whole, best, self._unseen_styles):
                    to_mend[len(entries)] = whole
                    best = best._replace(matches=_matches(whole, best))
            elif best.misses:
                to_mend[len(entries)] = rest
            entries.append(best)
        nearest = [entries[number] for number in to_mend]
        mended = with_exceptions(
            self._description, list(to_mend.values()), nearest, self._extent, self._unseen_styles
        )
        for number, entry in zip(to_mend, mended, strict=True):
            entries[number] = entry
        return entries


def _matches(word: KnownLemma, entry: CandidateEntry) -> Matches:
    nothing: Matches = (frozenset(),) * len(word.examples)
    return matches_of(entry.interpreter, word, [entry.label]).get(entry.label, nothing)


def _unmatched(word: KnownLemma, entry: CandidateEntry) -> KnownLemma:
    pairs = zip(word.examples, _matches(word, entry), strict=True)
    return word._replace(examples=tuple(example for example, cells in pairs if not cells))


def _surplus(word: KnownLemma, entry: CandidateEntry, styles: Cell) -> int:
    """How many of an entry's readings, but for those in these styles, the data does not have."""
    pairs = zip(word.examples, _matches(word, entry), strict=True)
    attested = {(example.form, cell) for example, cells in pairs for cell in cells}
    return sum(
        (each.form, each.meanings) not in attested and styles.isdisjoint(each.meanings)
        for each in entry.readings
    )


def _seen_meanings(ranked: list[list[CandidateEntry]]) -> set[str]:
    """The meanings without which some example would have no reading."""
    matches = (cells for found in ranked for best in found[:1] for cells in best.matches if cells)
    return {meaning for cells in matches for meaning in frozenset.intersection(*cells)}


def _has_whole_tables(
    words: list[KnownLemma], ranked: list[list[CandidateEntry]], styles: Cell
) -> bool:
    """Whether what is not in the file does not exist, as in an export; a sample has gaps."""
    pairs = [(word, found[0]) for word, found in zip(words, ranked, strict=True) if found]
    verdicts = [
        _surplus(word, best, styles) - best.misses <= (1 - _MOSTLY) * len(best.readings)
        and len(word.examples) > 1
        for word, best in pairs[:: len(pairs) // _SAMPLE + 1]
        if len(best.readings) > 1
    ]
    return bool(verdicts) and sum(verdicts) >= _MOSTLY * len(verdicts)
