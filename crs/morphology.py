"""The one object that users hold. Whatever is slow to import is imported on first use."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from crs import files
from crs.base import display
from crs.compiled.backend import Backend
from crs.errors import Problem, RequestError
from crs.language.reading.sources import Recipe, read_source, text_source
from crs.lookup.readings import (
    GUESS,
    Guess,
    Meanings,
    Reading,
    Readings,
    checked_depth,
    note_on,
    remark_on,
)
from crs.lookup.spellings import cleaned_word
from crs.workbench import drawing
from crs.workbench.workbench import Request, Workbench

if TYPE_CHECKING:
    from crs.explain.why.inquiry import Explanation
    from crs.render.glosses import Glosses
    from crs.render.graph.view import LabelGraph
    from crs.render.meanings import Legend
    from crs.render.phonology import DerivationTable, SoundListing
    from crs.render.rules import Rules
    from crs.render.slots import Chart
    from crs.render.stepper import Stepper
    from crs.render.structure import Family, Structures
    from crs.render.table import Table
    from crs.render.trace.results import Trace
    from crs.tagger.tagging import Tagger


class Morphology:
    """Rules and a dictionary that inflect and analyse words. Immutable, thread-safe, picklable.

    Get one from `crs.load`, `crs.parse` or `crs.build`.
    """

    def __init__(self, backend: Backend) -> None:
        self._workbench = Workbench(backend)
        self._known, self._guessed = (each.single for each in self._workbench.remembered)

    def __reduce__(self) -> tuple[type[Morphology], tuple[Backend]]:
        return Morphology, (self._workbench.backend,)

    def __repr__(self) -> str:
        return f"<Morphology {self.name}>"

    def _repr_html_(self) -> str:
        from crs.render.html import morphology_html

        return morphology_html(self._workbench.interpreter.description)

    @property
    def name(self) -> str:
        return self._workbench.backend.name

    @property
    def rules(self) -> Rules:
        """The quintuples, with those that tables expand to. A rule's index is its number."""
        from crs.render.rules import Rules

        return Rules(self._workbench.interpreter.description)

    @property
    def meanings(self) -> Legend:
        """Each meaning with its description: a mapping that prints by category."""
        from crs.render.meanings import Legend

        return Legend(self._workbench.interpreter.description)

    def synth(
        self,
        lemma: str,
        meanings: Request = "",
        *,
        guess: bool = False,
        tags: str | None = None,
        depth: int | None = None,
    ) -> list[str]:
        """The forms of a lemma with these meanings, the standard one first.

        Inherent features may be left out. With `tags`, the meanings are written in that scheme.
        With `guess`, a lemma that is in no lexicon is inflected too, and its forms print as such.
        An endless cell gives its forms to a `depth`; with none given, the first and a warning.
        """
        self._workbench.count_word()
        lemma, depth = cleaned_word(lemma), checked_depth(depth)
        readings = self._workbench.inflect(lemma, meanings, guess, tags, depth)
        if depth is None and note_on(readings):
            warnings.warn(note_on(readings).replace("--depth ", "depth="), stacklevel=2)
        if remark := remark_on(readings):
            warnings.warn(remark, stacklevel=2)
        forms = (Guess(each.form) if each.source == GUESS else each.form for each in readings)
        return list(dict.fromkeys(forms))

    def agreement(self, phrase: str, meanings: Request = "", *, guess: bool = False) -> Meanings:
        """The gender and number that a verb or an adjective takes to agree with a phrase."""
        return self._workbench.agreement(cleaned_word(phrase), meanings, guess)

    def analyze(self, word: str, *, guess: bool = False, ignore_accents: bool = False) -> Readings:
        """The readings of a word. With `guess`, an unknown one gets readings marked as guesses.

        With `ignore_accents` it may lack diacritics, which each reading's `form` then has.
        """
        if ignore_accents:
            return Readings(self._workbench.texts.with_any_accents(cleaned_word(word), guess))
        return Readings(self._guessed[word] if guess else self._known[word])

    def analyze_many(self, words: Iterable[str], *, guess: bool = False) -> Iterator[Readings]:
        """The readings of each word in turn, lazily and in constant memory."""
        if isinstance(words, str):
            raise RequestError("analyze_many takes an iterable of words; for one word use analyze")
        return self._workbench.remembered[bool(guess)].many(words)

    def tag(self, reading: Reading, scheme: str) -> str:
        """A reading's meanings in one of the morphology's tag schemes, such as "ud"."""
        return self._workbench.scheme(scheme).write(reading)

    def tagger(
        self, model: str | os.PathLike[str] | None = None, *, ignore_accents: bool = False
    ) -> Tagger:
        """What chooses readings in context, by the bundled model or by one from `train`."""
        return self._workbench.texts.tagger(model, ignore_accents)

    def train(
        self, treebanks: Iterable[str | os.PathLike[str]], path: str | os.PathLike[str]
    ) -> None:
        """Write a model for `tagger`, trained on CoNLL-U files, as `crs train` does."""
        self._workbench.texts.train(treebanks, path)

    def table(
        self, lemma: str, meanings: Request = "", *, guess: bool = False, depth: int | None = None
    ) -> Table:
        """The paradigm of a lemma, narrowed to the cells that have these meanings."""
        from crs.render.table import Table

        lemma = cleaned_word(lemma)
        return Table(lemma, self._workbench.tables(lemma, meanings, guess, checked_depth(depth)))

    def trace(self, word: str, meanings: Request | None = None, *, guess: bool = False) -> Trace:
        """The derivation tree of a form's analysis or, given meanings, of a lemma's synthesis."""
        from crs.render.trace.results import Trace

        if meanings is None:
            return Trace(self._workbench.trace_analysis(cleaned_word(word), guess))
        return Trace(self._workbench.trace_synthesis(cleaned_word(word), meanings, guess))

    def gloss(self, text: str, *, guess: bool = False) -> Glosses:
        """The morphs and Leipzig glosses of each reading of a word, or of each word of a text."""
        from crs.render.glosses import Glosses

        examples, is_text = self._workbench.glosses.of_typed(text, guess)
        return Glosses(examples, is_text=is_text)

    def structure(self, word: str, *, guess: bool = False) -> Structures:
        """Each way in which a word is derived or compounded, as brackets and as a labelled tree."""
        from crs.explain.structure import structures
        from crs.render.structure import Structures

        readings = self._workbench.analyze(cleaned_word(word), guess)
        return Structures(structures(self._workbench.interpreter, readings))

    def family(self, lemma: str, *, depth: int | None = None) -> Family:
        """The words that `derive` lines make of a lemma, in at most `depth` steps."""
        from crs.explain.structure import relatives
        from crs.render.structure import Family

        interpreter = self._workbench.interpreter
        return Family(relatives(interpreter, cleaned_word(lemma), checked_depth(depth)))

    def slots(self, name: str) -> Chart:
        """The chart of a table that is a sequence of slots, by its name or by a lemma of it."""
        from crs.explain.structure import template_of
        from crs.render.slots import Chart

        return Chart(*template_of(self._workbench.interpreter, cleaned_word(name)))

    def why(
        self, lemma: str, meanings: Request, form: str | None = None, *, guess: bool = False
    ) -> Explanation:
        """Why a lemma with these meanings gives the form, or where the nearest attempt fails.

        With no form, why it gives any or none. The result is true if it does. With `guess`, an
        unknown lemma has the pattern that `synth` would guess.
        """
        wanted = None if form is None else cleaned_word(form)
        return self._workbench.why(cleaned_word(lemma), meanings, wanted, guess)

    def apply(self, *underlying: str | Iterable[str]) -> DerivationTable:
        """The table of what each sound rule makes of these forms, which need be in no lexicon."""
        from crs.explain.sounds.derivations import derive
        from crs.render.phonology import DerivationTable

        phonology = self._workbench.interpreter.description.phonology
        return DerivationTable(derive(phonology, self.name, underlying))

    def sounds(self, *queries: str) -> SoundListing:
        """A segment's features, a class's members or a rule's effects; with no query, a chart."""
        from crs.explain.sounds.listing import sections
        from crs.render.phonology import SoundListing

        return SoundListing(sections(self._workbench.interpreter.description.phonology, queries))

    def stepper(self, word: str, meanings: Request | None = None) -> Stepper:
        """A derivation to make by hand: a form's analysis or, given meanings, a synthesis."""
        from crs.explain.starts import starts_of
        from crs.render.stepper import Stepper

        requested = None if meanings is None else self._workbench.request(meanings)
        starts = starts_of(self._workbench.interpreter, cleaned_word(word), requested)
        return Stepper(self._workbench.interpreter.description, starts, requested)

    def graph(self, *lemmas: str) -> LabelGraph:
        """The graph of labels and continuations: all of it, or the part that these lemmas use."""
        from crs.explain.why.inquiry import labels_of
        from crs.render.graph.view import LabelGraph

        interpreter = self._workbench.interpreter
        labels = [x for lemma in lemmas for x in labels_of(interpreter, cleaned_word(lemma))]
        return LabelGraph(interpreter.description, labels)

    def check(self) -> list[Problem]:
        """Errors, warnings and notes; each has a `severity`, and prints with its file and line."""
        from crs.explain.check import problems_of
        from crs.language.build import describe

        return problems_of(describe(self._workbench.recipe, checking=True))

    def expand(self) -> str:
        """The morphology as plain quintuples: the text of a .crs file that behaves the same."""
        from crs.language.notation import expansion_lines

        return "".join(
            f"{line}\n" for line in expansion_lines(self._workbench.interpreter.description)
        )

    def export(
        self,
        format: str,
        path: str | os.PathLike[str],
        *,
        lemmas: Iterable[str] | None = None,
        depth: int | None = None,
    ) -> list[str]:
        """Write a file as `crs export` does. Returns notes on what the file leaves out."""
        from crs.export.writing import export

        interpreter = self._workbench.interpreter
        files.require_replaceable(path, interpreter.description.recipe.paths)
        return export(interpreter, format, path, lemmas=lemmas, depth=depth)

    def extend(self, text: str, *, name: str = "<text>") -> Morphology:
        """A new morphology with more .crs text: rules, tables or `word` lines."""
        recipe = self._workbench.recipe
        return from_recipe(recipe._replace(patterns=(*recipe.patterns, text_source(name, text))))

    def with_lexicon(
        self, path: str | os.PathLike[str], *, encoding: str | None = None
    ) -> Morphology:
        """A new morphology with the entries of a lexicon file too."""
        return Morphology(self._workbench.backend.with_lexicon(read_source(path, encoding)))

    def with_words(self, entries: Iterable[Sequence[str]] | Mapping[str, str]) -> Morphology:
        """A new morphology with more entries: `{lemma: pattern}`, or rows as a lexicon has them."""
        from crs.language.embedded import entries_source

        rows = entries.items() if isinstance(entries, Mapping) else entries
        return Morphology(self._workbench.backend.with_lexicon(entries_source("<words>", rows)))

    def starting_at(self, table: str) -> Morphology:
        """A new morphology in which every word is an entry of this table or label, and no other."""
        return from_recipe(self._workbench.recipe._replace(start=cleaned_word(table)))


def workbench_of(morphology: Morphology) -> Workbench:
    """The inner interface, for the faces of crs."""
    return morphology._workbench


def from_recipe(recipe: Recipe, *, may_read_files: bool = True) -> Morphology:
    return Morphology(Backend(recipe, may_read_files=may_read_files))


display.draw_with(drawing.draw)
