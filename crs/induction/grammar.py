"""From rows to the files of a grammar that gives them all."""

from __future__ import annotations

import gc
from collections.abc import Callable, Collection, Iterator
from functools import cache

from crs.base import garbage_collection
from crs.induction.finding.alignment import Aligner
from crs.induction.finding.edits import edits_of, joined_if_alike
from crs.induction.finding.harmony import harmony_of, with_archiphonemes
from crs.induction.finding.inflection import inflection_of
from crs.induction.given.lexemes import word_classes
from crs.induction.given.meanings import Inventory
from crs.induction.given.particles import find_particles
from crs.induction.given.rows import GivenRow, Rows
from crs.induction.typos import Suspect, suspects_of
from crs.induction.writing.entries import Entry
from crs.induction.writing.files import GrammarFiles, files_of
from crs.induction.writing.overrides import own_form
from crs.induction.writing.writer import GrammarWriter
from crs.language.build import describe
from crs.language.reading.features import Cell
from crs.learn.columns import Override, override_of
from crs.learn.guess.vowels import vowels_of
from crs.lookup.interpreter import Interpreter

# Is told each share of the work as it is done.
Advance = Callable[[float], None]
_ROUNDS = 3
_LABELS_AT_ONCE, _ENTRIES_AT_ONCE = 5, 3000
# One cell by itself takes about as long to make as so many in a whole paradigm.
_CELLS_A_ROW = 300
# Where more words have forms of their own, new words will too, so these are written as models.
_MANY_WORDS, _MANY_SHARE = 20, 0.25


