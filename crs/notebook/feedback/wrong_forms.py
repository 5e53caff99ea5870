"""Which of the student's lines is to blame for a form that should not have been made.

    žena ──lemma <S>a──► žen ──dat <S>um──► ženum          wanted: ženám

Each letter of a form is the lemma's, or was written by one step. The forms differ in the *u*, which
the row for the dative wrote. Where the wrong letters are the lemma's own, a change is lacking, and
the line to show is the one that wrong forms use most and right ones least.
"""

from __future__ import annotations

from os.path import commonprefix

from crs.base.characters import listed
from crs.core.rewriting import Step
from crs.errors import CrsError, LimitError, Place
from crs.explain.proofs.prover import Derivation
from crs.lookup.search.label_graph import cycle_text, cycles
from crs.notebook.feedback.evidence import Cause, Evidence, FaultyCell
from crs.notebook.rule_order import only_removes_boundary
from crs.phonology.cascade import SoundDerivation

_MOST_PATTERNS = 40
_SMALL_CHANGE = 2


def stopped_search(evidence: Evidence, cell: FaultyCell) -> Cause | None:
    """A search that met a limit, as it does where a cell has no end of forms."""
    if not isinstance(cell.first.why, LimitError):
        return None
    system = evidence.description.system
    rounds = cycles(system, evidence.interpreter.labels(cell.lemma))
    labels = {label for each in rounds for label in each}
    if not labels:
        return Cause(cell.first.reason, (), LimitError)
    looping = (x for y in labels for x in system.by_label[y] if labels & set(x.continuations))
    text = f"{cell} has no end of forms: it can repeat the cycle {cycle_text(system, rounds[0])}"
    return Cause(text, evidence.own.among(sorted(x.origin.place for x in looping)), LimitError)


def other_pattern(evidence: Evidence, cell: FaultyCell) -> Cause | None:
    """The entry is to blame if, under another pattern, all that is asked of the lemma is right."""
    lemma, patterns = cell.lemma, evidence.description.patterns
    lines, has = evidence.own.entries(lemma), evidence.interpreter.labels(lemma)
    required = evidence.required_entry(lemma)
    if (
        not lines
        or len(patterns) > _MOST_PATTERNS
        or [patterns[x].cells for x in has] == [required]
    ):
        return None
    if required or any(_would_be_right(evidence, lemma, [each]) for each in patterns):
        remedy = "its entry has the wrong pattern" if len(has) == 1 else "it has an entry too many"
    elif not cell.extra and any(_would_be_right(evidence, lemma, [*has, x]) for x in patterns):
        remedy = "it needs a second entry, with another pattern"
    else:
        return None
    return Cause(f"{statement(evidence, cell)}: {remedy}", lines, lemma)


def wrong_form(evidence: Evidence, cell: FaultyCell) -> Cause:
    """A cell that has a form, but the wrong one, or one too many or too few."""
    said = statement(evidence, cell)
    reason, cited = evidence.for_student(cell.first.reason) if cell.missing else ("", [])
    if warned := [each for each in evidence.warned if each in cited]:
        return evidence.as_warned(said, warned[0])
    if because := reason.partition(": ")[2]:
        said += f": {because}"
    found = cell.extra or evidence.right_readings(cell.lemma, cell.first.cell)
    derivation = evidence.derivation(found[0])
    if cited or derivation is None:
        return Cause.at(said, cited or evidence.start_of(cell.lemma))
    if derivation.sounds and cell.missing and cell.extra:
        return _by_sounds(evidence, said, derivation, derivation.sounds)
    if again := _going_round(evidence, derivation):
        return Cause.at(
            f"{said}. This rule sends the word back to a label that it has passed", again
        )
    if cell.missing and cell.extra:
        return _by_letters(evidence, cell, said, derivation)
    if cell.missing:
        rows = evidence.own.among(x.rule.origin.place for x in derivation.steps if x.rule.meanings)
        return Cause.at(said, rows[-1:] or evidence.start_of(cell.lemma))
    return Cause.at(said, _most_suspect(evidence, derivation) or evidence.start_of(cell.lemma))


def statement(evidence: Evidence, cell: FaultyCell) -> str:
    """What a cell gives, and how that differs from what it should."""
    right = listed(x.form for x in evidence.right_readings(cell.lemma, cell.first.cell))
    if cell.missing and cell.extra:
        return f"{cell} gives {cell.made}, not {cell.lacked}"
    if cell.missing:
        return (
            f"{cell} gives {right}, but lacks the variant {cell.lacked}"
            if right
            else f"{cell} has no form"
        )
    if right:
        return f"{cell} gives {cell.made} as well as {right}, since every rule that fits applies"
    cells = [meanings for meanings, line in evidence.required(cell.lemma) if line.wanted]
    foreign = cell.first.cell.difference(evidence.inherent(cell.lemma), *cells)
    fault = "which it should not"
    if cells and foreign and evidence.is_complete(cell.lemma):
        fault = f"but it should have no form with {listed(sorted(foreign), 'or')}"
    elif fuller := next((each for each in cells if each > cell.first.cell), None):
        lacking = ",".join(sorted(fuller - cell.first.cell))
        fault = f"but should go on to take further meanings, such as {lacking}"
    return f"{cell} gives {cell.made}, {fault}"


