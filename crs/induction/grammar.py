"""From rows to the files of a grammar that gives them all."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Collection, Iterator

from crs.base import garbage_collection
from crs.induction.finding.alignment import Aligner
from crs.induction.finding.edits import edits_of, joined_if_alike
from crs.induction.finding.harmony import harmony_of, with_archiphonemes
from crs.induction.finding.inflection import inflection_of
from crs.induction.given.lexemes import word_classes
from crs.induction.given.meanings import Inventory
from crs.induction.given.rows import GivenRow, Rows
from crs.induction.typos import Suspect, suspects_of
from crs.induction.writing.entries import Entry, Override, own_form
from crs.induction.writing.files import GrammarFiles, files_of
from crs.induction.writing.writer import GrammarWriter
from crs.language.build import describe
from crs.language.reading.features import Cell
from crs.learn.guess.vowels import vowels_of
from crs.lookup.interpreter import Interpreter

# Is told each share of the work as it is done.
Advance = Callable[[float], None]
_ROUNDS = 3
_FEW_CHANGES = 30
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
            classes = word_classes(rows.usable, self.inventory, aligner.vowels)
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
            self._size = max(each.size for each in self.inflections)
            self._wrong = self._mend()
        self._changes = sum(x.count("->") for x in (self.files.rules, *self.files.beside.values()))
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
        """Those that the written grammar does not generate, or does not analyse."""
        rows_of: dict[str, list[tuple[Entry, Cell, GivenRow]]] = {}
        for entry in self.entries:
            for (cell, form), row in entry.lexeme.rows.items():
                rows_of.setdefault(form, []).append((entry, cell, row))
        for form, rows in rows_of.items():
            wanted = {(row.lemma, cell | entry.lexeme.inherent) for entry, cell, row in rows}
            readings = self._readings(form, wanted)
            for entry, cell, row in rows:
                is_read = (row.lemma, cell | entry.lexeme.inherent) in readings
                if not is_read or form not in self._wrong.get((entry, cell), [form]):
                    yield row
            advance(1 / len(rows_of))

    def _readings(self, form: str, wanted: set[tuple[str, Cell]]) -> set[tuple[str, Cell]]:
        """By the engine's search from the form, or by that from the lexicon where stems change.

        The latter is slow with combining marks, so there the former is tried first.
        """
        if self._changes <= _FEW_CHANGES:
            return set(self.interpreter.readings(form))
        dictionary = self.interpreter.description.dictionary
        if any(map(unicodedata.combining, form)):
            entries = self.interpreter.underlying_backward.entries(form, dictionary)
            if wanted <= {(lemma, cell) for lemma, _, cells in entries for cell in cells}:
                return wanted
        sources = self.interpreter._from_lexicon.sources(form, dictionary)
        return {(each.lemma, each.meanings) for each in sources}

    def _mend(self) -> dict[tuple[Entry, Cell], list[str]]:
        """Run the engine on the files, and let the entries spell out what it gets wrong.

        Returns what it makes in the cells that this does not mend.
        """
        doubtful, rounds = self.entries, 0
        while True:
            self.files = files_of(self._writer.texts(), self.rows, self._name)
            self.interpreter = Interpreter(describe(self.files.recipe(), may_read_files=False))
            wrong = {(x, cell): made for x in doubtful for cell, made in self._wrong_cells(x)}
            if not wrong or rounds == _ROUNDS:
                return wrong
            doubtful = list(dict.fromkeys(entry for entry, _ in wrong))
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
        zones = (zone for each in self.inflections for zone in each.zones)
        return any(cell < other for zone in zones for other in zone.frames)

    def _override(self, entry: Entry, cell: Cell, made: list[str], is_model: bool) -> Override:
        lexeme, spelling = entry.lexeme, self._writer.spelling
        forms = lexeme.forms[cell]
        if not forms:
            return Override(("-",))
        if cell in entry.overrides:
            return Override(tuple(spelling.word(x.removesuffix(lexeme.particle)) for x in forms))
        has_all = forms[: len(made)] == made if lexeme.has_order(cell) else {*made} < {*forms}
        is_extra = bool(made) and has_all
        own = [form for form in forms if not is_extra or form not in made]
        aligner = self._aligner if is_model else None
        return Override(tuple(own_form(entry, x, spelling, aligner) for x in own), is_extra)
