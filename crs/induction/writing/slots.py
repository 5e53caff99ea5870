"""The tables of affixes that the classes share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from crs.induction.finding.alignment import NO_AFFIXES, AffixPair
from crs.induction.finding.slots import Slot, SlotRow
from crs.induction.given.dimensions import PERSON
from crs.induction.given.lexemes import as_last_word
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.layout import row_lines
from crs.induction.writing.spelling import Spelling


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
                name = self._name(filled, self._wanted_names(filled))
                name += "?" if len(filled) < len(rows) else ""
                chain.append((name, any(row.affixes.prefix for row in rows)))
            slot = onward
        names = [name for name, _ in chain]
        if len(chain) > 1 and all(has_prefix for _, has_prefix in chain):
            names = [*reversed(names), "<S>"]
        return f" then {' '.join(names)}" if names else ""

    def particle(self, affixes: AffixPair, follows: Mapping[str, bool]) -> str:
        """The name of a table that adds a particle; or a preverb, which `follows` some meanings."""
        slot: Slot = (SlotRow(frozenset(), affixes, None),)
        if affixes.prefix:
            apart = AffixPair("", as_last_word(affixes.prefix))
            rows = follows.items()
            slot = tuple(SlotRow(frozenset({x}), apart if y else affixes, None) for x, y in rows)
        return self._name(slot, [affixes.around("")])

    def _wanted_names(self, slot: Slot) -> list[str]:
        """After its main category, and if that name is taken, also after one of its affixes."""
        rows = Counter(self._inventory.category_of[x] for row in slot for x in row.cell)
        if not rows:
            return [slot[0].affixes.around("")]
        values = Counter(self._inventory.category_of[x] for x in {y for x in slot for y in x.cell})
        full = [x for x in self._inventory.categories if 4 * rows[x] > 3 * max(rows.values())]
        category = PERSON if PERSON in full else max(full, key=values.__getitem__)
        is_prefix = sum(len(x.affixes.prefix) - len(x.affixes.suffix) for x in slot) > 0
        name = f"{category}-{'prefixes' if is_prefix else 'endings'}"
        affixes = (self._spelling.in_name(row.affixes.around("")) for row in slot)
        return [name, *(f"{name}-{affix}" for affix in affixes if affix)]

    def _name(self, slot: Slot, wanted: Iterable[str]) -> str:
        if slot not in self._named:
            name = self._names.first_free(wanted)
            self.blocks.append(block := [])
            parent = min(self._named, key=lambda x: len(_own_rows(slot, x)), default=slot)
            self._named[slot] = name
            rows = _own_rows(slot, parent)
            if 0 < 2 * len(rows) <= len(slot):
                block.append(f"table {name} extends {self._named[parent]}")
            else:
                block.append(f"table {name}")
                rows = slot
            forms = [(x.cell, self._spelling.form(x.affixes) + self.then(x.then)) for x in rows]
            block += row_lines(forms, self._inventory)
        return self._named[slot]


def _own_rows(slot: Slot, parent: Slot) -> Slot:
    """Those that a table must state if it extends another: all, unless both list the same cells."""
    if [x.cell for x in slot] != [x.cell for x in parent] or any(x.then for x in slot + parent):
        return slot
    return tuple(row for row, other in zip(slot, parent, strict=True) if row != other)
