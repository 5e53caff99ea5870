"""Spelling out millions of forms in order, without ever holding them all.

The start mat- waits, with the run of suffixes that may follow it, in a bucket of the starts that
begin alike, and the buckets are spelt out in turn.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from crs.compiled.groups import Groups

_BUCKET_BYTES = 4


class Run:
    """The forms of a class that have one prefix: the suffix and the group of each."""

    __slots__ = ("_divisions", "endings", "prefix", "tail_length")

    def __init__(self, prefix: bytes, tail_length: int) -> None:
        self.prefix = prefix
        self.tail_length = tail_length
        self.endings: list[tuple[bytes, int]] = []
        self._divisions: dict[int, dict[bytes, Run]] = {}

    def divided(self, length: int) -> dict[bytes, Run]:
        """Its parts, by so many first bytes of the suffixes."""
        if length not in self._divisions:
            parts = self._divisions[length] = defaultdict(
                partial(Run, self.prefix, self.tail_length)
            )
            for ending in self.endings:
                parts[ending[0][:length]].endings.append(ending)
        return self._divisions[length]


class Buckets:
    def __init__(self) -> None:
        # Runs and their lemmas side by side, which takes half the memory of pairs.
        self._buckets: dict[bytes, tuple[list[Run], list[bytes]]] = defaultdict(lambda: ([], []))

    def file(self, lemma: bytes, runs: list[Run]) -> None:
        for run in runs:
            start = run.prefix + lemma[: len(lemma) - run.tail_length]
            if len(start) >= _BUCKET_BYTES:
                self._put(start[:_BUCKET_BYTES], run, lemma)
                continue
            for letters, part in run.divided(_BUCKET_BYTES - len(start)).items():
                self._put(start + letters, part, lemma)

    def spelt(
        self, groups: Groups, advance: Callable[[float], None]
    ) -> Iterator[Iterable[tuple[bytes, int]]]:
        """All the forms with their groups, in order, a bucket at a time."""
        share, joined = 1 / max(1, len(self._buckets)), groups.joined
        for key in sorted(self._buckets):
            forms: dict[bytes, int] = {}
            for run, lemma in zip(*self._buckets.pop(key), strict=True):
                start = run.prefix + lemma[: len(lemma) - run.tail_length]
                for suffix, group in run.endings:
                    form = start + suffix
                    forms[form] = (
                        joined(forms[form], group, form, lemma) if form in forms else group
                    )
            ordered = sorted(forms)
            yield zip(ordered, map(forms.__getitem__, ordered), strict=True)
            advance(share)

    def _put(self, key: bytes, run: Run, lemma: bytes) -> None:
        runs, lemmas = self._buckets[key]
        runs.append(run)
        lemmas.append(lemma)
