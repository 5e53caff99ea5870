"""Draw the labelled tree of each way in which a word is derived or compounded.

The status is 1 if a word has no reading.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options
from crs.render.structure import STRUCTURE_FORMATS, Structures

EXAMPLES = """\
  crs structure -m english unlockable
  crs structure -m german Lehrerinnen --format brackets
  crs structure -m english unhappiness --format latex > tree.tex"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("words", metavar="WORD", nargs="+", help="a word form")
    options.add_morphology(parser)
    add("--format", choices=STRUCTURE_FORMATS, default="text", help="how to draw them")
    add("--guess", action="store_true", help="take unknown words too, marked as guesses")


def run(arguments: Namespace) -> int:
    morphology = options.morphology_of(arguments)
    found, status = Structures(), 0
    for word in map(console.typed, arguments.words):
        own = morphology.structure(word, guess=arguments.guess)
        if not own:
            console.say(f"crs: {word} has no reading; `crs analyze --trace` says why")
            status = 1
        found += own
    text = found.render(arguments.format) if found else ""
    if text and arguments.format == "html":
        from crs.render.trace.html import page

        text = page("Word structure", text, "")
    sys.stdout.write(text)
    return status
