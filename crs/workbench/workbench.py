"""The inner interface: all that the command line, the playground and notebooks ask of a morphology.

`Morphology` is its public face. Here words are already clean, results are plain data, and nothing
is promised to users. Whatever is slow to import is imported on first use.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from crs.compiled.backend import Backend
from crs.compiled.recent_readings import Remembered
from crs.errors import LimitError, RequestError
from crs.language.reading.sources import Recipe
from crs.lookup.readings import GUESS, Meanings, Reading
from crs.lookup.spellings import cleaned_word
from crs.lookup.words import Lookup
from crs.phonology.segments import is_mark

if TYPE_CHECKING:
    from crs.errors import Problem
    from crs.explain.trace.tracing import Traced
    from crs.explain.why.candidates import Likelihood
    from crs.explain.why.inquiry import Explanation
    from crs.language.outline import Outline
    from crs.learn.guess.forms import FormGuesser
    from crs.learn.guess.model import GuessModel
    from crs.lookup.entries import Answers, Entries, Forms
    from crs.lookup.interpreter import Interpreter
    from crs.lookup.tables import EntryTable
    from crs.phrases.requests import Requests
    from crs.tags.schemes import Scheme
    from crs.workbench.glosses import Glossist
    from crs.workbench.running_text import Texts

Request = str | Iterable[str]


class Workbench:
    def __init__(self, backend: Backend) -> None:
        self.backend = backend
        self._schemes: dict[str, Scheme] = {}
        self.remembered = [
            Remembered(partial(self._readings, guess), self.usual_readings)
            for guess in (False, True)
        ]

    @property
    def recipe(self) -> Recipe:
        return self.backend.recipe

    @property
    def lookup(self) -> Lookup:
        """Answers from an index if there is one, without loading the rules."""
        return self.backend.lookup

    @property
    def interpreter(self) -> Interpreter:
        """Loads the rules."""
        return self.backend.interpreter

    @property
    def outline(self) -> Outline:
        """The features, grids and tag schemes, which an index has without the rules."""
        return self.backend.outline

    @cached_property
    def form_guesser(self) -> FormGuesser:
        from crs.learn.guess.forms import FormGuesser

        capitals = self.lookup.vocabulary.declared.capitals
        if proposer := self.backend.analogy():
            return FormGuesser(proposer, capitals)
        from crs.learn.guess.search import by_search

        return FormGuesser(by_search(self.interpreter, self._guessing_model), capitals)

    @cached_property
    def texts(self) -> Texts:
        from crs.workbench.running_text import Texts

        return Texts(self)

    @cached_property
    def glosses(self) -> Glossist:
        from crs.explain.gloss.sentences import Glossing
        from crs.workbench.glosses import Glossist

        glossing = Glossing(self.interpreter, lambda form: self.form_guesser.entries_of_form(form))
        return Glossist(glossing, self.analyze, lambda: self.texts)

    def entries(self, guess: bool) -> Entries:
        from crs.lookup.entries import Entries

        guesser = self._guessed_labels if guess else None
        return Entries(lambda: self.interpreter, self.lookup, guesser)

    def requests(self, guess: bool) -> Requests | None:
        """For phrases and loosely worded requests, if the morphology has a `phrase` block."""
        if self.lookup.vocabulary.declared.phrases is None:
            return None
        from crs.phrases.requests import requests_to

        return requests_to(self.lookup, self.entries, self.analyze, guess, lambda: self.outline)

    def scheme(self, name: str) -> Scheme:
        if name not in self._schemes:
            from crs.tags.schemes import load_scheme

            self._schemes[name] = load_scheme(self.outline, name)
        return self._schemes[name]

    def request(self, meanings: Request) -> frozenset[str]:
        return self.lookup.vocabulary.request(meanings)

    def count_word(self, *, is_bulk: bool = False) -> None:
        if self.backend.is_worth_compiling(1, is_bulk=is_bulk):
            self.backend.compile_to_cache()

    def analyze(self, word: str, guess: bool) -> list[Reading]:
        readings = self.lookup.analyze(word)
        return self.form_guesser.readings(word) if guess and word and not readings else readings

    def usual_readings(self, typed: list[str]) -> dict[str, list[Reading]]:
        """Most of these words' readings at once, if there is an index or they make one pay."""
        if self.backend.would_pay(len(typed)):
            self.backend.compile_to_cache()
        return self.lookup.usual_readings(list(map(cleaned_word, typed)))

    def inflect(
        self, lemma: str, meanings: Request, guess: bool, tags: str | None, depth: int | None = None
    ) -> list[Reading]:
        """With `tags`, the meanings are written in that scheme. `depth` is for endless cells."""
        if tags is not None:
            from crs.tags.inflection import indexed_by_tags, inflect_by_tags

            typed = meanings if isinstance(meanings, str) else ";".join(meanings)
            scheme = self.scheme(tags)
            if indexed := indexed_by_tags(self.lookup, scheme, lemma, typed):
                return indexed
            is_known = self.lookup.engine.knows(lemma)
            if not is_known and (shaped := scheme.chooser(typed)(self.lookup.by_shape(lemma))):
                return shaped
            requests = None if is_known else self.requests(guess)
            if requests and (forms := requests.paradigm(lemma)):
                return scheme.chooser(typed)(forms)
            return inflect_by_tags(self.lookup, self.entries(guess), scheme, lemma, typed, depth)
        requested = self.request(meanings)
        try:
            readings = self.lookup.inflect(lemma, requested)
        except LimitError:
            from crs.lookup.endless import first_forms

            return first_forms(self.interpreter, lemma, requested, depth)
        if readings and lemma.isalpha():
            return readings
        if requests := self.requests(guess):
            return requests.inflect(lemma, requested)
        if readings or not guess:
            return readings
        entries = self.entries(guess)
        return entries.readings(lemma, entries.cell(lemma, requested), requested.issubset)

    def agreement(self, lemma: str, meanings: Request, guess: bool) -> Meanings:
        requests = self.requests(guess)
        if requests is None:
            raise RequestError("this morphology has no `phrase` block to say what agrees")
        return requests.agreement(lemma, self.request(meanings))

    def warnings_on(self, readings: list[Reading]) -> list[Problem]:
        """Rules that have probably made these forms by mistake. Most forms rule that out."""
        is_odd = len(readings) > 1 or any(is_mark(c) for each in readings for c in each.lemma)
        if not (is_odd and any(self.lookup.hints.may_misfire(each.lemma) for each in readings)):
            return []
        from crs.explain.mistakes.misplaced_sound_rules import synthesis_warnings

        return synthesis_warnings(self.interpreter, readings)

    def tables(
        self, lemma: str, meanings: Request, guess: bool, depth: int | None = None
    ) -> list[EntryTable]:
        from crs.lookup.tables import lemma_tables, prefixed_tables

        narrowed_to = self.request(meanings)
        # V is a lemma by its shape, so it has no table, and does not stand for v.
        if not (self.lookup.engine.knows(lemma) or self.lookup.by_shape(lemma)):
            if prefixed := prefixed_tables(
                self.entries(False), self.lookup.affixes, lemma, narrowed_to
            ):
                return prefixed
            if requests := self.requests(guess):
                return requests.tables(lemma, narrowed_to)
        return lemma_tables(self.entries(guess), self.outline, lemma, narrowed_to, depth or 1)

    def why(
        self, lemma: str, meanings: Request, form: str | None, guess: bool = False
    ) -> Explanation:
        from crs.explain.why.inquiry import explain

        requested = self.request(meanings)
        if requests := self.requests(guess):
            from crs.phrases.why import explain_request

            return explain_request(requests, lemma, requested, form)
        return explain(self.interpreter, lemma, requested, form, self.entries(guess))

    def trace_analysis(self, word: str, guess: bool) -> Traced:
        from crs.explain.trace.tracing import analysis_trace

        readings = self.analyze(word, guess)
        is_guessed = any(reading.source == GUESS for reading in readings)
        guessed = self.form_guesser.entries_of_form(word) if is_guessed else []
        return analysis_trace(self.interpreter, word, readings, guessed, self._likelihood)

    def trace_synthesis(
        self, lemma: str, meanings: Request, guess: bool, depth: int | None = None
    ) -> Traced:
        from crs.explain.trace.tracing import phrase_trace, synthesis_trace

        requested, entries = self.request(meanings), self.entries(guess)
        readings = self.inflect(lemma, requested, guess, None, depth)
        requests = self.requests(guess)
        if roles := requests.roles(lemma, requested) if requests else []:
            words = [(f"{x.word}: {x.role}", self._trace_of(x.forms)) for x in roles]
            reasons = [] if readings else [self.why(lemma, requested, None).reason]
            return phrase_trace(self.interpreter, lemma, requested, readings, words, reasons)
        labels, source = entries.labels(lemma, entries.cell(lemma, requested), requested.issubset)
        return synthesis_trace(self.interpreter, lemma, requested, readings, labels, source)

    def _readings(self, guess: bool, is_bulk: bool, typed: str) -> list[Reading]:
        self.count_word(is_bulk=is_bulk)
        return self.analyze(cleaned_word(typed), guess)

    def _trace_of(self, forms: list[Reading] | None) -> Traced | None:
        """Of one word of a phrase."""
        from crs.explain.trace.tracing import word_trace

        return word_trace(self.entries(forms[0].source == GUESS), forms[0]) if forms else None

    @cached_property
    def _guessing_model(self) -> GuessModel:
        from crs.learn.guess.model import GuessModel

        return GuessModel(self.interpreter.description)

    @cached_property
    def _likelihood(self) -> Likelihood:
        """How likely the guesser finds an entry, by which a trace chooses its dead ends."""
        from crs.learn.guess.likelihood import SampledLexicon

        return SampledLexicon(self.interpreter.description).log_chance

    def _guessed_labels(
        self, lemma: str, known: Sequence[str], forms: Forms, answers: Answers | None
    ) -> list[str]:
        from crs.learn.guess.patterns import LemmaGuesser

        return LemmaGuesser(self._guessing_model).labels_of_lemma(lemma, known, forms, answers)
