"""What `analyze` and `synth` print for one word or request."""

from __future__ import annotations

import re
from typing import NamedTuple

from crs.cli.options import tagger_of
from crs.compiled.answers import Shortcut, analysis_shortcut, synthesis_shortcut
from crs.lookup.readings import GUESS, Reading, note_on
from crs.lookup.spellings import cleaned_word
from crs.morphology import Morphology, workbench_of
from crs.render.lines import analysis_lines, synthesis_lines

# A quoted lemma, or one of letters before a comma or semicolon; then the other cells.
_SAVED_ROW = re.compile(r'(?:"([^"]+)"[\t;,]|([^\W\d]+)[;,](?!.*\t))(.*?)[\t;,]*')


class Analysis(NamedTuple):
    morphology: Morphology
    style: str
    guess: bool
    tags: str | None

    def answer(self, line: str) -> tuple[str, str]:
        word = cleaned_word(line)
        readings = workbench_of(self.morphology).analyze(word, self.guess)
        return analysis_lines(word, readings, self.style, tagger_of(self.morphology, self.tags)), ""

    def shortcut(self) -> Shortcut | None:
        lookup = workbench_of(self.morphology).lookup
        return None if self.tags else analysis_shortcut(lookup, self.style, self.guess)


class Synthesis(NamedTuple):
    morphology: Morphology
    style: str
    guess: bool
    tags: str | None
    depth: int | None = None

    def request(self, line: str) -> tuple[str, str]:
        """lemma<TAB>meanings, also as a spreadsheet saves it, or flookup's lemma+meaning+…"""
        lookup = workbench_of(self.morphology).lookup
        lemma, tab, typed = line.partition("\t")
        if not tab and self.style == "flookup":
            lemma, typed = lookup.vocabulary.split_tagged(line)
        elif not lookup.engine.knows(cleaned_word(lemma)) and (
            cells := _SAVED_ROW.fullmatch(line.strip())
        ):
            lemma, typed = cells[1] or cells[2], cells[3]
        elif not tab and not lookup.engine.knows(cleaned_word(lemma)):
            lemma, typed = self._split_at_space(line)
        return cleaned_word(lemma), typed.strip().strip('"')

    def _split_at_space(self, line: str) -> tuple[str, str]:
        """A lemma may hold spaces, so only a known one is taken to end at the first."""
        lemma, _, typed = line.strip().partition(" ")
        return (
            (lemma, typed)
            if workbench_of(self.morphology).lookup.engine.knows(lemma)
            else (line, "")
        )

    def answer(self, line: str) -> tuple[str, str]:
        lemma, typed = self.request(line)
        return self.output(lemma, typed, self.readings(lemma, typed))

    def readings(self, lemma: str, typed: str) -> list[Reading]:
        workbench = workbench_of(self.morphology)
        return workbench.inflect(lemma, typed, self.guess, self.tags, self.depth)

    def output(self, lemma: str, typed: str, readings: list[Reading]) -> tuple[str, str]:
        tagger = tagger_of(self.morphology, self.tags)
        # The plain formats have no column for the source, so a guess is marked beside them.
        is_unmarked = self.style in ("text", "stream") and any(r.source == GUESS for r in readings)
        note = f"guess: {lemma} is in no lexicon" if is_unmarked else note_on(readings)
        return synthesis_lines(lemma, typed, readings, self.style, tagger), note

    def shortcut(self) -> Shortcut | None:
        return (
            None
            if self.tags
            else synthesis_shortcut(workbench_of(self.morphology).lookup, self.style)
        )
