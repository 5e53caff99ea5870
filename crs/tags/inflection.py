"""Inflecting by another scheme's tags, which choose among all the forms of a lemma."""

from __future__ import annotations

from typing import TYPE_CHECKING

from crs.lookup.compounds import JOINER
from crs.lookup.readings import FirstForms, Reading, note_on
from crs.lookup.words import Lookup
from crs.tags.schemes import Filter, Scheme

if TYPE_CHECKING:
    from crs.lookup.entries import Entries

_MANY_CELLS = 400


def indexed_by_tags(lookup: Lookup, scheme: Scheme, lemma: str, tags: str) -> list[Reading]:
    """What `inflect_by_tags` gives for a lemma whose entries the index has, without the rules."""
    choose = scheme.chooser(tags)
    chosen = (_chosen(lookup, choose, entry.readings) for entry in lookup.hints.entry_forms(lemma))
    return list(dict.fromkeys(reading for each in chosen for reading in each))


def inflect_by_tags(
    lookup: Lookup, entries: Entries, scheme: Scheme, lemma: str, tags: str, depth: int | None
) -> list[Reading]:
    """The tags choose the cells. Those that are endless are then filled as far as the `depth`."""
    readings = _by_tags(lookup, entries, scheme, lemma, tags)
    if not any(entries.rules().is_infinite(lemma, x) for x in entries.own_labels(lemma)):
        return readings
    from crs.lookup.endless import first_forms

    cells = dict.fromkeys(reading.meanings for reading in readings)
    filled = [first_forms(entries.rules(), lemma, cell, depth) for cell in cells]
    joined = FirstForms(dict.fromkeys(reading for each in filled for reading in each))
    joined.note = next(filter(None, map(note_on, filled)), "")
    return joined if joined.note else readings


def _by_tags(
    lookup: Lookup, entries: Entries, scheme: Scheme, lemma: str, tags: str
) -> list[Reading]:
    choose, implied = scheme.chooser(tags), scheme.implied(tags)

    def forms(label: str) -> list[Reading]:
        rules = entries.rules()
        is_plain = not (rules.derived or lookup.vocabulary.declared.clitics)
        if is_plain and label not in rules.forward.cyclic_labels:
            cells = rules.underlying_forward.paradigm(lemma, label).cells
            if len(cells) > _MANY_CELLS or rules.description.phonology.written:
                # Cells are chosen before their forms are made.
                own = dict.fromkeys(cell for cell, _ in cells if implied <= cell)
                blanks = choose([Reading("", lemma, lookup.vocabulary.meanings(x)) for x in own])
                return [
                    x for blank in blanks for x in rules.entry_forms(lemma, label, blank.meanings)
                ]
        return _chosen(lookup, choose, entries.first_paradigm(lemma, label))

    def answers(cell: frozenset[str]) -> bool:
        return bool(choose([Reading(lemma, lemma, lookup.vocabulary.meanings(cell))]))

    if lookup.engine.knows(lemma):
        return entries.readings(lemma, forms, answers)
    # A compound has the meanings of one of its parts.
    parts = lemma.replace(lookup.vocabulary.declared.hyphen or JOINER, JOINER).split(JOINER)
    parts += [split.host for split in lookup.affixes.prefix_splits(lemma)]
    paradigms = (paradigm for part in parts for paradigm in entries.paradigms(part))
    cells = dict.fromkeys(r.meanings for each in paradigms for r in _chosen(lookup, choose, each))
    joined = [reading for cell in cells for reading in lookup.inflect(lemma, cell)]
    return choose(lookup.by_shape(lemma)) or joined or entries.readings(lemma, forms)


def _chosen(lookup: Lookup, choose: Filter, paradigm: list[Reading]) -> list[Reading]:
    return choose(paradigm) or choose(lookup.affixes.with_clitics(paradigm))
