"""lexc, the lexicon format of foma and HFST."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from crs.export.contents.selection import Selection
from crs.export.transducers.classes import END, Arc
from crs.export.transducers.network import Network

_SPECIAL = re.compile(r"[0]|[^\w+\-\x80-\U0010ffff]|\s")
# Either tool may take a word that begins so for a keyword.
_KEYWORD = re.compile(r"(?i)end\b|lexicon|multichar_symbols|definitions|noflags|alphabets")


def lines(selection: Selection) -> Iterator[str]:
    network = Network(selection)
    yield from selection.heading("! ")
    if network.symbols.declared:
        yield "\nMultichar_Symbols\n"
        yield from (f"{_escaped(symbol)}\n" for symbol in network.symbols.declared)
    for name, arcs in network.classes.items():
        # A lexicon must have an entry, and one that leads only to itself adds no word.
        yield from _lexicon(name, arcs or [Arc("a", "a", name)])
    for name, stems in network.stems():
        yield from _lexicon(name, stems)


def _lexicon(name: str, arcs: Iterable[Arc]) -> Iterator[str]:
    yield f"\nLEXICON {name}\n"
    for upper, lower, target in arcs:
        if upper != lower:
            yield f"{_escaped(upper)}:{_escaped(lower)} {target} ;\n"
        elif upper or target == END:
            yield f"{_escaped(upper)} {target} ;\n"
        else:
            yield f"{target} ;\n"


def _escaped(text: str) -> str:
    if not text.isalpha():
        text = _SPECIAL.sub(r"%\g<0>", text)
    return f"%{text}" if _KEYWORD.match(text) else text or "0"
