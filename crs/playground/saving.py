"""A lexicon file with one more entry, written the way the file is written already."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from http import HTTPStatus

from filelock import FileLock, Timeout

from crs import files
from crs.characters import printable
from crs.errors import FileError, Place, RequestError, fault
from crs.language.lexicon.spreadsheet import rows_of, separator_of
from crs.language.reading.lines import Token
from crs.language.reading.sources import Source, read_source, text_source
from crs.lookup.spellings import cleaned_word
from crs.playground import limits
from crs.playground.refusals import Refusal

_UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_WORKBOOK_MARK = b"PK\x03\x04"
# At the start of a lemma these mean a comment, a quotation, an escape or a spreadsheet's formula.
_SPECIAL_STARTS = tuple('#"\\=+-@')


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
        if source.data.startswith(_WORKBOOK_MARK) or self.name.lower().endswith(".xlsx"):
            return f"{self.name} is a workbook; to add words, name a .tsv file last with -l"
        is_there = os.path.exists(self.path)
        if is_there and not (os.path.isfile(self.path) and os.access(self.path, os.W_OK)):
            return f"{self.name} is not a writable file; check its permissions"
        if not os.access(os.path.dirname(self.path), os.W_OK):
            return f"the folder of {self.name} is not writable; check its permissions"
        return None

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep out other threads and other servers. The file itself is replaced, so it cannot."""
        folder, name = os.path.split(self.path)
        lock = FileLock(os.path.join(folder, f".{name}.lock"))
        try:
            lock.acquire(timeout=limits.SAVING_SECONDS)
        except Timeout:
            message = f"another save to {self.name} has not ended; try again in a moment"
            raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, message) from None
        except OSError as error:
            message = f"cannot lock this file: {(error.strerror or str(error)).lower()}"
            raise fault(Place(self.name), message, "Check its folder's permissions.") from None
        try:
            yield
        finally:
            lock.release()

    def write(self, source: Source) -> None:
        with files.replacing(self.name) as temporary, open(temporary, "wb") as out:
            out.write(source.data)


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


def with_entry(source: Source, entry: Sequence[str]) -> Source:
    """The same bytes and then one line, which is seen to read back as this entry and no more."""
    before = _rows(source)
    separator = _separator(source, bool(before))
    cells = _escaped(entry, separator)
    codec, text = _decoded(source)
    ending = next(iter(re.findall(r"\r\n|\r|\n", text[:100_000])), "\n")
    is_ended = text.lstrip("\ufeff")[-1:] in ("", "\r", "\n")
    line = ending * (not is_ended) + _line(_arranged(source, cells, separator), separator) + ending
    try:
        longer = Source(source.name, source.data + line.encode(codec), source.path, source.encoding)
    except UnicodeEncodeError as error:
        letter = error.object[error.start]
        message = f"{source.name} is in {codec}, which has no {letter!r}; save it as UTF-8"
        raise Refusal(HTTPStatus.UNPROCESSABLE_ENTITY, message) from None
    with suppress(FileError):
        if _rows(longer) == [*before, cells]:
            return longer
    message = f"{source.name} would not read back with {entry[0]!r} as typed, so it is unchanged"
    raise Refusal(HTTPStatus.UNPROCESSABLE_ENTITY, message)


def _rows(source: Source) -> list[list[str]]:
    return [[*cells[:2], *filter(None, cells[2:])] for _, cells in rows_of(source)]


def _separator(source: Source, has_entries: bool) -> str:
    lines = source.text.split("\n")
    if has_entries or any(line.strip()[:1] not in ("", "#") for line in lines):
        return separator_of(lines)
    return "," if source.name.lower().endswith(".csv") else "\t"


def _escaped(entry: Sequence[str], separator: str) -> list[str]:
    lemma, pattern, *columns = entry
    is_formula = separator in ",;" and pattern.startswith("=")
    return ["\\" * lemma.startswith(_SPECIAL_STARTS) + lemma, "'" * is_formula + pattern, *columns]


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


def _arranged(source: Source, cells: Sequence[str], separator: str) -> list[str]:
    """The cells under their headings, found by reading a row whose cells are their positions."""
    width = max((line.count(separator) for line in source.text.split("\n")), default=0) + len(cells)
    probe = source.text + separator.join(map(str, range(width)))
    *_, (_, positions) = rows_of(text_source(source.name, probe))
    placed = dict(zip(map(int, positions), cells, strict=False))
    return [placed.get(position, "") for position in range(max(placed) + 1)]


def _line(cells: Sequence[str], separator: str) -> str:
    if separator == "\t":
        return "\t".join(cells)
    line = io.StringIO()
    csv.writer(line, delimiter=separator, lineterminator="").writerow(cells)
    return line.getvalue()
