"""Runs of text with roles, such as good or bad, which each format colours in its own way."""

from __future__ import annotations

from typing import NamedTuple

from crs.base.characters import printable

PLAIN, DIM, STRONG, GOOD, BAD = "plain", "dim", "strong", "good", "bad"


class Span(NamedTuple):
    text: str
    role: str


Line = list[Span]


def said(text: str, role: str = PLAIN) -> Line:
    """A text as a line with one role, and with its control characters escaped."""
    return [Span(printable(text), role)] if text else []
