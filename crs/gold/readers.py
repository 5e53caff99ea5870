"""Streaming readers of gold data: CoNLL-U treebanks and UniMorph tables."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

from crs import files
from crs.errors import FileError, Place, fault
from crs.gold.conllu_plus import DECLARATION, plain_lines
from crs.language.lexicon.cells import cells_of

# The kinds of file, each named after the tag scheme that it uses.
UD, UNIMORPH = "ud", "unimorph"
# A sheet's tags may instead be its author's own meanings, which `;` joins.
OWN_NAMES = "own"
NOT_GIVEN = "_"
_CONLLU_COLUMNS = 10
_WORD_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_FEATURES = re.compile(r"[^\s=|]+=[^\s=|]+(\|[^\s=|]+=[^\s=|]+)*")
_UNIMORPH_TAGS = re.compile(r"[A-Z0-9][A-Z0-9.;,()/+{} ]*")
_PARTS_OF_SPEECH = {"N", "PROPN", "ADJ", "PRO", "V", "V.PTCP", "V.CVB", "V.MSDR", "ADV", "NUM"}
_HEADINGS = {
    "lemma": "lemma",
    **dict.fromkeys(("form", "word", "inflection"), "form"),
    **dict.fromkeys(("tags", "tag", "features", "feats", "msd"), "tags"),
}
_SAMPLE_ROWS = 100
_Lines = Iterable[tuple[int, str]]


class GoldWord(NamedTuple):
    """A form with its lemma and its tags: `NOUN|Case=Gen|Number=Plur`, or `N;GEN;PL`."""

    form: str
    lemma: str
    tags: str
    line: int


class Gold(NamedTuple):
    """A file that is being read. `words` can be used once.

    A sheet may also have the tags that head its columns, in order, glosses for its lemmas, and
    notes on lines that were not read as data.
    """

    name: str
    scheme: str
    words: Iterator[GoldWord]
    headings: tuple[str, ...] = ()
    glosses: Mapping[str, str] = {}
    notes: tuple[str, ...] = ()


def read_gold(path: str | os.PathLike[str], encoding: str | None = None) -> Gold:
    return gold_of(files.read_lines(path, encoding), os.fspath(path))


def gold_of(lines: Iterable[str], name: str) -> Gold:
    """Tell the two formats apart by the first line of data, and read on from there."""
    plain = enumerate(plain_lines(lines, name), 1)
    numbered = ((number, line) for number, line in plain if _is_data(line))
    first = next(numbered, None)
    if first is None:
        raise fault(Place(name), "this file holds no words", "Give a CoNLL-U or UniMorph file.")
    columns = first[1].rstrip("\t").split("\t")
    has_tags = any(map(_is_unimorph, columns[1:3]))
    is_numbered = len(columns) != 3 and _WORD_ID.fullmatch(columns[0])
    if len(columns) > 4 or (is_numbered and not has_tags):
        return Gold(name, UD, _conllu_words(chain([first], numbered), name))
    if len(columns) < 3:
        remedy = "CoNLL-U has 10 columns, and UniMorph 3: lemma, form, tags. Tabs separate them."
        raise _bad_line(name, *first, "this is neither CoNLL-U nor UniMorph", remedy)
    return Gold(name, UNIMORPH, _unimorph_words(chain([first], numbered), name))


def is_treebank(lines: Iterable[str]) -> bool:
    """Whether the first lines of a file are CoNLL-U, sound or not."""
    for line in lines:
        if DECLARATION.match(line):
            return True
        if _is_data(line):
            first, *others = line.split("\t")
            return len(others) > 2 and bool(_WORD_ID.fullmatch(first))
    return False


def has_part_of_speech(tags: str) -> bool:
    """Whether tags are UniMorph's, which name a part of speech: `N;GEN;PL`."""
    parts = re.split(r"[;(),]", tags.upper() if ";" in tags else tags)
    return not _PARTS_OF_SPEECH.isdisjoint(parts) and _is_unimorph(tags)


def ud_features(tags: str) -> dict[str, frozenset[str]]:
    """The values of each feature. The part of speech is the feature with the empty name."""
    pairs = (tag.rpartition("=") for tag in tags.split("|") if tag not in ("", NOT_GIVEN))
    return {name: frozenset(values.split(",")) for name, _, values in pairs}


def is_ordinary(word: GoldWord) -> bool:
    """Whether a treebank's word is alphabetic, and no proper name, abbreviation or foreign word."""
    return not why_not_ordinary(word)


