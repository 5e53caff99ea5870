"""Whether a grammar has the forms and entries that an exercise requires."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from crs.base.characters import listed
from crs.errors import CrsError, FileError, LimitError, RequestError
from crs.lookup.readings import Reading, note_on
from crs.morphology import Morphology, workbench_of
from crs.notebook.checking.findings import Fault, Finding, Remark
from crs.notebook.checking.method import MethodJudge
from crs.notebook.checking.own_text import OwnText
from crs.notebook.checking.requirements import Condition, NonWords, RequiredCell, Requirement, Task

_MOST_FAULTS_A_LINE = 20


class Judge:
    """Holds a grammar, with `entries` added, to the requirements of a task.

    `right` gathers the readings that were asked for and found. Faults that will only be counted
    need no `why`, which is most of the work.
    """

    def __init__(
        self,
        morphology: Morphology,
        entries: Sequence[Sequence[str]],
        task: Task,
        *,
        explains: bool = True,
    ) -> None:
        self.right: list[Reading] = []
        self._written = workbench_of(morphology).interpreter.description
        self._own = OwnText(self._written)
        self._task = task
        self._explains = explains
        self._cells = task.cells
        self._refused: dict[str, Remark] = {}
        self.morphology = morphology
        try:
            self.morphology = morphology.with_words(entries) if entries else morphology
        except FileError:
            self._add_one_by_one(entries)
        self._workbench = workbench_of(self.morphology)
        self._method = MethodJudge(self.morphology, self._own, task)

    def findings(self, requirement: Requirement) -> list[Finding]:
        found: list[Finding] = []
        try:
            for finding in self._findings(requirement):
                found.append(finding)
                if len(found) == _MOST_FAULTS_A_LINE:  # the line has failed, and more would bury it
                    break
        except LimitError as error:
            found.append(Fault(False, "", "", "", error))
        return found

    def _add_one_by_one(self, entries: Sequence[Sequence[str]]) -> None:
        for entry in entries:
            try:
                self.morphology = self.morphology.with_words([entry])
            except FileError as error:
                self._refused[entry[0]] = Remark(
                    f"The check cannot add its own words to the pattern {entry[1]}: "
                    f"{error.problems[0].message}. Keep the names that the exercise gives."
                )

    def _findings(self, requirement: Requirement) -> Iterator[Finding]:
        if isinstance(requirement, NonWords):
            description = self._workbench.interpreter.description
            if not (
                description.dictionary or description.recipe.start or description.settings.shapes
            ):
                yield Remark("The grammar has no words.")
            for form in requirement.forms:
                yield from map(self._overgenerated, self.morphology.analyze(form))
        elif isinstance(requirement, Condition):
            yield from self._condition(*requirement)
        elif requirement.lemma in self._refused:
            yield self._refused[requirement.lemma]
        else:
            yield from self._method.on_listing(requirement)
            for request in requirement.requests:
                yield from self._cell(requirement, request)

    def _cell(self, cell: RequiredCell, request: str) -> Iterator[Fault]:
        lemma, _, wanted, banned = cell
        try:
            readings = self._workbench.inflect(lemma, request, False, None)
        except RequestError as error:  # a meaning that the grammar does not declare gives no form
            yield from (Fault(True, lemma, request, form, error) for form in wanted or ())
            return
        self.right += (each for each in readings if each.form in (wanted or ()))
        forms = list(dict.fromkeys(reading.form for reading in readings))
        if note_on(readings):  # only the first of endless forms
            if wanted is not None:
                yield Fault(False, lemma, request, "", LimitError(note_on(readings)))
                return
            forms += [x for x in banned if self.morphology.why(lemma, request, x)]
        for form in wanted or ():
            if form not in forms:
                yield self._explained(True, lemma, request, form)
        for form in forms:
            if form in banned or (wanted is not None and form not in wanted):
                yield self._explained(False, lemma, request, form)

    def _condition(self, keyword: str, items: tuple[str, ...]) -> Iterator[Finding]:
        match keyword:
            case "entry:":
                yield from self._entry(items[0], items[1:])
            case "complete:":
                for lemma in items:
                    yield from self._other_cells(lemma)
            case "accepts:":
                yield from self._accepted(items)
            case _:
                yield from self._method.findings(keyword, items)

    def _accepted(self, forms: Sequence[str]) -> Iterator[Remark]:
        if lacking := [each for each in forms if not self.morphology.analyze(each)]:
            text = f"{listed(lacking)} {'have' if lacking[1:] else 'has'} no reading."
            made = self._first_forms()
            if made:
                text += f" The first forms that the rules make are {listed(made)}."
            elif made is not None:
                text = (
                    "The rules finish no form. A word is finished when a rule sends it to label 0."
                )
            yield Remark(text)

    def _first_forms(self) -> list[str] | None:
        """What a grammar of just one word makes; None for any other."""
        if len(self._written.dictionary) == 1 and not self._written.formation:
            with suppress(CrsError):
                forms = (each.form for each in self.morphology.table(*self._written.dictionary))
                return sorted(forms, key=len)
        return None

    def _entry(self, lemma: str, cells: tuple[str, ...]) -> Iterator[Remark]:
        entries = [self._written.patterns[label].cells for label in self._written.labels(lemma)]
        if not entries:
            yield self._no_entry(lemma)
        elif entries != [cells]:
            has = listed(f"`word {' '.join((lemma, *each))}`" for each in entries)
            wish = "another pattern for it" if len(entries) == 1 else "just one entry"
            text = f"{lemma} has {has}, but the exercise needs {wish}."
            if len(entries) == 1 and self._is_uniform(cells):
                text = f"The exercise keeps all its words at {cells[0]}: let the rules choose."
            yield Remark(
                text,
                self._own.entries(lemma),
                repeats=bool(entries[1:]) or not self._is_uniform(cells),
            )

    def _is_uniform(self, cells: tuple[str, ...]) -> bool:
        """If all entries must be alike, naming their pattern gives no answer away."""
        conditions = (x for x in self._task.requirements if isinstance(x, Condition))
        patterns = [each.items[1:] for each in conditions if each.keyword == "entry:"]
        return patterns.count(cells) == len(patterns) > 1

    def _no_entry(self, lemma: str) -> Remark:
        """Where a cell of the lemma is required, its fault says so."""
        is_said = any(cell.lemma == lemma and cell.wanted for cell in self._cells)
        return Remark("" if is_said else f"There is no entry {lemma}.")

    def _other_cells(self, lemma: str) -> Iterator[Finding]:
        if not self._workbench.interpreter.knows(lemma):
            yield self._refused.get(lemma, self._no_entry(lemma))
            return
        required = set()
        for cell in (x for x in self._cells if x.lemma == lemma):
            for request in cell.requests if cell.wanted is not None else ():
                with suppress(RequestError):
                    readings = self._workbench.inflect(lemma, request, False, None)
                    required |= {reading.meanings for reading in readings}
        others = (each for each in self.morphology.table(lemma) if each.meanings not in required)
        yield from map(self._overgenerated, others)

    def _overgenerated(self, reading: Reading) -> Fault:
        return self._explained(False, reading.lemma, str(reading.meanings), reading.form)

    def _explained(self, is_missing: bool, lemma: str, meanings: str, form: str) -> Fault:
        if not self._explains:
            return Fault(is_missing, lemma, meanings, form, CrsError("this word is hidden"))
        try:
            return Fault(
                is_missing, lemma, meanings, form, self.morphology.why(lemma, meanings, form)
            )
        except CrsError as error:
            return Fault(is_missing, lemma, meanings, form, error)
