"""A grammar's text as files: the rules, and beside them a lexicon and the tags."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from crs import files
from crs.base.characters import printable
from crs.errors import Place, fault
from crs.induction.given.rows import Rows
from crs.induction.writing.writer import GrammarParts
from crs.language.lexicon.cells import entry_text
from crs.language.reading.sources import Recipe, text_source

# A lexicon of no more entries stands in the grammar itself.
_FEW_ENTRIES = 20
_UNNAMED = "<induced>"


class GrammarFiles(NamedTuple):
    """`beside` has the text of each file that the rules name."""

    name: str
    rules: str
    beside: dict[str, str]

    def recipe(self) -> Recipe:
        named = tuple(((self.name, x), text_source(x, text)) for x, text in self.beside.items())
        return Recipe(self.name, (text_source(self.name, self.rules),), referenced=named)

    def write(self, path: str) -> list[str]:
        """Returns the paths. The rules come last, so that they never name a missing file."""
        texts = {os.path.join(os.path.dirname(path), x): text for x, text in self.beside.items()}
        for own, text in (*texts.items(), (path, self.rules)):
            files.write_text(own, text)
        return [path, *texts]


def require_free(path: str, overwrite: bool, remedy: str) -> None:
    """Refuse to write over a grammar unasked, and over an input ever."""
    folder, name = os.path.split(path)
    for each in [path, *(os.path.join(folder, x) for x in _names_beside(name))]:
        files.require_replaceable(each)
        if os.path.isfile(each) and not overwrite:
            raise fault(Place(each), "this file exists, and may have been edited", remedy)


def files_of(texts: GrammarParts, rows: Rows, name: str | None) -> GrammarFiles:
    lexicon, tags = _names_beside(name or "")
    left_out = [f"# Left out, {why}: {row.text()}" for row, why in rows.unusable]
    left_out = list(map(printable, sorted(left_out)))
    parts, beside = [texts.rules], {}
    if name is None or (len(texts.entries) <= _FEW_ENTRIES and not rows.glosses):
        parts.append(_text([*(_word_line(*entry) for entry in texts.entries), *left_out]))
    else:
        beside[lexicon] = _text([*_lexicon_lines(texts, rows), *left_out])
        parts.append(f"lexicon {_quoted(lexicon)}\n")
    if texts.tags and name is None:
        parts.append(_text([f"tags {rows.scheme}", *(f"  {line}" for line in texts.tags)]))
    elif texts.tags:
        beside[tags] = _text(texts.tags)
        parts.append(f"tags {rows.scheme} {_quoted(tags)}\n")
    return GrammarFiles(name or _UNNAMED, "\n".join(parts), beside)


def _names_beside(name: str) -> tuple[str, str]:
    stem = name.removesuffix(".crs")
    return f"{stem}-lexicon.tsv", f"{stem}-tags.tsv"


def _lexicon_lines(texts: GrammarParts, rows: Rows) -> list[str]:
    """The header also keeps a first entry such as `word class` from being read as one."""
    if not rows.glosses:
        return ["lemma\tpattern", *(entry_text(lemma, cells) for lemma, cells in texts.entries)]
    lines = ["lemma\tpattern\tgloss"]
    for lemma, (pattern, *columns) in texts.entries:
        gloss = " ".join(rows.glosses.get(lemma, "").replace('"', "'").replace("#", " ").split())
        lines.append(entry_text(lemma, [pattern, gloss, *columns]).rstrip())
    return lines


def _word_line(lemma: str, cells: list[str]) -> str:
    escaped = re.sub(r'[\\"#“”„‟→⇒⟶➔>]', r"\\\g<0>", lemma)
    return " ".join(["word", f'"{escaped}"' if " " in lemma else escaped, *cells])


def _quoted(name: str) -> str:
    return f'"{name}"' if re.search(r"[\s#]", name) else name


def _text(lines: list[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
