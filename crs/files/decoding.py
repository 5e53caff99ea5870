"""From bytes to text as they arrive: by a byte-order mark, as UTF-8, or by a named code page."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from crs.errors import FileError, Place, RequestError, fault
from crs.files.code_pages import UTF8, first_words, twin_misread
from crs.files.failures import binary_data

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = (
    (b"PK\x03\x04", "a .docx, .xlsx or other zip archive"),
    (b"\xd0\xcf\x11\xe0", "a .doc or .xls file"),
    (b"%PDF-", "a PDF file"),
    (b"{\\rtf", "an RTF file"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"\xfd7zXZ", "an xz archive"),
)
_SIGNATURE_BYTES = 5
_LIKELY_CODE_PAGES = ("cp1250", "iso-8859-2", "cp1252")
_WORD_BYTES = bytes([*range(65, 91), *range(97, 123), *range(128, 256)])
_LONGEST_WORD_BYTES = 1 << 16
# Windows code pages put letters where the ISO ones have these controls, which no text holds.
_HIGH_CONTROLS = "[\x80-\x9f]"


def decoded(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    given = None if encoding is None else _known_encoding(encoding)
    start = b""
    while len(start) < _SIGNATURE_BYTES and b"\n" not in start and (more := next(chunks, b"")):
        start += more
    for signature, kind in _SIGNATURES:
        if start.startswith(signature):
            raise binary_data(Place(name), kind)
    chunks = chain([start], chunks)
    if wide := _wide_encoding(start, given):
        return filter(None, _wide_text(chunks, name, wide))
    decoder = _NarrowDecoder(name, None if given == UTF8 else given)
    return filter(None, map(decoder.text, _whole_words(chunks)))


class _NarrowDecoder:
    """UTF-8, unless a code page is named and the words show that it is meant."""

    def __init__(self, name: str, page: str | None) -> None:
        self._name = name
        self._page = page
        self._line = 1
        self._first_lines: dict[str, int] = {}
        self._decoders = {x: codecs.getincrementaldecoder(x)() for x in (UTF8, page or UTF8)}
        self._is_windows = False

    def text(self, data: bytes) -> str:
        """The next block. The empty one ends the file."""
        is_legacy = self._page in self._first_lines
        if self._page and (is_legacy or UTF8 not in self._first_lines):
            self._weigh(data)
        encoding = self._page if self._page and self._page in self._first_lines else UTF8
        try:
            text = self._decoders[encoding].decode(data, final=not data)
        except UnicodeError as error:
            if encoding == UTF8 and b"\0" not in data:
                self._weigh(data)
            raise _undecodable(error, encoding, self._name, self._line) from None
        if encoding != UTF8:
            self._refuse_other_page(text, data, encoding)
        elif UTF8 not in self._first_lines and not data.isascii():
            self._first_lines[UTF8] = self._line_of(data, _position(data, rb"[\x80-\xff]"))
        self._line += data.count(b"\n")
        return text

    def _weigh(self, data: bytes) -> None:
        """Note which encodings the words of a block show, and refuse a file that mixes two."""
        if b"\0" in data and not data.isascii():
            raise binary_data(Place(self._name, self._line_of(data, data.index(b"\0"))))
        page = self._page or _LIKELY_CODE_PAGES[0]
        found = first_words(data, page)
        if UTF8 in found and page not in self._first_lines and _is_utf8(data):
            found = {UTF8: found[UTF8]}  # an odd word does not outweigh a plain one
        for encoding, position in found.items():
            self._first_lines.setdefault(encoding, self._line_of(data, position))
        if len(self._first_lines) < 2:
            return
        unicode, other = self._first_lines[UTF8], self._first_lines[page]
        message = (
            f"this file mixes encodings: line {unicode} is UTF-8, and line {other} is "
            f"{self._page.upper() if self._page else 'not'}"
        )
        remedy = "Retype the damaged line, or convert those of one kind, and save all as UTF-8."
        raise fault(Place(self._name, max(unicode, other)), message, remedy)

    def _line_of(self, data: bytes, position: int) -> int:
        return self._line + data.count(b"\n", 0, position)

    def _refuse_other_page(self, text: str, data: bytes, page: str) -> None:
        """Raise if the text shows that its code page is not the one that was named."""
        self._is_windows = self._is_windows or bool(re.search(rb"[\x80-\x9f]", data))
        if control := re.search(_HIGH_CONTROLS, text):
            position = control.start()
            remedy = "It looks like a Windows code page: try --encoding cp1250 or cp1252."
        elif not self._is_windows and (misread := twin_misread(text, page)):
            twin, position = misread
            word = _word_at(text, position)
            meant = word.encode(page).decode(twin, "replace")
            remedy = (
                f"It looks like {twin.upper().replace('-', ' ', 1)}, in which {word!r} is "
                f"{meant!r}: try --encoding {twin}. If {word!r} is right, save the file as UTF-8."
            )
        else:
            return
        place = Place(self._name, self._line + text.count("\n", 0, position))
        raise fault(place, f"this is not {page.upper()} text", remedy)


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _position(data: bytes, pattern: bytes) -> int:
    hit = re.search(pattern, data)
    return hit.start() if hit else 0


def _word_at(text: str, position: int) -> str:
    before = re.split(r"\s", text[max(0, position - 20) : position])[-1]
    return before + text[position : position + 20].split()[0]


def _whole_words(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Blocks that end between words, and then an empty one."""
    pending = b""
    for chunk in chunks:
        data = pending + chunk
        end = len(data.rstrip(_WORD_BYTES))
        end = end if len(data) - end < _LONGEST_WORD_BYTES else len(data)
        pending = data[end:]
        if end:
            yield data[:end]
    yield from (pending, b"") if pending else (b"",)


