"""What the rest of a paradigm tells about one of its forms."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from crs.characters import without_accents
from crs.core.rewriting import State, collecting_steps
from crs.core.system import NO_MEANINGS
from crs.errors import LimitError
from crs.explain.cells.walking import cells_from
from crs.language.reading.features import Cell, selects
from crs.lookup.interpreter import Interpreter

VOWELS = "aeiouyıøæœəɛɔɨʉɯаеиоуыэюяіαεηιουω"
_MOST_REMEMBERED = 2_000
# A root with no vowel is believed only of so many forms: t-oho, but not m-ice.
_MANY_FORMS = 7


def bare(text: str) -> str:
    """Small letters without accents, one for each of the text's."""
    return "".join((without_accents(letter) or letter)[0].lower()[0] for letter in text)


def is_vowel(letter: str) -> bool:
    return bare(letter) in VOWELS


class Paradigms:
    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self._description = interpreter.description
        self._tables: dict[State, list[tuple[Cell, set[str]]]] = {}
        self._roots: dict[tuple[str, str], int] = {}

    def root_length(self, lemma: str, label: str) -> int:
        """How many of the lemma's first letters three quarters of its forms keep."""
        if (lemma, label) not in self._roots:
            start, forms = bare(lemma), [lemma]
            with suppress(LimitError):
                laps = 1 if label in self._interpreter.forward.cyclic_labels else None
                readings = self._interpreter.entry_paradigm(lemma, label, laps=laps)
                forms += [each.form for each in readings]
            lengths = sorted(_kept(start, form) for form in map(bare, set(forms)))
            length = lengths[len(lengths) // 4]
            has_vowel = any(map(is_vowel, lemma[:length]))
            is_chance = length == 1 if has_vowel else len(lengths) < _MANY_FORMS
            self._roots[lemma, label] = 0 if is_chance else length
        return self._roots[lemma, label]

    def marked(self, start: State, word: str) -> Cell:
        """The meanings of every cell of a table that goes through the word, and not of all."""
        passing, others = self._split(start, word)
        shared = frozenset.intersection(*passing) if passing and others else NO_MEANINGS
        return frozenset(m for m in shared if not all(m in cell for cell in others))

    def marks_category(self, start: State, word: str) -> bool:
        """Whether just those cells have some category, as a comparative's stem has degree."""
        category_of = self._description.features.category_of
        passing, others = (
            [{category_of.get(meaning) for meaning in cell} - {None} for cell in cells]
            for cells in self._split(start, word)
        )
        return bool(passing and set.intersection(*passing).difference(*others))

    def _split(self, start: State, word: str) -> tuple[list[Cell], list[Cell]]:
        cells = self._cells(start._replace(meanings=NO_MEANINGS))
        passing = [cell for cell, words in cells if word in words]
        # An archaic Tage or a linking Kinder- does not stop these from being plurals.
        styles, bound = self._description.features.styles, self._description.settings.bound
        usual = [cell for cell in passing if not cell & styles and not selects(bound, cell)]
        return usual or passing, [cell for cell, words in cells if word not in words]

    def _cells(self, start: State) -> list[tuple[Cell, set[str]]]:
        if start not in self._tables:
            if len(self._tables) > _MOST_REMEMBERED:
                self._tables.clear()
            system = self._description.system
            self._tables[start] = []
            with suppress(LimitError):
                self._tables[start] = [
                    (path[-1].state.meanings, {step.state.word for step in path})
                    for path in cells_from(system, start, partial(collecting_steps, system))
                ]
        return self._tables[start]


def _kept(lemma: str, form: str) -> int:
    return next(length for length in range(len(lemma), -1, -1) if lemma[:length] in form)
