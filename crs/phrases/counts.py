"""A number with the noun that it counts, as the `count` lines say.

Take `poslední dvě stě pět zpráva` in the nominative, from left to right.

1. dvě takes the phrase's case. It counts stě, which is thus a plural and gives dvě its gender.
2. pět is no noun, so it is added to what stands before, and takes the phrase's case too.
3. The last numeral counts the noun. pět takes a genitive plural here: zpráv.
4. A modifier before the number agrees with the first thing that is counted.
"""

from __future__ import annotations

from typing import NamedTuple

from crs.language.reading.features import Cell
from crs.language.reading.phrases import Cells, Counting
from crs.lookup.readings import Reading
from crs.lookup.vocabulary import is_among
from crs.phrases.constituents import Inflected, PhraseWord, Role, staying
from crs.phrases.grammar import PhraseGrammar, fits, fits_any
from crs.phrases.groups import HeadGroup
from crs.phrases.words import WordInflector


class Numeral(NamedTuple):
    """A word's reading, and the first `count` line that names it."""

    reading: Reading
    line: Counting

    def given(self, grammar: PhraseGrammar, case: Cell, takes: int = 0) -> Cell:
        """The cell of the counted noun, for a phrase in this case."""
        cell = frozenset(self.line["takes"][takes])
        if self.line["when"] and not is_among(self.line["when"], case):
            cell -= grammar.cases
        return grammar.overridden(case, cell)

    def is_noun(self, grammar: PhraseGrammar) -> bool:
        """Whether it inflects and always takes one case, as milion does. Such a word is counted."""
        cases = grammar.cases
        is_fixed = not self.line["when"] and not cases.isdisjoint(self.line["takes"][0])
        return is_fixed and not cases.isdisjoint(self.reading.meanings)


def numeral_of(words: WordInflector, text: str) -> Numeral | None:
    """A word as a numeral, if a `count` line has it by a selector or names its lemma."""
    lines = words.grammar.rules["countings"]
    terms = [term for line in lines for term in line["numerals"]]
    readings = words.readings(text) if lines else []
    selected = [x for x in readings if any(fits(term, x) for term in terms if term["cells"])]
    named = [
        x for x in readings if x.lemma == text and any(text in term["words"] for term in terms)
    ]
    if not (selected or named):
        return None
    reading = min(selected or named, key=lambda each: not words.grammar.is_cited(each.meanings))
    plain = reading._replace(form=text.replace(" ", ""))
    return next(Numeral(reading, line) for line in lines if fits_any(line["numerals"], plain))


def cells_given(grammar: PhraseGrammar, numeral: Numeral, cases: Cell) -> Cells:
    """The cells that a noun may be typed in after a numeral, in a phrase in any of these cases."""
    choices = range(len(numeral.line["takes"]))
    return [[*numeral.given(grammar, frozenset({case}), n)] for case in cases for n in choices]


