"""How much is worked on at once, so that memory does not grow with the input."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol, TypeVar

# Enough words for numpy's fixed costs not to matter, and few enough for the processor's cache.
BATCH_WORDS = 4_000
# A longer text is taken for several.
LONGEST_TEXT = 50_000


class _Sentence(Protocol):
    @property
    def starts_text(self) -> bool: ...

    @property
    def size(self) -> int: ...


_Item = TypeVar("_Item")
_Part = TypeVar("_Part", bound=_Sentence)


def in_batches(
    items: Iterable[_Item], size_of: Callable[[_Item], int], size: int
) -> Iterator[list[_Item]]:
    """Runs of items that just reach a size."""
    batch, total = [], 0
    for item in items:
        batch.append(item)
        total += size_of(item) + 1
        if total >= size:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def in_whole_texts(blocks: Iterable[Sequence[_Part]]) -> Iterator[list[_Part]]:
    """Batches that cut no text in two, short of its limit. An empty block ends a batch at once."""
    batch: list[_Part] = []
    in_batch = in_text = 0
    for block in blocks:
        for sentence in block:
            if in_text >= LONGEST_TEXT or (sentence.starts_text and in_batch >= BATCH_WORDS):
                yield batch
                batch, in_batch, in_text = [], 0, 0
            batch.append(sentence)
            in_batch += sentence.size + 1
            in_text = sentence.size + 1 + (0 if sentence.starts_text else in_text)
        if batch and not block:
            yield batch
            batch, in_batch, in_text = [], 0, 0
    if batch:
        yield batch


def text_spans(sentences: Sequence[_Sentence]) -> list[slice]:
    """Where each text lies in a batch."""
    starts = [at for at, sentence in enumerate(sentences) if sentence.starts_text or not at]
    return list(map(slice, starts, [*starts[1:], len(sentences)]))
