"""Small random grammars of quintuples, and a brute-force reading of the paper to judge them by.

Nothing here uses the engine: substitutions are found by trying every assignment of substrings.
"""

import itertools
import re
from typing import NamedTuple

from hypothesis import strategies as st

MEANINGS = ("m", "n", "o")
TYPES = (".*", ".+", "[ab]", "a|ab|", "a*", "b.*")
words = st.text("ab", min_size=1, max_size=3)
meaning_sets = st.frozensets(st.sampled_from(MEANINGS), max_size=2)


class Grammar(NamedTuple):
    types: dict
    rules: list
    entries: list
    boundary: str
    exclusive: bool

    @property
    def text(self):
        lines = ["category kind = m n\nmeanings o" if self.exclusive else "meanings m n o"]
        lines += [f'boundary "{self.boundary}"'] if self.boundary else []
        lines += [f"variable {name} = {pattern}" for name, pattern in self.types.items()]
        for labels, meanings, left, right, continuations in self.rules:
            sets = [",".join(map(str, sorted(each))) for each in (labels, meanings, continuations)]
            lines.append(f'({{{sets[0]}}}, {{{sets[1]}}}, "{left}", "{right}", {{{sets[2]}}})')
        lines += [f"word {word} {label}" for word, label in self.entries]
        return "\n".join(lines) + "\n"

    def unifies(self, meanings):
        return not (self.exclusive and {"m", "n"} <= meanings)


@st.composite
def _side(draw, variables, most_letters, may_repeat):
    repeated = draw(st.lists(st.sampled_from(variables), max_size=may_repeat)) if variables else []
    letters = draw(st.lists(st.sampled_from("ab"), max_size=most_letters))
    pieces = [*variables, *repeated, *letters]
    return "".join(draw(st.permutations(pieces)) if draw(st.booleans()) else pieces)


@st.composite
def grammars(draw, cyclic=False):
    """With `cyclic`, rules that keep a word's length may continue to any label."""
    boundary = draw(st.sampled_from(["", "#"]))
    exclusive = draw(st.booleans())
    types = {"X": draw(st.sampled_from(TYPES[:2])), "Y": draw(st.sampled_from(TYPES))}
    rules = []
    for _ in range(draw(st.integers(2, 7))):
        labels = draw(st.frozensets(st.integers(1, 3), min_size=1, max_size=2))
        variables = draw(st.sampled_from([["X"], ["X"], ["X"], ["X", "Y"], ["Y"], []]))
        left = draw(_side(variables, 1, draw(st.sampled_from([0, 0, 0, 1]))))
        right = draw(_side(variables, 2, draw(st.sampled_from([0, 0, 1]))))
        onward = [0, *range(max(labels) + 1, 4)]
        if cyclic and draw(st.booleans()):
            right = "".join(draw(st.permutations(left.translate(str.maketrans("ab", "ba")))))
            labels = frozenset({min(labels)})
            onward = [min(labels)]
        continuations = draw(st.frozensets(st.sampled_from(onward), min_size=1, max_size=2))
        if 0 in continuations and draw(st.integers(0, 9)):
            right += boundary
        meanings = draw(meaning_sets.filter(lambda each: not (exclusive and each == {"m", "n"})))
        rules.append((labels, meanings, left, right, continuations))
    carried = sorted({0}.union(*(rule[0] for rule in rules)), reverse=True)
    entries = draw(st.lists(st.tuples(words, st.sampled_from(carried)), min_size=1, max_size=4))
    return Grammar(types, rules, entries, boundary, exclusive)


def subsets(meanings):
    sizes = range(len(meanings) + 1)
    return [frozenset(each) for n in sizes for each in itertools.combinations(meanings, n)]


def rewritings(grammar, source, result, word):
    """Each d(result) for a substitution d with d(source) = word (Definitions 4 and 5)."""
    stretches = {word[i:j] for i in range(len(word) + 1) for j in range(i, len(word) + 1)}
    names = sorted(set(source) & set(grammar.types))
    typed = [[each for each in stretches if re.fullmatch(grammar.types[n], each)] for n in names]
    for values in itertools.product(*typed):
        substitution = str.maketrans(dict(zip(names, values, strict=True)))
        if source.translate(substitution) == word:
            yield result.translate(substitution)


def closure(start, steps):
    reached, waiting = {start}, [start]
    while waiting:
        fresh = set(steps(*waiting.pop())) - reached
        reached |= fresh
        waiting += fresh
    return reached


def brute_synth(grammar, lemma, requested):
    """Definitions 6, 7 and 10, with every G' for which G = G' ∪ H.

    Taken to the letter, G = G' ∪ H needs H ⊆ G, so a meaning is kept for as long as it is wanted.
    """

    def steps(word, label, left_over):
        for labels, meanings, left, right, continuations in grammar.rules:
            if label in labels and meanings <= requested:
                keeps = [each for each in subsets(left_over) if each | meanings == left_over]
                results = set(rewritings(grammar, left, right, word))
                yield from itertools.product(results, continuations, keeps)

    if not grammar.unifies(requested):
        return set()
    return {
        word.removesuffix(grammar.boundary)
        for entry, label in grammar.entries
        if entry == lemma
        for start in [(entry + grammar.boundary * (label == 0), label, requested)]
        for word, at, left_over in closure(start, steps)
        if at == 0 and not left_over and word.endswith(grammar.boundary)
    }


def brute_predecessors(grammar, form):
    """Definitions 11 and 12."""

    def steps(word, continuation, collected):
        for labels, meanings, left, right, continuations in grammar.rules:
            if continuation in continuations and grammar.unifies(collected | meanings):
                results = set(rewritings(grammar, right, left, word))
                yield from itertools.product(results, labels, [collected | meanings])

    return closure((form + grammar.boundary, 0, frozenset()), steps)


def brute_analyze(grammar, form):
    return {
        (form if label == 0 else word, meanings)
        for word, label, meanings in brute_predecessors(grammar, form)
        if (form if label == 0 else word, label) in grammar.entries
    }
