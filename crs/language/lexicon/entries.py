"""Lexicon entries turned into the dictionary D (Definition 2).

An entry with columns is a small table that extends its pattern, and gets that table's label.
Entries with the same pattern and columns share the label, unless a column spells out a form.
"""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from itertools import starmap
from typing import NamedTuple

from crs.base import limits
from crs.core.sides import matches
from crs.core.system import FINAL, NO_MEANINGS, Origin, Rule
from crs.errors import FileError, Place, did_you_mean, fault
from crs.language.lexicon.qualifying import qualified_cells
from crs.language.lexicon.spreadsheet import Sheet
from crs.language.reading.blocks import LEMMA, Block, BlockParser, Fill, Only, Variant
from crs.language.reading.features import Cell
from crs.language.reading.forms import joined, references_of
from crs.language.reading.lines import Token
from crs.language.reading.scopes import MEANING, TABLE
from crs.language.reading.sources import Source
from crs.language.tables.graph import GraphNode
from crs.language.tables.labels import Labels
from crs.language.tables.layouts import Gap, Layout
from crs.language.tables.steps import Tables
from crs.language.tables.usage import Usage, usage_of

_LITERAL = re.compile(r"(?<=[=/])[^=/<>\[\]]+(?=$|/|\[)")


class Pattern(NamedTuple):
    """What a label of the dictionary stands for.

    `cells` are the pattern and columns as a lexicon has them. A pattern is general if none of
    them spells out a form, so that another word could take it.
    """

    cells: tuple[str, ...]
    inherent: Cell
    is_general: bool = True
    gaps: tuple[Gap, ...] = ()
    usage: Usage = Usage()

    def takes(self, lemma: str) -> bool:
        """Whether it is meant for such a lemma. One that spells out forms is made for its own."""
        return not self.is_general or self.usage.refusal(lemma) is None


