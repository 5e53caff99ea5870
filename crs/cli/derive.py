"""List the words that the `derive` lines make of a lemma, each under its base."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from crs.cli import console, options
from crs.explain.why.inquiry import no_entry
from crs.lookup.spellings import cleaned_word
from crs.morphology import workbench_of

EXAMPLES = """\
  crs derive -m english lock
  crs derive -m english happy --depth 3 --format tsv"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("lemma", metavar="LEMMA", help="a listed or a derived word")
    options.add_morphology(parser)
    add("--format", choices=("text", "tsv", "json"), default="text", help="how to print them")
    add("--depth", type=int, metavar="N", help="at most N steps (default: all, or 2 under a cycle)")


def run(arguments: Namespace) -> int:
    morphology = options.morphology_of(arguments)
    lemma = cleaned_word(console.typed(arguments.lemma))
    family = morphology.family(lemma, depth=arguments.depth)
    if not family:
        interpreter = workbench_of(morphology).interpreter
        barren = f"no `derive` line makes a word of {lemma}"
        console.say(f"crs: {barren if interpreter.knows(lemma) else no_entry(interpreter, lemma)}")
        return 1
    sys.stdout.write(family.render(arguments.format))
    if family.left_out and arguments.format != "text":
        console.say(family.left_out)
    return 0
