"""Trees and proofs as JSON, one object a line."""

from __future__ import annotations

from collections.abc import Sequence

from crs.explain.proofs.prover import Proof
from crs.explain.proofs.saved import proof_json, state_json, step_json
from crs.language.reading.features import Features
from crs.render.lines import json_line
from crs.render.trace.rows import Row, with_parents
from crs.render.trace.spans import plain


def saved(proofs: Sequence[Proof]) -> str:
    return "".join(json_line(proof_json(proof)) for proof in proofs)


def tree(rows: Sequence[Row], title: str, features: Features) -> str:
    """The nodes are a flat list, since few parsers take the nesting of a long derivation."""
    nodes = [{"parent": parent, **_node(row, features)} for parent, row in with_parents(rows)]
    return json_line({"format": "crs-trace", "version": 1, "title": title, "nodes": nodes})


def _node(row: Row, features: Features) -> dict[str, object]:
    if row.state is None:
        return {"remark": plain(row.text)}
    return {
        **(step_json(row.step, features) if row.step else {}),
        "state": state_json(row.state, features),
        "verdict": plain(row.verdict),
        "solution": row.is_solution,
    }
