"""A word cut into segments: a letter with its combining marks, or a declared group such as ch."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

Segments = tuple[str, ...]

# The word's edge, `.#.`, is read like a segment before the first and after the last.
EDGE = ""
BOUNDARY = "+"


def is_mark(character: str) -> bool:
    return unicodedata.category(character)[0] == "M"


class Segmenter:
    """Cuts words into segments. The longest declared one wins, and a declared mark stands alone."""

    def __init__(self, declared: Iterable[str] = ()) -> None:
        self.declared = tuple(dict.fromkeys(declared))
        self._by_initial: dict[str, list[str]] = {}
        for segment in sorted(self.declared, key=len, reverse=True):
            self._by_initial.setdefault(segment[0], []).append(segment)
        self._beginnings = {each[:end] for each in self.declared for end in range(1, len(each))}

    def split(self, text: str) -> Segments:
        if not self.declared and text.isascii():
            return tuple(text)
        return self._one_by_one(text)

    def _one_by_one(self, text: str) -> Segments:
        segments = []
        start = 0
        while start < len(text):
            segments.append(self.segment_at(text, start))
            start += len(segments[-1])
        return tuple(segments)

    def segment_at(self, text: str, start: int) -> str:
        fitting = (s for s in self._by_initial.get(text[start], ()) if text.startswith(s, start))
        end = start + len(next(fitting, text[start]))
        while end < len(text) and self.attaches(text[end]):
            end += 1
        return text[start:end]

    def attaches(self, character: str) -> bool:
        """Whether a character belongs to the segment before it."""
        return is_mark(character) and character not in self.declared

    def settled(self, text: str, expects_marks: bool) -> Segments:
        """The segments of a word's beginning that no further letter can change."""
        segments = self.split(text)
        start = 0
        for count, segment in enumerate(segments):
            if text[start:] in self._beginnings:
                return segments[:count]
            start += len(segment)
        return segments[:-1] if expects_marks else segments
