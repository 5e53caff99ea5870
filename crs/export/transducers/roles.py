"""The places where an entry can stand: alone, or as a part of a compound.

This is crs.lookup.compounds as a finite-state network. A compound's meanings are those of its last
free part, and are written at its end. So where bound parts may follow that one, as clitics do, the
network has to remember them: it has a copy of the bound parts for each set of meanings.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from crs.export.transducers.classes import END, ROOT, Arc, Classes
from crs.lookup.compounds import Compounds
from crs.lookup.vocabulary import Vocabulary

_Cell = frozenset[str]
_Selector = list[list[str]]
_Test = Callable[[_Cell], bool]


class CompoundRole(NamedTuple):
    """A place in a word, alone or in a compound, for the stems that follow the class `source`.

    `fits` says whether a form with some meanings can stand here; roles that agree on that share
    the function. `outcome` gives the tags to write after such a form, and the class to go to.
    """

    source: str
    fits: _Test
    outcome: Callable[[_Cell], tuple[str, str]]
    is_part: bool = True

    @property
    def is_inner(self) -> bool:
        return self.source != ROOT


class Roles:
    """The places that the `compound` lines give to stems.

    `all` grows as the outcomes of its roles name new classes.
    """

    def __init__(self, vocabulary: Vocabulary, classes: Classes) -> None:
        self._vocabulary = vocabulary
        self._compounds = Compounds(vocabulary)
        self._classes = classes
        self._tags: dict[_Cell, str] = {}
        self._onward: dict[tuple[int, str | None], str] = {}
        self._free: dict[int, str] = {}
        self._tests: dict[tuple[str, bool | None], _Test] = {}
        is_free = cache(lambda cell: not self._compounds.is_bound(cell))
        self.all = [
            CompoundRole(ROOT, is_free, lambda cell: (self._written(cell), END), is_part=False)
        ]
        for rule in range(len(vocabulary.declared.compounds)):
            self._add_firsts(ROOT, rule, None, None)

    def _written(self, cell: _Cell) -> str:
        if cell not in self._tags:
            self._tags[cell] = "".join(f"+{name}" for name in self._vocabulary.meanings(cell))
        return self._tags[cell]

    def _test(self, selector: _Selector, bound: bool | None) -> _Test:
        @cache
        def fits(cell: _Cell) -> bool:
            is_wanted = bound is None or bound == self._compounds.is_bound(cell)
            return is_wanted and self._compounds.fits(selector, cell)

        return self._tests.setdefault((repr(selector), bound), fits)

    def _add_firsts(self, source: str, rule: int, head: str | None, bound: bool | None) -> None:
        """Parts before the last: the bound ones, the free ones or, with None, both."""
        first, _, last = self._vocabulary.declared.compounds[rule]
        remembers = self._names_bound(last)

        @cache
        def outcome(cell: _Cell) -> tuple[str, str]:
            is_head = remembers and not self._compounds.is_bound(cell)
            return "", self._after(rule, self._written(cell) if is_head else head)

        self.all.append(CompoundRole(source, self._test(first, bound), outcome))

    def _add_lasts(self, source: str, rule: int, head: str | None, bound: bool) -> None:
        def outcome(cell: _Cell) -> tuple[str, str]:
            return self._written(cell) if head is None else head, END

        last = self._vocabulary.declared.compounds[rule][2]
        self.all.append(CompoundRole(source, self._test(last, bound), outcome))

    def _after(self, rule: int, head: str | None) -> str:
        """The class after some parts, of which the last free one had the tags `head`."""
        if (rule, head) not in self._onward:
            first, repeats, last = self._vocabulary.declared.compounds[rule]
            name = self._classes.new("Joint", [Arc("", "", self._free_parts(rule))])
            self._onward[rule, head] = name
            if self._names_bound(last):
                self._add_lasts(name, rule, head, bound=True)
            if repeats and self._names_bound(first):
                self._add_firsts(name, rule, head, bound=True)
        return self._onward[rule, head]

    def _free_parts(self, rule: int) -> str:
        if rule not in self._free:
            name = self._free[rule] = self._classes.new("Parts")
            self._add_lasts(name, rule, None, bound=False)
            if self._vocabulary.declared.compounds[rule][1]:
                self._add_firsts(name, rule, None, bound=False)
        return self._free[rule]

    def _names_bound(self, selector: _Selector) -> bool:
        return any(self._compounds.is_bound(frozenset(cell)) for cell in selector)
