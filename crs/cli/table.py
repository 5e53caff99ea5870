"""Print a lemma's paradigm as grids, narrowed to the cells that have MEANINGS."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options
from crs.lookup.compounds import JOINER
from crs.lookup.readings import checked_depth
from crs.lookup.spellings import cleaned_word
from crs.morphology import Morphology, workbench_of
from crs.render.lines import analysis_lines
from crs.render.table import Table

EXAMPLES = """\
  crs table žena
  crs table dobrý comp,sg
  crs table -m latin amare ind,act
  crs table pes --format tsv"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("lemma", metavar="LEMMA", help="a word as the lexicon has it")
    parser.add_argument("meanings", metavar="MEANINGS", nargs="*", help="comma-separated")
    options.add_morphology(parser)
    options.add_output(parser)
    options.add_depth(parser)


def run(arguments: Namespace) -> int:
    morphology = options.morphology_of(arguments)
    lemma, typed = console.typed(arguments.lemma), console.typed(",".join(arguments.meanings))
    tagger = options.tagger_of(morphology, arguments.tags)
    lemma = cleaned_word(lemma)
    narrowing, depth = "" if tagger else typed, checked_depth(arguments.depth)
    entries = workbench_of(morphology).tables(lemma, narrowing, arguments.guess, depth)
    table = Table(lemma, entries)
    readings = list(table)
    if tagger and typed:
        readings = workbench_of(morphology).scheme(arguments.tags).narrower(typed)(readings)
    if not readings:
        console.say(f"crs: {_reason_for_none(morphology, table.lemma, typed)}")
        return 1
    style = arguments.format or "text"
    if style == "text" and not tagger:
        print(table)
        return 0
    for reading in readings:
        sys.stdout.write(analysis_lines(reading.form, [reading], style, tagger))
    for entry in entries:
        if entry.readings and entry.left_out:
            console.say(entry.left_out)
    return 0


def _reason_for_none(morphology: Morphology, lemma: str, typed: str) -> str:
    from crs.explain.why.inquiry import no_entry

    interpreter = workbench_of(morphology).interpreter
    if interpreter.knows(lemma):
        return f"no form of {lemma} has {typed}" if typed else morphology.why(lemma, "").reason
    parts = lemma.split(JOINER)
    if all(map(interpreter.knows, parts)):
        return f"{lemma} is a compound; each of its parts has a table: {', '.join(parts)}"
    return no_entry(interpreter, lemma)
