"""A lexicon's `gloss` column, which only glosses read."""

from __future__ import annotations

from collections.abc import Iterable

from crs.language.lexicon.spreadsheet import Sheet
from crs.language.reading.sources import Source

_HEADER_LENGTH = 10_000


def translations(lexicons: Iterable[Source]) -> dict[tuple[str, str], str]:
    """By lemma and pattern, and the lemma's first by the lemma and no pattern."""
    found: dict[tuple[str, str], str] = {}
    for source in lexicons:
        if "gloss" not in source.text[:_HEADER_LENGTH].casefold():
            continue
        sheet = Sheet(source)
        for number, line in sheet.lines():
            cells, gloss = sheet.row(number, line)[1], sheet.cell_under("gloss", line)
            if gloss and len(cells) > 1:
                lemma = cells[0].removeprefix("\\")
                found.setdefault((lemma, cells[1]), gloss)
                found.setdefault((lemma, ""), gloss)
    return found
