"""Tables as position classes: the chart of a template, and slots that are written in reverse.

`table verb = subject tense object? <S> mood` has five columns. The one for tense lists the affixes
of that table with their meanings: li- for pst, na- for pres.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from crs.errors import Problem
from crs.language.reading.blocks import LEMMA, Block, Fill, Variant
from crs.language.reading.expressions import (
    SEQUENCE,
    STEM,
    Expression,
    Operation,
    expression_text,
    has_stem,
    tokens_in,
)
from crs.language.reading.forms import Form, references_of
from crs.language.reading.lines import Token
from crs.language.tables.layouts import Row
from crs.language.tables.steps import Tables

ZERO = "∅"


class Filler(NamedTuple):
    """One row of a slot: ni- for p1."""

    affix: str
    meanings: str


class Slot(NamedTuple):
    """`position` counts from the stem, which has 0. `mark` is the `?`, `*` or `+` after it."""

    name: str
    position: int
    mark: str
    fillers: tuple[Filler, ...]


Template = tuple[Slot, ...]


def templates_of(tables: Tables) -> dict[str, Template]:
    """The slots of each table that is, or extends, a sequence of others."""
    templates = {}
    for block in tables.blocks.values():
        name = Token(block.name, block.place)
        if block.kind == "table" and (sequence := _sequence_of(tables, name)):
            slots = _slots_of(tables, sequence)
            at = next(number for number, each in enumerate(slots) if _is_stem(each))
            templates[block.name] = tuple(
                _slot(tables, each, number - at) for number, each in enumerate(slots)
            )
    return templates


def reversed_prefixes(tables: Tables) -> Iterator[Problem]:
    """Warnings of prefix tables that follow one another with no `<S>` to say what is meant."""
    for block in tables.blocks.values():
        for expression in expressions_of(block):
            for sequence in () if has_stem(expression) else _sequences_in(expression):
                pairs = pairwise(sequence.operands)
                pair = next((p for p in pairs if all(_is_prefixing(tables, x) for x in p)), None)
                if pair:
                    yield _reversal(tables, sequence, *pair)


def expressions_of(block: Block) -> list[Expression]:
    fills = (each for each in block.statements if isinstance(each, Fill))
    return [each for each in (block.then, *(fill.then for fill in fills)) if each]


def _reversal(tables: Tables, sequence: Operation, inner: Expression, outer: Expression) -> Problem:
    first, second = (expression_text(each, SEQUENCE) for each in (inner, outer))
    prefixes = [each for each in sequence.operands if _is_prefixing(tables, each)]
    others = [each for each in sequence.operands if each not in prefixes]
    stem = Token(STEM, next(tokens_in(inner)).place)
    as_written, as_it_is = (
        expression_text(Operation(SEQUENCE, (*order, stem, *others)))
        for order in (prefixes, prefixes[::-1])
    )
    message = f"the prefixes of {second} will stand before those of {first}, which attach earlier"
    remedy = (
        f"Mark the stem's place. For slots in the order written: {as_written}. "
        f"To keep the present forms: {as_it_is}"
    )
    return Problem(stem.place, message, remedy, "warning")


def _sequences_in(expression: Expression) -> Iterator[Operation]:
    if isinstance(expression, Operation):
        if expression.operator == SEQUENCE:
            yield expression
        for operand in expression.operands:
            yield from _sequences_in(operand)


def _sequence_of(tables: Tables, name: Token) -> Operation | None:
    """The sequence after the `=` of a table or of its nearest ancestor that has one."""
    for block in reversed(tables.lineage(name)):
        if isinstance(block.expression, Operation) and block.expression.operator == SEQUENCE:
            return block.expression
        if block.expression:
            break
    return None


def _slots_of(tables: Tables, sequence: Operation) -> list[Expression]:
    """The operands in the order of the word, with the stem among them."""
    stem = Token(STEM, next(tokens_in(sequence)).place)
    if not has_stem(sequence):
        before = [each for each in sequence.operands if _is_prefixing(tables, each)]
        return [*before[::-1], stem, *(each for each in sequence.operands if each not in before)]
    slots: list[Expression] = []
    for operand in sequence.operands:
        if isinstance(operand, Token) or not has_stem(operand):
            slots.append(operand)
        elif operand.operator == SEQUENCE:
            slots += _slots_of(tables, operand)
        else:  # a choice among templates is one column
            slots += [stem, operand]
    return slots


def _is_stem(expression: Expression) -> bool:
    return isinstance(expression, Token) and expression.text == STEM


def _slot(tables: Tables, expression: Expression, position: int) -> Slot:
    if _is_stem(expression):
        return Slot("stem", 0, "", ())
    mark = ""
    if isinstance(expression, Operation) and expression.operator in "?*+":
        mark, expression = expression.operator, expression.operands[0]
    fillers = (
        Filler(_affix(row.variant), tables.features.text(row.meanings))
        for row in _rows(tables, expression)
    )
    return Slot(expression_text(expression), position, mark, tuple(dict.fromkeys(fillers)))


def _rows(tables: Tables, expression: Expression) -> Iterator[Row]:
    """The rows of the tables that an expression names, and of those that they stand for."""
    for name in tokens_in(expression):
        if name.text != STEM and tables.block(name).kind == "table":
            for row in tables.layouts.of(tables.lineage(name)).rows:
                if row.block.expression and row.variant.right == (LEMMA,) and row.then:
                    yield from _rows(tables, row.block.expression)
                else:
                    yield row


def _is_prefixing(tables: Tables, expression: Expression) -> bool:
    """Whether some of the forms have a prefix, and none has a suffix alone."""
    forms = [row.variant.right for row in _rows(tables, expression) if not row.variant.left]
    affixed = [form for form in forms if references_of(form) and len(form) > 1]
    return bool(affixed) and all(isinstance(form[0], str) for form in affixed)


def _affix(variant: Variant) -> str:
    """ni-, -a or ge-…-t, where a form only adds letters; otherwise the cell as it is written."""
    stems = [piece for piece in variant.right if not isinstance(piece, str)]
    if variant.left is not None:
        return f"{form_text(variant.left)} → {form_text(variant.right)}"
    if len(stems) != 1 or stems[0].filters:
        return form_text(variant.right)
    at = variant.right.index(stems[0])
    prefix = form_text(variant.right[:at]).rstrip("+-")
    suffix = form_text(variant.right[at + 1 :]).lstrip("+-")
    if prefix and suffix:
        return f"{prefix}-…-{suffix}"
    if prefix:
        return f"{prefix}-"
    return f"-{suffix}" if suffix else ZERO


def form_text(form: Form) -> str:
    return "".join(map(str, form))