def _would_be_right(evidence: Evidence, lemma: str, labels: list[str]) -> bool:
    interpreter, required = evidence.interpreter, evidence.required(lemma)
    try:
        made = {
            (each.meanings - interpreter.completed(label, frozenset()), each.form)
            for label in labels
            for each in interpreter.first_paradigm(lemma, label)
        }
    except CrsError:
        return False
    inherent = frozenset().union(*(interpreter.completed(x, frozenset()) for x in labels))
    for meanings, line in required:
        forms = {form for cell, form in made if cell == meanings - inherent}
        if forms & set(line.banned) or (line.wanted is not None and forms != set(line.wanted)):
            return False
    named = {meanings - inherent for meanings, _ in required}
    has_others = evidence.is_complete(lemma) and any(x not in named for x, _ in made)
    # One cell alone may come out right by chance.
    return len(required) + evidence.is_complete(lemma) > 1 and not has_others


def _by_sounds(
    evidence: Evidence, said: str, derivation: Derivation, sounds: SoundDerivation
) -> Cause:
    steps = [f"{''.join(each.after)} ({each.rule.title})" for each in sounds.applications]
    said += f". Its derivation is {' → '.join([sounds.underlying, *steps])}"
    changing = [each.rule for each in sounds.applications if not only_removes_boundary(each.rule)]
    rows = [x for x in evidence.lines_of(derivation)[-1:] if not evidence.has_given_right_forms(x)]
    if changing:
        return Cause.at(said, [*rows, *evidence.own.among(rule.place for rule in changing)])
    if evidence.warned:
        return evidence.as_warned(said, evidence.warned[0])
    return Cause(f"{said}: no rule changes a sound", rows, tuple(rows))


def _going_round(evidence: Evidence, derivation: Derivation) -> list[Place]:
    """The student's step that returns to a label, if no right form takes it."""
    passed = {derivation.label}
    for step in derivation.steps:
        lines = evidence.own.among([step.rule.origin.place])
        if step.state.label in passed and lines and step.rule.meanings:
            return [each for each in lines if not evidence.has_given_right_forms(each)]
        passed.add(step.state.label)
    return []


def _by_letters(evidence: Evidence, cell: FaultyCell, said: str, derivation: Derivation) -> Cause:
    made = derivation.form
    wanted = max((x.form for x in cell.missing), key=lambda x: len(commonprefix([x, made])))
    start = len(commonprefix([made, wanted]))
    shared = len(commonprefix([made[start:][::-1], wanted[start:][::-1]]))
    has, should = made[start : len(made) - shared], wanted[start : len(wanted) - shared]
    writers = _writers(derivation)
    around = writers[start : start + len(has)] if has else writers[max(start - 1, 0) : start + 1]
    if lines := evidence.own.among(step.rule.origin.place for step in around if step):
        return Cause.at(said, [max(lines, key=evidence.suspicion)])
    is_lemmas = bool(has) and not any(around)
    if not is_lemmas and (has or not evidence.lines_of(derivation)):
        text = (
            f"{said}. That comes from the rules that were given, which no line of yours overrides"
        )
        return Cause.at(text, evidence.start_of(cell.lemma))
    suspects = _most_suspect(evidence, derivation) or evidence.start_of(cell.lemma)
    if len(has) > _SMALL_CHANGE or ": " in said:
        return Cause.at(said, suspects)
    change = f"changes the lemma's {has} to {should}" if should else f"takes out the lemma's {has}"
    return Cause(
        f"{said}: nothing {change if has else f'puts in {should}'}", suspects, (has, should)
    )


def _writers(derivation: Derivation) -> list[Step | None]:
    """For each letter of the form, the step that wrote it; None if it is the lemma's."""
    writers: list[Step | None] = [None] * len(derivation.start.word)
    for step in derivation.steps:
        kept, position = {}, 0
        for part in step.rule.left:
            length = len(part if isinstance(part, str) else step.substitution[part])
            kept[part] = writers[position : position + length]
            position += length
        parts = ([step] * len(x) if isinstance(x, str) else kept[x] for x in step.rule.right)
        writers = [each for part in parts for each in part]
    return writers


def _most_suspect(evidence: Evidence, derivation: Derivation) -> list[Place]:
    """Of equals, the last that changes the word."""
    changing = (x.rule.origin.place for x in derivation.steps if x.rule.left != x.rule.right)
    lines = [*evidence.own.among(changing)[::-1], *evidence.lines_of(derivation)[::-1]]
    return [max(lines, key=evidence.suspicion)] if lines else []
