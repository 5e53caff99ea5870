"""`crs analyze --text`: the readings of each token of running text."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from crs.cli import console, options, streams
from crs.cli.questions import Analysis
from crs.cli.text_input import opened_with_progress, text_pieces
from crs.errors import CrsError, LimitError
from crs.gold.readers import UD
from crs.lookup.readings import Reading
from crs.lookup.vocabulary import is_among
from crs.morphology import Morphology, workbench_of
from crs.render.conllu import sentence_lines, word_columns
from crs.render.lines import Tagger
from crs.text.sentences import Splitter
from crs.text.tokens import Token, Tokenizer

_REMEMBERED = 30_000


def analyze_text(morphology: Morphology, arguments: Namespace) -> int:
    tagger = options.tagger_of(morphology, arguments.tags)
    if arguments.format == "conllu" and arguments.jobs != 1:
        raise CrsError("--format conllu works in one process; leave out --jobs")
    tokenizer = Tokenizer(lambda word: _is_one_word(morphology, word))
    with opened_with_progress(arguments.text, bar=not sys.stdout.isatty()) as (stream, name):
        pieces = text_pieces(stream, name, arguments.encoding)
        if arguments.format == "conllu":
            return _Conllu(morphology, arguments.guess, tagger, name).write(
                tokenizer.tokens(pieces)
            )
        question = Analysis(morphology, arguments.format or "text", arguments.guess, arguments.tags)
        blocks = _Blocks(tokenizer, name, arguments.jobs)
        return streams.answer_blocks(
            question, blocks.of(pieces), arguments.jobs, lambda: arguments.text != "-", blocks.where
        )


def _is_one_word(morphology: Morphology, word: str) -> bool:
    """Whether a word is known as a whole, or is a compound whose last part is of an open class."""
    lookup = workbench_of(morphology).lookup
    declared = lookup.vocabulary.declared
    try:
        readings = lookup.analyze(word)
        if not readings or not declared.hyphen or declared.hyphen not in word:
            return bool(readings)
        heads = lookup.analyze(word.rpartition(declared.hyphen)[2])
    except LimitError:
        return True  # its analysis will report the limit
    return (
        any(lookup.engine.knows(reading.lemma) for reading in readings)
        or bool(lookup.by_shape(word))
        or any(is_among(declared.open_classes, head.meanings) for head in heads)
    )


class _Blocks:
    """Text as blocks of tokens. The last few are kept, to find the line of a token that fails."""

    def __init__(self, tokenizer: Tokenizer, name: str, jobs: int) -> None:
        self._tokenizer = tokenizer
        self._name = name
        self._recent: deque[tuple[int, int, str]] = deque(maxlen=2 * max(jobs, 1) + 2)

    def of(self, pieces: Iterable[str]) -> Iterator[list[str]]:
        token, line = 1, 1
        for piece in pieces:
            self._recent.appendleft((token, line, piece))
            forms = self._tokenizer.forms(piece)
            yield forms
            token, line = token + len(forms), line + piece.count("\n")

    def where(self, number: int) -> str:
        first, line, piece = next(block for block in self._recent if block[0] <= number)
        tokens = [token for token in self._tokenizer.tokens([piece]) if token]
        return f"{self._name}:{line + tokens[number - first].line - 1}"


class _Conllu:
    def __init__(self, morphology: Morphology, guess: bool, tagger: Tagger, name: str) -> None:
        self._morphology = morphology
        self._guess = guess
        self._tagger = tagger
        self._name = name
        has_ud = UD in workbench_of(morphology).interpreter.description.settings.tags
        self._ud = options.tagger_of(morphology, UD if has_ud else None)
        self._remembered = lru_cache(_REMEMBERED)(self._word_columns)
        self._status = 0

    def write(self, tokens: Iterable[Token | None]) -> int:
        sentences = Splitter(lru_cache(_REMEMBERED)(self._ud_tags)).sentences(tokens)
        for number, sentence in enumerate(sentences, 1):
            sys.stdout.write(sentence_lines(number, sentence, self._columns))
            sys.stdout.flush()
        return self._status

    def _columns(self, token: Token) -> str:
        try:
            return self._remembered(token.form)
        except LimitError as error:
            console.report(error, f"{self._name}:{token.line}")
            self._status = 2
            return word_columns(token.form, [], self._ud, self._tagger)

    def _word_columns(self, form: str) -> str:
        readings = self._morphology.analyze(form, guess=self._guess)
        return word_columns(form, readings, self._ud, self._tagger)

    def _ud_tags(self, word: str) -> Sequence[str]:
        try:
            readings: Sequence[Reading] = self._morphology.analyze(word)
        except LimitError:
            return []  # reported when the word is written
        return list(map(self._ud, readings)) if self._ud else []
