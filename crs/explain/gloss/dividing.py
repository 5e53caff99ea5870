"""One derivation divided into morphs: its word formation, its cells, and then the declared cuts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache, partial

from crs.core.derivation import synthesis_tree
from crs.core.sides import Variable, literal_suffix
from crs.core.system import FINAL, NO_MEANINGS
from crs.explain.cells.projection import edits_of, meanings_of
from crs.explain.gloss import declared
from crs.explain.gloss.leipzig import DERIVED, Abbreviations
from crs.explain.gloss.letters import Morph
from crs.explain.gloss.morphs import Division
from crs.explain.gloss.paradigms import TableCells
from crs.explain.gloss.spelling import consonants, has_vowel
from crs.explain.gloss.surface import JUNCTURE, Stretch, surface_runs
from crs.explain.proofs.prover import Derivation, paths
from crs.language.description import Description
from crs.language.formation.rules import ChainLink
from crs.language.reading.features import Cell

_REMEMBERED_PARADIGMS = 2_000


class Divider:
    """Divides the derivations of one grammar, and remembers the tables that it has looked at."""

    def __init__(self, description: Description) -> None:
        self.abbreviations = Abbreviations(description)
        self._description = description
        self._glossary = description.settings.glossary
        self._paradigm = lru_cache(_REMEMBERED_PARADIGMS)(partial(TableCells, description))

    def runs(
        self, derivation: Derivation, chain: Sequence[ChainLink]
    ) -> tuple[list[Stretch], Morph]:
        """The stretches of the form, and its stem. `chain` derives the entry from a listed one."""
        description = self._description
        inflectional = derivation.meanings - description.patterns[derivation.label].inherent
        glossed = frozenset(filter(self.abbreviations.of_meaning, inflectional))
        listed = self._glossary.endings(derivation.meanings)
        division = Division(
            chain[0].base.word if chain else derivation.lemma,
            self._glossary.affix_glosses,
            partial(self._endings, derivation, listed),
        )
        for link in chain:
            self._add_derivation(division, link)
        self._add_inflection(division, derivation, glossed)
        if self._marks_junctures and not chain:
            declared.cut_at_juncture(division, derivation.lemma)
        declared.cut_at_affixes(division, self._glossary.affixes, glossed)
        declared.cut_at_ending(division, derivation.lemma, listed)
        runs = surface_runs(division, derivation.sounds)
        division.note_unspoken()
        for morph in division.morphs:
            morph.unspoken -= NO_MEANINGS.union(*description.settings.bound)
        return runs, division.stem

    def _add_derivation(self, division: Division, link: ChainLink) -> None:
        """A `derive` line is replayed as a cell whose one meaning is the line's name."""
        assert self._description.formation and link.rule.start
        system = self._description.formation.system
        root = synthesis_tree(system, link.base.word, link.rule.start, NO_MEANINGS)
        word = link.derived.word + system.boundary
        goals = [node for node in root.walk() if node.is_solution and node.state.word == word]
        edits = [edit for cell in edits_of(root.state, next(paths(root, goals))) for edit in cell]
        name = frozenset(filter(self.abbreviations.of_meaning, [DERIVED + link.rule.name]))
        paradigm = self._paradigm(system, root.state)
        division.add_cell(edits, name, NO_MEANINGS, paradigm, system.boundary)

    def _add_inflection(self, division: Division, derivation: Derivation, glossed: Cell) -> None:
        system = self._description.system
        cells = edits_of(derivation.start, derivation.steps)
        meanings = [meanings_of(edits) & glossed for edits in cells]
        for number, edits in enumerate(cells):
            later = NO_MEANINGS.union(*meanings[number + 1 :])
            paradigm = self._paradigm(system, edits[0].before._replace(meanings=NO_MEANINGS))
            division.add_cell(edits, meanings[number], later, paradigm, system.boundary)

    def _endings(self, derivation: Derivation, listed: list[str], cell: Cell) -> list[str]:
        """What may end a spelt-out form: a `listed` ending, or else what regular words add."""
        form = derivation.form
        if not cell or derivation.steps[-1].state.label != FINAL:
            return []
        if listed:
            # Two letters are no stem and ending, and a lemma's stem has more than one.
            shortest = 2 if form == derivation.lemma or len(form) == 2 else 1
            return [x for x in listed if len(form) - len(x) >= shortest]
        regular = {x for meanings, x in self._suffixes if cell <= meanings <= derivation.meanings}
        # What is left must be a syllable, or fled would be fl-ed.
        stems = {ending: form.removesuffix(ending) for ending in regular}
        return [x for x, stem in stems.items() if stem[1:] and has_vowel(stem) == has_vowel(form)]

    @cached_property
    def _suffixes(self) -> set[tuple[Cell, str]]:
        """The meanings and suffix of each last rule, unless it respells a root: get → got."""
        system = self._description.system
        rules = (x for x in system.by_continuation.get(FINAL, ()) if len(x.right) == 2)
        return {
            (rule.meanings, suffix)
            for rule in rules
            if isinstance(rule.right[0], Variable) and not consonants(literal_suffix(rule.left))
            if (
                suffix := JUNCTURE.sub("", literal_suffix(rule.right)).removesuffix(system.boundary)
            )
        }

    @cached_property
    def _marks_junctures(self) -> bool:
        rules = self._description.system.rules if self._description.phonology else ()
        return any(JUNCTURE.search(literal_suffix(rule.right)) for rule in rules)
