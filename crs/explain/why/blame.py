"""Which repair to name, of those that give the wanted form.

Several often do. Matka would be *matkě* without `palatal`, but also if the rule of `palatal` that
spares digraphs took tk for one. A rule that applied is the better answer, so the repairs are tried
in rounds, and the first round that has one ends the search.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import islice

from crs.base.characters import listed
from crs.explain.why import rule_repairs, sound_repairs
from crs.explain.why.repairs import Repair, TrialRun
from crs.language.reading.sources import bundled_names

Proposer = Callable[[TrialRun], Iterable[Repair]]

_LEFT_OUT: Sequence[Proposer] = (rule_repairs.alternations_left_out, sound_repairs.rules_left_out)
_COMBINED: Sequence[Proposer] = (
    *_LEFT_OUT,
    rule_repairs.earlier_rewrites,
    sound_repairs.sites_left_alone,
    sound_repairs.further_sites,
)
_APPLIED: Sequence[Proposer] = (
    sound_repairs.other_orders,
    sound_repairs.other_spreading,
    sound_repairs.sites_left_alone,
    rule_repairs.earlier_rewrites,
)
_NOT_APPLIED: Sequence[Proposer] = (
    sound_repairs.further_sites,
    rule_repairs.rules_as_meant,
    rule_repairs.wider_types,
)
_MOST_OF_A_KIND, _MOST_NAMED, _MOST_TOGETHER = 600, 3, 3
_MOST_STATES, _MOST_VARIANTS = 30_000, 4


def verified(trial: TrialRun, *proposers: Proposer) -> list[Repair]:
    """The first few repairs that give the wanted form, each with a reason of its own."""
    found: dict[str, Repair] = {}
    for repair in _proposed(trial, proposers):
        if repair.reason not in found and trial.repaired(repair).succeeds:
            found[repair.reason] = repair
            if len(found) == _MOST_NAMED:
                break
    return list(found.values())


def for_other_form(trial: TrialRun) -> list[Repair]:
    """Why the entry gives another form than the wanted one, the best answer first."""
    return (
        sound_repairs.disputed_features(trial)[:1]
        or _what_applied(trial)
        or verified(trial, rule_repairs.exceptions_left_out)
        or verified(trial, *_NOT_APPLIED, rule_repairs.unfinished_words)
        or _together(trial)
    )


def for_rule_left_out(trial: TrialRun) -> list[Repair]:
    """The answer, if leaving out one alternation or sound rule gives the wanted form."""
    left_out = _rules_left_out(trial)
    return [_with_rivals(each, left_out) for each in left_out[:1]]


def _rules_left_out(trial: TrialRun) -> list[Repair]:
    """Each alternation or sound rule without which the form would come out."""
    found: dict[tuple[str, ...], Repair] = {}
    for repair in _proposed(trial, _LEFT_OUT):
        if repair.names not in found and trial.repaired(repair).succeeds:
            found[repair.names] = repair
    return list(found.values())


def _with_rivals(first: Repair, left_out: Sequence[Repair]) -> Repair:
    """A repair whose reason also names each other rule that is enough by itself to leave out."""
    rivals = [name for each in left_out for name in each.names if name not in first.names]
    if not rivals:
        return first
    return replace(first, reason=f"{first.reason}. Leaving out {listed(rivals, 'or')} gives it too")


def _what_applied(trial: TrialRun) -> list[Repair]:
    """Where a rule should not have applied, its author is told of an order that explains this.

    Of a bundled grammar it is the form that is in doubt, and the rule alone is the answer.
    """
    left_out = _rules_left_out(trial)
    if not left_out:
        kinds = (verified(trial, each) for each in _APPLIED)
        return [repairs[0] for repairs in kinds if repairs]
    if trial.description.recipe.name in bundled_names():
        return [_with_rivals(left_out[0], left_out)]
    blamed = {name for each in left_out for name in each.names}

    def interactions(trial: TrialRun) -> Iterator[Repair]:
        return (each for each in sound_repairs.other_orders(trial) if blamed & set(each.names))

    first, *others = [*verified(trial, interactions)[:1], left_out[0]]
    return [_with_rivals(first, left_out), *others]


def _together(trial: TrialRun) -> list[Repair]:
    """Where several things are amiss, each next repair is the one that comes nearest."""
    reasons = []
    # Among many variants some change always comes nearer, and that means nothing.
    for _ in range(_MOST_TOGETHER if len(trial.outcomes) <= _MOST_VARIANTS else 0):
        tried = ((trial.repaired(each), each) for each in _proposed(trial, _COMBINED))
        nearest = max(tried, key=lambda pair: _likeness(pair[0]), default=None)
        if nearest is None or _likeness(nearest[0]) <= _likeness(trial):
            break
        trial = nearest[0]
        reasons.append(nearest[1].reason)
        if trial.succeeds:
            return [Repair("; and then ".join(reasons))]
    return []


def _proposed(trial: TrialRun, proposers: Sequence[Proposer]) -> Iterator[Repair]:
    """The repairs of each kind in turn, and the fewer the larger the search that each repeats."""
    most = min(_MOST_OF_A_KIND, _MOST_STATES // sum(1 for _ in trial.tree.walk()) + 1)
    for proposer in proposers:
        yield from islice(proposer(trial), most)


def _likeness(trial: TrialRun) -> float:
    wanted = trial.wanted or ""
    ratios = (SequenceMatcher(None, each.surface, wanted).ratio() for each in trial.outcomes)
    return max(ratios, default=0)
