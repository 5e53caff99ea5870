"""A transducer in AT&T text: `source target upper lower` an arc, and then the final state."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count

from crs.export.contents.selection import Selection
from crs.export.transducers.classes import END, Arc
from crs.export.transducers.network import Network

_SPELLINGS = {"": "@0@", " ": "@_SPACE_@"}
_SPACE_NOTE = "Spaces are written @_SPACE_@, as HFST needs. For foma: sed 's/@_SPACE_@/ /g'"


def lines(selection: Selection) -> Iterator[str]:
    """The lines of the transducer: its arcs, and then its final state."""
    network = Network(selection)
    # Root is the first class, and state 0 is the start.
    states = {name: number for number, name in enumerate([*network.onward, END])}
    fresh = count(len(states))
    has_spaces = False

    def paths(source: int, arcs: Iterable[Arc]) -> Iterator[str]:
        """Number the states of some arcs, and write their transitions.

        An arc shares with the one before it the states that their starts have in common.
        """
        nonlocal has_spaces
        walked: list[tuple[tuple[str, str], int]] = []
        for upper, lower, target in arcs:
            has_spaces = has_spaces or " " in upper or " " in lower
            *pairs, last = network.symbols.pairs(upper, lower) or [("", "")]
            state = source
            for position, pair in enumerate(pairs):
                if position == len(walked) or walked[position][0] != pair:
                    walked[position:] = [(pair, next(fresh))]
                    yield _line(state, walked[position][1], pair)
                state = walked[position][1]
            yield _line(state, states[target], last)

    for name, arcs in network.classes.items():
        yield from paths(states[name], sorted(arcs) or [Arc("a", "a", name)])
    for name, stems in network.stems():
        yield from paths(states[name], stems)
    yield f"{states[END]}\n"
    if has_spaces:
        selection.notes.append(_SPACE_NOTE)


def _line(source: int, target: int, pair: tuple[str, str]) -> str:
    upper, lower = pair
    return f"{source}\t{target}\t{_SPELLINGS.get(upper, upper)}\t{_SPELLINGS.get(lower, lower)}\n"
