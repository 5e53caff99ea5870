"""Variables that do not mean what their author will think."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

from crs.base.characters import listed
from crs.core.sides import Variable, variables_of
from crs.errors import Place, Problem, did_you_mean
from crs.explain.mistakes.miswritten_rules import declaring, intended_type, results_of, type_fault
from crs.explain.mistakes.rule_usage import RuleUsage
from crs.explain.mistakes.written import WrittenGrammar
from crs.language.notation import side_text

_NEGATED = re.compile(r"(?:\^|!|not )\[(\w+)\]|\[!([^\W\d]{2,})\]")
_NAMING = re.compile(r"(?:not |\[\^?|[!^])?(?=<|[A-Z](?![a-zA-Z]))<?([\w-]+)>?\]?[*+?]?")


def misleading_variables(written: WrittenGrammar) -> Iterator[Problem]:
    """Types in a notation that means something else, and variables that need a type."""
    for name, place in written.variables.names.places.items():
        pattern = written.variables.variable(name, place).pattern
        if intended_type(pattern):
            yield Problem(place, *type_fault(name, pattern), "warning")
        elif fault := _foreign_notation(pattern, written):
            yield Problem(place, *fault, "warning")
    reported: set[Variable] = set()
    for block in written.blocks:
        lefts = [(form, place) for form, _, place in block.rewrites]
        lefts += [(lemma.right, lemma.place) for lemma in block.lemmas]
        for row in block.statements:
            lefts += [(x.left, x.place) for x in getattr(row, "variants", ()) if x.left]
        for form, place in lefts:
            side = written.variables.side(form, place)
            for pair in itertools.pairwise(side):
                loose = _untyped_neighbour(pair, written)
                if loose and loose not in reported:
                    reported.add(loose)
                    yield _problem(loose, side_text(side), place, written)


def _foreign_notation(pattern: str, written: WrittenGrammar) -> tuple[str, str] | None:
    """The reason and the remedy, where a type negates or refers as a regular expression cannot."""
    if negated := _NEGATED.fullmatch(pattern):
        letters = negated[1] or negated[2]
        return f"{pattern} does not mean the letters other than {letters}", f"Write [^{letters}]."
    named = _NAMING.fullmatch(pattern)
    if named and written.is_declared(named[1]) and named[1] not in written.introduced_letters:
        reason = f"a type cannot name a variable, so in {pattern}, {named[1]} is plain text"
        return reason, "List the letters themselves, as in [aeiou] or [^aeiou]."
    return None


def ambiguous_sides(written: WrittenGrammar, usage: RuleUsage) -> Iterator[Problem]:
    """Sides that match a word in several ways, through an undeclared variable."""
    for place, rules in written.lines.items():
        rule = rules[0]
        open_ended = [x for x in variables_of(rule.left) if x.pattern in (".*", ".+")]
        loose = [x for x in open_ended if x.name != "S" and not written.is_declared(x.name)]
        if len(open_ended) < 2 or not loose or rule.left == rule.right:
            continue
        words = (word for label in rule.labels for word in usage.words.get(label, ()))
        if word := next((x for x in words if len(results_of(rule, x)) > 1), None):
            problem = _problem(loose[-1], side_text(rule.left), place, written)
            message = (
                f"{problem.message}, and {word} becomes {listed(results_of(rule, word), most=4)}"
            )
            yield problem._replace(place=written.place_of_left_side(rule), message=message)


def _untyped_neighbour(
    pair: tuple[str | Variable, ...], written: WrittenGrammar
) -> Variable | None:
    """Of two untyped variables side by side, the one that was probably meant to have a type."""
    untyped = [x for x in pair if isinstance(x, Variable) and x.pattern in (".*", ".+")]
    if len(set(untyped)) < 2 or any(variable.excluded for variable in untyped):
        return None
    undeclared = [x for x in untyped if not written.is_declared(x.name)]
    return max(undeclared, key=lambda x: (x.name != "S", undeclared.index(x)), default=None)


def _problem(variable: Variable, side: str, place: Place, written: WrittenGrammar) -> Problem:
    name = variable.name.rstrip("0123456789")
    message = f"{variable!r} is not declared, so in {side} it matches any string of any length"
    remedy = did_you_mean(name, written.variables.names.places, declaring(name))
    return Problem(place, message, remedy, "warning")
