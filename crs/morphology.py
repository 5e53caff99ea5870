"""The one object that users hold. Whatever is slow to import is imported on first use."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from crs.compiled.backend import Backend
from crs.errors import Problem, RequestError
from crs.language.sources import Recipe, read_source, text_source
from crs.query.compounds import JOINER
from crs.query.readings import GUESS, LEXICON, Guess, Reading, Readings
from crs.query.spellings import cleaned_word

if TYPE_CHECKING:
    from crs.learn.guess import Guesser
    from crs.query.interpreter import Interpreter
    from crs.query.tags import Scheme
    from crs.query.why import Explanation
    from crs.render.graph_view import LabelGraph
    from crs.render.rules import Rules
    from crs.render.stepper import Stepper
    from crs.render.table import Table
    from crs.render.trace import Trace

_Request = str | Iterable[str]
_CACHED_WORDS = 30_000


class Morphology:
    """Rules and a dictionary that inflect and analyse words. Immutable, thread-safe, picklable.

    Get one from `crs.load`, `crs.parse` or `crs.build`.
    """

    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._schemes: dict[str, Scheme] = {}

    def __reduce__(self) -> tuple[type[Morphology], tuple[Backend]]:
        return Morphology, (self._backend,)

    def __repr__(self) -> str:
        return f"<Morphology {self.name}>"

    def _repr_html_(self) -> str:
        from crs.render.html import morphology_html

        return morphology_html(self._interpreter)

    @property
    def name(self) -> str:
        return self._backend.name

    @property
    def rules(self) -> Rules:
        """The quintuples, with those that tables expand to. A rule's index is its number."""
        from crs.render.rules import Rules

        return Rules(self._interpreter.description)

    def synth(
        self, lemma: str, meanings: _Request = "", *, guess: bool = False, tags: str | None = None
    ) -> list[str]:
        """The forms of a lemma with these meanings, the standard one first.

        Inherent features may be left out. With `tags`, the meanings are written in that scheme.
        With `guess`, a lemma that is in no lexicon is inflected too, and its forms print as such.
        """
        self._count_word()
        readings = self._inflect(cleaned_word(lemma), meanings, guess, tags)
        forms = (Guess(each.form) if each.source == GUESS else each.form for each in readings)
        return list(dict.fromkeys(forms))

    def analyze(self, word: str, *, guess: bool = False) -> Readings:
        """The readings of a word. With `guess`, an unknown one gets readings marked as guesses."""
        self._count_word()
        return Readings(self._analyze(cleaned_word(word), guess))

    def analyze_many(self, words: Iterable[str], *, guess: bool = False) -> Iterator[Readings]:
        """The readings of each word in turn, lazily and in constant memory."""
        if isinstance(words, str):
            raise RequestError("analyze_many takes an iterable of words; for one word use analyze")

        @lru_cache(maxsize=_CACHED_WORDS)
        def readings(word: str) -> list[Reading]:
            self._count_word(is_bulk=True)
            return self._analyze(cleaned_word(word), guess)

        return map(Readings, map(readings, words))

    def tag(self, reading: Reading, scheme: str) -> str:
        """A reading's meanings in one of the morphology's tag schemes, such as "ud"."""
        return self._scheme(scheme).write(reading)

    def table(self, lemma: str, meanings: _Request = "", *, guess: bool = False) -> Table:
        """The paradigm of a lemma, narrowed to the cells that have these meanings."""
        from crs.render.table import Table, entry_table

        lemma = cleaned_word(lemma)
        narrowed_to = self._backend.lookup.vocabulary.request(meanings)

        def forms(label: str) -> list[Reading]:
            return entry_table(self._interpreter, lemma, label, narrowed_to).readings

        labels, source = self._labels(lemma, forms, guess)
        entries = (entry_table(self._interpreter, lemma, x, narrowed_to, source) for x in labels)
        return Table(lemma, entries)

    def trace(self, word: str, meanings: _Request | None = None, *, guess: bool = False) -> Trace:
        """The derivation tree of a form's analysis or, given meanings, of a lemma's synthesis."""
        from crs.render.trace import analysis_trace, synthesis_trace

        word = cleaned_word(word)
        if meanings is None:
            readings = self.analyze(word, guess=guess)
            is_guessed = any(reading.source == GUESS for reading in readings)
            guessed = self._guesser.entries_of_form(word) if is_guessed else []
            return analysis_trace(self._interpreter, word, readings, guessed)
        requested = self._backend.lookup.vocabulary.request(meanings)
        readings = Readings(self._inflect(word, requested, guess, None))
        labels, source = self._labels(
            word, lambda label: self._interpreter.entry_forms(word, label, requested), guess
        )
        return synthesis_trace(self._interpreter, word, requested, readings, labels, source)

    def why(self, lemma: str, meanings: _Request, form: str | None = None) -> Explanation:
        """Why a lemma with these meanings gives the form, or where the nearest attempt fails.

        With no form, why it gives any or none. The result is true if it does.
        """
        from crs.query.why import explain

        requested = self._backend.lookup.vocabulary.request(meanings)
        wanted = None if form is None else cleaned_word(form)
        return explain(self._interpreter, cleaned_word(lemma), requested, wanted)

    def stepper(self, word: str, meanings: _Request | None = None) -> Stepper:
        """A derivation to make by hand: a form's analysis or, given meanings, a synthesis."""
        from crs.render.stepper import Stepper

        requested = None if meanings is None else self._backend.lookup.vocabulary.request(meanings)
        return Stepper(self._interpreter, cleaned_word(word), requested)

    def graph(self, *lemmas: str) -> LabelGraph:
        """The graph of labels and continuations: all of it, or the part that these lemmas use."""
        from crs.render.graph_view import LabelGraph

        return LabelGraph(self._interpreter, list(map(cleaned_word, lemmas)))

    def check(self) -> list[Problem]:
        """Errors, warnings and notes; each has a `severity`, and prints with its file and line."""
        from crs.language.build import describe
        from crs.query.check import problems_of

        return problems_of(describe(self._backend.recipe, checking=True))

    def expand(self) -> str:
        """The morphology as plain quintuples: the text of a .crs file that behaves the same."""
        from crs.language.notation import expansion_lines

        return "".join(f"{line}\n" for line in expansion_lines(self._interpreter.description))

    def export(
        self,
        format: str,
        path: str | os.PathLike[str],
        *,
        lemmas: Iterable[str] | None = None,
        depth: int | None = None,
    ) -> list[str]:
        """Write a file as `crs export` does. Returns notes on what the file leaves out."""
        from crs.export import export

        return export(self._interpreter, format, path, lemmas=lemmas, depth=depth)

    def extend(self, text: str, *, name: str = "<text>") -> Morphology:
        """A new morphology with more .crs text: rules, tables or `word` lines."""
        recipe = self._backend.recipe
        return _made(recipe._replace(patterns=(*recipe.patterns, text_source(name, text))))

    def with_lexicon(
        self, path: str | os.PathLike[str], *, encoding: str | None = None
    ) -> Morphology:
        """A new morphology with the entries of a lexicon file too."""
        return Morphology(self._backend.with_lexicon(read_source(path, encoding)))

    def with_words(self, entries: Iterable[Sequence[str]] | Mapping[str, str]) -> Morphology:
        """A new morphology with more entries: `{lemma: pattern}`, or rows as a lexicon has them."""
        from crs.language.embedded import entries_source

        rows = entries.items() if isinstance(entries, Mapping) else entries
        return Morphology(self._backend.with_lexicon(entries_source("<words>", rows)))

    def starting_at(self, table: str) -> Morphology:
        """A new morphology in which every word is an entry of this table or label, and no other."""
        return _made(self._backend.recipe._replace(start=cleaned_word(table)))

    @property
    def _interpreter(self) -> Interpreter:
        return self._backend.interpreter

    @cached_property
    def _guesser(self) -> Guesser:
        from crs.learn.guess import Guesser

        return Guesser(self._interpreter)

    def _count_word(self, *, is_bulk: bool = False) -> None:
        if self._backend.is_worth_compiling(1, is_bulk=is_bulk):
            self._backend.compile_to_cache()

    def _analyze(self, word: str, guess: bool) -> list[Reading]:
        """The readings of a clean word."""
        readings = self._backend.lookup.analyze(word)
        return self._guesser.readings(word) if guess and word and not readings else readings

    def _scheme(self, name: str) -> Scheme:
        if name not in self._schemes:
            from crs.query.tags import load_scheme

            self._schemes[name] = load_scheme(self._interpreter.description, name)
        return self._schemes[name]

    def _inflect(
        self, lemma: str, meanings: _Request, guess: bool, tags: str | None
    ) -> list[Reading]:
        """The readings that answer a request for a clean lemma."""
        if tags is not None:
            return self._inflect_by_tags(lemma, meanings, guess, self._scheme(tags))
        lookup = self._backend.lookup
        requested = lookup.vocabulary.request(meanings)
        readings = lookup.inflect(lemma, requested)
        if readings or not guess or lookup.engine.knows(lemma):
            return readings
        return self._entry_readings(
            lemma, lambda label: self._interpreter.entry_forms(lemma, label, requested), guess
        )

    def _inflect_by_tags(
        self, lemma: str, tags: _Request, guess: bool, scheme: Scheme
    ) -> list[Reading]:
        choose = scheme.chooser(tags if isinstance(tags, str) else ";".join(tags))

        interpreter, lookup = self._interpreter, self._backend.lookup

        def forms(label: str, word: str = lemma) -> list[Reading]:
            laps = 1 if interpreter.is_infinite(word, label) else None
            return choose(interpreter.entry_paradigm(word, label, laps=laps))

        if interpreter.knows(lemma):
            return self._entry_readings(lemma, forms, guess)
        # A compound has the meanings of one of its parts.
        parts = lemma.replace(lookup.vocabulary.declared.hyphen or JOINER, JOINER).split(JOINER)
        labels = interpreter.description.labels
        cells = dict.fromkeys(r.meanings for p in parts for x in labels(p) for r in forms(x, p))
        joined = [reading for cell in cells for reading in lookup.inflect(lemma, cell)]
        return choose(lookup.by_shape(lemma)) or joined or self._entry_readings(lemma, forms, guess)

    def _entry_readings(
        self, lemma: str, forms: Callable[[str], list[Reading]], guess: bool
    ) -> list[Reading]:
        labels, source = self._labels(lemma, forms, guess)
        readings = (each._replace(source=source) for label in labels for each in forms(label))
        return list(dict.fromkeys(readings))

    def _labels(
        self, lemma: str, forms: Callable[[str], list[Reading]], guess: bool
    ) -> tuple[Sequence[str], str]:
        """A lemma's labels and their source. A guessed label must give some `forms`."""
        labels = self._interpreter.description.labels(lemma)
        if guess and lemma and not labels:
            guessed = self._guesser.labels_of_lemma(lemma, lambda label: bool(forms(label)))
            if guessed:
                return guessed, GUESS
        return labels, LEXICON


def _made(recipe: Recipe) -> Morphology:
    return Morphology(Backend(recipe))
