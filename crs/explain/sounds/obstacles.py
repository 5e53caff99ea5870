"""Where a sound rule nearly applied, and what kept it from doing so.

`[-sonorant] → [+voice] / __ [+voice]` leaves the s of pros+ta. Its target holds there, so the right
context is followed until it fails, on t, which lacks one feature: "t is [-voice]".
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from crs.errors import LimitError
from crs.phonology import patterns
from crs.phonology.features import Value
from crs.phonology.patterns import NO_BINDINGS, OneOf, Pattern, advanced
from crs.phonology.rules import (
    UNDECIDED,
    Application,
    Change,
    Context,
    Site,
    among_boundaries,
    rewritten,
)
from crs.phonology.segments import EDGE, Segments
from crs.phonology.sound_system import NaturalClass


class Missed(NamedTuple):
    """A change that a rule did not make, how far it was from making it, and why in words."""

    site: Site
    distance: int
    reason: str


def missed_sites(step: Application) -> Iterator[Missed]:
    """Each place with a target whose context fails, or that misses the target by one feature."""
    rule = step.rule
    nearest: dict[Site, list[str]] = {}
    for change in rule.changes:
        for context in rule.contexts_of(change):
            with suppress(LimitError):
                for site, faults in _attempts(step, change, context):
                    if site not in nearest or len(faults) < len(nearest[site]):
                        nearest[site] = faults
    for site, faults in nearest.items():
        yield Missed(site, len(faults), ", and ".join(faults))


def _attempts(
    step: Application, change: Change, context: Context
) -> Iterator[tuple[Site, list[str]]]:
    rule, word = step.rule, step.rule.visible(step.before)
    lenient = change._replace(target=_lenient(change.target))
    alone = replace(rule, changes=(lenient,), contexts=(context,))
    for case in alone.cases(word):
        for start in range(len(word) + 1):
            for end, _ in sorted(advanced(case.target, word, {(start, NO_BINDINGS)}, 1)):
                if UNDECIDED in case.output or case.output == word[start:end]:
                    continue
                site = Site(start, end, case.output)
                site = among_boundaries(step.before, site) if len(word) < len(step.before) else site
                if any(_overlap(site, other) for other in step.sites):
                    continue
                behind, ahead = _surroundings(step, site)
                faults = [*_context_faults(context, case.left, case.right, behind, ahead)]
                if patterns.matches_whole(change.target, word[start:end]):
                    yield site, faults or ["a longer or an earlier match has taken its place"]
                elif not faults and (lack := _lack(change.target, word[start:end])):
                    yield site, [lack]


def _overlap(one: Site, other: Site) -> bool:
    return one[:2] == other[:2] or (other.start < one.end and one.start < other.end)


def _surroundings(step: Application, site: Site) -> tuple[Segments, Segments]:
    """What the rule sees before and after a site: its output, on the side that it spreads from."""
    rule, word = step.rule, step.before
    behind, ahead = word[: site.start], word[site.end :]
    if rule.spreads_left:
        later = (each for each in step.sites if each.start >= site.end)
        ahead = rewritten(ahead, [Site(a - site.end, b - site.end, made) for a, b, made in later])
    elif rule.spreads:
        behind = rewritten(behind, [each for each in step.sites if each.end <= site.start])
    return rule.visible(behind), rule.visible(ahead)


def _context_faults(
    context: Context, left: Pattern, right: Pattern, behind: Segments, ahead: Segments
) -> Iterator[str]:
    """`left` and `right` are the context's sides, with a value for each bound variable."""
    mirrored = patterns.mirrored
    sides = [
        ("left", context.left_text, mirrored(context.left), mirrored(left), behind[::-1], behind),
        ("right", context.right_text, context.right, right, ahead, ahead),
    ]
    for side, text, general, bound, outward, shown in sides:
        if advanced(bound, (*outward, EDGE), {(0, NO_BINDINGS)}, 1):
            continue
        if advanced(general, (*outward, EDGE), {(0, NO_BINDINGS)}, 1):
            yield f"{text} on the {side} does not stand for that sound in {''.join(shown)}"
            continue
        found = f"there is {''.join(shown)}"
        if not shown:
            found = "the word starts" if side == "left" else "the word ends"
        lack = _lack(general, outward)
        yield f"it needs {text} on the {side}, where {found}" + (f": {lack}" if lack else "")


def _lack(pattern: Pattern, segments: Segments) -> str:
    """The features for want of which a match stops, if it stops on a segment that has any."""
    rests = {pattern}
    for segment in segments:
        heads = [head for rest in rests for head in patterns.heads(rest)]
        rests = {rest for first, rest in heads if segment in first}
        if not rests:
            tests = (first.test for first, _ in heads if isinstance(first.test, NaturalClass))
            lacks = [own for test in tests if (own := test.instead(segment))]
            return f"{segment} is {_described(min(lacks, key=_distance))}" if lacks else ""
    return ""


def _distance(values: list[Value]) -> tuple[bool, int, list[Value]]:
    """A vowel that stops C₀ V[+high] has missed the V, and not the C."""
    return any(each.feature == "syllabic" for each in values), len(values), values


def _described(values: list[Value]) -> str:
    signed = " ".join(str(each) for each in values if each.sign != "0")
    parts = [f"[{signed}]"] if signed else []
    parts += [f"neither + nor - for [{each.feature}]" for each in values if each.sign == "0"]
    return " and ".join(parts)


@dataclass(frozen=True)
class _Lenient:
    """A class, and the vowels or consonants that miss it by one feature."""

    strict: NaturalClass

    def __call__(self, segment: str) -> bool:
        unmet = self.strict.unmet(segment)
        return unmet is not None and len(unmet) < 2 and all(x.feature != "syllabic" for x in unmet)


def _lenient(pattern: Pattern) -> Pattern:
    return tuple(
        replace(item, test=_Lenient(item.test))
        if isinstance(item, OneOf) and isinstance(item.test, NaturalClass)
        else patterns.rebuilt(item, _lenient)
        for item in pattern
    )
