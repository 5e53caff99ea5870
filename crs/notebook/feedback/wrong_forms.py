"""Which of the student's lines is to blame for a form that should not have been made.

It is the entry, if another pattern would make all of the lemma right. It is the rule that wrote
the wrong `letters`, if that is the student's. Where those are the lemma's own, a change is lacking,
and the line to show is the one that wrong forms use most and right ones least.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from crs.base.characters import listed
from crs.core.rewriting import Step
from crs.core.system import FINAL
from crs.errors import CrsError, LimitError, Place
from crs.explain.proofs.prover import Derivation
from crs.lookup.search.label_graph import cycle_text, cycles
from crs.notebook.feedback import letters
from crs.notebook.feedback.evidence import Cause, CheckEvidence, FaultyCell
from crs.notebook.feedback.missing_forms import note_on_single_words
from crs.notebook.feedback.wrong_sounds import by_sounds

_MOST_PATTERNS = 40
_SMALL_CHANGE = 2
_UNMADE = "some forms could not be made"


def stopped_search(evidence: CheckEvidence, cell: FaultyCell) -> Cause | None:
    """A search that met a limit, as it does where a cell has no end of forms."""
    if not isinstance(cell.first.why, LimitError):
        return None
    system = evidence.description.system
    rounds = cycles(system, evidence.interpreter.labels(cell.lemma) or list(system.by_label))
    labels = {label for each in rounds for label in each}
    if not labels:
        reason, cited = evidence.for_student(cell.first.reason.partition("\n")[0])
        if warned := evidence.warned_of(reason, cited):
            return evidence.as_warned(_UNMADE, warned[0])
        return Cause(reason, cited, LimitError)
    looping = (x for y in labels for x in system.by_label[y] if labels & set(x.continuations))
    said = f"{cell} has no end of forms" if cell.lemma else "the rules never end"
    text = f"{said}: a word can repeat the cycle {cycle_text(system, rounds[0])}"
    return Cause(text, evidence.own.among(sorted(x.origin.place for x in looping)), LimitError)


def other_pattern(evidence: CheckEvidence, cell: FaultyCell) -> Cause | None:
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
    others = (each for each in patterns if [each] != list(has))
    if required or any(_would_be_right(evidence, lemma, [each]) for each in others):
        remedy = "its entry has the wrong pattern" if len(has) == 1 else "it has an entry too many"
    elif has[1:] and any(_would_be_right(evidence, lemma, [x, y]) for x in has for y in patterns):
        remedy = "one of its entries has the wrong pattern"
    elif not cell.extra and any(_would_be_right(evidence, lemma, [*has, x]) for x in patterns):
        remedy = "it needs a second entry, with another pattern"
    else:
        return None
    return Cause(f"{statement(evidence, cell)}: {remedy}", lines, lemma)


def wrong_form(evidence: CheckEvidence, cell: FaultyCell) -> Cause:
    """A cell that has a form, but the wrong one, or one too many or too few."""
    said = statement(evidence, cell)
    reason, cited = evidence.reason_for(cell.first) if cell.missing else ("", [])
    if warned := evidence.warned_of(reason, cited):
        return evidence.as_warned(said, warned[0])
    found = cell.extra or evidence.right_readings(cell.lemma, cell.first.cell)
    derivation = evidence.derivation(found[0])
    is_exchange = bool(cell.missing and cell.extra)
    if derivation and is_exchange and (cause := _misordered(evidence, cell, said, derivation)):
        return cause
    if derivation and is_exchange and not derivation.sounds:
        if again := _going_round(evidence, derivation):
            return Cause.at(f"{said}. This rule sends the word back to an earlier label", again)
        # A wider type gives the wanted form, but only in an alternation does it replace another.
        is_beside = any(each.text.lstrip().startswith("(") for each in cited)
        if "refuses" in reason and (is_beside or _has_never_been_right(evidence, cell, derivation)):
            return _by_letters(evidence, cell, said, derivation)
    is_exact = " applies " in reason and "With that alone" not in reason
    if derivation and is_exact and (rows := _needless_call(evidence, cell, derivation, cited)):
        said += ": this line calls an alternation where it is not wanted"
        return Cause.at(said, rows)
    # A type that was given is not the student's to widen.
    if because := "" if "refuses" in reason and not cited else reason.partition(": ")[2]:
        said += f": {because}"
    if "does not apply" in because and "applies" not in because:
        said += ". Either this rule or another must make the change"
    elif re.search(" applies (?!.*With that alone)", because):
        said += ". It must not apply there"
    if cited or derivation is None:
        return Cause.at(said, cited or evidence.start_of(cell.lemma))
    if is_exchange and derivation.sounds:
        return by_sounds(evidence, cell, said, derivation, derivation.sounds)
    if is_exchange:
        return _by_letters(evidence, cell, said, derivation)
    if cell.missing:
        return Cause.at(said, _rows(evidence, derivation)[-1:] or evidence.start_of(cell.lemma))
    return _needless(evidence, cell, said, derivation)


def statement(evidence: CheckEvidence, cell: FaultyCell) -> str:
    """What a cell gives, and how that differs from what it should."""
    if stopped := stopped_search(evidence, cell):
        return stopped.text if stopped.key is LimitError and stopped.lines else _UNMADE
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
        return f"{cell} gives {cell.made} as well as {right} (every rule that fits applies)"
    if cell.made == cell.lemma and not evidence.required(cell.lemma):
        return f"{cell.made} is no word, but your rules make it"
    cells = [meanings for meanings, line in evidence.required(cell.lemma) if line.wanted]
    foreign = cell.first.cell.difference(evidence.inherent(cell.lemma), *cells)
    fault = "which it should not"
    if cells and foreign and evidence.is_complete(cell.lemma):
        fault = f"but it should have no form with {listed(sorted(foreign), 'or')}"
    elif fuller := next((each for each in cells if each > cell.first.cell), None):
        lacking = ",".join(sorted(fuller - cell.first.cell))
        fault = f"but it should have no form without further meanings, such as {lacking}"
    return f"{cell} gives {cell.made}, {fault}"


def _would_be_right(evidence: CheckEvidence, lemma: str, labels: list[str]) -> bool:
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


def _misordered(
    evidence: CheckEvidence, cell: FaultyCell, said: str, derivation: Derivation
) -> Cause | None:
    """The affixes of several rules stand in the wrong order."""
    wanted = {each.form for each in cell.missing}

    def is_wanted(underlying: str) -> bool:
        with suppress(CrsError):
            return not wanted.isdisjoint(evidence.description.phonology.surface(underlying))
        return False

    pieces, moved = letters.misordered_pieces(derivation, is_wanted)
    if len({step.rule.origin.place for step in moved}) < 2:
        return None
    # Alternations are ordered by the row that calls them, and tables by an expression.
    is_in_row = all(step.rule.origin.alternation for step in moved)
    lines = _rows(evidence, derivation)[-1:] if is_in_row else evidence.start_of(cell.lemma)
    return Cause.at(
        f"{said}: the pieces of {'-'.join(pieces)} are right, but not their order", lines
    )


def _needless_call(
    evidence: CheckEvidence, cell: FaultyCell, derivation: Derivation, cited: Sequence[Place]
) -> list[Place]:
    """The row that calls an alternation, if its `cited` change makes the word right elsewhere."""
    steps = [x for x in derivation.steps if evidence.own.among([x.rule.origin.place]) == cited]
    rights = (x for each in evidence.witnesses if each.lemma == cell.lemma for x in each.steps)
    changes = {(each.rule.origin.place, each.state.word) for each in rights}
    needless = [x for x in steps if (x.rule.origin.place, x.state.word) in changes]
    return [each for each in _rows(evidence, derivation) if _calls_a_filter(each, needless)]


def _going_round(evidence: CheckEvidence, derivation: Derivation) -> list[Place]:
    """The student's step that returns to a label, if no right form takes it."""
    passed = {derivation.label}
    for step in derivation.steps:
        lines = evidence.own.among([step.rule.origin.place])
        if step.state.label in passed and lines and step.rule.meanings:
            return [each for each in lines if not evidence.has_given_right_forms(each)]
        passed.add(step.state.label)
    return []


