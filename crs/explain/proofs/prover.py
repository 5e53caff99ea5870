"""Proofs: the derivations, step by step, from which a reading follows.

The fast searches keep no paths. But a reading names its entry and its meanings F, so the plain
engine finds the paths again in one small synthesis. Read backward, they are those of the analysis.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

from crs.base import graphs
from crs.base.characters import without_joiners
from crs.base.display import drawn
from crs.core.derivation import Node, analysis_tree, synthesis_tree
from crs.core.rewriting import Dictionary, State, Step, finished_word
from crs.core.system import System
from crs.errors import LimitError
from crs.language.description import Description
from crs.language.formation.rules import ChainLink, Lexeme
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import LEXICON, Reading
from crs.lookup.search.label_graph import labels_reaching_cycles, reachable_labels
from crs.lookup.spellings import spellings, with_capital
from crs.lookup.words import Lookup
from crs.phonology.cascade import SoundDerivation

# Rules that match in many ways can give one reading exponentially many derivations.
MOST_PROOFS = 20


class Derivation(NamedTuple):
    """The steps from an entry to a form or, if `is_backward`, from the form to the entry.

    Where there are sound rules, `form` is the underlying one, and `sounds` take it to the surface.
    In a proof, a derived entry has its `formation`: the steps to it from a listed one.
    """

    lemma: str
    label: str
    meanings: frozenset[str]
    form: str
    start: State
    steps: tuple[Step, ...]
    source: str = LEXICON
    is_backward: bool = False
    sounds: SoundDerivation | None = None
    formation: tuple[ChainLink, ...] = ()

    @property
    def surface(self) -> str:
        return self.sounds.surface if self.sounds else self.form

    @property
    def end(self) -> State:
        return self.steps[-1].state if self.steps else self.start

    def chains(self, description: Description) -> Iterator[tuple[ChainLink, ...]]:
        """Each `formation` that the entry can have. A listed or guessed one has the empty one."""
        closure = description.closure
        if closure is None or self.source != LEXICON:
            return iter([()])
        return closure.chains(Lexeme(self.lemma, self.label))

    def reversed(self) -> Derivation:
        """The same rules in the other direction: analysis collects what synthesis uses up."""
        states = [self.start, *(step.state for step in self.steps)]
        steps, meanings = [], self.end.meanings
        for earlier, step in zip(states[-2::-1], self.steps[::-1], strict=True):
            used = step.rule.meanings
            meanings = meanings - used if self.is_backward else meanings | used
            steps.append(step._replace(state=earlier._replace(meanings=meanings)))
        return self._replace(start=self.end, steps=tuple(steps), is_backward=not self.is_backward)


@dataclass(frozen=True, eq=False, repr=False)
class Proof:
    """Why a reading holds. It prints as numbered steps, and displays itself in a notebook."""

    reading: Reading
    _derivations: tuple[Derivation, ...]
    _remarks: tuple[str, ...]
    _is_backward: bool
    _description: Description

    def render(self, format: str = "text") -> str:
        """The proof as text, json (which `crs verify` rechecks), latex, html, svg or dot."""
        return drawn(self, format)

    def __repr__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_html_(self) -> str:
        return self.render("html")


class Grounds(NamedTuple):
    """What a reading rests on: the derivations of each of its pieces, and how they make it."""

    pieces: tuple[list[Derivation], ...]
    remarks: tuple[str, ...] = ()


class Prover:
    """Finds the proofs of readings. Guessed entries may stand in as the `dictionary`."""

    def __init__(self, interpreter: Interpreter, dictionary: Dictionary | None = None) -> None:
        self.description = interpreter.description
        self._guessed = dictionary
        self._interpreter = interpreter
        self._lookup = Lookup(interpreter)
        self._is_cyclic: dict[str, bool] = {}
        self._found: dict[tuple[str, frozenset[str], str], list[Derivation]] = {}

    def proofs(self, reading: Reading, *, backward: bool) -> list[Proof]:
        """A proof for each choice of a derivation and a formation for each piece of a reading."""
        grounds = self.grounds(reading)
        if grounds is None:
            return []
        pieces = (islice(self._with_formations(each), MOST_PROOFS + 1) for each in grounds.pieces)
        choices = list(islice(product(*pieces), MOST_PROOFS + 1))
        remarks = (*grounds.remarks, *self._citations(grounds))
        if len(choices) > MOST_PROOFS:
            remarks += (f"only the first {MOST_PROOFS} proofs of this reading are listed",)
        if backward:
            choices = [tuple(each.reversed() for each in choice) for choice in choices]
        return [
            Proof(reading, choice, remarks, backward, self.description)
            for choice in choices[:MOST_PROOFS]
        ]

    def _citations(self, grounds: Grounds) -> list[str]:
        """Remarks on the derived entries whose lemma is not their underlying form."""
        closure = self.description.closure
        words = {x.lemma for piece in grounds.pieces for x in piece if x.source == LEXICON}
        cited = ((closure.lemma(word), word) for word in sorted(words)) if closure else ()
        return [
            f"the lemma {lemma} is underlyingly {word}" for lemma, word in cited if lemma != word
        ]

    def _with_formations(self, derivations: list[Derivation]) -> Iterator[Derivation]:
        for each in derivations:
            yield from (each._replace(formation=x) for x in each.chains(self.description))

    def grounds(self, reading: Reading) -> Grounds | None:
        if reading.parts:
            return self._compound(reading)
        whole = self._spelt(reading) or self._shaped(reading)
        return whole or self._hyphenated(reading) or self._affixed(reading)

    def _affixed(self, reading: Reading) -> Grounds | None:
        affixes = self._lookup.affixes
        for split in affixes.splits(without_joiners(reading.form)):
            for host in self._lookup.analyze(split.host):
                whole = affixes.joined(split, host)
                if whole and whole[1:3] == reading[1:3] and (grounds := self._spelt(host)):
                    affix = f"prefix {split.prefix}" if split.prefix else f"clitic {split.clitic}"
                    remark = f"{reading.form} is {split.host} with the {affix}"
                    return Grounds(grounds.pieces, (remark, *grounds.remarks))
        return None

    def _spelt(self, reading: Reading) -> Grounds | None:
        capitals = self.description.settings.capitals
        for written in (reading.form, without_joiners(reading.form)):
            for spelling in spellings(written, capitals):
                if derivations := self._derivations(reading, spelling):
                    remark = f"{reading.form} is also looked up as {spelling}"
                    return Grounds((derivations,), () if spelling == reading.form else (remark,))
        return None

    def _shaped(self, reading: Reading) -> Grounds | None:
        for shape, meanings in self.description.settings.shapes:
            is_own_lemma = without_joiners(reading.form) == without_joiners(reading.lemma)
            if is_own_lemma and meanings == reading.meanings and shape.accepts(reading.lemma):
                remark = f"{reading.lemma} needs no entry: it has the shape {shape.pattern}"
                return Grounds((), (remark,))
        return None

    def _compound(self, reading: Reading) -> Grounds:
        capitals = self.description.settings.capitals
        pieces = tuple(
            self._derivations(part, part.form)
            or self._derivations(part, with_capital(part.form, capitals))
            for part in reading.parts
        )
        parts = " + ".join(part.form for part in reading.parts)
        return Grounds(pieces, (f"{reading.form} is the compound {parts}",))

    def _hyphenated(self, reading: Reading) -> Grounds | None:
        for before, part, after in self._lookup.hyphen_splits(without_joiners(reading.form)):
            for inner in self._lookup.analyze(part):
                whole = (before + inner.lemma + after, inner.meanings)
                if whole == (reading.lemma, reading.meanings) and (grounds := self.grounds(inner)):
                    return self._with_other_parts(reading.form, part, after, grounds)
        return None

    def _with_other_parts(self, word: str, part: str, after: str, grounds: Grounds) -> Grounds:
        if not after:
            remark = f"{word} inflects as its last part, {part}"
            return Grounds(grounds.pieces, (remark, *grounds.remarks))
        last = after.rpartition(self.description.settings.hyphen)[2]
        remark = f"{word} inflects as its first part, {part}, since {last} is of no open class"
        readings = self._lookup.analyze(last)
        closed = (self.grounds(readings[0]) if readings else None) or Grounds(())
        pieces = (*grounds.pieces, *(piece[:1] for piece in closed.pieces))
        return Grounds(pieces, (remark, *grounds.remarks, *closed.remarks))

    def derivations(self, entry: State, form: str) -> list[Derivation]:
        """The ways from an entry to a surface form.

        At most one more than `MOST_PROOFS`, which shows that there are more.
        """
        phonology = self.description.phonology
        if not phonology:
            return self._rewritings(entry, form)
        found = (
            derivation._replace(sounds=sounds)
            for underlying in self._interpreter.underlying_forms(*entry, form)
            for sounds in phonology.derivations(underlying, form)
            for derivation in self._rewritings(entry, underlying)
        )
        return list(islice(found, MOST_PROOFS + 1))

    def _rewritings(self, entry: State, form: str) -> list[Derivation]:
        """The ways from an entry to an underlying form.

        A cycle may have no end in either direction, so the likelier one is tried first.
        """
        system = self.description.system
        if entry.label not in self._is_cyclic:
            self._is_cyclic[entry.label] = _reaches_cycle(system, entry.label)
        if not self._is_cyclic[entry.label]:
            return _found_forward(system, entry, form)
        first, second = _found_backward, _found_forward
        if self._interpreter.underlying_backward.runs_away(form):
            first, second = second, first
        with suppress(LimitError):
            return first(system, entry, form)
        return second(system, entry, form)

    def _derivations(self, reading: Reading, form: str) -> list[Derivation]:
        lemma, meanings = reading.lemma, frozenset(reading.meanings)
        if (lemma, meanings, form) not in self._found:
            entries = self._interpreter.lexemes(lemma)
            if self._guessed:
                entries = [(lemma, label) for label in self._guessed(lemma)]
            self._found[lemma, meanings, form] = [
                derivation._replace(source=reading.source)
                for word, label in entries
                for derivation in self.derivations(State(word, label, meanings), form)
            ]
        return self._found[lemma, meanings, form]


def _found_forward(system: System, entry: State, form: str) -> list[Derivation]:
    root = synthesis_tree(system, *entry)
    goals = [n for n in root.walk() if n.is_solution and finished_word(system, n.state) == form]
    found = islice(paths(root, goals), MOST_PROOFS + 1)
    return [Derivation(*entry, form, root.state, steps) for steps in found]


def _reaches_cycle(system: System, label: str) -> bool:
    labels = reachable_labels(system, [label])
    rules = (rule for each in labels for rule in system.by_label.get(each, ()))
    return label in labels_reaching_cycles(System(rules, {}))


def _found_backward(system: System, entry: State, form: str) -> list[Derivation]:
    """An entry's derivations of a form, found by analysis.

    A cycle that repeats a meaning gives an entry endless forms, but each has few analyses.
    """
    root = analysis_tree(system, form, lambda word: [entry.label] if word == entry.word else [])
    goals = [n for n in root.walk() if n.is_solution and n.state.meanings == entry.meanings]
    found = islice(paths(root, goals), MOST_PROOFS + 1)
    return [
        Derivation(*entry, form, root.state, each, is_backward=True).reversed() for each in found
    ]


def leading_to(root: Node, goals: Sequence[Node]) -> set[Node]:
    """The nodes from which a goal can be reached, through repeated states too."""
    edges = (
        (node, later)
        for node in root.walk()
        for later in ([node.same_as] if node.same_as else node.children)
    )
    return graphs.leading_to(goals, edges)


def paths(root: Node, goals: Sequence[Node]) -> Iterator[tuple[Step, ...]]:
    """The steps from the root to each goal, by every path that repeats no state."""
    useful, ends = leading_to(root, goals), set(goals)
    has_repeats = any(node.same_as for node in useful)
    waiting: list[tuple[Node, tuple[Step, ...]]] = [(root, ())] if goals else []
    while waiting:
        node, steps = waiting.pop()
        visited = {root.state, *(step.state for step in steps)}
        if has_repeats and not _can_still_end(node, ends, visited):
            continue
        if node in ends:
            yield steps
        waiting += [
            (child.same_as or child, (*steps, child.step))
            for child in reversed(node.children)
            if child in useful and child.step and child.state not in visited
        ]


def _can_still_end(start: Node, ends: set[Node], visited: set[State]) -> bool:
    """Whether an end can be reached through no visited state.

    Without this test, a cycle could lead through exponentially many paths that find no end.
    """

    def onward(node: Node) -> Iterator[Node]:
        return (child.same_as or child for child in node.children if child.state not in visited)

    return any(node in ends for node in graphs.reachable([start], onward))
