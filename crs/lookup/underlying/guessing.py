"""The underlying forms that a word may have if its stem is in no lexicon.

For baking they are baking itself, bak+ing, bake+ing and more. A stem could hide any number of
letters that the rules delete or change, so this alone of the searches has a bound.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Container

from crs.core.system import FINAL, NO_MEANINGS
from crs.language.description import Description
from crs.lookup.underlying.stems import AffixingLabels, letters_of
from crs.lookup.underlying.walk import Walk
from crs.phonology.transducer import Point

_MOST_HIDDEN = 2
_SPOKEN = ("Ll", "Lo", "Mn", "Mc")


class OpenSearch:
    """`lemma_letters` are those of the known lemmas, and the small letters of the sound rules."""

    def __init__(self, description: Description, entry_labels: Container[str]) -> None:
        system, self._phonology = description.system, description.phonology
        self._system = system
        self._affixes = AffixingLabels(system, is_lenient=True)
        named = "".join(self._phonology.letters)
        self.lemma_letters = set("".join(description.dictionary))
        self.lemma_letters.update(c for c in named if unicodedata.category(c) in _SPOKEN)
        plain = AffixingLabels(system).of
        inner = [rule for rule in system.rules if not plain.keys() >= set(rule.labels)]
        self._stem_letters = self.lemma_letters.union(*letters_of(inner))
        self._sample = self._phonology.sample_of([*self._stem_letters, *letters_of(system.rules)])
        # Affixes may start at an entry, or after a rule that does more than add them.
        entries = (label for label in system.by_label if label in entry_labels)
        after = (label for rule in inner for label in rule.continuations)
        self._first_labels = list(dict.fromkeys([FINAL, *entries, *after]))

    def underlying_forms(self, form: str) -> list[str]:
        transducer = self._phonology.transducer(form, self._sample)
        walk = Walk(form, transducer, self._affixes, self._system)
        letters = sorted(self._stem_letters.union(form))
        around: dict[tuple[Point, Point], set[tuple[str, str]]] = {}
        found: set[str] = set()
        for text, start, end in walk.any_stems(letters, _MOST_HIDDEN):
            if (start, end) not in around:
                around[start, end] = {
                    (prefix, suffix)
                    for label in self._first_labels
                    for prefix, suffix, _ in walk.completions(label, NO_MEANINGS, start, end)
                }
            found.update(prefix + text + suffix for prefix, suffix in around[start, end])
        return sorted(found)
