"""What `%%crs` cells are, wherever they are read, and which of them are out of date."""

from __future__ import annotations

import re
from difflib import get_close_matches
from weakref import WeakKeyDictionary

from crs.errors import FileError
from crs.language.reading.sources import Source, text_source
from crs.morphology import Morphology, workbench_of
from crs.notebook.checking.own_text import InducedSource

HEADER = re.compile(
    r"(?P<name>\S+)(?:\s+extends\s+(?P<base>.+?)|\s+(?P<induce>induce))?(?:\s+#.*)?"
)
MAGIC = re.compile(r"^[ \t]*%%crs(?:[ \t]+(.*))?$", re.MULTILINE)
# These magics run the rest of their cell, which may be another magic.
_ABOVE_MAGIC = re.compile(r"\s*(#.*|%%(time|timeit|capture|prun)\b.*)?")
# Checking generates from every entry, which is too slow to do unasked above this size.
MOST_CHECKED_WORDS = 2_000

# For the text that a cell once had, the name of the cell and its present text; None after an error.
_latest: WeakKeyDictionary[Source, tuple[str, bytes | None]] = WeakKeyDictionary()
_last_run: list[str] = []


def magic_line(text: str) -> re.Match[str] | None:
    """The `%%crs` line with which a cell starts, if it does. Its group is the rest of it."""
    magic = MAGIC.search(text)
    above = text[: magic.start()].split("\n") if magic else []
    return magic if all(map(_ABOVE_MAGIC.fullmatch, above)) else None


def cell_source(name: str, body: str) -> Source:
    """A cell's rules as a source. They begin on its second line, below the magic."""
    return text_source(f"<cell {name}>", f"\n{body}")


def induced(forms: Source) -> Source:
    """The grammar that a cell of forms gives, as the source of a cell that would hold it."""
    from crs.induction.inducer import grammar_text

    try:
        return InducedSource(forms, grammar_text(forms.text))
    except FileError as error:
        named = (x._replace(place=x.place._replace(file=forms.name)) for x in error.problems)
        raise FileError(named) from None


def note_run(name: str, previous: object, source: Source | None) -> None:
    """A cell has run again, and made this source or failed. Its variable held `previous`."""
    patterns = workbench_of(previous).recipe.patterns if isinstance(previous, Morphology) else ()
    older = [each for each in patterns[-1:] if each.name == f"<cell {name}>"]
    _last_run[:] = [name]
    for each in (*older, *(old for old, (cell, _) in _latest.items() if cell == name and older)):
        _latest[each] = (name, source.data if source else None)


def reason_for_doubt(morphology: Morphology) -> str:
    """Why a morphology is not what its cells now say, if it is not."""
    patterns = workbench_of(morphology).recipe.patterns
    for source in patterns:
        name, text = _latest.get(source, ("", source.data))
        if text is None:
            return (
                f"The cell `%%crs {name}` has an error. Mend it and run it, and then check again."
            )
        if text != source.data and source is not patterns[-1]:
            return (
                f"The cell `%%crs {name}` has changed since {morphology.name} extended it. "
                "Run the cells that extend it, and then check again."
            )
    return ""


def renamed_cell(morphology: Morphology) -> str:
    """A remark if the cell that ran last has nearly this one's name, and so may be meant."""
    source = workbench_of(morphology).recipe.patterns[-1].name
    for other in get_close_matches(morphology.name, set(_last_run) - {morphology.name}, 1):
        if source == f"<cell {morphology.name}>":
            return f"This checks `%%crs {morphology.name}`, not `%%crs {other}`, which ran last."
    return ""
