"""Why the sound rules do not give the wanted form.

The rules make hopped of hope+ed, and hoped is wanted. So the derivation is run again with one
thing different: two rules in another order, a site left alone, or a site changed although its
context fails. The difference that gives the wanted form is the reason. Here it is the order, for
doubling must come before e-deletion.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import islice
from typing import NamedTuple
from unicodedata import normalize

from crs.core import rewriting
from crs.errors import LimitError
from crs.lookup.interpreter import Interpreter
from crs.phonology.cascade import SoundDerivation
from crs.phonology.patterns import NO_BINDINGS, advanced
from crs.phonology.rules import Application, Context, Site, SoundRule, marked, rewritten
from crs.phonology.segments import EDGE, Segments

_MOST_TRIALS = 600
_MOST_DERIVATIONS = 4


class _Trial(NamedTuple):
    """A word, the rules to run on it, and the reason to give if that leads to the wanted form."""

    word: Segments
    rules: Sequence[SoundRule]
    reason: str


def sound_reasons(
    interpreter: Interpreter, lemma: str, requested: frozenset[str], form: str
) -> list[str]:
    """The reasons that would each alone account for it, the likeliest first."""
    description = interpreter.description
    derivations = [
        derivation
        for label in (description.labels(lemma) if description.phonology else ())
        for meanings in [interpreter.completed(label, requested)]
        for underlying in rewriting.synthesise(description.system, lemma, label, meanings)
        for derivation in description.phonology.derivations(underlying)
    ]
    derivations.sort(key=lambda each: -_likeness(each.surface, form))
    for derivation in derivations[:_MOST_DERIVATIONS]:
        if reasons := _Doubt(description.phonology.rules, derivation, form).reasons():
            return reasons
    return []


def applied_rules(derivation: SoundDerivation) -> str:
    titles = ", then ".join(each.rule.title for each in derivation.applications)
    return f"from {derivation.underlying}, by {titles}"


class _Doubt:
    def __init__(self, rules: Sequence[SoundRule], derivation: SoundDerivation, form: str) -> None:
        self._rules = rules
        self._derivation = derivation
        self._form = form
        self._steps: list[Application] = []
        applied = {each.rule: each for each in derivation.applications}
        word = derivation.segments
        for rule in rules:
            self._steps.append(applied.get(rule) or Application(rule, word, word, ()))
            word = self._steps[-1].after

    def reasons(self) -> list[str]:
        kinds = (self._orders(), self._spreading(), self._unwanted(), self._blocked())
        tried = [
            [(trial.reason, _outcomes(trial)) for trial in islice(kind, _MOST_TRIALS)]
            for kind in kinds
        ]
        exact = (next((why for why, forms in each if self._form in forms), "") for each in tried)
        if reasons := [reason for reason in exact if reason]:
            return reasons[:2]
        # Several things are amiss. Name a site that brings the form nearer.
        now = _likeness(self._derivation.surface, self._form)
        gains = [(_likeness(f, self._form), f, why) for why, fs in tried[2] + tried[3] for f in fs]
        likeness, nearer, reason = max(gains, key=lambda gain: gain[0], default=(now, "", ""))
        return [f"{reason}. With that alone changed, it would be {nearer}"] * (likeness > now)

    def _orders(self) -> Iterator[_Trial]:
        """One of two rules moved past the other, or the two exchanged; near neighbours first."""
        words = {self._derivation.segments, *(step.after for step in self._steps)}
        active = [n for n, rule in enumerate(self._rules) if any(rule.alters(w) for w in words)]
        pairs = sorted(((a, b) for a in active for b in active if a < b), key=lambda p: p[1] - p[0])
        for a, b in pairs:
            first, *between, second = self._rules[a : b + 1]
            if _only_tidies(second) and self._steps[a].sites:
                continue  # to delete boundaries sooner would stop any rule that names one
            fact = f"{_named(first)} comes before {_named(second)}{self._interaction(a, b)}"
            orders = {"In the other order they give": [second, first, *between]}
            if between:
                orders["Moved below it, the first gives"] = [*between, second, first]
                orders["Exchanged, they give"] = [second, *between, first]
            for change, order in orders.items():
                rules = [*order, *self._rules[b + 1 :]]
                yield _Trial(self._steps[a].before, rules, f"{fact}. {change} {self._form}")

    def _interaction(self, a: int, b: int) -> str:
        first, second = self._steps[a], self._steps[b]
        if first.sites and bool(second.sites) != second.rule.alters(first.before):
            return " and feeds it" if second.sites else " and bleeds it"
        sooner = second.rule.apply(first.before)[-1] if first.sites else second
        if sooner.sites and bool(first.sites) != first.rule.alters(sooner.after):
            return f", which is too late to {'bleed' if first.sites else 'feed'} it"
        return ""

    def _spreading(self) -> Iterator[_Trial]:
        for number, (rule, before, _, sites) in enumerate(self._steps):
            if sites:
                read, other = ("output", "/") if rule.spreads else ("input", "//")
                reason = (
                    f"{_named(rule)} reads its left context in its {read}. "
                    f"With {other} it gives {self._form}"
                )
                rules = [replace(rule, spreads=not rule.spreads), *self._rules[number + 1 :]]
                yield _Trial(before, rules, reason)

    def _unwanted(self) -> Iterator[_Trial]:
        for number, (rule, before, _, sites) in enumerate(self._steps):
            for dropped in dict.fromkeys([*((site,) for site in sites), sites]) if sites else ():
                kept = [site for site in sites if site not in dropped]
                reason = (
                    f"{_named(rule)} applies to {marked(before, dropped)} "
                    f"and makes {''.join(rewritten(before, dropped))}"
                )
                yield _Trial(rewritten(before, kept), self._rules[number + 1 :], reason)

    def _blocked(self) -> Iterator[_Trial]:
        """Sites at which a part of the context holds come first."""
        misses = [
            (_obstacle(step, site), number, site)
            for number, step in enumerate(self._steps)
            for site in _other_sites(step)
        ]
        for (_, obstacle), number, site in sorted(misses, key=lambda miss: miss[0][0]):
            rule, before, _, sites = self._steps[number]
            reason = f"{_named(rule)} does not apply to {marked(before, [site])}, as {obstacle}"
            yield _Trial(
                rewritten(before, sorted([*sites, site])), self._rules[number + 1 :], reason
            )


def _other_sites(step: Application) -> Iterator[Site]:
    """Where a target stands, and the rule has left it."""
    rule, word = step.rule, step.before
    changes = dict.fromkeys((case.target, case.output) for case in rule.cases(word))
    for start in range(len(word) + 1):
        for target, output in changes:
            for end, _ in sorted(advanced(target, word, {(start, NO_BINDINGS)}, 1)):
                is_taken = any(
                    (a, b) == (start, end) or (a < end and start < b) for a, b, _ in step.sites
                )
                if not is_taken and output != word[start:end]:
                    yield Site(start, end, output)


def _obstacle(step: Application, site: Site) -> tuple[int, str]:
    """How many sides of the nearest context fail, and how."""
    rule, word = step.rule, step.before
    earlier = [each for each in step.sites if each.end <= site.start] * rule.spreads
    behind, ahead = rewritten(word[: site.start], earlier), word[site.end :]
    faults = min((_faults(context, behind, ahead) for context in rule.contexts), key=len)
    return len(faults) or 2, ", and ".join(faults) or "its variables do not stand for those sounds"


def _faults(context: Context, behind: Segments, ahead: Segments) -> list[str]:
    faults = []
    if not advanced(context.left, (EDGE, *behind), {(len(behind) + 1, NO_BINDINGS)}, -1):
        found = f"there is {''.join(behind)}" if behind else "the word starts"
        faults.append(f"it needs {context.left_text} on the left, where {found}")
    if not advanced(context.right, (*ahead, EDGE), {(0, NO_BINDINGS)}, 1):
        found = f"there is {''.join(ahead)}" if ahead else "the word ends"
        faults.append(f"it needs {context.right_text} on the right, where {found}")
    return faults


def _outcomes(trial: _Trial) -> list[str]:
    words = [trial.word]
    try:
        for rule in trial.rules:
            afters = dict.fromkeys(each.after for word in words for each in rule.apply(word))
            words = list(afters)[: 16 * _MOST_DERIVATIONS]
    except LimitError:
        return []
    return [normalize("NFC", "".join(word)) for word in words]


def _only_tidies(rule: SoundRule) -> bool:
    is_anywhere = not any(context.left or context.right for context in rule.contexts)
    return is_anywhere and not any(change.output for change in rule.changes)


def _named(rule: SoundRule) -> str:
    return f"{rule.title} ({rule.place})"


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()