def _by_letters(
    evidence: CheckEvidence, cell: FaultyCell, said: str, derivation: Derivation
) -> Cause:
    wanted = [each.form for each in cell.missing]
    has, should, steps = letters.difference(derivation, wanted)
    writers = evidence.own.among(step.rule.origin.place for step in steps)
    # Letters that are lacking may belong to a row that writes none.
    rows = (x.rule for x in derivation.steps if x.rule.meanings - evidence.inherent(cell.lemma))
    bare = (each for each in rows if each.left == each.right)
    bare_rows = evidence.own.among(each.origin.place for each in bare)
    if not has and (idle := [x for x in bare_rows if not evidence.has_given_right_forms(x)]):
        is_suffix = wanted[0].startswith(derivation.form)
        lacking = letters.difference(derivation, wanted, leftmost=not is_suffix).should
        return Cause.at(f"{said}: nothing puts in {lacking}", idle)
    start = evidence.start_of(cell.lemma)
    if writers:
        line = max(writers, key=evidence.suspicion)
        rules = (x.rule for x in steps if evidence.own.among([x.rule.origin.place]) == [line])
        if any(map(evidence.is_in_right_forms, rules)):
            if evidence.is_only_faulty(cell.lemma) and (entry := evidence.own.entries(cell.lemma)):
                text = (
                    "the rule is right for other words, so it or the entry must set this one apart"
                )
                return Cause.at(f"{said}: {text}", [line, *entry])
            said += ": this line is right for some words, but not for this one"
        elif has and sorted(has) == sorted(should):
            said += ": its letters are right, but not their order"
        elif has and should:
            said += f": this line gives {has} where {should} is needed"
        return Cause.at(said, [line])
    has, should, steps = letters.difference(derivation, wanted, leftmost=True)
    if (has and steps) or not (has or evidence.lines_of(derivation)):
        if calling := [x for x in _rows(evidence, derivation) if _calls_a_filter(x, steps)]:
            return Cause.at(said, calling[-1:])
        inherited = "That comes from the rules that were given, which no line of yours overrides"
        return Cause(f"{said}. {inherited}", start, inherited)
    # The line that cuts the stem is to blame only if no form at all is right.
    cutting = evidence.own.lemma_lines(start)
    suspects = _most_suspect(evidence, derivation, but=[*cutting, *start]) or start
    if has and not evidence.has_right_forms and evidence.own.entries(cell.lemma) != start:
        suspects = cutting or start
    if (has and max(len(has), len(should)) > _SMALL_CHANGE) or ": " in said:
        return Cause.at(said, suspects)
    change = f"changes the lemma's {has} to {should}" if should else f"takes out the lemma's {has}"
    said += f": nothing {change if has else f'puts in {should}'}"
    own = (x for x in evidence.description.system.rules if x.origin.place.file == evidence.own.name)
    return Cause(said + note_on_single_words(own), suspects, (has, should))


