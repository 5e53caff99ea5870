"""A morphology as stems and shared continuation classes, which lexc, xfst and att all write.

A form is a prefix, a head and a suffix, and its lemma is that head and a tail. Its tags come last
but depend on the prefix, so each prefix leads to a list of heads of its own, and each head to the
class of the suffixes that go with that prefix. For nejnovější:

    Root     0:nej                          Nejstems1
    Nejstems1 nov                            Mladý2
    Mladý2   ý:ější                         Mladý1
    Mladý1   +adj+sup+masc+sg+nom:0         #

Classes are kept in memory. The stems, which are as many as the lemmas, are sorted on disk.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import groupby

from crs.export.contents.selection import Selection
from crs.export.contents.sorting import Sorter
from crs.export.transducers.classes import END, ROOT, Arc, Classes
from crs.export.transducers.components import leading_to
from crs.export.transducers.groups import Group, Grouper
from crs.export.transducers.loops import Affix
from crs.export.transducers.roles import CompoundRole, Roles
from crs.export.transducers.symbols import Symbols
from crs.lookup.compounds import JOINER
from crs.lookup.spellings import with_capital


class Network:
    """The classes and lists of stems of a selection.

    `classes` has the arcs of each class but the lists of stems, which `stems` gives once.

    `onward` names, for both kinds, the classes that follow. Only those are kept that lead to END.
    """

    def __init__(self, selection: Selection, is_underlying: bool = False) -> None:
        self._selection = selection
        self._capitals = selection.interpreter.vocabulary.declared.capitals
        self.symbols = Symbols(selection.interpreter.vocabulary.declared.meanings, is_underlying)
        self._classes = Classes(self.symbols)
        self._stems: Sorter[tuple[int, str, str, str]] = Sorter()
        self._list_numbers: dict[tuple[str, Affix], int] = {}
        self._lists: list[tuple[str, dict[str, None]]] = []
        groups = Grouper(selection, self.symbols).groups()
        selection.note_spellings()
        roles = Roles(selection.interpreter.vocabulary, self._classes)
        fitting = cache(lambda fits: [g for g in groups if any(fits(c[0]) for c in g.cells)])
        pairs = ((role, group) for role in roles.all for group in fitting(role.fits))
        for role, group in selection.counted("Sharing endings", pairs, None):
            self._add(role, group)
        self._keep_live_classes()

    def stems(self) -> Iterator[tuple[str, Iterator[Arc]]]:
        """Each list of stems, in the order of its upper sides."""
        rows = self._selection.counted("Writing", self._stems.drain(), len(self._stems))
        live = (row for row in rows if row[3] in self.onward)
        for number, alike in groupby(live, key=lambda row: row[0]):
            yield self._lists[number][0], (Arc(*row[1:]) for row in alike)

    def _add(self, role: CompoundRole, group: Group) -> None:
        endings: dict[Affix, list[Arc]] = {}
        for cell, prefix, suffix in group.cells:
            if role.fits(cell):
                tags, target = role.outcome(cell)
                endings.setdefault(prefix, []).append(self._classes.spelling(tags, suffix, target))
        joiner = JOINER if role.is_inner else ""
        for prefix, arcs in endings.items():
            target = self._classes.endings(group.name, group.tail, arcs)
            number = self._list_number(role, prefix)
            self._lists[number][1][target] = None
            is_first = role.is_inner and not prefix
            self._stems.add(
                (number, joiner + upper, spelling, target)
                for upper, lower in group.stems
                if lower or not role.is_part
                for spelling in (self._inner_spellings(lower) if is_first else (lower,))
            )

    def _list_number(self, role: CompoundRole, prefix: Affix) -> int:
        """The list of stems that follows a prefix."""
        if (role.source, prefix) not in self._list_numbers:
            name = self._classes.name("".join(p for p in prefix if isinstance(p, str)) + "stems")
            self._list_numbers[role.source, prefix] = len(self._lists)
            self._lists.append((name, {}))
            arc = self._classes.spelling("", prefix, name)
            lowers = self._inner_spellings(arc.lower) if role.is_inner else [arc.lower]
            self._classes.arcs[role.source] += [arc._replace(lower=lower) for lower in lowers]
        return self._list_numbers[role.source, prefix]

    def _inner_spellings(self, text: str) -> list[str]:
        """The start of a form, and its spellings inside a compound: Tür and tür."""
        smalls = [text[:1].lower(), *self._capitals.get(text[:1], ())]
        lowered = (small + text[1:] for small in smalls)
        spellings = [text, *(t for t in lowered if with_capital(t, self._capitals) == text)]
        for spelling in spellings:
            self.symbols.declare(spelling)
        return list(dict.fromkeys(spellings))

    def _keep_live_classes(self) -> None:
        arcs = self._classes.arcs
        onward = {name: dict.fromkeys(arc.target for arc in arcs[name]) for name in arcs}
        onward.update(self._lists)
        live = leading_to(onward, [END])
        self.onward = {
            name: [target for target in targets if target in live]
            for name, targets in onward.items()
            if name in live or name == ROOT
        }
        self.classes = {
            name: [arc for arc in arcs[name] if arc.target in live]
            for name in arcs
            if name in self.onward
        }
