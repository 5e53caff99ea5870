"""Analysis that looks at words first and at meanings last.

The plain engine carries a label and meanings in each state, so it undoes the ending of `ženy` once
for every table and cell that has it. Here all rules with the same two sides are one move, made
once for the whole set of labels. Only when a word is in the dictionary are the moves that led to
it replayed forward, rule by rule, to find its meanings.
"""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from typing import Optional

from crs.core import rewriting
from crs.core.sides import Side, literal_suffix
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.query.rewrites import Rewrite, Rewrites, affixed, shortest_value

# Past these the search is left to the plain engine, which notices repeated states and cycles.
_MOST_WORDS = 20_000
_MOST_MOVES_DEEP = 60
_MOST_REMEMBERED = 50_000

Cells = tuple[frozenset[str], ...]


class _Move:
    """The rules with one pair of sides that continue to one of a set of labels."""

    __slots__ = ("by_label", "entry_labels", "onward", "onward_labels")

    def __init__(self, rules: list[Rule], system: System, entry_labels: Container[str]) -> None:
        self.by_label: dict[str, list[Rule]] = {}
        for rule in rules:
            for label in rule.labels:
                self.by_label.setdefault(label, []).append(rule)
        self.entry_labels = [label for label in self.by_label if label in entry_labels]
        self.onward_labels = frozenset(self.by_label.keys() & system.by_continuation.keys())
        self.onward: _Ending | None = None


# The moves made so far, the latest first: which is the order in which synthesis makes them.
Chain = Optional[tuple[_Move, "Chain"]]  # noqa: UP045


class _Ending:
    """A node of a trie of right sides, read from the word's end."""

    __slots__ = ("bodiless", "longer", "others", "pairs", "plain", "whole")

    def __init__(self) -> None:
        self.longer: dict[str, _Ending] = {}
        self.whole: dict[str, list[tuple[Side, Side, list[Rule]]]] = {}
        # Turned into moves on first use: one word needs few of them.
        self.pairs: list[tuple[Side, Side, list[Rule]]] | None = []
        self.plain: list[tuple[str, _Move]] = []
        self.bodiless: list[tuple[str, _Move]] = []
        self.others: list[tuple[Rewrite, _Move]] = []


class _TooLongError(Exception):
    pass


