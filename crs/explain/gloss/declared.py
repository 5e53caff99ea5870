"""Cuts at the affixes that a glossary declares, where one cell holds two or a stem hides one."""

from __future__ import annotations

from collections.abc import Sequence

from crs.core.system import NO_MEANINGS
from crs.explain.gloss.letters import Letter, Morph, spelt
from crs.explain.gloss.morphs import Division
from crs.language.reading.features import Cell
from crs.language.reading.glossary import DeclaredAffix

_SHORTEST_STEM = 2


def cut_at_affixes(division: Division, affixes: Sequence[DeclaredAffix], meanings: Cell) -> None:
    """What a declared affix expresses is taken from the other morphs, if they keep something."""
    fitting = [
        (affix, cell)
        for affix in sorted(affixes, key=lambda affix: -len(affix.letters))
        for cell in affix.meanings
        if cell <= meanings
    ]
    while any(_cut(division, morph, *each) for each in fitting for morph in division.morphs):
        pass
    claimed = NO_MEANINGS.union(*(each.meanings for each in division.morphs if each.is_declared))
    for morph in division.morphs:
        if not morph.is_declared:
            rest = morph.meanings - claimed
            morph.meanings = rest if rest or morph is division.stem else morph.meanings


def _cut(division: Division, morph: Morph, affix: DeclaredAffix, cell: Cell) -> bool:
    """Letters are read from the stem outward, so that a prefix is cut as a suffix is."""
    order = -1 if affix.is_prefix else 1
    letters, wanted = division.letters[::order], affix.letters[::order]
    own = [at for at, letter in enumerate(letters) if letter.morph is morph]
    stem = [at for at, letter in enumerate(letters) if letter.morph is division.stem]
    if morph.is_declared or morph.is_copy or not stem or own[-1] < stem[-1]:
        return False
    if morph is division.stem:
        places = _in_stem(letters, cell, own, len(wanted))
    else:
        places = _in_affix(morph, cell, own, len(wanted), follows_stem=own[0] == stem[-1] + 1)
    place = next((x for x in places if spelt([letters[at] for at in x]) == wanted), None)
    if place is None:
        return False
    morph.meanings, morph.mutation = morph.meanings - cell, morph.mutation - cell
    cut = Morph(morph.made_by, is_declared=True, meanings=cell)
    rest = morph if morph.meanings else division.stem
    for at in {*own, *place}:
        letters[at] = letters[at]._replace(morph=cut if at in place else rest)
    division.letters = letters[::order]
    if not affix.is_prefix and place[-1] >= own[-1]:
        division.follow(morph, cut)
    return True


def _in_stem(letters: list[Letter], cell: Cell, own: list[int], length: int) -> list[list[int]]:
    """An affix may start among a stem's last letters, if the lemma lacks them, and run on."""
    end = own[-1] + 1
    if any(cell <= each.morph.meanings for each in letters[end:] if each.morph.is_declared):
        return []
    starts = range(max(end - length, own[0] + _SHORTEST_STEM), min(end, len(letters) - length + 1))
    return [
        list(range(start, start + length))
        for start in starts
        if all(
            x.position is None and not x.morph.is_declared for x in letters[start : start + length]
        )
    ]


def _in_affix(
    morph: Morph, cell: Cell, own: list[int], length: int, follows_stem: bool
) -> list[list[int]]:
    """The letters that are left must have meanings left, or else join the stem."""
    if not cell <= morph.meanings:
        return []
    if cell < morph.meanings:
        return [own[:length], own[-length:]]
    return [own[-length:]] if follows_stem or len(own) == length else []
