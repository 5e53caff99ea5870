"""What a check has learnt of a grammar: its right and wrong forms, and how they are made."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from math import sqrt
from typing import NamedTuple

from crs.base.characters import listed
from crs.core.rewriting import State
from crs.core.system import Rule
from crs.errors import CrsError, Place, Problem
from crs.explain.echoes import kind_of
from crs.explain.proofs.prover import Derivation, Prover
from crs.explain.why.repairs import Repair, TrialRun
from crs.explain.why.sound_repairs import other_orders
from crs.language.description import Description
from crs.lookup.readings import Reading
from crs.morphology import Morphology, workbench_of
from crs.notebook.checking.findings import Fault, Finding, cell_of
from crs.notebook.checking.own_text import OwnText
from crs.notebook.checking.requirements import Condition, RequiredCell, Task

_MOST_WITNESSES = 60
_CITATION = re.compile(
    r"(?P<before> \(| at )?(?P<file><[^<>]+>|[^\s()]+):(?P<line>\d+)(?P<end>\))?"
)


class FaultyCell(NamedTuple):
    """The faults of one lemma with one set of meanings."""

    lemma: str
    meanings: str
    missing: list[Fault]
    extra: list[Fault]

    def __str__(self) -> str:
        return f"{self.lemma} {{{self.meanings}}}"

    @property
    def first(self) -> Fault:
        return (self.missing or self.extra)[0]

    @property
    def lacked(self) -> str:
        return listed(fault.form for fault in self.missing)

    @property
    def made(self) -> str:
        return listed(fault.form for fault in self.extra)


def faulty_cells(findings: Sequence[Finding]) -> list[FaultyCell]:
    cells: dict[tuple[str, str], FaultyCell] = {}
    for fault in (each for each in findings if isinstance(each, Fault)):
        cell = cells.setdefault(fault[1:3], FaultyCell(fault.lemma, fault.meanings, [], []))
        (cell.missing if fault.is_missing else cell.extra).append(fault)
    return list(cells.values())


class Cause(NamedTuple):
    """Why a cell is faulty, with the student's lines. Causes with one `key` share a remark."""

    text: str
    lines: Sequence[Place]
    key: Hashable
    is_about_meanings: bool = False

    @classmethod
    def at(cls, text: str, lines: Sequence[Place]) -> Cause:
        """A cause that its lines tell from any other."""
        return cls(text, lines, tuple(lines) or text)


