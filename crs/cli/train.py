"""Make a model for `crs tag` from CoNLL-U treebanks. The morphology needs a `ud` tag scheme."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from crs import files
from crs.base.characters import counted
from crs.cli import console, options
from crs.cli.text_input import opened_with_progress
from crs.morphology import workbench_of
from crs.text.treebank import TreebankSentence, treebank_sentences

EXAMPLES = """\
  crs train -m latin la_perseus-ud-train.conllu -o latin.model
  crs tag -m latin --model latin.model caesar.txt"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("treebanks", metavar="TREEBANK", nargs="+", help="a CoNLL-U file; - is standard input")
    add("-o", "--output", metavar="MODEL", required=True, help="the file to write")
    add("--notice", metavar="TEXT", default="", help="a licence or credit to keep in the model")
    options.add_morphology(parser)


def run(arguments: Namespace) -> int:
    texts = workbench_of(options.morphology_of(arguments)).texts
    sentences: list[TreebankSentence] = []
    for path in arguments.treebanks:
        with opened_with_progress(path) as (stream, name):
            lines = files.stream_lines(stream, name, arguments.encoding)
            sentences += treebank_sentences(lines, name)
    files.require_replaceable(arguments.output)
    with console.progress("Training", 1) as advance:
        texts.train_on(sentences, arguments.output, arguments.notice, advance)
    words = counted(sum(len(sentence.words) for sentence in sentences), "word")
    console.say(f"Trained {arguments.output} on {words} in {counted(len(sentences), 'sentence')}.")
    return 0
