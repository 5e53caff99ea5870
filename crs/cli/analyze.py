"""List the readings of words. With no WORD, read one word a line from standard input."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options, streams
from crs.cli.questions import AnalysisQuestion, add_no_echo, style_of
from crs.errors import CrsError
from crs.lookup.spellings import cleaned_word
from crs.morphology import workbench_of
from crs.render.lines import FORMATS, analysis_lines

EXAMPLES = """\
  crs analyze nejnovější
  crs analyze -m hajic nejnovější --trace=full
  crs analyze --format tsv --tags ud < words.txt
  crs analyze --text story.txt --format conllu --guess"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("words", metavar="WORD", nargs="*", help="a word form")
    parser.add_argument("--text", metavar="FILE", help="tokenise running text; - is standard input")
    parser.add_argument(
        "--ignore-accents", action="store_true", help="read words typed without diacritics"
    )
    options.add_morphology(parser)
    options.add_output(parser, (*FORMATS, "conllu", *options.DERIVATION_FORMATS))
    add_no_echo(parser)
    options.add_trace(parser)
    options.add_jobs(parser)


def run(arguments: Namespace) -> int:
    options.require_trace_for_drawings(arguments)
    if arguments.text is not None and (arguments.words or arguments.trace):
        raise CrsError("--text reads a whole file; give it no words and no --trace")
    if arguments.format == "conllu" and arguments.text is None:
        raise CrsError("--format conllu writes sentences; add --text FILE")
    arguments.format = style_of(arguments) if arguments.no_echo else arguments.format
    morphology = options.morphology_of(arguments)
    if arguments.text is not None:
        from crs.cli.text import analyze_text

        return analyze_text(morphology, arguments)
    question = AnalysisQuestion(
        morphology, arguments.format or "text", arguments.guess, arguments.tags
    )
    options.tagger_of(morphology, arguments.tags)  # a bad scheme is one error, not one a line
    if arguments.ignore_accents:
        from crs.cli.text import analyze_unaccented

        return analyze_unaccented(question, arguments)
    if arguments.words:
        found = [_show(question, console.typed(word), arguments) for word in arguments.words]
        return 0 if all(found) else 1
    if arguments.trace:
        return streams.trace_each(lambda line: _show(question, line, arguments), arguments.encoding)
    return streams.answer_input(question, arguments.encoding, arguments.jobs, question.style)


def _show(question: AnalysisQuestion, typed: str, arguments: Namespace) -> bool:
    morphology, word = question.morphology, cleaned_word(typed)
    tagger = options.tagger_of(morphology, question.tags)
    if arguments.trace:
        from crs.cli.tracing import show_trace

        traced = workbench_of(morphology).trace_analysis(word, question.guess)
        show_trace(traced, arguments, tagger)
        return bool(traced.readings)
    readings = morphology.analyze(word, guess=question.guess)
    sys.stdout.write(analysis_lines(word, readings, question.style, tagger))
    return bool(readings)
