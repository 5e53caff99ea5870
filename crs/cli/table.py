"""Print a lemma's paradigm as grids, narrowed to the cells that have MEANINGS.

Given the name of a table that is a sequence of others, print its chart of slots.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options
from crs.errors import CrsError
from crs.lookup.compounds import JOINER
from crs.lookup.readings import checked_depth
from crs.lookup.spellings import cleaned_word
from crs.morphology import Morphology, workbench_of
from crs.render.lines import FORMATS, analysis_lines
from crs.render.table import Table

EXAMPLES = """\
  crs table žena
  crs table dobrý comp,sg
  crs table -m latin amare ind,act
  crs table pes --format tsv"""
_CHART_ONLY = ("html", "latex")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("lemma", metavar="LEMMA", help="a word as the lexicon has it, or a table of slots")
    add("meanings", metavar="MEANINGS", nargs="*", default=[], help="comma-separated")
    options.add_morphology(parser)
    options.add_output(parser, (*FORMATS, *_CHART_ONLY))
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
    if (
        not entries
        and not typed
        and lemma in workbench_of(morphology).interpreter.description.templates
    ):
        sys.stdout.write(morphology.slots(lemma).render(arguments.format or "text"))
        return 0
    if arguments.format in _CHART_ONLY and readings:
        remedy = f"for a lemma's forms use `crs export {arguments.format} {lemma}`"
        raise CrsError(f"--format {arguments.format} draws only a chart of slots; {remedy}")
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
    if shaped := workbench_of(morphology).lookup.by_shape(lemma):
        return f"{lemma} is known by its shape, as {shaped[0].meanings}, and has no table"
    parts = lemma.split(JOINER)
    if all(map(interpreter.knows, parts)):
        return f"{lemma} is a compound; each of its parts has a table: {', '.join(parts)}"
    return no_entry(interpreter, lemma)
