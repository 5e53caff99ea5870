"""How a form differs from its lemma, said so that another lemma can differ in the same way.

pensar and pienso keep p and ns. What lies outside the kept letters is affixes: -ar goes and -o
comes. What lies between them is a `Change` of the stem, <rest>eC -> <rest>ieC, where C is any run
of consonants. Together they are an `FormEdit`, which makes cierro of cerrar too.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import groupby
from typing import NamedTuple

# The types of a change's variables: any string, a run of consonants or of vowels, one letter.
REST, CONSONANTS, VOWELS, LETTER = "rest", "C", "V", "L"
TWICE = "twice"
# A kept consonant counts 2 and a vowel 1, so a lone vowel does not pay for a gap.
_GAP, _SKIPPED_LETTER = 1.1, 0.15
_LONG_PART, _MOST_LISTED = 4, 500
# A change with more variables is slow to match, and fits no other word anyway.
_MOST_VARIABLES = 5


class ChangePart(NamedTuple):
    """A variable of some type, which is kept; or, with no type, letters that are replaced."""

    type: str
    old: str = ""
    new: str = ""


Change = tuple[ChangePart, ...]
NO_CHANGE: Change = ()
# The last letter is written twice, whichever it is.
DOUBLING: Change = (ChangePart(REST), ChangePart(LETTER, new=TWICE))


class AffixPair(NamedTuple):
    prefix: str = ""
    suffix: str = ""

    def around(self, stem: str) -> str:
        return self.prefix + stem + self.suffix

    def stem_of(self, word: str) -> str:
        """What is left of a word without them; empty if it does not have them."""
        if word.startswith(self.prefix) and word.endswith(self.suffix):
            return word[len(self.prefix) : max(0, len(word) - len(self.suffix))]
        return ""

    def inside(self, outer: AffixPair) -> AffixPair:
        return AffixPair(outer.prefix + self.prefix, self.suffix + outer.suffix)

    def without(self, outer: AffixPair) -> AffixPair | None:
        """The inner affixes that are left; None if these do not end in the outer ones."""
        if not (self.prefix.startswith(outer.prefix) and self.suffix.endswith(outer.suffix)):
            return None
        return AffixPair(self.prefix[len(outer.prefix) :], self.suffix.removesuffix(outer.suffix))

    def beyond(self, inner: AffixPair) -> AffixPair | None:
        """The outer affixes that are left; None if these do not begin with the inner ones."""
        if not (self.prefix.endswith(inner.prefix) and self.suffix.startswith(inner.suffix)):
            return None
        return AffixPair(self.prefix.removesuffix(inner.prefix), self.suffix[len(inner.suffix) :])

    @property
    def size(self) -> int:
        return len(self.prefix) + len(self.suffix)


NO_AFFIXES = AffixPair()


class FormEdit(NamedTuple):
    removed: AffixPair
    change: Change
    added: AffixPair


class Kept(NamedTuple):
    """Letters that two words share, with their place in each."""

    source: int
    target: int
    size: int


class Aligner:
    def __init__(self, vowels: frozenset[str], letters: frozenset[str]) -> None:
        self.vowels = vowels
        # Marks come first, where they cannot be taken for part of a letter.
        listed = "".join(map(re.escape, sorted(sorted(vowels), key=str.isalpha))) or r"\n"
        self.types = {REST: ".*", CONSONANTS: f"[^{listed}]+", VOWELS: f"[{listed}]+", LETTER: "."}
        # In a syllabary changes are many, and the engine tells them apart faster by a listed type.
        if not vowels and len(letters) < _MOST_LISTED:
            self.types[LETTER] = f"[{''.join(sorted(filter(str.isalpha, letters)))}]"
        self.kept = cache(self._kept)
        self.change = cache(self._change)
        self.ways = cache(self._ways_to_change)
        self._surveyed: Counter[Change] = Counter()
        self._pattern = cache(self._compiled)

    def survey(self, lemma: str, form: str, ending: int) -> None:
        """Count the ways to state a row's change. Of a change's ways, the commonest is taken."""
        if len(kept := self.kept(lemma[: len(lemma) - ending], form)) > 1:
            first, last = kept[0], kept[-1]
            stem = lemma[first.source : last.source + last.size]
            self._surveyed.update(self.ways(stem, form[first.target : last.target + last.size]))

    def edit(self, lemma: str, form: str, ending: int = 0) -> FormEdit | None:
        """None if they share nothing. The lemma's last `ending` letters are never kept."""
        kept = self.kept(lemma[: len(lemma) - ending], form)
        if not kept:
            return None
        first, last = kept[0], kept[-1]
        end, form_end = last.source + last.size, last.target + last.size
        return FormEdit(
            AffixPair(lemma[: first.source], lemma[end:]),
            self.change(lemma[first.source : end], form[first.target : form_end]) or NO_CHANGE,
            AffixPair(form[: first.target], form[form_end:]),
        )

    def edited(self, lemma: str, edit: FormEdit) -> str:
        """The form that an edit makes of a lemma; empty if it does not apply."""
        stem = self.changed(edit.removed.stem_of(lemma), edit.change)
        return stem and edit.added.around(stem)

    def changed(self, stem: str, change: Change) -> str:
        """What a change makes of a stem; empty if it does not apply."""
        if not change:
            return stem
        if change == DOUBLING:
            return stem + stem[-1:]
        found = self._pattern(change).fullmatch(stem)
        if found is None:
            return ""
        values = iter(found.groups())
        return "".join(next(values) if part.type else part.new for part in change)

    def alternated(self, stem: str, changes: Iterable[Change]) -> str:
        """What the first change that applies makes of a stem; with none, the stem itself."""
        for change in changes:
            if result := self.changed(stem, change):
                return result
        return stem

    def values(self, stem: str, change: Change) -> list[str]:
        """The letters of a stem that each part of a change matches; none if it does not apply."""
        found = self._pattern(change).fullmatch(stem)
        values = iter(found.groups() if found else ())
        return [next(values) if part.type else part.old for part in change] if found else []

    def _kept(self, source: str, target: str) -> list[Kept]:
        """The best chain of shared letters. Consonants count more, and each gap costs."""
        if source in target:
            at = 0 if target.startswith(source) else target.rfind(source)
            return [Kept(0, at, len(source))] if source else []
        # For each pair of equal letters: its places, the best chain's score, and the pair before.
        pairs: list[tuple[int, int, float, int]] = []
        for here, letter in enumerate(source):
            worth, earlier = 1 if letter in self.vowels else 2, pairs[:]
            there = target.find(letter)
            while there >= 0:
                best, before = -0.01 * abs(there - here), -1
                for number, (i, j, score, _) in enumerate(earlier):
                    if j < there and score > best:
                        skipped = here - i + there - j - 2
                        score -= _GAP + _SKIPPED_LETTER * skipped if skipped else 0
                        if score > best:
                            best, before = score, number
                pairs.append((here, there, best + worth, before))
                there = target.find(letter, there + 1)
        chain: list[Kept] = []
        at = max(range(len(pairs)), key=lambda number: pairs[number][2], default=-1)
        while at >= 0:
            i, j, _, at = pairs[at]
            is_joined = bool(chain) and chain[-1][:2] == (i + 1, j + 1)
            chain.append(Kept(i, j, chain.pop().size + 1 if is_joined else 1))
        return chain[::-1]

    def _change(self, stem: str, changed: str) -> Change | None:
        """The change that makes one stem of another; None if they share nothing."""
        if stem == changed:
            return NO_CHANGE
        return max(self.ways(stem, changed), key=self._surveyed.__getitem__, default=None)

    def _ways_to_change(self, stem: str, changed: str) -> list[Change]:
        """A change's place may be counted from either edge of the stem."""
        if changed == stem + stem[-1:]:
            return [DOUBLING]
        # The edges count as letters, so that the first and last letters are kept if they can be.
        source, target = f"\n{stem}\n", f"\n{changed}\n"
        kept = self._whole_vowels(source, target, self.kept(source, target))
        texts, replaced, end, target_end = [""], [], 0, 0
        for each in [*kept, Kept(len(source), len(target), 0)]:
            old, new = source[end : each.source], target[target_end : each.target]
            if old != new:
                # A doubled letter is changed as a whole: tt becomes t, rather than a t going.
                if old + new == texts[-1][-1:] and len(texts[-1]) > 1 and old:
                    old, new, texts[-1] = old * 2, old, texts[-1][:-1]
                replaced.append(ChangePart("", old.strip("\n"), new.strip("\n")))
                texts.append("")
            end, target_end = each.source + each.size, each.target + each.size
            texts[-1] += source[each.source : end].strip("\n")
        if not any(texts) or not replaced:
            return []
        longest = max(range(len(texts)), key=lambda number: len(texts[number]))
        is_prefixed = not texts[0] and not replaced[0].old
        frees = [longest if is_prefixed or len(texts[longest]) >= _LONG_PART else 0]
        frees += [at for at in (0, len(texts) - 1) if texts[at]]
        ways = (self._general(texts, replaced, free) for free in dict.fromkeys(frees))
        return [way for way in ways if self.changed(stem, way) == changed]

    def _whole_vowels(self, source: str, target: str, kept: list[Kept]) -> list[Kept]:
        """A vowel beside a changed one is changed with it: e becomes ie, rather than i coming."""

        def is_vowel(text: str) -> bool:
            return text in self.vowels and not unicodedata.combining(text)

        trimmed = []
        for i, j, size in kept:
            if is_vowel(source[i - 1 : i]) or is_vowel(target[j - 1 : j]):
                while size and is_vowel(source[i]):
                    i, j, size = i + 1, j + 1, size - 1
            if is_vowel(source[i + size :][:1]) or is_vowel(target[j + size :][:1]):
                while size and is_vowel(source[i + size - 1]):
                    size -= 1
            if size:
                trimmed.append(Kept(i, j, size))
        return trimmed

    def _general(self, texts: list[str], replaced: list[ChangePart], free: int) -> Change:
        """The `free` text is any string. The others are typed, so that a stem matches one way."""
        parts: list[ChangePart] = []
        for number, text in enumerate(texts):
            if number == free:
                parts.append(ChangePart(REST))
            else:
                inward = replaced[number - 1] if number > free else replaced[number]
                parts += self._typed(text, inward.old, number > free)
            parts += replaced[number : number + 1]
        if sum(bool(part.type) for part in parts) <= _MOST_VARIABLES:
            return tuple(parts)
        pieces = [[ChangePart("", x, x), *replaced[n : n + 1]] for n, x in enumerate(texts)]
        before = [part for each in pieces[:free] for part in each]
        after = [part for each in pieces[free:] for part in each][1:]
        return (*_as_one(before), ChangePart(REST), *_as_one(after))

    def _typed(self, text: str, inward: str, is_after: bool) -> list[ChangePart]:
        """Runs of consonants and vowels. One that `inward` does not set off is counted instead."""
        runs = [(kind, len(list(run))) for kind, run in groupby(map(self._type, text))]
        typed = [[ChangePart(kind)] for kind, _ in runs]
        if runs:
            at, neighbour = (0, inward[-1:]) if is_after else (-1, inward[:1])
            if not neighbour or self._type(neighbour) == runs[at][0]:
                typed[at] = [ChangePart(LETTER)] * runs[at][1]
        return [part for parts in typed for part in parts]

    def _type(self, letter: str) -> str:
        return VOWELS if letter in self.vowels else CONSONANTS

    def _compiled(self, change: Change) -> re.Pattern[str]:
        pieces = (f"({self.types[p.type]})" if p.type else re.escape(p.old) for p in change)
        return re.compile("".join(pieces))


def _as_one(parts: list[ChangePart]) -> list[ChangePart]:
    old, new = "".join(part.old for part in parts), "".join(part.new for part in parts)
    return [ChangePart("", old, new)] if old or new else []
