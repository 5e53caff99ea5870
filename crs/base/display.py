"""How a result shows itself, though drawing is a layer above the one that makes results.

`crs.morphology`, which is above both, says who draws.
"""

from __future__ import annotations

from collections.abc import Callable

_drawers: list[Callable[[object, str], str]] = []


def draw_with(drawer: Callable[[object, str], str]) -> None:
    """Install the function that turns a result into "text" or "html"."""
    _drawers.append(drawer)


def drawn(result: object, format: str) -> str:
    """A result in a format, by the installed drawer."""
    return _drawers[-1](result, format)
