"""What the other cells of a table tell about one of its forms."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property, partial
from itertools import combinations
from typing import NamedTuple

from crs.core.rewriting import State, collecting_steps
from crs.core.sides import literal_suffix
from crs.core.system import FINAL, NO_MEANINGS, System
from crs.errors import LimitError
from crs.explain.cells.walking import Path, cells_from
from crs.explain.gloss.spelling import bare, consonants, has_vowel, is_vowel, toneless
from crs.language.description import Description
from crs.language.reading.features import Cell, selects

# A root with no vowel is believed only of so many forms: t-oho, but not m-ice.
_MANY_FORMS = 7
# So few forms may share a consonant by chance.
_FEW_FORMS = 3


class _Filled(NamedTuple):
    """A cell, with the words that it passes through and the `form` that it ends with."""

    meanings: Cell
    words: set[str]
    form: str
    path: Path


class TableCells:
    """The cells that one table makes of the word at `start`. They are found on first use."""

    def __init__(self, description: Description, system: System, start: State) -> None:
        self._description, self._system, self._start = description, system, start

    @cached_property
    def root(self) -> str:
        """The start of the word that three quarters of the forms keep, unless that is chance."""
        word = self._start.word
        root = word[: _kept_by(3 / 4, bare(word), self._spellings)]
        is_chance = len(root) == 1 if has_vowel(root) else len(self._spellings) < _MANY_FORMS
        return "" if is_chance else root

    def root_consonants(self, stem: str) -> str:
        """The word's first consonants that so many forms keep, whatever the vowels between them.

        A stem that is no syllable is believed less, so there half of the forms are enough.
        """
        own, others = consonants(self._start.word), list(map(consonants, self._spellings))
        share = 3 / 4 if len(stem) > 1 and has_vowel(stem) else 1 / 2
        return own[: _kept_by(share, own, others)] if len(others) > _FEW_FORMS else ""

    def keeps_start(self, letters: str) -> bool:
        """Whether no cell drops or replaces these first letters, so that they are no prefix."""
        start = bare(self._start.word[: len(letters) + 1])
        return all(start in form for form in self._spellings)

    def changes_end(self, letters: str) -> bool:
        """Whether cells only drop these last letters or change their tone. They are then no suffix.

        That is so in huhun, huhu. But a vowel that the table writes out and drops is an ending, as
        in matka, matek. A lone cell that only adds to them, as in Lehrer-in, leaves them too.
        """
        word, cells = self._start.word, self._cells
        rest = word.removesuffix(letters)
        dropping = [cell for cell in cells if toneless(word) not in toneless(cell.form)]
        if not dropping:
            return len(cells) == 1 or any(word not in cell.form for cell in cells)
        rules = (step.rule for cell in cells for step in cell.path)
        if not any(literal_suffix(rule.right).startswith(letters) for rule in rules):
            return len(dropping) < len(cells) and all(x.form.endswith(rest) for x in dropping)
        is_bare = all(x.form == rest and x.path[-1].state.label == FINAL for x in dropping)
        return is_bare and not is_vowel(letters[0])

    def marked(self, word: str) -> Cell:
        """The meanings of every cell that goes through the word, and not of all cells."""
        passing, others = self._split(word)
        shared = frozenset.intersection(*passing) if passing and others else NO_MEANINGS
        return frozenset(m for m in shared if not all(m in cell for cell in others))

    def marks_category(self, word: str) -> bool:
        """Whether just those cells have some category, as a comparative's stem has degree."""
        category_of = self._description.features.category_of
        passing, others = (
            [{category_of.get(meaning) for meaning in cell} - {None} for cell in cells]
            for cells in self._split(word)
        )
        return bool(passing and set.intersection(*passing).difference(*others))

    def chosen_by(self, stem: str, meanings: Cell) -> Cell:
        """The fewest of the meanings whose cells all have this stem: pfv, for katab."""
        others = [cell.meanings for cell in self._cells if stem not in cell.form]
        shared = self._description.features.ordered(self.shared_by(stem, meanings))
        choices = (frozenset(x) for n in (1, 2, 3) for x in combinations(shared, n))
        fitting = (each for each in choices if not any(each <= cell for cell in others))
        return next(fitting, NO_MEANINGS) if others else NO_MEANINGS

    def shared_by(self, stem: str, meanings: Cell) -> Cell:
        """Those of the meanings that all the cells with this stem have."""
        return meanings.intersection(*(x.meanings for x in self._cells if stem in x.form))

    def _split(self, word: str) -> tuple[list[Cell], list[Cell]]:
        """The cells that go through a word, and the others."""
        passing = [cell.meanings for cell in self._cells if word in cell.words]
        # An archaic Tage or a linking Kinder- does not stop these from being plurals.
        styles, bound = self._description.features.styles, self._description.settings.bound
        usual = [cell for cell in passing if not cell & styles and not selects(bound, cell)]
        return usual or passing, [cell.meanings for cell in self._cells if word not in cell.words]

    @cached_property
    def _spellings(self) -> set[str]:
        """The word and its forms, without accents."""
        return {bare(self._start.word), *(bare(cell.form) for cell in self._cells)}

    @cached_property
    def _cells(self) -> list[_Filled]:
        system = self._system
        try:
            paths = list(cells_from(system, self._start, partial(collecting_steps, system)))
        except LimitError:
            return []
        return [
            _Filled(
                end.meanings,
                {step.state.word for step in path},
                end.word.removesuffix(system.boundary),
                path,
            )
            for path in paths
            for end in [path[-1].state]
        ]


def _kept_by(share: float, word: str, forms: Collection[str]) -> int:
    """The length of the longest start of a word that stands in this share of the forms."""
    lengths = sorted(next(n for n in range(len(word), -1, -1) if word[:n] in x) for x in forms)
    return lengths[int(len(lengths) * (1 - share))]
