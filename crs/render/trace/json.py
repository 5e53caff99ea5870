"""Trees and proofs as JSON, one object a line."""

from __future__ import annotations

from collections.abc import Sequence

from crs.explain.proofs.prover import Proof
from crs.explain.proofs.saved import proof_json, state_json, step_json
from crs.language.reading.features import Features
from crs.render.lines import json_line
from crs.render.trace.rows import TraceRow, with_parents
from crs.render.trace.spans import plain


def saved(proofs: Sequence[Proof]) -> str:
    return "".join(json_line(proof_json(proof)) for proof in proofs)


def tree(rows: Sequence[TraceRow], title: str, features: Features) -> str:
    """A tree as one object.

    The nodes are a flat list, since few parsers take the nesting of a long derivation.
    """
    body = [row for row in rows if not row.is_heading]
    nodes = [{"parent": parent, **_node(row, features)} for parent, row in with_parents(body)]
    fields = {"format": "crs-trace", "version": 1, "title": title, "nodes": nodes}
    headings = [plain(row.text) for row in rows if row.is_heading]
    return json_line({**fields, "headings": headings} if headings else fields)


def _node(row: TraceRow, features: Features) -> dict[str, object]:
    if row.state is None:
        return {"remark": plain(row.text)}
    extras = {
        "by": "" if row.step else plain(row.rule),
        "notes": list(map(plain, row.notes)),
        "twins": list(map(features.ordered, row.twins)),
        "steps": [
            {**step_json(step, features), "state": state_json(step.state, features)}
            for step in row.steps
        ],
    }
    return {
        **(step_json(row.step, features) if row.step else {}),
        "state": state_json(row.state, features),
        "verdict": plain(row.verdict),
        "solution": row.is_solution,
        **{name: values for name, values in extras.items() if values},
    }
