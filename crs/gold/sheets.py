"""Tables of forms as people keep them: in a spreadsheet, or typed.

A sheet is *wide*, with a lemma to a row and a cell to a column, or *long*, with a row for each
form. CoNLL-U and UniMorph are handed on to their own readers.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from crs import files
from crs.errors import Place, fault
from crs.gold.readers import (
    OWN_NAMES,
    UNIMORPH,
    Gold,
    GoldWord,
    gold_of,
    has_part_of_speech,
    is_treebank,
)
from crs.language.lexicon.cells import cells_of, whole_rows
from crs.language.reading.sources import read_source

_LEMMA = {"lemma", "lemmas", "lexeme", "headword", "citation form", "entry"}
_FORM = {"form", "forms", "inflection", "inflected form", "word form", "wordform"}
_TAGS = {"tags", "tag", "features", "feats", "msd", "meanings", "cell"}
_GLOSS = {"gloss", "translation", "meaning", "definition"}
_NOTE = {
    "note",
    "notes",
    "comment",
    "comments",
    "remark",
    "remarks",
    "source",
    "id",
    "no",
    "no.",
    "#",
    "row",
}
# In a wide sheet these columns hold meanings of the whole word.
_INHERENT = {"pos", "part of speech", "word class", "class", "gender", "animacy", "aspect"}
_GAPS = {"-", "–", "—", "−", "--"}
_NOT_GIVEN = {"", "?", "??", "???", "_"}
_SAMPLE_ROWS, _TITLE_ROWS = 200, 10
_LAYOUTS = (
    "Give rows of lemma, form and meanings; or a row of headings, such as lemma, sg, pl, "
    "and under it a row for each lemma."
)


class _Row(NamedTuple):
    line: int
    text: str
    cells: list[str]


def read_tables(
    path: str | os.PathLike[str], encoding: str | None = None, *, is_strict: bool = False
) -> Gold:
    """A treebank, UniMorph or a sheet, told apart by their content."""
    name = os.fspath(path)
    if name.lower().endswith(".xlsx"):
        return tables_of(read_source(path).text.split("\n"), name)
    return tables_of(files.read_lines(path, encoding), name, is_strict=is_strict)


def tables_of(lines: Iterable[str], name: str, *, is_strict: bool = False) -> Gold:
    """Read a table of forms, of whichever kind.

    If `is_strict`, three columns with tabs are UniMorph whatever their tags: / is a letter.
    """
    lines = iter(lines)
    sample = list(islice(lines, _SAMPLE_ROWS))
    data = [line for line in sample if line.strip() and not _is_comment(line)]
    if not data or is_treebank(sample) or _is_unimorph(data):
        return gold_of(chain(sample, lines), name)
    separator, every = _separator_of(data), [*sample, *lines]
    rows = [
        _Row(number, line, cells)
        for number, line in enumerate(whole_rows(every, separator), 1)
        if not _is_comment(line) and any(cells := _cells(line, separator))
    ]
    sheet = _Sheet(name, rows)
    if is_strict and separator == "\t" and sheet.is_like_unimorph():
        return gold_of(every, name)
    return sheet.gold()


def _is_comment(line: str) -> bool:
    return bool(re.match(r"#(?![\t,;])|sep=.$|\|[-:| ]+$", line.strip()))


def _is_unimorph(lines: list[str]) -> bool:
    rows = (line.split("\t") for line in lines)
    tagged = sum(any(map(has_part_of_speech, cells[:4])) for cells in rows if len(cells) > 2)
    has_header = lines[0].casefold().partition("\t")[0] in {*_LEMMA, *_FORM, *_TAGS, "word"}
    is_wide = has_header and _TAGS.isdisjoint(lines[0].casefold().split("\t"))
    return not is_wide and 2 * tagged > len(lines) - has_header


def _separator_of(lines: list[str]) -> str:
    """The first that divides most lines into one number of cells, or else spaces."""
    if 2 * sum("\t" in line.strip() for line in lines) >= len(lines):
        return "\t"
    choices = []
    for separator in "|,;":
        rows = [_cells(line, separator) for line in lines]
        widths = list(map(len, rows))
        usual = max(widths, key=widths.count)
        # In `cat cats pl,nom` the comma only joins meanings.
        is_typed = 2 * sum(len(cells[0].split()) > 2 for cells in rows) > len(rows)
        if usual > 1 and not is_typed:
            choices.append((widths.count(usual), -sum(len(x[0]) for x in rows), separator))
    return max(choices)[2] if choices else " "


def _cells(line: str, separator: str) -> list[str]:
    if separator == "|":
        return [
            cell.strip() for cell in line.strip().removeprefix("|").removesuffix("|").split("|")
        ]
    if separator == "\t" and "\t" not in line.strip():
        return [cell.strip() for cell in line.split("\t")]
    if separator == " ":
        line = re.sub(r" */ *", "/", line)
    return [cell.text for cell in cells_of(line, separator)]


class _Sheet:
    """A sheet's rows, read as a lemma to a row (wide) or as a form to a row (long)."""

    def __init__(self, name: str, rows: list[_Row]) -> None:
        self._name = name
        self._notes: list[str] = []
        self._glosses: dict[str, str] = {}
        titles = [row for row in rows[:_TITLE_ROWS] if sum(map(bool, row.cells)) < 2]
        first = next((row for row in rows if row not in titles or not row.cells[0]), None)
        if first is None:
            place = Place(name, rows[0].line, 0, rows[0].text) if rows else Place(name)
            raise fault(place, "these are not tables of forms", _LAYOUTS)
        self._rows = rows[rows.index(first) :]
        self._notes += [f"line {row.line} is read as a title" for row in rows[: rows.index(first)]]
        self._headings = [cell.casefold() for cell in first.cells]

    def is_like_unimorph(self) -> bool:
        if _FORM.intersection(self._headings) or _TAGS.intersection(self._headings):
            return len(self._headings) == 3 and not _TAGS.isdisjoint(self._headings)
        is_headed = self._headings[0] in {*_LEMMA, "word", ""}
        return not is_headed and (len(self._headings) < 4 or self._is_long())

    def gold(self) -> Gold:
        headings: list[str] = []
        if _FORM.intersection(self._headings) or _TAGS.intersection(self._headings):
            words = list(self._long_with_header())
        elif self._is_long():
            words = list(self._long())
        else:
            headings = self._wide_headings()
            words = list(self._wide(headings))
        if not words:
            raise fault(Place(self._name), "this sheet holds no forms", _LAYOUTS)
        tagged = sum(has_part_of_speech(word.tags.replace("\t", ";")) for word in words)
        is_tagged = 2 * tagged > len(words)
        for number, word in enumerate(words):
            cells = word.tags.split("\t")
            tags = cells if is_tagged else [x for cell in cells for x in _meanings(cell)]
            words[number] = word._replace(tags=";".join(tags))
        order = tuple(meaning for heading in headings for meaning in _meanings(heading))
        scheme = UNIMORPH if is_tagged else OWN_NAMES
        notes = tuple(f"{self._name}: {note}" for note in self._notes)
        return Gold(self._name, scheme, iter(words), order, self._glosses, notes)

    def _is_long(self) -> bool:
        """Whether a sheet has a form to a row. With no headings, lemmas or meanings recur in it."""
        rows = [row.cells for row in self._rows if len(row.cells) > 2]
        if self._headings[0] in {*_LEMMA, "word", ""} or 2 * len(rows) < len(self._rows):
            return False
        if len(rows) == 1:
            return True
        columns = [{cells[at] for cells in rows} for at in range(3)]
        is_narrow = all(not any(cells[3:]) for cells in rows)
        is_first_a_form = max(_likeness(rows[:1], 1), _likeness(rows[:1], 2)) > 0.5
        repeats = min(map(len, columns if is_narrow else columns[:1])) <= 0.7 * len(rows)
        return repeats or (is_first_a_form and min(_likeness(rows, 1), _likeness(rows, 2)) < 0.3)

    def _long(self) -> Iterator[GoldWord]:
        rows = [row.cells for row in self._rows]
        form = 2 if _likeness(rows, 2) > _likeness(rows, 1) else 1
        first, *others = rows
        later = {meaning for cells in others for x in cells[1:] for meaning in _meanings(x)}
        later.update(cells[0] for cells in others)
        is_header = len(others) > 3 and later.isdisjoint(
            [first[0], *_meanings(" ".join(first[1:]))]
        )
        if is_header:
            self._notes.append(f"line {self._rows[0].line} is read as a row of headings")
        for row in self._rows[is_header:]:
            if len(row.cells) <= form or not row.cells[form]:
                raise self._fault(row, "this row has no form", "Write - if the word has none.")
            tags = [cell for at, cell in enumerate(row.cells) if at not in (0, form)]
            yield from _words(row.cells[0], row.cells[form], tags, row.line)

    def _long_with_header(self) -> Iterator[GoldWord]:
        lemma = self._column(_LEMMA, 0)
        others = [at for at, x in enumerate(self._headings) if at != lemma and x not in _TAGS]
        form = self._column(_FORM, others[0] if others else lemma)
        if form == lemma:
            raise self._fault(self._rows[0], "expected columns of lemmas and of forms", _LAYOUTS)
        for row in self._rows[1:]:
            cells = self._by_column(row, lemma)
            tags = [cell for at, cell in cells.items() if at != form]
            yield from _words(_at(row, lemma), _at(row, form), tags, row.line)

    def _wide_headings(self) -> list[str]:
        """Those of one row; or of two, where a heading spans the columns up to the next."""
        first, *others = self._rows
        lemma = self._column({*_LEMMA, "word"}, 0)
        below = _at(others[0], lemma).casefold() if others else "?"
        if below and below not in {*_LEMMA, "word"}:
            self._rows = others
            return first.cells
        headings, above = [], ""
        for at, (upper, lower) in enumerate(
            zip_longest(first.cells, others[0].cells, fillvalue="")
        ):
            above = upper or (above if lower and at != lemma + 1 else "")
            headings.append(f"{above} {lower}".strip())
        self._rows, self._headings = others[1:], [each.casefold() for each in headings]
        return headings

    def _wide(self, headings: list[str]) -> Iterator[GoldWord]:
        lemma = self._column({*_LEMMA, "word"}, 0)
        for row in self._rows:
            cells = self._by_column(row, lemma)
            inherent = [cells.pop(at) for at in list(cells) if self._headings[at] in _INHERENT]
            for at, cell in cells.items():
                yield from _words(_at(row, lemma), cell, [*inherent, headings[at]], row.line)

    def _by_column(self, row: _Row, lemma: int) -> dict[int, str]:
        """The filled cells of a row, but for its lemma, gloss and notes."""
        cells = {}
        for at, cell in enumerate(row.cells):
            heading = self._headings[at] if at < len(self._headings) else ""
            if at == lemma or not cell or (at == 0 and not heading):
                continue
            if not heading:
                remedy = "Give its column a heading. Quote a cell that holds the separator."
                raise self._fault(row, f"{cell[:80]!r} stands under no heading", remedy)
            if heading in _GLOSS:
                self._glosses[_at(row, lemma)] = min(cell, self._glosses.get(_at(row, lemma), cell))
            elif heading not in _NOTE:
                cells[at] = cell
        return cells

    def _column(self, names: set[str], otherwise: int) -> int:
        return next((at for at, x in enumerate(self._headings) if x in names), otherwise)

    def _fault(self, row: _Row, message: str, remedy: str) -> Exception:
        return fault(Place(self._name, row.line, 0, row.text), message, remedy)


def _at(row: _Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _words(lemma: str, cell: str, tags: list[str], line: int) -> Iterator[GoldWord]:
    """A cell's variants in their order. A gap has the empty form, and tabs part the tags."""
    has_sign = re.search("[/,;]", lemma)
    for form in [cell] if has_sign else re.split(r"\s*[/,;]\s*|\s+~\s+", cell):
        if form not in _NOT_GIVEN:
            yield GoldWord(
                "" if form in _GAPS else form, lemma, "\t".join(filter(None, tags)), line
            )


def _meanings(text: str) -> list[str]:
    """The meanings that a heading names, as `nom sg`, `nom,sg`, `nom;sg` or `nom.sg`.

    Beside , or ; a dot is a letter.
    """
    return re.findall(r"[^\s,;|+]+" if re.search("[,;]", text) else r"[^\s,;|+.]+", text)


def _likeness(rows: list[list[str]], column: int) -> float:
    """The share of their lemma's letters that the cells of a column have, on average."""
    pairs = [({*cells[0]}, {*cells[column]}) for cells in rows if len(cells) > column and cells[0]]
    return sum(len(lemma & cell) / len(lemma) for lemma, cell in pairs) / max(1, len(pairs))
