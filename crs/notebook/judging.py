"""Whether a grammar, a derivation made by hand or a function meets a requirement."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from crs.base.characters import counted, listed
from crs.core import rewriting
from crs.errors import CrsError, FileError, LimitError, RequestError
from crs.language.reading.lines import lines_of
from crs.lookup.readings import Reading, note_on
from crs.morphology import Morphology, workbench_of
from crs.notebook.report import Fault, Finding
from crs.notebook.requirements import Condition, NonWords, RequiredCell, Requirement
from crs.render.stepper import Stepper

_MOST_FAULTS_A_LINE = 20


class Judge:
    """Holds a grammar, with `entries` added, to requirements. `task` is all that is required."""

    def __init__(
        self, morphology: Morphology, entries: Sequence[Sequence[str]], task: Sequence[Requirement]
    ) -> None:
        self._own = workbench_of(morphology)
        self._task = task
        self._refused: dict[str, str] = {}
        self.morphology = morphology
        try:
            self.morphology = morphology.with_words(entries) if entries else morphology
        except FileError:
            self._add_one_by_one(entries)
        self._workbench = workbench_of(self.morphology)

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
                self._refused[entry[0]] = (
                    f"The check cannot add its own words to the pattern {entry[1]}: "
                    f"{error.problems[0].message}. Keep the names that the exercise gives."
                )

    def _findings(self, requirement: Requirement) -> Iterator[Finding]:
        if isinstance(requirement, NonWords):
            description = self._workbench.interpreter.description
            if not (
                description.dictionary or description.recipe.start or description.settings.shapes
            ):
                yield "The grammar has no words."
            for form in requirement.forms:
                yield from map(self._overgenerated, self.morphology.analyze(form))
        elif isinstance(requirement, Condition):
            yield from self._condition(*requirement)
        elif requirement.lemma in self._refused:
            yield self._refused[requirement.lemma]
        else:
            for request in requirement.requests:
                yield from self._cell(requirement, request)

    def _cell(self, cell: RequiredCell, request: str) -> Iterator[Fault]:
        lemma, _, wanted, banned = cell
        try:
            readings = self._workbench.inflect(lemma, request, False, None)
        except RequestError as error:  # a meaning that the grammar does not declare gives no form
            yield from (Fault(True, lemma, request, form, error) for form in wanted or ())
            return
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
        if keyword == "entry:":
            yield from self._entry(items[0], items[1:])
        elif keyword == "complete:":
            for lemma in items:
                yield from self._other_cells(lemma)
        elif keyword == "accepts:":
            yield from (f"{x} has no reading." for x in items if not self.morphology.analyze(x))
        elif keyword == "through:":
            if not self._passes_through(*items):
                yield f"No derivation of {items[0]} passes through {items[1]}."
        else:
            lines = lines_of(self._own.recipe.patterns[-1])
            count = sum(line.content.text.count(items[1]) for line in lines)
            if count > int(items[0]):
                limit = f"allows at most {items[0]}" if int(items[0]) else "needs none"
                yield f"You write `{items[1]}` {counted(count, 'time')}; the exercise {limit}."

    def _entry(self, lemma: str, cells: tuple[str, ...]) -> Iterator[str]:
        description = self._own.interpreter.description
        entries = [description.patterns[label].cells for label in description.labels(lemma)]
        if not entries:
            yield f"There is no entry {lemma}."
        elif entries != [cells]:
            has = listed(f"`word {' '.join((lemma, *each))}`" for each in entries)
            yield f"{lemma} has {has}, but must have the one entry that the exercise asks for."

    def _other_cells(self, lemma: str) -> Iterator[Finding]:
        if not self._workbench.interpreter.knows(lemma):
            yield self._refused.get(lemma, f"There is no entry {lemma}.")
            return
        required = set()
        for cell in (x for x in self._task if isinstance(x, RequiredCell) and x.lemma == lemma):
            for request in cell.requests if cell.wanted is not None else ():
                with suppress(RequestError):
                    readings = self._workbench.inflect(lemma, request, False, None)
                    required |= {reading.meanings for reading in readings}
        others = (each for each in self.morphology.table(lemma) if each.meanings not in required)
        yield from map(self._overgenerated, others)

    def _passes_through(self, form: str, word: str) -> bool:
        description = self._workbench.interpreter.description
        system = description.system
        for middle in (x for x in rewriting.predecessors(system, form) if x.word == word):
            for state in rewriting.explore(middle, lambda x: rewriting.backward_steps(system, x)):
                is_entry = rewriting.entry_word(system, state, description.labels) is not None
                if is_entry and not system.clash(state.meanings):
                    return True
        return False

    def _overgenerated(self, reading: Reading) -> Fault:
        return self._explained(False, reading.lemma, str(reading.meanings), reading.form)

    def _explained(self, is_missing: bool, lemma: str, meanings: str, form: str) -> Fault:
        try:
            return Fault(
                is_missing, lemma, meanings, form, self.morphology.why(lemma, meanings, form)
            )
        except CrsError as error:
            return Fault(is_missing, lemma, meanings, form, error)


def stepper_findings(stepper: Stepper, word: str, meanings: str) -> list[Finding]:
    state = stepper.state
    reached = f"{state.word}({state.label},{{{state.meanings}}})"
    if not stepper.is_solution:
        return [f"The derivation has reached {reached}, which is no solution. Step on, or undo."]
    if (state.word, set(state.meanings)) != (word, set(meanings.strip("{}").split(",")) - {""}):
        return [f"{reached} is a solution, but not the one that the exercise asks for."]
    return []


def call_findings(function: Callable[..., object], items: tuple[str, ...]) -> list[Finding]:
    arrow = items.index("->")
    arguments, wanted = items[:arrow], items[arrow + 1 :]
    result = function(*arguments)
    values = result if isinstance(result, Iterable) and not isinstance(result, str) else [result]
    given = [str(x.meanings) if isinstance(x, Reading) else str(x) for x in values]
    if sorted(given) == sorted(wanted):
        return []
    call = f"{getattr(function, '__name__', '')}({', '.join(map(repr, arguments))})"
    return [f"{call} gives {'; '.join(given) or 'nothing'}, not {'; '.join(wanted) or 'nothing'}."]
