"""Analysis that looks at words first and at meanings last.

The plain engine carries a label and meanings in each state, so it undoes the -y of ženy once for
every table and cell that has it. Here it is undone once.

1. Read ženy from its end through a trie of the rules' endings. The node for -y lists the rules that
   can have made such a word. Those that give the same predecessor are one *move*: all that add -y
   lead back to žen, whatever their labels and meanings.
2. Do the same for žen, with the rules that continue to one of that move's labels. They lead back
   to žena, ženo, žen and more.
3. Look each up. Only žena is in the dictionary, with the label žena.
4. Only now replay the two moves forward from that label, rule by rule, to collect the meanings:
   {sg,gen}, {pl,nom}, {pl,acc} and {pl,voc}.

Start reading at `BackwardSearch.entries`. The trie grows as words need it. It holds the local
rules, which look only at an ending (`probes`); the others are tried on the whole word.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from os.path import commonprefix
from typing import Optional, Protocol

from crs.core import rewriting
from crs.core.sides import Side, literal_prefix, literal_suffix
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.errors import LimitError
from crs.lookup.search.dictionaries import lists_its_words
from crs.lookup.search.probes import STAND_IN, Probe, locality
from crs.lookup.search.rewrites import Rewrite, Rewrites

# Past these the search is left to the plain engine, which notices repeated states and cycles.
_MOST_WORDS = 20_000
_MOST_MOVES_DEEP = 60
_MOST_REMEMBERED = 200_000
# After so many words with no end of predecessors, the rest are not tried this way.
_MOST_RUNAWAYS = 3

Cells = tuple[frozenset[str], ...]
_Dictionary = Mapping[str, Sequence[str]]


class _Pair:
    """A right side and a left side, which many rules may share."""

    def __init__(self, right: Side, left: Side, rewrites: Rewrites) -> None:
        local = None if literal_prefix(left) else locality(right, left)
        self.is_local = local is not None
        suffix = tuple(map(frozenset, reversed(literal_suffix(right))))
        self.probes = local.endings if local else [suffix]
        self.exclusions = local.exclusions if local else []
        # Letters that a matching word must hold: a quick test for a pair that is not local.
        self.letters = next((piece for piece in right if isinstance(piece, str)), "")
        self._sides = right, left
        self._rewrites = rewrites

    @cached_property
    def rewrite(self) -> Rewrite:
        return self._rewrites.between(*self._sides)


class _Move:
    """Rules that make the same word, by their labels."""

    __slots__ = ("by_label", "entry_labels", "onward", "onward_labels")

    def __init__(self, rules: Iterable[Rule], system: System, entries: Container[str]) -> None:
        self.by_label: dict[str, list[Rule]] = {}
        for rule in rules:
            for label in rule.labels:
                self.by_label.setdefault(label, []).append(rule)
        self.entry_labels = [label for label in self.by_label if label in entries]
        self.onward_labels = frozenset(filter(system.by_continuation.__contains__, self.by_label))
        self.onward: _Trie | None = None


# The moves made so far, the latest first: which is the order in which synthesis makes them.
_Chain = Optional[tuple[_Move, "_Chain"]]  # noqa: UP045


class _Ending:
    """What is known about words that have this ending and at least one more letter.

    `changes` are the settled local moves, as (where to cut, what to add, move). `others` are the
    rules that must see the whole word. `waiting` are the probes that reach further, and `fitted`
    the pairs among them that one of their endings has fitted already.
    """

    __slots__ = ("changes", "fitted", "longer", "others", "settled", "text", "waiting")

    def __init__(self, text: str) -> None:
        self.text = text
        self.settled: dict[tuple[int | None, str], tuple[_Pair, ...]] = {}
        self.changes: list[tuple[int | None, str, _Move]] = []
        self.others: list[tuple[str, Rewrite, _Move]] = []
        self.waiting: list[tuple[_Pair, Probe, bool]] = []
        self.fitted: list[_Pair] = []
        self.longer: dict[str, _Ending] = {}


class _Trie:
    """The rules that continue to one of a set of labels. `whole` holds those for one word."""

    __slots__ = ("moves", "root", "rules", "whole")

    def __init__(self) -> None:
        self.rules: dict[_Pair, list[Rule]] = {}
        self.whole: dict[str, list[Rule]] = {}
        self.moves: dict[tuple[_Pair, ...], _Move] = {}
        self.root = _Ending("")


class OtherWay(Protocol):
    """A search from the lexicon's side, for forms that have no end of predecessors."""

    has_cycles: bool

    def is_finite_state(self, dictionary: _Dictionary) -> bool: ...

    def entries(self, form: str, dictionary: _Dictionary) -> list[tuple[str, str, Cells]]: ...


