"""Inflect a lemma: print its forms with these meanings, the standard one first.

With no LEMMA, read lemma<TAB>meanings lines from standard input and add the form to each.
With --each, read a column of names or phrases, and write one line for each.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options, streams
from crs.cli.questions import ColumnQuestion, SynthesisQuestion, add_no_echo, style_of
from crs.errors import CrsError
from crs.lookup.readings import checked_depth
from crs.lookup.spellings import cleaned_word
from crs.morphology import workbench_of
from crs.render.lines import FORMATS

EXAMPLES = """\
  crs synth podlý sup,masc,pl,acc
  crs synth -m hajic podlý sup,masc,pl,acc --trace
  crs synth --tags unimorph žena 'N;GEN;PL'
  crs synth "před 5 den" ins
  crs synth < requests.tsv
  crs synth --guess --each voc < names.txt"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("lemma", metavar="LEMMA", nargs="?", help="a word as the lexicon has it")
    parser.add_argument(
        "meanings",
        metavar="MEANINGS",
        nargs="*",
        help="comma-separated, in any order; may be empty",
    )
    parser.add_argument(
        "--each", metavar="MEANINGS", help="ask these of every line of standard input"
    )
    options.add_morphology(parser)
    options.add_output(parser, (*FORMATS, *options.DERIVATION_FORMATS))
    options.add_depth(parser)
    add_no_echo(parser)
    options.add_trace(parser)
    options.add_jobs(parser)


def run(arguments: Namespace) -> int:
    options.require_trace_for_drawings(arguments)
    morphology = options.morphology_of(arguments)
    style, depth = style_of(arguments), checked_depth(arguments.depth)
    question = SynthesisQuestion(morphology, style, arguments.guess, arguments.tags, depth)
    options.tagger_of(morphology, arguments.tags)  # a bad scheme is one error, not one a line
    if arguments.each is not None:
        return _answer_column(question, arguments)
    if arguments.lemma is None and arguments.trace:
        return streams.trace_each(
            lambda line: _show(question, *question.request(line), arguments), arguments.encoding
        )
    if arguments.lemma is None:
        question = question._replace(style="stream") if question.style == "text" else question
        return streams.answer_input(question, arguments.encoding, arguments.jobs, question.style)
    lemma = cleaned_word(console.typed(arguments.lemma))
    typed = console.typed((";" if arguments.tags else ",").join(arguments.meanings))
    if _show(question, lemma, typed, arguments):
        return 0
    console.say(f"crs: {_reason_for_none(question, lemma, typed)}")
    return 1


def _answer_column(question: SynthesisQuestion, arguments: Namespace) -> int:
    if arguments.lemma is not None or arguments.trace or question.style != "text":
        raise CrsError(
            "--each reads a column from standard input and writes one; "
            "give it no LEMMA, --trace or --format"
        )
    typed, workbench = console.typed(arguments.each), workbench_of(question.morphology)
    if question.tags:  # a bad request is one error, not one a line
        workbench.scheme(question.tags).chooser(typed)
    else:
        workbench.request(typed)
    column = ColumnQuestion(question, typed)
    return streams.answer_input(column, arguments.encoding, arguments.jobs, streams.COLUMN)


def _reason_for_none(question: SynthesisQuestion, lemma: str, typed: str) -> str:
    morphology, tags = question.morphology, question.tags
    if tags and workbench_of(morphology).lookup.engine.knows(lemma):
        return f"no form of {lemma} has the tags {typed}; `crs table --tags {tags}` lists them"
    return morphology.why(lemma, "" if tags else typed, guess=question.guess).reason


def _show(question: SynthesisQuestion, lemma: str, typed: str, arguments: Namespace) -> bool:
    morphology = question.morphology
    readings = question.readings(lemma, typed)
    if arguments.trace:
        from crs.cli.tracing import show_trace

        tagger = options.tagger_of(morphology, question.tags)
        cells = dict.fromkeys(reading.meanings for reading in readings)
        for request in cells if question.tags else [typed]:
            show_trace(
                workbench_of(morphology).trace_synthesis(
                    lemma, request, question.guess, question.depth
                ),
                arguments,
                tagger,
            )
    else:
        output, note = question.output(lemma, typed, readings)
        sys.stdout.write(output)
        if note:
            console.say(note)
    for warning in workbench_of(morphology).warnings_on(readings):
        console.say(str(warning))
    return bool(readings)
