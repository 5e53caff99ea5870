"""Expressions over tables: sequence, choice, option and repetition."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from crs.base import limits
from crs.errors import fault
from crs.language.reading.lines import Token

_TOKEN = re.compile(r"[()|?*+]|[^\s()|?*+]+")
_REMEDY = "Combine the names of tables as in: prefix* (noun | adjective) clitic?"
SEQUENCE, CHOICE = " ", "|"


class Operation(NamedTuple):
    """`operator` is SEQUENCE, CHOICE, `?`, `*` or `+`."""

    operator: str
    operands: tuple[Expression, ...]


Expression = Token | Operation


def parse_expression(text: Token) -> Expression:
    waiting = [Token("", text.place.shifted(len(text.text))), *reversed(text.find_all(_TOKEN))]
    expression = _choice(waiting, 0)
    if waiting[-1].text:
        raise fault(waiting[-1].place, f"unexpected `{waiting[-1].text}`", _REMEDY)
    return expression


def names_in(expression: Expression) -> Iterator[str]:
    if isinstance(expression, Token):
        yield expression.text
    else:
        for operand in expression.operands:
            yield from names_in(operand)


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
    return items[0] if len(items) == 1 else Operation(SEQUENCE, tuple(items))


def _item(waiting: list[Token], depth: int) -> Expression:
    if waiting[-1].text in ("", "|", ")", "?", "*", "+"):
        raise fault(waiting[-1].place, "expected the name of a table", _REMEDY)
    opening = waiting.pop()
    item: Expression = opening
    if opening.text == "(":
        item = _choice(waiting, depth + 1)
        if waiting[-1].text != ")":
            raise fault(opening.place, "this parenthesis is not closed", _REMEDY)
        waiting.pop()
    if waiting[-1].text in ("?", "*", "+"):
        return Operation(waiting.pop().text, (item,))
    return item
