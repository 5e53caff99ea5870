"""Sound rules as xfst's replace rules.

`N -> m / _ p` is `N -> m || _ p`, and a variable is a definition. One that is copied or numbered
has no counterpart, so its rule is written once for each value, and so is a change of features. A
matrix is the list of its members. A few kinds of rule mean something
else to foma than here, and for those the script spells out the rule's transducer.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import permutations

from crs.export.transducers.symbols import quoted
from crs.phonology.cascade import Phonology
from crs.phonology.patterns import (
    AT_EDGE,
    AnyOf,
    Item,
    Named,
    OneOf,
    Pattern,
    Repeat,
    literal,
    matches_whole,
    may_be_empty,
    padded,
    padded_within,
)
from crs.phonology.rule_stage import has_short_targets
from crs.phonology.rules import UNDECIDED, Case, SoundRule
from crs.phonology.segments import BOUNDARY, EDGE, Segmenter, Segments

_NOTHING = "[a - a]"
_OPEN, _CLOSE = '"<site>"', '"</site>"'


class ReplaceRules:
    """Writes a phonology's rules. `symbols` are the underlying forms' letters, with their marks."""

    def __init__(self, phonology: Phonology, symbols: Iterable[str]) -> None:
        self.alphabet = tuple(sorted(phonology.grown(phonology.alphabet, symbols) - {EDGE}))
        self._letters = Segmenter().split
        self._groups = [each for each in self.alphabet if len(self._letters(each)) > 1]
        self._definitions: dict[str, str] = {}
        self._names: dict[Named, str] = {}

    def joining(self) -> str:
        """The rule that makes one symbol of each declared segment, if there are any."""
        pairs = [(self._spelt(each), self.symbol(each)) for each in self._groups]
        if any(one in other for one, other in permutations(self._groups, 2)):
            return _longest_first(pairs, "->", "")
        return _changes(pairs, "@->")

    def splitting(self) -> str:
        return " , ".join(f"{self.symbol(each)} -> {self._spelt(each)}" for each in self._groups)

    def symbol(self, segment: str) -> str:
        """A segment's symbol. A group gets brackets, or flookup would join those letters itself."""
        if segment == UNDECIDED:
            return quoted("<undecided>")
        return quoted(f"<{segment}>" if segment in self._groups else segment)

    def string(self, segments: Segments) -> str:
        return " ".join(map(self.symbol, segments)) or "0"

    def new_definitions(self) -> Iterator[str]:
        """The definitions of the variables that `expression` has met since the last call."""
        while self._definitions:
            name = next(iter(self._definitions))
            yield f"define {name} {self._definitions.pop(name)};\n"

    def expression(self, rule: SoundRule) -> str | None:
        """The replace rule for a sound rule, or None where none means the same."""
        cases = self._effective(rule.cases(self.alphabet))
        if not cases:
            return "?*"
        if len({(not case.target, case.is_optional) for case in cases}) > 1:
            return None
        arrow = "(->)" if cases[0].is_optional else "->"
        slash = " \\\\ " if rule.spreads_left else " // " if rule.spreads else " || "
        skips = rule.skips_boundary and BOUNDARY in self.alphabet
        groups = self._by_contexts(list(map(_across_boundaries, cases)) if skips else cases)
        if has_short_targets(cases):
            return "\n  ,, ".join(
                _changes(pairs, arrow) + (slash + contexts if contexts else "")
                for contexts, pairs in groups.items()
            )
        if len(groups) > 1 or skips or rule.spreads_left:
            return None
        [(contexts, pairs)] = groups.items()
        environment = slash + contexts if contexts else ""
        if len(pairs) == 1 and arrow == "->":
            return _changes(pairs, "@->") + environment
        if rule.spreads and contexts:
            return None
        return _longest_first(pairs, arrow, environment)

    def _effective(self, cases: list[Case]) -> list[Case]:
        """Without the cases that need an empty class, or that leave a segment as it is anyway."""

        def is_possible(case: Case) -> bool:
            classes = (x for x in (*case.left, *case.target, *case.right) if isinstance(x, OneOf))
            return all(any(map(each.__contains__, (EDGE, *self.alphabet))) for each in classes)

        cases = list(filter(is_possible, cases))
        if not has_short_targets(cases):
            return cases
        changing = [case for case in cases if case.target != literal(case.output)]
        changed = {x for x in self.alphabet if any(matches_whole(c.target, (x,)) for c in changing)}
        return [c for c in cases if c.target != literal(c.output) or c.output[0] in changed]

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
            return _union([".#.", *members] if EDGE in item else members)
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


def _longest_first(pairs: list[tuple[str, str]], arrow: str, environment: str) -> str:
    """In foma parallel changes do not compete for the longest match, so this marks sites first."""
    targets = " | ".join(dict.fromkeys(target for target, _ in pairs))
    return (
        f"[[{targets}] @-> {_OPEN} ... {_CLOSE}{environment}]\n"
        f"  .o. [{_changes(pairs, arrow)} || {_OPEN} _ {_CLOSE}]\n"
        f"  .o. [[{_OPEN} | {_CLOSE}] -> 0]"
    )


def _across_boundaries(case: Case) -> Case:
    """The case with room for + in its contexts. An insertion goes in after any +."""
    right = padded(case.right, BOUNDARY, 1)
    if not case.target and may_be_empty(case.right):
        right = (AnyOf(((OneOf(frozenset({BOUNDARY}), is_negated=True),), (AT_EDGE,))),)
    elif not case.target:
        right = padded_within(case.right, BOUNDARY)
    return case._replace(left=padded(case.left, BOUNDARY, -1), right=right)


def _union(members: list[str]) -> str:
    return members[0] if len(members) == 1 else f"[{' | '.join(members)}]" if members else _NOTHING
