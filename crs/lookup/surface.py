"""The backward and forward searches as they are asked above sound rules: about surface forms.

Paradigms are shared between lemmas, as the underlying ones are. After kalem and after deniz the
sound rules remember much the same: a front vowel, then a voiced consonant. Where two stems leave
the transducer in the same states, their suffixes surface alike, so they are worked out once.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Container, Hashable, Mapping, Sequence
from functools import cached_property

from crs.base.memory import BoundedDict
from crs.errors import LimitError
from crs.language.description import Description
from crs.lookup.search.backward import BackwardSearch, Cells
from crs.lookup.search.dictionaries import lists_its_words
from crs.lookup.search.forward import ForwardSearch, Paradigm
from crs.lookup.underlying.guessing import OpenSearch, letters_in
from crs.lookup.underlying.search import LexiconSearch
from crs.phonology.cascade import Phonology

_MOST_PARADIGMS = 20_000


class SurfaceEntries:
    """Finds the entries and cells that give a surface form."""

    def __init__(
        self,
        description: Description,
        listed: LexiconSearch,
        underlying: BackwardSearch,
        entry_labels: Container[str],
    ) -> None:
        self._description = description
        self._listed = listed
        self._underlying = underlying
        self._entry_labels = entry_labels

    def entries(
        self, form: str, dictionary: Mapping[str, Sequence[str]] | None
    ) -> list[tuple[str, str, Cells]]:
        """As `BackwardSearch.entries`. With an open dictionary, the stem is a guess."""
        if lists_its_words(dictionary):
            return self._listed.entries(form, dictionary)
        letters = self._open.lemma_letters | letters_in(form)
        entries = (
            entry
            for underlying in self._open.underlying_forms(form)
            for entry in self._underlying.entries(underlying, dictionary)
        )
        return [
            entry
            for entry in dict.fromkeys(entries)
            if letters.issuperset(entry[0]) and unicodedata.is_normalized("NFC", entry[0])
        ]

    @cached_property
    def _open(self) -> OpenSearch:
        return OpenSearch(self._description, self._entry_labels)


class SurfaceParadigms:
    """Makes the surface forms of an entry from its underlying paradigm."""

    def __init__(self, underlying: ForwardSearch, phonology: Phonology) -> None:
        self.cyclic_labels = underlying.cyclic_labels
        self._underlying = underlying
        self._phonology = phonology
        self._by_states: BoundedDict[Hashable, Paradigm] = BoundedDict(_MOST_PARADIGMS)
        self._by_affixes: BoundedDict[Hashable, Paradigm] = BoundedDict(_MOST_PARADIGMS)

    def paradigm_by_ending(self, word: str, label: str) -> tuple[Paradigm, None]:
        """The paradigm, and no ending that decides it: a sound rule may look at the whole word."""
        return self.paradigm(word, label), None

    def paradigm(self, word: str, label: str) -> Paradigm:
        """All that an entry generates; a LimitError if there is no end to it."""
        underlying = self._underlying.paradigm(word, label)
        kept, key = self._states_after_head(word, underlying)
        if known := self._by_states.get(key):
            return known
        variants = [self._phonology.surface(form) for form in underlying.forms(word)]
        paradigm = self._shared(word, underlying, variants)
        is_regular = all(len(forms) == 1 for forms in variants) and not _has_prefixes(paradigm)
        if key and is_regular and len(paradigm.tail) <= len(word) - kept:
            self._by_states.remember(key, paradigm)
        return paradigm

    def _states_after_head(self, word: str, underlying: Paradigm) -> tuple[int, Hashable]:
        """How many first letters surface as they are, and all else that decides the forms."""
        if _has_prefixes(underlying):
            return 0, None
        try:
            ways = self._phonology.transducer(word).ways(word[: len(word) - len(underlying.tail)])
        except LimitError:
            return 0, None
        kept = len(word)
        while not all(done.startswith(_decomposed(word[:kept])) for done, _ in ways):
            kept -= 1
        kept = max(kept - 1, 0)  # a suffix may put a mark on the last letter
        written = len(_decomposed(word[:kept]))
        return kept, (underlying, word[kept:], *((done[written:], to) for done, to in ways))

    def _shared(self, word: str, underlying: Paradigm, variants: list[list[str]]) -> Paradigm:
        """The paradigm of these surface forms, as one object for all lemmas that inflect alike."""
        head = word
        for form in (form for forms in variants for form in forms):
            while head not in form:
                head = head[:-1]
        affixes = tuple(
            tuple(form.partition(head)[::2] if head else ("", form) for form in forms)
            for forms in variants
        )
        signature = (underlying, word[len(head) :], affixes)
        paradigm = self._by_affixes.get(signature)
        if paradigm is None:
            cells = [(cell, *each) for cell, number in underlying.cells for each in affixes[number]]
            paradigm = self._by_affixes.remember(signature, Paradigm(word[len(head) :], cells))
        return paradigm


def _has_prefixes(paradigm: Paradigm) -> bool:
    return any(prefix for prefix, _ in paradigm.affixes)


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)