def _wide_text(chunks: Iterator[bytes], name: str, encoding: str) -> Iterator[str]:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    for data in chain(filter(None, chunks), [b""]):
        try:
            text = decoder.decode(data, final=not data)
        except UnicodeError as error:
            raise _undecodable(error, encoding, name, line) from None
        line += text.count("\n")
        if _ends_in_narrow_lines(data):
            message = f"this file mixes encodings: it is {encoding.upper()} up to this line"
            remedy = "Retype the rest, and save the whole file as UTF-8."
            raise fault(Place(name, line), message, remedy)
        yield text


def _ends_in_narrow_lines(data: bytes) -> bool:
    """Whether UTF-16 text goes on in UTF-8, as it does once a shell has appended a line.

    Such a line would come out as a row of Chinese characters.
    """
    before, zero, rest = data.rpartition(b"\0")
    is_after_line = before.endswith(b"\n") or rest.startswith(b"\n")
    is_text = re.fullmatch(rb"[^\0-\x08\x0e-\x1f]{3,}\n", rest) and _is_utf8(rest)
    return bool(zero and is_after_line and is_text)


def _known_encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, ValueError):
        known = ", ".join((UTF8, *_LIKELY_CODE_PAGES))
        raise RequestError(f"unknown encoding {name!r}; try one of {known}") from None
    return codecs.lookup(name).name.removesuffix("-sig")


def _wide_encoding(start: bytes, given: str | None) -> str | None:
    """The UTF-16 or UTF-32 encoding that a file's first bytes show, if they show one."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if given is not None and given.startswith(("utf-16-", "utf-32-")):
        return given
    # Without a mark, UTF-16 shows by the zero half of its spaces, line ends and ASCII letters.
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) <= max(1, len(start[:400]) // 25, 4 * min(even, odd)):
        return None
    encoding = "utf-16-be" if even > odd else "utf-16-le"
    is_binary = re.search("[\0-\x08\x0e-\x19]", start[:400].decode(encoding, "ignore"))
    return None if is_binary else encoding


def _undecodable(error: UnicodeError, encoding: str, name: str, number: int) -> FileError:
    """The error for bytes that are not in the encoding, with the option to try."""
    message = f"this is not {encoding.upper()} text"
    remedy = "Save the file as UTF-8, or name its encoding with --encoding."
    if not isinstance(error, UnicodeDecodeError):
        return fault(Place(name, number), message, remedy)
    data = bytes(error.object)
    if encoding == UTF8 and b"\0" in data:
        return binary_data(Place(name))
    if encoding == UTF8:
        line_start = max(data.rfind(end, 0, error.start) for end in (b"\n", b"\r")) + 1
        sample = data[max(line_start, error.start - 20) :].splitlines()[0][:40]
        readings = (
            f"{page} reads {sample.decode(page, 'replace')!r}" for page in _LIKELY_CODE_PAGES
        )
        remedy += f" Here {', '.join(readings)}."
    return fault(Place(name, number + data.count(b"\n", 0, error.start)), message, remedy)
