"""Whether the sound rules of a derivation act on one another, and whether one hides a cause.

    bebek+m   epenthesis  ∅ → i / C + _ C   bebek+im
              deletion    k → ∅ / V _ + V   bebe+im

Without epenthesis there would be no deletion, so the rules are *ordered*. And with its i taken out
again, bebe+m has no site for epenthesis: the derivation is *opaque*. A rule that only removes a
boundary is left out of both questions, since every rule that reads the boundary must precede it.
"""

from __future__ import annotations

from itertools import combinations

from crs.phonology.cascade import Phonology, SoundDerivation
from crs.phonology.rules import Application, Site, SoundRule, rewritten
from crs.phonology.segments import Segments


def is_ordered(phonology: Phonology, derivation: SoundDerivation) -> bool:
    """Whether one rule feeds or bleeds another, or would if it came first."""
    rules = phonology.rules
    whole = _applications(rules, derivation.segments)
    for earlier, later in combinations(range(len(rules)), 2):
        if only_removes_boundary(rules[earlier]) or only_removes_boundary(rules[later]):
            continue
        word = whole[earlier].before
        without = _applications(rules[earlier + 1 : later + 1], word)[-1]
        exchanged = _applications((rules[later], rules[earlier]), word)[-1]
        for real, other in ((whole[later], without), (whole[earlier], exchanged)):
            if len(real.sites) != len(other.sites):
                return True
    return is_opaque(phonology, derivation)


def is_opaque(phonology: Phonology, derivation: SoundDerivation) -> bool:
    """Whether a later rule makes a site for an earlier one, or hides the cause of its change."""
    whole = _applications(phonology.rules, derivation.segments)
    for number, first in enumerate(whole):
        if only_removes_boundary(first.rule):
            continue
        undoing = _undoing(first)
        for later in whole[number + 1 :]:
            moved = {each: _moved(each, later) for each in undoing}
            if not only_removes_boundary(later.rule):
                if first.rule.alters(later.after) and not first.rule.alters(later.before):
                    return True
                for old, new in moved.items():
                    had_cause = _redoes(first.rule, later.before, old)
                    if new and had_cause and not _redoes(first.rule, later.after, new):
                        return True
            undoing = list(filter(None, moved.values()))
    return False


def only_removes_boundary(rule: SoundRule) -> bool:
    deletes = not any(change.output for change in rule.changes)
    return deletes and bool(rule.letters) and not any(map(str.isalpha, "".join(rule.letters)))


def _applications(rules: tuple[SoundRule, ...], word: Segments) -> list[Application]:
    """Each rule on the result of the one before. An optional one applies wherever it can."""
    applications = []
    for rule in rules:
        applications.append(rule.apply(word)[-1])
        word = applications[-1].after
    return applications


def _undoing(application: Application) -> list[Site]:
    """For each change, the site in the result that would take it back."""
    sites, shift = [], 0
    for start, end, output in application.sites:
        sites.append(
            Site(start + shift, start + shift + len(output), application.before[start:end])
        )
        shift += len(output) - (end - start)
    return sites


def _moved(site: Site, application: Application) -> Site | None:
    """Where a site is after a later rule; None if that rule changes the site itself."""
    shift = 0
    for start, end, output in application.sites:
        if end <= site.start:
            shift += len(output) - (end - start)
        elif start < site.end:
            return None
    return Site(site.start + shift, site.end + shift, site.output)


def _redoes(rule: SoundRule, word: Segments, undoing: Site) -> bool:
    sites = rule.apply(rewritten(word, [undoing]))[-1].sites
    return any(each.start == undoing.start for each in sites)
