"""Write a grammar that gives the forms of some tables, and predicts the rest.

Tables are UniMorph, CoNLL-U or a spreadsheet (CSV, TSV, xlsx) with a lemma to a row, or with rows
of lemma, form and meanings. The report goes to standard error.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from crs import files
from crs.base.characters import listed
from crs.cli import console
from crs.errors import CrsError
from crs.gold.readers import Gold
from crs.gold.sheets import read_tables, tables_of
from crs.induction.given.rows import Rows, rows_of
from crs.induction.inducer import checked_grammar
from crs.induction.report import HeldOut, held_out_trial, report_lines
from crs.induction.writing.files import require_free

EXAMPLES = """\
  crs induce nouns.csv -o nouns.crs
  crs induce spa.tsv -o spanish.crs --force
  crs induce train.conllu dev.conllu -o treebank.crs"""
_MANY_ROWS = 2000


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("tables", metavar="TABLES", nargs="+", help="files of forms; - is standard input")
    add("-o", "--output", metavar="GRAMMAR.crs", help="the grammar to write, or else it is printed")
    add("--force", action="store_true", help="replace the grammar and the files beside it")
    add("--encoding", metavar="NAME", help="of files that are not Unicode, such as cp1250")


def run(arguments: Namespace) -> int:
    output = arguments.output
    sources = [_source(path, arguments.encoding) for path in arguments.tables]
    name = None
    if output and not files.is_device(output):
        require_free(output, arguments.force, "Give the grammar another name, or add --force.")
        name = os.path.basename(output)
    rows = rows_of(sources)
    with _trial_beside(rows) as finish_trial, console.progress("Inducing", 1) as advance:
        grammar = checked_grammar(rows, name, lambda share: advance(0.9 * share))
        trial = finish_trial()
    report = list(report_lines(grammar, trial))
    if output:
        report.append(f"Wrote {listed(grammar.files.write(output))}.")
    else:
        sys.stdout.write(grammar.files.rules)
    console.say("\n".join(report))
    return 0


@contextmanager
def _trial_beside(rows: Rows) -> Iterator[Callable[[], HeldOut | None]]:
    """Gives a function for the trial's result. A long trial runs meanwhile on another core."""
    if len(rows.usable) < _MANY_ROWS or sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        yield lambda: held_out_trial(rows)
        return
    context = multiprocessing.get_context("fork")
    results, to_parent = context.Pipe(duplex=False)

    def work() -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        with suppress(CrsError, OSError):
            to_parent.send(held_out_trial(rows))

    def finish() -> HeldOut | None:
        try:
            trial: HeldOut | None = results.recv()
        except EOFError:  # whatever stopped it is met again here, and reported
            return held_out_trial(rows)
        return trial

    process = context.Process(target=work, daemon=True)
    process.start()
    to_parent.close()
    try:
        yield finish
    finally:
        process.kill()
        process.join()
        results.close()


def _source(path: str, encoding: str | None) -> Gold:
    if path != "-":
        return read_tables(path, encoding)
    return tables_of(
        files.decode(sys.stdin.buffer.read(), "<stdin>", encoding).split("\n"), "<stdin>"
    )
