"""The forms of an entry that has no last one, as letters and loops: (ur)*großvater."""

from __future__ import annotations

from typing import NamedTuple
from unicodedata import normalize

from crs.base import limits
from crs.core.rewriting import State, finished_word
from crs.core.system import System
from crs.export.transducers.components import components, leading_to
from crs.export.transducers.folding import BACK, FRONT, Folded, Folder
from crs.phonology.cascade import Phonology
from crs.phonology.segments import EDGE
from crs.phonology.stages import StageState


class Loop(NamedTuple):
    """The strings on the paths from state 0 to `last`. A state's arcs are (letters, state)."""

    arcs: tuple[tuple[tuple[str, int], ...], ...]
    last: int


Affix = tuple[str | Loop, ...]
_Fillings = dict[tuple[Affix, Affix], None]


def looping_forms(
    system: System, folder: Folder, lemma: str, label: str
) -> list[tuple[frozenset[str], Affix]] | None:
    """Each (meanings, form), or None if the cycles do not fold into a finite-state network."""
    for graph in folder.foldings(lemma, label):
        forms = {state: finished_word(system, state) for state in graph}
        finals = {state: form for state, form in forms.items() if form is not None}
        fillings = _fillings(_trimmed(graph, list(finals)))
        if fillings is not None:
            return [
                (state.meanings, each)
                for state, form in finals.items()
                for front, back in fillings[state]
                for each in _starting_with_letters(_filled(form, front, back))
            ]
    return None


def surface_forms(form: Affix, phonology: Phonology) -> list[Affix]:
    """What sound rules make of a form: one loop, whose states pair its own with theirs."""
    onward = _spelling(form)
    start = phonology.transducer(" ".join(c for arcs in onward for c, _ in arcs)).start
    places: list[tuple[int, StageState]] = [(0, start), (-1, start)]
    numbers = {place: number for number, place in enumerate(places)}
    arcs: dict[int, list[tuple[str, int]]] = {}
    for number, (at, state) in enumerate(places):
        moves = [(out, places[1]) for (out,), _ in state[EDGE]] if at == len(onward) - 1 else []
        for letter, later in onward[at] if at >= 0 else ():
            ways = state[letter] if letter else [(("",), state)]
            moves += [(out, (later, to)) for (out,), to in ways]
        for _, place in moves:
            if numbers.setdefault(place, len(places)) == len(places):
                places.append(place)
        arcs[number] = [(normalize("NFC", out), numbers[place]) for out, place in moves]
    alive = leading_to({state: [to for _, to in each] for state, each in arcs.items()}, [1])
    kept = {old: new for new, old in enumerate(sorted(alive))}
    trimmed = (tuple((out, kept[to]) for out, to in arcs[old] if to in kept) for old in kept)
    return _starting_with_letters((Loop(tuple(trimmed), 1),))


def _spelling(form: Affix) -> list[list[tuple[str, int]]]:
    """A form as arcs of one letter or none, from the first state to the last."""
    onward: list[list[tuple[str, int]]] = [[]]

    def spell(source: int, letters: str) -> int:
        for letter in letters or [""]:
            onward[source].append((letter, len(onward)))
            source = len(onward)
            onward.append([])
        return source

    for piece in form:
        if isinstance(piece, str):
            spell(len(onward) - 1, piece)
            continue
        first = spell(len(onward) - 1, "")
        onward += [[] for _ in piece.arcs[1:]]
        for state, arcs in enumerate(piece.arcs):
            for letters, to in arcs:
                onward[spell(first + state, letters)].append(("", first + to))
        spell(first + piece.last, "")
    return onward


def joined(*affixes: Affix) -> Affix:
    pieces: list[str | Loop] = []
    for piece in (piece for affix in affixes for piece in affix if piece != ""):
        if pieces and isinstance(piece, str) and isinstance(pieces[-1], str):
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return tuple(pieces)


