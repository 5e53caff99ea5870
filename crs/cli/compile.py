"""Write a morphology and its lexicons as one memory-mapped file, which -m FILE opens.

Without -o, compile into the cache, where the other commands find it by themselves.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from crs import files
from crs.cli import console, options
from crs.compiled import cache
from crs.errors import CrsError
from crs.installed import user_folder
from crs.morphology import workbench_of

EXAMPLES = """\
  crs compile
  crs compile -l my-words.tsv -o my.crsc
  crs analyze -m my.crsc < words.txt"""


def configure(parser: ArgumentParser) -> None:
    options.add_morphology(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="the file to write")


def run(arguments: Namespace) -> int:
    if not arguments.output and not (cache.is_enabled() and cache.is_writable()):
        folder = user_folder("cache")
        raise CrsError(f"the cache {folder} is turned off or read-only; name a file with -o")
    backend = workbench_of(options.morphology_of(arguments)).backend
    lemmas = len(backend.interpreter.description.dictionary)
    with console.progress("Compiling", lemmas) as advance:
        if arguments.output:
            data, reason = backend.compiled_file(advance)
            files.write_bytes(arguments.output, data)
            done = f"Wrote {arguments.output}: {lemmas:,} lemmas, {len(data):,} bytes."
        else:
            reason = backend.compile_to_cache(advance)
            done = "" if reason else f"Compiled {lemmas:,} lemmas into {user_folder('cache')}."
    if reason:
        done += f" There is no index, so the interpreter will answer: {reason}"
    console.say(done.strip())
    return 0
