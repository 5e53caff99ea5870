"""Which part of `render` draws each of the results that are made below it."""

from __future__ import annotations

from crs.lookup.readings import Readings


def draw(result: object, format: str) -> str:
    """A result as "text" or "html", by the part of `render` for its kind."""
    if isinstance(result, Readings):
        from crs.render.html import readings_html, readings_text

        return readings_html(result) if format == "html" else readings_text(result)
    from crs.explain.proofs.prover import Proof
    from crs.explain.why.inquiry import Explanation
    from crs.render.trace.results import explanation_as, proofs_as

    if not isinstance(result, Proof | Explanation):
        from crs.render.tagged import tagged_as

        return tagged_as(format, result)
    if isinstance(result, Proof):
        return proofs_as(format, [result])
    return explanation_as(format, result)