def _filled(form: str, front: Affix, back: Affix) -> Affix:
    start, _, rest = form.rpartition(FRONT)
    core, _, end = rest.partition(BACK)
    return joined((start,), front, (core,), back, (end,))


def _starting_with_letters(form: Affix) -> list[Affix]:
    """(ur)*opa as opa and ur(ur)*opa, since a compound may lower a form's first letter."""
    if not form or isinstance(form[0], str):
        return [form]
    loop, rest = form[0], form[1:]
    silent = [0]
    for state in silent:
        silent += {to: 0 for letters, to in loop.arcs[state] if not letters and to not in silent}
    forms = _starting_with_letters(rest) if loop.last in silent else []
    arcs = dict.fromkeys(arc for state in silent for arc in loop.arcs[state] if arc[0])
    return forms + [(letters, _starting_at(loop, state), *rest) for letters, state in arcs]


def _starting_at(loop: Loop, first: int) -> Loop:
    swapped = {0: first, first: 0}
    states = (loop.arcs[swapped.get(state, state)] for state in range(len(loop.arcs)))
    arcs = (tuple((letters, swapped.get(to, to)) for letters, to in each) for each in states)
    return Loop(tuple(arcs), swapped.get(loop.last, loop.last))


def _trimmed(graph: Folded, finals: list[State]) -> Folded:
    alive = leading_to({s: [move.target for move in moves] for s, moves in graph.items()}, finals)
    return {
        state: [move for move in dict.fromkeys(moves) if move.target in alive]
        for state, moves in graph.items()
        if state in alive
    }


def _fillings(graph: Folded) -> dict[State, _Fillings] | None:
    """What the two holes can hold at each state, worked out a component at a time."""
    entering: dict[State, _Fillings] = {state: {((), ()): None} for state in list(graph)[:1]}
    fillings: dict[State, _Fillings] = {}
    for members in components({s: [move.target for move in graph[s]] for s in graph}):
        inside = set(members)
        inner = {s: [move for move in graph[s] if move.target in inside] for s in members}
        if not _has_independent_ends(inner):
            return None
        entries = [state for state in members if state in entering]
        for state in members:
            fillings[state] = {
                (joined(before, front), joined(back, after)): None
                for entry in entries
                for before, after in [_loops(inner, entry, state)]
                for front, back in entering[entry]
            }
            if len(fillings[state]) > limits.CELLS:
                return None
            for move in graph[state]:
                if move.target not in inside:
                    entering.setdefault(move.target, {}).update(
                        ((joined((move.front,), front), joined(back, (move.back,))), None)
                        for front, back in fillings[state]
                    )
    return fillings


def _has_independent_ends(inner: Folded) -> bool:
    """Whether what a cycle adds in front is free of what it adds behind.

    A cycle that adds at both ends at once, as geⁿ…tⁿ does, is not finite-state.
    """
    moves = [move for moves in inner.values() for move in moves]
    if len(inner) == 1:
        return not any(move.front and move.back for move in moves)
    return not (any(move.front for move in moves) and any(move.back for move in moves))


def _loops(inner: Folded, entry: State, last: State) -> tuple[Affix, Affix]:
    """What the paths within a component add to the front, which is read backward, and the back."""
    fronts = [(move.target, move.front, state) for state in inner for move in inner[state]]
    backs = [(state, move.back, move.target) for state in inner for move in inner[state]]
    return _loop(fronts, last, entry), _loop(backs, entry, last)


def _loop(arcs: list[tuple[State, str, State]], first: State, last: State) -> Affix:
    if not any(letters for _, letters, _ in arcs):
        return ()
    onward: dict[State, list[tuple[str, State]]] = {}
    for source, letters, target in arcs:
        if letters or source != target:
            onward.setdefault(source, []).append((letters, target))
    numbers = {first: 0}
    states = [first]
    for state in states:
        for _, target in onward[state]:
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
    numbered = (tuple((letters, numbers[to]) for letters, to in onward[state]) for state in states)
    return (Loop(tuple(numbered), numbers[last]),)
