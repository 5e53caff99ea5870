"""The two files of a Hunspell dictionary, as hunspell(5) describes them.

The reader of spylls is not used, since it silently disagrees with Hunspell: on a byte-order mark,
comments among rules, `007` for the flag 7, a flag with two blocks, and `-` in a condition.
"""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from crs import files
from crs.base.characters import clean
from crs.errors import FileError, Place, fault
from crs.files.code_pages import UTF8, first_words

Flags = tuple[str, ...]
_FLAG_DIRECTIVES = {"NEEDAFFIX", "CIRCUMFIX", "FORBIDDENWORD", "ONLYINCOMPOUND", "WARN"}
_COMPOUNDING = {"COMPOUNDFLAG", "COMPOUNDBEGIN", "COMPOUNDRULE"}
_OLD_NAMES = {"PSEUDOROOT": "NEEDAFFIX", "COMPOUNDFIRST": "COMPOUNDBEGIN"}
_CODECS = {"microsoft-cp1251": "cp1251", "tis620-2533": "tis-620"}
_CONDITION_LETTER = re.compile(r"\[[^\]]*\]|.")
_FIELD = re.compile(r"[^ \t]+")
_DESCRIPTION = re.compile(r"\t| \S\S:")
_ENTRY = re.compile(r"(.(?:\\/|[^/])*)(?:/(\S*))?")
_UNDECODED = re.compile("[\udc80-\udcff]")


class AffixRule(NamedTuple):
    """A PFX or SFX rule. `flags` are its continuation: the affixes and marks that it brings."""

    flag: str
    combines: bool
    strip: str
    add: str
    flags: Flags
    condition: re.Pattern[str]
    width: int


class AffixFile:
    """An .aff file. `marks` has the flag of each directive that names one, such as NEEDAFFIX."""

    def __init__(self, path: str) -> None:
        self.prefixes: dict[str, list[AffixRule]] = {}
        self.suffixes: dict[str, list[AffixRule]] = {}
        self.marks: dict[str, str] = {}
        self._path = path
        self._aliases: list[Flags] = []
        data = files.read_bytes(path)
        self.codec = _declared_codec(data, path)
        rows = [(number, _FIELD.findall(line)) for number, line in _lines(data, self.codec, path)]
        rows = [(number, row) for number, row in rows if row and not row[0].startswith("#")]
        self.settings = {_OLD_NAMES.get(row[0], row[0]): "".join(row[1:2]) for _, row in rows}
        self._ignored = dict.fromkeys(map(ord, self.settings.get("IGNORE", "")))
        self.flags_of = cache(self._flags_of)
        self._read(iter(rows))

    @property
    def compounding(self) -> list[str]:
        return sorted(_COMPOUNDING.intersection(self.settings))

    def spelt(self, text: str) -> str:
        return clean(text.translate(self._ignored) if self._ignored else text)

    def _read(self, rows: Iterator[tuple[int, list[str]]]) -> None:
        for number, row in rows:
            name, place = _OLD_NAMES.get(row[0], row[0]), Place(self._path, number)
            if name in ("PFX", "SFX"):
                self._read_class(row, place, rows)
            elif name == "AF":
                listed = self._counted(row, 1, place, rows)
                self._aliases = [self._split("".join(each[1:2]), at) for at, each in listed]
            elif name in _FLAG_DIRECTIVES and len(row) > 1:
                self.marks[name] = self._split(row[1], place)[0]
            elif name == "COMPLEXPREFIXES" or (name == "ICONV" and _changes_letters(row[1:3])):
                message = f"{name} changes which words the dictionary has, and is not applied"
                remedy = "To learn the words as they stand without it, delete it from a copy."
                raise fault(place, message, remedy)
            elif name == "FLAG" and row[1:2] not in (["long"], ["num"], ["UTF-8"]):
                raise _malformed(place, "FLAG is long, num or UTF-8")

    def _read_class(
        self, head: list[str], place: Place, rows: Iterator[tuple[int, list[str]]]
    ) -> None:
        rules = self._counted(head, 3, place, rows)
        flag = self._split(head[1], place)[0]
        affixes = (self.prefixes if head[0] == "PFX" else self.suffixes).setdefault(flag, [])
        for at, row in rules:
            if len(row) < 4 or self._split(row[1], at)[0] != flag:
                raise _malformed(at, f"expected {head[0]} {head[1]}, what to strip and what to add")
            added, _, flags = row[3].partition("/")
            strip, add = ("" if text == "0" else text for text in (row[2], added))
            if _UNDECODED.search(strip + add):
                raise _not_in_encoding(at, add or strip, self.codec)
            condition, width = _condition(clean("".join(row[4:5])), head[0] == "PFX")
            following = self.flags_of(flags) if flags else ()
            if following is None:
                raise _malformed(at, f"{flags!r} are not flags")
            affix = flag, head[2] == "Y", clean(strip), self.spelt(add), following
            affixes.append(AffixRule(*affix, condition, max(width, len(strip) + 1)))

    def _counted(
        self, head: list[str], at: int, place: Place, rows: Iterator[tuple[int, list[str]]]
    ) -> list[tuple[Place, list[str]]]:
        """The lines of a table whose first line has their number in the field `at`."""
        count = re.match(r"[0-9]{1,9}", "".join(head[at : at + 1]))
        if not count:
            raise _malformed(place, f"expected the number of {head[0]} lines that follow")
        listed = []
        for _ in range(int(count[0])):
            number, row = next(rows, (place.line, [""]))
            if row[0] != head[0]:
                raise _malformed(place, f"fewer than {count[0]} {head[0]} lines follow")
            listed.append((Place(self._path, number), row))
        return listed

    def _flags_of(self, text: str) -> Flags | None:
        """The flags after a slash, which with AF are given by number. None if it is unknown."""
        if not self._aliases:
            return tuple(sorted(set(self._pieces(text))))
        number = int(text) if re.fullmatch("[0-9]{1,9}", text) else 0
        return self._aliases[number - 1] if 0 < number <= len(self._aliases) else None

    def _split(self, text: str, place: Place) -> Flags:
        if flags := self._pieces(text):
            return tuple(flags)
        raise _malformed(place, f"{text!r} is not a flag")

    def _pieces(self, text: str) -> list[str]:
        kind = self.settings.get("FLAG")
        if kind == "num":
            return [each.lstrip("0") or "0" for each in re.findall(r"(?<![^,])[0-9]+", text)]
        if kind == "long":  # two bytes, which in UTF-8 may be one letter
            data = text.encode(self.codec, "backslashreplace" if text.isprintable() else "replace")
            pairs = re.findall(b"(?s)..", data)
            return [pair.decode(self.codec, "backslashreplace") for pair in pairs]
        return list(text)


