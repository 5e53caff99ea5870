"""Where a rule has all the letters of a word, and one variable's type turns it away."""

from __future__ import annotations

from typing import NamedTuple

from crs.core.sides import Variable, substitute, substitutions
from crs.core.system import Rule
from crs.errors import LimitError
from crs.language.notation import rewrite_text


class TypeRefusal(NamedTuple):
    """A rule that would make `result`, if the type of `variable` held `value`."""

    rule: Rule
    variable: Variable
    value: str
    result: str

    def brief(self) -> str:
        return f"t({self.variable.name}) refuses {self.value or 'the empty string'}"

    @property
    def clause(self) -> str:
        return f"the type of {self.variable.name}, {self.variable.pattern}, refuses {self.value!r}"

    def __str__(self) -> str:
        return f"in {rewrite_text(self.rule)} ({self.rule.origin.place}) {self.clause}"


def refusals_of(rule: Rule, word: str) -> list[TypeRefusal]:
    """The shortest value comes first: it is the letter or two that the author had in mind."""
    try:
        ways = list(substitutions(rule.left, word, typed=False))
        refusing = [[x for x, value in way.items() if not x.accepts(value)] for way in ways]
    except LimitError:
        return []
    found = [
        TypeRefusal(rule, variable, way[variable], substitute(rule.right, way))
        for way, variables in zip(ways, refusing, strict=True)
        for variable in variables
        if len(variables) == 1
        if variable.widths is None or len(way[variable]) in variable.widths
    ]
    return sorted(found, key=lambda each: len(each.value) or len(word))
