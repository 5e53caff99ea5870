"""How much of a word's end decides its paradigm.

The rules of žena read matka from its end. They see -a, then -k-, which becomes -c- in the dative,
then -t-, which asks for an e in matek, and nothing more. So every longer word in -tka has the same
paradigm, and it is worked out only once. How far they read depends on the word: they go on as
long as its letters fit one of their `probes`.
"""

from __future__ import annotations

from typing import NamedTuple

from crs.base import limits
from crs.base.memory import BoundedDict
from crs.core.sides import Side, literal_prefix, literal_suffix
from crs.core.system import System
from crs.lookup.search.probes import Probe, locality
from crs.lookup.search.rewrites import Rewrite, Rewrites

_MOST_REMEMBERED = 20_000
_WHOLE_WORD = 4 * limits.DERIVED_WORD_LENGTH


class _Looks(NamedTuple):
    """What the rules of a label look at. A word with one of the `opaque` endings is read whole."""

    probes: list[Probe]
    opaque: tuple[str, ...]
    # Each rewriting with the length of the prefix that it adds, and the labels that look further.
    onward: list[tuple[Rewrite, int, list[str]]]
    # The endings that are known to be enough.
    deciding: BoundedDict[str, None]


class DecidingEnd:
    """Finds how far from its end the rules read a word, under a label that reaches no cycle."""

    def __init__(self, system: System, rewrites: Rewrites) -> None:
        self._system = system
        self._rewrites = rewrites
        self._looks: dict[str, _Looks] = {}
        self._sides: dict[tuple[Side, Side], list[Probe] | None] = {}

    def depth(self, word: str, label: str) -> int:
        """How many last letters the rules read. Any longer word that shares them fares alike."""
        probes, opaque, onward, deciding = self._looks.get(label) or self._looks_of(label)
        for start in range(len(word), 0, -1):
            if word[start:] in deciding:
                return len(word) - start
        if word.endswith(opaque):
            return _WHOLE_WORD
        depth = 0
        while probes and depth < len(word):
            letter = word[-1 - depth]
            probes = [
                probe for probe in probes if len(probe) > depth + 1 and letter in probe[depth]
            ]
            depth += 1
        for rewrite, prefix, labels in onward:
            for result in rewrite(word):
                lost = len(word) + prefix - len(result)
                depth = max(depth, *[self.depth(result, each) + lost for each in labels])
        if depth < len(word):
            deciding.remember(word[len(word) - depth :], None)
        return depth

    def _looks_of(self, label: str) -> _Looks:
        probes: dict[Probe, None] = {}
        opaque: dict[str, None] = {}
        onward: dict[tuple[Side, Side], list[str]] = {}
        for rule in self._system.by_label.get(label, ()):
            own = self._probes_of(rule.left, rule.right)
            if own is None:
                opaque[literal_suffix(rule.left)] = None
                probes[_spelling(literal_suffix(rule.left))] = None
                continue
            probes.update(dict.fromkeys(own))
            for each in rule.continuations:
                if any((self._looks.get(each) or self._looks_of(each))[:3]):
                    onward.setdefault((rule.left, rule.right), []).append(each)
        between = self._rewrites.between
        moves = [
            (between(left, right), len(literal_prefix(right)), list(dict.fromkeys(labels)))
            for (left, right), labels in onward.items()
        ]
        deciding: BoundedDict[str, None] = BoundedDict(_MOST_REMEMBERED)
        self._looks[label] = _Looks(list(filter(None, probes)), tuple(opaque), moves, deciding)
        return self._looks[label]

    def _probes_of(self, left: Side, right: Side) -> list[Probe] | None:
        """The endings that a rule looks for; None if it is not local."""
        if left == (literal_suffix(left),):
            return [_spelling(literal_suffix(left))]
        # The letters that end the right side make no difference.
        key = (left, right[:-1] if literal_suffix(right) else right)
        if key not in self._sides:
            local = locality(*key)
            self._sides[key] = local and local.endings + local.exclusions
        return self._sides[key]


def _spelling(letters: str) -> Probe:
    return tuple(map(frozenset, reversed(letters)))
