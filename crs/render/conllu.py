"""Analysed sentences as CoNLL-U, which has room for one reading a word.

We do not choose among readings. The columns hold what is true whichever is meant, and the last
column lists them all.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from crs.characters import printable
from crs.gold.readers import NOT_GIVEN, ud_features
from crs.lookup.readings import LEXICON, UNKNOWN, Reading
from crs.render.lines import Tagger
from crs.tags.notations import UniversalDependencies
from crs.text.sentences import Sentence
from crs.text.tokens import Token

_RESERVED = re.compile(r"[%|=/ ]")


def sentence_lines(number: int, sentence: Sentence, columns: Callable[[Token], str]) -> str:
    """`columns` gives what `word_columns` does for a token."""
    text = "".join(printable(token.form) + " " * token.space_after for token in sentence.tokens)
    lines = ["# newpar"] * sentence.starts_paragraph
    lines += [f"# sent_id = {number}", f"# text = {text.rstrip()}"]
    for position, token in enumerate(sentence.tokens, 1):
        lines.append(f"{position}\t{columns(token)}{'' if token.space_after else '|SpaceAfter=No'}")
    return "\n".join(lines) + "\n\n"


def word_columns(form: str, readings: Sequence[Reading], ud: Tagger, tagger: Tagger) -> str:
    """A word's line without its number. `tagger` writes the listed readings, and XPOS."""
    features = [ud_features(ud(reading)) for reading in readings] if ud else []
    columns = [
        form,
        _agreed(reading.lemma for reading in readings),
        _agreed(name for each in features for name in each.get("", [NOT_GIVEN])),
        _agreed(map(tagger, readings)) if tagger and tagger != ud else NOT_GIVEN,
        _shared_features(features),
        *[NOT_GIVEN] * 3,
        "|".join(_listed(readings, tagger, tagger == ud)),
    ]
    return "\t".join(map(printable, columns))


def _agreed(values: Iterable[str]) -> str:
    distinct = set(values)
    return (distinct.pop() if len(distinct) == 1 else "") or NOT_GIVEN


def _shared_features(readings: list[dict[str, frozenset[str]]]) -> str:
    """The features that every reading has, each with all its possible values: Case=Acc,Nom."""
    tags = {
        f"{name}={value}"
        for features in readings
        for name, values in features.items()
        if name and all(name in other for other in readings)
        for value in values
    }
    return UniversalDependencies().join(sorted(tags))


def _listed(readings: Sequence[Reading], tagger: Tagger, is_ud: bool) -> list[str]:
    def tags(reading: Reading) -> str:
        text = tagger(reading) if tagger else str(reading.meanings)
        return text.replace("|", ";").replace("=", ":") if is_ud else text

    distinct = dict.fromkeys(f"{_escaped(r.lemma)}/{_escaped(tags(r))}" for r in readings)
    source = readings[0].source if readings else UNKNOWN
    listed = [f"Reading{number}={text}" for number, text in enumerate(distinct, 1)]
    return listed if source == LEXICON else [*listed, f"Source={source}"]


def _escaped(text: str) -> str:
    return _RESERVED.sub(lambda hit: f"%{ord(hit[0]):02X}", text)
