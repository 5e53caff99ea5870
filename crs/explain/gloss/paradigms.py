"""What the rest of a paradigm tells about one of its forms."""

from __future__ import annotations

from contextlib import suppress
from functools import cache, cached_property, lru_cache, partial

from crs.base.characters import without_accents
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
    return "".join(map(_bare_letter, text))


@cache
def _bare_letter(letter: str) -> str:
    return (without_accents(letter) or letter)[0].lower()[0]


def is_vowel(letter: str) -> bool:
    return bare(letter) in VOWELS


def consonants(text: str) -> str:
    return "".join(letter for letter in bare(text) if letter not in VOWELS)


class Root:
    """The start of a lemma that three quarters of its forms keep."""

    def __init__(self, interpreter: Interpreter, lemma: str, label: str) -> None:
        self._interpreter, self._lemma, self._label = interpreter, lemma, label

    @cached_property
    def letters(self) -> str:
        lengths = sorted(_kept(bare(self._lemma), form) for form in self._forms)
        start = self._lemma[: lengths[len(lengths) // 4]]
        has_vowel = any(map(is_vowel, start))
        is_chance = len(start) == 1 if has_vowel else len(lengths) < _MANY_FORMS
        return "" if is_chance else start

    def consonants(self, is_lenient: bool) -> str:
        """Whatever the vowels between them. If lenient, half of the forms are enough."""
        lengths = self._consonants_kept
        return consonants(self._lemma)[: lengths[(len(lengths) - 1) // (2 if is_lenient else 4)]]

    @cached_property
    def _consonants_kept(self) -> list[int]:
        return sorted(_kept(consonants(self._lemma), consonants(form)) for form in self._forms)

    @cached_property
    def _forms(self) -> list[str]:
        forms, interpreter = {self._lemma}, self._interpreter
        with suppress(LimitError):
            laps = 1 if self._label in interpreter.forward.cyclic_labels else None
            readings = interpreter.entry_paradigm(self._lemma, self._label, laps=laps)
            forms.update(each.form for each in readings)
        return list(map(bare, forms))


def _kept(lemma: str, form: str) -> int:
    return next(length for length in range(len(lemma), -1, -1) if lemma[:length] in form)


class Paradigms:
    def __init__(self, interpreter: Interpreter) -> None:
        self._description = interpreter.description
        self.root = lru_cache(_MOST_REMEMBERED)(partial(Root, interpreter))
        self._cells = lru_cache(_MOST_REMEMBERED)(self._walked_cells)

    def stems(self, start: State) -> set[str]:
        """The words that the cells of a table pass through."""
        cells = self._cells(start._replace(meanings=NO_MEANINGS))
        return {word for _, words in cells for word in words}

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

    def _walked_cells(self, start: State) -> list[tuple[Cell, set[str]]]:
        system = self._description.system
        try:
            paths = list(cells_from(system, start, partial(collecting_steps, system)))
        except LimitError:
            return []
        return [(path[-1].state.meanings, {step.state.word for step in path}) for path in paths]
