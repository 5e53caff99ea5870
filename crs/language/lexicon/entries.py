"""Lexicon entries turned into the dictionary D (Definition 2): each lemma with its labels."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from itertools import starmap

from crs.base import limits
from crs.errors import FileError, Place, did_you_mean, fault
from crs.language.lexicon.patterns import PatternLabels, cell_token
from crs.language.lexicon.spreadsheet import Sheet
from crs.language.reading.blocks import BlockParser
from crs.language.reading.features import Cell
from crs.language.reading.lines import Token
from crs.language.reading.sources import Source
from crs.language.tables.labels import Labels
from crs.language.tables.steps import Tables

_LITERAL = re.compile(r"(?<=[=/])[^=/<>\[\]]+(?=$|/|\[)")


class Lexicon(PatternLabels):
    """The dictionary while it is built. An entry such as `vlogerka =matka` waits for its model."""

    def __init__(
        self,
        tables: Tables,
        parser: BlockParser,
        labels: Labels,
        raw_labels: dict[str, Cell],
        boundary: str,
    ) -> None:
        super().__init__(tables, parser, labels, raw_labels, boundary)
        self.opted_out: dict[tuple[str, str], frozenset[str]] = {}
        self._by_analogy: dict[str, list[tuple[Place, list[str]]]] = {}
        self._model_lexicons: list[Source] = []
        self._models: dict[str, tuple[str, ...]] = {}

    def add_sheet(self, sheet: Sheet) -> None:
        """Enter every row of a lexicon."""
        # Most lines end as an earlier one did, and need no parsing to get the same label.
        by_ending: dict[str, tuple[str]] = {}
        dictionary = self.dictionary
        for place, cells in sheet.title_rows():
            with self._tables.problems:
                if any(
                    cell in self._tables.blocks or cell in self._raw_labels for cell in cells[1:2]
                ):
                    raise fault(place, "this entry stands above the header row", "Move it below.")
        longest = limits.WORD_LENGTH if sheet.is_plain else 0
        for number, line in sheet.lines():
            lemma, _, ending = line.partition("\t")
            is_plain = lemma.isalpha() and len(lemma) <= longest
            if is_plain and (labels := by_ending.get(ending)):
                if dictionary.setdefault(lemma, labels) is not labels:
                    self._enter(lemma, labels)
                continue
            place, cells = sheet.row(number, line)
            if cells:
                with self._tables.problems:
                    labels = self.add(place, cells)
                    is_shared = labels and self.patterns[labels[0]].is_general
                    if labels and is_shared and is_plain and cells[0] == lemma:
                        by_ending[ending] = labels

    def add(self, place: Place, cells: list[str]) -> tuple[str] | None:
        """Enter a row, or keep it for later if it names a model word.

        Returns its label, if that says all there is to say of the entry.
        """
        lemma, key = cells[0], tuple(cells[1:])
        if lemma.startswith("\\"):
            lemma = lemma[1:]
        if not lemma or len(lemma) > limits.WORD_LENGTH or not key or not key[0]:
            raise _incomplete(place, lemma)
        if key[0].startswith(("=", "'=")):
            model = key[0].removeprefix("'")[1:].strip()
            self._by_analogy.setdefault(model, []).append((place, [lemma, *key]))
            return None
        key, refused = self._without_opt_outs(key, place)
        labels = self._labelled(lemma, key, place)
        self._enter(lemma, labels)
        if refused:
            self.opted_out[lemma, labels[0]] = refused
        return None if refused else labels

    def add_models(self, source: Source) -> None:
        """Keep a lexicon whose words only serve after `=`. It is read if such a word is wanted."""
        self._model_lexicons.append(source)

    def add_analogies(self) -> None:
        """Add the `=word` entries whose models are known by now."""
        if self._by_analogy:
            self._read_models()
        ready = [model for model in self._by_analogy if self._labels_as_model(model)]
        for model in ready:
            for place, cells in self._by_analogy.pop(model, ()):
                with self._tables.problems:
                    self._add_like(model, self._labels_as_model(model), place, cells)
                    ready.append(cells[0])

    def finish(self) -> None:
        """Add the last `=word` entries, and report those whose model is nowhere."""
        self.add_analogies()
        for model, [(place, cells), *_] in self._by_analogy.items():
            with self._tables.problems:
                remedy = did_you_mean(model, self.dictionary, "Name a word that has a pattern.")
                message = f"there is no entry {model!r} to inflect like"
                raise fault(cell_token(place, cells[1]).place, message, remedy)

    def _without_opt_outs(
        self, key: tuple[str, ...], place: Place
    ) -> tuple[tuple[str, ...], frozenset[str]]:
        """A pattern with its columns, and apart from them the derivations that `able=-` names."""
        if not self.derivations:
            return key, frozenset()
        columns = [word.text for cell in key[1:] for word in Token(cell, place).words()]
        refused = frozenset(name for name in self.derivations if f"{name}=-" in columns)
        # A name that is a meaning too also takes away the cells with that meaning.
        dropped = {f"{name}=-" for name in refused - self._tables.features.position.keys()}
        return (key[0], *(each for each in columns if each not in dropped)), refused

    def _labels_as_model(self, word: str) -> Sequence[str]:
        """A `models` line stands in for the word's entries that spell out forms of its own."""
        entered = self.dictionary.get(word, ())
        if word not in self._models:
            return entered
        return [*self._models[word], *(x for x in entered if self.patterns[x].is_general)]

    def _enter(self, lemma: str, labels: tuple[str]) -> None:
        earlier = self.dictionary.setdefault(lemma, labels)
        if labels[0] not in earlier:
            self.dictionary[lemma] = earlier + labels

    def _read_models(self) -> None:
        """Label those words of the `models` lexicons that some entry is waiting for."""
        for sheet in map(Sheet, self._model_lexicons):
            for place, cells in starmap(sheet.row, sheet.lines()):
                if cells and (lemma := cells[0]) in self._by_analogy:
                    with self._tables.problems:
                        label = self._labelled(lemma, tuple(cells[1:]), place)
                        self._models[lemma] = self._models.get(lemma, ()) + label

    def _add_like(self, model: str, labels: Sequence[str], place: Place, cells: list[str]) -> None:
        """Enter a lemma with the pattern and columns of each of a model word's entries."""
        lemma = cells[0]
        for label in [each for each in labels if not self._is_spelt_out(each, place)] or labels:
            name, *columns = self.patterns[label].cells
            columns = [_by_analogy(column, model, lemma, place) for column in columns]
            columns += [f"{each}=-" for each in self.opted_out.get((model, label), ())]
            self.add(place, [f"\\{lemma}", name, *columns, *cells[2:]])

    def _is_spelt_out(self, label: str, place: Place) -> bool:
        """Whether an entry gives all its forms itself, as for an abbreviation, so is no model."""
        name = self.patterns[label].cells[0]
        if self.patterns[label].is_general or name not in self._tables.blocks:
            return False
        return not self._tables.layouts.of(self._tables.lineage(Token(name, place))).rows


def _incomplete(place: Place, lemma: str) -> FileError:
    place = place._replace(column=1)
    if len(lemma) > limits.WORD_LENGTH:
        message = f"this lemma is longer than the limit of {limits.WORD_LENGTH} characters"
        return fault(place, message, "Check that a tab follows the lemma.")
    remedy = "An entry is a lemma, a tab and a pattern. A title or comment starts with #."
    return fault(place, f"{lemma!r} has no pattern" if lemma else "the lemma is empty", remedy)


def _by_analogy(column: str, model: str, lemma: str, place: Place) -> str:
    """Carry a column's spelt-out forms over: as trinken is to trank, sinken is to sank."""
    shared = len(os.path.commonprefix([model[::-1], lemma[::-1]]))
    old, new = model[: len(model) - shared], lemma[: len(lemma) - shared]

    def carried(form: re.Match[str]) -> str:
        if form[0] == "-" or column.startswith("only="):
            return form[0]
        if old not in form[0]:
            message = f"{model} is irregular in a way that {lemma} cannot follow: {column}"
            raise fault(place, message, "Choose a more regular model, or give the forms.")
        return form[0].replace(old, new, 1)

    return _LITERAL.sub(carried, column)
