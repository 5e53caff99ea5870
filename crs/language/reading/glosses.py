"""The `glosses` block: how meanings are abbreviated, and where affixes end.

glosses
  masc = M              # an abbreviation
  noun = -              # never glossed
  nej-   sup            # a prefix, and what it expresses
  -ějš   comp|sup       # a suffix
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from crs.errors import fault
from crs.language.reading.declarations import Declaration
from crs.language.reading.features import Features, Selector
from crs.language.reading.forms import DASHES
from crs.language.reading.lines import Token
from crs.language.reading.problems import Problems

_ABBREVIATION = re.compile(r"[^\s\-=~<>\[\]\\]+")
_AFFIX = re.compile(r"-([^-]+)|([^-]+)-")
_SHAPES = "A line is an abbreviation (masc = M), a prefix (un- neg) or a suffix (-s pl)."


class Affix(NamedTuple):
    letters: str
    is_prefix: bool
    meanings: Selector


@dataclass
class Glossary:
    """An empty abbreviation leaves its meaning out."""

    abbreviations: dict[str, str] = field(default_factory=dict)
    affixes: list[Affix] = field(default_factory=list)

    def read(self, declaration: Declaration, features: Features, problems: Problems) -> None:
        if declaration.rest.text:
            raise fault(declaration.rest.place, "glosses has no name", "Indent its lines below it.")
        for line in declaration.body:
            with problems:
                meaning, abbreviation = line.content.split_at("=")
                if abbreviation is None:
                    self.affixes.append(_affix(line.content, features))
                else:
                    self.abbreviations[features.meaning(meaning)] = _abbreviation(abbreviation)

    def lines(self, features: Features) -> Iterator[str]:
        """The block as it could be written."""
        if self.abbreviations or self.affixes:
            yield "glosses"
        for meaning, abbreviation in self.abbreviations.items():
            yield f"  {meaning} = {abbreviation or '-'}"
        for letters, is_prefix, selector in self.affixes:
            cells = " ".join(features.text(cell) or "{}" for cell in selector)
            yield f"  {letters}- {cells}" if is_prefix else f"  -{letters} {cells}"


def _abbreviation(written: Token) -> str:
    if written.text in DASHES:
        return ""
    if not _ABBREVIATION.fullmatch(written.text):
        remedy = "Join its words with full stops. To leave the meaning out, write -."
        raise fault(
            written.place, "an abbreviation is one word, with none of - = ~ < > [ ] \\", remedy
        )
    return written.text


def _affix(line: Token, features: Features) -> Affix:
    written, meanings = line.first_word()
    hit = _AFFIX.fullmatch(written.text)
    if hit is None or not meanings.text:
        raise fault(
            written.place, "expected an abbreviation, or an affix and its meanings", _SHAPES
        )
    return Affix(hit[1] or hit[2], not hit[1], features.selectors(meanings))
