"""Sentences as CoNLL-U, which has room for one reading a word.

Here no reading is chosen: the columns hold what is true whichever is meant, and the last column
lists them all. `render/tagged.py` writes chosen readings.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from unicodedata import is_normalized, normalize

from crs.base.characters import printable
from crs.gold.readers import NOT_GIVEN, ud_features
from crs.lookup.readings import LEXICON, UNKNOWN, Meanings, Reading
from crs.render.lines import Tagger
from crs.tags.notations import UniversalDependencies
from crs.text.sentences import LONGEST_SENTENCE, Sentence

_RESERVED = re.compile(r"[%|=/ ]")
_NUMBERS = [f"{number}\t" for number in range(1, 2 * LONGEST_SENTENCE)]
_REMEMBERED = 20_000


def written_forms(sentence: Sentence) -> list[str]:
    """Each token as it was written, or in plain letters where the format allows no other."""
    whole = "".join(sentence.texts)
    if _is_allowed(whole):
        return sentence.texts
    pairs = zip(sentence.texts, sentence.forms, strict=True)
    return [text if _is_allowed(text) else printable(form) for text, form in pairs]


def comments(sentence: Sentence, forms: list[str], document: str = "") -> str:
    """The lines before a sentence's words. A `document` gives its name to each id."""
    parts = forms * 2
    parts[::2], parts[1::2] = forms, sentence.gaps
    text = "".join(parts).rstrip()
    if "  " in text or not text.isprintable():
        parts[1::2] = [gap and " " for gap in sentence.gaps]
        text = "".join(parts).rstrip()
    opening = f"# newdoc id = {document}\n" if document and sentence.number == 1 else ""
    if sentence.starts_paragraph:
        opening += "# newpar\n"
    name = f"{document}-{sentence.number}" if document else sentence.number
    return f"{opening}# sent_id = {name}\n# text = {normalize('NFC', text)}\n"


def sentence_lines(sentence: Sentence, columns: Callable[[str], str]) -> str:
    """A sentence as CoNLL-U. `columns` gives what `Columns.of` does for a form."""
    forms = written_forms(sentence)
    parts = forms * 4  # filled a column at a time, which is twice as quick as a line at a time
    parts[::4], parts[1::4] = _NUMBERS[: len(forms)], forms
    parts[2::4] = map(columns, sentence.forms)
    parts[3::4] = ["\n" if gap else "|SpaceAfter=No\n" for gap in sentence.gaps]
    return f"{comments(sentence, forms)}{''.join(parts)}\n"


def _is_allowed(text: str) -> bool:
    is_seen = text.isprintable() or (printable(text) == text and len(text.split()) == 1)
    return is_seen and " " not in text and is_normalized("NFC", text)


class Columns:
    """A word's line after its form. `tagger` writes the listed readings, and XPOS."""

    def __init__(self, ud: Tagger, tagger: Tagger) -> None:
        self._ud = ud
        self._tagger = tagger
        # Words with the same sets of meanings differ only in their lemmas.
        self._template = lru_cache(_REMEMBERED)(self._new_template)

    def of(self, readings: Sequence[Reading]) -> str:
        """The columns for a word with these readings."""
        if not readings:
            return f"\t{NOT_GIVEN}" * 7 + f"\tSource={UNKNOWN}"
        _, lemmas, meanings, sources, _ = zip(*readings, strict=True)
        if lemmas.count(lemmas[0]) == len(lemmas):
            lemma = printable(lemmas[0])
            parts = self._template(meanings, None, sources[0])
            return f"\t{lemma}{(lemma if lemma.isalpha() else _escaped(lemma)).join(parts)}"
        distinct = list(dict.fromkeys(lemmas))
        owners = tuple(map(distinct.index, lemmas))
        first, *rest = self._template(meanings, owners, sources[0])
        listed = [_escaped(printable(lemmas[at])) for at in self._kept(meanings, owners)]
        return f"\t{NOT_GIVEN}{first}{''.join(map(str.__add__, listed, rest))}"

    def _kept(self, meanings: Sequence[Meanings], owners: Sequence[int] | None) -> list[int]:
        """The places of the readings that a scheme does not write alike."""
        if self._tagger is None:
            return list(range(len(meanings)))
        keys = list(zip(owners or [0] * len(meanings), map(self._listed, meanings), strict=True))
        return [at for at, key in enumerate(keys) if keys.index(key) == at]

    def _new_template(
        self, meanings: tuple[Meanings, ...], owners: tuple[int, ...] | None, source: str
    ) -> list[str]:
        """The rest of the line, cut where the lemmas of the listed readings go."""
        readings = [Reading("", "", each) for each in meanings]
        features = [_features(self._ud(reading)) for reading in readings] if self._ud else []
        has_xpos = self._tagger is not None and self._tagger != self._ud
        columns = [
            _agreed(name for each in features for name in each.get("", [NOT_GIVEN])),
            _agreed(map(self._tagger, readings)) if self._tagger and has_xpos else NOT_GIVEN,
            _shared_features(features),
            *[NOT_GIVEN] * 3,
        ]
        kept = [self._listed(meanings[at]) for at in self._kept(meanings, owners)]
        parts = [f"/{tags}|Reading{number}=" for number, tags in enumerate(kept[:-1], 2)]
        last = f"/{kept[-1]}" if source == LEXICON else f"/{kept[-1]}|Source={source}"
        return ["\t".join(["", *map(printable, columns), "Reading1="]), *parts, last]

    def _listed(self, meanings: Meanings) -> str:
        text = self._tagger(Reading("", "", meanings)) if self._tagger else str(meanings)
        is_ud = self._tagger is not None and self._tagger == self._ud
        return _escaped(printable(text.replace("|", ";").replace("=", ":") if is_ud else text))


_features = lru_cache(_REMEMBERED)(ud_features)


def _agreed(values: Iterable[str]) -> str:
    distinct = set(values)
    return (distinct.pop() if len(distinct) == 1 else "") or NOT_GIVEN


def _shared_features(readings: list[dict[str, frozenset[str]]]) -> str:
    """The features that every reading has, each with all its possible values: Case=Acc,Nom."""
    names = set.intersection(*map(set, readings)) - {""} if readings else ()
    tags = {f"{name}={value}" for name in names for each in readings for value in each[name]}
    return UniversalDependencies().join(sorted(tags))


def _escaped(text: str) -> str:
    return _RESERVED.sub(lambda hit: f"%{ord(hit[0]):02X}", text)
