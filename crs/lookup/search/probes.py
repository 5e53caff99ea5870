"""Which letters at the end of a word a rule looks at.

A rule is local if it keeps the body of a word, whatever that is, and looks only at an ending of
bounded length. What it does to all words that end alike can then be found by applying it once, to
that ending after a stand-in for the body.
"""

from __future__ import annotations

from typing import NamedTuple

from crs.core.sides import Side, Variable, literal_prefix
from crs.lookup.search.reach import EndChange
from crs.lookup.search.rewrites import affixed, shortest_value

# No rule can hold this character, so it matches nothing but a variable for any string.
STAND_IN = "\0"
_MOST_PROBES = 64

# For each place from the word's end backward, the letters that may stand there.
Probe = tuple[frozenset[str], ...]


class Locality(NamedTuple):
    """What a local rule looks at. A word must fit one of `endings`; `exclusions` may refuse it."""

    endings: list[Probe]
    exclusions: list[Probe]
    added: list[Probe]


def locality(source: Side, result: Side) -> Locality | None:
    """What rewriting one side to the other looks at and adds; None unless it is local."""
    before, after = affixed(source), affixed(result)
    if not (before and after and before.body is after.body) or before.prefix:
        return None
    endings, added = _probes(before.ending), _probes(after.ending)
    exclusions = _exclusions(before.body)
    if endings is None or added is None or exclusions is None or (exclusions and before.ending):
        return None
    return Locality(endings, exclusions, added)


def end_change(source: Side, result: Side) -> EndChange | None:
    """What a rule does to a word's end; None unless it keeps the start of any long word."""
    if all(isinstance(piece, str) for piece in source):
        return EndChange(len(literal_prefix(source)), None, True, False)
    before, after = affixed(source), affixed(result)
    if not (before and after and before.body is after.body) or before.prefix:
        return None
    added = sum(len(p) if isinstance(p, str) else min(p.widths or [0]) for p in after.ending)
    local = locality(source, result)
    seen = max([before.width, *map(len, local.exclusions if local else ())])
    return EndChange(seen, before.width - added, local is not None, bool(after.prefix))


def _exclusions(body: Variable) -> list[Probe] | None:
    """The endings that a body's type may refuse; None if it looks at more than endings."""
    if body.pattern not in (".*", ".+"):
        return None
    exclusions = []
    for side in body.excluded:
        parts = affixed(side)
        has_any_body = parts and not parts.prefix and shortest_value(parts.body) is not None
        probes = _probes(parts.ending if parts and has_any_body else side)
        if probes is None:
            return None
        exclusions += probes
    return exclusions


def _probes(pieces: Side) -> list[Probe] | None:
    """Probes that every match of the pieces fits; some words that fit may not match."""
    probes: list[Probe] = [()]
    for piece in reversed(pieces):
        if isinstance(piece, str):
            choices = [tuple(map(frozenset, reversed(piece)))]
        elif piece.members is None or piece.widths is None:
            return None
        else:
            members = piece.members
            choices = [
                tuple(
                    frozenset(m[at] for m in members if len(m) == width)
                    for at in reversed(range(width))
                )
                for width in piece.widths
            ]
        probes = [probe + choice for probe in probes for choice in choices]
        if len(probes) > _MOST_PROBES:
            return None
    return probes
