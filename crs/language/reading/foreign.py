"""Grammars that were written for other tools, which get one error that names their kind."""

from __future__ import annotations

import re

from crs.errors import Place, Problem
from crs.language.reading.sources import Source

_PAGE = 'The manual\'s page "Coming from foma" shows the same grammar both ways.'
# For each kind: a line that no .crs file can have, and what stands for the file here.
_KINDS = {
    "a lexc": (r"LEXICON\s+\S|Multichar_Symbols\b", "Each LEXICON becomes a `table`."),
    "a twolc": (
        r"(Alphabet|Rules)\s*(!.*)?$|Alphabet\s",
        "Order its rules in a `phonology` block.",
    ),
    "an xfst or foma": (
        r"(def|define)\s+\S+\s|regex\s|read\s+(regex|lexc|text|att)\b|clear\s+stack\b",
        "Its replace rules go in a `phonology` block.",
    ),
}
_SIGN = re.compile("|".join(f"^(?P<k{n}>{p})" for n, (p, _) in enumerate(_KINDS.values())), re.M)


def foreign_format(source: Source) -> Problem | None:
    """The error for a file that is written for another tool, such as lexc.

    A stray line in a file that also has our own keywords is left to the usual errors.
    """
    text = source.text
    hit = _SIGN.search(text)
    if hit is None or re.search(
        r"^(table|category|meanings|variable|phonology|word)\b", text, re.M
    ):
        return None
    kind, (_, advice) = list(_KINDS.items())[int(str(hit.lastgroup)[1:])]
    line = text[hit.start() :].partition("\n")[0]
    place = Place(source.name, text.count("\n", 0, hit.start()) + 1, 1, line)
    return Problem(place, f"this is {kind} file, not a .crs file", f"{advice} {_PAGE}")
