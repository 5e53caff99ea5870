"""Entries as the text of a lexicon."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from crs.base import limits
from crs.base.characters import printable
from crs.language.lexicon.cells import entry_text


def is_writable(lemma: str) -> bool:
    """Whether a lexicon would read this lemma back: ` #` starts a comment there."""
    return len(lemma) <= limits.WORD_LENGTH and not re.search(r"\s#|[\t\n]", lemma)


def escaped(form: str) -> str:
    """A form as a column has it, with a backslash before any sign that could mean more."""
    return re.sub(r"""([\s!-/:-@\[-`{-~])""", r"\\\1", form)


def entry_line(lemma: str, cells: Sequence[str]) -> str:
    return entry_text(lemma, cells) + "\n"


def lexicon_text(
    heading: Iterable[str], entries: Iterable[tuple[str, Sequence[str]]], unfitted: Sequence[str]
) -> str:
    """What could not be fitted stays in the file, as comments after the entries."""
    lines = [*map(_comment, heading), *(entry_line(*entry) for entry in entries)]
    if unfitted:
        lines += ["\n", _comment("Not fitted:"), *map(_comment, unfitted)]
    return "".join(lines)


def _comment(text: str) -> str:
    return f"# {printable(text)}\n"
