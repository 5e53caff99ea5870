"""The `glossary` block: what the names of meanings stand for, and how glosses abbreviate them.

glossary
  case            a noun's role in the sentence
  inan [M.INAN]   masculine inanimate
  noun []         noun
  nej-            sup
  -ějš -ejš       comp|sup
  -a [FV]
  endings -a -e -ami on noun

A row with hyphens has affixes and what they express, or the gloss of one that expresses nothing.
`endings` lists those of a word class, whatever they express. Glosses are cut at all of these.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from crs.core.system import NO_MEANINGS
from crs.errors import did_you_mean, fault
from crs.language.reading.declarations import Declaration
from crs.language.reading.features import Cell, Features, Selector, selects
from crs.language.reading.lines import Token
from crs.language.reading.problems import Problems

_GLOSS = re.compile(r"\[([^\s\-=~<>\[\]\\]*)\]")
_EXAMPLE = "For example: inan [M.INAN] masculine inanimate"
_WORD_GLOSS = re.compile(r"""(\S+\s+\S.*?)\s+(?:'(.*)'|‘(.*)’|"(.*)"|“(.*)”)""")
_AFFIX = re.compile(r"-[^-]+|[^-]+-")


class DeclaredAffix(NamedTuple):
    letters: str
    is_prefix: bool
    meanings: Selector


class ClassEndings(NamedTuple):
    """An `endings` row, for the readings that `hosts` selects."""

    endings: list[str]
    hosts: Selector


def split_gloss(line: Token) -> tuple[Token, str]:
    """What follows `word` without the gloss in quotes at its end, and that gloss, if it has one."""
    hit = _WORD_GLOSS.fullmatch(line.text)
    if hit is None or hit[1].count('"') % 2:  # the quotes are a lemma's or a column's
        return line, ""
    return line.part(0, hit.end(1)), "".join(filter(None, hit.groups()[1:])).strip()


@dataclass
class Glossary:
    """What was written, by name. An empty gloss leaves its meaning out of glosses.

    `affix_glosses` are by the affix with its hyphen. `words` are the glosses on `word` lines, by
    lemma and pattern, and the lemma's first by the lemma and no pattern.
    """

    descriptions: dict[str, str] = field(default_factory=dict)
    glosses: dict[str, str] = field(default_factory=dict)
    affixes: list[DeclaredAffix] = field(default_factory=list)
    affix_glosses: dict[str, str] = field(default_factory=dict)
    derivation_glosses: dict[str, str] = field(default_factory=dict)
    class_endings: list[ClassEndings] = field(default_factory=list)
    words: dict[tuple[str, str], str] = field(default_factory=dict)

    def endings(self, meanings: Cell) -> list[str]:
        """Those that are listed for a word with these meanings."""
        return [
            x for each in self.class_endings if selects(each.hosts, meanings) for x in each.endings
        ]

    def add_word(self, lemma: str, pattern: str, gloss: str) -> None:
        self.words.setdefault((lemma, pattern), gloss)
        self.words.setdefault((lemma, ""), gloss)

    def description(self, name: str) -> str:
        """`poss.pl` is described by `poss` and `pl`, unless it has a row of its own."""
        outer, _, inner = name.partition(".")
        if name in self.descriptions or not inner:
            return self.descriptions.get(name, "")
        described = self.description(inner)
        return described and f"{self.descriptions.get(outer, outer)}: {described}"

    def read(
        self,
        declaration: Declaration,
        features: Features,
        problems: Problems,
        derivations: Collection[str] = (),
    ) -> None:
        """Add the rows of a block. `derivations` are the names of the `derive` lines."""
        if declaration.rest.text or not declaration.body:
            remedy = f"Indent its rows below it. {_EXAMPLE}"
            raise fault(declaration.rest.place, "`glossary` opens a block", remedy)
        nested = {name.partition(".")[0] for name in features.categories}
        known = {*features.position, *features.categories, *features.types, *nested}
        for line in declaration.body:
            with problems:
                written, rest = line.content.first_word()
                name = features.resolved(written)
                if name.text in known:
                    self._read_row(name.text, rest)
                elif written.text in derivations:
                    self.derivation_glosses[written.text] = _bracketed(rest)[0]
                elif name.text == "endings":
                    self._read_endings(rest, features)
                elif _AFFIX.fullmatch(name.text):
                    self._read_affixes(line.content, features)
                else:
                    remedy = did_you_mean(
                        name.text, sorted({*known, *derivations}), "Declare it, or drop the row."
                    )
                    raise fault(name.place, f"unknown meaning or category {name.text!r}", remedy)

    def lines(self) -> Iterator[str]:
        """The block as it could be written."""
        names = dict.fromkeys([*self.descriptions, *self.glosses])
        others = self.derivation_glosses | self.affix_glosses
        if names or others or self.affixes or self.class_endings:
            yield "glossary"
        yield from (f"  {name} [{gloss}]" for name, gloss in others.items())
        for name in names:
            gloss = f"[{self.glosses[name]}]" if name in self.glosses else ""
            yield "  " + " ".join(filter(None, [name, gloss, self.descriptions.get(name)]))
        for letters, is_prefix, selector in self.affixes:
            yield (
                f"  {letters}- {_text(selector)}"
                if is_prefix
                else f"  -{letters} {_text(selector)}"
            )
        for endings, hosts in self.class_endings:
            yield f"  endings -{' -'.join(endings)} on {_text(hosts)}"

    def _read_row(self, name: str, rest: Token) -> None:
        if not rest.text:
            raise fault(rest.place, f"expected a description of {name}", _EXAMPLE)
        if rest.text.startswith("["):
            self.glosses[name], rest = _bracketed(rest)
        if rest.text:
            self.descriptions[name] = rest.text

    def _read_affixes(self, row: Token, features: Features) -> None:
        affixes, rest = _leading_affixes(row)
        if rest.text.startswith("["):
            self.affix_glosses |= dict.fromkeys(affixes, _bracketed(rest)[0])
            return
        meanings = features.selectors(rest)
        self.affixes += [DeclaredAffix(x.strip("-"), x.endswith("-"), meanings) for x in affixes]

    def _read_endings(self, row: Token, features: Features) -> None:
        suffixes, rest = _leading_affixes(row)
        keyword, hosts = rest.first_word()
        if not suffixes or any(x.endswith("-") for x in suffixes) or keyword.text not in ("on", ""):
            remedy = "For example: endings -a -e -ami on noun"
            raise fault(rest.place, "expected endings, each after a hyphen, and then `on`", remedy)
        selector = features.selectors(hosts) if keyword.text else (NO_MEANINGS,)
        self.class_endings.append(ClassEndings([each[1:] for each in suffixes], selector))


def _leading_affixes(row: Token) -> tuple[list[str], Token]:
    """The affixes that a row starts with, each with its hyphen, and what follows them."""
    affixes = []
    while _AFFIX.fullmatch(row.first_word()[0].text):
        affix, row = row.first_word()
        affixes.append(affix.text)
    return affixes, row


def _bracketed(text: Token) -> tuple[str, Token]:
    """The gloss that a text starts with, and what follows it."""
    gloss = _GLOSS.match(text.text)
    if gloss is None:
        message = "a gloss is one word in brackets, with none of - = ~ < > \\"
        raise fault(text.place, message, f"Join its words with full stops. {_EXAMPLE}")
    return gloss[1], text.part(gloss.end())


def _text(selector: Selector) -> str:
    return " ".join(",".join(sorted(cell)) or "{}" for cell in selector)
