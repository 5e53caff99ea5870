"""Which sound rule is to blame for a wrong form, where `why` has found no repair."""

from __future__ import annotations

from crs.base.characters import listed
from crs.explain.proofs.prover import Derivation
from crs.notebook.checking.rule_order import only_removes_boundary
from crs.notebook.feedback import letters
from crs.notebook.feedback.evidence import Cause, CheckEvidence, FaultyCell
from crs.phonology.cascade import SoundDerivation
from crs.phonology.patterns import heads
from crs.phonology.rules import Application, SoundRule


def by_sounds(
    evidence: CheckEvidence,
    cell: FaultyCell,
    said: str,
    derivation: Derivation,
    sounds: SoundDerivation,
) -> Cause:
    """The rule that wrote the wrong letters or, if a change is lacking, one that could make it."""
    plain, steps = (
        said,
        [f"{''.join(each.after)} ({each.rule.title})" for each in sounds.applications],
    )
    said += f". Its derivation is {' → '.join([sounds.underlying, *steps])}"
    has, should = letters.differing(sounds.surface, [each.form for each in cell.missing])[1:]
    real = [each for each in sounds.applications if not only_removes_boundary(each.rule)]
    making = [each.rule for each in real if _makes(each, has, should)]
    lines = evidence.own.among(each.place for each in making)
    if evidence.warned and all(map(evidence.has_given_right_forms, lines)):
        return evidence.as_warned(plain, evidence.warned[0])
    if making:
        titles = listed((each.title for each in making), "or")
        return Cause.at(f"{said}: either {titles} is wrong for it, or a rule is lacking", lines)
    # A change is lacking: the row is wrong, or else a rule that has not applied.
    rows = [x for x in evidence.lines_of(derivation)[-1:] if not evidence.has_given_right_forms(x)]
    applied = {each.rule.place for each in real}
    written = evidence.description.phonology.written
    idle = [x for x in written if x.place not in applied and not only_removes_boundary(x)]
    lines = evidence.own.among(x.place for x in idle if _could_change(x, has))
    naming = evidence.own.among(x.place for x in idle if has in x.letters)
    lines = lines or [each for each in naming if not evidence.has_given_right_forms(each)]
    change = f"changes {has} to {should}" if has and should else f"takes out {has}"
    said += f": no rule {change if has else f'puts in {should}'}"
    return Cause(said, list(dict.fromkeys([*rows, *lines])), tuple(lines))


def _could_change(rule: SoundRule, has: str) -> bool:
    """Whether a rule's target has these letters, or it inserts where some are lacking."""
    if not has:
        return not all(change.target for change in rule.changes)
    firsts = [first for change in rule.changes for first, _ in heads(change.target)]
    return any(x.is_open or any(y.startswith(has[0]) for y in x.listed) for x in firsts)


def _makes(application: Application, has: str, should: str) -> bool:
    """Whether a rule wrote some of the wrong letters, or took out some of the right ones."""
    for start, end, output in application.sites:
        before = "".join(application.before[start:end])
        if set(has) & set("".join(output)) or set(should) & set(before):
            return True
    return False
