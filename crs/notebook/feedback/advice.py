"""One remark for each cause of a check's findings."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

from crs.base.characters import listed
from crs.errors import Place
from crs.explain.why.inquiry import Explanation
from crs.notebook.checking.findings import Finding, Remark
from crs.notebook.checking.own_text import InducedSource
from crs.notebook.feedback import given_forms, missing_forms, wrong_forms
from crs.notebook.feedback.edits import LineEdit
from crs.notebook.feedback.evidence import Cause, CheckEvidence, FaultyCell, faulty_cells
from crs.notebook.feedback.trials import Trials, subject_of

_Group = list[tuple[FaultyCell, Cause]]
_MOST_LINES, _MOST_OTHERS = 4, 6


def mending_edits(
    evidence: CheckEvidence, trials: Trials, findings: Sequence[Finding]
) -> dict[Hashable, LineEdit]:
    """Try edits, and first those of the lines that the findings themselves point to."""
    cells = faulty_cells(findings)
    is_derived = evidence.description.formation is not None
    if not is_derived and any(missing_forms.unknown_name(evidence, x) for x in cells if x.missing):
        return {}  # no edit declares a name
    suspects = {line for each in findings if isinstance(each, Remark) for line in each.lines}
    suspects.update(evidence.noted, *(_cause(evidence, cell).lines for cell in cells))
    suspects.update(*(evidence.own.derivations_within(cell.lemma) for cell in cells))
    suspects.update(evidence.never_right)
    return trials.mending(cells, suspects)


def remarks_by_edits(
    evidence: CheckEvidence, edits: Mapping[Hashable, LineEdit], findings: Sequence[Finding]
) -> list[Remark]:
    """A remark for each mistake that edits undo. `edits` has one for each finding's subject."""
    groups: dict[str, _Group] = {}
    for cell in faulty_cells(findings):
        edit = edits[subject_of(cell.first)]
        groups.setdefault(edit.diagnosis, []).append((cell, _mended(evidence, cell, edit)))
    remarks = {key: _remark(x, [y for _, z in x for y in z.lines]) for key, x in groups.items()}
    for plain in (each for each in findings if isinstance(each, Remark) and each.text):
        diagnosis, lines, *_ = edits[plain.text]
        text = f"{plain.text} The cause: {diagnosis}."
        remarks.setdefault(diagnosis, Remark(text, lines))
    return list(remarks.values())


def remarks_on(evidence: CheckEvidence, findings: Sequence[Finding]) -> list[Remark]:
    """A remark for each cause that the derivations show."""
    causes = [(cell, _cause(evidence, cell)) for cell in faulty_cells(findings)]
    # A form under the wrong meanings is missing in one cell, and is the same fault in the other.
    misplaced = {(x.lemma, x.first.form) for x, y in causes if y.is_about_meanings}
    groups: dict[Hashable, _Group] = {}
    for cell, cause in causes:
        if cell.missing or any((x.lemma, x.form) not in misplaced for x in cell.extra):
            groups.setdefault(cause.key, []).append((cell, cause))
    kept = _without_effects(evidence, _joined(list(groups.values())))
    remarks = [_remark(group, _lines_of(group)) for group in kept]
    blamed = [list(each.lines) for each in remarks]
    plain = [each for each in findings if isinstance(each, Remark) and each.text]
    plain = [
        x for x in plain if not (x.waits and remarks) and not (x.repeats and x.lines in blamed)
    ]
    return [*plain, *remarks]


def _mended(evidence: CheckEvidence, cell: FaultyCell, edit: LineEdit) -> Cause:
    """The mistake that an edit undoes. If it is an order, `why` can name the interaction."""
    reason, cited = evidence.for_student(cell.first.reason) if cell.missing else ("", [])
    if " comes before " not in reason or set(cited) != set(edit.lines):
        reason = f"{wrong_forms.statement(evidence, cell)}: {edit.diagnosis}"
    return Cause.at(reason, edit.lines)


