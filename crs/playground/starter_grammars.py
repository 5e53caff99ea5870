"""Grammars to start from in the page's editor, each as one text that names no file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

from crs import files
from crs.errors import CrsError, LimitError
from crs.language.lexicon.spreadsheet import rows_of
from crs.language.reading.lines import lines_of
from crs.language.reading.sources import Reader, Recipe, Source, bundled_names, locate, read_source
from crs.playground import limits

# Half of the limit is left for what the user adds.
_LONGEST = limits.RULES_LENGTH // 2
_FIRST_STEPS = os.path.join(os.path.dirname(__file__), "static", "first-steps.crs")


@cache
def bundled_starters() -> dict[str, str]:
    """A lesson, then the bundled morphologies that are small enough, the smallest first."""
    texts = {n: one_text(Recipe(n, (read_source(locate(n)),))) for n in bundled_names()}
    small = sorted((len(text), name, text) for name, text in texts.items() if text)
    return {"first-steps": files.read_text(_FIRST_STEPS), **{name: text for _, name, text in small}}


def one_text(recipe: Recipe) -> str | None:
    """A morphology with its includes and lexicons written out, or None if that is too long."""
    with suppress(CrsError):
        reader, seen = Reader(recipe), set[str]()
        parts = [_inlined(source, reader, seen) for source in recipe.patterns]
        parts += [_word_lines(source, seen) for source in recipe.lexicons]
        lines, length = [], 0
        for line in (line for part in parts for line in part):
            lines.append(line)
            length += len(line) + 1
            if length > _LONGEST:
                raise LimitError("too long for the editor")
        return "\n".join(lines).strip("\n") + "\n"
    return None


def word_line(cells: Sequence[str]) -> str:
    """A lexicon's entry as a line of a pattern file."""
    lemma, *others = cells
    escaped = re.sub(r'([\s#"\\“”„‟→])', r"\\\1", lemma)
    return " ".join(["word", escaped, *filter(None, others)])


def _inlined(source: Source, reader: Reader, seen: set[str]) -> Iterator[str]:
    if _is_repeated(source, seen):
        return
    declarations = {line.content.place.line: line for line in lines_of(source) if not line.indent}
    for number, text in enumerate(source.text.split("\n"), 1):
        line = declarations.get(number)
        keyword, rest = line.content.first_word() if line else (None, None)
        if keyword and rest and keyword.text in ("include", "lexicon"):
            named = reader.open(rest.unquoted(), source, rest.place)
            is_include = keyword.text == "include"
            yield ""
            yield from _inlined(named, reader, seen) if is_include else _word_lines(named, seen)
        elif re.match(r"\s+models\s+\S+\.tsv", text):
            continue  # a library's words for `=`, which the text itself does not need
        elif not (keyword and rest and keyword.text == "tags" and len(rest.words()) > 1):
            yield text  # a tag scheme's file is left out: the page uses none


def _word_lines(source: Source, seen: set[str]) -> Iterator[str]:
    if not _is_repeated(source, seen):
        for _, (lemma, *others) in rows_of(source):
            yield word_line([lemma.removeprefix("\\"), *others])


def _is_repeated(source: Source, seen: set[str]) -> bool:
    key = os.path.realpath(source.path) if source.path else source.name
    is_repeated = key in seen
    seen.add(key)
    return is_repeated
