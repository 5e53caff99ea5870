"""Which step wrote the letters in which a form differs from the right one.

    žena ──lemma <S>a──► žen ──dat <S>um──► ženum          wanted: ženám

Each letter of a form is the lemma's, or was written or copied by one step. These forms differ in
the *u*, which the row for the dative wrote.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby, permutations
from os.path import commonprefix
from typing import NamedTuple

from crs.core.rewriting import Step
from crs.explain.proofs.prover import Derivation

_MOST_PIECES = 5


class Difference(NamedTuple):
    """A form `has` some letters where it `should` have others.

    `steps` wrote them or, if it has none, the letters on either side. The lemma's have no step.
    """

    has: str
    should: str
    steps: list[Step]


def differing(made: str, wanted: Sequence[str], *, leftmost: bool = False) -> tuple[int, str, str]:
    """Where a form parts from the nearest wanted one, and the two stretches up to their shared end.

    In *partt* for *part* either t may be the one too many. It is the last, unless `leftmost`.
    """
    nearest = max(wanted, key=lambda each: len(commonprefix([each, made])))
    start = len(commonprefix([made, nearest]))
    shared = len(commonprefix([made[start:][::-1], nearest[start:][::-1]]))
    shortest = min(len(made), len(nearest))
    if leftmost and start + shared == shortest:
        shared = len(commonprefix([made[::-1], nearest[::-1]]))
        start = shortest - shared
    return start, made[start : len(made) - shared], nearest[start : len(nearest) - shared]


def difference(
    derivation: Derivation, wanted: Sequence[str], *, leftmost: bool = False
) -> Difference:
    start, has, should = differing(derivation.form, wanted, leftmost=leftmost)
    writers = _writers(derivation)
    around = writers[start : start + len(has)] if has else writers[max(start - 1, 0) : start + 1]
    return Difference(has, should, [step for step in around if step])


def misordered_pieces(
    derivation: Derivation, is_wanted: Callable[[str], bool]
) -> tuple[list[str], list[Step]]:
    """What each step wrote, and the steps whose pieces must change places for the wanted form."""
    letters = zip(derivation.form, _writers(derivation), strict=False)
    runs = [list(run) for _, run in groupby(letters, key=lambda pair: id(pair[1]))]
    pieces = ["".join(letter for letter, _ in run) for run in runs]
    for order in permutations(range(len(runs))) if len(runs) <= _MOST_PIECES else ():
        if is_wanted("".join(pieces[number] for number in order)):
            moved = [runs[number][0][1] for place, number in enumerate(order) if number != place]
            # An affix that must cross the stem is on the wrong side, by its own rule.
            return pieces, [step for step in moved if step] if all(moved) else []
    return pieces, []


def _writers(derivation: Derivation) -> list[Step | None]:
    """For each letter of the form, the step that wrote it; None if it is the lemma's."""
    writers: list[Step | None] = [None] * len(derivation.start.word)
    for step in derivation.steps:
        kept, position = {}, 0
        for part in step.rule.left:
            length = len(part if isinstance(part, str) else step.substitution[part])
            kept[part] = writers[position : position + length]
            position += length
        writers = []
        for number, part in enumerate(step.rule.right):
            is_copy = step.rule.right[:number].count(part) >= step.rule.left.count(part)
            text = part if isinstance(part, str) else step.substitution[part]
            writers += [step] * len(text) if is_copy or isinstance(part, str) else kept[part]
    return writers
