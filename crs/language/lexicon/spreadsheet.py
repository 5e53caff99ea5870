"""The rows of a lexicon, however an editor or a spreadsheet saved it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, starmap
from typing import NamedTuple

from crs.errors import Place
from crs.language.lexicon.cells import COMMENT, SheetCell, cells_of, commonest_separator, whole_rows
from crs.language.reading.sources import Source

# At the start of a lemma these mean a comment, a quotation, an escape or a spreadsheet's formula.
SPECIAL_STARTS = tuple('#"\\=+-@')
_LEMMA_HEADINGS = {"lemma", "lemmas", "word", "words", "headword", "entry", "lexeme"}
_PATTERN_HEADINGS = {"pattern", "patterns", "label", "paradigm", "model", "table", "class"}
_NOTE_HEADINGS = {"note", "notes", "comment", "comments", "gloss"}
_NUMBER_HEADINGS = {"id", "no", "no.", "nr", "nr.", "row", "index"}
# What a failed formula leaves in its cell. As a comment it would silently hide the rest of the row.
_FAILURE = re.compile(r"#(?:N/A|NAME\?|REF!|VALUE!|DIV/0!|NUM!)")
_ROW_NUMBER = re.compile(rf"\d*(?:\.0?)?|{_FAILURE.pattern}")
_TITLE_ROWS = 10
_PIECE = 1 << 14


class _Header(NamedTuple):
    """The positions of the columns. `line` counts from 1."""

    line: int
    headings: list[str]
    lemma: int
    pattern: int
    notes: set[int]
    numbers: set[int]


class _Lines:
    """A text's lines, split a piece at a time: all at once, they outweigh the dictionary."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(self._pieces())

    def _pieces(self) -> Iterator[list[str]]:
        start = 0
        while (end := self._text.find("\n", start + _PIECE)) >= 0:
            yield self._text[start:end].split("\n")
            start = end + 1
        yield self._text[start:].split("\n")


class Sheet:
    """A lexicon's lines after any title and header, and the way to read their cells."""

    def __init__(self, source: Source) -> None:
        self._name = source.name
        self._lines: Iterable[str] = _Lines(source.text)
        self.separator = _separator_of(self._lines)
        if '"' in source.text:
            self._lines = list(whole_rows(list(self._lines), self.separator))
        self._header = _header_of(self._lines, self.separator)
        is_announced = next(iter(self._lines)).lower().startswith("sep=")
        self._start = self._header.line if self._header else int(is_announced)
        self.has_header = self._header is not None
        self.is_plain = self.separator == "\t" and not self._start

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(islice(self._lines, self._start, None), self._start + 1)

    def title_rows(self) -> Iterator[tuple[Place, list[str]]]:
        for number, line in enumerate(islice(self._lines, max(self._start - 1, 0)), 1):
            yield Place(self._name, number, 0, line), _texts(cells_of(line, self.separator))

    def row(self, number: int, line: str) -> tuple[Place, list[str]]:
        """The lemma, the pattern and any further columns; no cells if the line is no entry.

        A backslash before the lemma is an escape, and the reader of the entry removes it.
        """
        cells = cells_of(line, self.separator)
        if self._header:
            texts = _arranged(cells, self._header)
        else:
            texts = _texts(cells) if "#" in line else _trimmed([cell.text for cell in cells])
        if texts and texts[0].startswith("\\") and not texts[0][1:].startswith(SPECIAL_STARTS):
            texts[0] = f"\\{texts[0]}"  # it escapes nothing, so it is the lemma's own
        return Place(self._name, number, 0, line), texts

    def cell_under(self, heading: str, line: str) -> str:
        """The text of a row in the column with this heading; empty if there is no such column."""
        headings = [each.casefold() for each in self._header.headings] if self._header else []
        cells = dict(zip(headings, cells_of(line, self.separator), strict=False))
        return cells[heading].text if heading in cells else ""

    def placed(self, entry: list[str]) -> list[str]:
        """An entry's cells as a new row would hold them, each under its heading."""
        header = self._header
        if header is None:
            return entry
        taken = {header.lemma, header.pattern, *header.notes, *header.numbers}
        free = (each for each in range(len(header.headings) + len(entry)) if each not in taken)
        cells = dict(zip([header.lemma, header.pattern, *free], entry, strict=False))
        return [cells.get(position, "") for position in range(max(cells) + 1)]


