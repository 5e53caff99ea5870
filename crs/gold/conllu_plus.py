"""CoNLL-U Plus, whose first comment lists its columns, as the lines of plain CoNLL-U."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from crs.errors import Place, fault

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
DECLARATION = re.compile(r"#\s*global\.columns\s*=(.*)")


def plain_lines(lines: Iterable[str], name: str) -> Iterator[str]:
    """A line for each line, with `_` in the columns that the file lacks. Other files pass as is."""
    declared: tuple[str, ...] = COLUMNS
    words = 0
    for number, line in enumerate(lines, 1):
        if line.startswith("#") and (declaration := DECLARATION.match(line)):
            declared = tuple(declaration[1].upper().split())
            if "FORM" not in declared:
                remedy = "Merge it with the treebank that it annotates."
                raise fault(Place(name, number, 0, line), "this file has no FORM column", remedy)
            yield f"# global.columns = {' '.join(COLUMNS)}"
        elif declared == COLUMNS or not line.strip() or _is_comment(line, declared):
            words = words if line.strip() else 0
            yield line
        else:
            words += 1
            yield _plain_word(line, declared, words, Place(name, number, 0, line))


def _is_comment(line: str, declared: tuple[str, ...]) -> bool:
    """Whether a line is a comment. Where no number comes first, a word may start with `#`."""
    is_row = declared[0] != "ID" and 0 < line.count("\t") == len(declared) - 1
    return line.startswith("#") and not is_row


def _plain_word(line: str, declared: tuple[str, ...], position: int, place: Place) -> str:
    cells = line.split("\t")
    if len(cells) != len(declared):
        message = f"global.columns names {len(declared)} columns, and this line has {len(cells)}"
        raise fault(place, message, "Separate them by tabs; _ is no value.")
    values = {"ID": str(position), **dict(zip(declared, cells, strict=True))}
    return "\t".join(values.get(column, "_") for column in COLUMNS)