def _needless(
    evidence: CheckEvidence, cell: FaultyCell, said: str, derivation: Derivation
) -> Cause:
    """A form too many. Its word may not exist, or an inherited form may have been left standing."""
    if derivation.formation and not evidence.required(cell.lemma):
        base, rule, _ = derivation.formation[-1]
        text = f"{cell.lemma} is no word, but `derive {rule.name}` makes it of {base.word}"
        return Cause.at(text, evidence.own.among([rule.place]))
    right = evidence.right_readings(cell.lemma, cell.first.cell)
    rival = evidence.derivation(right[0]) if right else None
    if rival and (cause := _parting(evidence, cell, derivation, rival)):
        return cause
    if right and not derivation.sounds:
        has, _, steps = letters.difference(derivation, [each.form for each in right])
        if has and (writers := evidence.own.among(x.rule.origin.place for x in steps)):
            return Cause.at(said, [max(writers, key=evidence.suspicion)])
    shared = evidence.lines_of(rival) if rival else ()
    if suspects := _most_suspect(evidence, derivation, shared) or _most_suspect(
        evidence, derivation
    ):
        return Cause.at(said, suspects)
    rights = map(evidence.derivation, right)
    if rows := [line for each in rights if each for line in _rows(evidence, each)]:
        text = f"{cell} keeps the given {cell.made}: this line does not replace it"
        return Cause.at(text, rows[-1:])
    return Cause.at(said, evidence.start_of(cell.lemma))


