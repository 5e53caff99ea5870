"""Write a morphology and its lexicons as one memory-mapped file, which -m FILE opens.

Without -o, compile into the cache, where the other commands find it by themselves.
"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from crs import files
from crs.base.characters import counted
from crs.cli import console, options
from crs.compiled import cache
from crs.compiled.container import is_compiled
from crs.errors import CrsError
from crs.files.user_folders import user_folder
from crs.morphology import workbench_of

EXAMPLES = """\
  crs compile
  crs compile -l my-words.tsv -o my.crsc
  crs analyze -m my.crsc < words.txt"""


def configure(parser: ArgumentParser) -> None:
    options.add_morphology(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="the file to write")


def run(arguments: Namespace) -> int:
    folder = user_folder("cache")
    if not arguments.output and not (cache.is_enabled() and cache.is_writable()):
        raise CrsError(f"the cache {folder} is turned off or read-only; name a file with -o")
    backend = workbench_of(options.morphology_of(arguments)).backend
    if not arguments.output and backend.is_from_file:
        console.say(f"{backend.name} is compiled already; name a file with -o to make it anew.")
        return 0
    is_update = bool(arguments.output) and is_compiled(arguments.output)
    if arguments.output:
        files.require_replaceable(arguments.output, updating=is_update)
    count = len(backend.interpreter.description.dictionary)
    lemmas, cached = counted(count, "lemma"), backend.index
    with console.progress("Compiling", count) as advance:
        if arguments.output:
            data, reason = backend.compiled_file(advance)
            files.write_bytes(arguments.output, data, updating=is_update)
            done = f"Wrote {arguments.output}: {lemmas}, {len(data):,} bytes."
        elif reason := backend.keep_in_cache(advance):
            done = ""
        elif cached is not None:
            where = os.path.dirname(cached.container.name)
            done = f"The index of {lemmas} in {where} is up to date."
        else:
            done = f"Compiled {lemmas} into {folder}."
    if reason:
        done += f" There is no index, so the interpreter will answer: {reason}"
    console.say(done.strip())
    return 0
