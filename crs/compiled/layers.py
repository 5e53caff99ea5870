"""A large index under a small one, which holds all the entries of the lemmas added later."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import filterfalse

from crs.compiled.index import Index
from crs.lookup.hints import EntryForms, Hints
from crs.lookup.readings import Meanings, Reading


class Layers(Hints):
    def __init__(self, base: Index, added: Index) -> None:
        self.base = base
        self.added = added
        self.vocabulary = base.vocabulary
        self.longest = min(base.longest, added.longest)
        if base.last_parts is not None and added.last_parts is not None:
            self.last_parts = base.last_parts + added.last_parts

    def knows(self, lemma: str) -> bool:
        return self.added.knows(lemma) or self.base.knows(lemma)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        below, above = self.base.readings(word), self.added.readings(word)
        return self.vocabulary.in_order([*below, *above]) if above else below

    def free_readings(self, word: str, spelling: str) -> list[Reading] | None:
        return None if self.added.readings(spelling) else self.base.free_readings(word, spelling)

    def known_readings(self, words: list[str]) -> dict[str, list[Reading]]:
        return self.base.known_readings(list(filterfalse(self.added.readings, words)))

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        return self._holding(lemma).forms(lemma, requested)

    def form_from(self, text: str) -> str | None:
        found = (index.form_from(text) for index in (self.base, self.added))
        return min((form for form in found if form is not None), default=None)

    def may_begin_form(self, text: str) -> bool:
        return self.base.may_begin_form(text) or self.added.may_begin_form(text)

    def entry_forms(self, lemma: str) -> list[EntryForms]:
        return self._holding(lemma).entry_forms(lemma)

    def may_misfire(self, lemma: str) -> bool:
        return self._holding(lemma).may_misfire(lemma)

    def verify(self) -> None:
        self.base.verify()
        self.added.verify()

    def _holding(self, lemma: str) -> Index:
        return self.added if self.added.knows(lemma) else self.base
