"""Show how a lemma gives a form, or where the nearest attempt fails and why.

With no FORM, explain any form or the lack of one. The status is 0 if it is derived, else 1.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options
from crs.cli.tracing import show_lines
from crs.render.trace.proof import explanation_lines

EXAMPLES = """\
  crs why matka sg,dat matkě
  crs why --guess blorbka sg,dat blorbkě
  crs why -m hajic podlý neg,masc,sg,nom nepodlý
  crs why -m hajic nový comp,masc,sg,nom novejší"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("lemma", metavar="LEMMA", help="a word as the lexicon has it")
    parser.add_argument("meanings", metavar="MEANINGS", help="comma-separated; may be empty")
    parser.add_argument("form", metavar="FORM", nargs="?", help="the form that you expect")
    options.add_morphology(parser)
    parser.add_argument(
        "--guess", action="store_true", help="give an unknown lemma the likeliest pattern"
    )
    parser.add_argument(
        "--start", metavar="TABLE", help="take the lemma as an entry of this table or label"
    )


def run(arguments: Namespace) -> int:
    lemma, meanings = console.typed(arguments.lemma), console.typed(arguments.meanings)
    form = None if arguments.form is None else console.typed(arguments.form)
    explanation = options.morphology_of(arguments).why(lemma, meanings, form, guess=arguments.guess)
    show_lines(explanation_lines(explanation), sys.stdout)
    return 0 if explanation else 1
