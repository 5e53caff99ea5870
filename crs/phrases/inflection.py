"""A parsed phrase inflected: the head takes the request, and what agrees with it follows."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import NamedTuple

from crs.base import limits
from crs.errors import LimitError
from crs.language.reading.features import Cell
from crs.lookup.readings import GUESS, LEXICON, Reading
from crs.lookup.vocabulary import is_among
from crs.phrases.parsing import Parser, PhraseWord, with_entries_whole, words_of
from crs.phrases.words import WordInflector


class Role(NamedTuple):
    """What a word does, in words, and its forms. A word that stays has None."""

    word: str
    role: str
    forms: list[Reading] | None


class Phrase:
    """`requested` only steers the parse, as a gender does for an ambiguous name."""

    def __init__(self, words: WordInflector, text: str, requested: Cell) -> None:
        self.text = text
        self._words = words
        self._grammar = grammar = words.grammar
        written, self._end = words_of(text)
        written = with_entries_whole(written, words.lookup.engine.knows)
        self._parsed = Parser(words, requested).parse(written)
        self._members = {
            at: word.reading
            for at, word in enumerate(self._parsed)
            if word.is_member and word.reading
        }
        ranks = ((grammar.head_rank(reading), at) for at, reading in self._members.items())
        self._head = min(((rank, at) for rank, at in ranks if rank is not None), default=(0, -1))[1]

    @property
    def head(self) -> Reading | None:
        return self._members.get(self._head)

    @property
    def size(self) -> int:
        """How many words inflect."""
        return len(self._members)

    def guesses(self) -> list[str]:
        """The words that inflect, and that no lexicon has in the reading that they need."""
        return [each.form for each in self._members.values() if each.source == GUESS]

    def inflect(self, requested: Cell) -> list[Reading]:
        roles = self.roles(requested)
        if self.head is None or not (heads := roles[self._head].forms):
            return []
        choices = [
            [word.gap + form for form in self._spelt(role)]
            for word, role in zip(self._parsed, roles, strict=True)
        ]
        if prod(map(len, choices)) > limits.COMPOUND_READINGS:
            limit = f"{limits.COMPOUND_READINGS:,}"
            raise LimitError(f"{self.text[:40]!r} has more variants than the limit of {limit}")
        source = GUESS if self.guesses() else LEXICON
        styles = (requested & self._grammar.styles) | heads[0].meanings
        meanings = self._grammar.vocabulary.meanings(frozenset(styles))
        forms = ("".join(choice) + self._end for choice in product(*choices))
        return [Reading(form, self.text, meanings, source) for form in forms]

    def roles(self, requested: Cell) -> list[Role]:
        roles = [Role(word.text, _why_it_stays(word), None) for word in self._parsed]
        if self.head is None:
            return roles
        heads = self._head_forms(self.head, requested)
        roles[self._head] = Role(self.head.form, "the head", self._ordered(self._head, heads))
        styles = (requested & self._grammar.styles) or self._styles_of(heads[:1])
        for at, categories in self._agreeing(heads[0].meanings) if heads else ():
            taken = heads[0].meanings & self._grammar.values_of(categories)
            forms = self._forms(self._members[at], taken | styles)
            role = f"agrees with {self.head.form} in {', '.join(categories)}"
            roles[at] = Role(self._parsed[at].text, role, self._ordered(at, forms))
        return roles

    def _styles_of(self, heads: list[Reading]) -> Cell:
        """A form that is also its cell's form in some style passes that on: modrýma očima."""
        styles = self._grammar.styles
        return styles & {
            meaning
            for head in heads
            for twin in self._words.lookup.analyze(head.form)
            if twin.lemma == head.lemma and twin.meanings - styles == head.meanings
            for meaning in twin.meanings
        }

    def _spelt(self, role: Role) -> list[str]:
        if role.forms is None:
            return [role.word]
        return list(dict.fromkeys(self._words.as_typed(each, role.word) for each in role.forms))

    def _agreeing(self, cell: Cell) -> Iterator[tuple[int, list[str]]]:
        """Each other member, with the categories that every link from the head to it carries."""
        after = [at for at in self._members if at > self._head]
        before = [at for at in reversed(self._members) if at < self._head]
        # A link is kept with the later of its two words.
        for members, holders in ((after, after), (before, [self._head, *before])):
            carried = list(self._grammar.vocabulary.declared.categories)
            for at, holder in zip(members, holders, strict=False):
                link = self._parsed[holder].link
                if link is None or (link["when"] and not is_among(link["when"], cell)):
                    break
                carried = [name for name in carried if name in link["categories"]]
                yield at, carried

    def _head_forms(self, head: Reading, requested: Cell) -> list[Reading]:
        """A noun stays a nominative if no case is asked for, but a verb no infinitive."""
        grammar = self._grammar
        # The last resort is for a word whose gender changes with its number: dítě, děti.
        for dropped in (frozenset(), grammar.lemma_meanings, grammar.agreeing - grammar.inflecting):
            own = grammar.vocabulary.meanings(head.meanings - dropped)
            if forms := self._forms(head._replace(meanings=own), requested, True):
                return forms
        return []

    def _forms(self, word: Reading, wanted: Cell, is_head: bool = False) -> list[Reading]:
        grammar, own = self._grammar, word.meanings - self._grammar.styles
        if not is_head:  # tři has no gender to agree in
            has = grammar.values_of([grammar.category_of.get(each, "") for each in own])
            wanted &= has | grammar.styles
        cell = grammar.overridden(own, wanted)
        # A style marks the words that have it, and pět changes its number with its case.
        unasked = grammar.values_of(grammar.rules["keeps"]) - wanted
        for each in dict.fromkeys([cell, cell - grammar.styles, cell - grammar.styles - unasked]):
            if word.source == GUESS:
                forms = self._words.guessed(word.lemma, each)
            else:
                forms = self._words.lookup.inflect(word.lemma, each)
            if forms:
                return forms
        return []

    def _ordered(self, at: int, forms: list[Reading]) -> list[Reading]:
        """Before a name or a word of its kind, a word may prefer an ending: panu Janu Novákovi."""
        later = [reading for position, reading in self._members.items() if position > at]
        rank = self._grammar.head_rank
        if not any(rank(each) == rank(self._members[at]) or each.form.istitle() for each in later):
            return forms
        preferred = self._grammar.rules["preferred"]

        def misses(each: Reading) -> list[bool]:
            return [
                not (each.form.endswith(e) and is_among(c, each.meanings)) for e, c in preferred
            ]

        return sorted(forms, key=misses)


def _why_it_stays(word: PhraseWord) -> str:
    if word.reading and word.link:
        return f"stays, as {word.reading.lemma} {{{word.reading.meanings}}}"
    return "stays"
