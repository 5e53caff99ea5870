"""The constituents of a word: which affix joined which base, and in what order.

unlockable has two chains of steps from the listed lock. One adds un- and then -able, which nests as
[[un [lock]] able]. The other adds them the other way round, and nests as [un [[lock] able]].
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product, starmap
from os.path import commonprefix
from typing import NamedTuple

from crs.base import limits
from crs.base.characters import listed
from crs.errors import LimitError, RequestError
from crs.explain.proofs.prover import Derivation, Prover
from crs.language.description import Description
from crs.language.formation.closure import Chain, Closure
from crs.language.formation.rules import ChainLink, Lexeme, spoken
from crs.language.tables.slots import ZERO, Template
from crs.lookup.derived.listing import descendants
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, Reading

# An affix is written as in a gloss: a prefix un-, a suffix -able, an infix <um>, a process \ablaut.
PREFIX, SUFFIX, INFIX, PROCESS = "{}-", "-{}", "<{}>", "\\{}"
# Shorter ones are left over by chance: red is not re- and d.
_SHORTEST_GUESSED_BASE = 3
_TEMPLATE_EXAMPLE = "Write one as in: table verb = subject tense <S> mood"


class Formative(NamedTuple):
    """What a `derive` line of this name adds. A conversion adds a suffix with no letters."""

    letters: str
    kind: str
    name: str

    def __str__(self) -> str:
        return self.kind.format(self.letters or ZERO)

    @property
    def brackets(self) -> str:
        return self.letters if self.kind in (PREFIX, SUFFIX) else str(self)


@dataclass(frozen=True, eq=False, repr=False)
class WordTree:
    """A word with its class, and its `parts` from left to right; a listed word has none."""

    lemma: str
    word_class: str
    parts: tuple[WordTree | Formative, ...]
    brackets: str
    height: int

    def __repr__(self) -> str:
        return self.brackets


class Structure(NamedTuple):
    """A reading, and one way in which its lemma is built."""

    reading: Reading
    tree: WordTree

    @property
    def brackets(self) -> str:
        return self.tree.brackets


class DerivedWord(NamedTuple):
    """A word that the `derive` line of this name makes of a `base`, so many steps from the top."""

    lemma: str
    word_class: str
    base: str
    derivation: str
    steps: int
    brackets: str


class Relatives(NamedTuple):
    """The entries of a lemma with the words that they give, each word after its base."""

    words: list[DerivedWord]
    left_out: str


def structures(interpreter: Interpreter, readings: Sequence[Reading]) -> list[Structure]:
    prover = Prover(interpreter)
    found = (
        Structure(each, tree)
        for each in readings
        for tree in (_guessed_trees(interpreter, each) if each.source == GUESS else [])
        or _trees(prover, each)
    )
    every = list(islice(found, limits.STRUCTURES + 1))
    if len(every) > limits.STRUCTURES:
        limit = f"the limit of {limits.STRUCTURES:,}"
        raise LimitError(f"{readings[0].form[:40]!r} has more structures than {limit}")
    return every


def relatives(interpreter: Interpreter, lemma: str, depth: int | None) -> Relatives:
    """With no `depth`, all of them, or the first where there is a cycle."""
    description = interpreter.description
    if description.closure is None:
        raise RequestError(f"{description.recipe.name} has no `derive` lines, so it makes no words")
    closure = description.closure
    tops = _underived_from_each_other(closure, interpreter.lexemes(lemma))
    links, left_out = descendants(closure, tops, depth)
    below: dict[Lexeme, list[ChainLink]] = {}
    for link in links:
        below.setdefault(link.base, []).append(link)
    words: list[DerivedWord] = []
    waiting = [
        (x, tree_of(description, x, chain), "", "", 0) for x, chain in reversed(tops.items())
    ]
    while waiting:
        lexeme, tree, base, name, steps = waiting.pop()
        words.append(DerivedWord(tree.lemma, tree.word_class, base, name, steps, tree.brackets))
        waiting += [
            (x.derived, _derived(description, x, tree), tree.lemma, x.rule.name, steps + 1)
            for x in below.get(lexeme, [])[::-1]
        ]
    return Relatives(words, left_out)


def _underived_from_each_other(
    closure: Closure, entries: Sequence[tuple[str, str]]
) -> dict[Lexeme, Chain]:
    """A lemma's entries with a chain for each, less those that are conversions of the others."""
    chains = {lexeme: next(closure.chains(lexeme)) for lexeme in starmap(Lexeme, entries)}
    tops: dict[Lexeme, Chain] = {}
    for lexeme, chain in sorted(chains.items(), key=lambda pair: len(pair[1])):
        if not any(link.base in tops for link in chain):
            tops[lexeme] = chain
    return tops


def template_of(interpreter: Interpreter, name: str) -> tuple[str, Template]:
    """The name and slots of a table, or of the first such pattern of a lemma."""
    templates, patterns = interpreter.description.templates, interpreter.description.patterns
    for table in (name, *(patterns[label].cells[0] for label in interpreter.labels(name))):
        if table in templates:
            return table, templates[table]
    remedy = f"These are: {listed(templates)}." if templates else _TEMPLATE_EXAMPLE
    raise RequestError(f"{name[:80]!r} is no sequence of slots, nor a lemma of one. {remedy}")


def tree_of(description: Description, lexeme: Lexeme, chain: Chain) -> WordTree:
    root = chain[0].base if chain else lexeme
    tree = _word_tree(root.word, word_class(description, root.label), ())
    for link in chain:
        tree = _derived(description, link, tree)
    return tree


