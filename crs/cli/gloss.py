"""Divide words into morphs, and gloss them after the Leipzig rules.

A word gives a line for each reading, and a sentence in quotes gives interlinear text. With no
WORD, read a word or a sentence a line from standard input.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import groupby

from crs.base.characters import printable
from crs.cli import console, options
from crs.cli.text_input import opened_text
from crs.errors import CrsError
from crs.explain.gloss.sentences import GlossedSentence
from crs.lookup.readings import UNKNOWN
from crs.morphology import Morphology, workbench_of
from crs.render.glosses import FORMATS, Glosses

EXAMPLES = """\
  crs gloss nejnovější
  crs gloss -m turkish evlerimizde --format tsv
  crs gloss "Matka dala psovi nejnovější hračku."
  crs gloss -m english unlockable --format brackets
  crs gloss --text story.txt --format gb4e > story.tex"""
_BRACKETS = "brackets"
_DOCUMENTS = ("html", "gb4e", "expex")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("words", metavar="WORD", nargs="*", help="a word form, or a sentence in quotes")
    add("--text", metavar="FILE", help="gloss running text; - is standard input")
    options.add_morphology(parser)
    add(
        "--format",
        choices=(*FORMATS, _BRACKETS),
        default="text",
        help="gb4e and expex are LaTeX; brackets are word structures (default: text)",
    )
    add("--guess", action="store_true", help="gloss unknown words too, marked as guesses")
    add("--start", metavar="TABLE", help="take every word as an entry of this table or label")


def run(arguments: Namespace) -> int:
    if arguments.text is not None and arguments.words:
        raise CrsError("--text reads a whole file; give it no words")
    if arguments.format == _BRACKETS:
        return _write_brackets(arguments)
    glossed = _glossed(arguments, options.morphology_of(arguments))
    if arguments.words or arguments.format in _DOCUMENTS:
        every = list(glossed)
        _write_together(every, arguments.format)
        firsts = (token[0] for example, is_text in every if not is_text for token in example.tokens)
        return int(bool(arguments.words) and any(each.source == UNKNOWN for each in firsts))
    for example, is_text in glossed:
        gap = "\n" if is_text and arguments.format == "text" else ""
        print(Glosses([example], is_text=is_text).render(arguments.format), end=gap, flush=True)
    return 0


def _write_brackets(arguments: Namespace) -> int:
    """A line for each structure of each word. The status is 1 if a WORD has none."""
    morphology, status = options.morphology_of(arguments), 0
    for example, is_text in _glossed(arguments, morphology):
        for first, *_ in example.tokens:
            structures = morphology.structure(first.form, guess=arguments.guess)
            print(structures.render(_BRACKETS), end="", flush=True)
            if not structures and any(map(str.isalnum, first.form)):
                print(f"crs: {printable(first.form)} has no reading", file=sys.stderr)
                status = int(bool(arguments.words) and not is_text) or status
    return status


def _glossed(
    arguments: Namespace, morphology: Morphology
) -> Iterator[tuple[GlossedSentence, bool]]:
    """Each word or sentence, and whether it is a sentence."""
    glosses, guess = workbench_of(morphology).glosses, arguments.guess
    if arguments.words:
        for word in arguments.words:
            yield from _each(*glosses.of_typed(console.typed(word), guess))
        return
    with opened_text(arguments.text or "-", arguments.encoding) as text:
        if arguments.text is not None:
            yield from ((each, True) for each in glosses.of_text(text.pieces(), guess))
        else:
            for line in filter(str.strip, text.lines()):
                yield from _each(*glosses.of_typed(line, guess))


def _each(examples: list[GlossedSentence], is_text: bool) -> Iterator[tuple[GlossedSentence, bool]]:
    return ((example, is_text) for example in examples)


def _write_together(glossed: list[tuple[GlossedSentence, bool]], format: str) -> None:
    """One document, or else runs of words whose columns line up."""
    if format in _DOCUMENTS:
        is_text = any(each for _, each in glossed)
        body = Glosses([example for example, _ in glossed], is_text=is_text).render(format)
        if format == "html":
            from crs.render.trace.html import page

            body = page("Glosses", body, "")
        sys.stdout.write(body)
        return
    runs = groupby(glossed, lambda pair: pair[1])
    parts = (Glosses([x for x, _ in run], is_text=is_text).render(format) for is_text, run in runs)
    sys.stdout.write(("\n" if format == "text" else "").join(parts))
