"""Fitting a dictionary's entries on several cores, with the same result on any number.

Entries must be fitted in turn, since each leaves fewer forms for the next. But few of them meet. So
they are dealt into shares by their endings, and each share is fitted as if there were no other.
Then all are gone through in their true order. What was found for dutina is kept if its forms still
stand as they did in its share. For nedutý they do not, as dutý has explained them meanwhile, and so
that entry is fitted again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol

from crs.learn.hunspell.spelling import DicEntry
from crs.learn.trial_entries import Cells

# Like `map`, but perhaps in other processes, which start with a copy of this one's memory.
Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]
FEWEST_ENTRIES = 20_000
_SHARES = 16


class Addition(NamedTuple):
    """A lexicon line, the forms that it explains, and how many entries its lemma had before."""

    lemma: str
    cells: Cells
    label: str
    forms: list[str]
    earlier_entries: int


class Learner(Protocol):
    pending: set[str]
    additions: list[Addition]

    def fit_flagged(self, entry: DicEntry) -> None: ...

    def take(self, additions: Sequence[Addition]) -> bool:
        """Make the additions, unless one of them no longer holds."""

    def start_again(self) -> None:
        """Undo all additions, and forget all that depends on the order of the entries."""


def fit_in_shares(
    learner: Learner, entries: list[DicEntry], spread: Spread, advance: Callable[[float], None]
) -> None:
    """`advance` is told shares of the work that add up to 1."""
    found: dict[int, tuple[int, list[Addition]]] = {}
    for outcomes in spread(partial(_fit_share, learner, entries), _shares(entries)):
        found.update(outcomes)
        advance(0.8 / _SHARES)
    for number, entry in enumerate(entries):
        pending, additions = found.pop(number)
        if pending != len(learner.pending.intersection(entry.forms)) or not learner.take(additions):
            learner.fit_flagged(entry)
    advance(0.2)


def _shares(entries: list[DicEntry]) -> list[list[int]]:
    """Entries that end alike stay together, since they share most of their work."""
    alike: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, entry in enumerate(entries):
        alike[entry.flags, entry.word[-3:]].append(number)
    sizes = {key: len(each) * len(entries[each[0]].forms) ** 0.5 for key, each in alike.items()}
    shares: list[list[int]] = [[] for _ in range(_SHARES)]
    total, dealt = sum(sizes.values()), 0.0
    for key in sorted(alike, key=lambda key: (key[1][::-1], key[0])):
        shares[min(int(_SHARES * dealt / total), _SHARES - 1)] += alike[key]
        dealt += sizes[key]
    return list(map(sorted, shares))


def _fit_share(
    learner: Learner, entries: list[DicEntry], numbers: list[int]
) -> dict[int, tuple[int, list[Addition]]]:
    """For each entry, how many of its forms were pending, and what it added."""
    outcomes = {}
    for number in numbers:
        entry, start = entries[number], len(learner.additions)
        pending = len(learner.pending.intersection(entry.forms))
        learner.fit_flagged(entry)
        outcomes[number] = pending, learner.additions[start:]
    learner.start_again()
    return outcomes
