"""The textbook's derivation table: the underlying form, each rule that changed it, the surface.

    underlying   hope+ed
    e-deletion   hop[]+ed   e → ∅
    boundary     hop[]ed    + → ∅
    surface      hoped

Brackets mark the sites, and hold what the rule has written there.
"""

from __future__ import annotations

from crs.base.characters import display_width
from crs.explain.spans import DIM, STRONG, Line, said
from crs.phonology.cascade import SoundDerivation
from crs.phonology.rules import Application

_WIDEST_TITLE = 28


def derivation_table(derivation: SoundDerivation) -> list[Line]:
    rows = [(said("underlying", DIM), said(derivation.underlying), "")]
    rows += [
        (said(_shortened(each.rule.title)), with_sites(each), changes_text(each))
        for each in derivation.applications
    ]
    rows.append((said("surface", DIM), said(derivation.surface), ""))
    first = max(_width(title) for title, _, _ in rows) + 3
    second = max(_width(word) for _, word, _ in rows) + 3
    return [
        _padded(title, first) + (_padded(word, second) + said(changes, DIM) if changes else word)
        for title, word, changes in rows
    ]


def with_sites(application: Application) -> Line:
    """The rule's output."""
    line, done = [], 0
    for start, end, output in application.sites:
        line += said("".join(application.before[done:start])) + said(f"[{''.join(output)}]", STRONG)
        done = end
    return line + said("".join(application.before[done:]))


def changes_text(application: Application) -> str:
    changes = (
        f"{''.join(application.before[start:end]) or '∅'} → {''.join(output) or '∅'}"
        for start, end, output in application.sites
    )
    return ", ".join(dict.fromkeys(changes))


def _shortened(title: str) -> str:
    return title if len(title) <= _WIDEST_TITLE else f"{title[: _WIDEST_TITLE - 1]}…"


def _width(line: Line) -> int:
    return sum(display_width(span.text) for span in line)


def _padded(line: Line, width: int) -> Line:
    return line + said(" " * (width - _width(line)))
