"""An entry as it was typed into the page, made fit to be saved."""

from __future__ import annotations

from collections.abc import Sequence

from crs.base.characters import printable
from crs.errors import Place, RequestError
from crs.language.reading.lines import Token
from crs.lookup.spellings import cleaned_word


def entry_of(lemma: str, pattern: str, columns: Sequence[str] = ()) -> list[str]:
    """The clean cells of an entry. None of them can become two, or start a line."""
    cells = [cleaned_word(cell) for cell in (lemma, pattern, *columns)]
    for number, cell in enumerate(cells):
        if not cell:
            raise RequestError("the lemma, the pattern and the columns may not be empty")
        if printable(cell) != cell:
            raise RequestError(f"{cell!r} holds a tab, a line end or another control character")
        is_word = number == 0 or (number == 1 and cell.startswith("="))
        if not is_word and len(Token(cell, Place("")).words()) > 1:
            raise RequestError(f"{cell!r} holds a space; give each column by itself")
    return cells
