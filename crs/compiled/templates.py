"""Output with blanks in it, made by the code that writes all other output.

Asked for the lines of a stand-in word, any format and tag scheme gives a template:

    {"form": "<the form>", "lemma": "<the lemma>", "meanings": ["noun", "fem", "sg", "dat"], …

The lemmas of a group differ only in the core, so the group of matce gets its cells' templates with
`<the lemma>ka` for the lemma. To answer babce is then to fill in babce and bab, with no reading
built on the way. That is right for any word that a format writes as it stands (`is_plain`).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple
from unicodedata import is_normalized

from crs.compiled.groups import decode_group
from crs.compiled.index import Index
from crs.compiled.sections import Decoder
from crs.lookup.readings import Meanings, Reading

# No meaning or tag holds a space, and no format changes these.
FORM, LEMMA = "<the form>", "<the lemma>"
# One byte is quicker to find. Every format escapes these two where a word has them.
FORM_BLANK, LEMMA_BLANK = b"\1", b"\2"


class Writer(NamedTuple):
    """A format. A word's `lines` are a line for each reading, and then the `ending`."""

    lines: Callable[[str, Sequence[Reading]], str]
    ending: str
    has_tags: bool = False

    def template(self, word: str, meanings: Meanings) -> str:
        return self.lines(word, [Reading(FORM, LEMMA, meanings)]).removesuffix(self.ending)


def is_plain(text: str) -> bool:
    """Whether nothing in it is cleaned on the way in, or escaped on the way out."""
    has_quoting = '"' in text or "\\" in text
    return text.isprintable() and not has_quoting and is_normalized("NFC", text)


def with_blanks(template: str) -> bytes:
    return template.replace(FORM, "\1").replace(LEMMA, "\2").encode()


def _frame(writer: Writer) -> tuple[bytes, bytes, bytes] | None:
    """What a line has before, between and after its meanings, if it lists them as they are."""
    if writer.has_tags:
        return None
    line = with_blanks(writer.template(FORM, Meanings(["<a meaning>", "<another one>"])))
    start, _, rest = line.partition(b"<a meaning>")
    between, _, end = rest.partition(b"<another one>")
    return start, between, end


class GroupTemplates:
    """`by_group` has where a form's core lies, and its template: empty if it can have none."""

    def __init__(self, index: Index, writer: Writer, is_free: Callable[[Meanings], bool]) -> None:
        self._index = index
        self._writer = writer
        self._is_free = is_free
        self._ending = writer.ending.encode()
        declared = index.vocabulary.declared
        self._frame = _frame(writer) if is_plain(" ".join(declared.meanings)) else None
        self._by_cell: dict[Meanings, bytes] = {}
        self._by_cell_list: dict[int, bytes] = {}
        self._lemmas: dict[tuple[bytes, bytes], bytes] = {}
        self.by_group = Decoder(index.container, "groups", self._of_group)

    def _of_group(self, record: bytes) -> tuple[slice, bytes]:
        core, members = decode_group(record)
        template = b""
        for before, after, cells in members:
            lemma = self._lemmas.get((before, after)) or self._lemma(before, after)
            if not lemma:
                return core, b""
            lines = self._by_cell_list.get(cells) or self._of_cell_list(cells)
            template += lines.replace(LEMMA_BLANK, lemma)
        return core, template and template + self._ending

    def _lemma(self, before: bytes, after: bytes) -> bytes:
        if not is_plain(f"{before.decode()} {after.decode()}"):
            return b""
        return self._lemmas.setdefault((before, after), before + LEMMA_BLANK + after)

    def _of_cell_list(self, number: int) -> bytes:
        record = self._index.cell_lists.records[number]
        if self._frame and not self._index.may_be_bound(record) and record[:1] > b"\n":
            start, between, end = self._frame
            lines = start + record.replace(b",", between).replace(b"\n", end + start) + end
        else:
            cells = self._index.cell_lists[number]
            lines = b"".join([self._by_cell.get(cell) or self._of_cell(cell) for cell in cells])
        return self._by_cell_list.setdefault(number, lines)

    def _of_cell(self, cell: Meanings) -> bytes:
        line = self._writer.template(FORM, cell) if self._is_free(cell) else ""
        return self._by_cell.setdefault(cell, with_blanks(line))
