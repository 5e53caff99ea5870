"""Analysis over a dictionary with derived words.

Without sound rules, the backward search undoes the -s of bakers as ever, and asks the dictionary
about baker. That undoes -er in its turn, and finds bake.

With them, no one knows yet that bakers is bake+er+s. So the search from the lexicon's side is given
the `derive` lines as if they were inflection, by which bake goes on to +er and then to the noun's
endings. It proposes underlying forms, heedless of which entries opt out or block. Each is then
analysed as above.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from crs.base.memory import Memory
from crs.core.sides import Side, Variable, literal_prefix, literal_suffix
from crs.core.system import FINAL, NO_MEANINGS, Origin, Rule, System
from crs.language.description import Description
from crs.language.formation.closure import Closure
from crs.language.formation.rules import Formation, FormationRule, Lexeme, spoken
from crs.language.reading.forms import joined
from crs.lookup.search.backward import BackwardSearch, Cells
from crs.lookup.search.dictionaries import OpenDictionary
from crs.lookup.search.label_graph import labels_reaching_cycles, reachable_labels
from crs.lookup.search.probes import end_change
from crs.lookup.search.rewrites import Rewrites
from crs.lookup.underlying.search import LexiconSearch, UnderlyingReading
from crs.lookup.underlying.stems import AffixingLabels, Stemmer

# Meanings that no author can declare mark the lines on a path, and the end of an uninflected one.
_MARK, _CITED = "derive ", "cited lemma"
# No rule can start at the label 0, so this stands for it as the pattern of a base or a new word.
_UNINFLECTED = "uninflected word"
_WORD = Variable("stem", ".*")
_SAME: Side = (_WORD,)


class _PlainAffix(NamedTuple):
    """A line's form that only puts letters around any word."""

    prefix: str
    suffix: str
    start: str


class DerivedSearch:
    """`inflection` is the backward search of the description's own rules."""

    def __init__(
        self,
        description: Description,
        formation: Formation,
        inflection: BackwardSearch,
        rewrites: Rewrites,
    ) -> None:
        self._description = description
        self._inflection = inflection
        self._rewrites = rewrites
        starts = {rule.start for rule in formation.rules if rule.start}
        plain = _plain_affixes(formation.system, starts)
        # By the last letter of the suffix. Only the other forms need a search to be undone.
        self._affixes = {
            letter: [each for each in plain if each.suffix[-1:] in ("", letter)]
            for letter in {"", *(each.suffix[-1:] for each in plain)}
        }
        others = starts - {each.start for each in plain}
        self._other_forms = BackwardSearch(formation.system, others, rewrites) if others else None
        self.closure = Closure(formation, description.dictionary, description.phonology, self._undo)
        self._dictionary = _WithDerived(self.closure.labels)
        self._cited = Memory(self._find_cited, 20_000)

    def entries(self, form: str) -> list[tuple[str, str, Cells]]:
        """Each (word, label, meanings) of D that gives a surface form."""
        if not self._description.phonology:
            return self._inflection.entries(form, self._dictionary)
        entries: list[tuple[str, str, Cells]] = []
        proposed: dict[str, None] = {}
        for lemma, label, meanings, underlying in self._sources(form):
            if _CITED in meanings:
                continue
            if any(each.startswith(_MARK) for each in meanings):
                proposed[underlying] = None
            else:
                entries.append((lemma, FINAL if label == _UNINFLECTED else label, (meanings,)))
        for underlying in proposed:
            entries += self._inflection.entries(underlying, self._dictionary)
        return entries

    def lexemes(self, lemma: str) -> list[Lexeme]:
        """The entries that are cited so, or that have this as their underlying form."""
        own = [Lexeme(lemma, label) for label in self.closure.labels(lemma)]
        return own + self._cited[lemma] if self._description.phonology else own

    def apparent_origins(self, lemma: str) -> list[tuple[str, FormationRule]]:
        """The lines that a lemma looks made by, with their bases, whether or not D holds those."""
        words = [lemma, *self._possible_words(lemma)]
        found = [each for word in words for each in self.closure.origins(word)]
        # Sound rules are undone only for a base that a line takes, so just cut the affix off too.
        for rule in self.closure.formation.rules if self._description.phonology else ():
            for edges in rule.edges:
                prefix, suffix = (spoken(each, lemma) for each in edges)
                if prefix + suffix and lemma.startswith(prefix) and lemma.endswith(suffix):
                    found.append((lemma[len(prefix) : len(lemma) - len(suffix)], rule))
        return [(base, rule) for base, rule in dict.fromkeys(found) if base and base != lemma]

    def _possible_words(self, lemma: str) -> list[str]:
        """The other underlying forms of a lemma, if no entry opted out or blocked any."""
        sources = self._sources(lemma) if self._description.phonology else ()
        words = {each.underlying for each in sources if _CITED in each.meanings} - {lemma}
        return [word for word in sorted(words) if self.closure.lemma(word) == lemma]

    def _find_cited(self, lemma: str) -> list[Lexeme]:
        return [
            Lexeme(word, label)
            for word in self._possible_words(lemma)
            for label in self.closure.labels(word)
        ]

    def _undo(self, word: str) -> list[tuple[str, str]]:
        found = [
            (word[len(prefix) : len(word) - len(suffix)], start)
            for prefix, suffix, start in self._affixes.get(word[-1:]) or self._affixes[""]
            if word.endswith(suffix) and word.startswith(prefix)
        ]
        if self._other_forms:
            found += (entry[:2] for entry in self._other_forms.entries(word, None))
        return found

    def _sources(self, form: str) -> Sequence[UnderlyingReading]:
        """With every underlying form, since two with the same meanings may differ in lemma."""
        return self._from_lexicon.sources(form, self._all_inflection.dictionary, every=True)

    @cached_property
    def _all_inflection(self) -> Description:
        """The description with its `derive` lines as rules of inflection."""
        system, formation = self._description.system, self.closure.formation
        rules = dict.fromkeys(_as_inflection(formation, system))
        dictionary = self._description.dictionary
        if formation.rules_for(FINAL):
            dictionary = {word: tuple(map(_start, labels)) for word, labels in dictionary.items()}
        system = System(rules, system.category_of, system.boundary)
        return replace(self._description, system=system, dictionary=dictionary, formation=None)

    @cached_property
    def _from_lexicon(self) -> LexiconSearch:
        system = self._all_inflection.system
        cyclic = labels_reaching_cycles(system)
        stemmer = Stemmer(system, self._rewrites.between, end_change, cyclic)
        return LexiconSearch(self._all_inflection, stemmer)


