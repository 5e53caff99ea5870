"""A whole phrase: its words divided into constituents, inflected, and spelt as they were typed."""

from __future__ import annotations

from itertools import product
from math import prod

from crs.base import limits
from crs.base.characters import listed
from crs.errors import LimitError
from crs.language.reading.features import Cell
from crs.lookup.readings import GUESS, LEXICON, Reading, Remarked
from crs.phrases.constituents import Inflected, Role, with_entries_whole, words_of
from crs.phrases.structure import Frozen, PhraseDivider
from crs.phrases.words import WordInflector


class Phrase:
    """A parsed phrase. `requested` and `guess` only steer the parse: see `Parser`."""

    def __init__(self, words: WordInflector, text: str, requested: Cell, guess: bool) -> None:
        self.text = text
        self._words = words
        self._guess = guess
        self._grammar = words.grammar
        written, self._end = words_of(text)
        self._written = with_entries_whole(written, words.lookup.engine.knows)
        self.whole = PhraseDivider(words, requested, guess).of(self._written)

    def guesses(self) -> list[str]:
        """The words that inflect, and that no lexicon has in the reading that they need."""
        return [each.form for each in self.whole.members if each.source != LEXICON]

    def inflect(self, requested: Cell) -> list[Reading]:
        inflected = self.whole.inflected(requested)
        if inflected.meanings is None:
            return []
        choices = [
            [word.gap + form for form in self._spelt(role)]
            for word, role in zip(self._written, inflected.roles, strict=True)
        ]
        if prod(map(len, choices)) > limits.COMPOUND_READINGS:
            limit = f"{limits.COMPOUND_READINGS:,}"
            raise LimitError(f"{self.text[:40]!r} has more variants than the limit of {limit}")
        source = GUESS if self.guesses() else LEXICON
        cell = (requested & self._grammar.styles) | inflected.meanings
        meanings = self._grammar.vocabulary.meanings(frozenset(cell))
        forms = ("".join(choice) + self._end for choice in product(*choices))
        readings = Remarked(Reading(form, self.text, meanings, source) for form in forms)
        readings.remark = self._remark(inflected) if readings else ""
        return readings

    def obstacle(self, requested: Cell) -> str:
        """Why a phrase has no form for a request."""
        inflected = self.whole.inflected(requested)
        if inflected.obstacle:
            return inflected.obstacle
        lacking = next((each for each in inflected.roles if each.forms == []), None)
        if lacking and lacking.word not in self.guesses():
            return f"{lacking.word} has no such form ({lacking.role})"
        unknown = lacking.word if lacking else [*self.guesses(), self.text][0]
        if self._guess:
            return f"no pattern that suits {unknown} gives such a form"
        return f"no lexicon has {unknown} as it is used here; add it, or try guessing"

    def _spelt(self, role: Role) -> list[str]:
        if role.forms is None:
            return [role.word]
        return list(dict.fromkeys(self._words.as_typed(each, role.word) for each in role.forms))

    def _remark(self, inflected: Inflected) -> str:
        """What was left as it was typed, though it may need to inflect."""
        if isinstance(self.whole, Frozen):
            return frozen_remark(self.text)
        left = [
            role.word
            for role in inflected.roles
            if role.is_unexplained or is_guessed_to_stay(self._words, role.word, role.forms)
        ]
        return left_remark(left) if left else ""


def is_guessed_to_stay(words: WordInflector, typed: str, forms: list[Reading] | None) -> bool:
    """Whether an unknown name is left as typed because its guessed pattern never inflects."""
    if not forms or forms[0].source != GUESS or words.grammar.is_cited(forms[0].meanings):
        return False
    if not typed[0].isupper() or words.lemmas_of(typed) or words.as_typed(forms[0], typed) != typed:
        return False
    last_case = frozenset(words.grammar.ordered(words.grammar.cases)[-1:])
    return all(each.form == forms[0].form for each in words.in_cell(forms[0], last_case)[:1])


def left_remark(left: list[str]) -> str:
    it = "it" if len(set(left)) == 1 else "them"
    return f"left as typed: {listed(left)}; the lexicon does not say how to inflect {it} here"


def frozen_remark(text: str) -> str:
    return f"left as typed: {text}, as a name that is the same in every case"
