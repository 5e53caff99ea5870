"""Which edits of the student's text mend its faults. Each is built, and held to the exercise."""

from __future__ import annotations

import time
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from crs.errors import CrsError, Place
from crs.language.reading.sources import text_source
from crs.morphology import Morphology, from_recipe, workbench_of
from crs.notebook.checking.findings import Fault, Finding
from crs.notebook.checking.judging import Judge
from crs.notebook.checking.requirements import RequiredCell, Requirement, Task
from crs.notebook.feedback import letters
from crs.notebook.feedback.edits import LineEdit, edits_of
from crs.notebook.feedback.evidence import CheckEvidence, FaultyCell
from crs.notebook.feedback.parts import DeclaredNames

# A trial takes some milliseconds. The seconds end the search in a grammar that is slow to build.
_MOST_TRIALS, _MOST_SECONDS = 400, 3
_MOST_DIFFERENCES, _LONGEST_SLIP = 4, 3
_MOST_LINES, _LONGEST_LINE = 40, 200


def subject_of(finding: Finding) -> Hashable:
    """What an edit must mend as a whole: a cell, or a remark."""
    return finding[1:3] if isinstance(finding, Fault) else finding.text


class Trials:
    """`found` has the findings of each of the task's requirements."""

    def __init__(
        self, evidence: CheckEvidence, task: Task, found: Sequence[Sequence[Finding]]
    ) -> None:
        self._evidence = evidence
        self._task = task
        self._before = [
            (x, set(map(subject_of, y))) for x, y in zip(task.requirements, found, strict=True)
        ]
        self._faults = {each for _, subjects in self._before for each in subjects}

    def mending(
        self, cells: Sequence[FaultyCell], suspects: set[Place]
    ) -> dict[Hashable, LineEdit]:
        """Edits that together pass the exercise, by the subjects that they mend; or else none.

        An edit that mends only some forms may do so by chance, and would mislead. So one edit that
        passes is preferred to several, and several count only if they pass together.
        """
        helpful: list[tuple[LineEdit, set[Hashable]]] = []
        together: dict[Hashable, LineEdit] = {}
        deadline = time.process_time() + _MOST_SECONDS
        for edit in islice(self._edits(cells, suspects), _MOST_TRIALS):
            mended = self._mended_by(edit.texts)
            if mended == self._faults:
                return dict.fromkeys(mended, edit)
            if mended and not together:
                helpful.append((edit, mended))
                chosen = _covering(helpful)
                texts = {n: text for each in chosen.values() for n, text in each.texts.items()}
                if chosen.keys() == self._faults == self._mended_by(texts):
                    together = chosen
            if time.process_time() > deadline:
                break
        return together

    def _edits(self, cells: Sequence[FaultyCell], suspects: set[Place]) -> Iterator[LineEdit]:
        """Each edit once, and those of the lines that are most suspect first."""
        evidence, lemmas = self._evidence, {each.lemma for each in cells}
        entries = {x for lemma in lemmas for x in evidence.own.entries(lemma)}
        is_derived = evidence.description.formation is not None
        own = [x for x in evidence.own.lines if len(x.code) <= _LONGEST_LINE]
        own = [x for x in own if not x.is_entry or x.place in entries or is_derived]
        heads = {each.line for each in suspects}
        suspects |= {each.place for each in own if each.head in heads or each.block == "phonology"}
        used = " ".join(each.text for each in suspects)
        suspects |= {x.place for x in own if x.keyword == "variable" and x.tokens[2].text in used}
        likeliest = sorted(own, key=lambda each: each.place not in suspects)[:_MOST_LINES]
        lines = sorted(likeliest, key=lambda each: each.place)

        def turn(edit: LineEdit) -> tuple[int, float]:
            suspicion = max(map(evidence.suspicion, edit.lines))
            return edit.rank + suspects.isdisjoint(edit.lines), -suspicion

        edits = edits_of(lines, DeclaredNames(evidence, lemmas), self._differences(cells))
        tried = {frozenset([(each.place.line, each.code)]) for each in lines}
        for edit in sorted(edits, key=turn):
            if (texts := frozenset(edit.texts.items())) not in tried:
                tried.add(texts)
                yield edit

    def _differences(self, cells: Sequence[FaultyCell]) -> list[tuple[str, str]]:
        """Letters that wrong forms have for right ones, and letters that may lack an accent."""
        found, wanted = [], ""
        for cell in cells:
            right = cell.missing or self._evidence.right_readings(cell.lemma, cell.first.cell)
            forms = [each.form for each in right]
            wanted += "".join([cell.lemma, *forms])
            found += [letters.differing(x.form, forms)[1:] for x in cell.extra[:1] if forms]
        # In arda for erde, one letter is wrong twice.
        found += [
            x for a, b in found if len(a) == len(b) for x in zip(a, b, strict=True) if x[0] != x[1]
        ]
        found.sort(key=lambda each: max(map(len, each)) > _LONGEST_SLIP)
        accents = {(unicodedata.normalize("NFD", each)[0], each) for each in wanted}
        first = list(dict.fromkeys(found))[:_MOST_DIFFERENCES]
        return first + sorted(each for each in accents if each[0] != each[1])

    def _mended_by(self, texts: dict[int, str]) -> set[Hashable]:
        recipe = self._evidence.description.recipe
        *given, own = recipe.patterns
        text = "\n".join(texts.get(n, x) for n, x in enumerate(own.text.split("\n"), 1))
        edited = recipe._replace(patterns=(*given, text_source(own.name, text)))
        left: set[Hashable] = set()
        with suppress(CrsError):
            morphology = from_recipe(edited, may_read_files=False)
            # A new cycle is slow to follow, and hardly gives a cell just the forms that are listed.
            if self._task.cells and _has_cycle(morphology) > _has_cycle(self._evidence.morphology):
                return set()
            judge = Judge(morphology, (), self._task, explains=False)
            for requirement, _ in sorted(self._before, key=_cost):
                left.update(map(subject_of, judge.findings(requirement)))
                if not left < self._faults:
                    return set()
            return self._faults - left
        return set()


def _covering(helpful: Iterable[tuple[LineEdit, set[Hashable]]]) -> dict[Hashable, LineEdit]:
    """Edits that mend different things, from the one that mends most."""
    chosen: dict[Hashable, LineEdit] = {}
    for edit, mended in sorted(helpful, key=lambda each: -len(each[1])):
        if mended.isdisjoint(chosen):
            chosen |= dict.fromkeys(mended, edit)
    return chosen


def _has_cycle(morphology: Morphology) -> bool:
    return bool(workbench_of(morphology).interpreter.forward.cyclic_labels)


def _cost(checked: tuple[Requirement, set[Hashable]]) -> tuple[bool, bool]:
    """Most edits mend nothing, which the cells that failed show soonest."""
    return not checked[1], not isinstance(checked[0], RequiredCell)