def rows_of(source: Source) -> Iterator[tuple[Place, list[str]]]:
    """The place and cells of each entry of a lexicon."""
    sheet = Sheet(source)
    return (row for row in starmap(sheet.row, sheet.lines()) if row[1])


def _separator_of(lines: Iterable[str]) -> str:
    """What stands between the cells. A header shows it best, since a note may hold any other."""
    commonest = commonest_separator(lines)
    headed = (each for each in (commonest, "\t", ";", ",") if _header_of(lines, each))
    return next(headed, commonest)


def _texts(cells: list[SheetCell], header: _Header | None = None) -> list[str]:
    """The cells without comments. One runs to the end of its row, or of its quotes or note."""
    lemma, texts = header.lemma if header else 0, list[str]()
    for number, cell in enumerate(cells):
        comment = COMMENT.search(cell.text)
        is_text = (
            _is_quoted_lemma(cell, cells) if number == lemma else _FAILURE.fullmatch(cell.text)
        )
        if not comment or is_text:
            texts.append(cell.text)
            continue
        texts.append(cell.text[: comment.start()].strip())
        is_bounded = cell.is_quoted or (header is not None and number in header.notes)
        if not is_bounded or (number == 0 and not texts[0] and not _is_note(cell, header)):
            break
        # What follows with no heading is more of the comment, unless it spells out a form.
        width = len(header.headings) if header else 0
        rest = [x if n < width or "=" in x.text else SheetCell("") for n, x in enumerate(cells)]
        cells[number + 1 :] = rest[number + 1 :]
    return _trimmed(texts)


def _is_quoted_lemma(cell: SheetCell, cells: list[SheetCell]) -> bool:
    """Whether a quoted first cell is a lemma, though it has a `#`.

    A spreadsheet also quotes a comment that has a comma, but leaves its row otherwise empty.
    """
    has_pattern = sum(bool(each.text) for each in cells) > 1
    return cell.is_quoted and has_pattern and not cell.text.startswith(("# ", "##"))


def _is_note(first: SheetCell, header: _Header | None) -> bool:
    return first.is_quoted and header is not None and 0 in header.notes


def _trimmed(texts: list[str]) -> list[str]:
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _header_of(lines: Iterable[str], separator: str) -> _Header | None:
    """The first of the top rows that names both a lemma's column and a pattern's."""
    rows = ((number, cells_of(line, separator)) for number, line in enumerate(lines, 1))
    filled = ((number, cells) for number, cells in rows if SheetCell("#") in cells or _texts(cells))
    first_rows = list(islice(filled, _TITLE_ROWS + 1))
    for at, (number, cells) in enumerate(first_rows[:_TITLE_ROWS]):
        below = first_rows[at + 1][1] if at + 1 < len(first_rows) else []
        texts = _headings(cells, below)
        headings = [text.casefold() for text in texts]
        lemmas, patterns, notes, numbers = (
            {position for position, heading in enumerate(headings) if heading in names}
            for names in (_LEMMA_HEADINGS, _PATTERN_HEADINGS, _NOTE_HEADINGS, _NUMBER_HEADINGS)
        )
        if lemmas and patterns:
            numbers |= set() if headings[0] else {0}
            return _Header(number, texts, min(lemmas), min(patterns), notes, numbers)
    return None


def _headings(cells: list[SheetCell], below: list[SheetCell]) -> list[str]:
    """A row's texts as headings. A lone `#` above a number is one, and otherwise a comment."""
    at = next((position for position, cell in enumerate(cells) if cell.text == "#"), None)
    if at is None or not all(_ROW_NUMBER.fullmatch(cell.text) for cell in below[at : at + 1]):
        return _texts(cells)
    return _texts([*cells[:at], SheetCell("id"), *cells[at + 1 :]])


def _arranged(cells: list[SheetCell], header: _Header) -> list[str]:
    """A row's lemma, pattern and columns, in that order and without its notes and number."""
    texts = _texts(cells, header)
    if texts == header.headings:
        return []
    texts += [""] * (len(header.headings) - len(texts))
    numbers = {position for position in header.numbers if _ROW_NUMBER.fullmatch(texts[position])}
    ignored = {header.lemma, header.pattern, *header.notes, *numbers}
    others = [text for position, text in enumerate(texts) if position not in ignored]
    arranged = [texts[header.lemma], texts[header.pattern], *others]
    return arranged if any(arranged) else []
