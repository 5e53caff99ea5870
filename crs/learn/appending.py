"""A lexicon file with one more entry, written the way the file is written already."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Sequence
from contextlib import suppress

from crs import files
from crs.errors import FileError, Place, fault
from crs.language.lexicon.spreadsheet import SPECIAL_STARTS, Sheet, rows_of
from crs.language.reading.sources import Source, read_source

_UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


class LexiconFile:
    """The file that new words go to. It need not exist yet."""

    def __init__(self, name: str, encoding: str | None = None) -> None:
        self.name = name
        self.path = os.path.realpath(name)
        self._encoding = encoding

    def read(self) -> Source:
        if not os.path.lexists(self.path):
            return Source(self.name, b"", self.path, self._encoding)
        return read_source(self.name, self._encoding)

    def obstacle(self, source: Source) -> str | None:
        """Why no entry can be saved to the file, whose present content is `source`."""
        if source.is_workbook or self.name.lower().endswith(".xlsx"):
            return f"{self.name} is a workbook; to add words, name a .tsv file last with -l"
        is_other = os.path.exists(self.path) and not os.path.isfile(self.path)
        if is_other or files.is_read_only(self.path):
            return f"{self.name} is not a writable file; check its permissions"
        if not os.access(os.path.dirname(self.path), os.W_OK):
            return f"the folder of {self.name} is not writable; check its permissions"
        return None

    def write(self, source: Source) -> None:
        """Replace the file. Hold `files.locked` from the reading of the old content until this."""
        files.write_bytes(self.name, source.data, updating=True)

    def add(self, *entries: Sequence[str]) -> int:
        """Add to the end those entries that the file lacks, and count them."""
        files.require_replaceable(self.name, updating=True)
        with files.locked(self.path):
            present = self.read()
            if present.is_workbook or self.name.lower().endswith(".xlsx"):
                raise fault(Place(self.name), "a workbook cannot be added to", "Name a .tsv file.")
            separator, known = _separator(present, Sheet(present)), set(map(_words, _rows(present)))
            new = [entry for entry in entries if _words(_escaped(entry, separator)) not in known]
            if new:
                self.write(with_entry(present, *new))
            return len(new)


def _words(cells: list[str]) -> tuple[str, ...]:
    return tuple(" ".join(cells).split())


def with_entry(source: Source, *entries: Sequence[str]) -> Source:
    """The same bytes and then a line for each entry, which is seen to read back as it is."""
    before, sheet = _rows(source), Sheet(source)
    separator = _separator(source, sheet)
    rows = [_escaped(entry, separator) for entry in entries]
    codec, text = _decoded(source)
    ending = next(iter(re.findall(r"\r\n|\r|\n", text[:100_000])), "\n")
    is_ended = text.lstrip("\ufeff")[-1:] in ("", "\r", "\n")
    lines = "".join(_line(sheet.placed(cells), separator) + ending for cells in rows)
    line = lines if is_ended else ending + lines
    try:
        longer = Source(source.name, source.data + line.encode(codec), source.path, source.encoding)
    except UnicodeEncodeError as error:
        message = f"this file is in {codec}, which has no {error.object[error.start]!r}"
        raise fault(Place(source.name), message, "Save it as UTF-8.") from None
    with suppress(FileError):
        if _rows(longer) == [*before, *rows]:
            return longer
    message = f"this file would not read back with {entries[0][0]!r} as typed, so it is unchanged"
    raise fault(Place(source.name), message, "Add the entry in an editor.")


def _rows(source: Source) -> list[list[str]]:
    return [[*cells[:2], *filter(None, cells[2:])] for _, cells in rows_of(source)]


def _separator(source: Source, sheet: Sheet) -> str:
    if sheet.has_header or any(x.strip()[:1] not in ("", "#") for x in source.text.split("\n")):
        return sheet.separator
    return "," if source.name.lower().endswith(".csv") else "\t"


def _escaped(entry: Sequence[str], separator: str) -> list[str]:
    lemma, pattern, *columns = entry
    is_formula = separator in ",;" and pattern.startswith("=")
    lemma = f"\\{lemma}" if lemma.startswith(SPECIAL_STARTS) else lemma
    return [lemma, f"'{pattern}" if is_formula else pattern, *columns]


def _decoded(source: Source) -> tuple[str, str]:
    """The codec that explains the text as it was read, and that text with its own line ends."""
    given = [source.encoding] if source.encoding and source.data else []
    # Plain ASCII is taken to be in the code page that the user named.
    for codec in (*[each for each in given if not each.lower().startswith("utf")], *_UNICODE):
        with suppress(UnicodeError, FileError):
            text = source.data.decode(codec)
            if "\0" not in text and files.decode(text.encode(), source.name) == source.text:
                return codec, text
    raise fault(Place(source.name), "cannot tell this file's encoding", "Save it as UTF-8.")


def _line(cells: Sequence[str], separator: str) -> str:
    if separator == "\t":
        return "\t".join(cells)
    line = io.StringIO()
    csv.writer(line, delimiter=separator, lineterminator="").writerow(cells)
    return line.getvalue()