class Lexicon:
    """The dictionary while it is built: each lemma's labels, and what each label stands for."""

    def __init__(
        self,
        tables: Tables,
        parser: BlockParser,
        labels: Labels,
        raw_labels: dict[str, Cell],
        boundary: str,
    ) -> None:
        """`raw_labels` are the labels of quintuples, with the features declared inherent."""
        self.dictionary: dict[str, tuple[str, ...]] = {}
        self.patterns: dict[str, Pattern] = {}
        self.rules: list[Rule] = []
        # For `derive` lines: their names, the entries that refuse some, and each label's table.
        self.derivations: set[str] = set()
        self.opted_out: dict[tuple[str, str], frozenset[str]] = {}
        self.layouts: dict[str, Layout] = {}
        self._tables = tables
        self._parser = parser
        self._labels = labels
        self._raw_labels = raw_labels
        self._boundary = boundary
        self._general: dict[tuple[str, ...], tuple[str]] = {}
        self._particular: dict[tuple[str, ...], tuple[str]] = {}
        self._by_analogy: dict[str, list[tuple[Place, list[str]]]] = {}
        self._model_lexicons: list[Source] = []
        self._models: dict[str, tuple[str, ...]] = {}
        self._scopes = tables.features.scopes
        self._libraries = set(self._scopes.library_of.values())
        self._has_hidden_names = bool(self._libraries) and (
            any(self._scopes.own.values()) or tables.variables.scopes.has_own_names
        )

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

    def label_of(self, pattern: Token, columns: list[Token]) -> str:
        """The label for any word with this pattern and these columns."""
        label = self._labelled("", (pattern.text, *(x.text for x in columns)), pattern.place)[0]
        if not self.patterns[label].is_general:
            remedy = "Write the form from the stem, as in pl=<S>es."
            raise fault(columns[0].place, "these columns spell out one word's form", remedy)
        return label

    def add_models(self, source: Source) -> None:
        """Keep a lexicon whose words only serve after `=`. It is read if such a word is wanted."""
        self._model_lexicons.append(source)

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

    def _labelled(self, lemma: str, key: tuple[str, ...], place: Place) -> tuple[str]:
        if self._has_hidden_names and place.file in self._scopes.library_of:
            key = qualified_cells(key, place, self._tables)
        labels = self._general.get(key) or self._particular.get((lemma, *key))
        if labels is None:
            label = self._label(lemma, key, place)
            if self.patterns[label].is_general:
                labels = self._general[key] = (label,)
            else:
                labels = self._particular[(lemma, *key)] = (label,)
        return labels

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

    def _labels_as_model(self, word: str) -> Sequence[str]:
        """A `models` line stands in for the word's entries that spell out forms of its own."""
        entered = self.dictionary.get(word, ())
        if word not in self._models:
            return entered
        return [*self._models[word], *(x for x in entered if self.patterns[x].is_general)]

    def finish(self) -> None:
        """Add the last `=word` entries, and report those whose model is nowhere."""
        self.add_analogies()
        for model, [(place, cells), *_] in self._by_analogy.items():
            with self._tables.problems:
                remedy = did_you_mean(model, self.dictionary, "Name a word that has a pattern.")
                message = f"there is no entry {model!r} to inflect like"
                raise fault(_at(place, cells[1]).place, message, remedy)

    def table_label(self, name: Token) -> str:
        """Make a table a label that an entry or a quintuple can name."""
        if name.text not in self.patterns:
            self._labels.write(self._tables.node(name))
            is_table = self._tables.block(name).kind == "table"
            layout = self._tables.layouts.of(self._tables.lineage(name) if is_table else ())
            self.patterns[name.text] = _pattern((name.text,), layout, True)
            self.layouts[name.text] = layout
        return name.text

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

    def _label(self, lemma: str, cells: tuple[str, ...], place: Place) -> str:
        """The label for a pattern with its columns, made if no entry has needed it yet."""
        name = self._pattern_name(self._scopes.table(_at(place, cells[0])))
        columns = [word for cell in cells[1:] for word in _at(place, cell).words()]
        spelt = (name.text, *(column.text for column in columns))
        if spelt in self._general:
            return self._general[spelt][0]
        if name.text not in self._tables.blocks:
            label = self._raw_label(name, columns, spelt)
        elif columns:
            label = self._derived_label(lemma, name, columns, spelt)
        else:
            label = self.table_label(name)
        if self.patterns[label].is_general:
            self._general[spelt] = (label,)
        return label

    def _pattern_name(self, written: Token) -> Token:
        """The table or label that a cell names, though a spreadsheet changed its case or digits."""
        if (
            written.text == FINAL
            or written.text in self._tables.blocks
            or written.text in self._raw_labels
        ):
            return written
        known = [FINAL, *self._raw_labels, *self._tables.blocks]
        wanted = _as_whole_number(written.text) or written.text.casefold()
        alike = [name for name in known if name.casefold() == wanted]
        alike = [name for name in alike if name in self._scopes.own[TABLE]] or alike
        if len(alike) == 1:
            return Token(alike[0], written.place)
        remedy = "Name a table or a label, or write =word to inflect like a known word."
        if written.text in self.dictionary:
            remedy = f"To inflect like that word, write ={written.text}"
        elif self.dictionary:
            remedy = did_you_mean(written.text, alike or known, remedy)
        else:
            remedy = did_you_mean(written.text, alike or known, remedy)
            remedy += " A header row names its columns lemma and pattern, or starts with #."
        raise fault(written.place, f"unknown pattern {written.text!r}", remedy)

    def _raw_label(self, name: Token, columns: list[Token], spelt: tuple[str, ...]) -> str:
        """The label of quintuples, or a step before it that uses the entry's features."""
        own = NO_MEANINGS
        for column in columns:
            if "=" in column.text:
                remedy = "Give this word a table as its pattern."
                raise fault(column.place, "only a table has stems and cells to change", remedy)
            own = self._tables.features.overridden(own, self._tables.features.single_cell(column))
        label = name.text
        if own:
            label = self._labels.write(GraphNode("+".join(spelt), []))
            word = (self._tables.variables.stem,)
            ended = joined((*word, self._boundary)) if name.text == FINAL else word
            origin = Origin(columns[0].place, "inherent features")
            self.rules.append(Rule((label,), own, word, ended, (name.text,), origin))
        self.patterns[label] = Pattern(spelt, own | self._raw_labels.get(name.text, NO_MEANINGS))
        return label

    def _derived_label(
        self, lemma: str, name: Token, columns: list[Token], spelt: tuple[str, ...]
    ) -> str:
        """Lay an entry's columns over its pattern, and label the table that results."""
        self._tables.node(name)
        blocks = self._tables.lineage(name)
        is_general = True
        for column in columns:
            if table := self._table_named_by(column):
                blocks += tuple(b for b in self._tables.lineage(table) if b not in blocks)
                continue
            block, is_literal = self._column_block(lemma, column, blocks)
            blocks += (block,)
            is_general = is_general and not is_literal
        layout = self._tables.layouts.of(blocks)
        if not is_general:
            self._require_fit(lemma, name, layout)
        named = (cell.partition("=")[0].rstrip("+") for cell in spelt)
        title = "+".join(named if is_general else (name.text, lemma))
        label = self._labels.write(self._tables.link(title, layout, None if is_general else lemma))
        self.patterns[label] = _pattern(spelt, layout, is_general)
        self.layouts[label] = layout
        return label

    def _require_fit(self, lemma: str, name: Token, layout: Layout) -> None:
        """Refuse a lemma that its pattern cannot take apart.

        Otherwise only the spelt-out forms would work, and the rest would be silently missing.
        """
        sides = [self._tables.variables.side(each.right, each.place) for each in layout.lemmas]
        if sides and not any(matches(side, lemma) for side in sides):
            shapes = " or ".join("".join(map(str, side)) for side in sides)
            message = f"{lemma} does not fit {name.text}, whose lemma is {shapes}"
            raise fault(name.place, message, "Choose a pattern that fits, or extend this one.")

    def _table_named_by(self, column: Token) -> Token | None:
        """The table or exception that a column names, if it does not name a meaning instead.

        Where it could be either, a user's own name wins, then an exception, then a meaning.
        """
        scopes, features = self._scopes, self._tables.features
        table = scopes.resolved(TABLE, column)
        if table.text not in self._tables.blocks:
            return None
        is_own_table, is_own_meaning = scopes.is_own(TABLE, column), scopes.is_own(MEANING, column)
        if is_own_table != is_own_meaning:
            return table if is_own_table else None
        is_exception = self._tables.blocks[table.text].kind == "exception"
        is_meaning = features.resolved(column).text in features.position
        return scopes.table(column) if is_exception or not is_meaning else None

    def _column_block(
        self, lemma: str, column: Token, below: tuple[Block, ...]
    ) -> tuple[Block, bool]:
        """What a column says, as a block, and whether it spells out a form."""
        features = self._tables.features
        block = Block("entry", column.text, column.place)
        key, value = column.split_at("=")
        if value is None:
            name = features.resolved(key).text
            if "," not in name and name not in features.position and name not in features.types:
                raise self._unknown_column(key)
            block.features = features.single_cell(key)
            return block, False
        if key.text == "only":
            block.statements.append(Only(features.selector(value), column.place))
            return block, False
        if not value.text:
            raise fault(column.place, "expected a form after `=`", "Write - for a missing form.")
        variants = self._parser.variants(value.cell_tokens(), bare_variables=False)
        is_literal = any(not references_of(variant.right) for variant in variants)
        variants = tuple(_anchored(variant, lemma) for variant in variants)
        block.name = lemma if is_literal else "entry"
        # A variable of a library's lemma has the library's prefix if a user's name hides it.
        spellings = {key.text, *(f"{each}.{key.text}" for each in self._libraries)}
        if stems := spellings & self._stem_names(below):
            block.stems[min(stems, key=len)] = variants
        else:
            is_extra = key.text.endswith("+")
            selector = features.selector(key.part(0, -1) if is_extra else key)
            block.statements.append(Fill(selector, variants, column.place, is_extra))
        return block, is_literal

    def _unknown_column(self, column: Token) -> FileError:
        exceptions = [b.name for b in self._tables.blocks.values() if b.kind == "exception"]
        remedy = did_you_mean(
            column.text,
            [*self._tables.features.position, *exceptions],
            "A column is a meaning, a named exception, stem=form or meanings=form. "
            "A note starts with #.",
        )
        if named := [name for name in self.derivations if column.text.endswith(name)]:
            remedy = f"To opt out of that derivation, write {max(named, key=len)}=-"
        return fault(column.place, f"unknown column {column.text!r}", remedy)

    def _stem_names(self, blocks: tuple[Block, ...]) -> set[str]:
        layout = self._tables.layouts.of(blocks)
        variables = {name for lemma in layout.lemmas for name, _ in references_of(lemma.right)}
        return {*dict(layout.stems), *(variables if layout.lemmas else {"S"})} - {LEMMA.name}


def _pattern(cells: tuple[str, ...], layout: Layout, is_general: bool) -> Pattern:
    return Pattern(cells, layout.features, is_general, layout.gaps(), usage_of(layout.blocks))


def _at(place: Place, cell: str) -> Token:
    """A cell of a line, found after the lemma where it stands twice."""
    after_lemma = place.text.find(cell, 1)
    return Token(cell, place._replace(column=after_lemma + 1 if after_lemma > 0 else 1))


def _as_whole_number(text: str) -> str | None:
    """A number as a spreadsheet may have saved it: 1.0, 1,0 or 1.00E+00 for 1."""
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return str(int(number)) if number.is_integer() else None


def _anchored(variant: Variant, lemma: str) -> Variant:
    is_literal = variant.left is None and not references_of(variant.right)
    return variant._replace(left=(lemma,)) if is_literal else variant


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
