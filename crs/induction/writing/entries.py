"""The lexicon's entries, and the exceptions and alternations that they name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from crs.induction.finding.alignment import AffixPair, Aligner, Change, FormEdit
from crs.induction.finding.inflection import Inflection
from crs.induction.finding.stems import UNCHANGED, Irregularity, NamedStem, StemChanges
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.alternations import Alternations, title_of
from crs.induction.writing.layout import row_lines, selectors
from crs.induction.writing.spelling import Spelling
from crs.induction.writing.tables import ClassTables, TableHead, count_comment, examples
from crs.language.reading.features import Cell

# Cells of their own get a named exception if that saves this many columns.
_WORTH_NAMING = 3


class Override(NamedTuple):
    """A cell's own forms as they are written. They replace the table's, or are extra."""

    forms: tuple[str, ...]
    is_extra: bool = False


@dataclass(eq=False)
class Entry:
    """`stems` has the letters of each stem that a cell of its own may build on."""

    lexeme: GivenWord
    pattern: TableHead
    columns: list[str]
    stems: dict[str, str]
    overrides: dict[Cell, Override] = field(default_factory=dict)
    # Cells that its table lacks, and would take for parts of larger ones. They get an entry apart.
    apart: dict[Cell, Override] = field(default_factory=dict)
    # What the tables alone give in those cells.
    expected: dict[Cell, list[str]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


class ClassEntries:
    """The entries of one word class. `blocks` are the exceptions that change stems."""

    def __init__(
        self,
        inflection: Inflection,
        tables: ClassTables,
        inventory: Inventory,
        names: FreeNames,
        spelling: Spelling,
        alternations: Alternations,
    ) -> None:
        self._tables = tables
        self._inventory = inventory
        self._names = names
        self._spelling = spelling
        self._alternations = alternations
        self._entries = {x: self._plain(x) for x in inflection.word_class.lexemes}
        self.blocks: list[list[str]] = []
        for changes in inflection.changes:
            self._add(changes)
        for zone in inflection.zones:
            self._add_own_affixes(zone, inflection)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def _plain(self, lexeme: GivenWord) -> Entry:
        pattern = self._tables.pattern_of[lexeme]
        own = lexeme.inherent - pattern.inherent
        columns = [self._inventory.text(own)] if own else []
        stems = {"S": pattern.lemma.stem_of(lexeme.lemma)}
        for stem, name in self._tables.stem_names.items():
            stems[name] = stem.regular(stems["S"], self._alternations.aligner)
        return Entry(lexeme, pattern, columns, stems)

    def _add(self, changes: StemChanges) -> None:
        """Give the members a named exception; or, if there is one member, its stems as columns."""
        entries = [self._entries[member] for member in changes.members]
        firsts: dict[str, str] = {}
        lines = {}
        for stem, irregularity in changes.changes.items():
            name = self._tables.stem_names[stem]
            definition = self._definition(stem, irregularity, entries)
            first = firsts.setdefault(definition, name)
            lines[name] = definition if first == name or definition == "<S>" else f"<{first}>"
        if len(entries) == 1:
            entries[0].columns += [f"{name}={x.replace(' -> ', '->')}" for name, x in lines.items()]
            return
        models = examples(changes.members)
        kinds = list(dict.fromkeys(change for change, _ in changes.changes.values()))
        title = title_of(kinds[0]) if len(kinds) == 1 else ""
        exception = self._names.new(title or f"like-{models[0]}")
        header = [f"exception {exception}{count_comment(models)}", *self._takes(kinds, entries)]
        self.blocks.append(header + [f"  stem {name} = {x}" for name, x in lines.items()])
        for entry in entries:
            entry.columns.append(exception)

    def _add_own_affixes(self, zone: Zone, inflection: Inflection) -> None:
        """Give an exception to the words that lack their table's affixes in all of a zone."""
        members: dict[tuple[FormEdit, str], list[GivenWord]] = defaultdict(list)
        for lexeme, fit in inflection.fits.items():
            if (
                zone not in fit.stems
                and zone.support(lexeme) > 2
                and (edit := zone.edit_of(lexeme))
            ):
                members[edit, lexeme.particle].append(lexeme)
        for (edit, particle), lexemes in members.items():
            if rows := self._tables.own_rows(zone, edit, particle):
                models = examples(lexemes)
                exception = self._names.new(f"like-{models[0]}")
                self.blocks.append([f"exception {exception}{count_comment(models)}", *rows])
                for lexeme in lexemes:
                    self._entries[lexeme].columns.append(exception)

    def _definition(self, stem: NamedStem, irregularity: Irregularity, entries: list[Entry]) -> str:
        """A change that nothing else has is written in place, as a rewrite of the lemma."""
        aligner, (change, is_after_ending) = self._alternations.aligner, irregularity
        olds = [entry.stems["S"] for entry in entries]
        if is_after_ending:
            olds = [stem.ended(old, aligner) for old in olds]
        news = [aligner.changed(old, change) for old in olds]
        for entry, old, new in zip(entries, olds, news, strict=True):
            entry.stems[self._tables.stem_names[stem]] = new or old
        lemmas = {entry.pattern.lemma for entry in entries}
        is_shared = len(lemmas) > 1 or self._alternations.recurs(change) or not all(news)
        if is_shared or is_after_ending or change == UNCHANGED:
            return self._alternations.irregular(stem, irregularity, olds[0])
        return " -> ".join(self._spelling.sides(change, *lemmas))

    def _takes(self, changes: list[Change], entries: list[Entry]) -> list[str]:
        """The lemmas that the narrowest of an exception's changes applies to."""
        changed = self._alternations.aligner.changed
        # `takes` sees a lemma in small letters.
        stems = [entry.stems["S"].lower() for entry in entries]
        shared = [x for x in changes if x != UNCHANGED and all(changed(y, x) for y in stems)]
        if not shared:
            return []
        narrowest = max(shared, key=lambda change: sum(len(part.old) for part in change))
        lemmas = dict.fromkeys(entry.pattern.lemma for entry in entries)
        return [f"  takes {' '.join(self._spelling.sides(narrowest, x)[0] for x in lemmas)}"]


