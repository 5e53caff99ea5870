"""Abbreviations of several words, whose letters mean something only together: `s. r. o.`

A bundled morphology lists them in `tagger-abbreviations.tsv`, which describes its own columns.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count

from crs.lookup.readings import Meanings, Reading


class AbbreviationList:
    """Finds the listed abbreviations in a sentence."""

    def __init__(self, lines: Iterable[str] = ()) -> None:
        # By the first token: all the tokens but a last full stop, and the words' readings.
        self._rows: dict[str, list[tuple[list[str], list[Reading]]]] = {}
        self.shortened: set[str] = set()  # the tokens that a full stop follows
        for line in lines:
            if line.strip() and not line.startswith("#"):
                written, *words = line.rstrip("\n").split("\t")
                tokens = written.removesuffix(".").replace(".", " . ").split()
                readings = [
                    Reading("", lemma, Meanings(meanings.split(",")))
                    for lemma, meanings in map(str.split, words)
                ]
                self.shortened.update(re.findall(r"(\w+)\.", f"{written} {written.capitalize()}"))
                for first in {tokens[0], tokens[0].capitalize()}:
                    self._rows.setdefault(first, []).append(([first, *tokens[1:]], readings))
        for rows in self._rows.values():
            rows.sort(key=lambda row: -len(row[0]))

    def found_in(self, forms: Sequence[str]) -> Iterator[tuple[int, Reading]]:
        """The place and reading of each word of an abbreviation. The longest that fits is taken."""
        end = 0
        for start in compress(count(), map(self._rows.__contains__, forms)):
            for tokens, readings in self._rows[forms[start]]:
                if start >= end and _stands_at(forms, start, tokens):
                    end = start + len(tokens)
                    places = (at for at in range(start, end) if forms[at] != ".")
                    for at, reading in zip(places, readings, strict=True):
                        yield at, reading._replace(form=forms[at])


def _stands_at(forms: Sequence[str], start: int, tokens: list[str]) -> bool:
    """Whether the tokens are here. Only the last of three full stops is often left out."""
    end = start + len(tokens)
    is_closed = tokens.count(".") > 1 or end >= len(forms) or not forms[end][:1].isalnum()
    return is_closed and list(forms[start:end]) == tokens
