"""Which kind of constituent some words are: a preposition's, a count, a group, or a frozen name."""

from __future__ import annotations

from typing import NamedTuple

from crs.language.reading.features import Cell
from crs.language.reading.phrases import Cells
from crs.lookup.readings import LEXICON, Reading
from crs.lookup.vocabulary import is_among
from crs.phrases.constituents import Constituent, Inflected, PhraseWord, Role, staying
from crs.phrases.counts import Count, Numeral, cells_given, numeral_of
from crs.phrases.government import Governed, governor_of
from crs.phrases.grammar import fits_any, unread
from crs.phrases.groups import HeadGroup
from crs.phrases.parsing import Parser
from crs.phrases.words import WordInflector, is_abbreviated

_Words = list[PhraseWord]


class Frozen(NamedTuple):
    """Words that are the same in every case, as the street Na Příkopě is."""

    written: _Words
    allowed: Cell

    @property
    def members(self) -> list[Reading]:
        return []

    def inflected(self, requested: Cell) -> Inflected:
        roles = staying(self.written, "stays in every case")
        meanings = requested if requested <= self.allowed else None
        return Inflected(roles, meanings, "it does not inflect")

    def agreement(self, requested: Cell) -> Cell | None:
        return None


class _Continued(NamedTuple):
    """A constituent, and another in place of its last words: cesta do Prahy, 2 dny 5 hodin.

    The second is given the request's case if it is `parallel`, and otherwise finds its own.
    """

    first: Constituent
    second: Constituent
    parallel: Cell

    @property
    def members(self) -> list[Reading]:
        return self.first.members + self.second.members

    def inflected(self, requested: Cell) -> Inflected:
        first = self.first.inflected(requested)
        second = self.second.inflected(requested & self.parallel)
        kept = first.roles[: len(first.roles) - len(second.roles)]
        if second.meanings is None:
            doubts = [Role(x.word, f"stays: {second.obstacle}", None, True) for x in second.roles]
            return first._replace(roles=kept + doubts)
        return first._replace(roles=kept + second.roles)

    def agreement(self, requested: Cell) -> Cell | None:
        return self.first.agreement(requested)


