"""Choose one reading for each word, in context, and write CoNLL-U.

FILE is running text, or CoNLL-U whose tokens and sentences are kept. Unknown words are guessed.
"""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, repeat
from typing import TYPE_CHECKING

from crs.base.characters import printable
from crs.cli import console, options
from crs.cli.text_input import Input, opened_text, write_in_order
from crs.errors import CrsError
from crs.morphology import Morphology, workbench_of
from crs.render import tagged
from crs.tagger.tagging import Tagger
from crs.text.batches import in_whole_texts
from crs.text.sentences import Sentence
from crs.text.treebank import TreebankSentence, treebank_sentences
from crs.text.typeset import plain

if TYPE_CHECKING:
    from crs.tagger.results import TaggedSentence

EXAMPLES = """\
  crs tag story.txt > story.conllu
  crs tag story.txt --format lemmas
  crs tag story.txt --explain knihu
  crs tag story.txt --flat-tree --document story >> corpus.conllu
  crs tag reviews.txt --lines --format lemmas
  crs tag chat.txt --ignore-accents --format text"""
_TEXT_WRITERS = {"lemmas": tagged.lemma_text, "text": tagged.restored_text}
_DOCUMENT_NAME = re.compile(r"[\w.:+-]+")
_Block = Sequence[Sentence] | Sequence[TreebankSentence]


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="without it, standard input is read")
    options.add_morphology(parser)
    add("--model", metavar="FILE", help="a model from `crs train` (default: the bundled one)")
    add(
        "--format",
        choices=["conllu", *_TEXT_WRITERS],
        help="conllu (default); the text in lemmas; or the text itself, with its accents restored",
    )
    add("--tags", metavar="SCHEME", help="the scheme for XPOS (default: the morphology's own)")
    add("--ignore-accents", action="store_true", help="read text typed without diacritics")
    add("--lines", action="store_true", help="take each line for a text by itself")
    add(
        "--flat-tree",
        action="store_true",
        help="fill HEAD and DEPREL with a flat tree, as UD's validator and scorer need",
    )
    add("--document", metavar="NAME", help="start each sentence's id with NAME, to keep it unique")
    add(
        "--explain",
        metavar="WORD",
        help="print this word's rival readings, the reasons for the choice, and its derivation",
    )
    options.add_jobs(parser)


def run(arguments: Namespace) -> int:
    _check_options(arguments)
    work = _Tagging(options.morphology_of(arguments), arguments)
    tagger = work.tagger  # a bad model is refused before any input is awaited
    with opened_text(arguments.file, arguments.encoding) as text:
        written = write_in_order(work, _blocks(text, tagger, arguments), arguments.jobs, text)
    if arguments.explain is not None and not written.has_output:
        console.say(f"crs: the text has no word {arguments.explain!r}")
        return 1
    return 0


def _check_options(arguments: Namespace) -> None:
    if arguments.explain is not None and arguments.format:
        raise CrsError("--explain prints explanations instead of the text; leave out --format")
    is_conllu = arguments.explain is None and arguments.format not in _TEXT_WRITERS
    if not is_conllu and (arguments.flat_tree or arguments.document is not None):
        raise CrsError(
            "--flat-tree and --document are for CoNLL-U; leave out --format or --explain"
        )
    if arguments.document is not None and not _DOCUMENT_NAME.fullmatch(arguments.document):
        name = arguments.document[:80]
        raise CrsError(f"--document takes letters, digits and . : + - _, and no others: {name!r}")


def _blocks(text: Input, tagger: Tagger, arguments: Namespace) -> Iterator[_Block]:
    """The input in batches of whole texts."""
    if not text.is_conllu():
        splitter = tagger.line_splitter if arguments.lines else tagger.splitter
        pieces = text.pieces(arguments.lines)
        return in_whole_texts(splitter.blocks(pieces, text.is_paused, text.is_idle))
    if arguments.lines or arguments.document is not None:
        raise CrsError(
            f"{text.name} is CoNLL-U, which keeps its own sentences and ids; "
            "leave out --lines and --document"
        )
    return in_whole_texts([each] for each in treebank_sentences(text.lines(), text.name))


class _Tagging:
    """From a block of sentences to its output. Each process makes its own tagger."""

    def __init__(self, morphology: Morphology, arguments: Namespace) -> None:
        self.morphology = morphology
        self._settings = arguments.model, arguments.ignore_accents, arguments.tags
        self._format = arguments.format
        self._flat_tree, self._document = arguments.flat_tree, arguments.document or ""
        wanted = arguments.explain
        self._explained = None if wanted is None else plain(console.typed(wanted)).casefold()

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "tagger"}

    @cached_property
    def tagger(self) -> Tagger:
        return workbench_of(self.morphology).texts.tagger(*self._settings)

    def __call__(self, block: _Block) -> tuple[str, list[str]]:
        given = [each for each in block if isinstance(each, TreebankSentence)]
        if given:
            results = self.tagger.tag_given(given)
        else:
            results = self.tagger.tag_batch([x for x in block if isinstance(x, Sentence)])
        if self._explained is not None:
            lines: Iterable[str] = chain.from_iterable(map(self._explanations, results))
        elif self._format in _TEXT_WRITERS:
            lines = map(_TEXT_WRITERS[self._format], results)
        elif given:
            lines = map(tagged.retagged_lines, given, results, repeat(self._flat_tree))
        else:
            lines = (tagged.conllu_lines(x, self._flat_tree, self._document) for x in results)
        return "".join(lines), []

    def _explanations(self, sentence: TaggedSentence) -> Iterable[str]:
        for word in sentence:
            if self._explained in (word.form.casefold(), word.reading.form.casefold()):
                start, end = (at - sentence.source.start for at in (word.start, word.end))
                text = sentence.text
                marked = " ".join(f"{text[:start]}[{text[start:end]}]{text[end:]}".split())
                yield f"{printable(marked)}\n{word.explain()!r}\n\n"
