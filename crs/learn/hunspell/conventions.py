"""A spelling dictionary's habits, as the words that the lexicon knows show them.

Nothing tells what a flag means or which forms a dictionary leaves out. But the known words do:
cs_CZ lacks most transgressives, so their absence says nothing against a verb, and
its entries in -ší with the flags YRW are comparatives, which are no lemmas.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import compress

from crs.language.reading.features import Cell
from crs.learn.hunspell.paradigms import FreeParadigms
from crs.learn.hunspell.spelling import DicEntry
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.forward import Paradigm

# With no known word to go by: the chance that a plain form is listed, and what a mark does to it.
_LISTED, _MARKED = 0.9, 0.5
_SUREST = 0.97
_FEW_EXAMPLES = 5
# Below this chance a form is not tried as a lemma.
NO_LEMMA = 0.05
_RAREST_TABLE = 0.01


class Habits:
    """What a dictionary's flags mean and which forms it omits, as the known words show.

    `generated` are the dictionary's forms that the lexicon has already.
    """

    def __init__(self, interpreter: Interpreter, listed: Collection[str]) -> None:
        self._description = interpreter.description
        self._forward = FreeParadigms(interpreter)
        self.generated: set[str] = set()
        self._cells: Counter[Cell] = Counter()
        self._listed_cells: Counter[Cell] = Counter()
        self._roles: dict[tuple[str, ...], list[int]] = {}
        self._tables: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
        self._odds: dict[tuple[str, ...], dict[str, float]] = {}
        self._even_odds = dict.fromkeys(self._description.patterns, 0.0)
        self._count_cells(listed)

    def chance_listed(self, cell: Cell, marks: int) -> float:
        """The chance that the dictionary has this form of a word that it knows."""
        chance = (self._listed_cells[cell] + 2 * _LISTED * _MARKED**marks) / (self._cells[cell] + 2)
        return min(chance, _SUREST)

    def count_roles(self, entries: Iterable[DicEntry]) -> None:
        """Note which forms of the known entries are lemmas, and of which tables."""
        lemmas, patterns = self._description.dictionary, self._description.patterns
        roles: dict[tuple[str, str, str], list[int]] = defaultdict(lambda: [0, 0])
        for entry in entries:
            if entry.word not in self.generated:
                continue
            known = self._known_forms(entry)
            for form, route in zip(entry.forms, entry.routes, strict=True):
                if form in known:
                    roles[entry.flags, route, form[-2:]][form in lemmas] += 1
                    for label in lemmas.get(form, ()):
                        self._tables[_kind(entry.flags, route, form)][patterns[label].cells[0]] += 1
        for (flags, route, ending), counts in roles.items():
            for key in _ever_wider(flags, route, ending):
                wider = self._roles.setdefault(key, [0, 0])
                wider[:] = map(sum, zip(wider, counts, strict=True))

    def chance_lemma(self, flags: str, route: str, form: str) -> float | None:
        """How often a known form that is made like this one is a lemma, if there are enough."""
        for key in _ever_wider(flags, route, form):
            others, lemmas = self._roles.get(key, (0, 0))
            if others + lemmas >= _FEW_EXAMPLES:
                chance = (lemmas + 0.5) / (others + lemmas + 1)
                # A flag that mostly inflects may still make a lemma with an ending not yet seen.
                return max(chance, NO_LEMMA) if key == (route,) else chance
        return None

    def table_odds(self, flags: str, route: str, lemma: str) -> Mapping[str, float]:
        """For each label, the log odds of its table among known lemmas that are made like this."""
        kind = _kind(flags, route, lemma)
        if kind not in self._odds:
            counts = self._tables.get(kind, Counter())
            most = max(counts.values(), default=0)
            self._odds[kind] = (
                {
                    label: math.log(max(_RAREST_TABLE, (counts[pattern.cells[0]] + 2) / (most + 2)))
                    for label, pattern in self._description.patterns.items()
                    if pattern.is_general
                }
                if most
                else self._even_odds
            )
        return self._odds[kind]

    def _known_forms(self, entry: DicEntry) -> set[str]:
        """An entry's known forms. In one known in part, a form counts if its lemma is there."""
        if self.generated.issuperset(entry.forms):
            return self.generated
        lemmas = self._description.dictionary
        return {
            form
            for lemma in filter(lemmas.__contains__, entry.forms)
            for label in lemmas[lemma]
            if label not in self._forward.cyclic_labels
            for form in self._forward.paradigm(lemma, label).forms(lemma)
        }

    def _count_cells(self, listed: Collection[str]) -> None:
        uses: Counter[Paradigm] = Counter()
        hits: dict[Paradigm, Counter[int]] = defaultdict(Counter)
        for lemma, labels in self._description.dictionary.items():
            for label in labels:
                if label in self._forward.cyclic_labels:
                    continue
                paradigm = self._forward.paradigm(lemma, label)
                forms = paradigm.forms(lemma)
                found = list(map(listed.__contains__, forms))
                self.generated.update(compress(forms, found))
                if lemma in listed:
                    uses[paradigm] += 1
                    hits[paradigm].update(compress(range(len(forms)), found))
        for paradigm, count in uses.items():
            for cell, number in paradigm.cells:
                self._cells[cell] += count
                self._listed_cells[cell] += hits[paradigm][number]


def _kind(flags: str, route: str, lemma: str) -> tuple[str, ...]:
    return (flags, route, lemma[-1:], "capital" if lemma[:1].isupper() else "")


def _ever_wider(flags: str, route: str, ending: str) -> list[tuple[str, ...]]:
    """An affix makes much the same of any entry, but a headword depends on its flags."""
    if route:
        return [(flags, route, ending[-2:]), (route, ending[-2:]), (route,)]
    return [(flags, route, ending[-2:]), (flags, route, ending[-1:], "")]
