"""The cells of a row: separators, quotes and comments."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

COMMENT = re.compile(r"(?:^|\s)#")
_QUOTED = r'"((?:[^"]|"")*)"'
_ANY_QUOTED_CELL = re.compile(r'(?<![^,;\t\n]) *"(?![\t\n])(?:[^"]|"")*"(?= *[,;\t\n]|$)')
_SAMPLE_ROWS = 200
_MOST_LINES_A_CELL = 100


class SheetCell(NamedTuple):
    text: str
    is_quoted: bool = False


def cells_of(line: str, separator: str) -> list[SheetCell]:
    """A line's cells. In a tab-separated file, a line with no tab is split at its spaces."""
    if separator == " " or (separator == "\t" and "\t" not in line.strip()):
        line, separator = " ".join(line.split()), " "
    if '"' not in line:
        return [SheetCell(text.strip()) for text in line.split(separator)]
    return [
        SheetCell(plain.strip())
        if plain
        else SheetCell(" ".join(quoted.replace('""', '"').split()), True)
        for quoted, plain in _cell_pattern(separator).findall(line + separator)
    ]


def unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"').strip() if is_quoted else cell


def row_text(cells: Iterable[str]) -> str:
    """Cells with tabs between them. A lemma is quoted if part of it would read as a comment."""
    lemma, *others = cells
    if COMMENT.search(lemma):
        lemma = '"' + lemma.replace('"', '""') + '"'
    return "\t".join([lemma, *others])


def entry_text(lemma: str, cells: Iterable[str]) -> str:
    """The line of a lexicon that reads back as this entry."""
    needs_escape = lemma.startswith(("#", '"', "\\"))
    return row_text([f"\\{lemma}" if needs_escape else lemma, *cells])


def commonest_separator(lines: Iterable[str]) -> str:
    """What stands between the cells of most of the first lines: a tab, `;`, `,` or a space."""
    entries = (line.strip() for line in lines if line.strip()[:1] not in ("", "#"))
    text = _ANY_QUOTED_CELL.sub("cell", "\n".join(islice(entries, _SAMPLE_ROWS)))
    sample = [COMMENT.split(line)[0] for line in text.splitlines()]
    if any("\t" in line for line in sample):
        return "\t"
    # The lemma ends at the first separator; a later comma may be part of a column.
    firsts = [re.search(r";|,", re.sub(r'^"[^"]*"', "", line)) for line in sample]
    votes = [
        " " if first is None or re.search(r"\S \S+ ", first.string[: first.start()]) else first[0]
        for first in firsts
    ]
    return max((";", ",", " "), key=votes.count)


def whole_rows(lines: list[str], separator: str) -> Iterator[str]:
    """The lines, with a row whose quoted cell has line breaks on its first. Numbers are kept."""
    number = 0
    while number < len(lines):
        end = number + 1
        while '"' in lines[end - 1] and (more := _rest_of_cell(lines, number, end, separator)):
            end += more
        yield " ".join(lines[number:end])
        yield from [""] * (end - number - 1)
        number = end


def _rest_of_cell(lines: list[str], start: int, end: int, separator: str) -> int:
    """How many more lines it takes to close a cell that these leave open, or 0.

    Typed by hand, a quote may be a word, a ditto mark or part of a comment. So a cell runs on only
    if a later line closes it properly, and in a tab-separated file takes in a line with a tab only
    where the cells after it make the row as wide as the first, as a spreadsheet saves every row.
    """
    row = " ".join(lines[start:end])
    cells = _cell_pattern(separator).finditer(row + separator)
    opening = next((x for x in cells if (x[2] or "").lstrip().startswith(('"', "#"))), None)
    if separator == " " or opening is None or row.startswith(f'"{separator}'):
        return 0
    text = "\n".join([row[opening.start() :], *lines[end : end + _MOST_LINES_A_CELL]])
    closed = re.match(rf" *{_QUOTED} *(?:{separator}|\n|$)", text)
    if not closed or _is_ditto(closed[1], separator):
        return 0
    more = closed[1].count("\n")
    if separator == "\t" and "\t" in closed[1].partition("\n")[2]:
        width = len(cells_of(" ".join(lines[start : end + more]), separator))
        if not closed[0].endswith("\t") or width != lines[0].count("\t") + 1:
            return 0
    return more


def _is_ditto(quoted: str, separator: str) -> bool:
    """Whether the quote before this text is a cell by itself, and rows follow it, not prose."""
    first, *later = quoted.split("\n")
    if not later or first.strip(" ")[:1] not in ("", separator):
        return False
    cell = rf"[^\s{separator}]+"
    has_row = any(re.match(rf"{cell}{separator}{cell}(?:{separator}|$)", line) for line in later)
    return has_row or bool(re.search(cell, first) and re.match(rf"{cell}{separator}", later[0]))


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    margin = "" if separator == " " else " *"
    return re.compile(rf"(?:{margin}{_QUOTED}{margin}|([^{separator}]*)){separator}")
