"""Continuation classes: named sets of arcs, each set made once however many stems share it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from os.path import commonprefix
from typing import NamedTuple

from crs.export.transducers.loops import Affix, Loop
from crs.export.transducers.symbols import Symbols

ROOT, END = "Root", "#"
_FEWEST_SHARED_ENDINGS = 6
_LONGEST_NAME = 24
_MOST_NESTED = 4


class Arc(NamedTuple):
    """A stretch of `lemma+meaning+…`, the stretch of the form, and the class that follows."""

    upper: str
    lower: str
    target: str


class Classes:
    """The continuation classes, of which those with the same arcs are made once."""

    def __init__(self, symbols: Symbols) -> None:
        self.arcs: dict[str, list[Arc]] = {ROOT: []}
        self._symbols = symbols
        self._counts: dict[str, int] = {}
        self._shared: dict[tuple[Arc, ...], str] = {}
        self._loops: dict[tuple[Loop, str], str] = {}

    def name(self, hint: str) -> str:
        """A new name. Its number keeps it apart from every keyword of lexc and xfst."""
        hint = "".join(re.findall(r"[^\W\d_]", hint))[:_LONGEST_NAME].capitalize() or "Class"
        self._counts[hint] = self._counts.get(hint, 0) + 1
        return f"{hint}{self._counts[hint]}"

    def new(self, hint: str, arcs: Iterable[Arc] = ()) -> str:
        name = self.name(hint)
        self.arcs[name] = list(arcs)
        return name

    def endings(self, hint: str, tail: str, endings: Iterable[Arc], nested: int = 0) -> str:
        """The class that ends a lemma with `tail` and goes on by any of the endings.

        Endings that start alike move to a class of their own, less that start and the tail. So
        matka, with its stems matk and matc, shares the endings after its k with other words.
        """
        by_start: dict[str, list[Arc]] = {}
        for arc in dict.fromkeys(endings):
            by_start.setdefault("".join(self._symbols.split(arc.lower)[:1]), []).append(arc)
        arcs = []
        for start, alike in by_start.items():
            if start and len(alike) >= _FEWEST_SHARED_ENDINGS and nested < _MOST_NESTED:
                lowers = [self._symbols.split(lower) for lower in {arc.lower for arc in alike}]
                start = "".join(commonprefix(lowers))
                rests = (Arc(upper, lower[len(start) :], to) for upper, lower, to in alike)
                arcs.append(Arc(tail, start, self.endings(hint, "", rests, nested + 1)))
            else:
                arcs += [Arc(tail + upper, lower, target) for upper, lower, target in alike]
        return self._share(hint, arcs)

    def spelling(self, upper: str, affix: Affix, target: str) -> Arc:
        """An arc from which the letters and loops of an affix lead, by `upper`, to the target."""
        lower = ""
        for piece in reversed(affix):
            if isinstance(piece, str):
                lower = piece + lower
                continue
            if upper or lower:
                target = self._share("Exit", [Arc(upper, lower, target)])
            upper, lower, target = "", "", self._loop(piece, target)
        return Arc(upper, lower, target)

    def _loop(self, loop: Loop, target: str) -> str:
        if (loop, target) not in self._loops:
            names = [self.new("Loop") for _ in loop.arcs]
            for name, arcs in zip(names, loop.arcs, strict=True):
                self.arcs[name] += [Arc("", letters, names[state]) for letters, state in arcs]
            self.arcs[names[loop.last]].append(Arc("", "", target))
            self._loops[loop, target] = names[0]
        return self._loops[loop, target]

    def _share(self, hint: str, arcs: list[Arc]) -> str:
        key = tuple(sorted(arcs))
        if key not in self._shared:
            self._shared[key] = self.new(hint, arcs)
        return self._shared[key]
