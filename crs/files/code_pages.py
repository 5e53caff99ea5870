"""Telling UTF-8 from a named code page, and one code page from its near twin, by the words.

Valid UTF-8 proves little. *MŮŽE* in Windows-1250 is valid UTF-8 too: an M, the mark U+064E and an
E. And *kříž* in UTF-8 is valid Windows-1250: *kĹ™Ă­Ĺľ*. So a word that can be read both ways is
read both ways, and the reading with fewer oddities wins.
"""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from crs.files.user_folders import BUNDLE

UTF8 = "utf-8"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_MAY_BE_UTF8 = re.compile(rb"[\xc2-\xf4][\x80-\xbf]")
_PUNCTUATION = "\u00a0„“”‚‘’«»–—…°§"
# UTF-8's commonest first bytes. As letters of a code page they seldom stand before another accent.
_USUAL_LEADS = re.compile(rb"[\xc2\xc3\xc5][\x80-\xbf]")
_SELDOM_LETTERS = "[\u1e00-\u1eff]"
_LETTER = r"[^\W\d_]"
# What Windows-1250 makes of ISO 8859-2's letters: signs, where no writer would put them.
_ISO_2_SIGNS = (
    rf"[©®«»±¶¦ˇ¬](?<={_LETTER}.){_LETTER}[^\W\d_A-Z]",
    r"[©®][»«]?[a-z\u00e1-\u017e]",
    r"[©®](?<=[A-Z\u00c1-\u017d].)[A-Z\u00c1-\u017d]",
    rf"®(?<!\w®){_LETTER}",
)
_TWINS = {
    "cp1250": ("iso-8859-2", "|".join(_ISO_2_SIGNS)),
    "cp1252": ("iso-8859-15", rf"[½¼](?<={_LETTER}.){_LETTER}{{2}}"),
}
_TWINS["iso8859-1"] = _TWINS["cp1252"]


def first_words(data: bytes, page: str) -> dict[str, int]:
    """Where the first word stands that is plainly in UTF-8, and the first that plainly is not.

    The keys are `UTF8` and `page`. A word that may be either gives none.
    """
    found: dict[str, int] = {}
    may_be_utf8 = bool(_MAY_BE_UTF8.search(data))
    for word in () if data.isascii() else _WORD.finditer(data):
        if not word[0].isascii() and (kind := _encoding_of(word[0], page)) is not None:
            found.setdefault(kind, word.start())
            if len(found) == 2 or not may_be_utf8:
                break
    return found


def twin_misread(text: str, page: str) -> tuple[str, int] | None:
    """The near twin of a code page, and a position in the text that shows it to be in that one."""
    twin, signs = _TWINS.get(page, ("", ""))
    if not twin:
        return None
    hit = re.search(signs, text) or next(_misspelt_words(text, page, twin), None)
    return (twin, hit.start()) if hit else None


def _misspelt_words(text: str, page: str, twin: str) -> Iterator[re.Match[str]]:
    """The words that no language would spell so, but that one spells as the twin has them."""
    high = bytes(range(0xA0, 0x100))
    pairs = zip(high.decode(page, "replace"), high.decode(twin, "replace"), strict=True)
    other = {ord(own): its for own, its in pairs if own != its and own.isalpha()}
    if any(chr(code) in text for code in other):
        for word in re.finditer(rf"{_LETTER}+", text):
            meant = word[0].translate(other)
            if meant != word[0] and _fits_an_alphabet(meant) and not _fits_an_alphabet(word[0]):
                yield word


def _fits_an_alphabet(word: str) -> bool:
    return any(alphabet.fullmatch(word.lower()) for alphabet in _alphabets())


@cache
def _alphabets() -> list[re.Pattern[str]]:
    """For each language of patterns/alphabets.tsv, the words that its letters can spell."""
    with open(os.path.join(BUNDLE, "patterns", "alphabets.tsv"), encoding="utf-8") as file:
        rows = [f"{line.strip()}\t".split("\t") for line in file if not line.startswith("#")]
    return [
        re.compile(f"(?![ {never_first}])[a-z{letters}]+") for _, letters, never_first, *_ in rows
    ]


@lru_cache(maxsize=1 << 14)
def _encoding_of(word: bytes, page: str) -> str | None:
    """`UTF8` or the page, whichever reads the word with fewer oddities; None for a tie."""
    try:
        unicode = unicodedata.normalize("NFC", word.decode())
    except UnicodeError:
        return page
    as_unicode = _odd_capitals(unicode) + 2 * _strangers(unicode, page)
    legacy = word.decode(page, "replace")
    as_legacy = _odd_capitals(legacy) + 2 * _signs(legacy)
    if _fits(unicode, page):
        as_legacy += len(_USUAL_LEADS.findall(word))
    elif re.search(_SELDOM_LETTERS, unicode):
        as_unicode += 1
    if as_unicode == as_legacy:
        return None
    return UTF8 if as_unicode < as_legacy else page


def _odd_capitals(word: str) -> int:
    parts = re.findall(rf"{_LETTER}+", word)
    return sum(not (part.isupper() or part[1:] == part[1:].lower()) for part in parts)


def _signs(word: str) -> int:
    return sum(not each.isalpha() and each not in _PUNCTUATION for each in word)


def _strangers(word: str, page: str) -> int:
    """1 if a rare character stands alone or among ASCII letters, not in a word of its script."""
    is_rare = any(
        "\u0180" <= each < "\ufe00" and not "\u1e00" <= each < "\u2c00" and not _fits(each, page)
        for each in word
    )
    return int(is_rare and (len(word) == 1 or any(each.isascii() for each in word)))


def _fits(text: str, page: str) -> bool:
    return text.encode(page, "ignore").decode(page, "ignore") == text
