"""Cuts that a grammar has declared: its affixes, its endings, and its marks for the sound rules.

The table of týden has `<S>en` and `<S>nu`, so the rules alone give týd-nu. But the glossary lists
the endings of nouns, and -nu is not among them. The longest that fits is -u: týdn-u.
"""

from __future__ import annotations

from collections.abc import Sequence

from crs.core.system import NO_MEANINGS
from crs.explain.gloss.letters import Letter, Morph, spelt
from crs.explain.gloss.morphs import Division
from crs.explain.gloss.surface import JUNCTURE
from crs.language.reading.features import Cell
from crs.language.reading.glossary import DeclaredAffix

_SHORTEST_STEM = 2


def cut_at_juncture(division: Division, lemma: str) -> None:
    """A grammar that writes knive+s has said where the suffix starts, and that knife has none."""
    suffix = division.first_suffix()
    if juncture := JUNCTURE.search(spelt(suffix)):
        division.give_to_stem(suffix[: juncture.start()])
    elif spelt(division.letters) == lemma:
        division.give_to_stem(suffix)


def cut_at_ending(division: Division, lemma: str, endings: Sequence[str]) -> None:
    """The suffix after the stem is the longest of the `endings` that fits, or else there is none.

    Listed or not, it stays if it is added to the whole lemma, or comes from a table of endings.
    """
    suffix, word = division.first_suffix(), spelt(division.letters)
    outer = [each for each in division.morphs if each.meanings][-1:]
    if endings and suffix and outer == [suffix[0].morph]:
        length = max((len(x) for x in endings if spelt(suffix).endswith(x)), default=0)
        is_own = division.first_ending is suffix[0].morph and not word.startswith(lemma)
        if length or is_own or word == lemma:
            division.give_to_stem(suffix[: len(suffix) - length])


def cut_at_affixes(division: Division, affixes: Sequence[DeclaredAffix], meanings: Cell) -> None:
    """Cut where one cell holds two affixes, or a stem hides one.

    What a declared affix expresses is taken from the other morphs, if they keep something.
    """
    fitting = [
        (affix, cell)
        for affix in sorted(affixes, key=lambda affix: -len(affix.letters))
        for cell in affix.meanings
        if cell <= meanings
    ]
    while any(_cut(division, morph, *each) for morph in division.morphs[::-1] for each in fitting):
        pass
    claimed = NO_MEANINGS.union(*(each.meanings for each in division.morphs if each.is_declared))
    for morph in division.morphs:
        if not morph.is_declared:
            rest = morph.meanings - claimed
            morph.meanings = rest if rest or morph is division.stem else morph.meanings
            morph.mutation = morph.mutation - claimed or morph.mutation


def _cut(division: Division, morph: Morph, affix: DeclaredAffix, cell: Cell) -> bool:
    """Cut an affix out of a morph, if it is there. Letters are read from the stem outward."""
    order = -1 if affix.is_prefix else 1
    letters, wanted = division.letters[::order], affix.letters[::order]
    own = [at for at, letter in enumerate(letters) if letter.morph is morph]
    stem = [at for at, letter in enumerate(letters) if letter.morph is division.stem]
    if morph.is_declared or morph.is_copy or not stem or own[-1] < stem[-1]:
        return False
    # In š-la the suppletive stem has the past, and -l takes it from there.
    has_cell = morph is division.stem or cell <= morph.meanings
    follows_stem = own[0] == stem[-1] + 1
    if morph is division.stem:
        places = _in_stem(letters, cell, own, len(wanted))
    elif has_cell:
        places = _in_affix(morph, cell, own, len(wanted), follows_stem)
    elif follows_stem and cell <= division.stem.meanings | division.stem.mutation:
        places = [own[: len(wanted)], own[-len(wanted) :]]
    else:
        return False
    place = next((x for x in places if spelt([letters[at] for at in x]) == wanted), None)
    if place is None:
        return False
    holder = morph if has_cell else division.stem
    holder.meanings, holder.mutation = holder.meanings - cell, holder.mutation - cell
    cut = Morph(morph.made_by, is_declared=True, meanings=cell)
    inner = morph if morph.meanings and has_cell else division.stem
    for at in {*own, *place}:
        owner = cut if at in place else inner if at < place[0] else morph
        letters[at] = letters[at]._replace(morph=owner)
    division.letters = letters[::order]
    if not affix.is_prefix and place[-1] >= own[-1]:
        division.follow(morph, cut)
    return True


def _in_stem(letters: list[Letter], cell: Cell, own: list[int], length: int) -> list[list[int]]:
    """An affix may start among a stem's last letters, if the lemma lacks them, and run on."""
    end = own[-1] + 1
    if all(each.position is not None for each in letters):  # the lemma itself, as in mí-t
        return [own[-length:]] if len(own) >= length + _SHORTEST_STEM else []
    if any(cell <= each.morph.meanings for each in letters[end:] if each.morph.is_declared):
        return []
    starts = range(
        max(end - length, own[0] + 1, _SHORTEST_STEM), min(end, len(letters) - length + 1)
    )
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
    """Where an affix may stand in another, whose rest must keep some meanings or join the stem."""
    if cell < morph.meanings:
        return [own[:length], own[-length:]]
    return [own[-length:]] if follows_stem or len(own) == length else []