def why_not_ordinary(word: GoldWord) -> str:
    tags = word.tags.split("|")
    reasons = {
        "not alphabetic": not word.form.isalpha(),
        "proper names": "PROPN" in tags,
        "abbreviations": "Abbr=Yes" in tags,
        "foreign": "Foreign=Yes" in tags,
        "without a lemma": word.lemma == NOT_GIVEN,
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def why_no_word(word: GoldWord) -> str:
    """Why a treebank's token says nothing about the language's words, if it does not."""
    tags = word.tags.split("|")
    reasons = {
        "no lemma": word.lemma == NOT_GIVEN,
        "marked as a typo": "Typo=Yes" in tags,
        "marked as foreign": "Foreign=Yes" in tags,
        "a number or a mark": not any(map(str.isalpha, word.form)),
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def _is_data(line: str) -> bool:
    return bool(line.strip()) and not line.startswith("#")


def _conllu_words(lines: _Lines, name: str) -> Iterator[GoldWord]:
    """The words of the syntax. Empty nodes, and the lines of multiword tokens, are none."""
    for number, line in lines:
        columns = line.split("\t")
        if len(columns) != _CONLLU_COLUMNS or "" in columns[:6]:
            found = "an empty one" if len(columns) == _CONLLU_COLUMNS else len(columns)
            message = f"CoNLL-U has {_CONLLU_COLUMNS} columns, and this line has {found}"
            raise _bad_line(name, number, line, message, "Separate them by tabs; _ is no value.")
        identifier, form, lemma, pos, _, features = columns[:6]
        parts = _WORD_ID.fullmatch(identifier)
        if not parts:
            remedy = "Number words 1, 2, …, a multiword token 1-2, and an empty node 1.1."
            raise _bad_line(name, number, line, f"{identifier!r} is not a word's number", remedy)
        if features != NOT_GIVEN and not _FEATURES.fullmatch(features):
            remedy = "Write them as Case=Gen|Number=Plur, or _ for none."
            raise _bad_line(name, number, line, f"{features!r} are not features", remedy)
        if not parts[2]:
            tags = "|".join(part for part in (pos, features) if part != NOT_GIVEN)
            yield GoldWord(form, lemma, tags, number)


def _unimorph_words(lines: Iterator[tuple[int, str]], name: str) -> Iterator[GoldWord]:
    """The rows of a UniMorph file, in either order of its columns.

    The releases have lemma, form, tags; the shared tasks since 2023 have lemma, tags, form.
    """
    rows = ((number, _unimorph_cells(name, number, line)) for number, line in lines)
    sample = list(islice(rows, _SAMPLE_ROWS))
    headings = [_HEADINGS.get(cell.casefold()) for cell in sample[0][1][:3]]
    has_header = set(headings) == {"lemma", "form", "tags"}
    if not has_header:
        second, third = (sum(_is_unimorph(cells[at]) for _, cells in sample) for at in (1, 2))
        headings = ["lemma", "tags", "form"] if second > third else ["lemma", "form", "tags"]
    lemma, form, tags = map(headings.index, ("lemma", "form", "tags"))
    for number, cells in chain(sample[has_header:], rows):
        if any(";" in cells[at] and _is_unimorph(cells[at]) for at in (lemma, form)):
            remedy = "Give all rows one order, and name it in a header row: lemma, form, tags."
            message = "this row has its tags where a word should be"
            raise _bad_line(name, number, "\t".join(cells), message, remedy)
        inherent = [cell for cell in cells[3:] if _is_inherent(cell, cells[form])]
        yield GoldWord(cells[form], cells[lemma], ";".join([cells[tags], *inherent]), number)


def _unimorph_cells(name: str, number: int, line: str) -> list[str]:
    cells = [cell.text for cell in cells_of(line, "\t")] if "\t" in line.strip() else []
    if len(cells) < 3 or "" in cells[:3] or any(cells[4:]):
        remedy = "A UniMorph row is a lemma, a form and tags, separated by tabs."
        raise _bad_line(name, number, line, "this row does not have three columns", remedy)
    return cells


def _is_unimorph(cell: str) -> bool:
    return cell in _PARTS_OF_SPEECH or (
        ";" in cell and bool(_UNIMORPH_TAGS.fullmatch(cell.upper()))
    )


def _is_inherent(cell: str, form: str) -> bool:
    """Whether a fourth column holds the lemma's own features, and not segments or a count."""
    is_tags = cell[:1].isalpha() and _UNIMORPH_TAGS.fullmatch(cell)
    return bool(is_tags) and re.sub(r"\W", "", cell) != re.sub(r"\W", "", form)


def _bad_line(name: str, number: int, line: str, message: str, remedy: str) -> FileError:
    return fault(Place(name, number, 0, line), message, remedy)
