"""The rest of a trace, where its entry is derived: the steps down to the entry that is listed."""

from __future__ import annotations

from collections.abc import Sequence

from crs.core.rewriting import State
from crs.explain.proofs.prover import MOST_PROOFS
from crs.explain.spans import DIM, GOOD, STRONG, Line, said
from crs.language.description import Description
from crs.language.formation.rules import ChainLink, FormationRule, Lexeme
from crs.render.trace.rows import TraceRow, remark, shorten_chains

_MOST_FOLDED = 4


def formation_rows(
    chains: Sequence[tuple[ChainLink, ...]], description: Description, is_full: bool = False
) -> list[TraceRow]:
    """A tree for each derived entry, in which chains share the steps that they end with."""
    most = MOST_PROOFS if is_full else _MOST_FOLDED
    roots: dict[Lexeme, TraceRow] = {}
    rows: dict[tuple[ChainLink, ...], TraceRow] = {}
    for chain in chains[:most]:
        entry = chain[-1].derived
        parent = roots.setdefault(entry, _row(entry, description, said("∈ D")))
        for start in reversed(range(len(chain))):
            if chain[start:] not in rows:
                verdict = said("∈ D") if start else said("∈ D, listed", GOOD)
                row = rows[chain[start:]] = _row(chain[start].base, description, verdict)
                row.arrow, row.rule = "⇐", rule_spans(chain[start].rule)
                parent.children.append(row)
            parent = rows[chain[start:]]
    for root in () if is_full else roots.values():
        shorten_chains(root)
    more = [remark("… and more ways, which `crs structure` draws", DIM)] if chains[most:] else []
    caption = TraceRow(said("Word formation", STRONG), opens_section=True)
    return [caption, *roots.values(), *more] if roots else []


def rule_spans(rule: FormationRule) -> Line:
    return said(f"derive {rule.name}: {rule.form}")


def lexeme_text(lexeme: Lexeme) -> str:
    return f"({lexeme.word}, {lexeme.label})"


def _row(lexeme: Lexeme, description: Description, verdict: Line) -> TraceRow:
    """A label is shown by its pattern's name, as in the tree above."""
    text = said(f"{lexeme.word}({description.patterns[lexeme.label].cells[0]})")
    return TraceRow(text, State(*lexeme, frozenset()), verdict=verdict, leads_to_solution=True)
