"""A word's letters followed through the rules, each with the morph that it belongs to.

Letters that a variable carries keep their morph. Those that a rule writes at the word's edge are a
new one, except as far as they stand in for letters that it took away: in k → cích, c is the stem's.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import pairwise
from os.path import commonprefix
from typing import NamedTuple

from crs.core.sides import Side, Substitution, Variable, literal_prefix, literal_suffix
from crs.core.system import NO_MEANINGS
from crs.explain.cells.projection import Edit
from crs.explain.gloss.paradigms import VOWELS, Root, bare, consonants, is_vowel
from crs.language.reading.features import Cell

_SOUND = re.compile(f"[^{VOWELS}h]h|.", re.DOTALL)
_RHYME = re.compile(f"[{VOWELS}]+[^{VOWELS}]")
# A shorter ending of a lemma is as its table says. A longer one may hold some of the root.
_LONG_ENDING = 3


@dataclass(eq=False)
class Morph:
    """`made_by` is the edit that added it; the stem has none.

    `mutation` is expressed by a change inside it, and `unspoken` by no letters at all.
    """

    made_by: Edit | None = None
    is_copy: bool = False
    is_declared: bool = False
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
    """One edit. `letters` are the result; the flags say what it did to the stem."""

    def __init__(self, letters: list[Letter], edit: Edit, stem: Morph, root: Root) -> None:
        self.edit = edit
        self.changes_stem = self.changes_vowel = self.replaces_stem = False
        self._stem, self._root = stem, root
        self._is_alternation = bool(edit.origin.alternation)
        left, right, values = edit.as_written()
        self.only_adds = not literal_suffix(left)
        self.may_replace_root = len(literal_suffix(left)) >= _LONG_ENDING
        if self._is_alternation and edit.before.word == edit.after.word:
            self.letters = letters
        elif values:
            self.letters = self._rewritten(letters, left, right, values)
        else:
            self.letters = self._whole_word(letters, edit.after.word)

    def _whole_word(self, old: list[Letter], new: str) -> list[Letter]:
        """A spelt-out form has an affix only around the root, and a spelt-out stem hardly any."""
        is_stem = bool(self.edit.origin.stem) or self._is_alternation
        root = (
            old
            if is_stem or (new != spelt(old) and spelt(old) in new)
            else old[: self._in_root(old)]
        )
        at = bare(new).find(bare(spelt(root)))
        if root and at >= 0 and not _is_ablaut(spelt(old[len(root) :]), new[at + len(root) :]):
            prefix = _written(new[:at], Morph(self.edit))
            kept = self._standing_in(root, new[at : at + len(root)])
            return prefix + kept + _written(new[at + len(root) :], Morph(self.edit))
        return self._suppletive(old, new)

    def _suppletive(self, old: list[Letter], new: str) -> list[Letter]:
        shared = len(commonprefix([spelt(old), new]))
        self.changes_stem = shared < len(new)
        self.replaces_stem = self.changes_stem and bare(new[:1]) != bare(spelt(old[:1]))
        self.changes_vowel = self.changes_stem and _vowels(new)[:1] != _vowels(spelt(old))[:1]
        return old[:shared] + _written(new[shared:], self._stem)

    def _rewritten(
        self, letters: list[Letter], left: Side, right: Side, values: Substitution
    ) -> list[Letter]:
        spans, following = _spans(letters, left, values)
        bases = _base_occurrences(left, right)
        variables = [piece for at in bases if isinstance(piece := right[at], Variable)]
        gaps = [right[start + 1 : end] for start, end in pairwise([-1, *bases, len(right)])]
        if self._is_template(gaps[1:-1], variables, following, values):
            self.changes_stem = self.changes_vowel = True
            return _written(self.edit.after.word, self._stem)
        result = self._prefixed(letters[: len(literal_prefix(left))], gaps[0], values)
        for variable, gap in zip(variables[:-1], gaps[1:], strict=False):
            result += spans[variable]
            result += self._inside(following[variable], gap, values, result[-1:])
        result += spans[variables[-1]]
        ending = letters[len(letters) - len(literal_suffix(left)) :]
        return result + self._suffixed(ending, gaps[-1], values, result, variables[-1])

    def _is_template(
        self,
        gaps: list[Side],
        variables: list[Variable],
        following: dict[Variable, list[Letter]],
        values: Substitution,
    ) -> bool:
        insertions = sum(
            bool(g) and not following[v] for g, v in zip(gaps, variables, strict=False)
        )
        is_root = len(values) > 2 and not any(map(_vowels, values.values()))
        return not self._is_alternation and insertions >= (1 if is_root else 2)

    def _prefixed(self, old: list[Letter], gap: Side, values: Substitution) -> list[Letter]:
        new = literal_prefix(gap)
        copy = _written(_text(gap[bool(new) :], values), Morph(self.edit, is_copy=True))
        if self._is_alternation:
            shared = _stand_ins(spelt(old)[::-1], new[::-1])
        else:
            shared = len(commonprefix([bare(spelt(old))[::-1], bare(new)[::-1]]))
        cut = len(new) - shared
        kept = self._standing_in(old[max(len(old) - shared, 0) :], new[cut:])
        return _written(new[:cut], Morph(self.edit)) + kept + copy

    def _inside(
        self, old: list[Letter], gap: Side, values: Substitution, last: list[Letter]
    ) -> list[Letter]:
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
        new = literal_suffix(gap)
        copied = _text(gap[: len(gap) - bool(new)], values)
        is_double = _doubles(kept[-1:], copied)
        copy = _written(copied, kept[-1].morph if is_double else Morph(self.edit, is_copy=True))
        # In <pre>nést the variable is only a prefix, and the letters hold the root.
        is_prefix = len(old) >= _LONG_ENDING and variable.accepts("")
        if self._is_alternation:
            shared = _stand_ins(spelt(old), new)
        elif len(old) >= _LONG_ENDING or not any(each.morph is self._stem for each in kept):
            shared = len(commonprefix([bare(spelt(old[: self._in_root(old)])), bare(new)]))
            root = old[:shared] if is_prefix else kept + old[:shared]
            if self.edit.origin.stem and root and not _vowels(spelt(root)):
                shared += _through_consonant(spelt(old[shared:]), new[shared:])
            if old and new and not shared and (is_prefix or not kept):
                return copy + self._suppletive(old, new)
        else:
            is_roots = self.edit.origin.stem and old and not is_vowel(old[0].text)
            shared = int(bool(is_roots) and new.startswith(old[0].text))
        standing = self._standing_in(old if self._is_alternation else old[:shared], new[:shared])
        return copy + standing + _written(new[shared:], Morph(self.edit))

    def _in_root(self, old: list[Letter]) -> int:
        positions = [letter.position for letter in old if letter.position is not None]
        return sum(position < len(self._root.letters) for position in positions)

    def _standing_in(self, old: list[Letter], new: str, morph: Morph | None = None) -> list[Letter]:
        """New letters in the place of old ones, and in their morph."""
        if spelt(old) == new:
            return old
        morph = old[-1].morph if old else morph or self._stem
        if morph is self._stem and spelt(old).casefold() != new.casefold():
            self.changes_stem = True
            vowels = _vowels(spelt(old)), _vowels(new)
            self.changes_vowel |= all(vowels) and vowels[0] != vowels[1]
        if bare(spelt(old)) == bare(new):
            return [letter._replace(text=text) for letter, text in zip(old, new, strict=True)]
        return _written(new, morph)


def _written(text: str, morph: Morph) -> list[Letter]:
    return [Letter(letter, morph) for letter in text]


def _text(pieces: Side, values: Substitution) -> str:
    return "".join(piece if isinstance(piece, str) else values[piece] for piece in pieces)


def _vowels(text: str) -> str:
    return "".join(filter(is_vowel, text)).lower()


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


def _through_consonant(old: str, new: str) -> int:
    """In enir → ienn the vowel that changes is the root's, and so is the consonant after it."""
    if not (old and is_vowel(old[0]) and consonants(old)):
        return 0
    syllable = _RHYME.match(bare(new))
    return bare(new).rfind(consonants(old)[0]) + 1 or (syllable.end() if syllable else 0)
