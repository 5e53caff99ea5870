"""What is wrong, or suspect, in a morphology that loads."""

from __future__ import annotations

from collections.abc import Iterator

from crs.base import limits
from crs.core import rewriting
from crs.core.system import FINAL, Rule
from crs.errors import FileError, LimitError, Place, Problem, did_you_mean
from crs.explain.mistakes.dead_rules import Diagnosis
from crs.explain.mistakes.formation import FormationCheck
from crs.explain.mistakes.sound_rules import sound_problems
from crs.explain.mistakes.unfit_entries import misfit_entries
from crs.explain.mistakes.unused import unused_meanings
from crs.language.description import Description
from crs.language.notation import side_text
from crs.lookup.search.label_graph import cycle_text, cycles, reachable_labels
from crs.tags.schemes import load_scheme


def problems_of(description: Description, *, has_all_words: bool = True) -> list[Problem]:
    """The problems of a description that was built with `checking`.

    Without `has_all_words`, no rule is blamed just because no word uses it.
    """
    formation = FormationCheck(description)
    in_rules, diagnosis = _diagnosed(formation.sampled, has_all_words)
    found = [
        *in_rules,
        *formation.problems(has_all_words),
        *unused_meanings(description),
        *_duplicate_rules(description),
        *_barren_entries(description, diagnosis),
        *misfit_entries(description),
        *_cycles(description),
        *_bad_tag_schemes(description),
    ]
    return list(dict.fromkeys(found))


def idle_rules(description: Description) -> list[Problem]:
    """Only the problems that keep a rule out of derivations, and so may explain a wrong form."""
    return _diagnosed(FormationCheck(description).sampled, True)[0]


def _diagnosed(
    description: Description, has_all_words: bool
) -> tuple[list[Problem], Diagnosis | None]:
    """The problems of the rules themselves, and the diagnosis if the grammar has no errors."""
    found = [*description.problems, *_dangling_continuations(description)]
    diagnosis = None
    # A line with an error makes no rules, so its neighbours would seem to lead nowhere.
    if not any(each.severity == "error" for each in found):
        diagnosis = Diagnosis(description, has_all_words=has_all_words)
        found += [*diagnosis.problems, *sound_problems(description, has_all_words=has_all_words)]
    return [*found, *_unreachable_labels(description)], diagnosis


def _written_rules(description: Description) -> list[Rule]:
    return [rule for rule in description.system.rules if not rule.origin.note]


def _dangling_continuations(description: Description) -> Iterator[Problem]:
    """The quintuples that go on to a label which nothing has."""
    known = [*description.system.by_label, *description.patterns]
    for rule in _written_rules(description):
        for label in rule.continuations:
            if label != FINAL and label not in known:
                place = rule.origin.place
                column = place.text.find(label, place.text.rfind("{")) + 1
                remedy = did_you_mean(label, known, "Add a rule with that label, or end with {0}.")
                message = f"no rule carries the continuation {label}"
                yield Problem(place._replace(column=column or place.column), message, remedy)


def _unreachable_labels(description: Description) -> Iterator[Problem]:
    """The labels of quintuples to which no entry or table leads."""
    system = description.system
    starts = {label for labels in description.dictionary.values() for label in labels}
    written = {
        label: rule for rule in reversed(_written_rules(description)) for label in rule.labels
    }
    # A table is a pattern for words to come, even if no entry names it yet.
    tables = [label for label in description.patterns if label not in written]
    reached = reachable_labels(system, [*starts, *tables])
    for label, rule in reversed(written.items()):
        if label not in reached:
            remedy = "Give an entry this label, continue to it from a rule, or remove its rules."
            message = f"label {label} is unreachable: no entry leads to it"
            yield Problem(rule.origin.place, message, remedy, "warning")


def _duplicate_rules(description: Description) -> Iterator[Problem]:
    seen: dict[tuple[object, ...], Place] = {}
    for rule in _written_rules(description):
        first = seen.setdefault(rule[:5], rule.origin.place)
        if first != rule.origin.place:
            message = f"duplicate rule: it stands at {first} too"
            yield Problem(rule.origin.place, message, "Remove one of the two.", "warning")


def _barren_entries(description: Description, diagnosis: Diagnosis | None) -> Iterator[Problem]:
    """Entries that give no form, unless a rule on their way has been blamed already."""
    barren = {
        (word, label)
        for word, labels in description.dictionary.items()
        for label in labels
        if not _generates(description, word, label)
    }
    blamed = {
        x for x in {label for _, label in barren} if diagnosis and diagnosis.blames_a_rule_after(x)
    }
    barren = {(word, label) for word, label in barren if label not in blamed}
    places: dict[str, Place] = {}
    for place, cells in description.written_entries() if barren else ():
        lemma = cells[0].removeprefix("\\")
        patterns = [
            description.patterns[x] for x in description.labels(lemma) if (lemma, x) in barren
        ]
        if patterns and (lemma not in places or any(p.cells[0] == cells[1] for p in patterns)):
            places[lemma] = place
    for word, label in sorted(barren)[: limits.REPORTED_PROBLEMS]:
        lefts = dict.fromkeys(side_text(r.left) for r in description.system.by_label.get(label, ()))
        remedy = "Choose another pattern, or add rules that fit it."
        if 0 < len(lefts) < 4:
            remedy += f" This one starts from {' or '.join(lefts)}."
        message = f"the entry {word} generates nothing with the pattern {label}"
        yield Problem(places.get(word, Place(description.recipe.name)), message, remedy, "warning")
    if len(barren) > limits.REPORTED_PROBLEMS:
        message = f"{len(barren) - limits.REPORTED_PROBLEMS:,} more entries generate nothing"
        yield Problem(Place(description.recipe.name), message, "Mend those above first.", "warning")


def _generates(description: Description, word: str, label: str) -> bool:
    """Whether an entry has a form. One that meets a limit is taken to."""
    try:
        return any(rewriting.generate(description.system, word, label, laps=3))
    except LimitError:
        return True


def _cycles(description: Description) -> Iterator[Problem]:
    """A note on each cycle of continuations."""
    system = description.system
    reported: set[Place] = set()
    for cycle in cycles(system):
        rule = next(r for r in system.by_label[cycle[0]] if cycle[1] in r.continuations)
        if rule.origin.place not in reported:
            reported.add(rule.origin.place)
            remedy = "If it makes ever longer words, synth and table give the first, to a --depth."
            yield Problem(
                rule.origin.place, f"a cycle: {cycle_text(system, cycle)}", remedy, "note"
            )


def _bad_tag_schemes(description: Description) -> Iterator[Problem]:
    for name in description.settings.tags:
        try:
            load_scheme(description, name)
        except FileError as error:
            yield from error.problems
