"""What work on running text asks of a morphology."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from crs.base import limits
from crs.errors import LimitError, RequestError
from crs.lookup.readings import Reading
from crs.tags.schemes import Scheme
from crs.text.abbreviations import AbbreviationList
from crs.text.boundaries import LEADING
from crs.text.sentences import Splitter
from crs.text.tokens import Tokenizer

Analyze = Callable[[str], Sequence[Reading]]


class WordSource(NamedTuple):
    """The ways to read a word, and the `ud` scheme if there is one.

    `analyze_many` answers for those words that are quicker to look up together. `guess_name` keeps
    a capital, and takes known words too. `guess_widely` adds the unlikely guesses to that.
    """

    analyze: Analyze
    analyze_many: Callable[[list[str]], Mapping[str, Sequence[Reading]]]
    guess: Analyze
    guess_name: Analyze
    guess_widely: Analyze
    is_one_word: Callable[[str], bool]
    ud: Scheme | None
    abbreviations: AbbreviationList

    def splitter(self, by_lines: bool = False) -> Splitter:
        return Splitter(Tokenizer(self.is_one_word), self._ud_tags, by_lines)

    def _ud_tags(self, word: str) -> list[str]:
        if self.ud is None:
            return []
        readings = leniently(self.analyze, word)
        tags = list(map(self.ud.write, readings))
        if any("Abbr=Yes" in each for each in tags):
            with suppress(RequestError):  # a scheme need not know the tag
                return tags + [f"Abbr=Yes|{LEADING}" for _ in self.ud.narrower(LEADING)(readings)]
        return tags


def leniently(analyze: Analyze, form: str) -> Sequence[Reading]:
    """A token's readings, or none if it is past a limit.

    In a text, a token that is too long for a word is an unknown token, and no error.
    """
    if not 0 < len(form) <= limits.WORD_LENGTH:
        return []
    try:
        return analyze(form)
    except LimitError:
        return []