class Grammar:
    """`files` are named after `name`; with none, the grammar is one text."""

    files: GrammarFiles
    interpreter: Interpreter

    def __init__(self, rows: Rows, name: str | None, advance: Advance) -> None:
        self.rows = rows
        self._name = name
        self.inventory = Inventory(rows.scheme, {row.tags for row in rows.usable}, rows.headings)
        words = sorted({word for row in rows.usable for word in (row.lemma, row.form)})
        self._aligner = aligner = Aligner(vowels_of(words), frozenset("".join(words)))
        self.suspects: list[Suspect] = []
        with garbage_collection.paused():
            classes = word_classes(rows.usable, self.inventory)
            for word_class in classes:
                find_particles(word_class, self.inventory)
            edits = [edits_of(each.lexemes, aligner) for each in classes]
            harmony = harmony_of(edits, aligner)
            edits = [with_archiphonemes(each, harmony, aligner) for each in edits]
            advance(0.2)
            self.inflections = []
            for word_class, own in joined_if_alike(list(zip(classes, edits, strict=True))):
                self.inflections.append(inflection_of(word_class, own, self.inventory, aligner))
                advance(0.5 * sum(len(x.rows) for x in word_class.lexemes) / len(rows.usable))
            self._writer = GrammarWriter(self.inflections, self.inventory, aligner, harmony)
            self.entries = self._writer.entries
            self._size = max(len(each.cells) for each in self.inflections)
            self._wrong = self._mend()
        advance(0.3)

    def forms(self, lemma: str, label: str, cells: Collection[Cell]) -> dict[Cell, list[str]]:
        """What the engine makes in some cells: one by one, if they are few of all."""
        if self._size > _CELLS_A_ROW * len(cells):
            found = {cell: self.interpreter.entry_forms(lemma, label, cell) for cell in cells}
            return {cell: [each.form for each in own] for cell, own in found.items()}
        description = self.interpreter.description
        inherent = description.patterns[label].inherent
        wanted = {cell | inherent: cell for cell in cells}
        paradigm = self.interpreter.underlying_forward.paradigm(lemma, label)
        forms, made = paradigm.forms(lemma), {cell: list[str]() for cell in cells}
        for meanings, number in paradigm.cells:
            if meanings in wanted:
                made[wanted[meanings]] += description.phonology.surface(forms[number])
        return made

    def lost_rows(self, advance: Advance) -> Iterator[GivenRow]:
        """Those that the written grammar does not generate, or does not analyse.

        A few entries at a time are analysed with just their own rules, which is several times as
        quick where stems change. The other rules could only add readings.

        """
        for batch in self._batches(self.entries, _LABELS_AT_ONCE):
            interpreter = self.interpreter.narrowed(entry.lexeme.lemma for entry in batch)
            # Where marks join letters and no sound rule applies, most forms need no joining.
            is_plain = not interpreter.description.phonology.written
            readings = cache((interpreter.without_phonology if is_plain else interpreter).readings)
            for entry in batch:
                for (cell, form), row in entry.lexeme.rows.items():
                    wanted = (row.lemma, cell | entry.lexeme.inherent)
                    is_read = wanted in readings(form) or wanted in interpreter.readings(form)
                    if not is_read or form not in self._wrong.get((entry, cell), [form]):
                        yield row
                advance(1 / len(self.entries))

    def _batches(self, entries: list[Entry], most_labels: int) -> Iterator[list[Entry]]:
        """Some entries at a time, those with equal labels together, for an engine of their own.

        What the last engine remembered is freed, as it would be most of the memory.
        """
        labels_of = self.interpreter.description.dictionary.get
        batch: list[Entry] = []
        labels = set()
        for entry in sorted(entries, key=lambda each: labels_of(each.lexeme.lemma, ())):
            labels.add(own := labels_of(entry.lexeme.lemma))
            if len(labels) > most_labels or len(batch) == _ENTRIES_AT_ONCE:
                yield batch
                gc.collect(0)
                batch, labels = [], {own}
            batch.append(entry)
        yield batch

    def _mend(self) -> dict[tuple[Entry, Cell], list[str]]:
        """Run the engine on the files, and let the entries spell out what it gets wrong.

        Returns what it makes in the cells that this does not mend.
        """
        doubtful, rounds = self.entries, 0
        while True:
            self.files = files_of(self._writer.texts(), self.rows, self._name)
            self.interpreter = Interpreter(describe(self.files.recipe(), may_read_files=False))
            wrong: dict[tuple[Entry, Cell], list[str]] = {}
            for batch in self._batches(doubtful, _ENTRIES_AT_ONCE):
                wrong |= {(x, cell): made for x in batch for cell, made in self._wrong_cells(x)}
                # Before the collection, which would not look at a survivor again.
                self.interpreter = Interpreter(self.interpreter.description)
            if not wrong or rounds == _ROUNDS:
                return wrong
            mended = {entry for entry, _ in wrong}
            doubtful = [entry for entry in self.entries if entry.overrides or entry in mended]
            odd = {x for (x, cell), made in wrong.items() if x.lexeme.forms[cell][:1] != made[:1]}
            are_many = len(odd) > max(_MANY_WORDS, _MANY_SHARE * len(self.entries))
            for (entry, cell), made in wrong.items():
                entry.expected.setdefault(cell, made)
                if made or not self._is_part_of_a_cell(cell):
                    entry.overrides[cell] = self._override(entry, cell, made, are_many)
                else:
                    forms = map(self._writer.spelling.word, entry.lexeme.forms[cell])
                    entry.apart[cell] = Override(tuple(forms))
            if not rounds:
                self.suspects = suspects_of(self.entries)
                for entry, _, expected in self.suspects:
                    entry.remarks.append(f"# mistyped for {expected}?")
            rounds += 1

    def _wrong_cells(self, entry: Entry) -> Iterator[tuple[Cell, list[str]]]:
        lexeme, description = entry.lexeme, self.interpreter.description
        labels = description.dictionary.get(lexeme.lemma, ())
        own = [x for x in labels if description.patterns[x].inherent == lexeme.inherent]
        made_in = [self.forms(lexeme.lemma, label, lexeme.forms) for label in own]
        for cell, forms in lexeme.forms.items():
            made = list(dict.fromkeys(form for each in made_in for form in each[cell]))
            if set(made) != set(forms) or (made != forms and lexeme.has_order(cell)):
                yield cell, made

    def _is_part_of_a_cell(self, cell: Cell) -> bool:
        return any(cell < other for each in self.inflections for other in each.cells)

    def _override(self, entry: Entry, cell: Cell, made: list[str], is_model: bool) -> Override:
        lexeme, spelling = entry.lexeme, self._writer.spelling
        forms = lexeme.forms[cell]
        if cell in entry.overrides:
            return Override(tuple(spelling.word(lexeme.bare(x)) for x in forms))
        if not lexeme.has_order(cell) and {*made} < {*forms}:
            forms = list(dict.fromkeys([*made, *forms]))
        own, is_extra = override_of(forms, made)
        aligner = self._aligner if is_model else None
        return Override(tuple(own_form(entry, x, spelling, aligner) for x in own), is_extra)
