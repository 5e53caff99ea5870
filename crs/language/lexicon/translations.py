"""A lexicon's `gloss` column, which only glosses read."""

from __future__ import annotations

from collections.abc import Iterable

from crs.language.lexicon.spreadsheet import Sheet
from crs.language.reading.sources import Source

_HEADER_BYTES = 40_000


def translations(lexicons: Iterable[Source]) -> dict[tuple[str, str], str]:
    """By lemma and pattern, and the lemma's first by the lemma and no pattern."""
    found: dict[tuple[str, str], str] = {}
    for source in lexicons:
        if not _may_have_glosses(source):
            continue
        sheet = Sheet(source)
        for number, line in sheet.lines():
            cells, gloss = sheet.row(number, line)[1], sheet.cell_under("gloss", line)
            if gloss and len(cells) > 1:
                lemma = cells[0].removeprefix("\\")
                found.setdefault((lemma, cells[1]), gloss)
                found.setdefault((lemma, ""), gloss)
    return found


def _may_have_glosses(source: Source) -> bool:
    """Looks for the heading in the bytes, since a large lexicon is slow to decode."""
    start = source.data[:_HEADER_BYTES].replace(b"\0", b"")  # as UTF-16 and UTF-32 pad letters
    return source.is_workbook or b"gloss" in start.lower()
