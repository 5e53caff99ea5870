"""The rows of a lexicon, however an editor or a spreadsheet saved it."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice, starmap

from crs.errors import Place
from crs.language.reading.sources import Source

_LEMMA_HEADINGS = {"lemma", "lemmas", "word", "words", "headword", "entry", "lexeme"}
_PATTERN_HEADINGS = {"pattern", "patterns", "label", "paradigm", "model", "table", "class"}
_NOTE_HEADINGS = {"note", "notes", "comment", "comments", "gloss"}
_TITLE_ROWS = 10
_SAMPLE_ROWS = 200
_COMMENT = re.compile(r"(?:^|\s)#")


class Sheet:
    """A lexicon's lines after any title and header, and the way to read their cells."""

    def __init__(self, source: Source) -> None:
        self._name = source.name
        self._lines = source.text.split("\n")
        self._separator = separator_of(self._lines)
        self._start, self._arrange = _header(self._lines, self._separator)
        self.is_plain = self._separator == "\t" and not self._start

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(islice(self._lines, self._start, None), self._start + 1)

    def title_rows(self) -> Iterator[tuple[Place, list[str]]]:
        for number, line in enumerate(self._lines[: max(self._start - 1, 0)], 1):
            yield Place(self._name, number, 0, line), _cells(line, self._separator)

    def row(self, number: int, line: str) -> tuple[Place, list[str]]:
        """The lemma, the pattern and any further columns; no cells if the line is no entry."""
        return Place(self._name, number, 0, line), self._arrange(_cells(line, self._separator))


def rows_of(source: Source) -> Iterator[tuple[Place, list[str]]]:
    sheet = Sheet(source)
    return (row for row in starmap(sheet.row, sheet.lines()) if row[1])


def separator_of(lines: list[str]) -> str:
    """What stands between the cells of most of the first lines: a tab, `;`, `,` or a space."""
    entries = (line.strip() for line in lines if line.strip()[:1] not in ("", "#"))
    sample = [_COMMENT.split(line)[0] for line in islice(entries, _SAMPLE_ROWS)]
    # The lemma ends at the first separator; a later comma may be part of a column.
    firsts = [re.search(r"\t|;|,", re.sub(r'^"[^"]*"', "", line)) for line in sample]
    if any("\t" in line for line in sample):
        return "\t"
    votes = [
        " " if first is None or re.search(r"\S \S+ ", first.string[: first.start()]) else first[0]
        for first in firsts
    ]
    return max((";", ",", " "), key=votes.count)


def _cells(line: str, separator: str) -> list[str]:
    if separator == "\t" and "\t" in line.strip():
        cells = [cell.strip() for cell in line.split("\t")]
        if '"' in line:
            cells = [unquoted(cell) for cell in cells]
    elif separator in "\t ":
        cells = _split_quoted(" ".join(line.split()), " ")
    else:
        cells = _split_quoted(line, separator)
    if "#" in line:
        cells = _before_comment(cells)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _split_quoted(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"').strip() if is_quoted else cell


def _before_comment(cells: list[str]) -> list[str]:
    for number, cell in enumerate(cells):
        if comment := _COMMENT.search(cell):
            return [*cells[:number], cell[: comment.start()].strip()]
    return cells


def _header(lines: list[str], separator: str) -> tuple[int, Callable[[list[str]], list[str]]]:
    """Where the entries start, and how to bring a row's cells into the standard order."""
    rows = ((number, _cells(line, separator)) for number, line in enumerate(lines, 1))
    for number, cells in islice((row for row in rows if row[1]), _TITLE_ROWS):
        headings = [cell.casefold() for cell in cells]
        lemma = next((i for i, name in enumerate(headings) if name in _LEMMA_HEADINGS), None)
        pattern = next((i for i, name in enumerate(headings) if name in _PATTERN_HEADINGS), None)
        if lemma is not None and pattern is not None:
            notes = {i for i, name in enumerate(headings) if name in _NOTE_HEADINGS}
            return number, _arranger(cells, lemma, pattern, notes)
    is_announced = lines[0].lower().startswith("sep=")
    return int(is_announced), lambda cells: cells


def _arranger(
    header: list[str], lemma: int, pattern: int, notes: set[int]
) -> Callable[[list[str]], list[str]]:
    def arrange(cells: list[str]) -> list[str]:
        if not cells or cells == header:
            return []
        cells = cells + [""] * (len(header) - len(cells))
        others = [cell for i, cell in enumerate(cells) if i not in (lemma, pattern, *notes)]
        return [cells[lemma], cells[pattern], *others]

    return arrange
