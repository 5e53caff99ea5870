"""What a morphology declares about its meanings and words, apart from its rules."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from crs.base.characters import clean
from crs.errors import RequestError, did_you_mean
from crs.lookup.readings import Meanings

if TYPE_CHECKING:
    from crs.language.reading.phrases import PhraseRules

_SEPARATORS = str.maketrans(dict.fromkeys(",+;{}[]()'\"", " "))
_Cells = list[list[str]]


class Declared(NamedTuple):
    """A morphology's meanings and settings as plain data, which a compiled file holds as JSON."""

    meanings: list[str]
    categories: dict[str, list[str]]
    types: dict[str, _Cells]
    open_classes: _Cells
    shapes: list[tuple[str, list[str]]]
    capitals: dict[str, list[str]]
    hyphen: str
    bound: _Cells
    compounds: list[tuple[_Cells, bool, _Cells]]
    phrases: PhraseRules | None = None
    prefixes: Sequence[tuple[str, _Cells]] = ()
    clitics: Sequence[tuple[str, list[str], _Cells]] = ()


class Vocabulary:
    """Turns typed requests into sets of meanings, and puts meanings in their declared order."""

    def __init__(self, declared: Declared) -> None:
        self.declared = declared
        self._position = {meaning: number for number, meaning in enumerate(declared.meanings)}
        self._meanings: dict[frozenset[str], Meanings] = {}
        self._sort_keys: dict[frozenset[str], tuple[int, ...]] = {}

    @cached_property
    def category_of(self) -> dict[str, str]:
        categories = self.declared.categories
        return {value: name for name, values in categories.items() for value in values}

    def meanings(self, cell: frozenset[str]) -> Meanings:
        if cell not in self._meanings:
            self._meanings[cell] = Meanings(sorted(cell, key=self._position.__getitem__))
        return self._meanings[cell]

    def sort_key(self, cell: frozenset[str]) -> tuple[int, ...]:
        if cell not in self._sort_keys:
            self._sort_keys[cell] = tuple(sorted(map(self._position.__getitem__, cell)))
        return self._sort_keys[cell]

    def in_order(self, pairs: Iterable[tuple[str, frozenset[str]]]) -> list[tuple[str, Meanings]]:
        """Each (lemma, meanings) once: by lemma, then by the declared order of meanings."""
        ordered = sorted(set(pairs), key=lambda pair: (pair[0], self.sort_key(pair[1])))
        return [(lemma, self.meanings(cell)) for lemma, cell in ordered]

    def request(self, typed: str | Iterable[str]) -> frozenset[str]:
        """The meanings that a user names, however they are separated or capitalised."""
        text = typed if isinstance(typed, str) else ",".join(typed)
        plain = frozenset(text.split(","))
        if self._position.keys() >= plain:
            return plain
        names = clean(text).translate(_SEPARATORS).split()
        return frozenset(meaning for name in names for meaning in self._named(name))

    def split_tagged(self, text: str) -> tuple[str, str]:
        """`lemma+meaning+…` as a lemma and meanings. A compound's lemma has plus signs too."""
        parts = text.split("+")
        end = 1
        if self.declared.compounds or "" in parts[:-1]:
            known = {meaning.casefold() for meaning in self._position}
            starts = (i for i in range(1, len(parts)) if parts[i].casefold() in known)
            end = next(starts, len(parts))
        return "+".join(parts[:end]), ",".join(parts[end:])

    def _named(self, name: str) -> list[str]:
        """The meanings that one typed name stands for, in whatever letter case."""
        known = [*self._position, *self.declared.types, *self.declared.categories]
        alike = [name] if name in known else [k for k in known if k.casefold() == name.casefold()]
        if len(alike) != 1:
            listed = f"The meanings are: {' '.join(self._position) or 'none'}."
            hint = did_you_mean(name, self._position, listed)
            raise RequestError(f"unknown meaning {name[:80]!r}. {hint}")
        if alike[0] in self._position:
            return alike
        cells = self.declared.types.get(alike[0]) or [
            [value] for value in self.declared.categories[alike[0]]
        ]
        if len(cells) > 1:
            choices = " ".join(",".join(cell) for cell in cells[:12])
            if len(cells) > 12:
                choices += " …"
            raise RequestError(f"{name!r} stands for several meanings. Name one of: {choices}")
        return cells[0]


def is_among(cells: _Cells, meanings: frozenset[str]) -> bool:
    return any(map(meanings.issuperset, cells))
