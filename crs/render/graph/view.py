"""The graph of labels, as an object that displays itself."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence

from crs.language.description import Description
from crs.render import markup
from crs.render.graph.labels import entries_of, graph_text, label_graph
from crs.render.graph.svg import MOST_DRAWN, as_svg


class LabelGraph:
    """The labels that some lemmas pass through or, with no lemmas, all of them."""

    def __init__(self, description: Description, labels: Sequence[str]) -> None:
        self._description = description
        self._labels = labels or None

    def __repr__(self) -> str:
        return graph_text(self._description, self._labels).rstrip("\n") or "no labels"

    def _repr_svg_(self) -> str:
        entries = entries_of(self._description, self._labels)
        return as_svg(label_graph(self._description, entries, MOST_DRAWN))

    def _repr_html_(self) -> str:
        """An image, since a notebook that is not yet trusted shows no SVG of its own."""
        source = f"data:image/svg+xml;base64,{b64encode(self._repr_svg_().encode()).decode()}"
        return markup.display("graph", f'<img alt="labels and their continuations" src="{source}">')
