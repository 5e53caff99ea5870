"""The engine that answers from a compiled index. Records are decoded when first wanted."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from crs.compiled.container import NONSENSE, Container, Records
from crs.query.readings import Meanings
from crs.query.vocabulary import Declared, Vocabulary

_Decoded = TypeVar("_Decoded")
# The lemma is form[start:end] + tail. The last is the number of its list of cells.
Member = tuple[int, int | None, bytes, int]
# The form is prefix + lemma[:end] + suffix.
Edit = tuple[bytes, int | None, bytes, Meanings]


class _Paradigm(NamedTuple):
    inherent: Meanings
    layout: dict[int, list[int]]
    end: int | None
    affixes: list[bytes]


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


def _map_lookup(container: Container, title: str) -> Callable[[bytes], int | None]:
    import ducer

    get: Callable[[bytes], int | None] = ducer.Map(container.sections[title]).get

    def lookup(key: bytes) -> int | None:
        try:
            return get(key)
        except KeyboardInterrupt:
            raise
        except BaseException:  # the library's panic on a malformed map is no Exception
            raise container.damaged() from None

    return lookup


class Index:
    def __init__(self, container: Container) -> None:
        self.container = container
        with container.reading():
            self.vocabulary = Vocabulary(Declared(*container.contents["declared"]))
            self.group_of = _map_lookup(container, "forms")
            self.entry_of = _map_lookup(container, "lemmas")
            self.groups = _Decoder(container, "groups", _members)
            self.cell_lists = _Decoder(container, "cell lists", self._cell_list)
            self._cells = _Decoder(container, "cells", self._cell)
            self._entries = _Decoder(container, "entries", self._entry)
            self._paradigms = _Decoder(container, "paradigms", self._paradigm)
            self._layouts = _Decoder(container, "layouts", _layout)

    def knows(self, lemma: str) -> bool:
        return self.entry_of(_spelt(lemma)) is not None

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        form = _spelt(word)
        group = self.group_of(form)
        return [
            (lemma, meanings)
            for start, end, tail, cells in (() if group is None else self.groups[group])
            for lemma in [(form[start:end] + tail).decode(errors="replace")]
            for meanings in self.cell_lists[cells]
        ]

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        spelt = _spelt(lemma)
        entry = self.entry_of(spelt)
        forms = (
            ((prefix + spelt[:end] + suffix).decode(errors="replace"), meanings)
            for prefix, end, suffix, meanings in (
                () if entry is None else self.edits(entry, requested)
            )
        )
        return list(dict.fromkeys(forms))

    def edits(self, entry: int, requested: frozenset[str]) -> list[Edit]:
        """How to make the requested forms of any lemma that has this entry number."""
        edits = []
        for inherent, layout, end, affixes in self._entries[entry]:
            cell = self._cell_numbers.get(requested | inherent, -1)
            for affix in layout.get(cell, ()):
                edits.append((affixes[affix], end, affixes[affix + 1], self._cells[cell]))
        return edits

    @cached_property
    def _cell_numbers(self) -> dict[frozenset[str], int]:
        with self.container.reading():
            texts = (self._cells.records[n].decode() for n in range(self._cells.records.count))
            return {frozenset(text.split(",") if text else ()): n for n, text in enumerate(texts)}

    def _cell(self, record: bytes) -> Meanings:
        return self.vocabulary.meanings(frozenset(record.decode().split(",") if record else ()))

    def _cell_list(self, record: bytes) -> list[Meanings]:
        return [self._cells[number] for number in _numbers(record)]

    def _entry(self, record: bytes) -> list[_Paradigm]:
        return [self._paradigms[number] for number in _numbers(record)]

    def _paradigm(self, record: bytes) -> _Paradigm:
        inherent, layout, tail, *affixes = record.split(b"\0")
        cells = self._layouts[int(layout)]
        if cells and max(map(max, cells.values())) + 1 >= len(affixes):
            raise ValueError(layout)
        return _Paradigm(self._cells[int(inherent)], cells, -len(tail) or None, affixes)


class Layers:
    """A large index under a small one, which holds all the entries of the lemmas added later."""

    def __init__(self, base: Index, added: Index) -> None:
        self.base = base
        self.added = added
        self.vocabulary = base.vocabulary

    def knows(self, lemma: str) -> bool:
        return self.added.knows(lemma) or self.base.knows(lemma)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        below, above = self.base.readings(word), self.added.readings(word)
        return self.vocabulary.in_order([*below, *above]) if above else below

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        return (self.added if self.added.knows(lemma) else self.base).forms(lemma, requested)


def _spelt(word: str) -> bytes:
    return word.encode(errors="surrogatepass")


def _numbers(record: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(record) // 4}I", record)


def _members(record: bytes) -> list[Member]:
    fields = record.split(b"\0")
    return [
        (int(fields[at]), -int(fields[at + 1]) or None, fields[at + 2], int(fields[at + 3]))
        for at in range(0, len(fields), 4)
    ]


def _layout(record: bytes) -> dict[int, list[int]]:
    """For each cell, where the prefixes of its variants stand among a paradigm's affixes."""
    layout: dict[int, list[int]] = {}
    for cell, affix in struct.iter_unpack("<II", record):
        layout.setdefault(cell, []).append(2 * affix)
    return layout
