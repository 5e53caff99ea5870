"""Words as people write them: with capitals, as compounds, with hyphens, or as numbers."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import chain, compress, filterfalse, repeat
from typing import TYPE_CHECKING, Protocol

from crs.base.characters import without_joiners
from crs.lookup.compounds import JOINER, Compounds
from crs.lookup.hints import Hints
from crs.lookup.readings import Meanings, Reading
from crs.lookup.spellings import other_spellings, spellings
from crs.lookup.vocabulary import Vocabulary, is_among

if TYPE_CHECKING:
    from crs.lookup.affixes import Affixes
    from crs.lookup.word_types import WordTypes


class Engine(Protocol):
    """Answers for words spelt exactly as the rules make them."""

    vocabulary: Vocabulary

    def knows(self, lemma: str) -> bool: ...

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        """Each (lemma, meanings), in the order of `Vocabulary.in_order`."""

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        """Each (form, meanings), with the inherent features filled in, the standard form first."""


class Lookup:
    """Asks an engine about each spelling and each part of a word, as the settings allow."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.vocabulary = engine.vocabulary
        self._declared = engine.vocabulary.declared
        self.hints = engine if isinstance(engine, Hints) else Hints()
        self._compounds = Compounds(engine.vocabulary, engine.readings, self.hints)
        self.is_free = cache(lambda cell: not is_among(engine.vocabulary.declared.bound, cell))
        self._is_simple = not self._declared.compounds
        self._has_affixes = bool(self._declared.prefixes or self._declared.clitics)

    def analyze(self, word: str) -> list[Reading]:
        """The readings of a clean word: those of its own spelling first."""
        if word.islower() and self._is_simple and (own := self.hints.free_readings(word, word)):
            return own  # as most words are
        readings = self._unhyphenated(word)
        if not readings and (plain := without_joiners(word)) != word:
            return [reading._replace(form=word) for reading in self.analyze(plain)]
        return readings or self._hyphenated(word) or self._affixed(word)

    def usual_readings(self, words: list[str]) -> dict[str, list[Reading]]:
        """The first step of `analyze` for many words at once, for those that need no other."""
        return (
            self.hints.known_readings(list(filter(str.islower, words))) if self._is_simple else {}
        )

    def inflect(self, lemma: str, requested: frozenset[str]) -> list[Reading]:
        """The forms of a lemma: an entry's, or else those of its shape or of its parts."""
        if self.engine.knows(lemma):
            forms = self.engine.forms(lemma, requested)
            readings = [Reading(form, lemma, meanings) for form, meanings in forms]
            return readings or self._affixed_forms(lemma, requested)
        if (plain := without_joiners(lemma)) != lemma:
            return self.inflect(plain, requested)
        shaped = [reading for reading in self.by_shape(lemma) if requested <= reading.meanings]
        if not shaped and JOINER in lemma and self._declared.compounds:
            return self._compounds.forms(lemma, requested, self.engine.forms)
        return (
            shaped
            or self._hyphenated_forms(lemma, requested)
            or self._affixed_forms(lemma, requested)
        )

    def by_shape(self, word: str) -> list[Reading]:
        """The readings of a word that is known by its shape alone, such as a number."""
        shapes = self._declared.shapes
        numbers = self._shapes.of(word) if word and shapes else None
        if not numbers:
            return []
        cells = dict.fromkeys([self.vocabulary.meanings(frozenset(shapes[n][1])) for n in numbers])
        return [Reading(word, word, meanings) for meanings in cells]

    def shaped(self, words: list[str]) -> list[str]:
        """Those of the words that have a reading by their shape."""
        if not (words and self._declared.shapes):
            return []
        return list(filter(self._shapes.of, self._shapes.may_begin(words)))

    def perhaps_joined(self, words: list[str]) -> list[str]:
        """All that have a reading with a hyphen, a prefix or a clitic, and few others."""
        hyphen, capitals = self._declared.hyphen, self._declared.capitals
        found = [word for word in words if hyphen in word] if hyphen else []
        if words and self._has_affixes:
            capitalised = list(filterfalse(str.islower, words))
            for written, spelt in [(words, words), *other_spellings(capitalised, capitals)]:
                joined = self.affixes.with_known_host(spelt, self.engine.readings)
                found += compress(written, map(joined.__contains__, spelt))
        return found

    @cached_property
    def affixes(self) -> Affixes:
        from crs.lookup.affixes import Affixes

        return Affixes(self.vocabulary)

    def _affixed(self, word: str) -> list[Reading]:
        if not self._has_affixes:
            return []
        found = self.affixes.readings(word, self.engine.readings)
        return [each for each in found if self.is_free(each.meanings)]

    def _affixed_forms(self, lemma: str, requested: frozenset[str]) -> list[Reading]:
        return self.affixes.forms(lemma, requested, self.engine.forms) if self._has_affixes else []

    @cached_property
    def _shapes(self) -> WordTypes:
        from crs.lookup.word_types import WordTypes

        return WordTypes("shape", [pattern for pattern, _ in self._declared.shapes])

    def _unhyphenated(self, word: str) -> list[Reading]:
        """The readings of a word as a whole: of each of its spellings, and of its shape."""
        if not word:
            return []
        own = self._spelt(word, word)
        shaped = [] if own else self.by_shape(word)
        others = map(self._spelt, repeat(word), spellings(word, self._declared.capitals)[1:])
        found = list(filter(None, [own, *others, shaped]))
        if len(found) < 2 and self._is_simple:
            return found[0] if found else []
        firsts: dict[tuple[str, Meanings], Reading] = {}
        for reading in chain(*found):
            firsts.setdefault(reading[1:3], reading)
        return list(firsts.values())

    def _spelt(self, word: str, spelling: str) -> list[Reading]:
        readings = self.hints.free_readings(word, spelling)
        if readings is None:
            pairs = self.engine.readings(spelling)
            readings = [Reading(word, lemma, cell) for lemma, cell in pairs if self.is_free(cell)]
        if not self._is_simple:
            readings += self._compounds.readings(word, spelling)
        return readings

    def hyphen_splits(self, word: str) -> list[tuple[str, str, str]]:
        """(before, part, after) for the last part of a hyphenated word, then for the first."""
        hyphen = self._declared.hyphen
        parts = word.split(hyphen) if hyphen else []
        if len(parts) < 2 or not all(part.isalnum() for part in parts):
            return []
        first, last = parts[0], parts[-1]
        return [(word[: -len(last)], last, ""), ("", first, word[len(first) :])]

    def _hyphenated(self, word: str) -> list[Reading]:
        """The readings of a hyphenated word, from its last part if that is of an open class, and
        otherwise from its first.
        """
        for before, part, after in self.hyphen_splits(word):
            readings = self._unhyphenated(part)
            if not readings:
                break
            if before:
                readings = [each for each in readings if self.is_open(each)]
            if readings:
                return [
                    Reading(word, self._cited(before, r) + r.lemma + after, r.meanings)
                    for r in readings
                ]
        return []

    def _cited(self, before: str, last: Reading) -> str:
        """What stands before a hyphenated word's last part, as its lemma has it.

        Where words agree in phrases, a first part in the last one's cell is inflected too.
        """
        hyphen = self._declared.hyphen
        firsts = self._unhyphenated(before.removesuffix(hyphen)) if self._declared.phrases else []
        lemmas = (each.lemma + hyphen for each in firsts if each.meanings == last.meanings)
        return next(lemmas, before)

    def _hyphenated_forms(self, lemma: str, requested: frozenset[str]) -> list[Reading]:
        readings = (
            Reading(before + reading.form + after, lemma, reading.meanings)
            for before, part, after in self.hyphen_splits(lemma)
            for reading in self.inflect(part, requested)
        )
        return [reading for reading in readings if reading in self.analyze(reading.form)]

    def is_open(self, reading: Reading) -> bool:
        return is_among(self._declared.open_classes or [[]], reading.meanings)
