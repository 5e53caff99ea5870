"""Inflect a lemma: print its forms with these meanings, the standard one first.

With no LEMMA, read lemma<TAB>meanings lines from standard input and add the form to each.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options, streams
from crs.morphology import Morphology
from crs.query.readings import GUESS, Reading
from crs.query.spellings import cleaned_word
from crs.render.lines import FORMATS, synthesis_lines

EXAMPLES = """\
  crs synth podlý sup,masc,pl,acc
  crs synth -m hajic podlý sup,masc,pl,acc --trace
  crs synth --tags unimorph žena 'N;GEN;PL'
  crs synth < requests.tsv"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("lemma", metavar="LEMMA", nargs="?", help="a word as the lexicon has it")
    parser.add_argument(
        "meanings",
        metavar="MEANINGS",
        nargs="*",
        help="comma-separated, in any order; may be empty",
    )
    options.add_morphology(parser)
    options.add_output(parser, (*FORMATS, *options.DERIVATION_FORMATS))
    options.add_trace(parser)
    options.add_jobs(parser)


def run(arguments: Namespace) -> int:
    options.require_trace_for_drawings(arguments)
    morphology = options.morphology_of(arguments)
    if arguments.lemma is None:
        style = "stream" if arguments.format in (None, "text") else arguments.format

        def answer(line: str) -> None:
            lemma, _, typed = line.partition("\t")
            _answer(morphology, cleaned_word(lemma), typed.strip(), style, arguments)

        return streams.answer_each(answer, arguments.encoding)
    lemma = cleaned_word(console.typed(arguments.lemma))
    typed = console.typed((";" if arguments.tags else ",").join(arguments.meanings))
    if _answer(morphology, lemma, typed, arguments.format or "text", arguments):
        return 0
    console.say(f"crs: {reason_for_none(morphology, lemma, typed, arguments.tags)}")
    return 1


def reason_for_none(morphology: Morphology, lemma: str, typed: str, tags: str | None) -> str:
    if tags and morphology._interpreter.knows(lemma):
        return (
            f"no form of {lemma} has the tags {typed}; `crs table --format tsv --tags` lists them"
        )
    return morphology.why(lemma, "" if tags else typed).reason


def _answer(
    morphology: Morphology, lemma: str, typed: str, style: str, arguments: Namespace
) -> list[Reading]:
    readings = morphology._inflect(lemma, typed, arguments.guess, arguments.tags)
    tagger = options.tagger_of(morphology, arguments.tags)
    if arguments.trace:
        from crs.cli.tracing import show_trace

        cells = dict.fromkeys(reading.meanings for reading in readings)
        for request in cells if arguments.tags else [typed]:
            show_trace(morphology.trace(lemma, request, guess=arguments.guess), arguments, tagger)
    else:
        sys.stdout.write(synthesis_lines(lemma, typed, readings, style, tagger))
    if readings and readings[0].source == GUESS and style in ("text", "stream"):
        console.say(f"guess: {lemma} {typed} is in no lexicon")
    return readings
