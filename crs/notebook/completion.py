"""What Tab offers in a `%%crs` cell: keywords, and the names in it and in what it extends."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from crs.base.graphs import reachable
from crs.errors import CrsError, Place
from crs.language.colouring import lines_of_tokens
from crs.language.reading import keywords
from crs.language.reading.sources import Reader, Recipe, bundled_names, locate, read_source
from crs.morphology import Morphology, workbench_of
from crs.notebook.cells import HEADER, magic_line

_FRAGMENT = re.compile(r"(?:\w[\w.-]*)?$")
_INCLUDE = re.compile(r'^include\s+"?([^"\s]+)', re.MULTILINE)
_IN_BRACKETS = re.compile(r"<[^<>\s]*$")


class Completions(NamedTuple):
    """`words` complete the `fragment` before the cursor. Each has its kind."""

    fragment: str
    words: dict[str, str]


def offer(cell: str, line: int, column: int, variables: Mapping[str, Any]) -> Completions | None:
    """None if this is no `%%crs` cell. The position counts from 0."""
    magic = magic_line(cell)
    lines = cell.split("\n")
    if magic is None or not cell.count("\n", 0, magic.start()) <= line < len(lines):
        return None
    typed = lines[line][:column]
    fragment = _FRAGMENT.findall(typed)[0]
    before = typed.removesuffix(fragment)
    if line == cell.count("\n", 0, magic.start()):
        words = _after_magic(before.split(), variables)
    else:
        lines[line] = before + lines[line][column:]
        header = HEADER.fullmatch((magic[1] or "").strip())
        names = dict(_names_in("\n".join(lines)[magic.end() :]))
        if header and header["base"]:
            names = {**dict(_inherited(header["base"], variables)), **names}
        words = _fitting(before, names)
    return Completions(fragment, {x: kind for x, kind in words.items() if x.startswith(fragment)})


def _after_magic(earlier: list[str], variables: Mapping[str, Any]) -> dict[str, str]:
    if len(earlier) == 2:
        return dict.fromkeys(("extends", "induce"), "keyword")
    held = [name for name, value in variables.items() if isinstance(value, Morphology)]
    names = [name for name in (*held, *bundled_names()) if not name.startswith("_")]
    return dict.fromkeys(names, "morphology") if len(earlier) == 3 else {}


def _fitting(before: str, names: dict[str, str]) -> dict[str, str]:
    """What may stand after this start of a line."""
    if not before:
        return dict.fromkeys(keywords.KEYWORDS, "keyword")
    if brackets := _IN_BRACKETS.search(before):
        kinds = ("name",) if "|" in brackets[0] else ("variable", "name")
        return {name: kind for name, kind in names.items() if kind in kinds}
    words = keywords.ROW_KEYWORDS if before.isspace() else keywords.INNER_KEYWORDS
    return {**dict.fromkeys(words, "keyword"), **names}


def _names_in(text: str) -> Iterator[tuple[str, str]]:
    for tokens in lines_of_tokens(text):
        for kind, word in tokens:
            if kind in ("name", "meaning", "variable") and re.fullmatch(r"\w[\w.-]*", word):
                yield word, kind


def _inherited(base: str, variables: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The names in what a cell extends, read from its texts: a build would take too long."""
    held = variables.get(base)
    if isinstance(held, Morphology):
        sources = workbench_of(held).recipe.patterns
    else:
        sources = (read_source(locate(base)),) if base.lower() in bundled_names() else ()
    by_name = {each.name: each for each in sources}
    reader = Reader(Recipe(base, ()))

    def included(name: str) -> Iterator[str]:
        for reference in _INCLUDE.findall(by_name[name].text):
            source = reader.open(reference, by_name[name], Place(name))
            yield by_name.setdefault(source.name, source).name

    with suppress(CrsError):
        for name in reachable(list(by_name), included):
            yield from _names_in(by_name[name].text)