def _parting(
    evidence: CheckEvidence, cell: FaultyCell, wrong: Derivation, right: Derivation
) -> Cause | None:
    """Where a form too many parts from the right one: a side matches twice, or two rules fit."""
    words = [wrong.start.word, *(each.state.word for each in wrong.steps)]
    said = statement(evidence, cell).partition(" (")[0]
    for word, step, other in zip(words, wrong.steps, right.steps, strict=False):
        lines = evidence.own.among([step.rule.origin.place])
        if step.rule != other.rule:
            if not lines or step.rule.origin.note or wrong.label != right.label:
                return None
            rule = other.rule.origin.place.text.strip()
            text = f"{said}: this rule fits {word} beside {rule}, and every rule that fits applies"
            return Cause.at(f"{text}. Keep such words out of it, by a type or a label", lines)
        ways = {x: (other.substitution[x], y) for x, y in step.substitution.items()}
        loose = [x for x, (a, b) in ways.items() if a != b and len(x.widths or ()) != 1]
        types = {each: evidence.own.declaring(each.name, "variable") for each in loose}
        # A variable that has no type is the likeliest, but for the stem, which needs none.
        for variable in sorted(loose, key=lambda each: (each.name == "S", bool(types[each]))):
            text = "{!r} can be {!r} but {!r} too".format(variable, *ways[variable])
            text = f"{said}: {word} matches in several ways, as {text}. It needs a narrower type"
            return Cause.at(text, types[variable] or lines)
    return None


def _calls_a_filter(row: Place, steps: Sequence[Step]) -> bool:
    """Whether the row names an alternation of which one of the steps is a rule."""
    names = filter(None, (step.rule.origin.alternation for step in steps))
    return any(f"|{name}" in row.text for name in names)


def _rows(evidence: CheckEvidence, derivation: Derivation) -> list[Place]:
    return evidence.own.among(x.rule.origin.place for x in derivation.steps if x.rule.meanings)


def _has_never_been_right(
    evidence: CheckEvidence, cell: FaultyCell, derivation: Derivation
) -> bool:
    """Whether a line that gives no right form wrote the wrong letters, whatever else might help."""
    has, _, steps = letters.difference(derivation, [each.form for each in cell.missing])
    writers = evidence.own.among(step.rule.origin.place for step in steps)
    return bool(has and writers) and not any(map(evidence.has_given_right_forms, writers))


def _most_suspect(
    evidence: CheckEvidence, derivation: Derivation, but: Sequence[Place] = ()
) -> list[Place]:
    """The line that wrong forms use most; of equals, the last that changes the word."""
    changing = (x.rule.origin.place for x in derivation.steps if x.rule.left != x.rule.right)
    # A rule that only lets the word end is in every derivation, and is to blame for none.
    rules = (step.rule for step in derivation.steps)
    others = (x.origin.place for x in rules if x.meanings or x.continuations != (FINAL,))
    lines = [*evidence.own.among(changing)[::-1], *evidence.own.among(others)[::-1]]
    lines = [each for each in lines if each not in but]
    lines = [each for each in lines if not evidence.has_given_right_forms(each)] or lines
    return [max(lines, key=evidence.suspicion)] if lines else []
