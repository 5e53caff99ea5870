"""Common ways to miswrite a rule, each with the rule as it was probably meant.

A miswriting is blamed only where the rule does not match a word, and the reread rule does.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from crs.core.sides import (
    Side,
    Variable,
    literal_prefix,
    literal_suffix,
    matches,
    substitute,
    substitutions,
    variables_of,
)
from crs.core.system import Rule
from crs.errors import LimitError, Place
from crs.explain.mistakes.written import WrittenGrammar, letters_of
from crs.language.reading.forms import DASHES, joined

_ITEM = r"\s*['\"]?[^\W\d_]+['\"]?\s*"
_SET = re.compile(rf"\{{{_ITEM}(?:[,| ]{_ITEM})*\}}|\(?{_ITEM}(?:[, ]{_ITEM})+\)?|(['\"])\w+\1")
_LIST_IN_CLASS = re.compile(r"\[\s*\w+(?:\s*[,|]\s*\w+)+\s*\]")
_EXPRESSION = re.compile(r"\[\^?\w[\w,|]*\]|\(\w+(?:\|\w+)+\)|\{\w+(?:,\w+)+\}|\.[*+]")


class Miswriting(NamedTuple):
    """A mistake in a rule, with the rule as it was `meant` and the `place` at which to mend it.

    One that is not certain may be what the author wants. One that is not even likely is named only
    beside a word that it would match. One that is shared is mended once for all its rules.
    """

    meant: Rule
    place: Place
    reason: str
    remedy: str
    is_certain: bool = True
    is_likely: bool = True
    is_shared: bool = False


def intended_type(pattern: str) -> str | None:
    """The regular expression for a type that is written as a set or a list: {s,x,z}."""
    items = re.findall(r"\w+", pattern)
    is_long = any(len(item) > 1 for item in items)
    if pattern.startswith("not "):
        return None
    if _SET.fullmatch(pattern) or (is_long and _LIST_IN_CLASS.fullmatch(pattern)):
        return "|".join(items) if is_long else f"[{''.join(items)}]"
    return None


def type_fault(name: str, pattern: str) -> tuple[str, str]:
    """The reason and the remedy, for a pattern that has an `intended_type`."""
    is_class = pattern.startswith("[")
    matched = "only single characters" if is_class else f"only the very text {pattern}"
    reason = f"the type of {name} is a regular expression, and {pattern} matches {matched}"
    return reason, f"Write: variable {name} = {intended_type(pattern)}"


def declaring(name: str, *, is_any: bool = False) -> str:
    """The remedy for an undeclared variable."""
    if is_any:
        return f"To make it any string, add the line: variable {name} = .*"
    return f"Declare it with the letters that it stands for, as in: variable {name} = [abc]"


def miswritings_of(rule: Rule, written: WrittenGrammar) -> Iterator[Miswriting]:
    """The ways in which a rule may be miswritten: each alone, and then all at once."""
    rereadings = (_set_as_type, _expression, _bare_name, _bare_number, _undeclared, _repeated)
    found = [each for reread in rereadings if (each := reread(rule, written))]
    yield from found
    if len(found) > 1:
        for reread in rereadings:
            each = reread(rule, written)
            rule = each.meant if each else rule
        yield found[0]._replace(meant=rule)
    if not found:
        long_shots = (_run_of_letters, _marked_end, _part_of_word)
        yield from filter(None, (reread(rule, written) for reread in long_shots))


def fits(side: Side, word: str) -> bool:
    """Whether the side matches; false at a limit, since a diagnosis is not worth an error."""
    try:
        return matches(side, word)
    except LimitError:
        return False


def results_of(rule: Rule, word: str) -> list[str]:
    """What a rule makes of a word; nothing at a limit, or if its right side has a new variable."""
    if not set(variables_of(rule.right)) <= set(variables_of(rule.left)):
        return []
    try:
        return list(
            dict.fromkeys(substitute(rule.right, x) for x in substitutions(rule.left, word))
        )
    except LimitError:
        return []


def _set_as_type(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`variable S = {s,x,z}`, for one of these letters."""
    meant = {
        variable: Variable(variable.name, pattern)
        for variable in variables_of(rule.left)
        if (pattern := intended_type(variable.pattern))
    }
    if not meant:
        return None
    first = next(iter(meant))
    name, place = written.declaration_of(first)
    return Miswriting(_retyped(rule, meant), place, *type_fault(name, first.pattern))


