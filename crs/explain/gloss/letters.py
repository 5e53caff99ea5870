"""A word's letters followed through the rules, each with the morph that it belongs to.

Letters that a variable carries keep their morph. Those that a rule writes at the word's edge are a
new one, except as far as they stand in for letters that it took away: in k → cích, c is the stem's.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from os.path import commonprefix
from typing import NamedTuple

from crs.core.sides import (
    Side,
    Substitution,
    Variable,
    literal_prefix,
    literal_suffix,
    variables_of,
)
from crs.core.system import NO_MEANINGS
from crs.explain.cells.projection import Edit
from crs.explain.gloss.paradigms import TableCells
from crs.explain.gloss.spelling import (
    VOWELS,
    bare,
    consonants,
    has_vowel,
    is_vowel,
    toneless,
    vowels,
)
from crs.language.reading.features import Cell

_SOUND = re.compile(f"[^{VOWELS}h]h|.", re.DOTALL)
_RHYME = re.compile(f"[{VOWELS}]+[^{VOWELS}]")
# A shorter ending of a lemma is as its table says. A longer one may hold some of the root.
_LONG_ENDING = 3


@dataclass(eq=False)
class Morph:
    """`made_by` is the edit that added it; the stem has none. `name` is a gloss of its own.

    `mutation` is expressed by a change inside it, and `unspoken` by no letters at all.
    """

    made_by: Edit | None = None
    is_copy: bool = False
    is_declared: bool = False
    is_template: bool = False
    name: str = ""
    meanings: Cell = NO_MEANINGS
    mutation: Cell = NO_MEANINGS
    unspoken: Cell = NO_MEANINGS


class Letter(NamedTuple):
    """`position` is that in the lemma, for a letter that is still the lemma's."""

    text: str
    morph: Morph
    position: int | None = None


def spelt(letters: list[Letter]) -> str:
    return "".join(letter.text for letter in letters)


