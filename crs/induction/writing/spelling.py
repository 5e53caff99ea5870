"""Forms, changes and vowel harmony as the pattern language spells them."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from crs.induction.finding.alignment import (
    NO_AFFIXES,
    REST,
    TWICE,
    AffixPair,
    Aligner,
    Change,
    ChangePart,
)
from crs.induction.finding.harmony import Archiphoneme, Harmony
from crs.induction.given.meanings import FreeNames
from crs.induction.writing.layout import aligned

# Signs of the language, the names of variables, and an arrow's second half.
_SPECIAL = re.compile(r'[\\"<>/#\[\]=“”„‟→⇒⟶➔CVL]')
_SIGNS = ("-", "–", "—", "−", ".", "+")


class Spelling:
    """Remembers which variables it has used, so that only those are declared."""

    def __init__(self, aligner: Aligner, harmony: Harmony, words: Collection[str]) -> None:
        self.aligner = aligner
        self._harmony = harmony
        self._letters = set("".join(words))
        self._all_trigger = all(map(harmony.trigger, words))
        self._used_types: set[str] = set()
        names = FreeNames()
        self._segments = {
            each.symbol: f"{{{names.new(min(_vowels(each)).upper()).replace('-', '')}}}"
            for each in harmony.archiphonemes
        }
        self._used_segments: set[str] = set()

    def form(self, affixes: AffixPair, stem: str = "S") -> str:
        return _quoted(f"{self._literal(affixes.prefix)}<{stem}>{self._literal(affixes.suffix)}")

    def word(self, word: str) -> str:
        return f"\\{word}" if word in _SIGNS else _quoted(self._literal(word))

    def in_name(self, affix: str) -> str:
        """An affix as part of a name, with an archiphoneme as its capital."""
        return "".join(self._segments.get(letter, letter).strip("{}") for letter in affix).strip()

    def sides(
        self, change: Change, left: AffixPair = NO_AFFIXES, right: AffixPair = NO_AFFIXES
    ) -> tuple[str, str]:
        """A change as a rewrite, with these affixes around its two sides."""
        change = change or (ChangePart(REST),)
        counts, seen = Counter(part.type for part in change), Counter[str]()
        old, new = self._literal(left.prefix), self._literal(right.prefix)
        for part in change:
            seen[part.type] += 1
            variable = f"<{part.type}{seen[part.type] if counts[part.type] > 1 else ''}>"
            old += variable if part.type else self._literal(part.old)
            new += variable * (1 + (part.new == TWICE)) if part.type else self._literal(part.new)
        self._used_types.update(counts)
        return _quoted(old + self._literal(left.suffix)), _quoted(new + self._literal(right.suffix))

    def variable_lines(self) -> list[str]:
        types = self.aligner.types.items()
        return [f"variable {name} = {type_}" for name, type_ in types if name in self._used_types]

    def harmony_lines(self) -> Iterator[str]:
        used = [x for x in self._harmony.archiphonemes if x.symbol in self._used_segments]
        if not used:
            return
        yield "# Vowel harmony: a letter in braces takes after the vowel before it."
        yield f"segments {' '.join(self._segments[each.symbol] for each in used)}"
        defaults = tuple(each.otherwise for each in used)
        groups: dict[tuple[str, ...], str] = defaultdict(str)
        for trigger in sorted(self._harmony.triggers):
            groups[tuple(self._harmony.vowel(each, trigger) for each in used)] += trigger
        order = [each for each in _feeding_order(groups) if each != defaults]
        if defaults in groups and set(defaults) - set(groups[defaults]):
            order = _feeding_order(groups)
        if self._all_trigger and len(order) == len(groups):
            defaults = order.pop()  # or else no word would need the last rule
        others = [x for x in self._letters if x.lower() not in self._harmony.triggers]
        yield f"variable gap = [{_listed(others)}]"
        rules = []
        for vowels in order:
            triggers = [x for x in {*self._letters, *groups[vowels]} if x.lower() in groups[vowels]]
            yield f"variable after-{groups[vowels]} = [{_listed(triggers)}]"
            context = f" // <after-{groups[vowels]}> <gap>* _"
            rules.append((f"{groups[vowels]} harmony:", self._changes(used, vowels) + context))
        yield from ("", "phonology")
        yield from aligned([*rules, ("otherwise:", self._changes(used, defaults))])

    def _changes(self, used: list[Archiphoneme], vowels: tuple[str, ...]) -> str:
        pairs = zip(used, vowels, strict=True)
        return " , ".join(f"{self._segments[each.symbol]} -> {vowel}" for each, vowel in pairs)

    def _literal(self, text: str) -> str:
        text = _SPECIAL.sub(r"\\\g<0>", text)
        for symbol, segment in self._segments.items():
            if symbol in text:
                self._used_segments.add(symbol)
                text = text.replace(symbol, segment)
        return text


def _vowels(archiphoneme: Archiphoneme) -> list[str]:
    """Those with no accent, if it has any."""
    vowels = [*archiphoneme.after.values(), archiphoneme.otherwise]
    return [vowel for vowel in vowels if vowel.isascii() and vowel != "e"] or vowels


def _feeding_order(groups: dict[tuple[str, ...], str]) -> list[tuple[str, ...]]:
    """A rule comes before those whose triggers it makes."""
    waiting, order = list(groups), []
    while waiting:
        fed = {x for x in waiting for y in waiting if x != y and set(y) & set(groups[x])}
        order.append(next((each for each in waiting if each not in fed), waiting[0]))
        waiting.remove(order[-1])
    return order


def _listed(letters: list[str]) -> str:
    """The inside of a class in a regular expression."""
    return "".join(
        x if x.isalnum() else f"\\u{ord(x):04x}" for x in sorted(letters) if x < "\uffff"
    )


def _quoted(text: str) -> str:
    return f'"{text}"' if " " in text else text
