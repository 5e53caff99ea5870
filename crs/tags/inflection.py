"""Inflecting by another scheme's tags, which choose among all the forms of a lemma."""

from __future__ import annotations

from crs.lookup.compounds import JOINER
from crs.lookup.entries import Entries
from crs.lookup.readings import Reading
from crs.lookup.words import Lookup
from crs.tags.schemes import Scheme


def inflect_by_tags(
    lookup: Lookup, entries: Entries, scheme: Scheme, lemma: str, tags: str
) -> list[Reading]:
    choose, interpreter = scheme.chooser(tags), entries.interpreter

    def forms(label: str, word: str = lemma) -> list[Reading]:
        laps = 1 if interpreter.is_infinite(word, label) else None
        paradigm = interpreter.entry_paradigm(word, label, laps=laps)
        return choose(paradigm) or choose(lookup.affixes.with_clitics(paradigm))

    def answers(cell: frozenset[str]) -> bool:
        return bool(choose([Reading(lemma, lemma, lookup.vocabulary.meanings(cell))]))

    if interpreter.knows(lemma):
        return entries.readings(lemma, forms, answers)
    # A compound has the meanings of one of its parts.
    parts = lemma.replace(lookup.vocabulary.declared.hyphen or JOINER, JOINER).split(JOINER)
    parts += [split.host for split in lookup.affixes.prefix_splits(lemma)]
    labels = interpreter.description.labels
    cells = dict.fromkeys(r.meanings for p in parts for x in labels(p) for r in forms(x, p))
    joined = [reading for cell in cells for reading in lookup.inflect(lemma, cell)]
    return choose(lookup.by_shape(lemma)) or joined or entries.readings(lemma, forms)