class Replay:
    """One edit of a cell. `letters` are the result, and the flags say what it did to the stem.

    `endings` gives those that a form for this cell may have where it is spelt out.
    """

    def __init__(
        self,
        letters: list[Letter],
        edit: Edit,
        stem: Morph,
        paradigm: TableCells,
        endings: Callable[[], Iterable[str]],
    ) -> None:
        self.edit = edit
        self.changes_stem = self.changes_vowel = self.replaces_stem = False
        self.subtracts = self.is_template = False
        self._stem, self._paradigm, self._endings = stem, paradigm, endings
        self._is_alternation = bool(edit.origin.alternation)
        left, right, values = edit.as_written()
        self.only_adds = not literal_suffix(left)
        # `stem S = <S>b` takes the name of the word's own stem.
        self.redefines_stem = any(x.name == edit.origin.stem for x in variables_of(left))
        self.may_replace_root = len(literal_suffix(left)) >= _LONG_ENDING
        if self._is_alternation and edit.before.word == edit.after.word:
            self.letters = letters
        elif values:
            self.letters = self._rewritten(letters, left, right, values)
        else:
            self.letters = self._whole_word(letters, edit.after.word)

    def _whole_word(self, old: list[Letter], new: str) -> list[Letter]:
        """A spelt-out form has affixes around the whole lemma, a known ending, or the root."""
        lemma = spelt(old)
        is_stem = bool(self.edit.origin.stem) or self._is_alternation
        if is_stem or (new != lemma and lemma in new):
            return self._around(old, new) or self._suppletive(old, new)
        if with_ending := self._with_ending(old, new):
            return with_ending
        root = old[: self._in_root(0)]
        is_root = root and not is_vowel(root[-1].text)
        rests = lemma[len(root) :], bare(new).partition(bare(spelt(root)) or " ")[2]
        if is_root and not _is_ablaut(*map(bare, rests)) and new != lemma:
            return self._around(root, new) or self._suppletive(old, new)
        return self._suppletive(old, new)

    def _with_ending(self, old: list[Letter], new: str) -> list[Letter]:
        """The new letters as a stem and the longest known ending; nothing if none fits."""
        is_cell = not (self.edit.origin.stem or self._is_alternation)
        fitting = (x for x in self._endings() if new.endswith(x) and new != x) if is_cell else ()
        if ending := max(fitting, key=len, default=""):
            return self._suppletive(old, new[: -len(ending)]) + _written(ending, Morph(self.edit))
        return []

    def _around(self, root: list[Letter], new: str) -> list[Letter]:
        """The word as a prefix, the root and a suffix; nothing if the root is not in it."""
        at = bare(new).find(bare(spelt(root)))
        if not root or at < 0:
            return []
        kept = self._standing_in(root, new[at : at + len(root)])
        suffix = _written(new[at + len(root) :], Morph(self.edit))
        return _written(new[:at], Morph(self.edit)) + kept + suffix

    def _suppletive(self, old: list[Letter], new: str) -> list[Letter]:
        """All the new letters are the stem's, however few of the old ones they keep."""
        shared = len(commonprefix([spelt(old), new]))
        self.changes_stem = shared < len(new)
        self.replaces_stem = self.changes_stem and bare(new[:1]) != bare(spelt(old[:1]))
        self.changes_vowel = self.changes_stem and vowels(new)[:1] != vowels(spelt(old))[:1]
        return old[:shared] + _written(new[shared:], self._stem)

    def _rewritten(
        self, letters: list[Letter], left: Side, right: Side, values: Substitution
    ) -> list[Letter]:
        """The variables keep their letters, and the gaps around them are filled in turn."""
        spans, following = _spans(letters, left, values)
        bases = _base_occurrences(left, right)
        variables = [piece for at in bases if isinstance(piece := right[at], Variable)]
        gaps = [right[start + 1 : end] for start, end in pairwise([-1, *bases, len(right)])]
        if self._weaves(gaps[1:-1], variables, following, values):
            return self._woven(literal_prefix(right), literal_suffix(right))
        result = self._prefixed(letters[: len(literal_prefix(left))], gaps[0], values)
        for variable, gap in zip(variables[:-1], gaps[1:], strict=False):
            result += spans[variable]
            result += self._inside(following[variable], gap, values, result[-1:])
        result += spans[variables[-1]]
        ending = letters[len(letters) - len(literal_suffix(left)) :]
        return result + self._suffixed(ending, gaps[-1], values, result, variables[-1])

    def _woven(self, prefix: str, suffix: str) -> list[Letter]:
        """A template's stem runs from the root's first letter to its last. The rest are affixes."""
        word = self.edit.after.word
        self.is_template = True
        stem = _written(word[len(prefix) : len(word) - len(suffix)], self._stem)
        return _written(prefix, Morph(self.edit)) + stem + _written(suffix, Morph(self.edit))

    def _weaves(
        self,
        gaps: list[Side],
        variables: list[Variable],
        following: dict[Variable, list[Letter]],
        values: Substitution,
    ) -> bool:
        """Whether letters go into a root of consonants, or into two places of another word."""
        insertions = sum(
            bool(g) and not following[v] for g, v in zip(gaps, variables, strict=False)
        )
        is_root = len(values) > 2 and not any(map(vowels, values.values()))
        return not self._is_alternation and insertions >= (1 if is_root else 2)

    def _prefixed(self, old: list[Letter], gap: Side, values: Substitution) -> list[Letter]:
        """What stands before the first variable, in the place of the `old` letters there."""
        new = literal_prefix(gap)
        if self._is_alternation:
            shared = _stand_ins(spelt(old)[::-1], new[::-1])
        elif old and (len(old) >= _LONG_ENDING or self._paradigm.keeps_start(spelt(old))):
            shared = len(commonprefix([bare(spelt(old))[::-1], bare(new)[::-1]]))
        else:
            shared = 0
        cut = len(new) - shared
        kept = self._standing_in(old[max(len(old) - shared, 0) :], new[cut:])
        return _written(new[:cut], Morph(self.edit)) + kept + self._copy(gap[bool(new) :], values)

    def _copy(self, pieces: Side, values: Substitution) -> list[Letter]:
        """A reduplicant. Letters between its variables are an infix in it: t<um>a~tawag."""
        copy, letters = Morph(self.edit, is_copy=True), []
        for number, piece in enumerate(pieces):
            is_infix = isinstance(piece, str) and 0 < number < len(pieces) - 1
            letters += _written(_text((piece,), values), Morph(self.edit) if is_infix else copy)
        return letters

    def _inside(
        self, old: list[Letter], gap: Side, values: Substitution, last: list[Letter]
    ) -> list[Letter]:
        """What stands between two variables: a change of the stem, or else an infix."""
        new = _text(gap, values)
        if old or self._is_alternation or self.edit.origin.stem or _doubles(last, new):
            return self._standing_in(old, new, last[0].morph if last else self._stem)
        is_copy = any(isinstance(piece, Variable) for piece in gap)
        return _written(new, Morph(self.edit, is_copy=is_copy))

    def _suffixed(
        self,
        old: list[Letter],
        gap: Side,
        values: Substitution,
        kept: list[Letter],
        variable: Variable,
    ) -> list[Letter]:
        """What stands after the last `variable`, in the place of the `old` letters there."""
        new = literal_suffix(gap)
        copied = _text(gap[: len(gap) - bool(new)], values)
        is_double = _doubles(kept[-1:], copied)
        copy = _written(copied, kept[-1].morph if is_double else Morph(self.edit, is_copy=True))
        # In <pre>nést the variable is only a prefix, and the letters hold the root.
        is_prefix = len(old) >= _LONG_ENDING and variable.accepts("")
        stands_for_all = self._is_alternation
        if self._is_alternation:
            shared = _stand_ins(spelt(old), new)
        elif old and old[0].morph is self._stem and self._paradigm.changes_end(spelt(old)):
            shared, stands_for_all = _with_tones(spelt(old), new), True
        elif len(old) >= _LONG_ENDING or not any(each.morph is self._stem for each in kept):
            in_root = self._in_root(len(self.edit.before.word) - len(old))
            shared = len(commonprefix([bare(spelt(old[:in_root])), bare(new)]))
            root = old[:shared] if is_prefix else kept + old[:shared]
            if self.edit.origin.stem and root and not has_vowel(spelt(root)):
                shared += _through_consonant(spelt(old[shared:]), new[shared:])
            if new and not shared and (is_prefix or not kept):
                return copy + (self._with_ending(old, new) or self._suppletive(old, new))
        else:
            is_roots = self.edit.origin.stem and old and not is_vowel(old[0].text)
            shared = int(bool(is_roots) and new.startswith(old[0].text))
        standing = self._standing_in(old if stands_for_all else old[:shared], new[:shared])
        self.subtracts |= stands_for_all and bool(old) and not new and old[0].morph is self._stem
        return copy + standing + _written(new[shared:], Morph(self.edit))

    def _in_root(self, start: int) -> int:
        """How many letters of the word, from this one on, are the root's."""
        root = commonprefix([bare(self._paradigm.root), bare(self.edit.before.word)])
        return max(len(root) - start, 0)

    def _standing_in(self, old: list[Letter], new: str, morph: Morph | None = None) -> list[Letter]:
        """New letters in the place of old ones, and in their morph."""
        if spelt(old) == new:
            return old
        morph = old[-1].morph if old else morph or self._stem
        if morph is self._stem and spelt(old).casefold() != new.casefold():
            self.changes_stem = True
            before, after = vowels(spelt(old)), vowels(new)
            self.changes_vowel |= bool(before and after) and before != after
        if bare(spelt(old)) == bare(new):
            return [letter._replace(text=text) for letter, text in zip(old, new, strict=True)]
        return _written(new, morph)