class PhraseDivider:
    """Divides words into constituents. `requested` and `guess` are as `Parser` has them."""

    def __init__(self, words: WordInflector, requested: Cell, guess: bool) -> None:
        self._words = words
        self._grammar = words.grammar
        self._requested = requested
        self._guess = guess

    def of(self, written: _Words) -> Constituent:
        if governed := self._governed(written):
            if not self._is_name_of_place(written, governed):
                return governed
            return self._frozen(written)
        if count := self._count(written, self._grammar.cited_case):
            return count
        if self._is_frozen_name(written):
            return self._frozen(written)
        return self._continued(self._group(written))

    def _frozen(self, written: _Words) -> Frozen:
        return Frozen(written, self._grammar.agreeing)

    def _parser(self, given: Cells | None = None) -> Parser:
        return Parser(self._words, self._requested, given, self._guess)

    def _group(
        self, written: _Words, given: Cells | None = None, is_counted: bool = False
    ) -> HeadGroup:
        return HeadGroup(
            self._words, self._parser(given).parse(written), given, is_counted=is_counted
        )

    def _governed(self, written: _Words) -> Governed | None:
        """A preposition and what it governs, unless the first word is better read otherwise."""
        start = 0
        while (governor := governor_of(self._words, written[start].text)) is None:
            readings = self._words.readings(written[start].text)
            is_head = any(self._grammar.head_rank(each) is not None for each in readings)
            start += 1
            if is_head or start == len(written) or not self._is_common(written[start - 1].text):
                return None
        asked, words = self._requested & self._grammar.cases, written[start + 1 :]
        if not words or words[0].gap.strip() == "-":
            return None
        cases = governor.usual_cases | asked.intersection(governor.by_case)
        rest: Constituent | None = self._count(words, cases)
        if rest is None and all(self._is_fixed(word.text) for word in words):
            rest = self._frozen(words)
        if rest is None:
            group = self._group(words, [[case] for case in cases])
            if group.head is None or self._grammar.cases.isdisjoint(group.head.meanings):
                return None  # se bát
            rest = self._continued(group)
        governed = Governed(self._words, written[:start], governor, rest)
        if fits_any(self._grammar.rules["heads"], unread(written[start].text)):
            return None if governed.typed_cases() else governed  # místo činu
        if not asked <= cases and self._guess and all(word.text.istitle() for word in written):
            return governed if governed.typed_cases() else None  # Do Van Minh
        return governed

    def _is_name_of_place(self, written: _Words, governed: Governed) -> bool:
        """Whether a preposition with a capital starts a name that has its case: Na Příkopě."""
        asked = self._requested & self._grammar.cases
        if not written[0].text[0].isupper() or not asked or not (typed := governed.typed_cases()):
            return False
        if asked.isdisjoint(governed.cases):
            return True
        is_name = written[1].text.istitle() and not governed.is_typed_as_lemma()
        return is_name and asked.isdisjoint(typed)

    def _is_frozen_name(self, written: _Words) -> bool:
        """Whether a name has no word that could be its head, or is all in a `frozen` case."""
        grammar = self._grammar
        if written[0].text.islower() or not grammar.rules["frozen"]:
            return False
        cited = HeadGroup(self._words, self._parser().parse_known(written))
        if cited.head is None and all(map(self._has_place, cited.parsed)):
            return True
        named = (cell for term in grammar.rules["frozen"] for cell in term["cells"])
        cells = [cell for cell in named if not grammar.cases.isdisjoint(cell)]
        head = cited.head
        # Boženy Němcové are hardly several women.
        is_inflected = head and head.form != head.lemma and grammar.is_name(head.meanings)
        names = self._first_names(written, cells)
        if names and (is_inflected or self._is_their_surname(written[-1].text, names)):
            return True
        inflecting = 1 if is_inflected else max(len(cited.members), 1)
        if inflecting == len(written):
            return False
        group = HeadGroup(self._words, self._parser(cells).parse_known(written), cells)
        if group.head is None or not is_among(cells, group.head.meanings):
            return False
        return len(group.members) > inflecting and not self._words.lemmas_of(group.members[-1].form)

    def _first_names(self, written: _Words, cells: Cells) -> list[Reading]:
        """The first word's readings as a name in one of the cells, if all words have capitals."""
        if not all(word.text.istitle() for word in written):
            return []
        gender = self._requested & self._grammar.genders
        return [
            each
            for each in self._words.readings(written[0].text)
            if self._grammar.is_name(each.meanings) and gender <= each.meanings
            if is_among(cells, each.meanings)
        ]

    def _is_their_surname(self, text: str, names: list[Reading]) -> bool:
        """Whether a word that is spelt as a frozen name agrees with one of some names, even by a
        guess: Jana Želivského is a genitive, but Jana Starých a woman.
        """
        readings = self._words.analyze(text, True) if self._words.is_frozen_name(text) else []
        links = (self._grammar.link(name, "", each) for name in names for each in readings)
        return any(link[1]["categories"] for link in links if link)

    def _has_place(self, word: PhraseWord) -> bool:
        """Whether a word is known to need no inflecting in a name that has no head."""
        return word.link is not None or self._is_fixed(word.text) or self._is_common(word.text)

    def _is_fixed(self, text: str) -> bool:
        return is_abbreviated(text) or self._words.is_frozen(text)

    def _is_common(self, text: str) -> bool:
        return text.islower() and bool(self._words.readings(text))

    def _count(self, written: _Words, cases: Cell) -> Constituent | None:
        """A number and its noun, if nothing that could be a head stands before the number."""
        numerals = self._numerals(written)
        if not numerals:
            return None
        end = max(numerals) + 1
        before, rest = written[:end], written[end:]
        if not rest or self._is_fixed(rest[0].text):
            is_alone = len(numerals) == 1 and not self._is_fixed(written[end - 1].text) and not rest
            return None if is_alone else Count(self._words, before, numerals, None, rest)
        given = [
            cell
            for numeral in list(numerals.values())[-2:]
            for cell in cells_given(self._grammar, numeral, cases)
        ]
        noun = self._group(rest, given, is_counted=True)
        if not self._is_countable(noun, numerals[end - 1], given):
            return None
        count = Count(self._words, before, numerals, noun, [])
        later = rest[noun.end :]
        if parallel := self._count(later, cases):
            return _Continued(count, parallel, self._grammar.cases)
        return self._continued(noun, count)

    def _numerals(self, written: _Words) -> dict[int, Numeral]:
        """The first run of numerals, by position. One small word may join two: dva a půl."""
        numerals: dict[int, Numeral] = {}
        for at, word in enumerate(written):
            if numeral := numeral_of(self._words, word.text):
                numerals[at] = numeral
            elif numerals and not (at - 1 in numerals and self._may_join_numerals(word.text)):
                break
            elif not numerals and not self._may_stand_before_number(word.text):
                return {}
        return numerals

    def _may_join_numerals(self, text: str) -> bool:
        """Whether a word is known, and is no head, preposition or abbreviation."""
        readings = self._words.readings(text)
        if not readings or self._is_fixed(text) or governor_of(self._words, text):
            return False
        return all(self._grammar.head_rank(each, []) is None for each in readings)

    def _may_stand_before_number(self, text: str) -> bool:
        """The same, or whether it is a modifier or an adverb, and no name: Nový 5 is an address."""
        grammar, readings = self._grammar, self._words.readings(text)
        if any(grammar.is_name(each.meanings) and each.lemma.istitle() for each in readings):
            return False
        skipped = grammar.rules["skipped"]
        is_dependent = any(grammar.is_modifier(x) or fits_any(skipped, x) for x in readings)
        return (is_dependent and not self._is_fixed(text)) or self._may_join_numerals(text)

    def _is_countable(self, noun: HeadGroup, numeral: Numeral, given: Cells) -> bool:
        """Whether a numeral counts a group. It does not in sto první, or in moc velký dům."""
        grammar, head, text = self._grammar, noun.head, numeral.reading.form
        if head is None or grammar.cases.isdisjoint(head.meanings):
            return False
        if is_among(given, head.meanings) or self._is_fixed(text):
            return True
        is_adverb = any(fits_any(grammar.rules["skipped"], x) for x in self._words.readings(text))
        return not grammar.is_modifier(noun.members[0] if is_adverb else head)

    def _continued(self, group: HeadGroup, whole: Constituent | None = None) -> Constituent:
        """A group's constituent, with a later preposition's words if they are typed as lemmas."""
        whole, rest = whole or group, group.parsed[group.end :]
        starts = (at for at, x in enumerate(rest) if x.link is None or x.text.islower())
        start = next((at for at in starts if governor_of(self._words, rest[at].text)), None)
        if group.head is None or start is None or not rest[start].text.islower():
            return whole
        written = [PhraseWord(word.gap, word.text) for word in rest[start:]]
        if not all(self._words.readings(word.text) for word in written):
            return whole
        governed = PhraseDivider(self._words, frozenset(), False)._governed(written)
        if governed is None or any(each.source != LEXICON for each in governed.members):
            return whole
        if governed.typed_cases() or not governed.is_typed_as_lemma():
            return whole
        return _Continued(whole, governed, frozenset())
