"""Run the sound rules on underlying forms, and print the table of their derivations.

The forms need be in no lexicon. With no UNDERLYING, read a form a line from standard input.
"""

from __future__ import annotations

import shutil
import sys
from argparse import ArgumentParser, Namespace

from crs import files
from crs.cli import console, options, streams
from crs.errors import CrsError
from crs.render.phonology import TABLE_FORMATS

EXAMPLES = """\
  crs apply -m yawelmani.crs /ʔilk+hin/ /ʔilk+al/
  crs apply -m turkish ev+lAr+DA --format latex > handout.tex"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("forms", metavar="UNDERLYING", nargs="*", help="with or without slashes")
    options.add_morphology(parser)
    parser.add_argument("--format", choices=TABLE_FORMATS, help="how to print it (default: text)")


def run(arguments: Namespace) -> int:
    morphology = options.morphology_of(arguments)
    forms = list(map(console.typed, arguments.forms))
    if not forms and sys.stdin is not None and not sys.stdin.isatty():
        lines = files.stream_lines(streams.standard_input(), "<stdin>", arguments.encoding)
        forms = [line for line in lines if line.strip()]
    if not forms:
        raise CrsError("give some underlying forms: crs apply -m FILE /kat+z/")
    table, format = morphology.apply(forms), arguments.format or "text"
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    text = table.render(format, width=width)
    if format == "html":
        from crs.render.trace.html import page

        text = page("Derivations", text, "")
    sys.stdout.write(text)
    sys.stdout.flush()
    for note in table.notes:
        console.say(str(note))
    return 0
