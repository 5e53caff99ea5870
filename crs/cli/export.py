"""Write a morphology, or some of its lemmas, for other tools."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options
from crs.export import FORMATS, export

EXAMPLES = """\
  crs export lexc -o czech.lexc"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("format", metavar="FORMAT", help=", ".join(FORMATS))
    parser.add_argument("lemmas", metavar="LEMMA", nargs="*", help="default: all")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file")
    parser.add_argument("--depth", type=int, metavar="N", help="go round a cycle at most N times")
    options.add_morphology(parser)


def run(arguments: Namespace) -> int:
    notes = export(
        options.morphology_of(arguments)._interpreter,
        arguments.format,
        arguments.output or sys.stdout,
        lemmas=[console.typed(lemma) for lemma in arguments.lemmas] or None,
        depth=arguments.depth,
        progress=console.progress,
    )
    for note in notes:
        console.say(note)
    return 0
