"""From a reading to its morphs and glosses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from crs.base.characters import without_joiners
from crs.core.sides import literal_suffix
from crs.core.system import NO_MEANINGS
from crs.explain.gloss import leipzig
from crs.explain.gloss.declared import cut_at_affixes
from crs.explain.gloss.leipzig import AFFIX, CLITIC, COPY, INFIX, Abbreviations, Piece
from crs.explain.gloss.letters import Morph, spelt
from crs.explain.gloss.morphs import Division
from crs.explain.gloss.paradigms import Paradigms
from crs.explain.gloss.roots import JUNCTURES, keep_to_junctures, restore_root
from crs.explain.proofs.prover import Derivation, Prover
from crs.language.lexicon.translations import translations
from crs.language.reading.features import selects
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import LEXICON, Meanings, Reading
from crs.lookup.words import Lookup

_JUNCTURES = re.compile(f"[{JUNCTURES}]")


class Gloss(NamedTuple):
    """A reading divided into morphs. With sound rules, `underlying` has the morphs before them."""

    form: str
    morphs: str
    glosses: str
    lemma: str
    meanings: Meanings
    source: str = LEXICON
    underlying: str = ""


class Glosser:
    def __init__(self, interpreter: Interpreter) -> None:
        self._description = interpreter.description
        self._lookup = Lookup(interpreter)
        self._paradigms = Paradigms(interpreter)
        self._abbreviations = Abbreviations(interpreter.description)

    def gloss(self, reading: Reading, prover: Prover) -> Gloss:
        """Of a reading's derivations the first is taken."""
        form, lemma, meanings, source, _ = reading
        pieces = self._pieces(reading, prover)
        morphs, glosses, underlying = leipzig.tiers(leipzig.as_written(pieces, form))
        is_other = any(x.underlying not in ("", x.letters, x.letters.strip(AFFIX)) for x in pieces)
        return Gloss(form, morphs, glosses, lemma, meanings, source, underlying * is_other)

    @cached_property
    def _translations(self) -> dict[tuple[str, str], str]:
        return translations(self._description.lexicons)

    @cached_property
    def _marks_junctures(self) -> bool:
        rules = self._description.system.rules if self._description.phonology else ()
        return any(_JUNCTURES.search(literal_suffix(rule.right)) for rule in rules)

    def _pieces(self, reading: Reading, prover: Prover) -> list[Piece]:
        grounds = prover.grounds(reading)
        derivations = [piece[0] for piece in grounds.pieces if piece] if grounds else []
        if reading.parts and derivations:
            return list(self._of_compound(derivations))
        if derivations and (derivations[0].lemma, derivations[0].meanings) == reading[1:3]:
            return self._of_derivation(derivations[0])
        for before, part, after in self._lookup.hyphen_splits(without_joiners(reading.form)):
            for inner in self._lookup.analyze(part):
                if (before + inner.lemma + after, inner.meanings) == reading[1:3]:
                    return _between(before, self._pieces(inner, prover), after)
        return self._of_affixed(reading, prover) or [Piece("", reading.form, reading.lemma)]

    def _of_affixed(self, reading: Reading, prover: Prover) -> list[Piece]:
        """A prefix or a clitic that the morphology declares for any fitting host."""
        affixes = self._lookup.affixes
        for split in affixes.splits(without_joiners(reading.form)):
            for pair in self._lookup.engine.readings(split.host):
                host = Reading(split.host, *pair)
                whole = affixes.joined(split, host)
                if whole and whole[1:3] == reading[1:3]:
                    pieces = self._pieces(host, prover)
                    if split.prefix:
                        return _between(split.prefix, pieces, "")
                    gloss = self._abbreviations.of_meanings(split.added) or split.clitic
                    return [*pieces, Piece(CLITIC, split.clitic, gloss, split.clitic)]
        return []

    def _of_compound(self, parts: list[Derivation]) -> Iterator[Piece]:
        """A part that is bound in all its forms is a clitic."""
        patterns, bound = self._description.patterns, self._description.settings.bound
        clitics = [selects(bound, patterns[part.label].inherent) for part in parts]
        for number, part in enumerate(parts):
            first, *others = self._of_derivation(part)
            mark = CLITIC if clitics[number] or clitics[number - 1] else AFFIX
            yield from (first._replace(mark=mark if number else ""), *others)

    def _of_derivation(self, derivation: Derivation) -> list[Piece]:
        description = self._description
        pattern = description.patterns[derivation.label]
        glossed = frozenset(
            filter(self._abbreviations.of_meaning, derivation.meanings - pattern.inherent)
        )
        division = Division(derivation, glossed, self._paradigms, description.system.boundary)
        if self._marks_junctures:
            keep_to_junctures(division, derivation.lemma)
        cut_at_affixes(division, description.settings.glossary.affixes, glossed)
        restore_root(division, self._paradigms)
        runs = self._surface_runs(division, derivation)
        division.note_unspoken()
        bound = NO_MEANINGS.union(*description.settings.bound)
        for morph in division.morphs:
            morph.unspoken -= bound
        return self._marked(runs, division.stem, self._word(derivation.lemma, pattern.cells[0]))

    def _word(self, lemma: str, pattern: str) -> str:
        """A stem's gloss: the lexicon's, or else the lemma."""
        given = self._translations.get((lemma, pattern)) or self._translations.get((lemma, ""))
        return AFFIX.join(map(leipzig.one_word, [given] if given else lemma.split(AFFIX)))

    def _surface_runs(
        self, division: Division, derivation: Derivation
    ) -> list[tuple[Morph, str, str]]:
        """Each stretch of one morph, as it is spelt after the sound rules and before them."""
        runs = [(morph, list(run)) for morph, run in groupby(division.letters, lambda x: x.morph)]
        deep = [spelt(letters) for _, letters in runs]
        sounds = derivation.sounds
        surface = sounds.spell(deep) if sounds else deep
        heard = [(*run, text) for run, text in zip(runs, surface, strict=True) if text]
        division.letters = [letter for _, letters, _ in heard for letter in letters]
        return [
            (morph, text, _JUNCTURES.sub("", spelt(letters)) if sounds else text)
            for morph, letters, text in heard
        ]

    def _marked(self, runs: list[tuple[Morph, str, str]], stem: Morph, word: str) -> list[Piece]:
        morphs = [morph for morph, _, _ in runs]
        stem = stem if stem in morphs or not morphs else morphs[0]
        pieces: list[Piece] = []
        for number, (morph, letters, deep) in enumerate(runs):
            before, after = morphs[max(number - 1, 0) : number], morphs[number + 1 : number + 2]
            gloss = self._abbreviations.of_morph(morph, word if morph is stem else "")
            if before and before == after and pieces[-1].mark != INFIX:
                mark = INFIX
            elif not before or pieces[-1].mark == INFIX:
                mark, gloss = "", "" if before else gloss
            else:
                copy = morph if morphs.index(stem) < number else before[0]
                mark = COPY if copy.is_copy else AFFIX
            pieces.append(Piece(mark, letters, gloss, deep))
        return pieces or [Piece("", "", self._abbreviations.of_morph(stem, word))]


def _between(before: str, pieces: list[Piece], after: str) -> list[Piece]:
    """The part of a hyphenated word that inflects, between those that stand as they are."""
    if before:
        plain = Piece("", before, before.removesuffix(AFFIX), before.removesuffix(AFFIX))
        return [plain, pieces[0]._replace(mark=AFFIX), *pieces[1:]]
    return [*pieces, Piece(AFFIX, after, after[1:], after[1:])]
