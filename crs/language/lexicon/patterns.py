"""The label that an entry gets for its pattern and columns.

An entry with columns is a small table that extends its pattern, and gets that table's label. So
`kost smrt pl,ins=<S>mi` is labelled with smrt and one row laid over it. Entries with the same
pattern and columns share the label, unless a column spells out a form.
"""

from __future__ import annotations

from typing import NamedTuple

from crs.core.sides import matches
from crs.core.system import FINAL, NO_MEANINGS, Origin, Rule
from crs.errors import FileError, Place, did_you_mean, fault
from crs.language.lexicon.qualifying import qualified_cells
from crs.language.reading.blocks import LEMMA, Block, BlockParser, Fill, Only, Variant
from crs.language.reading.features import Cell
from crs.language.reading.forms import joined, references_of
from crs.language.reading.lines import Token
from crs.language.reading.scopes import MEANING, TABLE
from crs.language.tables.graph import GraphNode
from crs.language.tables.labels import Labels
from crs.language.tables.layouts import Gap, Layout
from crs.language.tables.steps import Tables
from crs.language.tables.usage import Usage, usage_of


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


class PatternLabels:
    """Makes each label when an entry first needs it. `patterns` says what the labels stand for."""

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
        # For `derive` lines: their names, and each label's table.
        self.derivations: set[str] = set()
        self.layouts: dict[str, Layout] = {}
        self._tables = tables
        self._parser = parser
        self._labels = labels
        self._raw_labels = raw_labels
        self._boundary = boundary
        self._general: dict[tuple[str, ...], tuple[str]] = {}
        self._particular: dict[tuple[str, ...], tuple[str]] = {}
        self._scopes = tables.features.scopes
        self._libraries = set(self._scopes.library_of.values())
        self._has_hidden_names = bool(self._libraries) and (
            any(self._scopes.own.values()) or tables.variables.scopes.has_own_names
        )

    def table_label(self, name: Token) -> str:
        """Make a table a label that an entry or a quintuple can name."""
        if name.text not in self.patterns:
            self._labels.write(self._tables.node(name))
            is_table = self._tables.block(name).kind == "table"
            layout = self._tables.layouts.of(self._tables.lineage(name) if is_table else ())
            self.patterns[name.text] = _pattern((name.text,), layout, True)
            self.layouts[name.text] = layout
        return name.text

    def label_of(self, pattern: Token, columns: list[Token]) -> str:
        """The label for any word with this pattern and these columns."""
        label = self._labelled("", (pattern.text, *(x.text for x in columns)), pattern.place)[0]
        if not self.patterns[label].is_general:
            remedy = "Write the form from the stem, as in pl=<S>es."
            raise fault(columns[0].place, "these columns spell out one word's form", remedy)
        return label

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

    def _label(self, lemma: str, cells: tuple[str, ...], place: Place) -> str:
        """The label for a pattern with its columns, made if no entry has needed it yet."""
        name = self._pattern_name(self._scopes.table(cell_token(place, cells[0])))
        columns = [word for cell in cells[1:] for word in cell_token(place, cell).words()]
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
        elif self.dictionary or written.place.text.startswith("word "):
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


def cell_token(place: Place, cell: str) -> Token:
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
