"""`crs analyze --text`, for each token of running text, and `crs analyze --ignore-accents`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from crs.base import limits
from crs.base.characters import printable
from crs.base.memory import Memory
from crs.cli import console, options, streams
from crs.cli.questions import AnalysisQuestion, style_of
from crs.cli.text_input import opened_text, write_in_order
from crs.compiled.answers import Shortcut
from crs.errors import CrsError, LimitError
from crs.lookup.readings import Reading
from crs.lookup.spellings import cleaned_word
from crs.morphology import Morphology, workbench_of
from crs.render.conllu import Columns, sentence_lines
from crs.render.lines import analysis_lines, json_line, reading_json
from crs.text.sentences import Sentence
from crs.text.tokens import Tokenizer


def analyze_text(morphology: Morphology, arguments: Namespace) -> int:
    """Print the readings of each token of a text, and give the exit status."""
    options.tagger_of(morphology, arguments.tags)  # a bad scheme is one error, not one a token
    style = style_of(arguments)
    question = AnalysisQuestion(morphology, style, arguments.guess, arguments.tags)
    texts = workbench_of(morphology).texts
    with opened_text(arguments.text, arguments.encoding) as text:
        if style == "conllu":
            work = _Conllu(question, arguments.ignore_accents)
            sentences = work.splitter().blocks(chain(text.pieces(), "\n"), text.is_paused)
            written = write_in_order(work, sentences, arguments.jobs, text)
            return 2 if written.has_errors else 0
        blocks = _Blocks(
            Tokenizer(texts.word_test(arguments.ignore_accents)), text.name, arguments.jobs
        )
        asked = _OfToken(_Unaccented(question) if arguments.ignore_accents else question, style)
        return streams.answer_blocks(
            asked,
            blocks.of(text.pieces()),
            arguments.jobs,
            lambda: not text.is_paused(),
            blocks.where,
            style,
        )


def analyze_unaccented(question: AnalysisQuestion, arguments: Namespace) -> int:
    if arguments.trace:
        raise CrsError("--trace needs a word's own spelling; find it with --ignore-accents first")
    asked = _Unaccented(question)
    if not arguments.words:
        return streams.answer_input(asked, arguments.encoding, arguments.jobs, question.style)
    words = [cleaned_word(console.typed(word)) for word in arguments.words]
    found = list(map(asked.readings, words))
    sys.stdout.writelines(map(asked.lines, words, found))
    return 0 if all(found) else 1


class _Unaccented(NamedTuple):
    """An analysis that ignores accents. Text and JSON show each reading's spelling too."""

    question: AnalysisQuestion

    @property
    def morphology(self) -> Morphology:
        return self.question.morphology

    def readings(self, word: str) -> list[Reading]:
        return workbench_of(self.morphology).texts.with_any_accents(word, self.question.guess)

    def answer(self, line: str) -> tuple[str, str]:
        word = cleaned_word(line)
        return self.lines(word, self.readings(word)), ""

    def lines(self, word: str, readings: list[Reading]) -> str:
        style, tagger = self.question.style, options.tagger_of(self.morphology, self.question.tags)
        if style == "json" and readings:
            fields = (
                {**reading_json(x, tagger), "form": word, "spelling": x.form} for x in readings
            )
            return "".join(map(json_line, fields))
        if style == "text" and readings:
            lines = (analysis_lines(word, [each], style, tagger).rstrip("\n") for each in readings)
            spelt = (
                "" if each.form == word else f"  ({printable(each.form)})" for each in readings
            )
            return "".join(f"{line}{note}\n" for line, note in zip(lines, spelt, strict=True))
        return analysis_lines(word, readings, style, tagger)

    def shortcut(self) -> None:
        return None


class _OfToken(NamedTuple):
    """A question about each token of a text.

    A token that is too long for a word, such as an address, is unknown and no error.
    """

    question: streams.Question
    style: str

    @property
    def morphology(self) -> Morphology:
        return self.question.morphology

    def answer(self, line: str) -> tuple[str, str]:
        if len(line) > limits.WORD_LENGTH:
            return analysis_lines(line, [], self.style), ""
        return self.question.answer(line)

    def shortcut(self) -> Shortcut | None:
        return self.question.shortcut()


class _Blocks:
    """Text as blocks of tokens. The last few are kept, to find the line of a token that fails."""

    def __init__(self, tokenizer: Tokenizer, name: str, jobs: int) -> None:
        self._tokenizer = tokenizer
        self._name = name
        self._recent: deque[tuple[int, int, str]] = deque(
            maxlen=2 * max(jobs, 1) + streams.BLOCKS_AHEAD
        )

    def of(self, pieces: Iterable[str]) -> Iterator[list[str]]:
        token, line = 1, 1
        for piece in pieces:
            self._recent.appendleft((token, line, piece))
            forms = self._tokenizer.forms(piece)
            yield forms
            token, line = token + len(forms), line + piece.count("\n")

    def where(self, number: int) -> str:
        first, line, piece = next(block for block in self._recent if block[0] <= number)
        before, texts, gaps = self._tokenizer.tokens(piece)
        passed = "".join([before, *texts[: number - first], *gaps[: number - first]])
        line += passed.count("\n")
        return f"{self._name}:{line}"


class _Conllu:
    """From a block of sentences to its lines and its errors. Each process has its own memory."""

    def __init__(self, question: AnalysisQuestion, ignore_accents: bool) -> None:
        self._question = question
        self._ignore_accents = ignore_accents
        self._errors: list[str] = []
        self.morphology = question.morphology
        self._lexicon = workbench_of(self.morphology).texts.lexicon(ignore_accents)
        self.splitter = self._lexicon.splitter

    def __reduce__(self) -> tuple[type[_Conllu], tuple[AnalysisQuestion, bool]]:
        return _Conllu, (self._question, self._ignore_accents)

    def __call__(self, sentences: Sequence[Sentence]) -> tuple[str, list[str]]:
        self._errors = []
        columns = self._remembered.__getitem__
        return "".join([sentence_lines(each, columns) for each in sentences]), self._errors

    @cached_property
    def _remembered(self) -> Memory[str]:
        ud = self._lexicon.ud
        tagger = options.tagger_of(self._question.morphology, self._question.tags)
        columns = Columns(ud.write if ud else None, tagger)
        return Memory(lambda form: columns.of(self._readings(form)))

    def _readings(self, form: str) -> Sequence[Reading]:
        if len(form) > limits.WORD_LENGTH:
            return []
        try:
            readings = self._lexicon.analyze(form)
            return self._lexicon.guess(form) if self._question.guess and not readings else readings
        except LimitError as error:
            self._errors.append(str(error))
            return []