class CheckEvidence:
    """`right` are the readings that met their requirements, and `faults` those that did not."""

    def __init__(
        self,
        morphology: Morphology,
        task: Task,
        right: Sequence[Reading],
        faults: Sequence[Fault],
        warnings: Sequence[Problem],
    ) -> None:
        self.morphology = morphology
        self.interpreter = workbench_of(morphology).interpreter
        self.description = self.interpreter.description
        self.own = OwnText(self.description)
        self._warnings = list(filter(_stops_a_rule, warnings))
        self.warned = self.own.among(each.place for each in self._warnings)
        self.noted = self.own.among(each.place for each in warnings)
        self.has_right_forms = bool(right)
        self._task = task
        self._right = right
        self._missing = [each for each in faults if each.is_missing]
        self._wrong = [each for each in faults if not each.is_missing]
        self._prover = Prover(self.interpreter)

    def required(self, lemma: str | None = None) -> list[tuple[frozenset[str], RequiredCell]]:
        """Each cell that the exercise names, of one lemma or of all, with its line."""
        lines = self._task.cells
        return [(cell_of(y), x) for x in lines if lemma in (None, x.lemma) for y in x.requests]

    def required_entry(self, lemma: str) -> tuple[str, ...] | None:
        lines = (x for x in self._task.requirements if isinstance(x, Condition))
        return next((x.items[1:] for x in lines if x[0] == "entry:" and x.items[0] == lemma), None)

    @property
    def is_about_derivation(self) -> bool:
        lines = (each for each in self._task.requirements if isinstance(each, Condition))
        return any(x.keyword == "brackets:" or x == ("uses:", ("derive",)) for x in lines)

    def is_complete(self, lemma: str) -> bool:
        """Whether the exercise lists all the cells of the lemma."""
        lines = (each for each in self._task.requirements if isinstance(each, Condition))
        return any(each.keyword == "complete:" and lemma in each.items for each in lines)

    def inherent(self, lemma: str) -> frozenset[str]:
        labels = self.interpreter.labels(lemma)
        return frozenset().union(*(self.interpreter.completed(x, frozenset()) for x in labels))

    def right_readings(self, lemma: str, cell: frozenset[str]) -> list[Reading]:
        inherent = self.inherent(lemma)
        own = (each for each in self._right if each.lemma == lemma)
        return [each for each in own if each.meanings - inherent == cell - inherent]

    def is_right(self, reading: Reading) -> bool:
        return reading in self._right

    def is_wrong(self, reading: Reading) -> bool:
        inherent = self.inherent(reading.lemma)
        return any(
            (x.lemma, x.form) == (reading.lemma, reading.form)
            and x.cell - inherent == reading.meanings - inherent
            for x in self._wrong
        )

    def derivation(self, found: Reading | Fault) -> Derivation | None:
        """One derivation of a reading, or of a form that should not have been made."""
        with suppress(CrsError):
            readings = [found] if isinstance(found, Reading) else self._readings_of(found)
            for grounds in filter(None, map(self._prover.grounds, readings)):
                if grounds.pieces:
                    first = grounds.pieces[-1][0]
                    return first._replace(formation=next(first.chains(self.description), ()))
        return None

    def _readings_of(self, fault: Fault) -> list[Reading]:
        inherent = self.inherent(fault.lemma)
        own = (x for x in self.morphology.analyze(fault.form) if x.lemma == fault.lemma)
        return [each for each in own if each.meanings - inherent == fault.cell - inherent]

    def lines_of(self, derivation: Derivation) -> list[Place]:
        """The student's rules that a derivation uses, in their order."""
        return self.own.among(step.rule.origin.place for step in derivation.steps)

    def used_by(self, derivation: Derivation) -> list[Place]:
        """Those rules, and the sound rules that change the form."""
        applications = derivation.sounds.applications if derivation.sounds else ()
        return self.lines_of(derivation) + self.own.among(x.rule.place for x in applications)

    def start_of(self, lemma: str) -> list[Place]:
        """The student's line where a lemma's forms begin: its table, entry or `derive` line."""
        is_listed = lemma in self.description.dictionary
        deriving = [] if is_listed else self.derived_words().get(lemma, [])
        patterns = filter(None, map(self.description.patterns.get, self.interpreter.labels(lemma)))
        heads = [line for each in patterns for line in self.own.declaring(each.cells[0])]
        return [*deriving, *heads] or self.own.entries(lemma)

    def suspicion(self, line: Place) -> float:
        """Ochiai's measure, which grows as wrong forms use a line and right ones do not."""
        wrong, right = (uses[line] for uses in self._uses)
        return wrong / sqrt(wrong + right or 1)

    @property
    def never_right(self) -> list[Place]:
        """The lines that wrong forms use, and no right one."""
        return [each for each in self._uses[0] if not self.has_given_right_forms(each)]

    def is_only_faulty(self, lemma: str) -> bool:
        return all(each.lemma == lemma for each in (*self._missing, *self._wrong))

    def is_in_right_forms(self, rule: Rule) -> bool:
        return any(step.rule == rule for each in self.witnesses for step in each.steps)

    def has_given_right_forms(self, line: Place) -> bool:
        return self._uses[1][line] > 0

    def warned_of(self, reason: str, lines: Sequence[Place]) -> list[Place]:
        """The lines with a warning that gives this reason too, or that are among `lines`."""
        alike = (x.place for x in self._warnings if x.message.rpartition(": ")[2] in reason)
        return [*self.own.among(alike), *(each for each in self.warned if each in lines)]

    def as_warned(self, said: str, line: Place) -> Cause:
        """Warnings of one kind are said once, and so are their effects."""
        kind = next(kind_of(each) for each in self._warnings if each.place.line == line.line)
        return Cause(f"{said}, for the reason given above at line {line.line}", (), kind)

    def has_order_that_helps(self) -> bool:
        return any(map(self._better_order, self._missing))

    def reason_for(self, fault: Fault) -> tuple[str, list[Place]]:
        """What `why` says of a form, with the lines that it cites; nothing if that would mislead.

        Another order of sound rules may mend this word and spoil one that is right.
        """
        said, _, because = fault.reason.partition(": ")
        if " comes before " not in because:
            return self.for_student(fault.reason)
        repair = self._better_order(fault)
        return self.for_student(f"{said}: {repair.reason}") if repair else ("", [])

    def _better_order(self, fault: Fault) -> Repair | None:
        """An order of the sound rules that gives a missing form, and spoils no right one."""
        for word, label in self.interpreter.lexemes(fault.lemma):
            entry = State(word, label, self.interpreter.completed(label, fault.cell))
            trial = TrialRun(self.description, entry, fault.form)
            for repair in (each for each in other_orders(trial) if trial.repaired(each).succeeds):
                if not any(_spoils(self.description, repair, x) for x in self.witnesses):
                    return repair
        return None

    @cached_property
    def witnesses(self) -> list[Derivation]:
        """A derivation each of the first forms that are right."""
        return list(filter(None, map(self.derivation, self._right[:_MOST_WITNESSES])))

    def for_student(self, reason: str) -> tuple[str, list[Place]]:
        """A reason of `why` that cites only the student's own lines, and those lines."""
        lines = []

        def cited(found: re.Match[str]) -> str:
            own = self.own.among([Place(found["file"], int(found["line"]))])
            lines.extend(own)
            before, end = found["before"] or "", found["end"] or ""
            if own:
                return f"{before}line {found['line']}{end}"
            if before == " (" and end:
                return ""
            return f" that was given{end}" if before == " at " else f"{before}a given line{end}"

        return _CITATION.sub(cited, reason), list(dict.fromkeys(lines))

    def derived_words(self) -> dict[str, list[Place]]:
        """The first words that the student's `derive` lines make, each with its line."""
        words = {}
        for lemma in islice(self.description.dictionary, _MOST_WITNESSES):
            with suppress(CrsError):
                for each in self.morphology.family(lemma, depth=2):
                    words[each.lemma] = self.own.declaring(each.derivation)
        return words

    @cached_property
    def _uses(self) -> list[Counter[Place]]:
        wrong = filter(None, map(self.derivation, self._wrong))
        return [
            Counter(x for each in some for x in self.used_by(each))
            for some in (wrong, self.witnesses)
        ]


def _spoils(description: Description, repair: Repair, right: Derivation) -> bool:
    """Whether a repair takes a right form away, or puts another beside it."""
    trial = TrialRun(description, State(right.lemma, right.label, right.meanings), None)
    before, after = ({x.surface for x in y.outcomes} for y in (trial, trial.repaired(repair)))
    return right.surface in before and (right.surface not in after or not after <= before)


def _stops_a_rule(problem: Problem) -> bool:
    """Whether a problem may explain a wrong form, as advice on style cannot."""
    return problem.severity != "note" and not re.search("natural class|is a list", problem.message)
