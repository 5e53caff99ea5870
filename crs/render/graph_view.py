"""The graph of labels, as an object that displays itself."""

from __future__ import annotations

from collections.abc import Sequence

from crs.errors import RequestError
from crs.query.interpreter import Interpreter
from crs.query.why import no_entry
from crs.render.graph import graph_svg, graph_text

# Code hosts keep SVG only as an image, which cannot see the page's colours. This grey is as far
# from a light page as from a dark one.
_INK = "#767d86"


class LabelGraph:
    """The labels that some lemmas pass through or, with no lemmas, all of them."""

    def __init__(self, interpreter: Interpreter, lemmas: Sequence[str]) -> None:
        self._description = interpreter.description
        for lemma in lemmas:
            if not interpreter.knows(lemma):
                raise RequestError(no_entry(interpreter, lemma))
        self._labels = [x for lemma in lemmas for x in self._description.labels(lemma)] or None

    def __repr__(self) -> str:
        return graph_text(self._description, self._labels).rstrip("\n") or "no labels"

    def _repr_svg_(self) -> str:
        svg = graph_svg(self._description, self._labels)
        return svg.replace("<svg ", f'<svg color="{_INK}" ', 1)