def own_form(entry: Entry, form: str, spelling: Spelling, aligner: Aligner | None) -> str:
    """A form that the table does not give, built on one of the entry's stems if it has one.

    Otherwise it is spelt out; or, with an `aligner`, it is a rewrite that other words can follow.
    """
    form = form.removesuffix(entry.lexeme.particle)
    for name, stem in sorted(entry.stems.items(), key=lambda pair: -len(pair[1])):
        prefix, found, suffix = form.partition(stem)
        if found and len(stem) > 1:
            return spelling.form(AffixPair(prefix, suffix), name)
    if aligner and (edit := aligner.edit(entry.lexeme.word, form)):
        left = edit.removed.inside(AffixPair("", entry.lexeme.particle))
        return "->".join(spelling.sides(edit.change or UNCHANGED, left, edit.added))
    return spelling.word(form)


def shared_overrides(
    entries: list[Entry], inventory: Inventory, names: FreeNames
) -> tuple[list[list[str]], dict[Entry, list[str]]]:
    """Exceptions for the cells that several entries spell out alike, and every entry's columns."""
    users: dict[tuple[Cell, Override], list[Entry]] = defaultdict(list)
    for entry in entries:
        for cell, override in entry.overrides.items():
            if all("<" in form or form == "-" for form in override.forms):
                users[cell, override].append(entry)
    bundles: dict[tuple[Entry, ...], dict[Cell, Override]] = defaultdict(dict)
    for (cell, override), own in users.items():
        bundles[tuple(own)][cell] = override
    blocks = []
    columns = {entry: entry.columns[:] for entry in entries}
    left = {entry: dict(entry.overrides) for entry in entries}
    for members, overrides in sorted(bundles.items(), key=lambda bundle: -len(bundle[0])):
        if (len(members) - 1) * (len(overrides) - 0.5) < _WORTH_NAMING:
            continue
        models = examples([entry.lexeme for entry in members])
        is_extra = all(each.is_extra for each in overrides.values())
        name = names.new(f"{'also-' if is_extra else ''}like-{models[0]}")
        forms = {
            cell: ("+ " if each.is_extra else "") + " / ".join(each.forms)
            for cell, each in overrides.items()
        }
        blocks.append(
            [f"exception {name}{count_comment(models)}", *row_lines(forms.items(), inventory)]
        )
        for entry in members:
            columns[entry].append(name)
            for cell in overrides:
                del left[entry][cell]
    for entry in entries:
        columns[entry] += columns_of(left[entry], inventory)
    return blocks, columns


def columns_of(overrides: dict[Cell, Override], inventory: Inventory) -> list[str]:
    cells_of: dict[Override, list[Cell]] = defaultdict(list)
    # A gap takes with it every cell that holds its meanings, so gaps come first.
    for cell in sorted(overrides, key=lambda x: (overrides[x].forms != ("-",), inventory.key(x))):
        cells_of[overrides[cell]].append(cell)
    return [
        f"{selector}{'+=' if override.is_extra else '='}{'/'.join(override.forms)}"
        for override, cells in cells_of.items()
        for selector in selectors(cells, inventory)
    ]
