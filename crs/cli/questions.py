"""What `analyze` and `synth` print for one word or request."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from functools import partial
from typing import NamedTuple

from crs.base.characters import printable
from crs.cli.options import tagger_of
from crs.compiled.answers import Shortcut, analysis_shortcut, synthesis_shortcut
from crs.compiled.templates import LEMMA, Writer
from crs.errors import CrsError, RequestError
from crs.lookup.readings import GUESS, Reading, note_on, remark_on
from crs.lookup.spellings import cleaned_word
from crs.morphology import Morphology, workbench_of
from crs.render.lines import (
    FLOOKUP_UNECHOED,
    FLOOKUPS,
    GUESS_MARK,
    analysis_lines,
    synthesis_lines,
    word_ending,
)

# A quoted lemma, or one that starts with a letter and ends at a comma or semicolon; then the cells.
_SAVED_ROW = r'(?:"([^"]+)"[\t;,]|([^\W\d][^\t;,]*)[;,](?!.*\t))(.*?)[\t;,]*'


def add_no_echo(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-x", dest="no_echo", action="store_true", help="as flookup -x: only the answers"
    )


def style_of(arguments: Namespace) -> str:
    if arguments.no_echo and arguments.format not in (None, "flookup"):
        raise CrsError(f"-x belongs to --format flookup, not to {arguments.format}")
    return FLOOKUP_UNECHOED if arguments.no_echo else str(arguments.format or "text")


class AnalysisQuestion(NamedTuple):
    morphology: Morphology
    style: str
    guess: bool
    tags: str | None

    def answer(self, line: str) -> tuple[str, str]:
        word = cleaned_word(line)
        readings = workbench_of(self.morphology).analyze(word, self.guess)
        return analysis_lines(word, readings, self.style, tagger_of(self.morphology, self.tags)), ""

    def shortcut(self) -> Shortcut | None:
        tagger = tagger_of(self.morphology, self.tags)
        lines = partial(analysis_lines, style=self.style, tagger=tagger)
        writer = Writer(lines, word_ending(self.style), tagger is not None)
        return analysis_shortcut(workbench_of(self.morphology).lookup, writer, self.guess)


class SynthesisQuestion(NamedTuple):
    morphology: Morphology
    style: str
    guess: bool
    tags: str | None
    depth: int | None = None

    def request(self, line: str) -> tuple[str, str]:
        """A line's lemma and meanings: after a tab, as a spreadsheet saves them, or with +."""
        lookup = workbench_of(self.morphology).lookup
        lemma, tab, typed = line.partition("\t")
        if not tab and self.style in FLOOKUPS:
            lemma, typed = lookup.vocabulary.split_tagged(line)
        elif not lookup.engine.knows(cleaned_word(lemma)):
            if cells := re.fullmatch(_SAVED_ROW, line.strip()):
                lemma, typed = cells[1] or cells[2], cells[3]
            if not tab and not (cells and cells[1]):
                lemma, typed = self._without_meanings(lemma, typed)
        return cleaned_word(lemma), typed.strip().strip('"')

    def _without_meanings(self, lemma: str, typed: str) -> tuple[str, str]:
        """Split a line at spaces: its lemma ends after a known word, or where meanings follow."""
        lookup = workbench_of(self.morphology).lookup
        words = lemma.split()
        end = len(words)
        while end > 1 and not lookup.engine.knows(" ".join(words[:end])):
            try:
                lookup.vocabulary.request(words[end - 1])
            except RequestError:
                break
            if not words[end - 1].islower() and not lookup.engine.knows(words[0]):
                break  # Pavel Abbr is a name
            end -= 1
        if end > 1 and lookup.engine.knows(words[0]) and not self._may_be_lemma(words[:end]):
            end = 1  # a mistyped meaning, which will be reported
        return " ".join(words[:end]), ",".join(filter(None, [*words[end:], typed]))

    def _may_be_lemma(self, words: list[str]) -> bool:
        lookup = workbench_of(self.morphology).lookup
        if lookup.vocabulary.declared.phrases is None:
            return lookup.engine.knows(" ".join(words))
        return self.guess or not words[-1].islower() or bool(lookup.analyze(words[-1]))

    def answer(self, line: str) -> tuple[str, str]:
        if self.style in FLOOKUPS and line.rstrip().endswith(GUESS_MARK):  # as `analyze` prints it
            lemma, typed = self.request(line.rstrip().removesuffix(GUESS_MARK))
            return self.output(lemma, typed, self._replace(guess=True).readings(lemma, typed))
        lemma, typed = self.request(line)
        return self.output(lemma, typed, self.readings(lemma, typed))

    def readings(self, lemma: str, typed: str) -> list[Reading]:
        workbench = workbench_of(self.morphology)
        return workbench.inflect(lemma, typed, self.guess, self.tags, self.depth)

    def output(self, lemma: str, typed: str, readings: list[Reading]) -> tuple[str, str]:
        tagger = tagger_of(self.morphology, self.tags)
        # The plain formats have no column for the source, so a guess is marked beside them.
        is_unmarked = self.style in ("text", "stream") and any(r.source == GUESS for r in readings)
        note = self._note_on_guess(lemma) if is_unmarked else note_on(readings)
        note = "; ".join(filter(None, [note, remark_on(readings)]))
        return synthesis_lines(lemma, typed, readings, self.style, tagger), note

    def _note_on_guess(self, lemma: str) -> str:
        if workbench_of(self.morphology).lookup.engine.knows(lemma):
            return f"guess: {lemma} is in the lexicon only as another kind of word"
        return f"guess: {lemma} is in no lexicon"

    def shortcut(self) -> Shortcut | None:
        if self.tags:
            return None
        lines = partial(synthesis_lines, LEMMA, style=self.style)
        writer = Writer(lines, word_ending(self.style))
        return synthesis_shortcut(workbench_of(self.morphology).lookup, writer, self.request)


class ColumnQuestion(NamedTuple):
    """One request for every line, which is a lemma as a whole. The answer is its first form."""

    synthesis: SynthesisQuestion
    typed: str

    @property
    def morphology(self) -> Morphology:
        return self.synthesis.morphology

    def answer(self, line: str) -> tuple[str, str]:
        lemma = cleaned_word(line)
        readings = self.synthesis.readings(lemma, self.typed)
        if not readings:
            advice = "`crs why` tells why" if self.synthesis.guess else "try --guess"
            return column_line(line), f"left as typed: {lemma} has no such form; {advice}"
        return column_line(readings[0].form), self.synthesis.output(lemma, self.typed, readings)[1]

    def shortcut(self) -> None:
        return None


def column_line(text: str) -> str:
    """A line of a column, harmless to a terminal. Its tabs stay, since they may divide a name."""
    return "\t".join(map(printable, text.split("\t"))) + "\n"
