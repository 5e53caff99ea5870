"""A user's rules that expect finished words from a library which now hands on underlying forms.

A table of cases once handed on okulda, and now hands on okul+DA for the sound rules to
settle. A user's `<S>da -> <S>'da` after it would match nothing, and leave a wrong form.
"""

from __future__ import annotations

from collections.abc import Sequence

from crs.base.graphs import reachable
from crs.core.sides import Side
from crs.core.system import Rule
from crs.errors import fault
from crs.language.reading.declarations import Declarations
from crs.language.reading.forms import Variables


def require_no_look_at_underlying(
    declarations: Declarations, variables: Variables, rules: Sequence[Rule]
) -> None:
    """Refuse such a rule, unless the user's files show that they know of the underlying forms."""
    scopes = declarations.scopes
    for line, library in scopes.lines("underlying"):
        marks, _, remedy = line.text.partition("=")
        boundary, *symbols = marks.split()
        users = [rule for rule in rules if rule.origin.place.file not in scopes.library_of]
        if not users or scopes.of_users(declarations.of("phonology")):
            continue
        if any(boundary in _letters(rule.left + rule.right) for rule in users):
            continue
        later = _labels_after(boundary, rules)
        for rule in users:
            letters = _letters(rule.left)
            if later.isdisjoint(rule.labels) or any(each in letters for each in symbols):
                continue
            if letters or _has_own_type(rule.left, variables):
                message = (
                    f"this rule looks at what a table of {library.rest.text} hands on: a finished "
                    f"word in one release, but today a form with {boundary} for the sound rules"
                )
                raise fault(rule.origin.place, message, remedy.strip())


def _labels_after(boundary: str, rules: Sequence[Rule]) -> set[str]:
    """The labels that a word can reach once a rule has written the boundary."""
    onward: dict[str, list[str]] = {}
    for rule in rules:
        for label in rule.labels:
            onward.setdefault(label, []).extend(rule.continuations)
    marking = (rule for rule in rules if boundary in _letters(rule.right))
    starts = [label for rule in marking for label in rule.continuations]
    return set(reachable(starts, lambda label: onward.get(label, ())))


def _letters(side: Side) -> str:
    return "".join(piece for piece in side if isinstance(piece, str))


def _has_own_type(side: Side, variables: Variables) -> bool:
    typed = (x for x in side if not isinstance(x, str) and x.pattern not in (".*", ".+"))
    return any(variables.scopes.is_users(each.name) for each in typed)
