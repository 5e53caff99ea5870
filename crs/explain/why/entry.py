"""Why one entry gives no form with the requested meanings."""

from __future__ import annotations

from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from crs.base.characters import listed
from crs.core.derivation import Node
from crs.core.rewriting import State
from crs.core.sides import matches, variables_of
from crs.core.system import FINAL
from crs.errors import LimitError
from crs.explain.cells.projection import label_name
from crs.explain.proofs.prover import Derivation
from crs.explain.why import rule_repairs
from crs.explain.why.blame import Proposer, verified
from crs.explain.why.obstacles import clash_text, nearest_end, obstacle, obstacle_in
from crs.explain.why.repairs import TrialRun
from crs.language.notation import side_text
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading

_Cell = frozenset[str]
_MISWRITTEN = (rule_repairs.unfinished_words, rule_repairs.rules_as_meant)


class Attempt(NamedTuple):
    """A derivation as far as it got, and what stopped it."""

    derivation: Derivation
    obstacle: str


class Failure(NamedTuple):
    """Why an entry has no form. Of a lemma's entries, that of least `distance` came nearest."""

    distance: int
    reason: str
    attempt: Attempt
    hints: tuple[str, ...] = ()


class EntryInquiry:
    """One entry and one request. Given a `form`, no rule is blamed that would make another."""

    def __init__(
        self, interpreter: Interpreter, lemma: str, label: str, requested: _Cell, form: str | None
    ) -> None:
        self._interpreter = interpreter
        self._description = interpreter.description
        self._features = interpreter.description.features
        self._lemma, self._label = lemma, label
        self._meanings = interpreter.completed(label, requested)
        self._inherent = interpreter.completed(label, frozenset())
        self._requested = requested
        self.trial = TrialRun(self._description, State(lemma, label, self._meanings), form)
        self._root = self.trial.tree

    def failure(self) -> Failure:
        """The first reason that holds: a fault in the request comes before one in the rules."""
        return (
            self._clash()
            or self._incomplete_request()
            or self._marked_missing()
            or self._repairable(*_MISWRITTEN, rule_repairs.wider_types)
            or self._repairable(rule_repairs.earlier_rewrites)
            or self._stopped_at_form()
            or self._misfit()
            or self._unused()
        )

    def _repairable(self, *proposers: Proposer) -> Failure | None:
        """The first of these repairs that gives the form, with any others as hints."""
        repairs = verified(self.trial, *proposers)
        if not repairs:
            return None
        first, *others = repairs
        attempt = self._attempt(*first.stop) if first.stop else self._nearest_attempt()
        return Failure(1, first.reason, attempt, tuple(f"Also, {x.reason}." for x in others))

    def _stopped_at_form(self) -> Failure | None:
        return self._repairable(rule_repairs.early_ends) if self.trial.wanted else None

    def _incomplete_request(self) -> Failure | None:
        """Some cells have the meanings and more. But it may be the rules that lack this one."""
        missing, form = self._missing_category(), self.trial.wanted
        if missing is None:
            return None
        if fault := self._repairable(*_MISWRITTEN) or self._stopped_at_form():
            return fault
        if form is None or any(x.step and x.step.rule.origin.note for x in self._root.walk()):
            return missing
        if demanding := verified(self.trial, rule_repairs.fewer_meanings):
            return missing._replace(reason=f"{missing.reason}: {demanding[0].reason}")
        is_known = any(each.form == form for each in self._paradigm)
        return missing if is_known else self._misfit() or missing

    @cached_property
    def _paradigm(self) -> list[Reading]:
        try:
            return self._interpreter.first_paradigm(self._lemma, self._label)
        except LimitError:
            return []

    def _attempt(self, node: Node, stop: str) -> Attempt:
        return Attempt(self.trial.as_far_as(node), stop)

    def _nearest_attempt(self) -> Attempt:
        end = nearest_end(self._root)
        return self._attempt(end, obstacle_in(self._description, self._root, end))

    def _failure(self, distance: int, reason: str) -> Failure:
        return Failure(distance, reason, self._nearest_attempt(), self._nearest_forms())

    def _nearest_forms(self) -> tuple[str, ...]:
        """A hint with the forms whose meanings are most like those requested."""

        def distance(reading: Reading) -> tuple[int, int]:
            return len(self._meanings - reading.meanings), len(reading.meanings - self._meanings)

        in_order = self._interpreter.vocabulary.sort_key
        least = min(map(distance, self._paradigm), default=None)
        forms = [
            f"{each.form} ({self._text(each.meanings)})"
            for each in sorted(self._paradigm, key=lambda each: in_order(each.meanings))
            if distance(each) == least
        ]
        return (f"The nearest forms: {listed(forms, most=5)}.",) if forms else ()

    def _text(self, meanings: _Cell) -> str:
        return self._features.text(meanings - self._inherent) or "{}"

    def _clash(self) -> Failure | None:
        """Two of the meanings exclude each other, perhaps one that is inherent."""
        own = self._description.system.clash(self._requested)
        clash = own or self._root.clash
        if clash is None:
            return None
        category = self._features.category_of[clash[0]]
        reason = f"{clash_text(self._description, clash)}: both are values of {category}"
        if not own:
            fixed, asked = sorted(clash, key=lambda meaning: meaning not in self._inherent)
            reason = f"its {category} is {fixed}, which clashes with {asked}"
        return self._failure(5, reason)

    def _missing_category(self) -> Failure | None:
        """What to add to the request, for it to name a cell."""
        cells = dict.fromkeys(each.meanings for each in self._paradigm)
        extras = [cell - self._meanings for cell in cells if cell > self._meanings]
        extras = [each for each in extras if not each & self._features.styles] or extras
        least: list[_Cell] = []
        for extra in sorted(extras, key=len):
            if not any(other < extra for other in least):
                least.append(extra)
        return self._failure(0, self._to_add(least)) if least else None

    def _to_add(self, extras: list[_Cell]) -> str:
        """The categories that the simplest cells have in common, and then any other choices."""
        kinds: dict[tuple[str, ...], list[_Cell]] = {}
        for extra in (each for each in extras if len(each) == len(extras[0])):
            categories = sorted(self._features.category_of.get(meaning, "") for meaning in extra)
            kinds.setdefault(tuple(categories), []).append(extra)
        simplest = max(kinds.values(), key=len)
        groups = self._exclusive_groups(simplest)
        is_regular = all(extra & set(group) for extra in simplest for group in groups)
        if not is_regular or len(simplest) == 1 < len(extras):
            return f"meanings are missing; add {self._choices(extras)}"
        names = [self._features.category_of.get(group[0], "") for group in groups]
        lack = "meanings are missing"
        if all(names):
            lack = f"{listed(names)} {'are' if len(names) > 1 else 'is'} missing"
        others = [extra for extra in extras if extra not in simplest]
        otherwise = f", or else {self._choices(others)}" if others else ""
        return f"{lack}; add {listed('|'.join(group) for group in groups)}{otherwise}"

    def _choices(self, extras: list[_Cell]) -> str:
        return listed((f"{{{self._features.text(each)}}}" for each in extras), "or", 4)

    def _exclusive_groups(self, extras: list[_Cell]) -> list[list[str]]:
        """The meanings by category. Plain ones have none, so those that never meet count as one."""
        category_of = self._features.category_of
        groups: list[list[str]] = []
        for meaning in self._features.ordered(frozenset().union(*extras)):
            met = frozenset().union(*(extra for extra in extras if meaning in extra))
            rivals = (g for g in groups if category_of.get(g[0]) == category_of.get(meaning))
            group = next((each for each in rivals if met.isdisjoint(each)), None)
            if group is None:
                groups.append([meaning])
            else:
                group.append(meaning)
        return groups

    def _marked_missing(self) -> Failure | None:
        """The cell is marked as missing, and no later line has filled that gap again."""
        cells = [each.meanings for each in self._paradigm]
        for gap in reversed(self._description.patterns[self._label].gaps):
            if gap.is_only:
                if not any(self._features.unifies(self._meanings | each) for each in gap.selector):
                    only = listed(map(self._features.text, gap.selector), "or", 4)
                    return self._failure(2, f"it is marked as having only {only} ({gap.place})")
                continue
            named = [each for each in gap.selector if each and each <= self._meanings]
            for cell in (each for each in named if not any(each <= other for other in cells)):
                what = f"its stem {gap.stem}" if gap.stem else self._features.text(cell)
                return self._failure(2, f"{what} is marked missing ({gap.place})")
        return None

    def _misfit(self) -> Failure | None:
        """The rules that would use a meaning, or all that could go on, are for other words."""
        end = nearest_end(self._root)
        by_label = self._description.system.by_label
        for node in (end, *self._root.walk()):
            word, label, _ = node.state
            rules = [rule for rule in by_label.get(label, ()) if rule.meanings <= self._meanings]
            if node is not end or label == FINAL:
                rules = [rule for rule in rules if rule.meanings & end.state.meanings]
            is_generated = any(rule.origin.alternation for rule in rules) or any(
                v.excluded for rule in rules for v in variables_of(rule.left)
            )
            if rules and not is_generated and not any(matches(rule.left, word) for rule in rules):
                sides = listed((side_text(rule.left) for rule in rules), "or", 4)
                reason = f"{word} does not fit {sides} ({rules[0].origin.place})"
                return Failure(3, reason, self._attempt(node, f"{word} does not fit {sides}"))
        return None

    def _unused(self) -> Failure:
        """The last resort: which meanings no form has, alone or together."""
        end = nearest_end(self._root)
        stop = obstacle(self._description, end, self._meanings)
        cells = dict.fromkeys(each.meanings for each in self._paradigm)
        if not cells:
            label = label_name(self._description, end.state.label)
            return self._failure(4, f"at {end.state.word}({label}), {stop}")
        asked = self._features.ordered(self._meanings - self._inherent)
        never = [meaning for meaning in asked if not any(meaning in cell for cell in cells)]
        if never:
            pattern = self._description.patterns[self._label].cells[0]
            verb, pronoun = ("are", "them") if len(never) > 1 else ("is", "it")
            cause = f"no form of its pattern, {pattern}, has {pronoun}"
            reason = f"{listed(never)} {verb} unused, as {cause}"
            return self._failure(4, reason)
        pairs = combinations(asked, 2)
        apart = next((pair for pair in pairs if not any(set(pair) <= c for c in cells)), asked)
        return self._failure(3, f"none of its forms has {listed(apart)} together, so one is unused")