def _cause(evidence: CheckEvidence, cell: FaultyCell) -> Cause:
    """The first diagnosis that fits, from the surest to the most general."""
    source = evidence.description.recipe.patterns[-1]
    if isinstance(source, InducedSource):
        return given_forms.in_table(evidence, cell, source.forms)
    if (
        evidence.own.is_bundled
        and evidence.interpreter.knows(cell.lemma)
        and isinstance(cell.first.why, Explanation)
    ):
        remedy = "Give the word another pattern, or another model"
        return Cause(f"{wrong_forms.statement(evidence, cell)}. {remedy}", (), cell.lemma)
    has_form = cell.extra or evidence.right_readings(cell.lemma, cell.first.cell)
    return (
        (missing_forms.unknown_name(evidence, cell) if cell.missing else None)
        or wrong_forms.stopped_search(evidence, cell)
        or wrong_forms.other_pattern(evidence, cell)
        or (missing_forms.under_other_meanings(evidence, cell) if cell.missing else None)
        or (wrong_forms.wrong_form if has_form else missing_forms.no_form)(evidence, cell)
    )


def _joined(groups: list[_Group]) -> list[_Group]:
    """Causes with lines in common are most likely one mistake, which the narrowest tells best."""
    joined: list[_Group] = []
    for group in sorted(groups, key=_breadth):
        lines = set(_lines_of(group))
        shown = ((set(_lines_of(each)), each) for each in joined)
        if earlier := next(
            (y for x, y in shown if x and lines and (x <= lines or lines <= x)), None
        ):
            earlier += group
        else:
            joined.append(group)
    return sorted(joined, key=groups.index)


def _without_effects(evidence: CheckEvidence, groups: list[_Group]) -> list[_Group]:
    """Wrong forms that all pass through a line which never works belong to that line's remark."""
    kept = list(groups)
    for group in reversed(groups):
        made = [evidence.derivation(cell.extra[0]) if cell.extra else None for cell, _ in group]
        used = [set(evidence.used_by(each) if each else ()) for each in made]
        idle = {x for x in set.intersection(*used) if not evidence.has_given_right_forms(x)}
        others = (each for each in kept if each is not group)
        if cause := next((each for each in others if idle.intersection(_lines_of(each))), None):
            kept.remove(group)
            cause += group
    return kept


def _breadth(group: _Group) -> int:
    return 0 if group[0][1].is_about_meanings else len(_lines_of(group))


def _lines_of(group: _Group) -> list[Place]:
    """A slip of meanings may stand on several lines. Any other cause has its first cell's."""
    causes = [cause for _, cause in group if cause.is_about_meanings] or [group[0][1]]
    return list(dict.fromkeys(line for cause in causes for line in cause.lines))


def _remark(group: _Group, lines: Sequence[Place]) -> Remark:
    (first, cause), *rest = group
    verdict = f"missing {first.lacked}" if first.missing else f"overgenerated {first.made}"
    if not first.first.form:
        verdict = "stopped"
    others = listed((_in_brief(cell, first) for cell, _ in rest if cell.lemma), most=_MOST_OTHERS)
    return Remark(
        cause.text,
        list(dict.fromkeys(lines))[:_MOST_LINES],
        "wrong" if first.missing and first.extra else verdict,
        f"Likewise {others}." if others else "",
        first.first.why if isinstance(first.first.why, Explanation) else None,
    )


def _in_brief(cell: FaultyCell, first: FaultyCell) -> str:
    if cell.missing and cell.extra:
        is_same = (cell.made, cell.lacked) == (first.made, first.lacked)
        return f"{cell.made} for {cell.lacked}" + (f" {{{cell.meanings}}}" if is_same else "")
    if cell.missing:
        return f"{'no ' if first.extra else ''}{cell.lacked} {{{cell.meanings}}}"
    return f"{'needless ' if first.missing else ''}{cell.made or cell.lemma} {{{cell.meanings}}}"