def read_words(path: str, affixes: AffixFile) -> list[tuple[str, Flags]]:
    """Each word of a .dic file with its flags."""
    words, is_first = [], True
    for number, line in _lines(files.read_bytes(path), affixes.codec, path):
        is_comment = line.lstrip(" ").startswith(("#", "\t", "/ "))
        entry = None if is_comment else _ENTRY.match(_DESCRIPTION.split(line, 1)[0].strip(" "))
        if not entry:
            continue
        is_count, is_first = is_first and entry[0].split(" ")[0].isdigit(), False
        word = affixes.spelt(entry[1].replace("\\/", "/")).strip()
        flags = affixes.flags_of(entry[2]) if entry[2] else ()
        if not word.isascii() and _UNDECODED.search(word):
            raise _not_in_encoding(Place(path, number), word, affixes.codec)
        if word and not is_count:
            words.append((word, flags or ()))  # Hunspell too keeps a word whose alias is unknown
    if not words:
        raise fault(Place(path), "this file holds no words", "Give a Hunspell .dic file.")
    return words


def _declared_codec(data: bytes, path: str) -> str:
    data = data.removeprefix(codecs.BOM_UTF8)
    declared = re.search(rb"(?<![^\r\n])[ \t]*SET[ \t]+([!-~]+)", data)
    name = declared[1].decode().lower() if declared else "cp1252"
    try:
        if b"SET".decode(_CODECS.get(name, name)) == "SET":
            return codecs.lookup(_CODECS.get(name, name)).name
    except (LookupError, ValueError):
        pass
    line = data.count(b"\n", 0, declared.start() if declared else 0) + 1
    raise _malformed(Place(path, line), f"unknown encoding: {name}")


def _lines(data: bytes, codec: str, path: str) -> Iterator[tuple[int, str]]:
    """A file's lines, uncleaned and with what cannot be decoded kept, as flags may be any bytes."""
    if b"\0" in data:  # UTF-16, or no text at all
        return enumerate(files.decode(data, path).split("\n"), 1)
    if codec != UTF8 and list(first_words(data[: 1 << 16], codec)) == [UTF8]:
        codec = UTF8  # an editor has saved it anew, and left the SET line
    text = data.removeprefix(codecs.BOM_UTF8).decode(codec, "surrogateescape")
    return enumerate(re.split(r"\r\n?|\n", text), 1)


@cache
def _condition(text: str, is_prefix: bool) -> tuple[re.Pattern[str], int]:
    """Parse a condition. Only `.`, `[…]` and `[^…]` are special: `[a-z]` is three letters."""
    letters = [] if text == "." else _CONDITION_LETTER.findall(text)
    pattern = "".join(map(_letter_pattern, letters))
    return re.compile(rf"\A{pattern}" if is_prefix else rf"{pattern}\Z"), len(letters)


def _letter_pattern(letter: str) -> str:
    if len(letter) == 1:
        return "." if letter == "." else re.escape(letter)
    negation = "^" if letter.startswith("[^") else ""
    members = re.escape(letter[1 + len(negation) : -1])
    return f"[{negation}{members}]" if members else "." if negation else "(?!)"


def _changes_letters(pair: list[str]) -> bool:
    """Whether a conversion does more than compose accents, undo ligatures or mend apostrophes."""
    if len(pair) < 2 or not unicodedata.is_normalized("NFKC", pair[0]):
        return False
    typed, meant = ("".join(filter(_is_letter, clean(each))) for each in pair)
    return meant not in (typed, "")


def _is_letter(character: str) -> bool:
    return unicodedata.category(character) in ("Lu", "Ll", "Lo", "Mn", "Mc")


def _malformed(place: Place, reason: str) -> FileError:
    message = f"this is not in Hunspell's format ({reason})"
    return fault(place, message, "Check that Hunspell itself reads the file.")


def _not_in_encoding(place: Place, word: str, codec: str) -> FileError:
    message = f"the word {word!r} is not {codec.upper()} text"
    return fault(place, message, "Mend the SET line of the .aff file.")
