"""A morphology's quintuples, as objects that display themselves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import overload

from crs.base.characters import counted, printable
from crs.core import system
from crs.core.sides import Side, Variable, variables_of
from crs.language.description import Description
from crs.language.notation import rule_text, side_text
from crs.lookup.readings import Meanings
from crs.render import markup
from crs.render.escaping import xml

_MOST_RULES = 40
_SOUND_RULES = "Then the sound rules, in this order:"
# The same order as in a trace.
_VARIABLE_COLOURS = (markup.BLUE, markup.PINK, markup.AMBER, markup.VIOLET)


class NumberedRule:
    """The quintuple (labels, meanings, left, right, continuations), and its index in `rules`."""

    def __init__(self, description: Description, number: int) -> None:
        self._description = description
        self._rule = rule = description.system.rules[number]
        self.number = number
        self.labels = rule.labels
        self.meanings = Meanings(description.features.ordered(rule.meanings))
        self.left = side_text(rule.left)
        self.right = side_text(rule.right)
        self.continuations = rule.continuations

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberedRule) and self._rule is other._rule

    def __hash__(self) -> int:
        return id(self._rule)

    def __repr__(self) -> str:
        return printable(rule_text(self._rule, self._description.features))

    def _repr_html_(self) -> str:
        return Rules(self._description, range(self.number, self.number + 1))._repr_html_()


class Rules(Sequence[NumberedRule]):
    """Rules in written order. A slice keeps their numbers. The whole shows the sound rules too."""

    def __init__(self, description: Description, numbers: range | None = None) -> None:
        self._description = description
        self._numbers = range(len(description.system.rules)) if numbers is None else numbers
        self._sound_rules = description.phonology.written if numbers is None else ()

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> NumberedRule: ...

    @overload
    def __getitem__(self, index: slice) -> Rules: ...

    def __getitem__(self, index: int | slice) -> NumberedRule | Rules:
        if isinstance(index, slice):
            return Rules(self._description, self._numbers[index])
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no rule {index} among {counted(len(self), 'rule')}")
        return NumberedRule(self._description, self._numbers[index])

    def __repr__(self) -> str:
        shown = self[:_MOST_RULES]
        width = len(str(max(shown._numbers, default=0)))
        lines = [f"{rule.number:>{width}}  {rule!r}" for rule in shown]
        sounds = [f"  {x.name}: {x.text}" if x.name else f"  {x.text}" for x in self._sound_rules]
        sounds = [_SOUND_RULES, *map(printable, sounds)] if sounds else []
        return "\n".join(filter(None, [*lines, self._remark(), *sounds]))

    def _repr_html_(self) -> str:
        shown = self[:_MOST_RULES]
        headings = ["", "labels", "meanings", "left", "right", "continuations"]
        rows = list(map(_cells, shown))
        if any(rule._rule.origin.note for rule in shown):
            headings.append("from")
            for row, rule in zip(rows, shown, strict=True):
                row.append(markup.aside(rule._rule.origin.note))
        table = markup.grid(headings, rows, has_row_headings=True) if rows else ""
        remark = self._remark()
        parts = [table, markup.line(markup.aside(remark)) if remark else ""]
        if sounds := [[xml(each.name), markup.word(each.text)] for each in self._sound_rules]:
            parts += [markup.line(_SOUND_RULES), markup.grid(["name", "rule"], sounds)]
        return markup.display("rules", *parts)

    def _remark(self) -> str:
        rest = len(self) - _MOST_RULES
        if rest > 0:
            return f"… and {counted(rest, 'more rule')}: take a slice, as in [40:80]"
        return "" if self or self._sound_rules else "no rules"


def side_html(side: Side, rule: system.Rule, values: Mapping[Variable, str] | None = None) -> str:
    """A side with each variable, or the value that it stands for, in a colour of its own."""
    colours = variable_colours(rule)
    pieces = (
        xml(piece)
        if isinstance(piece, str)
        else markup.tinted(repr(piece) if values is None else values[piece], colours[piece])
        for piece in side
    )
    return "".join(pieces) or xml('""')


def variable_colours(rule: system.Rule) -> dict[Variable, str]:
    variables = enumerate(variables_of(rule.left))
    return {each: _VARIABLE_COLOURS[i % len(_VARIABLE_COLOURS)] for i, each in variables}


def _cells(rule: NumberedRule) -> list[str]:
    labels, meanings, continuations = (
        xml(f"{{{','.join(names)}}}") for names in (rule.labels, rule.meanings, rule.continuations)
    )
    left, right = (side_html(side, rule._rule) for side in (rule._rule.left, rule._rule.right))
    return [str(rule.number), *map(markup.fixed, (labels, meanings, left, right, continuations))]
