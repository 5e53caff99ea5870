"""Plain regular expressions as one nondeterministic automaton, by Thompson's construction.

An expression is plain if it has only letters, classes, groups, `|`, `?`, `*`, `+`, and `{n}` or
`{m,n}` after a letter or class. A class may hold ranges and Unicode's major categories, such as
`\\p{P}`. A space may be written `\\x20`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING
from unicodedata import category

if TYPE_CHECKING:
    from crs.core.sides import Variable

# A step costs time for each node, and has no time limit as a match by `regex` has.
_MOST_NODES = 10_000
_LITERAL = r"[^\\\[\](){}|?*+.^$]"
_CATEGORY = r"\\[pP]\{[LMNPS]\}"
_CLASS = rf"\[(?:\^|(?!\^))-?(?:{_CATEGORY}|[^\\\[\]-](?:-[^\\\[\]-])?)+-?\]|{_CATEGORY}"
_TOKEN = re.compile(rf"([(|])|(?:(\))|({_LITERAL}+(?![?*+{{])|{_LITERAL}|{_CLASS}))([?*+]?)")
_COUNTED = re.compile(rf"({_CLASS}|{_LITERAL})(?:\{{(\d)(?:,(\d))?\}}(?![?*+{{]))?")
_CLASS_MEMBER = re.compile(r"\\([pP])\{(.)\}|(.)(?:-([^\\]))?", re.DOTALL)


def by_regex(name: str, pattern: str) -> Variable:
    """A type that the `regex` module matches. Most runs need none, so it is imported late."""
    from crs.core.sides import Variable

    return Variable(name, pattern)


class LetterClass:
    def __init__(self, pattern: str) -> None:
        self._pattern = pattern
        self._is_negated = pattern.startswith("[^")
        inner = pattern[1 + self._is_negated : -1] if pattern[0] == "[" else pattern
        members = _CLASS_MEMBER.findall(inner)
        self._ranges = [(low, high or low) for _, _, low, high in members if low]
        self._categories = [(major, sign == "p") for sign, major, _, _ in members if sign]

    def __contains__(self, letter: str) -> bool:
        kind = category(letter)
        if kind == "Cn":  # the `regex` module may know a later Unicode than Python does
            return by_regex("class", self._pattern).accepts(letter)
        for low, high in self._ranges:
            if low <= letter <= high:
                return not self._is_negated
        for major, is_wanted in self._categories:
            if (kind[0] == major) == is_wanted:
                return not self._is_negated
        return self._is_negated


class Automaton:
    """Nodes are numbers. An edge with the empty label is taken without reading a letter."""

    def __init__(self) -> None:
        self.edges: list[list[tuple[str | LetterClass, int]]] = []

    def add(self, pattern: str) -> tuple[int, int] | None:
        """The first and last node of a valid expression, or None unless it is plain and fits."""
        spelt = pattern.replace(r"\x20", " ")
        spelt = _COUNTED.sub(_spelt_out, spelt) if "{" in spelt else spelt
        tokens = _TOKEN.findall(spelt)
        is_too_large = len(self.edges) + 3 * len(spelt) > _MOST_NODES
        if is_too_large or "".join(map("".join, tokens)) != spelt:
            return None
        # For each open group: the node before it, its first node and its last.
        groups = [(0, self._node(), self._node())]
        node = groups[0][1]
        for mark, closing, item, repeat in tokens:
            if mark == "(":
                groups.append((node, self._node(), self._node()))
            elif mark or closing:
                self.edges[node].append(("", groups[-1][2]))
            if mark:
                node = groups[-1][1]
            elif closing:
                node = self._repeated(*groups.pop(), repeat)
            elif repeat:
                first = self._node()
                node = self._repeated(node, first, self._chain(first, item), repeat)
            else:
                node = self._chain(node, item)
        self.edges[node].append(("", groups[0][2]))
        return groups[0][1:]

    def closure(self, nodes: Iterable[int]) -> frozenset[int]:
        """These nodes, and all that are reached from them without a letter."""
        waiting = list(nodes)
        reached = set(waiting)
        for node in waiting:
            for label, target in self.edges[node]:
                if not label and target not in reached:
                    reached.add(target)
                    waiting.append(target)
        return frozenset(reached)

    def _node(self) -> int:
        self.edges.append([])
        return len(self.edges) - 1

    def _chain(self, node: int, item: str) -> int:
        edges = self.edges
        for label in [LetterClass(item)] if item[0] in "[\\" else item:
            edges[node].append((label, len(edges)))
            node = len(edges)
            edges.append([])
        return node

    def _repeated(self, before: int, first: int, last: int, repeat: str) -> int:
        after = self._node()
        jumps = [(before, first), (last, after)]
        if repeat in ("?", "*"):
            jumps.append((before, after))
        if repeat in ("*", "+"):
            jumps.append((last, first))
        for source, target in jumps:
            self.edges[source].append(("", target))
        return after


def _spelt_out(hit: re.Match[str]) -> str:
    """A counted repeat written without its counts: X{1,3} as XX?X?"""
    item, fewest, most = hit.groups()
    if not fewest:
        return item
    return f"({item * int(fewest)}{f'{item}?' * (int(most or fewest) - int(fewest))})"