def word_class(description: Description, label: str) -> str:
    """An entry's value of the category `pos`, or else the name of its pattern."""
    pattern = description.patterns[label]
    classes = description.features.categories.get("pos", ())
    return next((each for each in classes if each in pattern.inherent), pattern.cells[0])


def affixes_of(link: ChainLink, lemma: str) -> list[Formative]:
    """What one step adds, from left to right. `lemma` is the spelling of its result."""
    base, word, name = link.base.word, link.derived.word, link.rule.name
    edges = (x for x in link.rule.edges if word.startswith(x[0]) and word.endswith(x[1]))
    prefix, suffix = next(edges, ("", ""))
    core = word[len(prefix) : len(word) - len(suffix)]
    before, found, after = core.partition(base)
    if found:  # more than the form's own letters: a copy, or what an alternation has added
        prefix, suffix = prefix + before, after + suffix
    affixes = [Formative(spoken(prefix, lemma), PREFIX, name)]
    affixes.append(Formative(spoken(suffix, lemma), SUFFIX, name))
    if affixes := [each for each in affixes if each.letters]:
        return affixes
    if found:
        return [Formative("", SUFFIX, name)]
    start, added = len(commonprefix([base, word])), len(word) - len(base)
    if added > 0 and word[:start] + word[start + added :] == base:
        return [Formative(spoken(word[start : start + added], lemma), INFIX, name)]
    return [Formative(name, PROCESS, name)]


def _derived(description: Description, link: ChainLink, base: WordTree) -> WordTree:
    assert description.closure is not None
    lemma = description.closure.lemma(link.derived.word)
    affixes = affixes_of(link, lemma)
    before = [each for each in affixes if each.kind in (PREFIX, INFIX)]
    after = [each for each in affixes if each not in before]
    return _word_tree(lemma, word_class(description, link.derived.label), (*before, base, *after))


def _word_tree(lemma: str, kind: str, parts: tuple[WordTree | Formative, ...]) -> WordTree:
    inside = " ".join(filter(None, (part.brackets for part in parts))) or lemma
    height = max((part.height + 1 for part in parts if isinstance(part, WordTree)), default=0)
    return WordTree(lemma, kind, parts, f"[{inside}]", height)


def _trees(prover: Prover, reading: Reading) -> Iterator[WordTree]:
    """A compound joins the trees of its parts. A word that rests on no entry is one leaf."""
    grounds = prover.grounds(reading)
    pieces = [_of_entries(prover.description, piece) for piece in grounds.pieces] if grounds else []
    if not pieces:
        yield _word_tree(reading.lemma, next(iter(reading.meanings), ""), ())
    elif reading.parts:
        for parts in product(*pieces):
            kinds = (x.word_class for x in parts[::-1] if x.word_class in reading.meanings)
            yield _word_tree(reading.lemma, next(kinds, parts[-1].word_class), parts)
    else:
        yield from (_with_rest(tree, reading.lemma) for tree in pieces[0])


def _guessed_trees(interpreter: Interpreter, reading: Reading) -> list[WordTree]:
    """The trees of a guessed lemma that looks derived, with every affix taken off that can be."""
    search, description = interpreter.derived, interpreter.description
    if search is None:
        return []

    def trees(word: str, label: str) -> Iterator[WordTree]:
        links = [
            ChainLink(Lexeme(base, own), rule, Lexeme(word, label))
            for base, rule in search.apparent_origins(word)
            if rule.target == label and _SHORTEST_GUESSED_BASE <= len(base) < len(word)
            for own in sorted(rule.bases)
            if description.patterns[own].is_general
        ]
        for link in {
            (x.base.word, word_class(description, x.base.label)): x for x in links
        }.values():
            yield from (_derived(description, link, base) for base in trees(*link.base))
        if not links:
            yield _word_tree(word, word_class(description, label), ())

    found = (
        tree
        for label in dict.fromkeys(rule.target for rule in search.closure.formation.rules)
        if label in description.patterns and len(reading.lemma) <= limits.NESTING_DEPTH
        if reading[:3]
        in (x[:3] for x in interpreter.entry_forms(reading.lemma, label, reading.meanings))
        for tree in islice(trees(reading.lemma, label), limits.STRUCTURES + 1)
        if tree.parts
    )
    return list({tree.brackets: tree for tree in found}.values())


def _with_rest(tree: WordTree, lemma: str) -> WordTree:
    """Add what a `prefix` line or a hyphen has joined to an entry."""
    before, found, after = lemma.partition(tree.lemma)
    if not found or tree.lemma == lemma:
        return tree
    if before:
        return _word_tree(lemma, tree.word_class, (Formative(before.rstrip("-"), PREFIX, ""), tree))
    return _word_tree(lemma, tree.word_class, (tree, Formative(after.lstrip("-"), SUFFIX, "")))


def _of_entries(description: Description, derivations: list[Derivation]) -> list[WordTree]:
    """The trees of the entries that some derivations start from, but none that look alike."""
    trees: dict[tuple[object, ...], WordTree] = {}
    for derivation in {each[:2]: each for each in derivations}.values():
        lexeme = Lexeme(derivation.lemma, derivation.label)
        for chain in islice(derivation.chains(description), limits.STRUCTURES + 1):
            tree = tree_of(description, lexeme, chain)
            steps = ((x.rule.name, word_class(description, x.base.label)) for x in chain)
            trees.setdefault((tree.brackets, tree.word_class, *steps), tree)
    return list(trees.values())
