"""A CoNLL-U file a sentence at a time, with its lines as they were written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs.errors import Place, fault
from crs.gold.conllu_plus import DECLARATION, plain_lines
from crs.gold.readers import NOT_GIVEN, UD, GoldWord, gold_of
from crs.text.typeset import plain

_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})\t([^\t]+)")
_WORD_LINE = re.compile(r"[0-9]+(?:[-.][0-9]+)?(?:\t[^\t]*){4}")
_NO_SPACE = "SpaceAfter=No"
LONGEST_SENTENCE = 10_000
# The relation of the later parts of a word that was typed with a space in it.
GOES_WITH = "goeswith"


def _classes(names: str) -> frozenset[str]:
    return frozenset(names.split())


_CLASSES = _classes(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"
)
_WORD_CLASSES = _CLASSES - {"PUNCT"}
# What Universal Dependencies allows with a relation. Any other takes all but punctuation.
_CLASSES_BY_RELATION = {
    NOT_GIVEN: _CLASSES,
    "root": _CLASSES,
    "advmod": _classes("ADV ADJ CCONJ DET PART SYM"),
    "aux": _classes("AUX"),
    "case": _WORD_CLASSES - _classes("PROPN ADJ PRON DET NUM AUX"),
    "cc": _classes("CCONJ SCONJ ADV ADP PART SYM X"),
    "cop": _classes("AUX PRON DET SYM"),
    "det": _classes("DET PRON"),
    "expl": _classes("PRON DET PART"),
    "fixed": _WORD_CLASSES - {"PROPN"},
    "mark": _classes("CCONJ SCONJ ADV ADP PART SYM VERB X"),
    "nummod": _classes("NUM NOUN SYM"),
    "punct": _classes("PUNCT"),
}


class WordLine(NamedTuple):
    """The columns of a word's line."""

    id: str
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: str
    deprel: str
    deps: str
    misc: str

    def notes(self) -> dict[str, str]:
        pairs = (note.partition("=") for note in self.misc.split("|"))
        return {name: value for name, _, value in pairs}

    def allowed_classes(self) -> frozenset[str]:
        """The parts of speech with which the line stays valid."""
        if "ExtPos=" in self.feats and self.upos in _CLASSES:  # its values depend on the class
            return frozenset([self.upos])
        return _CLASSES_BY_RELATION.get(self.deprel.partition(":")[0], _WORD_CLASSES)


class TreebankSentence(NamedTuple):
    """A sentence of CoNLL-U, as lines and as words.

    `first_line` is the number of `lines[0]`. Blank lines are left out.
    """

    first_line: int
    lines: list[str]
    words: list[GoldWord]

    @property
    def starts_paragraph(self) -> bool:
        return any(line.startswith(("# newpar", "# newdoc")) for line in self.lines)

    @property
    def starts_text(self) -> bool:
        return any(line.startswith("# newdoc") for line in self.lines)

    @property
    def size(self) -> int:
        return len(self.words)

    def rows(self) -> list[WordLine]:
        """The columns of each word, without stray spaces round them."""
        lines = (self.lines[word.line - self.first_line] for word in self.words)
        return [WordLine(*(x.strip(" ") or NOT_GIVEN for x in line.split("\t"))) for line in lines]

    def as_meant(self, written: list[str]) -> list[str]:
        """Each word as its writer meant it, if the treebank marks a typo or a word cut in two."""
        rows, forms = self.rows(), list(written)
        for at in reversed(range(len(rows))):
            if rows[at].deprel == GOES_WITH and at:
                forms[at - 1] += forms[at]
            elif "Typo=Yes" in rows[at].feats:
                forms[at] = plain(rows[at].notes().get("CorrectForm", "")).strip() or forms[at]
        return forms

    def allowed_classes(self) -> dict[int, frozenset[str]]:
        """By a word's place, the parts of speech that its syntax allows, where it says any."""
        rows = enumerate(self.rows())
        return {at: classes for at, row in rows if (classes := row.allowed_classes()) != _CLASSES}

    def gaps(self) -> list[str]:
        """The space after each word."""
        lines = (self.lines[word.line - self.first_line] for word in self.words)
        return ["" if _NO_SPACE in line else " " for line in lines]

    def tokens(self) -> list[tuple[str, str]]:
        """Each token as it is written, and the space after it."""
        tokens = dict(enumerate(zip((word.form for word in self.words), self.gaps(), strict=True)))
        for hit in filter(None, map(_RANGE.match, self.lines)):
            for place in range(int(hit[1]), min(int(hit[2]), len(self.words))):
                tokens.pop(place, None)
            tokens[int(hit[1]) - 1] = hit[3], "" if _NO_SPACE in hit.string else " "
        return list(tokens.values())

    def multiword_tokens(self) -> Iterator[tuple[str, range]]:
        """Each token that stands for several words, and their places in `words`."""
        for hit in filter(None, map(_RANGE.match, self.lines)):
            yield hit[3], range(int(hit[1]) - 1, min(int(hit[2]), len(self.words)))


def is_conllu(lines: list[str]) -> bool:
    """Whether the first line that is no comment is a word's, or CoNLL-U Plus is declared."""
    first = next((line for line in lines if line.strip() and not line.startswith("#")), "")
    return bool(_WORD_LINE.match(first) or (lines and DECLARATION.match(lines[0])))


def treebank_sentences(lines: Iterable[str], name: str) -> Iterator[TreebankSentence]:
    """Read CoNLL-U a sentence at a time. `name` is for messages."""
    read: list[TreebankSentence] = []

    def recorded() -> Iterator[str]:
        is_open = False
        for number, line in enumerate(plain_lines(lines, name), 1):
            if line.strip():
                if not is_open:
                    read.append(TreebankSentence(number, [], []))
                read[-1].lines.append(line)
                _require_short(read[-1], name)
            is_open = bool(line.strip())
            yield line

    gold = gold_of(recorded(), name)
    if gold.scheme != UD:
        raise fault(Place(name), "this is a table of forms, not sentences", "Give a CoNLL-U file.")
    for word in gold.words:
        while len(read) > 1 and read[1].first_line <= word.line:
            yield read.pop(0)
        read[0].words.append(word)
    yield from read


def _require_short(sentence: TreebankSentence, name: str) -> None:
    if len(sentence.lines) > LONGEST_SENTENCE:
        message = f"this sentence is longer than the limit of {LONGEST_SENTENCE:,} lines"
        raise fault(Place(name, sentence.first_line), message, "End each with a blank line.")
