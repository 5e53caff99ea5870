"""The lexicon's entries, and the exceptions and alternations that they name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from crs.induction.finding.alignment import AffixPair, Change, FormEdit
from crs.induction.finding.inflection import Inflection
from crs.induction.finding.irregular import Irregularities, StemException, Stems
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.layout import aligned
from crs.induction.writing.spelling import Spelling
from crs.induction.writing.stems import StemTexts, title_of
from crs.induction.writing.tables import ClassTables, TableHead, count_comment, examples
from crs.language.reading.features import Cell
from crs.learn.columns import Override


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
        stems: StemTexts,
    ) -> None:
        self._inflection = inflection
        self._tables = tables
        self._inventory = inventory
        self._names = names
        self._spelling = spelling
        self._stems = stems
        self._entries = {x: self._entry(x) for x in inflection.word_class.lexemes}
        self.blocks: list[list[str]] = []
        members: dict[StemException | None, list[GivenWord]] = defaultdict(list)
        for lexeme, (exception, _) in inflection.irregular.items():
            members[exception].append(lexeme)
        for exception, own in members.items():
            if exception:
                self._add_exception(exception, own)
        for lexeme, (_, changes) in inflection.irregular.items():
            definitions = self._definitions(changes, [lexeme]).items()
            self._entries[lexeme].columns += [
                f"{x}={y.replace(' -> ', '->')}" for x, y in definitions
            ]
        self._add_own_affixes()

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def _entry(self, lexeme: GivenWord) -> Entry:
        pattern = self._tables.pattern_of[lexeme]
        own = lexeme.inherent - pattern.inherent
        columns = [*pattern.names[1:], *([self._inventory.text(own)] if own else [])]
        values = self._values(lexeme)
        stems = {self._stems.names[x]: values[x] for x in (None, *self._tables.stems_of[lexeme])}
        return Entry(lexeme, pattern, columns, stems)

    def _values(self, lexeme: GivenWord) -> Stems:
        exception, own = self._inflection.irregular.get(lexeme, (None, {}))
        return self._inflection.stem_maker.stems(
            lexeme, exception.changes | own if exception else own
        )

    def _add_exception(self, exception: StemException, members: list[GivenWord]) -> None:
        models = examples(exception.members)
        models += [lemma for lemma in examples(members) if lemma not in models]
        kinds = list(dict.fromkeys(x for _, rules in exception.changes.values() for x in rules))
        titles = [title_of(kinds[0])] if len(kinds) == 1 else []
        name = self._names.first_free([*filter(None, titles), f"like-{models[0]}"])
        lines = (
            f"  stem {x} = {y}" for x, y in self._definitions(exception.changes, members).items()
        )
        header = f"exception {name}{count_comment(models)}"
        self.blocks.append([header, *self._takes(kinds, members), *lines])
        for member in members:
            self._entries[member].columns.append(name)

    def _definitions(self, changes: Irregularities, members: list[GivenWord]) -> dict[str, str]:
        lemmas = {self._entries[member].pattern.lemma for member in members}
        values = self._values(members[0])
        return {
            self._stems.names[x]: self._stems.irregular(
                changes[x], lemmas, (values[None], values[x])
            )
            for x in self._inflection.stems
            if x in changes
        }

    def _add_own_affixes(self) -> None:
        """Give an exception to the words that lack their table's affixes in all of a zone."""
        members: dict[tuple[Zone, FormEdit, AffixPair], list[GivenWord]] = defaultdict(list)
        for zone in self._inflection.zones:
            for lexeme, fit in self._inflection.fits.items():
                is_missed = zone not in fit.stems and zone.support(lexeme) > 2
                if is_missed and (edit := zone.edit_of(lexeme)):
                    members[zone, edit, AffixPair(lexeme.preverb, lexeme.particle)].append(lexeme)
        rows_of: dict[tuple[GivenWord, ...], list[tuple[str, str]]] = defaultdict(list)
        for key, own in members.items():
            rows_of[tuple(own)] += self._tables.own_rows(*key)
        for lexemes, rows in rows_of.items():
            if rows:
                models = examples(list(lexemes))
                exception = self._names.new(f"like-{models[0]}")
                self.blocks.append(
                    [f"exception {exception}{count_comment(models)}", *aligned(rows)]
                )
                for lexeme in lexemes:
                    self._entries[lexeme].columns.append(exception)

    def _takes(self, changes: list[Change], members: list[GivenWord]) -> list[str]:
        """The lemmas that the narrowest of an exception's changes applies to, unless it says so."""
        entries = [self._entries[member] for member in members]
        lemmas = dict.fromkeys(entry.pattern.lemma for entry in entries)
        # `takes` sees a lemma in small letters.
        stems = [entry.stems["S"].lower() for entry in entries]
        shared = [x for x in changes if all(self._spelling.aligner.changed(y, x) for y in stems)]
        if not shared or len(lemmas) == 1:
            return []
        narrowest = max(shared, key=lambda change: sum(len(part.old) for part in change))
        return [f"  takes {' '.join(self._spelling.sides(narrowest, x)[0] for x in lemmas)}"]
