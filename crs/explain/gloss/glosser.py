"""From a reading to its morphs and glosses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from crs.base.characters import without_joiners
from crs.explain.gloss import leipzig
from crs.explain.gloss.dividing import Divider
from crs.explain.gloss.leipzig import AFFIX, CLITIC, COPY, INFIX, Piece
from crs.explain.gloss.letters import Morph
from crs.explain.gloss.surface import Stretch
from crs.explain.proofs.prover import Derivation, Prover
from crs.language.formation.rules import ChainLink
from crs.language.lexicon.translations import translations
from crs.language.reading.features import selects
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import LEXICON, Meanings, Reading
from crs.lookup.words import Lookup

_MOST_STRUCTURES = 20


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
    """Glosses readings: of a plain word, a compound, a hyphenated word, or one with a clitic."""

    def __init__(self, interpreter: Interpreter) -> None:
        self._description = interpreter.description
        self._lookup = Lookup(interpreter)
        self._divider = Divider(interpreter.description)
        self._abbreviations = self._divider.abbreviations

    def gloss(self, reading: Reading, prover: Prover) -> Gloss:
        return self.glosses(reading, prover)[0]

    def glosses(self, reading: Reading, prover: Prover) -> list[Gloss]:
        """One gloss, by the first derivation; more where `derive` builds the lemma in more ways."""
        return list(dict.fromkeys(_gloss(reading, each) for each in self._pieces(reading, prover)))

    @cached_property
    def _translations(self) -> dict[tuple[str, str], str]:
        return translations(self._description.lexicons) | self._description.settings.glossary.words

    def _pieces(self, reading: Reading, prover: Prover) -> list[list[Piece]]:
        """The pieces of each way to divide the word."""
        grounds = prover.grounds(reading)
        derivations = [piece[0] for piece in grounds.pieces if piece] if grounds else []
        if reading.parts and derivations:
            return [list(self._of_compound(derivations))]
        if derivations and self._is_whole(derivations[0], reading):
            firsts = {each[:2]: each for each in grounds.pieces[0][::-1]} if grounds else {}
            ways = ((x, chain) for x in reversed(firsts.values()) for chain in self._chains(x))
            first, *others = islice(ways, _MOST_STRUCTURES)
            return [self._of_derivation(*each) for each in (first, *(x for x in others if x[1]))]
        for before, part, after in self._lookup.hyphen_splits(without_joiners(reading.form)):
            for inner in self._lookup.analyze(part):
                if (before + inner.lemma + after, inner.meanings) == reading[1:3]:
                    return [_between(before, each, after) for each in self._pieces(inner, prover)]
        return [self._of_affixed(reading, prover) or [Piece("", reading.form, reading.lemma)]]

    def _is_whole(self, derivation: Derivation, reading: Reading) -> bool:
        """Whether a derivation is of all the reading. A derived lemma may be underlying in it."""
        closure, lemma = self._description.closure, derivation.lemma
        is_lemma = reading.lemma in (lemma, closure and closure.lemma(lemma))
        return is_lemma and derivation.meanings == reading.meanings

    def _chains(self, derivation: Derivation) -> Iterator[Sequence[ChainLink]]:
        return derivation.chains(self._description)

    def _of_affixed(self, reading: Reading, prover: Prover) -> list[Piece]:
        """A prefix or a clitic that the morphology declares for any fitting host."""
        affixes = self._lookup.affixes
        for split in affixes.splits(without_joiners(reading.form)):
            for pair in self._lookup.engine.readings(split.host):
                host = Reading(split.host, *pair)
                whole = affixes.joined(split, host)
                if whole and whole[1:3] == reading[1:3]:
                    pieces = self._pieces(host, prover)[0]
                    if split.prefix:
                        return _between(split.prefix, pieces, "")
                    gloss = self._abbreviations.of_meanings(split.added) or split.clitic
                    return [*pieces, Piece(CLITIC, split.clitic, gloss, split.clitic)]
        return []

    def _of_compound(self, parts: list[Derivation]) -> Iterator[Piece]:
        """The pieces of all the parts. One that is bound in all its forms is a clitic."""
        patterns, bound = self._description.patterns, self._description.settings.bound
        clitics = [selects(bound, patterns[part.label].inherent) for part in parts]
        for number, part in enumerate(parts):
            first, *others = self._of_derivation(part, next(self._chains(part)))
            mark = CLITIC if clitics[number] or clitics[number - 1] else AFFIX
            yield from (first._replace(mark=mark if number else ""), *others)

    def _of_derivation(self, derivation: Derivation, chain: Sequence[ChainLink]) -> list[Piece]:
        lemma, label = chain[0].base if chain else derivation[:2]
        runs, stem = self._divider.runs(derivation, chain)
        return self._marked(
            runs, stem, self._word(lemma, self._description.patterns[label].cells[0])
        )

    def _word(self, lemma: str, pattern: str) -> str:
        """A stem's gloss: the lexicon's, or else the lemma."""
        given = self._translations.get((lemma, pattern)) or self._translations.get((lemma, ""))
        return AFFIX.join(map(leipzig.one_word, [given] if given else lemma.split(AFFIX)))

    def _marked(self, runs: list[Stretch], stem: Morph, word: str) -> list[Piece]:
        """Each run with its gloss, and the mark that parts it from the one before."""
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


def _gloss(reading: Reading, pieces: list[Piece]) -> Gloss:
    form, lemma, meanings, source, _ = reading
    morphs, glosses, underlying = leipzig.tiers(leipzig.as_written(pieces, form))
    is_other = any(x.underlying not in ("", x.letters, x.letters.strip(AFFIX)) for x in pieces)
    return Gloss(form, morphs, glosses, lemma, meanings, source, underlying if is_other else "")


def _between(before: str, pieces: list[Piece], after: str) -> list[Piece]:
    """The part of a hyphenated word that inflects, between those that stand as they are."""
    if before:
        plain = Piece("", before, before.removesuffix(AFFIX), before.removesuffix(AFFIX))
        return [plain, pieces[0]._replace(mark=AFFIX), *pieces[1:]]
    return [*pieces, Piece(AFFIX, after, after[1:], after[1:])]
