"""The tables of one word class: one for each class, and the tables of affixes that they share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from crs.base.characters import counted
from crs.induction.finding.alignment import NO_AFFIXES, AffixPair, FormEdit
from crs.induction.finding.classes import InflectionClass
from crs.induction.finding.inflection import Inflection
from crs.induction.finding.slots import Frame, Slot, SlotRow, slot_of
from crs.induction.finding.stems import UNCHANGED, NamedStem
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import GivenWord
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.alternations import Alternations
from crs.induction.writing.layout import aligned, row_lines
from crs.induction.writing.spelling import Spelling
from crs.language.reading.features import Cell

# A zone's frames get a table of their own if that saves this many cells.
# It must save more if its cells have no meaning in common, to say which they are.
_WORTH_SHARING, _WORTH_SHARING_UNNAMED = 40, 200
_EXAMPLES = 3
# `takes` needs this many lemmas for each last letter that it lists.
_LEMMAS_A_LETTER = 8


class TableHead(NamedTuple):
    """The table that an entry names. `lemma` includes any particle."""

    name: str
    lemma: AffixPair
    inherent: Cell


def examples(lexemes: list[GivenWord]) -> list[str]:
    """The lemmas, those first that are well attested and plainly written."""
    best = sorted(lexemes, key=lambda x: (not x.lemma.islower(), not x.lemma.isalpha(), _rank(x)))
    return list(dict.fromkeys(each.lemma for each in best))


def _rank(lexeme: GivenWord) -> tuple[int, int, str]:
    return -len(lexeme.rows).bit_length(), max(len(lexeme.lemma), 4), lexeme.lemma


def count_comment(lemmas: list[str]) -> str:
    shown = [*lemmas[:_EXAMPLES], "…"] if len(lemmas) > _EXAMPLES else lemmas
    return f"   # {counted(len(lemmas), 'lemma')}: {', '.join(shown)}"


class SlotTables:
    """Names the tables of affixes. Equal ones are one, in whichever word class they turn up."""

    def __init__(self, inventory: Inventory, names: FreeNames, spelling: Spelling) -> None:
        self.blocks: list[list[str]] = []
        self._inventory = inventory
        self._names = names
        self._spelling = spelling
        self._named: dict[Slot, str] = {}

    def then(self, slot: Slot | None) -> str:
        """What follows a form that goes on to a slot. Where all rows go on alike, it is a chain."""
        chain: list[tuple[str, bool]] = []
        while slot is not None:
            onward = slot[0].then if all(row.then == slot[0].then for row in slot) else None
            rows = tuple(row._replace(then=None) for row in slot) if onward else slot
            filled = tuple(row for row in rows if row != (frozenset(), NO_AFFIXES, None))
            if filled:
                name = self._name(filled) + ("?" if len(filled) < len(rows) else "")
                chain.append((name, any(row.affixes.prefix for row in rows)))
            slot = onward
        names = [name for name, _ in chain]
        if len(chain) > 1 and all(has_prefix for _, has_prefix in chain):
            names = [*reversed(names), "<S>"]
        return f" then {' '.join(names)}" if names else ""

    def particle(self, affixes: AffixPair) -> str:
        """The name of a table that only adds a particle."""
        return self._name((SlotRow(frozenset(), affixes, None),))

    def _wanted_name(self, slot: Slot) -> str:
        """After the categories that most rows have."""
        counts = Counter(self._inventory.category_of[x] for row in slot for x in row.cell)
        most = max(counts.values(), default=0)
        usual = [name for name in self._inventory.categories if 2 * counts[name] > most]
        is_prefix = sum(len(x.affixes.prefix) - len(x.affixes.suffix) for x in slot) > 0
        if not usual:
            return slot[0].affixes.around("")
        return "-".join([*usual[:2], "prefixes" if is_prefix else "endings"])

    def _name(self, slot: Slot) -> str:
        if slot not in self._named:
            name = self._named[slot] = self._names.new(self._wanted_name(slot))
            self.blocks.append(block := [f"table {name}"])
            forms = [(x.cell, self._spelling.form(x.affixes) + self.then(x.then)) for x in slot]
            block += row_lines(forms, self._inventory)
        return self._named[slot]


class ClassTables:
    """`blocks` are the tables' lines, the commonest class first."""

    def __init__(
        self,
        inflection: Inflection,
        inventory: Inventory,
        names: FreeNames,
        spelling: Spelling,
        slots: SlotTables,
        alternations: Alternations,
    ) -> None:
        self._inflection = inflection
        self._inventory = inventory
        self._names = names
        self._spelling = spelling
        self._slots = slots
        self.stem_names = {stem: self._stem_name(stem) for stem in self._used_stems()}
        self._defaults = {x: alternations.regular(x, name) for x, name in self.stem_names.items()}
        self._stem_of = {zone: name for x, name in self.stem_names.items() for zone in x.zones}
        self._shared = {zone: self._shared_slot(zone) for zone in inflection.zones}
        self._irregular = {x for each in inflection.changes for x in each.members}
        self._written: dict[InflectionClass, tuple[TableHead, bool]] = {}
        self.pattern_of: dict[GivenWord, TableHead] = {}
        self.blocks = [block for table in inflection.classes for block in self._blocks(table)]

    def _used_stems(self) -> list[NamedStem]:
        used = {stem for each in self._inflection.changes for stem in each.changes}
        return [
            stem
            for stem in self._inflection.stems
            if stem in used or stem.last_rules or stem.inner_rules
        ]

    def _stem_name(self, stem: NamedStem) -> str:
        """After the meaning that best tells its cells from the others."""
        given = [cell for lexeme in self._inflection.word_class.lexemes for cell in lexeme.forms]
        cells = [cell for cell in given if any(cell in zone.frames for zone in stem.zones)]
        own = Counter(meaning for cell in cells for meaning in cell)
        every = Counter(meaning for cell in given for meaning in cell)
        ranked = sorted(
            self._inventory.ordered(own), key=lambda x: -own[x] / (every[x] + len(cells))
        )
        in_all = [meaning for meaning in ranked if own[meaning] == len(cells)]
        if not ranked or 4 * own[ranked[0]] < 3 * len(cells):
            return self._names.new("changed-stem")
        return self._names.new(
            "-".join([*self._inventory.ordered(in_all[:2] or ranked[:1]), "stem"])
        )

    def _shared_slot(self, zone: Zone) -> Slot:
        """A zone's rows in a table: its frames, or one row that goes on to them."""
        common = reduce(frozenset.intersection, zone.frames)
        frames = {
            cell - common: Frame(zone.frames[cell], cell not in self._inflection.unseen)
            for cell in sorted(zone.frames, key=self._inventory.key)
        }
        slot = slot_of(frames, self._inventory)
        versions = len({table.affixes[zone] for table in self._inflection.classes})
        saved = versions * (len(frames) - 1) - len(slot)
        is_worth_it = saved >= (_WORTH_SHARING if common else _WORTH_SHARING_UNNAMED)
        is_chain = slot[0].then is not None and len({row.then for row in slot}) == 1
        if is_chain or (is_worth_it and versions > 1):
            return (SlotRow(common, NO_AFFIXES, slot),)
        return tuple(row._replace(cell=common | row.cell) for row in slot)

    def _blocks(self, table: InflectionClass) -> Iterator[list[str]]:
        """A class's table, and one more for its words with each particle."""
        plain = [member for member in table.members if not member.particle]
        costs = {member: self._inflection.fits[member].cost for member in plain}
        least = min((costs[x] for x in plain if x not in self._irregular), default=0)
        regular = [x for x in plain if x not in self._irregular and costs[x] <= least + 0.3]
        lemmas = list(dict.fromkeys([*examples(regular), *examples(plain or table.members)]))
        parent = min(self._written, key=lambda x: self._difference(table, x), default=None)
        if parent and self._difference(table, parent) >= self._difference(table, None):
            parent = None
        inherited, has_takes = self._written[parent] if parent else (None, False)
        pattern = TableHead(self._names.new(lemmas[0]), table.lemma, self._inherent(table))
        own = pattern.inherent - inherited.inherent if inherited else pattern.inherent
        header = f"table {pattern.name}" + (f" extends {inherited.name}" if inherited else "")
        lines = [
            header + (f" : {self._inventory.text(own)}" if own else "") + count_comment(lemmas)
        ]
        takes = self._takes(table)
        if table.lemma != (parent.lemma if parent else NO_AFFIXES) or (has_takes and not takes):
            lines.append(f"  lemma {self._spelling.form(table.lemma)}")
        if takes:
            lines.append(f"  takes {' '.join(takes)}")
        if not parent:
            lines += [f"  stem {name} = {self._defaults[x]}" for x, name in self.stem_names.items()]
        self._written[table] = pattern, bool(takes)
        self.pattern_of.update(dict.fromkeys(plain, pattern))
        yield [*lines, *self._rows(table, parent)]
        for particle in sorted({member.particle for member in table.members} - {""}):
            yield self._with_particle(table, pattern, particle)

    def _with_particle(self, table: InflectionClass, base: TableHead, particle: str) -> list[str]:
        members = [member for member in table.members if member.particle == particle]
        lemmas, affixes = examples(members), AffixPair("", particle)
        pattern = TableHead(self._names.new(lemmas[0]), table.lemma.inside(affixes), base.inherent)
        self.pattern_of.update(dict.fromkeys(members, pattern))
        return [
            f"table {pattern.name} extends {base.name}{count_comment(lemmas)}",
            f"  lemma {self._spelling.form(pattern.lemma)}",
            f"  then {self._slots.particle(affixes)}",
        ]

    def _difference(self, table: InflectionClass, parent: InflectionClass | None) -> int:
        """About how many rows a table needs beside a parent, or with none."""
        zones = (x for x in self._shared if not parent or table.affixes[x] != parent.affixes[x])
        rows = sum(len(self._shared[zone]) for zone in zones)
        if parent is None:
            return rows * 3 // 4 + len(self.stem_names)
        return rows + (table.lemma != parent.lemma)

    def _rows(self, table: InflectionClass, parent: InflectionClass | None) -> list[str]:
        rows = [
            (cell, self._spelling.form(affixes.inside(frame), stem) + self._slots.then(then))
            for zone, affixes in table.affixes.items()
            if not parent or parent.affixes[zone] != affixes
            for stem in [self._stem_of.get(zone, "S")]
            for cell, frame, then in self._shared[zone]
        ]
        return row_lines(rows, self._inventory)

    def own_rows(self, zone: Zone, edit: FormEdit, particle: str) -> list[str]:
        """A zone's rows for words that have affixes of their own there; none if they are many."""
        if 3 * len(self._shared[zone]) > len(zone.frames):
            return []
        lemma, rows = edit.removed.inside(AffixPair("", particle)), []
        for cell, frame, then in self._shared[zone]:
            sides = self._spelling.sides(edit.change or UNCHANGED, lemma, edit.added.inside(frame))
            rows.append((self._inventory.text(cell), " -> ".join(sides) + self._slots.then(then)))
        return aligned(rows)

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
        kept_out = sum(last_letter(each) not in {"", *letters} for each in others)
        if "" in letters or min(len(table.members), kept_out) < _LEMMAS_A_LETTER * len(letters):
            return []
        return [self._spelling.form(AffixPair("", x).inside(table.lemma)) for x in sorted(letters)]
