"""What differs from a release, and the list of corrections that may excuse it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import yaml

CORRECTIONS = Path(__file__).with_name("corrections.yaml")


class Difference(NamedTuple):
    """`subject` is a lemma, a name or an example, and `size` counts the lemmas it stands for."""

    release: str
    place: str
    kind: str
    subject: str
    detail: str = ""
    size: int = 1

    def __str__(self) -> str:
        return f"{self.place}: {self.subject} {self.detail}".rstrip()


class Correction(NamedTuple):
    """An item of corrections.yaml, which explains the fields."""

    why: str
    kinds: list[str]
    match: str
    most: dict[str, int]

    def covers(self, difference: Difference) -> bool:
        is_named = difference.release in self.most and difference.kind in self.kinds
        return is_named and re.match(self.match, str(difference)) is not None


def read_corrections() -> list[Correction]:
    return [Correction(**item) for item in yaml.safe_load(CORRECTIONS.read_text("utf-8")) or []]


def size_of(differences: Iterable[Difference]) -> int:
    """A subject counts once, however many of its cells differ."""
    return sum({(each.place, each.subject): each.size for each in differences}.values())


def failures(
    release: str, differences: list[Difference], corrections: list[Correction]
) -> Iterator[tuple[str, list[Difference]]]:
    """Each reason to fail, with the differences that show it."""
    unexcused = defaultdict(list)
    excused = defaultdict(list)
    for difference in differences:
        covering = (n for n, each in enumerate(corrections) if each.covers(difference))
        if (number := next(covering, None)) is None:
            unexcused[difference.place, difference.kind].append(difference)
        else:
            excused[number].append(difference)
    for (place, kind), alike in unexcused.items():
        yield f"{place}: {kind} ({size_of(alike):,})", alike
    for number, alike in excused.items():
        correction, size = corrections[number], size_of(alike)
        if size > correction.most[release]:
            yield f"{size:,} where {correction.most[release]:,} are listed: {correction.why}", alike
