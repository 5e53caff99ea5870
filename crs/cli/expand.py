"""Print a morphology as plain quintuples and entries: a .crs file that behaves the same."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs import files
from crs.base.characters import printable
from crs.cli import options

EXAMPLES = """\
  crs expand -m arabic
  crs expand -m my.crs -o flat.crs"""


def configure(parser: ArgumentParser) -> None:
    options.add_morphology(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file")


def run(arguments: Namespace) -> int:
    text = options.morphology_of(arguments).expand()
    if arguments.output:
        files.write_text(arguments.output, text)
    else:
        sys.stdout.write(
            "\n".join(map(printable, text.split("\n"))) if sys.stdout.isatty() else text
        )
    return 0