def _written(text: str, morph: Morph) -> list[Letter]:
    return [Letter(letter, morph) for letter in text]


def _text(pieces: Side, values: Substitution) -> str:
    return "".join(piece if isinstance(piece, str) else values[piece] for piece in pieces)


def _is_ablaut(old: str, new: str) -> bool:
    """Only the vowel differs, and a consonant closes it: beg-in, beg-an."""
    return old != new and "" != consonants(old) == consonants(new) and len(old) < 4


def _doubles(last: list[Letter], copy: str) -> bool:
    """A doubled letter, as in stopped, is spelling and no reduplication."""
    return bool(last) and spelt(last) == copy


def _spans(
    letters: list[Letter], left: Side, values: Substitution
) -> tuple[dict[Variable, list[Letter]], dict[Variable, list[Letter]]]:
    """The letters of each variable, and those that the side spells out after it."""
    spans: dict[Variable, list[Letter]] = {}
    following: dict[Variable, list[Letter]] = {}
    position = 0
    for piece, onward in zip(left, (*left[1:], None), strict=True):
        end = position + len(_text((piece,), values))
        if isinstance(piece, Variable):
            spans.setdefault(piece, letters[position:end])
            following[piece] = letters[end : end + len(onward)] if isinstance(onward, str) else []
        position = end
    return spans, following


def _base_occurrences(left: Side, right: Side) -> list[int]:
    """Where each variable stands for itself and not for a copy: together, if they stay so."""
    variables = tuple(dict.fromkeys(piece for piece in left if isinstance(piece, Variable)))
    for start in range(len(right)):
        if right[start : start + len(variables)] == variables:
            return list(range(start, start + len(variables)))
    return sorted(map(right.index, variables))


def _stand_ins(old: str, new: str) -> int:
    """How many letters at the start of `new` take the place of `old`, sound for sound."""
    old, new = bare(old), bare(new)
    if old and old[-1] in new[: len(old) + 1]:
        return new.rindex(old[-1], 0, len(old) + 1) + 1
    length = 0
    for sound in _SOUND.findall(old):
        onward = _SOUND.match(new, length)
        if onward and is_vowel(onward[0][0]) == is_vowel(sound[0]):
            length = onward.end()
    return length


def _with_tones(old: str, new: str) -> int:
    """How many letters at the start of `new` are `old` again, with whatever tones."""
    fitting = (n for n in range(len(new), 0, -1) if toneless(new[:n]) == toneless(old))
    return next(fitting, 0)


def _through_consonant(old: str, new: str) -> int:
    """In enir → ienn the vowel that changes is the root's, and so is the consonant after it."""
    if not (old and is_vowel(old[0]) and consonants(old)):
        return 0
    syllable = _RHYME.match(bare(new))
    return bare(new).rfind(consonants(old)[0]) + 1 or (syllable.end() if syllable else 0)
