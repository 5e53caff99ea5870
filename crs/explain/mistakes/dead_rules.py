"""Each line that takes part in no derivation, with the nearest reason."""

from __future__ import annotations

from collections.abc import Iterator

from crs.base import limits
from crs.base.characters import listed
from crs.core.sides import variables_of
from crs.core.system import FINAL, Rule
from crs.errors import Place, Problem
from crs.explain.mistakes.boundaries import faulty_ends, lost_boundary
from crs.explain.mistakes.clashes import clashing_lines
from crs.explain.mistakes.misplaced_sound_rules import would_be_sounds
from crs.explain.mistakes.miswritten_rules import Miswriting, fits, miswritings_of
from crs.explain.mistakes.overruled_lines import shadowed_lines
from crs.explain.mistakes.refusals import refusals_of
from crs.explain.mistakes.rule_usage import RuleUsage
from crs.explain.mistakes.sample import Sample
from crs.explain.mistakes.unused import unused_definitions
from crs.explain.mistakes.variables import ambiguous_sides, misleading_variables
from crs.explain.mistakes.written import WrittenGrammar, is_filler
from crs.language.description import Description
from crs.language.notation import side_text
from crs.lookup.search.label_graph import reachable_labels

_MOST_TRIED_WORDS = 300


class Diagnosis:
    """The `problems` of a description that has no errors."""

    def __init__(self, description: Description, *, has_all_words: bool = True) -> None:
        self._system = description.system
        self._written = written = WrittenGrammar(description)
        sample = Sample(description, has_all_words=has_all_words)
        self._usage = usage = RuleUsage(description.system, sample)
        self._found: dict[Place, Problem] = {}
        self._by_reason: dict[str, Problem] = {}
        self._explained: set[Place] = set()
        self._add(misleading_variables(written))
        self._add(ambiguous_sides(written, usage))
        self._add(would_be_sounds(written, lambda label: usage.words.get(label, ())))
        self._add(faulty_ends(written, usage.used))
        self._add(shadowed_lines(written))
        self._add(unused_definitions(written))
        self._add(clashing_lines(written, _starts(description), usage.used))
        idle = {x: rules for x, rules in written.lines.items() if x not in usage.used}
        for explain in (self._miswritten, self._dead_end, self._unmatched):
            for place, rules in idle.items():
                if place not in self._explained and (problem := explain(rules)):
                    self._add(iter([problem]))
                    self._explained.add(place)
        files = list(dict.fromkeys(place.file for place in self._found))
        places = sorted(self._found, key=lambda x: (files.index(x.file), x.line, x.column))
        self.problems = [self._found[place] for place in places[: limits.REPORTED_PROBLEMS]]
        if more := len(places) - len(self.problems):
            message, whole = f"{more:,} more lines are of no use", Place(description.recipe.name)
            self.problems.append(Problem(whole, message, "Mend those above first.", "warning"))

    def blames_a_rule_after(self, label: str) -> bool:
        """Whether a rule at the label or beyond has a warning, which may be why nothing ends."""
        labels = reachable_labels(self._system, [label]) if self._explained else ()
        places = (rule.origin.place for x in labels for rule in self._system.by_label.get(x, ()))
        return any(self._is_blamed(place) for place in places)

    def _is_blamed(self, place: Place) -> bool:
        problem = self._found.get(place)
        return place in self._explained and (problem is None or problem.severity == "warning")

    def _add(self, problems: Iterator[Problem]) -> None:
        for problem in problems:
            self._found.setdefault(problem.place, problem)
            self._explained.add(problem.place)

    def _words_at(self, rule: Rule) -> list[str]:
        words = (word for label in rule.labels for word in self._usage.words.get(label, ()))
        return list(dict.fromkeys(words))

    def _is_whole(self, rules: list[Rule]) -> bool:
        return all(self._usage.is_whole(label) for rule in rules for label in rule.labels)

    def _miswritten(self, rules: list[Rule]) -> Problem | None:
        """The line matches no word as it is written, and would as it was probably meant."""
        if rules[0].origin.place in self._usage.results:
            return None
        for rule in {rule.left: rule for rule in rules}.values():
            miswritings = list(miswritings_of(rule, self._written))
            alike = [each for each in rules if each.left == rule.left] if miswritings else []
            words = [word for x in alike for word in self._words_at(x)][:_MOST_TRIED_WORDS]
            for miswriting in miswritings:
                word = next((x for x in words if fits(miswriting.meant.left, x)), None)
                if word is not None and (miswriting.is_certain or self._is_whole(rules)):
                    effect = "matches no word" if self._is_whole(rules) else f"misses {word}"
                    return self._miswriting_problem(rule, miswriting, effect, "warning")
            if miswritings and miswritings[0].is_certain:
                return self._miswriting_problem(
                    rule, miswritings[0], "is not read as it looks", "warning"
                )
            # With no words to try, the likeliest miswritings are still worth a note.
            if miswritings and not words and miswritings[0].is_likely and self._is_whole(rules):
                return self._miswriting_problem(
                    rule, miswritings[0], "may not match what you expect", "note"
                )
        return None

    def _miswriting_problem(
        self, rule: Rule, miswriting: Miswriting, effect: str, severity: str
    ) -> Problem:
        """The problem to report. An undeclared variable in several rules is one problem."""
        is_in_side = miswriting.place == rule.origin.place
        place = self._written.place_of_left_side(rule) if is_in_side else miswriting.place
        problem = Problem(
            place,
            f"{side_text(rule.left)} {effect}: {miswriting.reason}",
            miswriting.remedy,
            severity,
        )
        return (
            self._by_reason.setdefault(miswriting.reason, problem)
            if miswriting.is_shared
            else problem
        )

    def _dead_end(self, rules: list[Rule]) -> Problem | None:
        """The line applies, but nothing can be done with what it makes."""
        place = rules[0].origin.place
        state = self._usage.results.get(place)
        if state is None or not self._is_whole(rules):
            return None
        if state.label == FINAL:
            message = f"this rule finishes no word: {lost_boundary(rules[0], self._system)}"
            return Problem(place, message, f"End it with {self._system.boundary}.", "warning")
        onward = self._system.by_label.get(state.label, [])
        if not onward or any(is_filler(x) or fits(x.left, state.word) for x in onward):
            return None
        if any(self._is_blamed(x.origin.place) for x in onward):
            return None
        sides = listed((side_text(rule.left) for rule in onward), "or", 4)
        message = (
            f"this rule leads to no form: it sends {state.word} on to {state.label}, "
            f"where a word must match {sides}"
        )
        return Problem(place, message, "Change its right side, or where it goes on.", "warning")

    def _unmatched(self, rules: list[Rule]) -> Problem | None:
        """A quintuple matches no word. That is only a note, since it may be for words to come."""
        rule = rules[0]
        words = [word for each in rules for word in self._words_at(each)]
        if rule.origin.note or not words or not self._is_whole(rules):
            return None
        if rule.origin.place in self._usage.results or any(fits(rule.left, x) for x in words):
            return None
        message = (
            f"no word uses this rule: label {listed(rule.labels)} gets only "
            f"{listed(words, most=5)}, and {side_text(rule.left)} matches none"
        )
        remedy = _refusal(rule, words) or "If it is meant for other words, add one to test it."
        return Problem(rule.origin.place, message, remedy, "note")


def _starts(description: Description) -> set[str]:
    """The labels of entries, and those that words to come may be given."""
    system = description.system
    starts = {label for labels in description.dictionary.values() for label in labels}
    for label in description.patterns:
        rules = system.by_label.get(label, ())
        if label not in system.by_continuation or all(rule.origin.note for rule in rules):
            starts.add(label)
    return starts


def _refusal(rule: Rule, words: list[str]) -> str:
    """A word that has the rule's letters, but that one type turns away."""
    if len(variables_of(rule.left)) == len(rule.left) > 1:
        return ""
    for word in words[:_MOST_TRIED_WORDS]:
        if refusal := next((each for each in refusals_of(rule, word) if each.value), None):
            return f"In {word}, {refusal.clause}."
    return ""
