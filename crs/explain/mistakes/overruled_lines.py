"""Lines that another line of their block always overrules."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import prod

from crs.core.sides import Side, Variable, substitute, variables_of
from crs.errors import Problem
from crs.explain.mistakes.miswritten_rules import fits
from crs.explain.mistakes.written import WrittenGrammar
from crs.language.notation import side_text
from crs.language.reading.blocks import Block, Fill

_MOST_EXAMPLES = 2_000
# Characters for private use, each of which stands for any string but the empty one.
_FIRST_STAND_IN = 0xF0000


def shadowed_lines(written: WrittenGrammar) -> Iterator[Problem]:
    for block in written.blocks:
        yield from _preempted_rewrites(block, written)
        yield from _replaced_rows(block, written)


def _preempted_rewrites(block: Block, written: WrittenGrammar) -> Iterator[Problem]:
    """The rewrites of an alternation whose words an earlier one takes, all of them."""
    earlier: dict[Side, int] = {}
    for form, _, place in block.rewrites:
        left = written.variables.side(form, place)
        takers = [next((x for x in earlier if fits(x, word)), None) for word in _examples(left)]
        if takers and (taker := takers[0]) is not None and None not in takers:
            message = (
                f"this rewrite can never apply: {side_text(taker)}, on line {earlier[taker]}, "
                f"comes first and takes the words that match {side_text(left)}"
            )
            remedy = "An alternation applies only its first match. Put the narrower rule first."
            if taker == left:
                remedy = "For two results, write them on one line, with / between."
            yield Problem(place, message, remedy, "warning")
        if all(map(_is_plain, variables_of(left))):
            earlier.setdefault(left, place.line)


def _is_plain(variable: Variable) -> bool:
    """Whether its type is a list, or any string."""
    is_any = variable.pattern in (".*", ".+") and not variable.excluded
    return is_any or variable.members is not None


def _examples(side: Side) -> list[str]:
    """Words such that a side of plain variables that matches them all matches all this one does."""
    variables = variables_of(side)
    values = [
        sorted(variable.members)
        if variable.members is not None
        else [chr(_FIRST_STAND_IN + number), *([""] if fits((variable,), "") else [])]
        for number, variable in enumerate(variables)
    ]
    if prod(map(len, values)) > _MOST_EXAMPLES:
        return []
    return [substitute(side, dict(zip(variables, way, strict=True))) for way in product(*values)]


def _replaced_rows(block: Block, written: WrittenGrammar) -> Iterator[Problem]:
    """The rows of a table whose cells a later row fills again, all of them."""
    later: dict[frozenset[str], int] = {}
    found = []
    for row in (each for each in reversed(block.statements) if isinstance(each, Fill)):
        if row.then is not None or any(
            each.left is not None or each.marks for each in row.variants
        ):
            continue
        if row.variants and all(cell in later for cell in row.selector):
            cell = written.description.features.text(row.selector[0]) or "{}"
            message = f"this form is never used: line {later[row.selector[0]]} fills {cell} again"
            remedy = "A later row replaces an earlier one. For two forms, write FORM / FORM."
            found.append(Problem(row.place, message, remedy, "warning"))
        if not row.is_extra:
            later.update(dict.fromkeys(row.selector, row.place.line))
    return reversed(found)
