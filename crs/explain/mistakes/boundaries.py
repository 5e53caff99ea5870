"""Rules that end a derivation without the boundary, or with one too many."""

from __future__ import annotations

from collections.abc import Iterator

from crs.core.sides import literal_suffix
from crs.core.system import FINAL, Rule, System
from crs.errors import Place, Problem
from crs.explain.mistakes.written import WrittenGrammar, letters_of
from crs.language.notation import side_text

_PAPERS_BOUNDARY = "#"


def faulty_ends(written: WrittenGrammar, used: set[Place]) -> Iterator[Problem]:
    """Warnings on the last rules: a boundary that is lacking, doubled or undeclared."""
    system = written.description.system
    last = [rule for rule in system.by_continuation.get(FINAL, ()) if _is_last(rule)]
    if not system.boundary:
        yield from _undeclared_boundary(last)
        return
    is_added_early = any(_adds_boundary(x, system) for x in system.rules if not _is_last(x))
    for rule in last:
        place, suffix = rule.origin.place, literal_suffix(rule.right)
        if rule.origin.note and suffix.endswith(system.boundary * 2):
            message = f"this form ends in {system.boundary}, but a table adds the boundary itself"
            yield Problem(place, message, "Leave it out.", "warning")
        may_inherit = is_added_early and system.boundary.endswith(suffix)
        if not (suffix.endswith(system.boundary) or may_inherit or place in used):
            message = f"this rule can never finish a word: {lost_boundary(rule, system)}"
            ended = side_text(rule.right).removesuffix("$") + system.boundary
            remedy = f"If the word ends here, write {ended}. If not, continue to another label."
            yield Problem(place, message, remedy, "warning")


def lost_boundary(rule: Rule, system: System) -> str:
    """In words, that a last rule lacks the boundary."""
    return f"it goes to label 0, but {side_text(rule.right)} lacks the boundary {system.boundary}"


def _is_last(rule: Rule) -> bool:
    return rule.continuations == (FINAL,)


def _adds_boundary(rule: Rule, system: System) -> bool:
    return system.boundary in letters_of(rule.right)


def _undeclared_boundary(last: list[Rule]) -> Iterator[Problem]:
    """A rule writes the paper's # although the grammar has no `boundary` line."""
    marked = (x for x in last if literal_suffix(x.right).endswith(_PAPERS_BOUNDARY))
    if rule := next((x for x in marked if _PAPERS_BOUNDARY not in letters_of(x.left)), None):
        message = f"forms will end in {_PAPERS_BOUNDARY}, as no boundary is declared"
        remedy = f'Leave it out, or add the line: boundary "{_PAPERS_BOUNDARY}"'
        yield Problem(rule.origin.place, message, remedy, "warning")
