"""The file that maps a morphology's meanings to the tags of a scheme. docs/tags.md describes it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from crs.errors import Place, fault
from crs.language.reading.features import Cell, Features, Selector, selects
from crs.language.reading.lines import Token, lines_of
from crs.language.reading.sources import Source
from crs.tags.notations import Notation, Positional, UniversalDependencies

_NOTATIONS = {"ud": UniversalDependencies, "unimorph": Notation}
_NOTATION_HELP = "Write `notation ud`, `notation unimorph` or `notation positional PLACE…`."
_CONJUNCT = re.compile(r"[^,]+")


class TagCondition(NamedTuple):
    """A selector in which `!` denies a part: `verb,!inf|imp`."""

    required: tuple[Selector, ...]
    denied: tuple[Selector, ...]

    def holds(self, meanings: Cell) -> bool:
        return all(selects(part, meanings) for part in self.required) and not any(
            selects(part, meanings) for part in self.denied
        )


class TagRule(NamedTuple):
    """The tags that some readings are `written` with, and others that they also answer to."""

    condition: TagCondition
    written: tuple[str, ...]
    understood: tuple[str, ...]


class Paraphrase(NamedTuple):
    """A request with all the `present` tags and no `absent` one has `meant` in their place."""

    present: tuple[str, ...]
    absent: tuple[str, ...]
    meant: tuple[str, ...]


@dataclass
class TagMapping:
    notation: Notation
    rules: list[TagRule] = field(default_factory=list)
    marked: list[TagCondition] = field(default_factory=list)
    paraphrases: list[Paraphrase] = field(default_factory=list)


def read_mapping(name: str, source: Source, features: Features) -> TagMapping:
    """Read a scheme's lines, and check them against the morphology's meanings."""
    lines = [line.content for line in lines_of(source)]
    if lines and lines[0].first_word()[0].text == "notation":
        mapping = TagMapping(_notation(lines.pop(0)))
    elif name in _NOTATIONS:
        mapping = TagMapping(_NOTATIONS[name]())
    else:
        place = lines[0].place if lines else Place(source.name)
        raise fault(place, f"the scheme {name} must begin with its notation", _NOTATION_HELP)
    for line in lines:
        first, rest = line.first_word()
        if first.text == "notation":
            raise fault(first.place, "the notation comes too late", "Make it the first line.")
        if not rest.text:
            remedy = "A line is a selector and its tags, such as: gen Case=Gen"
            raise fault(first.place, "this line is incomplete", remedy)
        if first.text == "marked":
            mapping.marked += [_condition(word, features) for word in rest.words()]
        elif first.text == "read":
            mapping.paraphrases.append(_paraphrase(rest, mapping.notation))
        else:
            mapping.rules.append(_rule(_condition(first, features), rest, mapping.notation))
    return mapping


def _notation(line: Token) -> Notation:
    kind, *places = [word.text for word in line.words()[1:]] or [""]
    if kind == "positional" and places:
        return Positional(places)
    if kind not in _NOTATIONS or places:
        raise fault(line.place, "unknown notation", _NOTATION_HELP)
    return _NOTATIONS[kind]()


def _condition(word: Token, features: Features) -> TagCondition:
    parts = word.find_all(_CONJUNCT) or [word]
    return TagCondition(
        tuple(features.selector(part) for part in parts if not part.text.startswith("!")),
        tuple(features.selector(part.part(1)) for part in parts if part.text.startswith("!")),
    )


def _rule(condition: TagCondition, tags: Token, notation: Notation) -> TagRule:
    written: list[str] = []
    understood: list[str] = []
    for word in tags.words():
        if word.text.startswith("(") and word.text.endswith(")"):
            understood += _tags(word.part(1, -1), notation)
        else:
            written += _tags(word, notation)
    return TagRule(condition, tuple(written), tuple(understood))


def _paraphrase(line: Token, notation: Notation) -> Paraphrase:
    left, right = line.split_at("->")
    if right is None or not left.text:
        raise fault(line.place, "expected tags, `->` and tags", "For example: read SG FORM -> PL")
    present: list[str] = []
    absent: list[str] = []
    for word in left.words():
        if word.text.startswith("!"):
            absent += _tags(word.part(1), notation)
        else:
            present += _tags(word, notation)
    meant = [tag for word in right.words() for tag in _tags(word, notation)]
    return Paraphrase(tuple(present), tuple(absent), tuple(meant))


def _tags(word: Token, notation: Notation) -> list[str]:
    tags = [tag for choice in notation.split(word.text) for tag in choice]
    for tag in tags or [""]:
        if flaw := notation.flaw(tag):
            raise fault(word.place, f"{word.text!r} is not a tag", flaw)
    return tags
