"""The distinct rows of the input that a grammar can hold, and the others with the reason."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from crs.base import limits
from crs.base.characters import clean, printable
from crs.errors import Place, fault
from crs.gold.readers import NOT_GIVEN, OWN_NAMES, UD, UNIMORPH, Gold, why_no_word
from crs.learn.guess.alphabet import as_in_lexicon
from crs.tags.notations import Notation

_KINDS = {UD: "CoNLL-U", UNIMORPH: "UniMorph", OWN_NAMES: "a sheet with its own meanings"}


class GivenRow(NamedTuple):
    """An empty form is a gap. `rank` numbers the variants that a sheet lists in one cell."""

    lemma: str
    form: str
    tags: tuple[str, ...]
    rank: int
    file: str
    line: int

    def place(self) -> str:
        return f"{self.file}:{self.line}"

    def text(self) -> str:
        return f"{self.lemma[:100]} {self.form[:100] or '-'} {';'.join(self.tags)[:200]}".strip()


class Rows(NamedTuple):
    """`headings` are the tags of a sheet's columns, in their order."""

    scheme: str
    usable: list[GivenRow]
    unusable: list[tuple[GivenRow, str]]
    headings: tuple[str, ...]
    glosses: dict[str, str]
    notes: list[str]


def rows_of(sources: Iterable[Gold]) -> Rows:
    usable: dict[tuple[str, str, frozenset[str]], GivenRow] = {}
    unusable: dict[tuple[str, str, frozenset[str]], tuple[GivenRow, str]] = {}
    headings: list[str] = []
    glosses: dict[str, str] = {}
    notes: list[str] = []
    scheme = None
    for gold in sources:
        if scheme not in (None, gold.scheme):
            message = f"this is {_KINDS[gold.scheme]}, and an earlier file is {_KINDS[scheme]}"
            raise fault(Place(gold.name), message, "Give files with one kind of tags.")
        scheme = gold.scheme
        headings += gold.headings
        notes += gold.notes
        ranks: Counter[tuple[int, str]] = Counter()
        for word in gold.words:
            if ranks and next(iter(ranks))[0] != word.line:
                ranks.clear()
            form = as_in_lexicon(word.form, word.lemma, {}) if scheme == UD else word.form
            tags, rank = _tags(word.tags, scheme), ranks[word.line, word.tags]
            row = GivenRow(_tidy(word.lemma), _tidy(form), tags, rank, gold.name, word.line)
            ranks[word.line, word.tags] += 1
            key = (row.lemma, row.form, frozenset(tags))
            if reason := _why_unusable(row) or (why_no_word(word) if scheme == UD else ""):
                unusable.setdefault(key, (row, reason))
            elif key not in usable or rank < usable[key].rank:
                usable[key] = row
            if len(usable) + len(unusable) > limits.INDUCED_ROWS:
                message = f"there are more distinct rows than the limit of {limits.INDUCED_ROWS:,}"
                raise fault(Place(gold.name, word.line), message, "Give the rows of fewer lemmas.")
        glosses |= gold.glosses
    found = list(usable.values()), list(unusable.values())
    return Rows(scheme or OWN_NAMES, *found, tuple(headings), glosses, notes)


@cache
def _tags(text: str, scheme: str) -> tuple[str, ...]:
    if scheme == UNIMORPH:
        tags = ["/".join(choice) for choice in Notation().split(text.upper())]
    else:
        tags = text.split("|" if scheme == UD else ";")
    return tuple(dict.fromkeys(tag for tag in tags if tag not in ("", NOT_GIVEN)))


def _tidy(text: str) -> str:
    return " ".join(clean(text).split())


def _why_unusable(row: GivenRow) -> str:
    if max(len(row.lemma), len(row.form)) > limits.INDUCED_WORD_LENGTH:
        return f"longer than the limit of {limits.INDUCED_WORD_LENGTH} characters"
    if len(row.tags) > limits.INDUCED_MEANINGS_A_ROW:
        return f"more meanings than the limit of {limits.INDUCED_MEANINGS_A_ROW}"
    if printable(row.text()) != row.text():
        return "a control character"
    if not row.lemma:
        return "no lemma"
    return ""
