"""The dictionaries that a search can be given: those that list their words, and open ones."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeGuard

Labelled = Mapping[str, Sequence[str]]


class OpenDictionary(Labelled):
    """It can be asked about any word, but has no list of them: guessed words, or derived ones."""

    def __iter__(self) -> Iterator[str]:
        raise TypeError("an open dictionary has no list of its words")

    def __len__(self) -> int:
        raise TypeError("an open dictionary has no list of its words")


def lists_its_words(dictionary: Labelled | None) -> TypeGuard[Labelled]:
    """Whether a search can start from the dictionary's side. None stands for every word."""
    return dictionary is not None and not isinstance(dictionary, OpenDictionary)
