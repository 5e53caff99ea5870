"""The engine that answers from a compiled index. Records are decoded when first wanted."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from crs.compiled.container import Container, Records
from crs.compiled.groups import decode_group
from crs.compiled.sections import Decoder, Map
from crs.lookup.hints import EntryForms, Hints
from crs.lookup.readings import LEXICON, Meanings, Reading
from crs.lookup.vocabulary import Declared, Vocabulary, is_among
from crs.lookup.words import Engine

# Twice as quick as the constructor, which fills in defaults.
_new = tuple.__new__


class _Paradigm(NamedTuple):
    """A class of entries. `affixes` are prefixes and suffixes in turn; `layout` has each cell's."""

    inherent: Meanings
    layout_number: int
    layout: dict[int, list[int]]
    end: int | None
    affixes: list[str]


class Index(Hints):
    """Answers from a file's maps. `rules` answers for endless entries and words past `longest`."""

    def __init__(self, container: Container, rules: Callable[[], Engine]) -> None:
        self.container = container
        self._rules = rules
        with container.reading():
            contents = container.contents
            self.vocabulary = Vocabulary(Declared(*contents["declared"]))
            self.longest = int(contents.get("longest") or Hints.longest)
            bound = (list(map(str.encode, cell)) for cell in self.vocabulary.declared.bound)
            self._bound = [(b"".join(cell[-1:]), cell[:-1]) for cell in bound]
            parts = contents.get("last parts")
            self.last_parts = None if parts is None else tuple(map(str, parts))
            self.groups_by_form = Map(container, "forms")
            self.entries_by_lemma = Map(container, "lemmas")
            self._groups = Decoder(container, "groups", decode_group)
            self._free_cells = Decoder(container, "cell lists", self._free_cell_list)
            self.cell_lists = Decoder(container, "cell lists", self._cell_list)
            self.cells = Decoder(container, "cells", self._cell)
            self.entries = Decoder(container, "entries", self._entry)
            self._paradigms = Decoder(container, "paradigms", self._paradigm)
            self._layouts = Decoder(container, "layouts", _layout)
        self._cells_by_record: dict[bytes, Meanings] = {}

    def knows(self, lemma: str) -> bool:
        return self.entries_by_lemma.number_of(_spelt(lemma)) is not None

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        if len(word) > self.longest:
            return self._rules().readings(word)
        form = word.encode("utf-8", "surrogatepass")
        group = self.groups_by_form.number_of(form)
        if group is None:
            return []
        core, members = self._groups[group]
        return [
            (lemma, meanings)
            for before, after, cells in members
            for lemma in [(before + form[core] + after).decode("utf-8", "replace")]
            for meanings in self.cell_lists[cells]
        ]

    def free_readings(self, word: str, spelling: str) -> list[Reading] | None:
        if len(spelling) > self.longest:
            return None
        form = spelling.encode("utf-8", "surrogatepass")
        return self._free_readings(word, form, self.groups_by_form.number_of(form))

    def known_readings(self, words: list[str]) -> dict[str, list[Reading]]:
        words = [word for word in words if len(word) <= self.longest]
        forms = [word.encode("utf-8", "surrogatepass") for word in words]
        readings = list(
            map(self._free_readings, words, forms, self.groups_by_form.numbers_of(forms))
        )
        return dict(compress(zip(words, readings, strict=True), readings))

    def _free_readings(self, word: str, form: bytes, group: int | None) -> list[Reading]:
        if group is None:
            return []
        core, members = self._groups[group]
        readings = []
        for before, after, cells in members:
            lemma = (before + form[core] + after).decode("utf-8", "replace")
            for cell in self._free_cells[cells]:
                readings.append(_new(Reading, (word, lemma, cell, LEXICON, ())))
        return readings

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        entry = self.entries_by_lemma.number_of(_spelt(lemma))
        if entry is None:
            return []
        if not self.entries[entry]:
            return self._rules().forms(lemma, requested)
        made = dict.fromkeys(self.made(lemma, self.entries[entry], requested))
        return [(form, self.cells[cell]) for form, cell in made]

    def made(
        self, lemma: str, classes: list[_Paradigm], requested: frozenset[str]
    ) -> list[tuple[str, int]]:
        """The requested forms, perhaps repeated, each with the number of its cell."""
        forms = []
        for inherent, _, layout, end, affixes in classes:
            cell = self._cell_numbers.get(
                requested if inherent <= requested else requested | inherent, -1
            )
            for affix in layout.get(cell, ()):
                forms.append((affixes[affix] + lemma[:end] + affixes[affix + 1], cell))
        return forms

    def form_from(self, text: str) -> str | None:
        """The first form that does not sort before the text."""
        form = self.groups_by_form.key_from(_spelt(text))
        return None if form is None else form.decode(errors="replace")

    def may_begin_form(self, text: str) -> bool:
        return (self.form_from(text) or "").startswith(text)

    def entry_forms(self, lemma: str) -> list[EntryForms]:
        entry = self.entries_by_lemma.number_of(_spelt(lemma))
        if entry is None or "patterns" not in self.container.sections or not self.entries[entry]:
            return []
        with self.container.reading():
            return [
                EntryForms(tuple(pattern), each.inherent, self._all_forms(lemma, each))
                for pattern, each in zip(self._patterns(entry), self.entries[entry], strict=True)
            ]

    def may_misfire(self, lemma: str) -> bool:
        entry = self.entries_by_lemma.number_of(_spelt(lemma))
        if entry is None:
            return False
        suspects = self.container.contents.get("suspect patterns")
        if suspects is None or not self.entries[entry]:
            return True
        with self.container.reading():
            return any(pattern in suspects for pattern in self._patterns(entry))

    def may_be_bound(self, cell_list: bytes) -> bool:
        """A quick test that rules out most records of lists of cells."""
        for first, others in self._bound:
            if first in cell_list and all(map(cell_list.__contains__, others)):
                return True
        return False

    def verify(self) -> None:
        self.container.verify()

    def _patterns(self, entry: int) -> list[list[str]]:
        """The pattern and columns of each of a lemma's entries."""
        record = Records(self.container.sections["patterns"])[entry].decode()
        return [pattern.split("\0") for pattern in record.split("\0\0")]

    def _all_forms(self, lemma: str, paradigm: _Paradigm) -> list[Reading]:
        head, affixes = lemma[: paradigm.end], paradigm.affixes
        pairs = struct.iter_unpack("<II", self._layouts.records[paradigm.layout_number])
        forms = ((affixes[2 * n] + head + affixes[2 * n + 1], cell) for cell, n in pairs)
        return [Reading(form, lemma, self.cells[cell]) for form, cell in dict.fromkeys(forms)]

    @cached_property
    def _cell_numbers(self) -> dict[frozenset[str], int]:
        with self.container.reading():
            texts = (self.cells.records[n].decode() for n in range(self.cells.records.count))
            return {frozenset(text.split(",") if text else ()): n for n, text in enumerate(texts)}

    def _cell(self, record: bytes) -> Meanings:
        """The meanings of a record, which has them in their declared order already."""
        meanings = self._cells_by_record.get(record)
        if meanings is None:
            names = record.decode().split(",") if record else []
            if not self._declared_meanings.issuperset(names):
                raise ValueError(record)
            meanings = self._cells_by_record[record] = Meanings(names)
        return meanings

    @cached_property
    def _declared_meanings(self) -> frozenset[str]:
        return frozenset(self.vocabulary.declared.meanings)

    def _cell_list(self, record: bytes) -> list[Meanings]:
        return list(map(self._cell, record.split(b"\n")))

    def _free_cell_list(self, record: bytes) -> list[Meanings]:
        cells, bound = self._cell_list(record), self.vocabulary.declared.bound
        return [c for c in cells if not is_among(bound, c)] if self.may_be_bound(record) else cells

    def _entry(self, record: bytes) -> list[_Paradigm]:
        return [self._paradigms[number] for number in _numbers(record)]

    def _paradigm(self, record: bytes) -> _Paradigm:
        inherent, number, tail, *affixes = record.decode().split("\0")
        layout = self._layouts[int(number)]
        if layout and max(map(max, layout.values())) + 1 >= len(affixes):
            raise ValueError(number)
        end = -len(tail) or None
        return _Paradigm(self.cells[int(inherent)], int(number), layout, end, affixes)


def _spelt(word: str) -> bytes:
    return word.encode("utf-8", "surrogatepass")


def _numbers(record: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", record)]


def _layout(record: bytes) -> dict[int, list[int]]:
    """For each cell, where the prefixes of its variants stand among a paradigm's affixes."""
    layout: dict[int, list[int]] = {}
    for cell, affix in struct.iter_unpack("<II", record):
        layout.setdefault(cell, []).append(2 * affix)
    return layout
