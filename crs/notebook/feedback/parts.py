"""The parts of a student's line that a mistake may be in, and what could stand there instead."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from crs.notebook.checking.own_text import OwnLine
from crs.notebook.feedback.evidence import CheckEvidence

# Where a kind of token has smaller parts, each group names their role.
_IN_FORM = r"(?P<variable><[^<>]+>)|(?P<bare>BARE)|(?P<letters>(?:(?!BARE)[^\s<>\",|{}()#])+|#)"
_IN_VARIABLE = r"(?<=<)(?P<name>[^|>]+)|(?<=\|)(?P<alternation>[^|>]+)"
_IN_SOUND_RULE = r"(?P<item>\[[^\]]*\]|\.#\.|[^\s,/\\_\[\]{}()→>-]+(?:-\w+)*)"
_IN_MATRIX = r"(?P<feature>[-+−0αβγ][^\s,\]]+)"


class LinePart(NamedTuple):
    """A stretch of a line. Its `role` is a label, a meaning, a variable, letters, and so on."""

    role: str
    start: int
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def parts_of(line: OwnLine, bare: Sequence[str] = ()) -> list[LinePart]:
    """The parts from left to right. A name that the line declares is none.

    `bare` are the variables that need no angle brackets.
    """
    parts, start = list[LinePart](), 0
    code = line.code
    if line.block == "phonology" and line.keyword != "phonology":
        start = len(line.tokens[0].text + line.tokens[1].text) + 1 if _is_named(line) else 0
        return [*_found(_IN_SOUND_RULE, code[start:], start), *_found(_IN_MATRIX, code, 0)]
    for kind, text in line.tokens:
        before = code[:start]
        has_forms = line.keyword != "variable" and (not line.is_entry or "=" in before)
        if kind == "name" and line.keyword == "(":
            parts.append(LinePart("continuation" if "}" in before else "label", start, text))
        elif kind == "name" and not regex.fullmatch(r"\s*(?!then|product)\w+\s+", before):
            parts.append(LinePart("pattern", start, text))
        elif kind == "meaning" and line.block not in ("category", "meanings", "sounds", "grid"):
            parts.append(LinePart(kind, start, text))
        elif has_forms and (kind in ("", "string") or (kind == "variable" and "<" in text)):
            pieces = _IN_FORM.replace("BARE", "|".join(map(regex.escape, bare)) or "$^")
            parts += [*_found(pieces, text, start), *_found(_IN_VARIABLE, text, start)]
        start += len(text)
    empty = regex.search(r"(?<=\}\s*,\s*\{)\}", code) if line.keyword == "(" else None
    return [*parts, LinePart("meaning", empty.start(), "")] if empty else parts


class DeclaredNames:
    """What the grammar declares, for each role that a part can have."""

    def __init__(self, evidence: CheckEvidence, lemmas: set[str]) -> None:
        description = evidence.description
        self._text = "\n".join(each.text for each in description.recipe.patterns)
        rules = [each for each in description.system.rules if not each.origin.note]
        labels = sorted({x for rule in rules for x in (*rule.labels, *rule.continuations)} | {"0"})
        cells = [cell for lemma in lemmas for cell, _ in evidence.required(lemma)]
        forms = [x for y in lemmas for _, line in evidence.required(y) for x in line.wanted or ()]
        own = "\n".join(each.code for each in evidence.own.lines)
        variables = sorted({*regex.findall(r"(?m)(?<=<|^variable\s+)[\w-]+", own)})
        self.category = description.features.category_of
        self.of = {
            "label": labels,
            "continuation": labels,
            "meaning": sorted(frozenset().union(*cells or (x for x, _ in evidence.required()))),
            "table": self._declared("table"),
            "pattern": [*self._declared("table|exception|partial"), *(labels if rules else ())],
            "exception": self._declared("exception"),
            "alternation": self._declared("alternation"),
            "name": variables,
            "bare": [each for each in self._declared("variable") if not each[1:]],
            "variable": [f"<{each}>" for each in variables],
            "inherent": list(description.features.names.places),
            "letters": list(dict.fromkeys(x[-n:] for n in (1, 2) for x in sorted(lemmas)))[:5],
            "capital": sorted(
                {x for y in description.phonology.rules for x in y.letters if x.isupper()}
            ),
            "letter": sorted(filter(str.isalpha, set("".join([*lemmas, *forms])))),
            "item": ["+", *self._declared("variable")],
        }
        if description.phonology.system:
            self.of["item"] += ["#", "C", "V", "C₀"]
        else:
            self.of["item"].append(".#.")

    def _declared(self, keywords: str) -> list[str]:
        """The latest first, as the student's own are."""
        return regex.findall(rf"(?m)^(?:{keywords})\s+([\w-]+)", self._text)[::-1]


def _is_named(line: OwnLine) -> bool:
    return any(each.kind == "name" for each in line.tokens[1:2])


def _found(pattern: str, text: str, start: int) -> Iterator[LinePart]:
    for each in regex.finditer(pattern, text):
        yield LinePart(each.lastgroup or "", start + each.start(), each[0])
