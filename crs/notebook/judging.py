"""Whether a grammar, a derivation made by hand or a function meets a requirement."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from crs.base.characters import counted, listed
from crs.core import rewriting
from crs.core.system import FINAL
from crs.errors import CrsError, FileError, LimitError, RequestError
from crs.explain.proofs.prover import Prover
from crs.lookup.readings import Reading, note_on
from crs.morphology import Morphology, workbench_of
from crs.notebook import rule_order
from crs.notebook.feedback.findings import Fault, Finding, Remark, cell_of
from crs.notebook.feedback.own_text import OwnText
from crs.notebook.requirements import Condition, NonWords, RequiredCell, Requirement, Task
from crs.render.stepper import Stepper

_MOST_FAULTS_A_LINE = 20


class Judge:
    """Holds a grammar, with `entries` added, to the requirements of a task.

    `right` gathers the readings that were asked for and found.
    """

    def __init__(
        self, morphology: Morphology, entries: Sequence[Sequence[str]], task: Task
    ) -> None:
        self.right: list[Reading] = []
        self._written = workbench_of(morphology).interpreter.description
        self._own = OwnText(self._written)
        self._task = task
        self._cells = [each for each in task.requirements if isinstance(each, RequiredCell)]
        self._refused: dict[str, Remark] = {}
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
            yield from self._listing(requirement)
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

    def _listing(self, cell: RequiredCell) -> Iterator[Remark]:
        """A word that the check adds unseen must come out by rule, even once it is revealed."""
        if all(entry[0] != cell.lemma for entry in self._task.hidden.entries):
            return
        given = "\n".join(self._task.shown.lines)
        if lines := self._own.spelling_out(cell.lemma, cell.wanted or (), given):
            text = f"You spell out {cell.lemma}, which stands for all words like it."
            yield Remark(f"{text} Write a rule for what they have in common.", lines)

    def _condition(self, keyword: str, items: tuple[str, ...]) -> Iterator[Finding]:
        match keyword:
            case "entry:":
                yield from self._entry(items[0], items[1:])
            case "complete:":
                for lemma in items:
                    yield from self._other_cells(lemma)
            case "accepts:":
                yield from self._accepted(items)
            case "through:":
                if not self._passes_through(*items):
                    yield Remark(f"No derivation of {items[0]} passes through {items[1]}.")
            case "brackets:":
                yield from self._structures(items[0], " ".join(items[2:]).split("/"))
            case "at-most:":
                yield from self._at_most(int(items[0]), items[1])
            case "uses:":
                if not self._own.has(" ".join(items)):
                    yield Remark(f"The exercise asks you to use `{' '.join(items)}`.")
            case "size:":
                if (size := self._own.size) > int(items[0]):
                    text = f"Your rules have {size} characters, and the exercise allows {items[0]}."
                    yield Remark(f"{text} Say only once what several lines share.", waits=True)
            case "sound-rules:":
                yield from self._sound_rules(int(items[0]))
            case _:
                for form in items:
                    yield from self._interaction(form, must_be_opaque=keyword == "opaque:")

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

    def _structures(self, word: str, wanted: Sequence[str]) -> Iterator[Remark]:
        found = {_spaced(each.brackets) for each in self.morphology.structure(word)}
        asked = set(map(_spaced, wanted))
        if found != asked:
            has = f"has the structure {listed(sorted(found))}" if found else "has no reading"
            lacks = f", but not {listed(sorted(asked - found), 'or')}" if asked - found else ""
            excess = f"; {listed(sorted(found - asked))} should not be" if found - asked else ""
            if not found:
                lacks = f", and should be {listed(sorted(asked))}"
            yield Remark(f"{word} {has}{lacks}{excess}.", self._own.derivations_in(found ^ asked))

    def _at_most(self, most: int, text: str) -> Iterator[Remark]:
        meanings = {x for cell in self._cells for each in cell.requests for x in cell_of(each)}
        lines = self._own.mentions(text, meanings)
        if len(lines) > most:
            limit = f"allows at most {most}" if most else "needs none"
            said = f"You write `{text}` {counted(len(lines), 'time')}; the exercise {limit}."
            yield Remark(said, list(dict.fromkeys(lines)))

    def _sound_rules(self, most: int) -> Iterator[Remark]:
        rules = self._written.phonology.written
        count = sum(rule.alternatives for rule in rules)
        if count > most:
            text = f"Your sound rules list {count} changes, and the exercise needs only {most}."
            lines = self._own.among(rule.place for rule in rules)
            yield Remark(
                f"{text} Let one rule do the work of several, or remove a repeat.",
                lines,
                waits=True,
            )

    def _interaction(self, form: str, *, must_be_opaque: bool) -> Iterator[Remark]:
        """If the form is not made at all, a requirement on its cell says so."""
        prover = Prover(self._workbench.interpreter)
        grounds = filter(None, map(prover.grounds, self.morphology.analyze(form)))
        derivations = [x for each in grounds for piece in each.pieces for x in piece]
        if not derivations:
            is_said = any(form in (cell.wanted or ()) for cell in self._cells)
            yield Remark("" if is_said else f"{form} has no reading.")
            return
        test = rule_order.is_opaque if must_be_opaque else rule_order.is_ordered
        sounds = [each.sounds for each in derivations if each.sounds]
        if any(test(self._written.phonology, each) for each in sounds):
            return
        rules = [x.rule for each in sounds[:1] for x in each.applications]
        lines = self._own.among(x.place for x in rules if not rule_order.only_removes_boundary(x))
        lacks = (
            "no rule hides why another applied" if must_be_opaque else "no order of rules matters"
        )
        yield Remark(
            f"{form} comes out, but in its derivation {lacks}, and that is what the exercise is "
            "about. Let each rule make one general change, and let them act in turn.",
            lines,
            waits=True,
        )

    def _entry(self, lemma: str, cells: tuple[str, ...]) -> Iterator[Remark]:
        entries = [self._written.patterns[label].cells for label in self._written.labels(lemma)]
        if not entries:
            yield self._no_entry(lemma)
        elif entries != [cells]:
            has = listed(f"`word {' '.join((lemma, *each))}`" for each in entries)
            wish = "needs another pattern for it" if len(entries) == 1 else "needs just one entry"
            if len(entries) == 1 and self._is_uniform(cells):
                wish = f"keeps all its words at {cells[0]}"
            text = f"{lemma} has {has}, but the exercise {wish}."
            yield Remark(text, self._own.entries(lemma), repeats=not self._is_uniform(cells))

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


def _spaced(brackets: str) -> str:
    """Brackets as crs prints them, however they were spaced."""
    apart = " ".join(brackets.replace("[", " [").replace("]", "] ").split())
    return apart.replace("[ ", "[").replace(" ]", "]")


def stepper_findings(stepper: Stepper, word: str, meanings: str) -> list[Finding]:
    state, wanted = stepper.state, cell_of(meanings)
    reached = f"{state.word}({state.label},{{{state.meanings}}})"
    surplus, lacking = set(state.meanings) - wanted, wanted - set(state.meanings)
    if stepper.is_solution and state.word == word and not surplus and not lacking:
        return []
    if stepper.is_solution:
        text = f"{reached} is a solution, but not the one that the exercise asks for"
        text += f", which has no {listed(sorted(surplus), 'or')}" if surplus else ""
        return [Remark(f"{text}.")]
    text = f"The derivation has reached {reached}, which is no solution"
    if surplus and wanted:
        return [Remark(f"{text}. Undo the step that brought in {listed(sorted(surplus))}.")]
    if surplus and state.label == FINAL:
        return [
            Remark(f"{text}: no rule has expressed {listed(sorted(surplus))}. Undo some steps.")
        ]
    if wanted and not lacking and state.word == word:
        return [Remark(f"{text}: the dictionary has {word} at another label. Undo, or step on.")]
    return [Remark(f"{text}. Step on, or undo.")]


def call_findings(function: Callable[..., object], items: tuple[str, ...]) -> list[Finding]:
    arrow = items.index("->")
    arguments, wanted = items[:arrow], items[arrow + 1 :]
    result = function(*arguments)
    values = result if isinstance(result, Iterable) and not isinstance(result, str) else [result]
    given = [str(x.meanings) if isinstance(x, Reading) else str(x) for x in values]
    if sorted(given) == sorted(wanted):
        return []
    call = f"{getattr(function, '__name__', '')}({', '.join(map(repr, arguments))})"
    said = ("; ".join(each) or "nothing" for each in (given, wanted))
    return [Remark("{} gives {}, not {}.".format(call, *said))]
