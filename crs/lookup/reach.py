"""How much of a word's end decides its paradigm.

The rules of žena read matka from its end. They see -a, then -k-, which becomes -c- in the dative,
then -t-, which asks for an e in matek, and nothing more. So every longer word in -tka has the same
paradigm, and it is worked out only once. For ryba they stop a letter sooner or later, as its
letters fit other rules' `probes`.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from crs import limits
from crs.core.sides import Side, literal_prefix, literal_suffix
from crs.errors import LimitError
from crs.lookup.forward import Paradigm
from crs.lookup.interpreter import Interpreter
from crs.lookup.probes import STAND_IN, Probe, locality
from crs.lookup.rewrites import Rewrite

WHOLE_WORD = 4 * limits.DERIVED_WORD_LENGTH


class _Looks(NamedTuple):
    """What the rules of a label look at. A word with one of the `opaque` endings is read whole."""

    probes: list[Probe]
    opaque: tuple[str, ...]
    # Each rewriting with the length of the prefix that it adds, and the labels that look further.
    onward: list[tuple[Rewrite, int, list[str]]]
    # The endings that are known to be enough.
    deciding: set[str]


class Reach:
    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self._forward = interpreter.forward
        # Sound rules read the whole word.
        self._has_sounds = bool(getattr(interpreter.description, "phonology", None))
        self._looks: dict[str, _Looks] = {}
        self._sides: dict[tuple[Side, Side], list[Probe] | None] = {}
        self._paradigms: dict[str, dict[str, Paradigm]] = {}

    def paradigm(self, word: str, label: str) -> tuple[Paradigm, int]:
        """An entry's paradigm, and how many last letters a word must share to have it too."""
        known = self._paradigms.get(label) or self._paradigms.setdefault(label, {})
        for start in range(len(word), 0, -1):
            if paradigm := known.get(word[start:]):
                return paradigm, len(word) - start
        if not self._has_sounds and label not in self._forward.cyclic_labels:
            with suppress(LimitError, RecursionError):
                if (depth := self._depth(word, label)) < len(word):
                    ending = word[len(word) - depth :]
                    paradigm = self._forward.paradigm(STAND_IN + ending, label)
                    if STAND_IN not in paradigm.tail:
                        return known.setdefault(ending, paradigm), depth
        return self._forward.paradigm(word, label), WHOLE_WORD

    def _depth(self, word: str, label: str) -> int:
        probes, opaque, onward, deciding = self._looks.get(label) or self._looks_of(label)
        for start in range(len(word), 0, -1):
            if word[start:] in deciding:
                return len(word) - start
        if word.endswith(opaque):
            return WHOLE_WORD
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
                depth = max(depth, *[self._depth(result, each) + lost for each in labels])
        if depth < len(word):
            deciding.add(word[len(word) - depth :])
        return depth

    def _looks_of(self, label: str) -> _Looks:
        probes: dict[Probe, None] = {}
        opaque: dict[str, None] = {}
        onward: dict[tuple[Side, Side], list[str]] = {}
        for rule in self._interpreter.description.system.by_label.get(label, ()):
            own = self._probes_of(rule.left, rule.right)
            if own is None:
                opaque[literal_suffix(rule.left)] = None
                probes[_spelling(literal_suffix(rule.left))] = None
                continue
            probes.update(dict.fromkeys(own))
            for each in rule.continuations:
                if any((self._looks.get(each) or self._looks_of(each))[:3]):
                    onward.setdefault((rule.left, rule.right), []).append(each)
        between = self._interpreter.rewrites.between
        moves = [
            (between(left, right), len(literal_prefix(right)), list(dict.fromkeys(labels)))
            for (left, right), labels in onward.items()
        ]
        self._looks[label] = _Looks(list(filter(None, probes)), tuple(opaque), moves, set())
        return self._looks[label]

    def _probes_of(self, left: Side, right: Side) -> list[Probe] | None:
        """None if the rule is not local. The letters that end its right side make no difference."""
        if left == (literal_suffix(left),):
            return [_spelling(literal_suffix(left))]
        key = (left, right[:-1] if literal_suffix(right) else right)
        if key not in self._sides:
            local = locality(*key)
            self._sides[key] = local and local.endings + local.exclusions
        return self._sides[key]


def _spelling(letters: str) -> Probe:
    return tuple(map(frozenset, reversed(letters)))
