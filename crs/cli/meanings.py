"""List the meanings of a morphology by category, with the descriptions of its glossary."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from crs.base.characters import clean, printable
from crs.cli import options
from crs.cli.console import typed
from crs.morphology import workbench_of
from crs.render.meanings import Legend

EXAMPLES = """\
  crs meanings
  crs meanings inan conv ipfv
  crs meanings -m latin mood"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("names", metavar="NAME", nargs="*", help="only this meaning or category")
    options.add_morphology(parser)
    parser.add_argument(
        "--format", choices=("text", "tsv", "json"), help="how to print them (default: text)"
    )


def run(arguments: Namespace) -> int:
    workbench = workbench_of(options.morphology_of(arguments))
    description = workbench.interpreter.description
    features = description.features
    chosen: set[str] = set()
    for name in clean(typed(" ".join(arguments.names))).split():
        in_type = [meaning for cell in features.types.get(name, ()) for meaning in cell]
        chosen.update(features.categories.get(name) or in_type or workbench.request(name))
    legend = Legend(description, features.ordered(chosen) if arguments.names else None)
    if arguments.format in (None, "text"):
        print(legend)
        return 0
    for meaning, described in legend.items():
        row = {"meaning": meaning, "category": legend.category(meaning), "description": described}
        is_json = arguments.format == "json"
        print(json.dumps(row) if is_json else "\t".join(map(printable, row.values())))
    return 0
