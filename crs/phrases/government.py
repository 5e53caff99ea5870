"""A preposition with what it governs, as the `govern` and `use` lines say.

For `v sklep` in the locative: the lexicon has v with the accusative and the locative, so the
request is allowed, and the rest takes it: sklepě. A `use` line then sees the sk- and asks for the
vocalised form of the preposition: ve sklepě.
"""

from __future__ import annotations

from typing import NamedTuple

from crs.base.characters import listed
from crs.language.reading.features import Cell
from crs.lookup.readings import LEXICON, Reading
from crs.phrases.constituents import Constituent, Inflected, PhraseWord, Role, is_unchanged, staying
from crs.phrases.grammar import fits_any, unread
from crs.phrases.words import WordInflector


class Governor(NamedTuple):
    """A reading for each case that a word governs, and what its `govern` line adds."""

    by_case: dict[str, Reading]
    meanings: Cell

    @property
    def usual_cases(self) -> Cell:
        """The case that its line names, or else all."""
        return self.meanings.intersection(self.by_case) or frozenset(self.by_case)


def governor_of(words: WordInflector, text: str) -> Governor | None:
    """A word as a preposition, if the selector of some `govern` line has it."""
    grammar, lines = words.grammar, words.grammar.rules["governments"]
    selectors = [term for line in lines for term in line["governors"] if term["cells"]]
    readings = [x for x in words.readings(text) if fits_any(selectors, x)] if lines else []
    by_case = {case: each for each in readings[::-1] for case in each.meanings & grammar.cases}
    if not by_case:
        return None
    line = next(line for line in lines if fits_any(line["governors"], readings[0]))
    return Governor(by_case, frozenset(line["meanings"]))


class Governed:
    """A preposition and the words after it. Those `before` it stay: spolu se psem."""

    def __init__(
        self, words: WordInflector, before: list[PhraseWord], governor: Governor, rest: Constituent
    ) -> None:
        self._staying = staying(before)
        self._words = words
        self._grammar = grammar = words.grammar
        self._governor = governor
        self._rest = rest
        self.cases = grammar.ordered(frozenset(governor.by_case))
        self._typed = governor.by_case[self.cases[0]].form

    @property
    def members(self) -> list[Reading]:
        return [self._governor.by_case[self.cases[0]], *self._rest.members]

    def typed_cases(self) -> list[str]:
        """The preposition's usual cases that the rest is in already."""
        usual = self._grammar.ordered(self._governor.usual_cases)
        return [case for case in usual if is_unchanged(self._rest_in(frozenset({case})))]

    def is_typed_as_lemma(self) -> bool:
        return is_unchanged(self._rest.inflected(self._grammar.cited_case))

    def inflected(self, requested: Cell) -> Inflected:
        asked = requested & self._grammar.cases
        case = next(iter(asked)) if asked else self._own_case()
        takes = f"takes {listed(self.cases, 'or')}"
        if case is None or case not in self.cases:
            roles = self._rest.inflected(requested).roles
            obstacle = f"{self._typed} {takes}" + (f", not {case}" if case else "; name one")
            return Inflected(
                [*self._staying, Role(self._typed, takes, None), *roles], None, obstacle
            )
        rest = self._rest_in(requested | {case})
        following = rest.roles[0]
        spelt = following.forms[0].form if following.forms else following.word
        forms = self._before(spelt, case)
        if self._typed.isupper() and following.word.isupper() and not spelt.isupper():
            forms = [each._replace(form=each.form.upper()) for each in forms]  # SE PSEM
        role = Role(self._typed, f"gives {case} to what follows", forms)
        return rest._replace(roles=[*self._staying, role, *rest.roles])

    def agreement(self, requested: Cell) -> Cell | None:
        return self.inflected(requested).meanings

    def _own_case(self) -> str | None:
        """The case where none is asked: the only one, the usual one, or the one that is typed."""
        usual = list(self._governor.usual_cases)
        if len(usual) == 1:
            return usual[0]
        typed = self.typed_cases()
        is_clear = len(typed) == len(usual) or (typed and not self.is_typed_as_lemma())
        return typed[0] if is_clear else None

    def _rest_in(self, requested: Cell) -> Inflected:
        """The rest with the meanings that the `govern` line adds, if it has them: k němu."""
        added = self._governor.meanings - self._grammar.cases
        if added and all(each.source == LEXICON for each in self._rest.members):
            marked = self._rest.inflected(requested | added)
            if marked.meanings is not None and all(x.forms != [] for x in marked.roles):
                return marked
        return self._rest.inflected(requested)

    def _before(self, following: str, case: str) -> list[Reading]:
        """The preposition's form before a word. An acronym is spelt out, so one letter counts."""
        is_acronym = following.isupper() and not self._typed.isupper()
        word = unread(following[0] if is_acronym else following.replace(" ", ""))
        reading, junctures = self._governor.by_case[case], self._grammar.rules["junctures"]
        plain = reading.meanings.difference(*(line["meanings"] for line in junctures))
        cells = [
            plain.union(line["meanings"])
            for line in junctures
            if fits_any(line["governors"], reading) and fits_any(line["followers"], word)
        ]
        forms = (self._words.lookup.inflect(reading.lemma, cell) for cell in [*cells, plain])
        return next(filter(None, forms), [reading])[:1]
