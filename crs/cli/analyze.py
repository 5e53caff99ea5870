"""List the readings of words. With no WORD, read one word a line from standard input."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options, streams
from crs.errors import CrsError
from crs.morphology import Morphology
from crs.query.spellings import cleaned_word
from crs.render.lines import FORMATS, analysis_lines

EXAMPLES = """\
  crs analyze nejnovější
  crs analyze -m hajic nejnovější --trace=full
  crs analyze --format tsv --tags ud < words.txt
  crs analyze --text story.txt --format conllu --guess"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("words", metavar="WORD", nargs="*", help="a word form")
    parser.add_argument("--text", metavar="FILE", help="tokenise running text; - is standard input")
    options.add_morphology(parser)
    options.add_output(parser, (*FORMATS, "conllu", *options.DERIVATION_FORMATS))
    options.add_trace(parser)
    options.add_jobs(parser)


def run(arguments: Namespace) -> int:
    options.require_trace_for_drawings(arguments)
    if arguments.text is not None and (arguments.words or arguments.trace):
        raise CrsError("--text reads a whole file; give it no words and no --trace")
    if arguments.format == "conllu" and arguments.text is None:
        raise CrsError("--format conllu writes sentences; add --text FILE")
    morphology = options.morphology_of(arguments)
    if arguments.text is not None:
        from crs.cli.text import analyze_text

        return analyze_text(morphology, arguments)
    if arguments.words:
        found = [_answer(morphology, console.typed(word), arguments) for word in arguments.words]
        return 0 if all(found) else 1
    return streams.answer_each(
        lambda line: _answer(morphology, line, arguments), arguments.encoding
    )


def _answer(morphology: Morphology, typed: str, arguments: Namespace) -> bool:
    word = cleaned_word(typed)
    readings = morphology.analyze(word, guess=arguments.guess)
    tagger = options.tagger_of(morphology, arguments.tags)
    style = arguments.format or "text"
    if arguments.trace:
        from crs.cli.tracing import show_trace

        show_trace(morphology.trace(word, guess=arguments.guess), arguments, tagger)
    else:
        sys.stdout.write(analysis_lines(word, readings, style, tagger))
    return bool(readings)
