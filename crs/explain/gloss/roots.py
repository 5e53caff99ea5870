"""The end of the root, where an irregular table spells it out together with the ending.

The table of den has `<S>en` and `<S>nů`, so the rules alone would give d-nů. But nearly all the
forms have the consonants d and n. They are the root's, whatever vowels come and go: dn-ů.
"""

from __future__ import annotations

from itertools import takewhile

from crs.explain.gloss.letters import Letter, spelt
from crs.explain.gloss.morphs import Division
from crs.explain.gloss.paradigms import Paradigms, Root, bare, consonants, is_vowel

# Signs by which a grammar marks its morphs for the sound rules.
JUNCTURES = "+^"


def keep_to_junctures(division: Division, lemma: str) -> None:
    """A grammar that writes knive+s has said where the suffix starts, and that knife has none."""
    _, rest = _stem_and_rest(division)
    suffix = [letter.text for letter in rest if letter.morph is rest[0].morph]
    unmarked = len(rest) if spelt(division.letters) == lemma else 0
    _take(division, next((at for at, x in enumerate(suffix) if x in JUNCTURES), unmarked))


def restore_root(division: Division, paradigms: Paradigms) -> None:
    """A stem that ends in letters of the author's own, as admi does, needs no help."""
    stem, rest = _stem_and_rest(division)
    if rest and stem[-1].position is not None:
        taken = _through_consonants(spelt(stem), spelt(rest), division.root)
        _take(division, taken or _as_other_cells(spelt(stem), rest, paradigms))


def _stem_and_rest(division: Division) -> tuple[list[Letter], list[Letter]]:
    """The rest stops at a copy or a declared affix, which keep their letters."""
    own = [at for at, letter in enumerate(division.letters) if letter.morph is division.stem]
    if not own:
        return [], []
    after = division.letters[own[-1] + 1 :]
    rest = takewhile(lambda x: not (x.morph.is_copy or x.morph.is_declared), after)
    return division.letters[own[0] : own[-1] + 1], list(rest)


def _take(division: Division, count: int) -> None:
    """The stem gets so many of the letters after it."""
    letters, stem = division.letters, division.stem
    end = max((at + 1 for at, letter in enumerate(letters) if letter.morph is stem), default=0)
    letters[end : end + count] = [x._replace(morph=stem) for x in letters[end : end + count]]


def _through_consonants(stem: str, rest: str, root: Root) -> int:
    """A stem that is no syllable is believed less, so fewer forms need agree."""
    wanted = root.consonants(is_lenient=len(stem) == 1 or not any(map(is_vowel, stem)))
    lengths = (n for n in range(1, len(rest) + 1) if not is_vowel(rest[n - 1]))
    taken = max((n for n in lengths if wanted.startswith(consonants(stem + rest[:n]))), default=0)
    if taken and bare(stem + rest).startswith(bare(root.letters)):
        return max(taken, len(root.letters) - len(stem))
    return taken


def _as_other_cells(stem: str, rest: list[Letter], paradigms: Paradigms) -> int:
    """A spelt-out form, peux, may start with a stem that other cells use, peu."""
    edit = rest[0].morph.made_by
    if edit is None or edit.as_written()[2] or any(map(is_vowel, stem)):
        return 0
    word = stem + spelt(rest)
    stems = (
        each for each in paradigms.stems(edit.before) if each != word and word.startswith(each)
    )
    return max([len(stem), *map(len, stems)]) - len(stem)
