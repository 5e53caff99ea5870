"""The words that bear on a word: its neighbours and, after a first choice, its clause's.

This is no parser. A link is the nearest word of some kind, such as the last preposition or the
clause's finite verb. It points at word 0, a boundary, where there is none.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from crs.tagger import features as parts
from crs.tagger.lattice import Array

NEIGHBOURS = {"it": 0, "last": -1, "next": 1, "last2": -2, "next2": 2}


def neighbours(count: int) -> dict[str, Array]:
    places = np.arange(count)
    return {name: np.clip(places + step, 0, count - 1) for name, step in NEIGHBOURS.items()}


def clause_links(part: Array) -> dict[str, Array]:
    """For each kind of link, the word that each word is linked to.

    `part` holds the bits of each word's first choice.
    """
    has = partial(_has, part)
    edge, finite, nominal = has(parts.EDGE), has(parts.FINITE), has(parts.NOMINAL)
    in_phrase = has(parts.MODIFIER | parts.ADVERB)
    governor, head = _last(~in_phrase), _next(~in_phrase)
    # A conjunction ends a clause only between two finite verbs.
    stop = has(parts.BREAK)
    joins_clauses = (_last(finite, stop) > 0) & (_next(finite, stop) > 0)
    stop = stop | (has(parts.LINK) & joins_clauses)
    is_free = ~has(parts.PREPOSITION)[governor]
    stands_alone = nominal | (has(parts.MODIFIER) & ~nominal[head])
    subject = has(parts.SUBJECT) & stands_alone & is_free
    object_ = has(parts.OBJECT) & stands_alone & is_free
    noun = _last(nominal, edge)
    return {
        "governor": governor,
        "governor2": governor[governor],
        "head": head,
        "after-head": head[head],
        "noun": noun,
        "noun2": noun[noun],
        "top-noun": _last(nominal & ~has(parts.GENITIVE), edge),
        "preposition": _last(has(parts.PREPOSITION), stop | finite),
        "verb": _either(has(parts.VERB), stop, otherwise=_either(has(parts.AUXILIARY), stop)),
        "finite": _either(finite, stop),
        "last-finite": _last(finite, edge),
        "next-finite": _next(finite, edge),
        "auxiliary": _either(has(parts.AUXILIARY), stop),
        "reflexive": _either(has(parts.REFLEXIVE), stop),
        "last-subject": _last(subject, stop),
        "next-subject": _beyond(_next(subject, stop), head, has(parts.MODIFIER) & nominal[head]),
        "last-object": _last(object_, stop),
        "next-object": _beyond(_next(object_, stop), head, has(parts.MODIFIER) & nominal[head]),
        "old-subject": _last(subject, edge),
        "opener": _last(stop | has(parts.RELATIVE)),
    }


def _has(part: Array, bits: int) -> Array:
    found: Array = (part & bits) > 0
    return found


def _last(wanted: Array, stop: Array | None = None) -> Array:
    """The nearest wanted word before each word, unless a stop comes first."""
    places = np.arange(len(wanted))
    nearest = np.maximum.accumulate(places * (wanted if stop is None else wanted | stop))
    found: Array = np.append(0, (nearest * wanted[nearest])[:-1])
    return found


def _next(wanted: Array, stop: Array | None = None) -> Array:
    mirrored = _last(wanted[::-1], None if stop is None else stop[::-1])[::-1]
    return np.where(mirrored > 0, len(wanted) - 1 - mirrored, 0)


def _either(wanted: Array, stop: Array, otherwise: Array | int = 0) -> Array:
    last, following = _last(wanted, stop), _next(wanted, stop)
    return np.where(last > 0, last, np.where(following > 0, following, otherwise))


def _beyond(link: Array, head: Array, is_modifier: Array) -> Array:
    """A link that passes over the head of a modifier.

    A modifier's own noun is not another subject or object.
    """
    return np.where(is_modifier, link[head], link)
