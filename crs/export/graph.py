"""The graph of labels and continuations, for all of a morphology or from some lemmas' labels."""

from __future__ import annotations

import os
from collections.abc import Iterator

from crs.errors import RequestError
from crs.export.contents.selection import Selection
from crs.render.graph.labels import as_dot, as_text, label_graph
from crs.render.graph.svg import MOST_DRAWN, as_svg

_BY_ENDING = {".svg": "svg", ".txt": "text"}
_PICTURES = (".png", ".pdf", ".jpg", ".jpeg", ".eps")
_DRAWERS = {"dot": as_dot, "svg": as_svg, "text": as_text}


def lines(selection: Selection, drawing: str | None) -> Iterator[str]:
    ending = os.path.splitext(selection.file_name)[1].lower()
    if drawing is None and ending in _PICTURES:
        raise RequestError(
            f"a graph is written as dot, SVG or text; for a {ending} file, pipe it to "
            f"`dot -T{ending[1:]}`"
        )
    drawing = drawing or _BY_ENDING.get(ending, "dot")
    if drawing not in _DRAWERS:
        raise RequestError(f"unknown drawing {drawing!r}; use one of {', '.join(_DRAWERS)}")
    entries: dict[str, list[str]] = {}
    for lemma in () if selection.is_whole else selection.lemmas:
        for label in selection.description.labels(lemma):
            entries.setdefault(label, []).append(lemma)
    most = MOST_DRAWN if drawing == "svg" else None
    graph = label_graph(selection.description, None if selection.is_whole else entries, most)
    selection.notes += filter(None, [graph.left_out])
    yield _DRAWERS[drawing](graph)
