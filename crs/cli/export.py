"""Write a morphology, or some of its lemmas, for other tools.

formats:
  fullform      form, lemma and meanings, a reading a line, sorted
  unimorph      lemma, form and UniMorph tags
  csv           a form a row and a category a column, for a spreadsheet
  json          an entry a line
  xml, xsd      entries as XML, and their schema
  sql, sqlite   normalised tables, as a script or as a database file
  lexc, xfst    stems and continuation classes, for foma and HFST
  att           a transducer in AT&T text
  gf            a Grammatical Framework resource module
  latex, html   inflection tables, for print
  graph         the labels and their continuations, as dot, SVG or text
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options
from crs.errors import CrsError
from crs.export.contents.selection import UnknownLemmaError, no_progress
from crs.export.writing import DRAWINGS, export, require_format
from crs.morphology import workbench_of

EXAMPLES = """\
  crs export lexc -o czech.lexc
  crs export latex -m latin rosa amare -o handout.tex
  crs export fullform -m german --depth 0
  crs export graph žena -o zena.svg"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("format", metavar="FORMAT", help="one of the above")
    parser.add_argument(
        "lemmas", metavar="LEMMA", nargs="*", default=[], help="only these (default: all)"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file")
    parser.add_argument(
        "--depth",
        type=int,
        metavar="N",
        help="where forms have no end: go round a cycle, compound and derive at most N times",
    )
    parser.add_argument(
        "--format",
        dest="drawing",
        choices=DRAWINGS,
        help="how to draw a graph (default: svg for FILE.svg, text for FILE.txt, otherwise dot)",
    )
    options.add_morphology(parser)


def run(arguments: Namespace) -> int:
    require_format(arguments.format)
    if arguments.drawing and arguments.format != "graph":
        raise CrsError("--format says how to draw a graph; leave it out, or use `crs export graph`")
    if arguments.output == "":
        raise CrsError("-o needs the name of a file")
    to_stream = arguments.output in (None, "-")
    try:
        notes = export(
            workbench_of(options.morphology_of(arguments)).interpreter,
            arguments.format,
            sys.stdout if to_stream else arguments.output,
            lemmas=[console.typed(lemma) for lemma in arguments.lemmas] or None,
            depth=arguments.depth,
            drawing=arguments.drawing,
            # A bar would be drawn over the lines that scroll past it.
            progress=no_progress if to_stream and sys.stdout.isatty() else console.progress,
        )
    except UnknownLemmaError as error:
        console.report(error)
        return 1
    sys.stdout.flush()
    for note in notes:
        console.say(note)
    return 0
