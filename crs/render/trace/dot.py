"""Trees and proofs for Graphviz."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from crs.explain.spans import Line
from crs.render.escaping import dot
from crs.render.trace.proof import Figure
from crs.render.trace.rows import TraceRow, with_parents
from crs.render.trace.spans import joined, plain
from crs.render.trace.svg import GREEN, PALE_GREEN

_GREY = "#8c959f"


def tree(rows: Sequence[TraceRow], title: str) -> str:
    lines = []
    for number, (parent, row) in enumerate(with_parents(rows)):
        colour = f'color="{GREEN}", penwidth=2' if row.leads_to_solution else f'color="{_GREY}"'
        look = ""
        if not row.state:
            look = ", shape=plain"
        elif row.is_solution:
            look = f', fillcolor="{PALE_GREEN}"'
        lines.append(f"n{number} [label={_label([row.text, row.verdict])}, {colour}{look}];")
        if parent is not None:
            label = _label([joined([row.rule, row.bindings]), row.cell, *row.notes])
            look = "" if row.state else ", style=dashed, arrowhead=none"
            lines.append(f"n{parent} -> n{number} [label={label}, {colour}{look}];")
    # Left to right suits many alternatives, and top to bottom a few long paths.
    leaves = sum(not row.children for _, row in with_parents(rows))
    return _graph(title, ["rankdir=LR;" if leaves > 4 else "rankdir=TB;", *lines])


def figures(drawn: Sequence[Figure]) -> str:
    lines = []
    for number, (captions, stacks) in enumerate(drawn):
        lines += [f"subgraph cluster_{number} {{", f'label={_label(captions)}; color="{_GREY}";']
        if not stacks:  # dot draws no empty cluster
            lines.append(f'p{number} [label="", style=invis];')
        for part, stack in enumerate(stacks):
            name = f"p{number}_{part}_"
            for step, (formula, reasons) in enumerate(stack):
                look = (
                    f', fillcolor="{PALE_GREEN}", color="{GREEN}"' if step == len(stack) - 1 else ""
                )
                lines.append(f"{name}{step} [label={_label([formula])}{look}];")
                if step:
                    lines.append(f"{name}{step - 1} -> {name}{step} [label={_label(reasons)}];")
        lines.append("}")
    return _graph("proofs", lines)


def _label(lines: Iterable[Line]) -> str:
    return '"' + "\\n".join(dot(f" {plain(line)} ")[1:-1] for line in lines if line) + '"'


def _graph(title: str, lines: list[str]) -> str:
    font = 'fontname="monospace"'
    defaults = [
        f"graph [{font}, fontsize=12, ranksep=0.3, nodesep=0.3];",
        f'node [{font}, fontsize=12, shape=box, style="rounded,filled", fillcolor=white];',
        f"edge [{font}, fontsize=10];",
    ]
    body = "".join(f"  {line}\n" for line in [*defaults, *lines])
    return f"digraph {dot(title)} {{\n{body}}}\n"