class Count:
    """`written` are the words before the noun's group, and `numerals` some of them by position.

    There is no group where a unit such as km follows, or nothing; `rest` then holds those words.
    """

    def __init__(
        self,
        words: WordInflector,
        written: list[PhraseWord],
        numerals: dict[int, Numeral],
        noun: HeadGroup | None,
        rest: list[PhraseWord],
    ) -> None:
        self._words = words
        self._grammar = grammar = words.grammar
        self._written = written
        self._numerals = numerals
        self._noun = noun
        self._rest = rest
        self._modifiers = {
            at: reading
            for at, word in enumerate(written[: min(numerals)])
            for reading in list(filter(grammar.is_modifier, words.readings(word.text)))[:1]
        }

    @property
    def members(self) -> list[Reading]:
        numerals = (numeral.reading for numeral in self._numerals.values())
        return [*self._modifiers.values(), *numerals, *(self._noun.members if self._noun else ())]

    def inflected(self, requested: Cell) -> Inflected:
        grammar = self._grammar
        case = (requested & grammar.cases) or grammar.cited_case
        counter, cell = self._counter(case)
        noun = self._noun_in(cell, requested)
        roles = staying(self._written)
        if noun.meanings is None:
            return noun._replace(roles=roles + noun.roles)
        wanted = case | (requested & grammar.styles)
        counted, whole = noun.meanings, self._whole(counter, case, noun.meanings)
        # From the last numeral, since each takes its gender from what it counts.
        for at, numeral in reversed(self._numerals.items()):
            if numeral.is_noun(grammar):
                before = self._numeral_before(at)
                forms = self._as_noun(numeral, before, wanted)
                counted = forms[0].meanings if forms else counted
                whole = self._whole(before or numeral, case, counted)
            else:
                forms = self._as_modifier(numeral, wanted, counted, counter)
            taken = grammar.vocabulary.meanings(numeral.given(grammar, case))
            roles[at] = Role(roles[at].word, f"a number, which takes {{{taken}}}", forms)
        for at, modifier in self._modifiers.items():
            agreed = grammar.overridden(wanted, counted & grammar.agreeing)
            forms = self._words.agreeing(modifier, agreed)
            roles[at] = Role(modifier.form, "agrees with what is counted", forms)
        number = requested & grammar.kept
        if self._noun and not number <= whole | noun.meanings:
            obstacle = f"the number in it decides, and does not take {', '.join(sorted(number))}"
            return Inflected(roles + noun.roles, None, obstacle)
        return Inflected(roles + noun.roles, (counted - grammar.agreeing) | whole | case)

    def agreement(self, requested: Cell) -> Cell | None:
        return self.inflected(requested).meanings

    def _counter(self, case: Cell) -> tuple[Numeral, Cell]:
        """The numeral that counts the noun, and the cell that it gives.

        That is the last one, unless the noun is typed as the one before has it: dvacet dva mužů.
        """
        grammar, head = self._grammar, self._noun.head if self._noun else None
        at = max(self._numerals)
        last = self._numerals[at]
        for numeral in filter(None, [last, self._numerals.get(at - 1)]):
            for takes in range(len(numeral.line["takes"])):
                if head and numeral.given(grammar, grammar.cited_case, takes) <= head.meanings:
                    return numeral, numeral.given(grammar, case, takes)
            if last.is_noun(grammar):
                break
        return last, last.given(grammar, case)

    def _noun_in(self, cell: Cell, requested: Cell) -> Inflected:
        """The words after the number, in the cell that it gives."""
        grammar = self._grammar
        wanted = cell | (requested - grammar.inflecting)
        if self._noun is None:
            units = self._words.readings(self._rest[0].text) if self._rest else []
            gender = units[0].meanings & grammar.genders if units else frozenset()
            return Inflected(staying(self._rest), grammar.overridden(gender, wanted))
        noun = self._noun.inflected(wanted)
        # A noun that lacks the number keeps its own: 1 dveře.
        return noun if noun.meanings is not None else self._noun.inflected(wanted - grammar.kept)

    def _numeral_before(self, position: int) -> Numeral | None:
        earlier = [numeral for at, numeral in self._numerals.items() if at < position]
        return earlier[-1] if earlier else None

    def _as_noun(
        self, numeral: Numeral, before: Numeral | None, case: Cell
    ) -> list[Reading] | None:
        """The forms of a word such as milion, which the numeral before it counts."""
        if before is None:
            return self._words.in_cell(numeral.reading, case)
        word = PhraseWord("", numeral.reading.form, numeral.reading, is_member=True)
        group = HeadGroup(self._words, [word], [], is_counted=True)
        return group.inflected(before.given(self._grammar, case)).roles[0].forms

    def _as_modifier(
        self, numeral: Numeral, case: Cell, counted: Cell, counter: Numeral
    ) -> list[Reading] | None:
        """The forms of any other numeral. Digits stay, and so does jedna in dvacet jedna mužů."""
        grammar, reading = self._grammar, numeral.reading
        number = counted & grammar.kept
        is_overruled = numeral is not counter and numeral is self._numerals[max(self._numerals)]
        if grammar.cases.isdisjoint(reading.meanings):
            return None
        if is_overruled and not number <= numeral.given(grammar, case):
            return None
        wanted = case | (counted & grammar.genders)
        return self._words.agreeing(reading, wanted | number) or self._words.agreeing(
            reading, wanted
        )

    def _whole(self, numeral: Numeral, case: Cell, counted: Cell) -> Cell:
        """The gender and number of a numeral together with what it counts."""
        line = numeral.line
        if line["whole"] and (not line["when"] or is_among(line["when"], case)):
            return frozenset(line["whole"])
        return counted & (self._grammar.genders | self._grammar.kept)