class _TooLongError(Exception):
    pass


class BackwardSearch:
    """Finds the entries that give a form.

    `entry_labels` are the labels at which a predecessor is worth looking up. `other_way` gives
    the search from the lexicon's side, for words whose predecessors have no end.
    """

    def __init__(
        self,
        system: System,
        entry_labels: Container[str],
        rewrites: Rewrites,
        other_way: Callable[[], OtherWay] | None = None,
    ) -> None:
        self._other_way = other_way
        self._runaways = 0
        self._system = system
        self._entry_labels = entry_labels
        self._rewrites = rewrites
        self._pairs: dict[tuple[Side, Side], _Pair] = {}
        self._tries: dict[frozenset[str], _Trie] = {}
        self._cells: dict[tuple[str, _Chain], Cells] = {}
        self._edits: dict[tuple[_Pair, str], list[tuple[int | None, str]]] = {}
        self._endings_made = 0

    def entries(self, form: str, dictionary: _Dictionary | None) -> list[tuple[str, str, Cells]]:
        """Each (word, label, meanings) that gives the form and is in the dictionary, in no order.

        With no dictionary, every word counts as being in it with every entry label.
        """
        if self._endings_made + len(self._cells) > _MOST_REMEMBERED:
            self._tries, self._cells, self._edits, self._endings_made = {}, {}, {}, 0
        if self._runaways >= _MOST_RUNAWAYS and lists_its_words(dictionary):
            return self._slow_entries(form, dictionary)
        try:
            hits = self._hits(form, dictionary)
        except (_TooLongError, LimitError):
            return self._slow_entries(form, dictionary)
        entries: list[tuple[str, str, Cells]] = []
        if FINAL in (self._entry_labels if dictionary is None else dictionary.get(form, ())):
            entries.append((form, FINAL, (NO_MEANINGS,)))
        for word, chain in hits:
            move = chain[0]
            for label in move.entry_labels if dictionary is None else dictionary[word]:
                if label in move.by_label and (cells := self._meanings(label, chain)):
                    entries.append((word, label, cells))
        return entries

    def runs_away(self, form: str) -> bool:
        """Whether a form has very many predecessors, or no end of them."""
        try:
            self._hits(form, {})
        except (_TooLongError, LimitError):
            return True
        return False

    def _slow_entries(
        self, form: str, dictionary: _Dictionary | None
    ) -> list[tuple[str, str, Cells]]:
        """The entries by another search. An index of a finite morphology answers, so this must."""
        if self._other_way is None or not lists_its_words(dictionary):
            return self._plain_entries(form, dictionary)
        search = self._other_way()
        if search.has_cycles and search.is_finite_state(dictionary):
            self._runaways += 1
        else:
            with suppress(LimitError):
                return self._plain_entries(form, dictionary)
        return search.entries(form, dictionary)

    def _hits(
        self, form: str, dictionary: _Dictionary | None
    ) -> list[tuple[str, tuple[_Move, _Chain]]]:
        hits: list[tuple[str, tuple[_Move, _Chain]]] = []
        start = (form + self._system.boundary, self._trie(frozenset({FINAL})), None, 0)
        waiting: list[tuple[str, _Trie, _Chain, int]] = [start]
        for word, trie, chain, depth in waiting:
            end = len(word)
            if depth > _MOST_MOVES_DEEP or len(waiting) + end > _MOST_WORDS:
                raise _TooLongError
            node = trie.root
            depth += 1
            while node.waiting and end > 1:
                end -= 1
                node = node.longer.get(word[end]) or self._longer(trie, node, word[end])
            changes = node.changes
            if node.waiting or word in trie.whole or not word:
                changes = self._changes_of_short_word(word, trie, node)
            for letters, rewrite, move in node.others:
                if letters in word and (results := rewrite(word)):
                    changes = changes + [(0, earlier, move) for earlier in results]
            if (
                changes is not node.changes
                and len(waiting) + len(hits) + len(changes) > _MOST_WORDS
            ):
                raise _TooLongError
            for cut, added, move in changes:
                earlier = word[:cut] + added
                if move.entry_labels and (dictionary is None or earlier in dictionary):
                    hits.append((earlier, (move, chain)))
                if move.onward_labels:
                    if move.onward is None:
                        move.onward = self._trie(move.onward_labels)
                    waiting.append((earlier, move.onward, (move, chain), depth))
        return hits

    def _changes_of_short_word(
        self, word: str, trie: _Trie, node: _Ending
    ) -> list[tuple[int | None, str, _Move]]:
        """The node's changes, and those of the rules that see as far as the word's start."""
        if not word:
            changes, pairs = [], [*trie.rules]
        else:
            changes, pairs = list(node.changes), self._pairs_of_whole(word, trie)
            if node.waiting:
                at, first = len(node.text), word[0]
                fitting = (pair for pair, probe, _ in node.waiting if first in probe[at])
                pairs = list(dict.fromkeys([*pairs, *node.fitted, *fitting]))
        for pair in pairs:
            changes += [(0, earlier, self._move(trie, (pair,))) for earlier in pair.rewrite(word)]
        return changes

    def _pairs_of_whole(self, word: str, trie: _Trie) -> list[_Pair]:
        """The pairs that make just this word. They join the trie's rules when it is first met."""
        rules: dict[_Pair, list[Rule]] = {}
        for rule in trie.whole.get(word, ()):
            rules.setdefault(self._pair(rule), []).append(rule)
        trie.rules.update(rules)
        return list(rules)

    def _longer(self, trie: _Trie, node: _Ending, letter: str) -> _Ending:
        at = len(node.text)
        longer = _Ending(letter + node.text)
        longer.settled, longer.changes, longer.others = node.settled, node.changes, node.others
        probes = [each for each in node.waiting if letter in each[1][at]]
        self._settle(trie, longer, probes, node.fitted)
        node.longer[letter] = longer
        return longer

    def _settle(
        self,
        trie: _Trie,
        node: _Ending,
        probes: list[tuple[_Pair, Probe, bool]],
        fitted: list[_Pair],
    ) -> None:
        """Apply the pairs whose ending fits, once none of their probes reaches further."""
        self._endings_made += 1
        length = len(node.text)
        node.waiting = [each for each in probes if len(each[1]) > length]
        newly = [pair for pair, probe, is_ending in probes if is_ending and len(probe) == length]
        unsettled = {pair for pair, _, _ in node.waiting}
        settled: dict[tuple[int | None, str], tuple[_Pair, ...]] = {}
        for pair in dict.fromkeys(fitted + newly):
            if pair in unsettled:
                node.fitted.append(pair)
            elif pair.is_local:
                for edit in self._edits_of(pair, node.text):
                    settled[edit] = (*settled.get(edit, node.settled.get(edit, ())), pair)
            else:
                node.others = [
                    *node.others,
                    (pair.letters, pair.rewrite, self._move(trie, (pair,))),
                ]
        if settled:
            node.settled = node.settled | settled
            node.changes = [
                (*edit, self._move(trie, pairs)) for edit, pairs in node.settled.items()
            ]

    def _edits_of(self, pair: _Pair, ending: str) -> list[tuple[int | None, str]]:
        edits = self._edits.get((pair, ending))
        if edits is None:
            edits, word = [], STAND_IN + ending
            for result in pair.rewrite(word):
                kept = len(commonprefix([word, result]))
                edits.append((kept - len(word) or None, result[kept:]))
            self._edits[pair, ending] = edits
        return edits

    def _move(self, trie: _Trie, pairs: tuple[_Pair, ...]) -> _Move:
        if pairs not in trie.moves:
            rules = (rule for pair in pairs for rule in trie.rules[pair])
            trie.moves[pairs] = _Move(rules, self._system, self._entry_labels)
        return trie.moves[pairs]

    def _trie(self, labels: frozenset[str]) -> _Trie:
        trie = self._tries.get(labels)
        if trie is None:
            trie = _Trie()
            probes = []
            for label in sorted(labels):
                for rule in self._system.by_continuation.get(label, ()):
                    if len(rule.right) == 1 and isinstance(word := rule.right[0], str) and word:
                        trie.whole.setdefault(word, []).append(rule)
                    elif (pair := self._pair(rule)) in trie.rules:
                        trie.rules[pair].append(rule)
                    else:
                        trie.rules[pair] = [rule]
                        probes += [(pair, probe, True) for probe in pair.probes]
                        probes += [(pair, probe, False) for probe in pair.exclusions]
            self._settle(trie, trie.root, probes, [])
            self._tries[labels] = trie
        return trie

    def _pair(self, rule: Rule) -> _Pair:
        sides = (rule.right, rule.left)
        return self._pairs.get(sides) or self._pairs.setdefault(
            sides, _Pair(*sides, self._rewrites)
        )

    def _meanings(self, label: str, chain: _Chain) -> Cells:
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
            self._cells[label, chain] = cells
        return cells

    def _plain_entries(
        self, form: str, dictionary: _Dictionary | None
    ) -> list[tuple[str, str, Cells]]:
        def labels(word: str) -> Sequence[str]:
            return every_label if dictionary is None else dictionary.get(word, ())

        every_label = [x for x in (FINAL, *self._system.by_label) if x in self._entry_labels]
        states = rewriting.analyse(self._system, form, labels)
        return [(word, label, (meanings,)) for word, label, meanings in states]
