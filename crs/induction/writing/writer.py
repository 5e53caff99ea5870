"""The files of a grammar: its rules, its lexicon and its tags."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from crs.base.characters import printable
from crs.gold.readers import OWN_NAMES, UD
from crs.induction.finding.alignment import Aligner
from crs.induction.finding.harmony import Harmony
from crs.induction.finding.inflection import Inflection
from crs.induction.given.dimensions import GENDER, NUMBER, PERSON, POS
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.entries import ClassEntries, Entry
from crs.induction.writing.layout import aligned, column_category
from crs.induction.writing.overrides import SharedOverrides
from crs.induction.writing.slots import SlotTables
from crs.induction.writing.spelling import Spelling
from crs.induction.writing.stems import Alternations, StemTexts
from crs.induction.writing.tables import ClassTables
from crs.language.reading.features import Cell
from crs.language.reading.keywords import INNER_KEYWORDS
from crs.learn.columns import columns_of

_OPEN_IN_TREEBANKS = ("noun", "propn", "adj", "verb", "adv")


class GrammarParts(NamedTuple):
    """`rules` names no other file. `entries` are the cells of the lexicon's lines."""

    rules: str
    entries: list[tuple[str, list[str]]]
    tags: list[str]


class _Section(NamedTuple):
    """The lines of one word class, without those for cells that its entries override."""

    pos: Cell
    classes: dict[str, list[str]]
    exceptions: list[list[str]]
    slots: list[list[str]]
    entries: list[Entry]


class GrammarWriter:
    """Names all that was found. The `entries` may still be given cells of their own."""

    def __init__(
        self,
        inflections: list[Inflection],
        inventory: Inventory,
        aligner: Aligner,
        harmony: Harmony,
    ) -> None:
        self._inflections = inflections
        self._inventory = inventory
        self._names = FreeNames([*inventory.position, *INNER_KEYWORDS, "S", "lemma", "only"])
        lexemes = (lexeme for each in inflections for lexeme in each.word_class.lexemes)
        words = {x for each in lexemes for x in (each.lemma, *(form for _, form in each.rows))}
        self.spelling = spelling = Spelling(aligner, harmony, words)
        self._alternations = Alternations(self._names, spelling)
        slots = SlotTables(inventory, self._names, spelling)
        self._sections: list[_Section] = []
        self.entries: list[Entry] = []
        for inflection in inflections:
            earlier = len(slots.blocks)
            stems = StemTexts(inflection, inventory, self._names, spelling, self._alternations)
            tables = ClassTables(inflection, inventory, self._names, spelling, slots, stems)
            entries = ClassEntries(inflection, tables, inventory, self._names, spelling, stems)
            classes, own = tables.tables | tables.exceptions, slots.blocks[earlier:]
            pos = inflection.word_class.pos
            self._sections.append(_Section(pos, classes, entries.blocks, own, list(entries)))
            self.entries += entries

    def texts(self) -> GrammarParts:
        names, body, lines = self._names.copy(), [], []
        for pos, classes, exceptions, slots, entries in self._sections:
            shared = SharedOverrides(entries, self._inventory, names)
            if pos and len(self._sections) > 1:
                body.append([f"# Word class: {self._inventory.text(pos)}"])
            for name, block in classes.items():
                body.append([*block, "", *shared.rows[name]] if name in shared.rows else block)
            body += [*exceptions, *shared.exceptions, *slots]
            for entry, columns in shared.columns.items():
                cells = [entry.pattern.names[0], *columns, *entry.remarks]
                lines.append((entry.lexeme.lemma, cells))
        if apart := [entry for entry in self.entries if entry.apart]:
            name = names.new("spelt-out")
            body.append([f"table {name}   # for entries that give their forms themselves"])
            for entry in apart:
                inherent = self._inventory.ordered(entry.lexeme.inherent)
                cells = [name, *inherent, *columns_of(entry.apart, self._inventory)]
                lines.append((entry.lexeme.lemma, cells))
        body += [self.spelling.variable_lines(), *self._alternations.blocks]
        blocks = [self._category_lines(), self._setting_lines(), *body]
        blocks.append(list(self.spelling.harmony_lines()))
        rules = "\n\n".join("\n".join(map(printable, block)) for block in blocks if block)
        return GrammarParts(rules + "\n", lines, list(self._tag_lines()))

    def _category_lines(self) -> list[str]:
        categories = self._inventory.categories
        own = {name: x for name, x in categories.items() if len(x) > 1 or name == POS}
        width = max(map(len, own), default=0)
        lines = [f"category {name:{width}} = {' '.join(values)}" for name, values in own.items()]
        others = [values[0] for name, values in categories.items() if name not in own]
        return [*lines, f"meanings {' '.join(others)}"] if others else lines

    def _setting_lines(self) -> list[str]:
        grids = []
        for inflection in self._inflections:
            cells = inflection.cells
            columns = column_category(cells, self._inventory)
            values = frozenset(self._inventory.categories.get(columns or "", ()))
            others = [cell - values for cell in cells if cell & values]
            if rows := self._row_category(others):
                grids.append(f"grid {rows} by {columns}")
        parts = self._inventory.categories.get(POS, ()) if self._inventory.scheme == UD else ()
        open_classes = [each for each in _OPEN_IN_TREEBANKS if each in parts]
        return [
            *dict.fromkeys(grids),
            *([f"open {' '.join(open_classes)}"] if open_classes else []),
        ]

    def _row_category(self, cells: list[Cell]) -> str | None:
        """Person or case if most cells have it, or else the category with most values."""
        sizes = {
            name: len({cell & frozenset(values) for cell in cells})
            for name, values in self._inventory.categories.items()
            if 2 * sum(not cell.isdisjoint(values) for cell in cells) > len(cells)
            and name != NUMBER
            and len(values) > 1
        }
        best = max(sizes, key=lambda name: (name in ("case", PERSON), sizes[name]), default=None)
        return best if best and sizes[best] > 1 else None

    def _tag_lines(self) -> Iterator[str]:
        inventory = self._inventory
        if inventory.scheme == OWN_NAMES:
            return
        optional = [
            name if len(values) > 1 else values[0]
            for name, values in inventory.categories.items()
            if any(_is_optional(frozenset(values), each) for each in self._inflections)
        ]
        if optional:
            yield "# A request that is silent about one of these gets the form without it."
            yield f"marked {' '.join(optional)}"
        rows = []
        for meaning in inventory.position:
            tag, stand_ins = inventory.tag_of[meaning], inventory.stand_ins.get(meaning)
            if stand_ins:
                rows += [(f"{meaning},!{'|'.join(stand_ins)}", tag), (meaning, f"({tag})")]
            else:
                rows.append((meaning, " ".join([tag, *self._wider_tags(meaning)])))
        yield from (line.strip() for line in aligned(rows))

    def _wider_tags(self, meaning: str) -> Iterator[str]:
        """A masculine word answers to MASC+FEM too, which few words have to go by."""
        inventory = self._inventory
        for other in inventory.categories.get(GENDER, ()):
            is_wider = inventory.tag_of[meaning] in inventory.tag_of[other].split("+")
            if (
                is_wider
                and other != meaning
                and any(other in x.lexeme.inherent for x in self.entries)
            ):
                yield f"({inventory.tag_of[other]})"


def _is_optional(values: Cell, inflection: Inflection) -> bool:
    return len({values.isdisjoint(cell) for cell in inflection.cells}) > 1
