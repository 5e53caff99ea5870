"""The rows gathered into lexemes, and the lexemes into word classes.

The rows of Tisch are all masculine, so gender belongs to the word and not to its cells: Tisch is a
lexeme with the inherent meanings {noun,masc} and the cells {sg,nom}, {pl,dat} and so on.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain

from crs.base.graphs import reachable
from crs.induction.given.dimensions import ANIMACY, GENDER, INFLECTIONAL, POS
from crs.induction.given.meanings import Inventory
from crs.induction.given.rows import GivenRow
from crs.language.reading.features import Cell

_NOUNS = frozenset({"n", "noun", "propn"})
# A category is inherent if this share of the lemmas with several cells keep to one of its values.
_CONSTANT, _CONSTANT_IN_NOUNS = 0.9, 0.6
_ENOUGH_LEMMAS = 5


@dataclass(eq=False)
class GivenWord:
    """`forms` has each given cell's variants, and none for a gap.

    `particle` is a last word that the lemma and all its forms have, as a reflexive may. `preverb`
    is a start of the lemma that some forms have as their last word.
    """

    lemma: str
    inherent: Cell
    forms: dict[Cell, list[str]] = field(default_factory=dict)
    rows: dict[tuple[Cell, str], GivenRow] = field(default_factory=dict)
    particle: str = ""
    preverb: str = ""
    citation_ending: str = ""
    # What its word ends in, from the least to the most telling: nothing, C or V, and letters.
    endings: tuple[str, ...] = ()

    @property
    def word(self) -> str:
        return self.bare(self.lemma)

    def bare(self, form: str) -> str:
        """A form without the particle or the preverb."""
        if self.preverb and form.endswith(as_last_word(self.preverb)):
            return form.removesuffix(as_last_word(self.preverb))
        return form.removeprefix(self.preverb).removesuffix(self.particle)

    def has_order(self, cell: Cell) -> bool:
        """Whether a sheet lists the cell's variants in an order."""
        return any(self.rows[cell, form].rank for form in self.forms[cell])


@dataclass(eq=False)
class WordClass:
    """`pos` is the part of speech, if the rows have one.

    Every cell has one meaning of `preverb_follows`, if the class has words with a preverb.
    """

    pos: Cell
    lexemes: list[GivenWord]
    preverb_follows: dict[str, bool] = field(default_factory=dict)


def as_last_word(preverb: str) -> str:
    return f" {preverb.strip()}"


def word_classes(rows: Iterable[GivenRow], inventory: Inventory) -> list[WordClass]:
    """The largest first. Nothing in them depends on the order of the rows."""
    cells: dict[tuple[str, ...], Cell] = {}
    parts_of_speech = frozenset(inventory.categories.get(POS, ()))
    by_pos: dict[Cell, list[tuple[GivenRow, Cell]]] = defaultdict(list)
    for row in rows:
        cell = cells.get(row.tags) or cells.setdefault(row.tags, inventory.cell(row.tags))
        by_pos[cell & parts_of_speech].append((row, cell))
    classes = [
        WordClass(pos, lexemes)
        for pos, own in by_pos.items()
        for every in [_lexemes(own, pos, inventory)]
        for lexemes in ([every] if pos else _by_cells(every, inventory))
    ]
    return sorted(
        classes, key=lambda x: (-len(x.lexemes), inventory.key(x.pos), x.lexemes[0].lemma)
    )


def _lexemes(rows: list[tuple[GivenRow, Cell]], pos: Cell, inventory: Inventory) -> list[GivenWord]:
    inherent = pos | _inherent_meanings(rows, pos, inventory)
    lexemes: dict[tuple[str, Cell], GivenWord] = {}
    shared: dict[Cell, Cell] = {}
    for row, cell in sorted(rows, key=lambda pair: (pair[0].rank, pair[0].form)):
        key, own = (row.lemma, cell & inherent), cell - inherent
        lexeme = lexemes.get(key) or lexemes.setdefault(key, GivenWord(*key))
        own = shared.setdefault(own, own)
        forms = lexeme.forms.setdefault(own, [])
        if row.form and row.form not in forms:
            forms.append(row.form)
            lexeme.rows[own, row.form] = row
    keys = {cell: inventory.key(cell) for cell in shared}
    for lexeme in lexemes.values():
        lexeme.forms = {c: lexeme.forms[c] for c in sorted(lexeme.forms, key=keys.__getitem__)}
    return sorted(lexemes.values(), key=lambda x: (x.lemma, inventory.key(x.inherent)))


def _inherent_meanings(rows: list[tuple[GivenRow, Cell]], pos: Cell, inventory: Inventory) -> Cell:
    cells_of: dict[str, set[Cell]] = defaultdict(set)
    for row, cell in rows:
        cells_of[row.lemma].add(cell)
    telling = [cells for cells in cells_of.values() if len(cells) > 1]
    is_noun = not _NOUNS.isdisjoint(map(str.lower, pos))
    inherent: set[str] = set()
    for category, values in inventory.categories.items():
        if category in INFLECTIONAL:
            continue
        own = frozenset(values)
        seen = [{cell & own for cell in cells} for cells in telling]
        constant = [len(each) == 1 for each in seen if any(each)]
        if is_noun and category in (GENDER, ANIMACY):
            is_inherent = sum(constant) >= _CONSTANT_IN_NOUNS * len(constant) or len(constant) < 3
        else:
            is_known = len(constant) >= _ENOUGH_LEMMAS or len(telling) == len(cells_of)
            is_inherent = is_known and sum(constant) >= _CONSTANT * len(constant)
        if is_inherent:
            inherent |= own
    return frozenset(inherent)


def _by_cells(lexemes: list[GivenWord], inventory: Inventory) -> list[list[GivenWord]]:
    """With no part of speech, lexemes are of one class if their cells have the same categories."""

    def kinds(lexeme: GivenWord) -> set[frozenset[str]]:
        return {frozenset(inventory.values(cell)) for cell in lexeme.forms}

    kinds_of = {lexeme: kinds(lexeme) for lexeme in lexemes}
    linked: dict[frozenset[str], set[frozenset[str]]] = defaultdict(set)
    for own in kinds_of.values():
        for kind in own:
            linked[kind] |= own
    classes: dict[frozenset[frozenset[str]], list[GivenWord]] = defaultdict(list)
    for lexeme, own in kinds_of.items():
        classes[frozenset(reachable(own, linked.__getitem__))].append(lexeme)
    return list(classes.values())


def cells_of(lexemes: Iterable[GivenWord]) -> Mapping[Cell, int]:
    """How many lexemes give each cell."""
    return Counter(chain.from_iterable(lexeme.forms for lexeme in lexemes))
