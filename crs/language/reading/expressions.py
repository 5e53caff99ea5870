"""Expressions over tables: sequence, choice, option and repetition.

Tables apply from left to right, each to the form that the last one made. With `<S>` among them they
are slots, written where their affixes stand: `subject tense <S> mood` applies mood, tense and then
subject, so Swahili pend- becomes penda, lipenda and nilipenda.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from crs.base import limits
from crs.errors import fault
from crs.language.reading.lines import Token

STEM = "<S>"
_TOKEN = re.compile(r"[()|?*+]|<S>|(?:(?!<S>)[^\s()|?*+])+")
_REMEDY = "Combine the names of tables as in: prefix* (noun | adjective) clitic?"
SEQUENCE, CHOICE = " ", "|"


class Operation(NamedTuple):
    """Expressions joined by an `operator`: SEQUENCE, CHOICE, `?`, `*` or `+`."""

    operator: str
    operands: tuple[Expression, ...]


Expression = Token | Operation


def parse_expression(text: Token) -> Expression:
    waiting = [Token("", text.place.shifted(len(text.text))), *reversed(text.find_all(_TOKEN))]
    expression = _choice(waiting, 0)
    if waiting[-1].text:
        raise fault(waiting[-1].place, f"unexpected `{waiting[-1].text}`", _REMEDY)
    if not any(names_in(expression)):
        raise fault(text.place, "expected the name of a table", _REMEDY)
    return expression


def tokens_in(expression: Expression) -> Iterator[Token]:
    if isinstance(expression, Token):
        yield expression
    else:
        for operand in expression.operands:
            yield from tokens_in(operand)


def names_in(expression: Expression) -> Iterator[str]:
    return (token.text for token in tokens_in(expression) if token.text != STEM)


def has_stem(expression: Expression) -> bool:
    return any(token.text == STEM for token in tokens_in(expression))


def in_order_of_attachment(expression: Expression) -> Expression:
    """The same without `<S>`: the slots after the stem, then those before it, each outward."""
    if isinstance(expression, Token) or not has_stem(expression):
        return expression
    operator, operands = expression
    if operator == SEQUENCE:
        at = next(number for number, each in enumerate(operands) if has_stem(each))
        operands = (*operands[at:], *map(_mirrored, reversed(operands[:at])))
    tables = tuple(in_order_of_attachment(each) for each in operands if any(names_in(each)))
    if operator == CHOICE and len(tables) < len(operands):  # one choice is the bare stem
        return Operation("?", (Operation(CHOICE, tables),))
    return Operation(operator, tables)


def expression_text(expression: Expression, within: str = CHOICE) -> str:
    """As an author writes it, for an operand of the operator `within`."""
    if isinstance(expression, Token):
        return expression.text
    operator = expression.operator
    texts = [expression_text(each, operator) for each in expression.operands]
    if operator not in (SEQUENCE, CHOICE):
        text = texts[0] + operator
        return text if within in (SEQUENCE, CHOICE) else f"({text})"
    text = (" | " if operator == CHOICE else " ").join(texts)
    return text if within == CHOICE else f"({text})"


def _mirrored(expression: Expression) -> Expression:
    if isinstance(expression, Token):
        return expression
    operands = tuple(map(_mirrored, expression.operands))
    is_sequence = expression.operator == SEQUENCE
    return Operation(expression.operator, operands[::-1] if is_sequence else operands)


def _choice(waiting: list[Token], depth: int) -> Expression:
    if depth > limits.NESTING_DEPTH:
        message = f"parentheses nested deeper than the limit of {limits.NESTING_DEPTH}"
        raise fault(waiting[-1].place, message, "Name an inner part as a table of its own.")
    choices = [_sequence(waiting, depth)]
    while waiting[-1].text == "|":
        waiting.pop()
        choices.append(_sequence(waiting, depth))
    return choices[0] if len(choices) == 1 else Operation(CHOICE, tuple(choices))


def _sequence(waiting: list[Token], depth: int) -> Expression:
    items = [_item(waiting, depth)]
    while waiting[-1].text not in ("", "|", ")"):
        items.append(_item(waiting, depth))
    if second := list(filter(has_stem, items))[1:]:
        place = next(token.place for token in tokens_in(second[0]) if token.text == STEM)
        remedy = "A word has one stem. To copy it, write a cell such as <S>-<S> in a table."
        raise fault(place, f"a second {STEM} in one sequence", remedy)
    return items[0] if len(items) == 1 else Operation(SEQUENCE, tuple(items))


def _item(waiting: list[Token], depth: int) -> Expression:
    if waiting[-1].text in ("", "|", ")", "?", "*", "+"):
        raise fault(waiting[-1].place, "expected the name of a table", _REMEDY)
    opening = waiting.pop()
    item: Expression = opening
    if opening.text.startswith("<") and opening.text != STEM:
        remedy = f"The stem's place is always written {STEM}, and a table by its bare name."
        raise fault(opening.place, f"unexpected `{opening.text}`", remedy)
    if opening.text == "(":
        item = _choice(waiting, depth + 1)
        if waiting[-1].text != ")":
            raise fault(opening.place, "this parenthesis is not closed", _REMEDY)
        waiting.pop()
    if waiting[-1].text in ("?", "*", "+"):
        if not any(names_in(item)):
            remedy = f"Put {waiting[-1].text} after the name of a table."
            raise fault(waiting[-1].place, "the stem is neither left out nor repeated", remedy)
        return Operation(waiting.pop().text, (item,))
    return item