def _run_of_letters(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`variable S = sxz`, for one of these letters."""
    variable = next((x for x in variables_of(rule.left) if x.pattern[2:].isalpha()), None)
    if variable is None or not variable.pattern.isalpha():
        return None
    name, place = written.declaration_of(variable)
    meant = _retyped(rule, {variable: Variable(name, f"[{variable.pattern}]")})
    reason = f"the type of {name} is the one string {variable.pattern}"
    remedy = f"For any one of these letters, write [{variable.pattern}]."
    return Miswriting(meant, place, reason, remedy, is_certain=False, is_likely=False)


def _marked_end(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`<S>k#`, where the word has no such mark."""
    mark = written.description.system.boundary or "#"
    if not literal_suffix(rule.left).endswith(mark):
        return None
    meant = rule._replace(
        left=joined((*rule.left[:-1], literal_suffix(rule.left).removesuffix(mark)))
    )
    reason = f"the word has no {mark} here, and a side reaches to its end without one"
    return Miswriting(
        meant, rule.origin.place, reason, "Leave it out.", is_certain=False, is_likely=False
    )


def _part_of_word(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`y -> ies`, as a sound rule is written."""
    is_open = any(variable.members is None for variable in variables_of(rule.left))
    if is_open or rule.origin.sides or letters_of(rule.left) in written.description.dictionary:
        return None
    rest = Variable("S", ".+")
    meant = _changed(rule, lambda side: (rest, *side))
    reason = "a side matches the whole word, and never just a part"
    remedy = "Put a variable for the rest of the word on both sides."
    return Miswriting(meant, rule.origin.place, reason, remedy, is_certain=False, is_likely=False)


def _expression(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`-[sxz]`: a regular expression in a side."""
    texts = [x for piece in rule.left if isinstance(piece, str) for x in _EXPRESSION.findall(piece)]
    if not texts:
        return None
    patterns = {text: intended_type(text) or text for text in texts}
    name = next((x for x in "XYZWUT" if not written.is_declared(x)), "Other")
    reason = f"in a side, {texts[0]} is plain text and no regular expression"
    remedy = f"Declare `variable {name} = {patterns[texts[0]]}`, and write <{name}> on both sides."
    meant = _with_variables(rule, {text: Variable(text, patterns[text]) for text in texts})
    return Miswriting(meant, rule.origin.place, reason, remedy)


def _bare_name(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`-Sib`: a variable's long name without its angle brackets."""
    left, right = letters_of(rule.left), letters_of(rule.right)
    if len(left) < 2 or len(right) < 2:
        return None
    names = [x for x in written.variables.names.places if len(x) > 1 and x in left and x in right]
    if not names:
        return None
    place = rule.origin.place
    meant = _with_variables(rule, {x: written.variables.variable(x, place) for x in names})
    reason = f"without angle brackets, {names[0]} is just those letters, and not the variable"
    return Miswriting(meant, place, reason, f"Write <{names[0]}>.", is_certain=False)


def _bare_number(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`C1` is read as the variable C and then the digit."""
    numbered: dict[str, Variable] = {}

    def reread(side: Side) -> Side:
        pieces = list(side)
        for index, (before, piece) in enumerate(itertools.pairwise(side)):
            if isinstance(before, Variable) and isinstance(piece, str) and piece[0].isdecimal():
                name = before.name + piece[0]
                pieces[index] = numbered.setdefault(name, Variable(name, before.pattern))
                pieces[index + 1] = piece[1:]
        return joined(pieces)

    left = reread(rule.left)
    if not numbered:
        return None
    name = next(iter(numbered))
    reason = f"without angle brackets, {name} is the variable {name[:-1]} and the digit {name[-1]}"
    meant = rule._replace(left=left, right=reread(rule.right))
    return Miswriting(meant, rule.origin.place, reason, f"Write <{name}>.", is_certain=False)


def _undeclared(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """A capital or the paper's `-` that stands on both sides, as a variable would."""
    prefix, right = literal_prefix(rule.left), letters_of(rule.right)
    names = [x for x in dict.fromkeys(letters_of(rule.left)) if x.isupper() and x in right]
    names = [x for x in names if x not in written.introduced_letters]
    if prefix.startswith(DASHES) and prefix[0] in right:
        names.insert(0, prefix[0])
    names = [name for name in names if not written.is_declared(name)]
    if not names or (prefix and any(x.startswith(prefix) for x in written.description.dictionary)):
        return None
    name = names[0]
    reason = f"{name} is not declared as a variable, so it stands for the character {name}"
    remedy = declaring(name, is_any=prefix.startswith(name))
    meant = _with_variables(rule, {x: Variable(x, ".*" if x in DASHES else ".+") for x in names})
    return Miswriting(
        meant, rule.origin.place, reason, remedy, is_certain=name in DASHES, is_shared=True
    )


def _repeated(rule: Rule, written: WrittenGrammar) -> Miswriting | None:
    """`<S><C><C>`, for two consonants that may differ."""
    variable = next((x for x in variables_of(rule.left) if rule.left.count(x) > 1), None)
    if variable is None:
        return None
    name, count = variable.name.rstrip("0123456789"), rule.left.count(variable)
    copies = [Variable(f"{name}{n + 1}", variable.pattern, variable.excluded) for n in range(count)]

    def untied(side: Side) -> Side:
        waiting = iter(copies)
        return tuple(next(waiting, copies[-1]) if x is variable else x for x in side)

    reason = f"{variable!r} stands for the same string each time that it occurs"
    remedy = f"For two that may differ, number them: <{name}1> and <{name}2>."
    return Miswriting(_changed(rule, untied), rule.origin.place, reason, remedy, is_certain=False)


def _changed(rule: Rule, change: Callable[[Side], Side]) -> Rule:
    return rule._replace(left=change(rule.left), right=change(rule.right))


def _retyped(rule: Rule, meant: dict[Variable, Variable]) -> Rule:
    return _changed(
        rule, lambda side: tuple(x if isinstance(x, str) else meant.get(x, x) for x in side)
    )


def _with_variables(rule: Rule, variables: dict[str, Variable]) -> Rule:
    """The rule with variables in the place of these texts."""
    texts = re.compile(f"({'|'.join(map(re.escape, sorted(variables, key=len, reverse=True)))})")

    def reread(side: Side) -> Side:
        pieces: list[str | Variable] = []
        for piece in side:
            is_text = isinstance(piece, str)
            pieces += [variables.get(x, x) for x in texts.split(str(piece))] if is_text else [piece]
        return joined(pieces)

    return _changed(rule, reread)
