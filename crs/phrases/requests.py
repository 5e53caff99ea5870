"""A request that no entry answers as it stands, given to a word or to a phrase."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from crs.language.reading.features import Cell
from crs.lookup.entries import Entries
from crs.lookup.grids import sections_of
from crs.lookup.readings import GUESS, Reading
from crs.lookup.tables import EntryTable, lemma_tables
from crs.lookup.words import Lookup
from crs.phrases.grammar import grammar_of
from crs.phrases.inflection import Phrase, Role
from crs.phrases.parsing import words_of
from crs.phrases.words import WordInflector

if TYPE_CHECKING:
    from crs.language.outline import Outline


class Requests(NamedTuple):
    words: WordInflector
    guess: bool
    outline: Callable[[], Outline]

    def inflect(self, lemma: str, requested: Cell) -> list[Reading]:
        if phrase := self.phrase(lemma, requested):
            return phrase.inflect(requested) if self.guess or not phrase.guesses() else []
        if readings := self.words.lookup.inflect(lemma, requested):
            return readings
        readings = self.words.inflect(lemma, requested, self.guess)
        return [each._replace(form=self.words.as_typed(each, lemma)) for each in readings]

    def phrase(self, lemma: str, requested: Cell) -> Phrase | None:
        """None for one word. That includes e-mail, in which nothing agrees across the hyphen."""
        if len(words_of(lemma)[0]) < 2 or self.words.lemmas_of(lemma) == [lemma]:
            return None
        phrase = Phrase(self.words, lemma, requested)
        is_joined = phrase.size > 1 and (self.guess or not phrase.guesses())
        return phrase if is_joined or len(lemma.split()) > 1 else None

    def roles(self, lemma: str, requested: Cell) -> list[Role]:
        """How the request is read, if not as it stands."""
        if phrase := self.phrase(lemma, requested):
            return phrase.roles(requested)
        if self.words.lookup.inflect(lemma, requested):
            return []
        forms = self.words.inflect(lemma, requested, self.guess)
        if not forms or (forms[0].source == GUESS and forms[0].lemma == lemma):
            return []
        cell = [each for each in forms if each.meanings == forms[0].meanings]
        return [Role(lemma, f"read as {forms[0].lemma} {{{forms[0].meanings}}}", cell)]

    def paradigm(self, lemma: str) -> list[Reading]:
        """Every form of a phrase, or of an entry that is typed otherwise."""
        if not (self.phrase(lemma, frozenset()) or self.words.lemmas_of(lemma)):
            return []
        readings = [each for table in self.tables(lemma, frozenset()) for each in table.readings]
        return [each._replace(form=self.words.as_typed(each, lemma)) for each in readings]

    def tables(self, lemma: str, narrowed_to: Cell) -> list[EntryTable]:
        if phrase := self.phrase(lemma, narrowed_to):
            is_allowed = self.guess or not phrase.guesses()
            return self._phrase_tables(phrase, narrowed_to) if is_allowed else []
        entries = self.words.entries(self.guess)
        lemmas = self.words.lemmas_of(lemma) or [lemma]
        return [
            table
            for each in lemmas
            for table in lemma_tables(entries, self.outline(), each, narrowed_to)
        ]

    def _phrase_tables(self, phrase: Phrase, narrowed_to: Cell) -> list[EntryTable]:
        head, grammar = phrase.head, self.words.grammar
        if head is None:
            return []
        entries = self.words.entries(head.source == GUESS)
        own = head.meanings - grammar.inflecting - grammar.styles
        tables = lemma_tables(entries, self.outline(), head.lemma, own)
        cells = dict.fromkeys(each.meanings for table in tables for each in table.readings)
        free = (cell for cell in cells if narrowed_to <= cell and not grammar.is_bound(cell))
        readings = [reading for cell in free for reading in phrase.inflect(cell)]
        if not readings:
            return []
        about = [str(grammar.vocabulary.meanings(frozenset(own))), f"head {head.form}"]
        heading = f"{phrase.text} ({'; '.join(about + [GUESS] * bool(phrase.guesses()))})"
        sections = sections_of(self.outline(), readings, own)
        return [EntryTable(heading, sections, readings, "")]


def requests_to(
    lookup: Lookup,
    entries: Callable[[bool], Entries],
    analyze: Callable[[str, bool], list[Reading]],
    guess: bool,
    outline: Callable[[], Outline],
) -> Requests:
    return Requests(
        WordInflector(grammar_of(lookup.vocabulary), lookup, entries, analyze), guess, outline
    )
