"""The paper's notation as runs of text with roles, which each format colours in its own way."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby

from crs.base.characters import display_width
from crs.core.rewriting import State, Step
from crs.core.sides import Side, Variable, variables_of
from crs.core.system import Rule
from crs.explain.proofs.verification import lasting_name, lasting_variable
from crs.explain.spans import Line, Span, said
from crs.language.reading.features import Features

VARIABLES = ("first", "second", "third", "fourth")
WIDTH = 80
_text_width = lru_cache(maxsize=4096)(display_width)


def plain(line: Line) -> str:
    return "".join(span.text for span in line)


def width(line: Line) -> int:
    return sum(_text_width(span.text) for span in line)


def joined(lines: Iterable[Line], gap: str = "  ") -> Line:
    result: Line = []
    for line in filter(None, lines):
        result += [*said(gap if result else ""), *line]
    return result


def wrapped(line: Line, first: Line, later: Line) -> list[Line]:
    """Break a line at spaces, but not at arrows, behind its `first` and `later` margins."""
    words: list[Line] = [[]]
    for text, role in line:
        for piece in filter(None, re.split("((?<![→ ]) +(?![→ ]))", text)):
            if piece.isspace():
                words.append([])
            words[-1].append(Span(piece, role))
    lines = [first + words[0]]
    for word in words[1:]:
        if width(lines[-1]) + width(word) > WIDTH:
            lines.append(later + word[1:])
        else:
            lines[-1] += word
    return [_merged(each) for each in lines]


def _merged(line: Line) -> Line:
    runs = groupby(line, lambda span: span.role)
    return [Span("".join(span.text for span in spans), role) for role, spans in runs]


def state_spans(
    state: State, features: Features, step: Step | None = None, is_backward: bool = False
) -> Line:
    """word(label,{meanings}), with the parts that the step's variables stand for coloured."""
    word = said(state.word)
    if step is not None:
        side = step.rule.left if is_backward else step.rule.right
        word = _side_spans(side, step.rule, step.substitution)
    return word + said(f"({state.label},{{{features.text(state.meanings)}}})")


def rewrite_spans(rule: Rule, between: str = " → ") -> Line:
    names = {variable: lasting_variable(variable) for variable in variables_of(rule.left)}
    # A letter that would read as one of the rule's variables is escaped, as in a pattern file.
    escapes = {ord(v.name): f"\\{v.name}" for v in names if v.bare and len(v.name) == 1}
    written = (
        tuple(piece.translate(escapes) if isinstance(piece, str) else piece for piece in side)
        for side in (rule.left, rule.right)
    )
    sides = (_side_spans(side, rule, names) or said('""') for side in written)
    return joined(sides, between)


def quintuple_spans(rule: Rule, features: Features) -> Line:
    opening = f"({{{','.join(rule.labels)}}}, {{{features.text(rule.meanings)}}}, "
    closing = f", {{{','.join(rule.continuations)}}})"
    return said(opening) + rewrite_spans(rule, ", ") + said(closing)


def binding_spans(step: Step) -> Line:
    bindings = (
        said(f"{lasting_name(variable)}={step.substitution[variable] or chr(34) * 2}", role)
        for variable, role in variable_roles(step.rule).items()
    )
    return joined(bindings, " ")


def variable_roles(rule: Rule) -> dict[Variable, str]:
    variables = enumerate(variables_of(rule.left))
    return {variable: VARIABLES[number % len(VARIABLES)] for number, variable in variables}


def origin_text(rule: Rule, *, is_brief: bool = False) -> str:
    """The table and cell that the author wrote, and the file and line."""
    place, note = rule.origin[:2]
    where = re.split(r"[/\\]", str(place))[-1] if is_brief else str(place)
    return f"{note} ({where})" if note else where


def _side_spans(side: Side, rule: Rule, values: dict[Variable, str]) -> Line:
    roles = variable_roles(rule)
    pieces = (said(p) if isinstance(p, str) else said(values[p], roles[p]) for p in side)
    return joined(pieces, "")
