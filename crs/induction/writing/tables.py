"""The classes of one word class: a table for each, or for a rare one an exception to a table."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import NamedTuple

from crs.base.characters import counted
from crs.induction.finding.alignment import NO_AFFIXES, AffixPair, FormEdit
from crs.induction.finding.classes import InflectionClass
from crs.induction.finding.inflection import Inflection
from crs.induction.finding.profiles import GIVEN
from crs.induction.finding.stems import NamedStem
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.layout import row_lines
from crs.induction.writing.slots import SlotTables
from crs.induction.writing.spelling import Spelling
from crs.induction.writing.stems import StemTexts
from crs.language.reading.features import Cell

_EXAMPLES = 3
# `takes` needs this many lemmas for each last letter that it lists.
_LEMMAS_A_LETTER = 8
# A class is an exception if it has less than this share of the words.
_RARE = 0.03


class TableHead(NamedTuple):
    """The table and exceptions that an entry names. `lemma` includes any particle.

    `lineage` has the names of the classes that its class builds on, and last its own.
    """

    names: tuple[str, ...]
    lemma: AffixPair
    inherent: Cell
    lineage: tuple[str, ...]


class _Layout(NamedTuple):
    """What a class has with all that it inherits: its stems, and each zone's affixes and stem."""

    stems: dict[NamedStem, str]
    zones: dict[Zone, tuple[AffixPair, str]]


class _Written(NamedTuple):
    head: TableHead
    layout: _Layout
    has_takes: bool


def examples(lexemes: list[GivenWord]) -> list[str]:
    """The lemmas, those first that are well attested and plainly written."""
    best = sorted(lexemes, key=lambda x: (not x.lemma.islower(), not x.lemma.isalpha(), _rank(x)))
    return list(dict.fromkeys(each.lemma for each in best))


def _rank(lexeme: GivenWord) -> tuple[int, int, str]:
    return -len(lexeme.forms).bit_length(), max(len(lexeme.lemma), 4), lexeme.lemma


def count_comment(lemmas: list[str]) -> str:
    shown = [*lemmas[:_EXAMPLES], "…"] if len(lemmas) > _EXAMPLES else lemmas
    return f"   # {counted(len(lemmas), 'lemma')}: {', '.join(shown)}"


