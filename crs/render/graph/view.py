"""The graph of labels, as an object that displays itself."""

from __future__ import annotations

from collections.abc import Sequence

from crs.language.description import Description
from crs.render.graph.labels import graph_text
from crs.render.graph.svg import graph_svg

# Code hosts keep SVG only as an image, which cannot see the page's colours. This grey is as far
# from a light page as from a dark one.
_INK = "#767d86"


class LabelGraph:
    """The labels that some lemmas pass through or, with no lemmas, all of them."""

    def __init__(self, description: Description, labels: Sequence[str]) -> None:
        self._description = description
        self._labels = labels or None

    def __repr__(self) -> str:
        return graph_text(self._description, self._labels).rstrip("\n") or "no labels"

    def _repr_svg_(self) -> str:
        svg = graph_svg(self._description, self._labels)
        return svg.replace("<svg ", f'<svg color="{_INK}" ', 1)
