"""Choose one reading for each word, in context, and write CoNLL-U.

FILE is running text, or CoNLL-U whose tokens and sentences are kept. Unknown words are guessed.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from crs.base.characters import printable
from crs.cli import console, options
from crs.cli.text_input import Input, opened_text, write_in_order
from crs.errors import CrsError
from crs.morphology import Morphology, workbench_of
from crs.render import tagged
from crs.tagger.tagging import BATCH_WORDS, Tagger, in_batches
from crs.text.sentences import Sentence
from crs.text.treebank import TreebankSentence, treebank_sentences
from crs.text.typeset import plain

if TYPE_CHECKING:
    from crs.tagger.results import TaggedSentence

EXAMPLES = """\
  crs tag story.txt > story.conllu
  crs tag story.txt --format lemmas
  crs tag story.txt --explain knihu
  crs tag chat.txt --ignore-accents --format text"""
_WRITERS = {
    "conllu": tagged.conllu_lines,
    "lemmas": tagged.lemma_text,
    "text": tagged.restored_text,
}
_Block = Sequence[Sentence] | Sequence[TreebankSentence]


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="without it, standard input is read")
    options.add_morphology(parser)
    add("--model", metavar="FILE", help="a model from `crs train` (default: the bundled one)")
    add(
        "--format",
        choices=_WRITERS,
        help="conllu (default); the text in lemmas; or the text itself, with its accents restored",
    )
    add("--tags", metavar="SCHEME", help="the scheme for XPOS (default: prague, if there is one)")
    add("--ignore-accents", action="store_true", help="read text typed without diacritics")
    add(
        "--explain",
        metavar="WORD",
        help="print this word's rival readings, the reasons for the choice, and its derivation",
    )
    options.add_jobs(parser)


def run(arguments: Namespace) -> int:
    if arguments.explain is not None and arguments.format:
        raise CrsError("--explain prints explanations instead of the text; leave out --format")
    work = _Tagging(options.morphology_of(arguments), arguments)
    tagger = work.tagger  # a bad model is refused before any input is awaited
    with opened_text(arguments.file, arguments.encoding) as text:
        written = write_in_order(work, _blocks(text, tagger), arguments.jobs, text)
    if arguments.explain is not None and not written.has_output:
        console.say(f"crs: the text has no word {arguments.explain!r}")
        return 1
    return 0


def _blocks(text: Input, tagger: Tagger) -> Iterator[_Block]:
    if text.is_conllu():
        sentences = treebank_sentences(text.lines(), text.name)
        return in_batches(sentences, lambda each: len(each.words), BATCH_WORDS)
    return tagger.splitter.blocks(text.pieces(), text.is_paused)


class _Tagging:
    """From a block of sentences to its output. Each process makes its own tagger."""

    def __init__(self, morphology: Morphology, arguments: Namespace) -> None:
        self.morphology = morphology
        self._settings = arguments.model, arguments.ignore_accents, arguments.tags
        self._format = arguments.format or "conllu"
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
            results = self.tagger.tag_sentences(x for x in block if isinstance(x, Sentence))
        if self._explained is not None:
            return "".join(chain.from_iterable(map(self._explanations, results))), []
        if given and self._format == "conllu":
            return "".join(map(tagged.retagged_lines, given, results)), []
        return "".join(map(_WRITERS[self._format], results)), []

    def _explanations(self, sentence: TaggedSentence) -> Iterable[str]:
        for word in sentence:
            if self._explained in (word.form.casefold(), word.reading.form.casefold()):
                start, end = (at - sentence.source.start for at in (word.start, word.end))
                text = sentence.text
                marked = " ".join(f"{text[:start]}[{text[start:end]}]{text[end:]}".split())
                yield f"{printable(marked)}\n{word.explain()!r}\n\n"
