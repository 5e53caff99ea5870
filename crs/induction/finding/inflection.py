"""All that is found out about one word class, before any of it has a name."""

from __future__ import annotations

from collections.abc import Mapping
from statistics import median
from typing import NamedTuple

from crs.induction.finding.alignment import NO_AFFIXES, Aligner
from crs.induction.finding.classes import ClassFit, Fitter, InflectionClass, classes_of
from crs.induction.finding.edits import Edits
from crs.induction.finding.irregular import IrregularWord, StemMaker
from crs.induction.finding.last_letters import add_last_letter_changes
from crs.induction.finding.profiles import best_known, given_profile, profiles_of
from crs.induction.finding.slots import Slot, cells_in, slots_of
from crs.induction.finding.stems import NamedStem, StemFinder
from crs.induction.finding.unseen import add_unseen_cells
from crs.induction.finding.zones import Zone, zones_of
from crs.induction.given.lexemes import GivenWord, WordClass, cells_of
from crs.induction.given.meanings import Inventory
from crs.language.reading.features import Cell

# Rows are sparse if the average lexeme has fewer of them; or if cells are many, and this share
# of the rows are the only ones in theirs.
_FEW_ROWS, _MANY_CELLS, _SEEN_ONCE = 2.0, 30, 0.03
# A cell is a few words' own if the usual cell is given so many times as often.
_RARE = 40
# Rows are thin, so that some cells will be missing by chance, if this share of the cells have one.
_THIN = 0.01


class Inflection(NamedTuple):
    """`cells` are all that its tables have. `fits` say how each word fits its class."""

    word_class: WordClass
    zones: list[Zone]
    classes: list[InflectionClass]
    stems: list[NamedStem]
    stem_maker: StemMaker
    irregular: dict[GivenWord, IrregularWord]
    slots: dict[Zone, Slot]
    cells: set[Cell]
    fits: dict[GivenWord, ClassFit]


def inflection_of(
    word_class: WordClass, edits: Edits, inventory: Inventory, aligner: Aligner
) -> Inflection:
    lexemes, given = word_class.lexemes, cells_of(word_class.lexemes)
    cells = sorted(_shared_cells(given), key=inventory.key)
    used = frozenset().union(*cells)
    categories = list(filter(None, map(used.intersection, inventory.categories.values())))
    zones = zones_of(edits, [cell for cell in cells if cell in edits], categories)
    for cell in (cell for cell in cells if cell not in edits):
        zones.append(Zone())
        zones[-1].frames[cell] = NO_AFFIXES
    models = best_known(lexemes, zones)
    whole = profiles_of(models, zones, aligner)
    profiles = {lexeme: whole.get(lexeme) or given_profile(lexeme, zones) for lexeme in lexemes}
    fitter = Fitter(profiles, aligner)
    classes, fits = classes_of(models, zones, profiles, fitter)
    fits = add_last_letter_changes(classes, fits)
    stems = StemFinder(classes, fits, fitter, aligner).stems(zones)
    stem_maker = StemMaker(stems, classes, fits, aligner)
    rows, once = sum(given.values()), sum(count == 1 for count in given.values())
    is_sparse = rows < _FEW_ROWS * len(lexemes) or (
        once > _SEEN_ONCE * rows and len(cells) > _MANY_CELLS
    )
    unseen = add_unseen_cells(classes[0], inventory, is_sparse)
    versions = {zone: len({table.affixes[zone] for table in classes}) for zone in zones}
    slots = slots_of(versions, unseen, inventory, once > _THIN * len(cells))
    every = {cell for slot in slots.values() for cell in cells_in(slot)}
    irregular = stem_maker.irregular_words()
    return Inflection(word_class, zones, classes, stems, stem_maker, irregular, slots, every, fits)


def _shared_cells(given: Mapping[Cell, int]) -> list[Cell]:
    """Those that tables have. An entry adds any other, unless it would be read as part of one."""
    usual = median(given.values())
    return [x for x, n in given.items() if n * _RARE > usual or any(x < other for other in given)]
