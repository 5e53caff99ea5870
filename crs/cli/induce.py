"""Write a grammar that gives the forms of some tables, and predicts the rest.

Tables are UniMorph, CoNLL-U or a spreadsheet (CSV, TSV, xlsx) with a lemma to a row, or with rows
of lemma, form and meanings. The report goes to standard error.
"""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace

from crs import files
from crs.base.characters import listed
from crs.cli import console
from crs.gold.readers import Gold
from crs.gold.sheets import read_tables, tables_of
from crs.induction.inducer import checked_grammar
from crs.induction.report import held_out_trial, report_lines
from crs.induction.writing.files import require_free

EXAMPLES = """\
  crs induce nouns.csv -o nouns.crs
  crs induce spa.tsv -o spanish.crs --force
  crs induce train.conllu dev.conllu -o treebank.crs"""
_HELD_OUT_SHARE = 0.35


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
    with console.progress("Inducing", 1) as advance:
        grammar = checked_grammar(sources, name, lambda x: advance((1 - _HELD_OUT_SHARE) * x))
        trial = held_out_trial(grammar.rows, lambda x: advance(_HELD_OUT_SHARE * x))
    report = list(report_lines(grammar, trial))
    if output:
        report.append(f"Wrote {listed(grammar.files.write(output))}.")
    else:
        sys.stdout.write(grammar.files.rules)
    console.say("\n".join(report))
    return 0


def _source(path: str, encoding: str | None) -> Gold:
    if path != "-":
        return read_tables(path, encoding)
    return tables_of(
        files.decode(sys.stdin.buffer.read(), "<stdin>", encoding).split("\n"), "<stdin>"
    )
