"""Small changes to the sound rules that might give a wanted form.

The rules make hopped of hope+ed, and hoped is wanted. So the derivation is run again with one
thing different: a rule left out, two rules in another order, a site left alone, or a site changed
although its context fails. The difference that gives the wanted form is the reason. Here it is the
order, for doubling must come before e-deletion.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import combinations, islice

from crs.errors import LimitError
from crs.explain.sounds.disputes import rows_giving
from crs.explain.sounds.obstacles import missed_sites
from crs.explain.why.repairs import Repair, TrialRun
from crs.phonology.rules import Application, Site, SoundRule, marked, rewritten
from crs.phonology.segments import Segments

_MOST_DERIVATIONS = 6


def rules_left_out(trial: TrialRun) -> Iterator[Repair]:
    for step in _applications(trial):
        reason = _applies(step, step.sites)
        yield Repair(reason, sound_rules={step.rule: []}, names=(step.rule.title,))


def sites_left_alone(trial: TrialRun) -> Iterator[Repair]:
    """A rule that changed several sites spares one of them."""
    for step in _applications(trial):
        for site in step.sites if len(step.sites) > 1 else ():
            others = [each for each in step.sites if each != site]
            yield _with_sites(step, others, _applies(step, [site]))


def further_sites(trial: TrialRun) -> Iterator[Repair]:
    """A rule changes a target whose context fails. Where a part of it holds comes first."""
    steps = (step for course in _courses(trial) for step in course)
    misses = [(missed, step) for step in steps for missed in missed_sites(step)]
    for (site, _, obstacle), step in sorted(misses, key=lambda miss: miss[0].distance):
        word = marked(step.before, [site])
        reason = f"{_named(step.rule)} does not apply to {word}, as {obstacle}"
        yield _with_sites(step, sorted([*step.sites, site]), reason)


def other_spreading(trial: TrialRun) -> Iterator[Repair]:
    """A rule is written with another of /, // and \\\\."""
    for rule in dict.fromkeys(step.rule for step in _applications(trial)):
        signs = {
            "/": replace(rule, spreads=False, spreads_left=False),
            "//": replace(rule, spreads=True, spreads_left=False),
            "\\\\": replace(rule, spreads=False, spreads_left=True),
        }
        for sign, other in signs.items():
            if (other.spreads, other.spreads_left) != (rule.spreads, rule.spreads_left):
                is_right = rule.spreads_left or (other.spreads_left and not rule.spreads)
                side = "right" if is_right else "left"
                read = "output" if rule.spreads or rule.spreads_left else "input"
                reason = f"{_named(rule)} reads its {side} context in its {read}"
                reason += f". With {sign} it gives {trial.wanted}"
                yield Repair(reason, sound_rules={rule: [other]})


def disputed_features(trial: TrialRun) -> list[Repair]:
    """Where the value that other textbooks give a sound yields the form. These need no trial."""
    phonology, wanted = trial.description.phonology, trial.wanted or ""
    forms = islice(trial.underlying, _MOST_DERIVATIONS)
    return [Repair(reason) for form in forms for reason in rows_giving(phonology, form, wanted)]


def other_orders(trial: TrialRun) -> Iterator[Repair]:
    """One of two rules is moved past the other, or the two are exchanged; near neighbours first."""
    for course in _courses(trial):
        words = {course[0].before, *(step.after for step in course)}
        active = [n for n, step in enumerate(course) if any(map(step.rule.alters, words))]
        for a, b in sorted(combinations(active, 2), key=lambda pair: pair[1] - pair[0]):
            first, second = course[a].rule, course[b].rule
            if _only_tidies(second) and course[a].sites:
                continue  # to delete boundaries sooner would stop any rule that names one
            interaction = _interaction(course[a], course[b])
            fact = f"{_named(first)} comes before {_named(second)}{interaction}"
            orders = {"In the other order they give": {first: [second, first], second: []}}
            if b > a + 1:
                orders["Moved below it, the first gives"] = {first: [], second: [second, first]}
                orders["Exchanged, they give"] = {first: [second], second: [first]}
            names = (first.title, second.title) if interaction else ()
            for change, order in orders.items():
                yield Repair(f"{fact}. {change} {trial.wanted}", sound_rules=order, names=names)


@dataclass(frozen=True, eq=False, kw_only=True)
class _AtOtherSites(SoundRule):
    """A rule that makes the given `result` of one word, and otherwise does as `written`."""

    written: SoundRule
    result: Application

    def apply(self, word: Segments) -> list[Application]:
        if word == self.result.before:
            return [self.result._replace(rule=self)]
        return [each._replace(rule=self) for each in self.written.apply(word)]


def _with_sites(step: Application, sites: Sequence[Site], reason: str) -> Repair:
    rule = step.rule
    result = step._replace(after=rewritten(step.before, sites), sites=tuple(sites))
    own = {each.name: getattr(rule, each.name) for each in fields(SoundRule)}
    return Repair(reason, sound_rules={rule: [_AtOtherSites(**own, written=rule, result=result)]})


def _courses(trial: TrialRun) -> Iterator[list[Application]]:
    """For each derivation, every rule in its turn, even if it changes nothing."""
    for sounds in trial.outcomes[:_MOST_DERIVATIONS]:
        applied = {each.rule: each for each in sounds.applications}
        word, course = sounds.segments, []
        for rule in trial.description.phonology.written:
            course.append(applied.get(rule) or Application(rule, word, word, ()))
            word = course[-1].after
        if course:
            yield course


def _applications(trial: TrialRun) -> Iterator[Application]:
    return (step for course in _courses(trial) for step in course if step.sites)


def _applies(step: Application, sites: Sequence[Site]) -> str:
    result = "".join(rewritten(step.before, sites))
    return f"{_named(step.rule)} applies to {marked(step.before, sites)} and makes {result}"


def _interaction(first: Application, second: Application) -> str:
    """Whether one rule feeds or bleeds the other, or would in the other order."""
    if first.sites and bool(second.sites) != second.rule.alters(first.before):
        return " and feeds it" if second.sites else " and bleeds it"
    try:
        sooner = second.rule.apply(first.before)[-1] if first.sites else second
    except LimitError:  # on a word that the rule never really meets
        return ""
    if sooner.sites and bool(first.sites) != first.rule.alters(sooner.after):
        return f", which is too late to {'bleed' if first.sites else 'feed'} it"
    return ""


def _only_tidies(rule: SoundRule) -> bool:
    is_anywhere = not any(context.left or context.right for context in rule.contexts)
    return is_anywhere and not any(change.output for change in rule.changes)


def _named(rule: SoundRule) -> str:
    return f"{rule.title} ({rule.place})"
