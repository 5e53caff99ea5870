"""Entries as stems, each at a label from which rules only add affixes.

The entry (kitap, noun) may first pass an alternation that makes kitaB. From there every rule puts
letters before or after the word, whatever it is. So kitaB is a stem, and the rest of its forms,
even if there is no end of them, are paths through those labels.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from crs.base import limits
from crs.base.graphs import reachable
from crs.core.rewriting import State, finished_word
from crs.core.sides import Side, literal_prefix, literal_suffix
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.errors import LimitError
from crs.lookup.search.reach import EndChange, reaches_of

# An entry that goes round a cycle so far without coming to its affixes is taken to be endless.
_MOST_STATES, _MOST_GROWTH = 5_000, 100

_Rewrite = Callable[[str], list[str]]


class Affix(NamedTuple):
    prefix: str
    suffix: str
    meanings: frozenset[str]
    continuation: str


class Stem(NamedTuple):
    """The entry (`lemma`, `entry_label`) leads to text(`label`), having used `meanings`."""

    text: str
    label: str
    meanings: frozenset[str]
    lemma: str
    entry_label: str


class Trie:
    """The stems that start alike for `depth` letters. A node is sorted out when first visited.

    A stem with no label stands for its whole entry, whose stems all start with its text. They are
    made by `opened`, once a word has come so far.
    """

    __slots__ = ("_depth", "_opened", "_parts", "_stems")

    def __init__(
        self, stems: list[Stem], opened: Callable[[Stem], Iterable[Stem]] | None, depth: int = 0
    ) -> None:
        self._stems = stems
        self._opened = opened
        self._depth = depth
        self._parts: tuple[list[Stem], list[tuple[str, Trie]]] | None = None

    def parts(self) -> tuple[list[Stem], list[tuple[str, Trie]]]:
        """The stems that end here, and a node for each next letter."""
        if self._parts is None:
            depth = self._depth
            groups: dict[str, list[Stem]] = {}
            for listed in self._stems:
                is_due = not listed.label and len(listed.text) == depth
                for stem in self._opened(listed) if is_due and self._opened else (listed,):
                    groups.setdefault(stem.text[depth : depth + 1], []).append(stem)
            ended = groups.pop("", [])
            self._parts = ended, [(c, Trie(x, self._opened, depth + 1)) for c, x in groups.items()]
        return self._parts


class AffixingLabels:
    """The labels from which rules only add affixes. `of` has those affixes for each.

    If `is_lenient` it has every label, with the letters at the ends of each rule's right side.
    """

    def __init__(self, system: System, *, is_lenient: bool = False) -> None:
        others = [] if is_lenient else [r for r in system.rules if not _only_affixes(r, system)]

        def earlier(label: str) -> Iterator[str]:
            return (x for rule in system.by_continuation.get(label, ()) for x in rule.labels)

        excluded = set(reachable((label for rule in others for label in rule.labels), earlier))
        self.of = {
            label: list(dict.fromkeys(a for rule in rules for a in _affixes(rule, system)))
            for label, rules in system.by_label.items()
            if label not in excluded
        }
        self.of[FINAL] = []
        every = (affix for rule in system.rules for affix in _affixes(rule, system))
        self.prefixes = list(dict.fromkeys(affix.prefix for affix in every if affix.prefix))


class Stemmer:
    """Takes entries forward to their stems.

    `between` makes a function of a rule's sides. `cyclic` are the labels that reach a cycle.
    """

    def __init__(
        self,
        system: System,
        between: Callable[[Side, Side], _Rewrite],
        change_of: Callable[[Side, Side], EndChange | None],
        cyclic: Collection[str],
    ) -> None:
        self.affixes = AffixingLabels(system)
        self.reaches = reaches_of(system, self.affixes.of, change_of)
        self.cyclic = cyclic
        self._system = system
        self._between = between
        self._endless: set[str] = set()
        self._moves: dict[str, list[tuple[_Rewrite, list[Rule]]]] = {}

    def sort_out(self, dictionary: Mapping[str, Sequence[str]]) -> tuple[list[Stem], list[Stem]]:
        """The stems of the entries, and the entries whose stems must wait for a word.

        Those either get a prefix on the way, or are endless and then keep their label. The text of
        each is as much of the lemma as is sure to stay.
        """
        stems: list[Stem] = []
        waiting: list[Stem] = []
        for lemma, labels in dictionary.items():
            for label in labels:
                reach = self.reaches.get(label)
                entry = Stem(reach.kept(lemma) if reach else "", "", NO_MEANINGS, lemma, label)
                if label in self.affixes.of:
                    stems.append(entry._replace(text=lemma, label=label))
                elif reach and label not in self.cyclic:
                    (waiting if reach.adds_prefix else stems).append(entry)
                elif (own := self._all_stems(entry)) is not None:
                    stems += own
                else:
                    waiting.append(entry._replace(label=label))
        return stems, waiting

    def opened(self, entry: Stem) -> Iterator[Stem]:
        """The stems of an entry; a LimitError if they have no end."""

        def onward(state: State) -> Iterable[State]:
            return () if self.is_stem(state) else self._steps(state)

        start = State(entry.lemma, entry.entry_label, NO_MEANINGS)
        for count, state in enumerate(reachable([start], onward)):
            if self.is_stem(state):
                yield from self.as_stem(state, entry)
                continue
            growth = len(state.word) - len(entry.lemma)
            is_far = count > _MOST_STATES or growth > _MOST_GROWTH
            is_too_far = count > limits.SEARCH_STEPS or growth > limits.DERIVED_WORD_LENGTH
            if is_too_far or (is_far and state.label in self.cyclic):
                raise LimitError(f"{entry.lemma} has more or longer stems than the limits allow")

    def is_stem(self, state: State) -> bool:
        """Whether only affixes can follow. An empty word is no stem, as .+ refuses it."""
        return state.label == FINAL or (state.label in self.affixes.of and bool(state.word))

    def as_stem(self, state: State, entry: Stem) -> list[Stem]:
        """The stem that a state is, or none for a finished word that lacks the boundary."""
        text = finished_word(self._system, state) if state.label == FINAL else state.word
        return [] if text is None else [Stem(text, *state[1:], entry.lemma, entry.entry_label)]

    def _all_stems(self, entry: Stem) -> list[Stem] | None:
        if entry.entry_label not in self._endless:
            with suppress(LimitError):
                return list(self.opened(entry))
        self._endless.add(entry.entry_label)
        return None

    def _steps(self, state: State) -> Iterator[State]:
        """The states of `rewriting.collecting_steps`, found faster."""
        word, label, meanings = state
        for rewrite, rules in self._moves_of(label):
            for result in rewrite(word):
                for rule in rules:
                    used = meanings | rule.meanings if rule.meanings else meanings
                    if used is meanings or not self._system.clash(used):
                        yield from (State(result, each, used) for each in rule.continuations)

    def _moves_of(self, label: str) -> list[tuple[_Rewrite, list[Rule]]]:
        if label not in self._moves:
            moves: dict[_Rewrite, list[Rule]] = {}
            for rule in self._system.by_label.get(label, ()):
                moves.setdefault(self._between(rule.left, rule.right), []).append(rule)
            self._moves[label] = list(moves.items())
        return self._moves[label]


def letters_of(rules: Iterable[Rule]) -> Iterator[str]:
    """The runs of letters that the rules write."""
    return (piece for rule in rules for piece in rule.right if isinstance(piece, str))


def _only_affixes(rule: Rule, system: System) -> bool:
    body = rule.left[0] if len(rule.left) == 1 else ""
    if isinstance(body, str) or body.excluded or body.pattern not in (".*", ".+"):
        return False
    is_ended = FINAL not in rule.continuations or literal_suffix(rule.right).endswith(
        system.boundary
    )
    return is_ended and [piece for piece in rule.right if not isinstance(piece, str)] == [body]


def _affixes(rule: Rule, system: System) -> Iterable[Affix]:
    has_body = not all(isinstance(piece, str) for piece in rule.right)
    prefix, suffix = (
        (literal_prefix(rule.right), literal_suffix(rule.right)) if has_body else ("", "")
    )
    for label in rule.continuations:
        own = suffix.removesuffix(system.boundary) if label == FINAL else suffix
        yield Affix(prefix, own, rule.meanings, label)
