"""The `glossary` block: what the names of meanings stand for, and how glosses abbreviate them.

glossary
  case            a noun's role in the sentence
  inan [M.INAN]   masculine inanimate
  noun []         noun
  nej-            sup
  -ějš            comp|sup

A row with a hyphen is an affix and what it expresses. Glosses are cut there.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from crs.errors import did_you_mean, fault
from crs.language.reading.declarations import Declaration
from crs.language.reading.features import Features, Selector
from crs.language.reading.lines import Token
from crs.language.reading.problems import Problems

_GLOSS = re.compile(r"\[([^\s\-=~<>\[\]\\]*)\]")
_EXAMPLE = "For example: inan [M.INAN] masculine inanimate"
_AFFIX = re.compile(r"-([^-]+)|([^-]+)-")


class DeclaredAffix(NamedTuple):
    letters: str
    is_prefix: bool
    meanings: Selector


@dataclass
class Glossary:
    """What was written, by name. An empty gloss leaves its meaning out of glosses."""

    descriptions: dict[str, str] = field(default_factory=dict)
    glosses: dict[str, str] = field(default_factory=dict)
    affixes: list[DeclaredAffix] = field(default_factory=list)

    def description(self, name: str) -> str:
        """`poss.pl` is described by `poss` and `pl`, unless it has a row of its own."""
        outer, _, inner = name.partition(".")
        if name in self.descriptions or not inner:
            return self.descriptions.get(name, "")
        described = self.description(inner)
        return described and f"{self.descriptions.get(outer, outer)}: {described}"

    def read(self, declaration: Declaration, features: Features, problems: Problems) -> None:
        if declaration.rest.text or not declaration.body:
            remedy = f"Indent its rows below it. {_EXAMPLE}"
            raise fault(declaration.rest.place, "`glossary` opens a block", remedy)
        nested = {name.partition(".")[0] for name in features.categories}
        known = {*features.position, *features.categories, *features.types, *nested}
        for line in declaration.body:
            with problems:
                name, rest = line.content.first_word()
                name = features.resolved(name)
                if name.text not in known and (hit := _AFFIX.fullmatch(name.text)):
                    self.affixes.append(
                        DeclaredAffix(hit[1] or hit[2], not hit[1], features.selectors(rest))
                    )
                    continue
                if name.text not in known:
                    remedy = did_you_mean(name.text, sorted(known), "Declare it, or drop the row.")
                    raise fault(name.place, f"unknown meaning or category {name.text!r}", remedy)
                self._read_row(name.text, rest)

    def lines(self) -> Iterator[str]:
        """The block as it could be written."""
        names = dict.fromkeys([*self.descriptions, *self.glosses])
        if names or self.affixes:
            yield "glossary"
        for name in names:
            gloss = f"[{self.glosses[name]}]" if name in self.glosses else ""
            yield "  " + " ".join(filter(None, [name, gloss, self.descriptions.get(name)]))
        for letters, is_prefix, selector in self.affixes:
            cells = " ".join(",".join(sorted(cell)) or "{}" for cell in selector)
            yield f"  {letters}- {cells}" if is_prefix else f"  -{letters} {cells}"

    def _read_row(self, name: str, rest: Token) -> None:
        if not rest.text:
            raise fault(rest.place, f"expected a description of {name}", _EXAMPLE)
        if rest.text.startswith("["):
            gloss = _GLOSS.match(rest.text)
            if gloss is None:
                message = "a gloss is one word in brackets, with none of - = ~ < > \\"
                raise fault(rest.place, message, f"Join its words with full stops. {_EXAMPLE}")
            self.glosses[name] = gloss[1]
            rest = rest.part(gloss.end())
        if rest.text:
            self.descriptions[name] = rest.text
