"""Why a cell lacks a form that the exercise asks for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from difflib import get_close_matches

from crs.base.characters import listed
from crs.base.graphs import preorder, reachable
from crs.core.derivation import Node
from crs.core.rewriting import State
from crs.core.system import FINAL, Rule
from crs.errors import CrsError, LimitError, Place, RequestError
from crs.explain.why.nearby import nearby_lemmas
from crs.language.notation import side_text
from crs.lookup.endless import tree_of
from crs.lookup.readings import Reading
from crs.notebook.feedback.evidence import Cause, CheckEvidence, FaultyCell

# A label, and the meanings that are still to be expressed there.
_Stage = tuple[str, frozenset[str]]
_LIKENESS, _DERIVED_LIKENESS = 0.8, 0.65
# Reasons of `why` that are about the request, or that the search here words better.
_VAGUE = ("meanings are missing", "does not fit", "so one is unused")


def unknown_name(evidence: CheckEvidence, cell: FaultyCell) -> Cause | None:
    """The lemma has no entry, or a meaning is not declared."""
    description, own = evidence.description, evidence.own
    if not evidence.interpreter.knows(cell.lemma):
        return _no_entry(evidence, cell.lemma)
    if not isinstance(cell.first.why, RequestError):
        return None
    declared = description.features.names.places
    if unknown := sorted(cell.first.cell - declared.keys()):
        used = {name for meanings, _ in evidence.required() for name in meanings}
        spare = own.among(place for name, place in declared.items() if name not in used)
        text = f"the exercise asks for the meaning {listed(unknown)}, which is not declared"
        return Cause(
            f"{text}. Keep the names that it gives",
            spare[:1],
            tuple(unknown),
            is_about_meanings=True,
        )
    return Cause(f"{cell}: {cell.first.reason}", (), cell.first.reason)


def under_other_meanings(evidence: CheckEvidence, cell: FaultyCell) -> Cause | None:
    """The form is made, but with a meaning too few or too many, or one in the place of another."""
    form, wanted = cell.first.form, cell.first.cell
    readings: list[Reading] = []
    with suppress(CrsError):
        readings = [x for x in evidence.morphology.analyze(form) if x.lemma == cell.lemma]
    for reading in sorted(readings, key=lambda each: len(each.meanings ^ wanted)):
        lacking = wanted - reading.meanings
        surplus = reading.meanings - wanted
        surplus -= (
            frozenset() if _is_inherent_wrong(evidence, cell) else evidence.inherent(cell.lemma)
        )
        is_misplaced = surplus | lacking and _is_misplaced(evidence, cell, reading, surplus)
        derivation = evidence.derivation(reading) if is_misplaced else None
        if derivation is None:
            continue
        rules = [step.rule for step in derivation.steps]
        naming = [x for x in rules if (x.meanings & surplus if surplus else x.meanings)]
        if cell.extra and naming and all(map(evidence.is_in_right_forms, naming)):
            continue  # the forms have changed places, but not by these rules
        lines = evidence.own.among(x.origin.place for x in naming) or evidence.lines_of(derivation)
        lines = lines[-1:]
        if derivation.formation and surplus <= evidence.inherent(cell.lemma):
            lines = evidence.start_of(cell.lemma)
        if lines:
            text = evidence.description.features.text
            change = f"{text(surplus)} stands where {text(lacking)} should"
            if not (surplus and lacking):
                change = (
                    f"{text(lacking)} is lacking" if lacking else f"{text(surplus)} is too much"
                )
            said = f"{form} is made, but as {{{reading.meanings}}} and not {{{cell.meanings}}}"
            return Cause(f"{said}: {change}", lines, lacking | surplus, is_about_meanings=True)
    return None


def no_form(evidence: CheckEvidence, cell: FaultyCell) -> Cause:
    """Where the derivation of a cell stops, if it has no form at all."""
    chains = _Chains(evidence, cell)
    reason, cited = evidence.for_student(cell.first.reason)
    if warned := evidence.warned_of(reason, [*cited, *chains.lines()]):
        return evidence.as_warned(f"{cell} has no form", warned[0])
    # Among quintuples, the rule that comes nearest need not be the one that was meant for the word.
    is_one_of_many = "refuses" in reason and any(
        x.text.lstrip().startswith("(") and x not in evidence.noted for x in cited
    )
    if cited and not is_one_of_many and not any(each in reason for each in _VAGUE):
        if refusal := reason.partition(" the type of ")[2] if "refuses" in reason else "":
            return Cause(f"{reason}. Widen that type, or add a rule for such words", cited, refusal)
        return Cause.at(reason, cited)
    start = evidence.start_of(cell.lemma)
    if not any(map(chains.can_end, chains.starts)):
        text = f"{cell} has no form: no row or rule that it can reach gives these meanings"
        return Cause(text, start, "no chain")
    if stop := chains.furthest():
        astray = (x.step.rule for x in stop.children if x.step and x.step.rule.meanings)
        if lines := evidence.own.among(x.origin.place for x in astray if not x.origin.note):
            text = f"{cell} has no form: this rule fits, but no rule at its continuation can go on"
            return Cause.at(f"{text} with just these meanings", lines)
        rules = list(chains.rules_at(stop.state))
        sides = listed(sorted({side_text((x.origin.sides or x[2:4])[0]) for x in rules}), "or")
        word = stop.state.word
        reached = word if word == cell.lemma else f"it gets as far as {word}, which"
        text = f"{cell} has no form: {reached} fits no rule for these meanings. They take {sides}"
        text += note_on_single_words(rules)
        # A rule that no word uses was most likely meant for this one.
        unused = [each for each in chains.lines() if each in evidence.noted]
        return Cause(text, unused or evidence.own.among(x.origin.place for x in rules), sides)
    return Cause.at(reason, cited or start)


def note_on_single_words(rules: Iterable[Rule]) -> str:
    """A further sentence, if one of the rules is written for just one word."""
    sides = (each.left for each in rules if each.origin.alternation or not each.origin.note)
    word = next((x[0] for x in sides if len(x) == 1 and isinstance(x[0], str)), None)
    return f". A side with no variable, such as {word}, fits that one word only" if word else ""


def _no_entry(evidence: CheckEvidence, lemma: str) -> Cause:
    """With the entry or the derived word that was probably meant."""
    asked = {line.lemma for _, line in evidence.required()}
    said = f"there is no entry {lemma!r}"
    for near in nearby_lemmas(lemma, evidence.description.dictionary.keys() - asked):
        if lines := evidence.own.entries(near):
            return Cause(f"{said}, only {near!r}", lines, lemma)
    if evidence.own.is_bundled:
        added = (x for each in evidence.description.recipe.lexicons[-1:] for x in each.text.split())
        for near in get_close_matches(lemma, set(added) - asked, 1, _LIKENESS):
            return Cause(f"{said}, only {near!r}", (), lemma)
        return Cause(f"{said}. Add the word", (), lemma)
    if not (evidence.description.formation or evidence.is_about_derivation):
        return Cause(f"{said}. It needs a line `word {lemma} …`", (), lemma)
    derived = evidence.derived_words()
    others = sorted(derived.keys() - asked)
    anagrams = [each for each in others if sorted(each) == sorted(lemma)]
    for near in anagrams or get_close_matches(lemma, others, 1, _DERIVED_LIKENESS):
        return Cause.at(
            f"no `derive` line makes {lemma}. The nearest word is {near}", derived[near]
        )
    return Cause(
        f"no `derive` line makes {lemma}", evidence.own.derivations_within(lemma), "derive"
    )


def _is_misplaced(
    evidence: CheckEvidence, cell: FaultyCell, reading: Reading, surplus: frozenset[str]
) -> bool:
    """A form may stand in another cell rightly, or by chance, and then says nothing of this one."""
    if cell.extra:  # the two cells must have each other's forms
        inherent = evidence.inherent(cell.lemma)
        lines = (y for x, y in evidence.required(cell.lemma) if x | inherent == reading.meanings)
        is_exchanged = any(cell.extra[0].form in (line.wanted or ()) for line in lines)
        return is_exchanged and evidence.is_wrong(reading)
    is_neighbour = surplus and cell.first.cell - reading.meanings
    if evidence.is_wrong(reading) or evidence.is_right(reading) or not is_neighbour:
        return not evidence.is_right(reading)
    derivation = evidence.derivation(reading)
    rules = (step.rule for step in derivation.steps) if derivation else ()
    naming = evidence.own.among(x.origin.place for x in rules if x.meanings & surplus)
    return any(not evidence.has_given_right_forms(each) for each in naming)


def _is_inherent_wrong(evidence: CheckEvidence, cell: FaultyCell) -> bool:
    inherent = evidence.inherent(cell.lemma)
    return evidence.description.system.clash(inherent | cell.first.cell) is not None


class _Chains:
    """The chains of rules that could express a cell, whatever letters those rules ask for."""

    def __init__(self, evidence: CheckEvidence, cell: FaultyCell) -> None:
        self._evidence = evidence
        self._lemma = cell.lemma
        self._allowed = cell.first.cell | evidence.inherent(cell.lemma)
        self._wanted = cell.first.cell
        self._system = evidence.description.system
        self.starts = [(x, self._wanted) for x in evidence.interpreter.labels(cell.lemma)]

    def can_end(self, stage: _Stage) -> bool:
        return (FINAL, frozenset()) in reachable([stage], self._onward)

    def lines(self) -> list[Place]:
        """The student's rules that could express a part of the cell, with those after them."""
        labels = {label for label, _ in reachable(self.starts, self._onward)}
        rules = (x for label in labels for x in self._system.by_label.get(label, ()))
        return self._evidence.own.among(
            x.origin.place for x in rules if x.meanings <= self._allowed
        )

    def rules_at(self, state: State) -> Iterator[Rule]:
        """The rules by which a chain could go on from a state."""
        for rule in self._system.by_label.get(state.label, ()):
            left = (state.meanings & self._wanted) - rule.meanings
            onward = ((label, left) for label in rule.continuations)
            if rule.meanings <= self._allowed and any(map(self.can_end, onward)):
                yield rule

    def furthest(self) -> Node | None:
        """The state with the fewest meanings left, of those where no such rule fits the word."""
        interpreter, stops = self._evidence.interpreter, list[Node]()
        for label, wanted in self.starts:
            for word in interpreter.words(self._lemma, label):
                with suppress(LimitError):
                    entry = State(word, label, interpreter.completed(label, wanted))
                    nodes = preorder([tree_of(self._system, entry)], self._hopeful)
                    stops += (x for x in nodes if not x.same_as and not self._hopeful(x))
        stops = [each for each in stops if any(self.rules_at(each.state))]
        return min(stops, key=lambda each: len(each.state.meanings), default=None)

    def _hopeful(self, node: Node) -> list[Node]:
        return [x for x in node.children if self.can_end((x.state[1], x.state[2] & self._wanted))]

    def _onward(self, stage: _Stage) -> Iterator[_Stage]:
        for rule in self._system.by_label.get(stage[0], ()):
            if rule.meanings <= self._allowed:
                yield from ((label, stage[1] - rule.meanings) for label in rule.continuations)
