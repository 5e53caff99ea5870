"""List a segment's features, the members of a class, or what a sound rule does to each segment.

With no QUERY, print a chart of the morphology's segments. If it has no `sounds` line, the segments
are those of the IPA.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from crs.cli import console, options

EXAMPLES = """\
  crs sounds tʰ
  crs sounds -m korean.crs '[+voice -son]' 'p t k'
  crs sounds -m korean.crs nasalization
  crs sounds '[-son -cont] → [+nasal]'"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "queries", metavar="QUERY", nargs="*", help="segments, a class, a rule or a rule's name"
    )
    options.add_morphology(parser)


def run(arguments: Namespace) -> int:
    print(options.morphology_of(arguments).sounds(*map(console.typed, arguments.queries)))
    return 0