class _WithDerived(OpenDictionary):
    def __init__(self, labels: Callable[[str], Sequence[str]]) -> None:
        self._labels = labels

    def __contains__(self, word: object) -> bool:
        return isinstance(word, str) and bool(self._labels(word))

    def __getitem__(self, word: str) -> Sequence[str]:
        return self._labels(word)


def _plain_affixes(system: System, starts: set[str]) -> list[_PlainAffix]:
    only_affixes = AffixingLabels(system).of
    return [
        _PlainAffix(affix.prefix, affix.suffix, start)
        for start in sorted(starts & only_affixes.keys())
        if all(affix.continuation == FINAL for affix in only_affixes[start])
        for affix in only_affixes[start]
    ]


def _as_inflection(formation: Formation, inflection: System) -> Iterator[Rule]:
    """The rules of inflection, and others that lead from a base's label to its new word's."""
    added = formation.prefixed_labels
    yield from (rule for rule in inflection.rules if added.isdisjoint(rule.labels))
    ended = joined((_WORD, inflection.boundary))
    for number, line in enumerate(formation.rules):
        bases = tuple(sorted(_start(x) for x in line.bases if line in formation.rules_for(x)))
        if line.start is None or not bases:
            continue
        origin, mark = Origin(line.place, line.name), frozenset({f"{_MARK}{line.place}"})
        yield Rule((_start(line.target),), frozenset({_CITED}), _SAME, ended, (FINAL,), origin)
        if _UNINFLECTED in (*bases, _start(line.target)) or line.prefixed:
            yield Rule((_UNINFLECTED,), NO_MEANINGS, _SAME, ended, (FINAL,), origin)
        for label in reachable_labels(formation.system, [line.start]):
            for rule in formation.system.by_label.get(label, ()):
                for onward, right in _steps(rule, inflection.boundary):
                    onward = _start(line.target) if onward == FINAL else f"{onward} {number}"
                    sides = _unconditional(rule.left, right)
                    if label == line.start:
                        yield Rule(bases, mark, *sides, (onward,), origin)
                    if label in formation.system.by_continuation:
                        yield Rule((f"{label} {number}",), NO_MEANINGS, *sides, (onward,), origin)
        if line.prefixed:
            yield from _prefixed_last(line, line.prefixed.base, mark, inflection)


def _prefixed_last(
    line: FormationRule, base: str, mark: frozenset[str], inflection: System
) -> Iterator[Rule]:
    """Make rewrote as re- and wrote, so that only affixes follow the listed word's own rule."""
    for rule in inflection.by_label[base]:
        for onward, right in _steps(rule, inflection.boundary):
            waiting = f"prefix before {onward}"
            yield rule._replace(labels=(base,), right=right, continuations=(waiting,))
            for prefix, _ in line.edges:
                onwards = (waiting, _start(onward))
                yield Rule((waiting,), mark, _SAME, (prefix, _WORD), onwards, Origin(line.place))


def _steps(rule: Rule, boundary: str) -> Iterator[tuple[str, Side]]:
    """Each continuation with the right side, less the boundary that would end the word there."""
    for onward in rule.continuations:
        suffix = literal_suffix(rule.right) if onward == FINAL else ""
        unended = joined((*rule.right[:-1], suffix.removesuffix(boundary)))
        yield onward, unended if suffix else rule.right


def _start(label: str) -> str:
    return _UNINFLECTED if label == FINAL else label


def _unconditional(left: Side, right: Side) -> tuple[Side, Side]:
    """Sides that only add affixes to certain words are made to take any word, which is quicker."""
    if not any(isinstance(piece, Variable) for piece in left):
        return left, right
    prefix = literal_prefix(right).removesuffix(literal_prefix(left))
    suffix = literal_suffix(right).removeprefix(literal_suffix(left))
    if joined((prefix, *left, suffix)) == right:
        return (_WORD,), joined((prefix, _WORD, suffix))
    return left, right