class BackwardSearch:
    """`entry_labels` are the labels at which a predecessor is worth looking up."""

    def __init__(self, system: System, entry_labels: Container[str], rewrites: Rewrites) -> None:
        self._system = system
        self._entry_labels = entry_labels
        self._rewrites = rewrites
        self._tries: dict[frozenset[str], _Ending] = {}
        self._cells: dict[tuple[str, Chain], Cells] = {}
        self._whole_moves: dict[tuple[_Ending, str], list[tuple[str, _Move]]] = {}

    def entries(
        self, form: str, dictionary: Mapping[str, Sequence[str]] | None
    ) -> list[tuple[str, str, Cells]]:
        """Each (word, label, meanings) that gives the form and is in the dictionary, in no order.

        With no dictionary, every word counts as being in it with every entry label.
        """
        try:
            hits = self._hits(form, dictionary)
        except _TooLongError:
            return self._plain_entries(form, dictionary)
        entries: list[tuple[str, str, Cells]] = []
        if FINAL in (self._entry_labels if dictionary is None else dictionary.get(form, ())):
            entries.append((form, FINAL, (NO_MEANINGS,)))
        for word, chain in hits:
            move = chain[0]
            for label in move.entry_labels if dictionary is None else dictionary[word]:
                if label in move.by_label and (cells := self._meanings(label, chain)):
                    entries.append((word, label, cells))
        return entries

    def _hits(
        self, form: str, dictionary: Container[str] | None
    ) -> list[tuple[str, tuple[_Move, Chain]]]:
        hits = []
        start = self._trie(frozenset({FINAL}))
        waiting: list[tuple[str, _Ending, Chain, int]] = [
            (form + self._system.boundary, start, None, 0)
        ]
        for word, root, chain, depth in waiting:
            if depth > _MOST_MOVES_DEEP or len(waiting) > _MOST_WORDS or len(word) > _MOST_WORDS:
                raise _TooLongError
            for earlier, move in self._moves(word, root):
                if move.entry_labels and (dictionary is None or earlier in dictionary):
                    hits.append((earlier, (move, chain)))
                if move.onward_labels:
                    if move.onward is None:
                        move.onward = self._trie(move.onward_labels)
                    waiting.append((earlier, move.onward, (move, chain), depth + 1))
        return hits

    def _moves(self, word: str, root: _Ending) -> list[tuple[str, _Move]]:
        moves = list(self._whole_word_moves(root, word)) if word in root.whole else []
        node: _Ending | None = root
        end = len(word)
        while node is not None:
            if node.pairs is not None:
                self._prepare(node, node.pairs)
            if node.plain:
                body = word[:end]
                for added, move in node.plain if body else node.bodiless:
                    moves.append((body + added, move))
            for rewrite, move in node.others:
                for earlier in rewrite(word):
                    moves.append((earlier, move))
            end -= 1
            node = node.longer.get(word[end]) if end >= 0 else None
        return moves

    def _whole_word_moves(self, root: _Ending, word: str) -> list[tuple[str, _Move]]:
        if (root, word) not in self._whole_moves:
            self._whole_moves[root, word] = [
                (literal_suffix(left), self._move(rules)) for _, left, rules in root.whole[word]
            ]
        return self._whole_moves[root, word]

    def _prepare(self, node: _Ending, pairs: list[tuple[Side, Side, list[Rule]]]) -> None:
        plain, bodiless, others = [], [], []
        for right, left, rules in pairs:
            move = self._move(rules)
            after, before = affixed(right), affixed(left)
            shortest = shortest_value(after.body) if after else None
            if (
                after and before and shortest is not None
                and not (after.prefix or before.prefix)
                and after.suffix is not None and before.suffix is not None
            ):  # fmt: skip
                plain.append((before.suffix, move))
                if shortest == 0:
                    bodiless.append((before.suffix, move))
            else:
                others.append((self._rewrites.between(right, left), move))
        node.plain, node.bodiless, node.others = plain, bodiless, others
        node.pairs = None

    def _move(self, rules: list[Rule]) -> _Move:
        return _Move(rules, self._system, self._entry_labels)

    def _trie(self, labels: frozenset[str]) -> _Ending:
        if labels not in self._tries:
            by_sides: dict[tuple[Side, Side], list[Rule]] = {}
            for label in labels:
                for rule in self._system.by_continuation.get(label, ()):
                    by_sides.setdefault((rule.right, rule.left), []).append(rule)
            root = _Ending()
            for (right, left), rules in by_sides.items():
                _insert(root, right, left, rules)
            self._tries[labels] = root
        return self._tries[labels]

    def _meanings(self, label: str, chain: Chain) -> Cells:
        """The meanings that the rules of a chain's moves collect, from a label down to 0."""
        if chain is None:
            return (NO_MEANINGS,) if label == FINAL else ()
        cells = self._cells.get((label, chain))
        if cells is None:
            move, later = chain
            unions = {
                rule.meanings | rest
                for rule in move.by_label.get(label, ())
                for continuation in rule.continuations
                for rest in self._meanings(continuation, later)
            }
            cells = tuple(cell for cell in unions if not self._system.clash(cell))
            if len(self._cells) > _MOST_REMEMBERED:
                self._cells.clear()
            self._cells[label, chain] = cells
        return cells

    def _plain_entries(
        self, form: str, dictionary: Mapping[str, Sequence[str]] | None
    ) -> list[tuple[str, str, Cells]]:
        def labels(word: str) -> Sequence[str]:
            return every_label if dictionary is None else dictionary.get(word, ())

        every_label = [
            each for each in (FINAL, *self._system.by_label) if each in self._entry_labels
        ]
        states = rewriting.analyse(self._system, form, labels)
        return [(word, label, (meanings,)) for word, label, meanings in states]


def _insert(root: _Ending, right: Side, left: Side, rules: list[Rule]) -> None:
    if all(isinstance(piece, str) for piece in right):
        root.whole.setdefault(literal_suffix(right), []).append((right, left, rules))
        return
    node = root
    for letter in reversed(literal_suffix(right)):
        if letter not in node.longer:
            node.longer[letter] = _Ending()
        node = node.longer[letter]
    assert node.pairs is not None
    node.pairs.append((right, left, rules))
