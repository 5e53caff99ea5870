"""Report the errors and warnings of a morphology. Errors make the exit status 1."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter

from crs.base.characters import counted, printable
from crs.cli import options
from crs.compiled.backend import Backend
from crs.errors import FileError
from crs.explain.check import problems_of
from crs.language.build import describe
from crs.language.reading.sources import DEFAULT_MORPHOLOGY
from crs.loading import sources_of

EXAMPLES = """\
  crs check -m my.crs
  crs check -l my-words.tsv"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="the same as -m FILE")
    options.add_morphology(parser)
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")


def run(arguments: Namespace) -> int:
    name = arguments.file or arguments.morphology or DEFAULT_MORPHOLOGY
    installed = not arguments.no_installed
    recipe, compiled = sources_of(name, arguments.lexicon, arguments.encoding, installed)
    if compiled is not None:
        recipe = Backend(recipe, compiled).recipe
    try:
        description = describe(recipe, checking=True)
    except FileError as error:
        if len(error.problems) == 1:  # the file could not be read at all
            raise
        print(error)
        return 1
    problems = problems_of(description)
    for problem in problems:
        print(problem)
    counts = Counter(problem.severity for problem in problems)
    entries = sum(map(len, description.dictionary.values()))
    sizes = [counted(len(description.system.rules), "rule"), counted(entries, "entry", "entries")]
    if description.phonology.written:
        sizes.insert(1, counted(len(description.phonology.written), "sound rule"))
    found = [counted(counts[severity], severity) for severity in ("error", "warning")]
    print(f"{printable(recipe.name)}: {', '.join(sizes)}; {', '.join(found)}")
    return 1 if counts["error"] or (arguments.strict and counts["warning"]) else 0
