"""The engine that answers from a compiled index. Records are decoded when first wanted."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from crs.compiled.container import NONSENSE, Container, Records
from crs.lookup.readings import Meanings
from crs.lookup.vocabulary import Declared, Vocabulary

_Decoded = TypeVar("_Decoded")
# A lemma, as what stands before and after a form's core, and the number of its list of cells.
Member = tuple[bytes, bytes, int]


class _Paradigm(NamedTuple):
    inherent: Meanings
    layout: dict[int | None, list[int]]
    end: int | None
    affixes: list[bytes]
    is_printable: bool


class _Decoder(dict[int, _Decoded], Generic[_Decoded]):
    def __init__(self, container: Container, title: str, decode: Callable[[bytes], _Decoded]):
        self._container = container
        self._decode = decode
        self.records = Records(container.sections[title])

    def __missing__(self, number: int) -> _Decoded:
        try:
            decoded = self[number] = self._decode(self.records[number])
        except NONSENSE:
            raise self._container.damaged() from None
        return decoded


def can_index() -> bool:
    """Whether the library for finite-state maps is here; it has no build for some platforms."""
    try:
        import ducer  # noqa: F401
    except ImportError:
        return False
    return True


def _map_lookup(container: Container, title: str) -> Callable[[list[bytes]], list[int | None]]:
    import ducer

    get: Callable[[bytes], int | None] = ducer.Map(container.sections[title]).get

    def look_up(keys: list[bytes]) -> list[int | None]:
        try:
            return list(map(get, keys))
        except KeyboardInterrupt:
            raise
        except BaseException:  # the library's panic on a malformed map is no Exception
            raise container.damaged() from None

    return look_up


class Index:
    def __init__(self, container: Container) -> None:
        self.container = container
        with container.reading():
            self.vocabulary = Vocabulary(Declared(*container.contents["declared"]))
            self.groups_of = _map_lookup(container, "forms")
            self.entries_of = _map_lookup(container, "lemmas")
            self.groups = _Decoder(container, "groups", decode_group)
            self.cell_lists = _Decoder(container, "cell lists", self._cell_list)
            self._cells = _Decoder(container, "cells", self._cell)
            self._entries = _Decoder(container, "entries", self._entry)
            self._paradigms = _Decoder(container, "paradigms", self._paradigm)
            self._layouts = _Decoder(container, "layouts", _layout)

    def knows(self, lemma: str) -> bool:
        return self.entries_of([_spelt(lemma)]) != [None]

    def form_from(self, text: str) -> str | None:
        """The first form that does not sort before the text."""
        import ducer

        later = ducer.Map(self.container.sections["forms"]).range(ge=_spelt(text))
        return next((form.decode(errors="replace") for form, _ in later), None)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        form = _spelt(word)
        [group] = self.groups_of([form])
        if group is None:
            return []
        kept, members = self.groups[group]
        return [
            (lemma, meanings)
            for before, after, cells in members
            for lemma in [(before + form[kept] + after).decode(errors="replace")]
            for meanings in self.cell_lists[cells]
        ]

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        spelt = _spelt(lemma)
        [entry] = self.entries_of([spelt])
        cells: list[int] = []
        made = [] if entry is None else self.made(spelt, entry, requested, cells)
        forms = (form.decode(errors="replace") for form in made)
        return list(dict.fromkeys(zip(forms, map(self._cells.__getitem__, cells), strict=True)))

    def made(
        self, lemma: bytes, entry: int, requested: frozenset[str], cells: list[int] | None = None
    ) -> list[bytes]:
        """The requested forms, perhaps repeated. `cells` gets the number of each one's cell."""
        forms = []
        for inherent, layout, end, affixes, _ in self._entries[entry]:
            cell = self._cell_numbers.get(
                requested if inherent <= requested else requested | inherent
            )
            for affix in layout.get(cell, ()):
                forms.append(affixes[affix] + lemma[:end] + affixes[affix + 1])
                if cells is not None and cell is not None:
                    cells.append(cell)
        return forms

    def has_only_printable_affixes(self) -> bool:
        """In the paradigms used so far."""
        return all(paradigm.is_printable for paradigm in self._paradigms.values())

    @cached_property
    def _cell_numbers(self) -> dict[frozenset[str], int]:
        with self.container.reading():
            texts = (self._cells.records[n].decode() for n in range(self._cells.records.count))
            return {frozenset(text.split(",") if text else ()): n for n, text in enumerate(texts)}

    def _cell(self, record: bytes) -> Meanings:
        return self.vocabulary.meanings(frozenset(record.decode().split(",") if record else ()))

    def _cell_list(self, record: bytes) -> list[Meanings]:
        return list(map(self._cell, record.split(b"\n")))

    def _entry(self, record: bytes) -> list[_Paradigm]:
        return [self._paradigms[number] for number in _numbers(record)]

    def _paradigm(self, record: bytes) -> _Paradigm:
        inherent, layout, tail, *affixes = record.split(b"\0")
        cells = self._layouts[int(layout)]
        if cells and max(map(max, cells.values())) + 1 >= len(affixes):
            raise ValueError(layout)
        is_printable = b"".join(affixes).decode().isprintable()
        return _Paradigm(
            self._cells[int(inherent)], cells, -len(tail) or None, affixes, is_printable
        )


class Layers:
    """A large index under a small one, which holds all the entries of the lemmas added later."""

    def __init__(self, base: Index, added: Index) -> None:
        self.base = base
        self.added = added
        self.vocabulary = base.vocabulary

    def knows(self, lemma: str) -> bool:
        return self.added.knows(lemma) or self.base.knows(lemma)

    def form_from(self, text: str) -> str | None:
        found = (index.form_from(text) for index in (self.base, self.added))
        return min((form for form in found if form is not None), default=None)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        below, above = self.base.readings(word), self.added.readings(word)
        return self.vocabulary.in_order([*below, *above]) if above else below

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        return (self.added if self.added.knows(lemma) else self.base).forms(lemma, requested)


def _spelt(word: str) -> bytes:
    return word.encode(errors="surrogatepass")


def _numbers(record: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(record) // 4}I", record)


def decode_group(record: bytes) -> tuple[slice, list[Member]]:
    """Where a form's core lies, and its lemmas."""
    fields = record.split(b"\0")
    members = []
    for at in range(2, len(fields), 3):
        members.append((fields[at], fields[at + 1], int(fields[at + 2])))
    return slice(int(fields[0]), -int(fields[1]) or None), members


def _layout(record: bytes) -> dict[int | None, list[int]]:
    """For each cell, where the prefixes of its variants stand among a paradigm's affixes."""
    layout: dict[int | None, list[int]] = {}
    for cell, affix in struct.iter_unpack("<II", record):
        layout.setdefault(cell, []).append(2 * affix)
    return layout