class ClassTables:
    """`tables` and `exceptions` have the lines under each name, the commonest class first."""

    def __init__(
        self,
        inflection: Inflection,
        inventory: Inventory,
        names: FreeNames,
        spelling: Spelling,
        slots: SlotTables,
        stems: StemTexts,
    ) -> None:
        self._inflection = inflection
        self._inventory = inventory
        self._names = names
        self._spelling = spelling
        self._slots = slots
        self._stems = stems
        self._written: list[_Written] = []
        self.pattern_of: dict[GivenWord, TableHead] = {}
        self.stems_of: dict[GivenWord, tuple[NamedStem, ...]] = {}
        self.tables: dict[str, list[str]] = {}
        self.exceptions: dict[str, list[str]] = {}
        for table in inflection.classes:
            self._add(table)
        self._add_particles()

    def own_rows(self, zone: Zone, edit: FormEdit, particle: AffixPair) -> list[tuple[str, str]]:
        """A zone's rows for words that have affixes of their own there; none if they are many."""
        slot = self._inflection.slots[zone]
        if 3 * len(slot) > len(zone.frames):
            return []
        lemma, rows = edit.removed.inside(particle), []
        for cell, frame, then in slot:
            form = " -> ".join(self._spelling.sides(edit.change, lemma, edit.added.inside(frame)))
            rows.append((self._inventory.text(cell), form + self._slots.then(then)))
        return rows

    def _add(self, table: InflectionClass) -> None:
        parent = min([None, *self._written], key=lambda each: self._size(table, each))
        layout, takes = self._layout(table, parent), self._takes(table)
        lemmas, lines = self._models(table), self._lines(layout, parent)
        if takes:
            lines.insert(0, f"  takes {' '.join(takes)}")
        has_its_lemma = table.lemma == (parent.head.lemma if parent else NO_AFFIXES)
        if not has_its_lemma or (parent and parent.has_takes and not takes):
            lines.insert(0, f"  lemma {self._spelling.form(table.lemma)}")
        is_rare = len(table.members) < _RARE * len(self._inflection.fits)
        base = parent.head if parent else None
        if parent and is_rare and has_its_lemma and not (parent.has_takes and takes):
            name = self._names.new(f"like-{lemmas[0]}")
            names, _, inherent, lineage = parent.head
            head = TableHead((*names, name), table.lemma, inherent, (*lineage, name))
            self.exceptions[name] = [f"exception {name}{count_comment(lemmas)}", *lines]
        else:
            name = self._names.new(lemmas[0])
            lineage = (*base.lineage, name) if base else (name,)
            head = TableHead((name,), table.lemma, self._inherent(table), lineage)
            self.tables[name] = [self._header(head, base, lemmas), *lines]
        self._written.append(_Written(head, layout, bool(takes)))
        self.pattern_of.update(dict.fromkeys(table.members, head))
        self.stems_of.update(dict.fromkeys(table.members, tuple(layout.stems)))

    def _add_particles(self) -> None:
        """Give the words with each particle an exception that adds it to all their forms."""
        words: dict[tuple[AffixPair, AffixPair], list[GivenWord]] = defaultdict(list)
        for lexeme, head in self.pattern_of.items():
            if lexeme.word != lexeme.lemma:
                words[head.lemma, AffixPair(lexeme.preverb, lexeme.particle)].append(lexeme)
        for (inner, outer), members in sorted(words.items(), key=lambda item: -len(item[1])):
            lemma = inner.inside(outer)
            name = self._names.new(f"with-{outer.around('').strip()}")
            then = self._slots.particle(outer, self._inflection.word_class.preverb_follows)
            lines = [f"  lemma {self._spelling.form(lemma)}", f"  then {then}"]
            self.exceptions[name] = [f"exception {name}{count_comment(examples(members))}", *lines]
            for member in members:
                head = self.pattern_of[member]
                self.pattern_of[member] = head._replace(names=(*head.names, name), lemma=lemma)

    def _header(self, head: TableHead, parent: TableHead | None, lemmas: list[str]) -> str:
        parts = ["table", *head.names, *(["extends", *parent.names] if parent else [])]
        if own := head.inherent - parent.inherent if parent else head.inherent:
            parts += [":", self._inventory.text(own)]
        return " ".join(parts) + count_comment(lemmas)

    def _models(self, table: InflectionClass) -> list[str]:
        """The lemmas, first a regular one whose given forms tell the class from the others."""
        fits, irregular = self._inflection.fits, self._inflection.irregular
        plain = [x for x in table.members if x.word == x.lemma and x not in irregular]
        least = min((fits[member].cost for member in plain), default=0)
        regular = [member for member in plain if fits[member].cost <= least + 0.3]
        rivals = [each for each in self._inflection.classes if each.lemma == table.lemma]

        def told_apart(member: GivenWord) -> int:
            given = [zone for zone, (_, weight) in fits[member].stems.items() if weight == GIVEN]
            return sum(any(x.affixes[z] != table.affixes[z] for z in given) for x in rivals)

        most = max(map(told_apart, regular), default=0)
        telling = [member for member in regular if told_apart(member) == most]
        return list(dict.fromkeys([*examples(telling), *examples(table.members)]))

    def _layout(self, table: InflectionClass, parent: _Written | None) -> _Layout:
        stems = self._stems.regular(table, parent.layout.stems if parent else ())
        zones = {
            zone: (affixes, self._stems.reference(table, zone, stems))
            for zone, affixes in table.affixes.items()
        }
        return _Layout(stems, zones)

    def _size(self, table: InflectionClass, parent: _Written | None) -> float:
        """About how many lines a class needs beside a parent, or with none."""
        stems, zones = _beside(self._layout(table, parent), parent)
        rows = sum(len(self._inflection.slots[zone]) for zone in zones)
        if parent is None:
            return rows * 3 // 4 + len(stems)
        # A chain of exceptions is harder to follow than one.
        return rows + len(stems) + (table.lemma != parent.head.lemma) + len(parent.head.names) - 1

    def _lines(self, layout: _Layout, parent: _Written | None) -> list[str]:
        stems, zones = _beside(layout, parent)
        rows = [
            (cell, self._spelling.form(affixes.inside(frame), stem) + self._slots.then(then))
            for zone, (affixes, stem) in zones.items()
            for cell, frame, then in self._inflection.slots[zone]
        ]
        definitions = [f"  stem {self._stems.names[x]} = {text}" for x, text in stems.items()]
        return [*definitions, *row_lines(rows, self._inventory)]

    def _inherent(self, table: InflectionClass) -> Cell:
        """The members' usual value in each category that every word of the word class has."""
        lexemes = self._inflection.word_class.lexemes
        counts = Counter(meaning for member in table.members for meaning in member.inherent)
        return frozenset(
            max(values, key=counts.__getitem__)
            for values in self._inventory.categories.values()
            if all(not lexeme.inherent.isdisjoint(values) for lexeme in lexemes)
        )

    def _takes(self, table: InflectionClass) -> list[str]:
        """The last letters of the class's stems, if they are few and tell it from the others."""

        def last_letter(lexeme: GivenWord) -> str:
            stem = table.lemma.stem_of(lexeme.word)
            return stem[-1].lower() if len(stem) > 1 else ""

        letters = set(map(last_letter, table.members))
        others = (x for each in self._inflection.classes if each is not table for x in each.members)
        enough, within = _LEMMAS_A_LETTER * len(letters), {"", *letters}
        if "" in letters or len(table.members) < enough:
            return []
        if sum(last_letter(each) not in within for each in others) < enough:
            return []
        return [self._spelling.form(AffixPair("", x).inside(table.lemma)) for x in sorted(letters)]


def _beside(layout: _Layout, parent: _Written | None) -> _Layout:
    """What a layout does not inherit."""
    stems, zones = parent.layout if parent else _Layout({}, {})
    return _Layout(
        {stem: text for stem, text in layout.stems.items() if stems.get(stem) != text},
        {zone: row for zone, row in layout.zones.items() if zones.get(zone) != row},
    )
