"""A morphology's work on running text: it joins `text` and `tagger` to the engines."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from crs import files
from crs.compiled.backend import Backend
from crs.errors import RequestError
from crs.gold.readers import UD, UNIMORPH
from crs.language.reading.sources import BUNDLE
from crs.lookup.readings import GUESS, UNKNOWN, Reading
from crs.text import accents
from crs.text.abbreviations import AbbreviationList
from crs.text.tokens import is_one_word
from crs.text.words import WordSource, leniently

if TYPE_CHECKING:
    from crs.explain.trace.tracing import Traced
    from crs.language.outline import Outline
    from crs.learn.guess.forms import FormGuesser
    from crs.tagger.tagging import Tagger
    from crs.tags.schemes import Scheme
    from crs.text.treebank import TreebankSentence

Path = str | os.PathLike[str]
# These lie in the folder of a bundled morphology.
_MODEL, _ABBREVIATIONS = "tagger.model", "tagger-abbreviations.tsv"


class Bench(Protocol):
    """The part of the workbench that is used here."""

    backend: Backend

    @cached_property
    def form_guesser(self) -> FormGuesser: ...

    @property
    def outline(self) -> Outline: ...

    def scheme(self, name: str) -> Scheme: ...

    def count_word(self, *, is_bulk: bool = False) -> None: ...

    def trace_analysis(self, word: str, guess: bool) -> Traced: ...

    def trace_synthesis(self, lemma: str, meanings: Iterable[str], guess: bool) -> Traced: ...


class Texts:
    """Makes a morphology's word sources and taggers, and trains models for it."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._bundled_taggers: dict[bool, Tagger] = {}

    def lexicon(self, ignore_accents: bool = False) -> WordSource:
        return WordSource(
            self.with_any_accents if ignore_accents else self._analyze,
            (lambda _: {}) if ignore_accents else self._analyze_many,
            self._guess,
            lambda word: self._bench.form_guesser.readings(word, as_spelt=True),
            lambda word: self._bench.form_guesser.all_readings(word),
            self.word_test(ignore_accents),
            self._optional_scheme(UD),
            self._abbreviations,
        )

    def word_test(self, ignore_accents: bool) -> Callable[[str], bool]:
        """What tells the tokeniser that a word with a hyphen or a full stop stays whole."""
        return self._may_be_one_word if ignore_accents else self._is_one_word

    def with_any_accents(self, word: str, guess: bool = False) -> list[Reading]:
        spellings = self._speller
        readings = accents.with_any_accents(self._bench.backend.lookup.analyze, spellings, word)
        return self._guess(word) if guess and word and not readings else readings

    def tagger(self, model: Path | None, ignore_accents: bool, xpos: str | None = None) -> Tagger:
        """A tagger with a model, or the bundled one. `xpos` names the scheme for XPOS."""
        from crs.tagger.model import read_model
        from crs.tagger.results import MorphologyView
        from crs.tagger.tagging import Tagger

        is_usual = model is None and xpos is None
        if is_usual and ignore_accents in self._bundled_taggers:
            return self._bundled_taggers[ignore_accents]
        features = self._bench.scheme(UD).written_features()
        weights = read_model(self._bundled_model() if model is None else model)
        scheme = self._own_scheme() if xpos is None else self._bench.scheme(xpos)
        context = MorphologyView(
            scheme.write if scheme else lambda _: "", self._derivation, features
        )
        unaccented = self.lexicon(True) if ignore_accents else None
        tagger = Tagger(self.lexicon(), weights, context, unaccented)
        return self._bundled_taggers.setdefault(ignore_accents, tagger) if is_usual else tagger

    def train(self, treebanks: Iterable[Path], path: Path) -> None:
        from crs.text.treebank import treebank_sentences

        names = [treebanks] if isinstance(treebanks, str | os.PathLike) else list(treebanks)
        files.require_replaceable(path, [*names, *self._bench.backend.recipe.paths])
        read = (treebank_sentences(files.read_lines(name), os.fspath(name)) for name in names)
        self.train_on([sentence for each in read for sentence in each], path)

    def train_on(
        self,
        sentences: Sequence[TreebankSentence],
        path: Path,
        notice: str = "",
        advance: Callable[[float], None] = lambda _: None,
    ) -> None:
        """Train a model and save it. `advance` is told each share of the work that is done."""
        from crs.tagger.training import train

        self._bench.scheme(UD)
        train(sentences, self.lexicon(), self.lexicon(True), advance)._replace(notice=notice).save(
            path
        )

    def _analyze(self, word: str) -> list[Reading]:
        self._bench.count_word(is_bulk=True)
        return self._bench.backend.lookup.analyze(word)

    def _analyze_many(self, words: list[str]) -> dict[str, list[Reading]]:
        return self._bench.backend.lookup.usual_readings(words)

    def _guess(self, word: str) -> list[Reading]:
        return self._bench.form_guesser.readings(word)

    def _is_one_word(self, word: str) -> bool:
        return is_one_word(self._bench.backend.lookup, word)

    def _may_be_one_word(self, word: str) -> bool:
        return any(self._is_one_word(each.form) for each in leniently(self.with_any_accents, word))

    def _optional_scheme(self, name: str) -> Scheme | None:
        try:
            return self._bench.scheme(name)
        except RequestError:
            return None

    def _own_scheme(self) -> Scheme | None:
        """The scheme for XPOS: the first that is not universal, and a positional one if any."""
        names = (x for x in self._bench.outline.settings.tags if x not in (UD, UNIMORPH))
        schemes = list(map(self._bench.scheme, names))
        return min(schemes, key=lambda scheme: not scheme.is_positional, default=None)

    def _bundled_model(self) -> str:
        if path := self._bundled_file(_MODEL):
            return path
        raise RequestError(
            f"{self._bench.backend.name} comes with no model for tagging. Make one from a treebank "
            "with `crs train TREEBANK -o MODEL`, and give it as --model MODEL."
        )

    def _bundled_file(self, name: str) -> str | None:
        """The path of a file that comes with a bundled morphology among the sources."""
        recipe = self._bench.backend.recipe
        for source in [*recipe.patterns, *(source for _, source in recipe.referenced)]:
            if source.name.startswith("patterns/") and source.name.count("/") == 1:
                path = os.path.join(BUNDLE, source.name.removesuffix(".crs"), name)
                if os.path.isfile(path):
                    return path
        return None

    @cached_property
    def _abbreviations(self) -> AbbreviationList:
        path = self._bundled_file(_ABBREVIATIONS)
        return AbbreviationList(files.read_lines(path) if path else ())

    @cached_property
    def _speller(self) -> accents.Spellings:
        backend = self._bench.backend
        if not backend.lookup.vocabulary.declared.compounds:
            backend.compile_to_cache()
            if form_from := getattr(backend.lookup.engine, "form_from", None):
                return accents.Walker(form_from).spellings
        description = backend.interpreter.description
        sides = (side for rule in description.system.rules for side in (rule.left, rule.right))
        literals = [part for side in sides for part in side if isinstance(part, str)]
        return accents.Permuter("".join([*description.dictionary, *literals])).spellings

    def _derivation(self, reading: Reading) -> str:
        """How the rules make a reading, as lines of text; nothing if they do not."""
        from crs.render.trace.proof import authors_lines
        from crs.render.trace.spans import plain

        if reading.source == UNKNOWN:
            return ""
        is_guess, wanted = reading.source == GUESS, (reading.lemma, reading.meanings)
        traces: tuple[Callable[[], Traced], ...] = (
            lambda: self._bench.trace_analysis(reading.form, is_guess),
            lambda: self._bench.trace_synthesis(reading.lemma, reading.meanings, is_guess),
        )
        proofs = (proof for trace in traces for proof in trace().proofs())
        fitting = (x for x in proofs if (x.reading.lemma, x.reading.meanings) == wanted)
        return next(("\n".join(map(plain, authors_lines([proof]))) for proof in fitting), "")
