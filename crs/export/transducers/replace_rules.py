"""Sound rules as xfst's replace rules.

`N -> m / _ p` is `N -> m || _ p`, and a variable is a definition. One that is copied or numbered
has no counterpart, so its rule is written once for each value. A few kinds of rule mean something
else to foma than here, and for those the script spells out the rule's transducer.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from crs.export.transducers.symbols import quoted
from crs.phonology.cascade import Phonology
from crs.phonology.patterns import AnyOf, Item, Named, OneOf, Pattern, Repeat, heads
from crs.phonology.rules import Case, SoundRule
from crs.phonology.segments import EDGE, Segmenter, Segments

_NOTHING = "[a - a]"
_OPEN, _CLOSE = '"<site>"', '"</site>"'


class ReplaceRules:
    """`symbols` are those of the underlying forms, each a letter with its marks."""

    def __init__(self, phonology: Phonology, symbols: Iterable[str]) -> None:
        self.alphabet = tuple(sorted(phonology.letters.union(symbols) - {EDGE}))
        self._letters = Segmenter().split
        self._groups = [each for each in self.alphabet if len(self._letters(each)) > 1]
        self._definitions: dict[str, str] = {}
        self._names: dict[Named, str] = {}

    def joining(self) -> str:
        """The rule that makes one symbol of each declared segment, if there are any."""
        return " , ".join(f"{self._spelt(each)} @-> {self.symbol(each)}" for each in self._groups)

    def splitting(self) -> str:
        return " , ".join(f"{self.symbol(each)} -> {self._spelt(each)}" for each in self._groups)

    def symbol(self, segment: str) -> str:
        """A group gets brackets, or flookup would read those letters of its input as one symbol."""
        return quoted(f"<{segment}>" if segment in self._groups else segment)

    def string(self, segments: Segments) -> str:
        return " ".join(map(self.symbol, segments)) or "0"

    def new_definitions(self) -> Iterator[str]:
        """Those of the variables that `expression` has met since the last call."""
        while self._definitions:
            name = next(iter(self._definitions))
            yield f"define {name} {self._definitions.pop(name)};\n"

    def expression(self, rule: SoundRule) -> str | None:
        """None where no replace rule means the same."""
        cases = rule.cases(self.alphabet)
        if len({(not case.target, case.is_optional) for case in cases}) > 1:
            return None
        arrow = "(->)" if cases[0].is_optional else "->"
        slash = " // " if rule.spreads else " || "
        groups = self._by_contexts(cases)
        if _are_short(cases):
            return "\n  ,, ".join(
                _changes(pairs, arrow) + (slash + contexts if contexts else "")
                for contexts, pairs in groups.items()
            )
        if len(groups) > 1:
            return None
        [(contexts, pairs)] = groups.items()
        environment = slash + contexts if contexts else ""
        if len(pairs) == 1 and arrow == "->":
            return _changes(pairs, "@->") + environment
        if rule.spreads and contexts:
            return None
        # In foma parallel changes do not compete for the longest match, so mark the sites first.
        targets = " | ".join(dict.fromkeys(target for target, _ in pairs))
        return (
            f"[[{targets}] @-> {_OPEN} ... {_CLOSE}{environment}]\n"
            f"  .o. [{_changes(pairs, arrow)} || {_OPEN} _ {_CLOSE}]\n"
            f"  .o. [[{_OPEN} | {_CLOSE}] -> 0]"
        )

    def _by_contexts(self, cases: list[Case]) -> dict[str, list[tuple[str, str]]]:
        """The changes that share their contexts stand together, as they were written."""
        contexts: dict[tuple[str, str], dict[str, None]] = {}
        for case in cases:
            change = (self._pattern(case.target) or "[..]", self.string(case.output))
            context = f"{self._pattern(case.left)} _ {self._pattern(case.right)}".strip()
            contexts.setdefault(change, {})[context] = None
        groups: dict[str, list[tuple[str, str]]] = {}
        for change, own in contexts.items():
            groups.setdefault("" if "_" in own else " , ".join(own), []).append(change)
        return groups

    def _spelt(self, segment: str) -> str:
        return " ".join(map(quoted, self._letters(segment)))

    def _pattern(self, pattern: Pattern) -> str:
        return " ".join(map(self._item, pattern))

    def _item(self, item: Item) -> str:
        if isinstance(item, OneOf):
            members = [self.symbol(each) for each in self.alphabet if each in item]
            return ".#." if EDGE in item else _union(members)
        if isinstance(item, Repeat):
            body = self._pattern(item.body)
            return f"{body}*" if len(item.body) == 1 else f"[{body}]*"
        if isinstance(item, AnyOf):
            options = [self._pattern(each) for each in item.options if each] or ["0"]
            return f"({' | '.join(options)})" if () in item.options else f"[{' | '.join(options)}]"
        if item not in self._names:
            name = "VAR" + "".join(re.findall(r"[A-Za-z]", item.name))
            while name in self._names.values():
                name += "x"
            self._names[item] = name
            self._definitions[name] = self._pattern(item.body) or "0"
        return self._names[item]


def _changes(pairs: list[tuple[str, str]], arrow: str) -> str:
    return " , ".join(f"{target} {arrow} {output}" for target, output in pairs)


def _are_short(cases: list[Case]) -> bool:
    """Whether no target is longer than a segment, so that matches cannot overlap."""
    return not any(rest for case in cases for _, rest in heads(case.target))


def _union(members: list[str]) -> str:
    return members[0] if len(members) == 1 else f"[{' | '.join(members)}]" if members else _NOTHING
