"""Score and time the tagger beside spaCy's Czech model, in one run.

    python benchmarks/tagging.py TREEBANK.conllu ... [--train] [--fortunes FOLDER]

It also gives UD's official scores, how well accents are restored, and how true the confidence is.
Needs spacy, cs-core-news-sm and udtools from PyPI, and Debian's fortunes-cs for the long text.
spaCy runs without its parser and its recogniser of names. Times are processor time on one thread,
after loading, and each run starts with empty caches; for a treebank the best of three is shown.
"""

from __future__ import annotations

import argparse
import bisect
import io
import os
import re
import statistics
import tempfile
import time
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import spacy
from spacy.tokens import Doc
from timing import print_table
from udtools import udeval

import crs
from crs.base.characters import without_accents
from crs.gold.evaluation import FEATURES, differences, scored_features
from crs.gold.readers import GoldWord, ud_features
from crs.morphology import workbench_of
from crs.render.tagged import conllu_lines, restored_text
from crs.text.treebank import TreebankSentence, treebank_sentences

FORTUNES = Path("/usr/share/games/fortunes/cs")
WORD = re.compile(r"[^\W\d_]+")
OFFICIAL = ("Tokens", "Sentences", "Words", "Lemmas", "UPOS", "UFeats", "XPOS")
BANDS = (0.5, 0.7, 0.8, 0.9, 0.93, 0.97, 0.99)
# A lemma, a part of speech and features.
Tags = tuple[str, str, str]


def load_crs(ignore_accents: bool = False) -> Callable[..., list[Tags]]:
    morphology = crs.load(installed=False)
    workbench_of(morphology).backend.compile_to_cache()
    tagger = morphology.tagger(ignore_accents=ignore_accents)

    def tag(text: str | list[list[str]]) -> list[Tags]:
        sentences = tagger.stream(text) if isinstance(text, str) else tagger.tag_words(text)
        return [(word.lemma, word.upos, word.feats) for each in sentences for word in each]

    return tag


def load_spacy() -> Callable[..., list[Tags]]:
    nlp = spacy.load("cs_core_news_sm", exclude=["parser", "ner"])

    def tag(text: str | list[list[str]]) -> list[Tags]:
        texts = text.split("\n\n") if isinstance(text, str) else (Doc(nlp.vocab, x) for x in text)
        words = (word for doc in nlp.pipe(texts) for word in doc if not word.is_space)
        return [(word.lemma_, word.pos_, str(word.morph)) for word in words]

    return tag


def best_run(
    load: Callable[[], Callable[..., list[Tags]]], text: object, runs: int = 3
) -> tuple[list[Tags], float]:
    """The tags, and tokens a second."""
    speeds = []
    for _ in range(runs):
        tag = load()
        start = time.process_time()
        tags = tag(text)
        speeds.append(len(tags) / (time.process_time() - start))
    return tags, max(speeds)


def verdict(gold: GoldWord, tags: Tags) -> tuple[bool, bool, bool]:
    """Whether the lemma, UPOS and features are right, as `crs evaluate --tag` counts them."""
    lemma, pos, features = tags
    wrong = differences(scored_features(gold.tags, FEATURES)[0], ud_features(features))
    return lemma == gold.lemma, pos == gold.tags.partition("|")[0], not wrong


def percent(truths: Iterable[bool], digits: int = 1) -> str:
    return f"{100 * statistics.mean(truths):.{digits}f}"


def scores(gold: Iterable[GoldWord], tags: list[Tags]) -> list[str]:
    pairs = zip(gold, tags, strict=True)
    verdicts = [verdict(word, own) for word, own in pairs if not word.tags.startswith("PUNCT")]
    return [percent(column, 2) for column in zip(*verdicts, strict=True)]


def text_of(sentences: list[TreebankSentence]) -> str:
    """A treebank as running text, with a blank line before each paragraph."""
    written = ("".join(chain(*each.tokens())).rstrip() + " " for each in sentences)
    breaks = ("\n\n" if each.starts_paragraph else "" for each in sentences)
    return "".join(chain(*zip(breaks, written, strict=True)))


def official_scores(path: Path, sentences: list[TreebankSentence]) -> list[str]:
    """What `udeval` gives to `crs tag --flat-tree` on the treebank's running text."""
    tagged = crs.load(installed=False).tagger().stream(text_of(sentences))
    output = io.StringIO("".join(conllu_lines(each, flat_tree=True) for each in tagged))
    found = udeval.evaluate(udeval.load_conllu_file(str(path)), udeval.load_conllu(output, "", {}))
    return [f"{100 * found[name].f1:.1f}" for name in OFFICIAL]


def accent_scores(text: str) -> list[str]:
    """The share of words that come out as written, from the text without accents and with them."""
    tagger = crs.load(installed=False).tagger(ignore_accents=True)
    words = WORD.findall(text)
    outputs = ("".join(map(restored_text, tagger.stream(x))) for x in (without_accents(text), text))
    shares = (map(str.__eq__, words, WORD.findall(output)) for output in outputs)
    return [f"{len(words):,}", *(percent(each, 2) for each in shares)]


def confidence_scores(sentences: list[TreebankSentence]) -> list[str]:
    """In each band of confidence, the share of words with lemma, UPOS and features all right."""
    forms = ([word.form for word in each.words] for each in sentences)
    tagged = chain.from_iterable(crs.load(installed=False).tagger().tag_words(forms))
    bands: list[list[bool]] = [[] for _ in range(len(BANDS) + 1)]
    for gold, word in zip(chain(*(each.words for each in sentences)), tagged, strict=True):
        if not gold.tags.startswith("PUNCT"):
            is_right = all(verdict(gold, (word.lemma, word.upos, word.feats)))
            bands[bisect.bisect(BANDS, word.confidence)].append(is_right)
    return [percent(band, 0) if band else "" for band in bands]


def treebank_rows(name: str, sentences: list[TreebankSentence]) -> Iterable[list[str]]:
    gold = [word for sentence in sentences for word in sentence.words]
    forms = [[word.form for word in sentence.words] for sentence in sentences]
    bare = [list(map(without_accents, words)) for words in forms]
    for title, load, text in (
        ("crs", load_crs, forms),
        ("spaCy", load_spacy, forms),
        ("crs, accents taken off", lambda: load_crs(True), bare),
    ):
        tags, speed = best_run(load, text)
        yield [name, title, *scores(gold, tags), f"{speed:,.0f}"]


def read_fortunes(folder: Path) -> str:
    paths = (path for path in sorted(folder.glob("*.u8")) if not path.stem.endswith("-sk"))
    text = "".join(path.read_text(encoding="utf-8") for path in paths).replace("\n%\n", "\n\n")
    return re.sub(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]", "", text)  # which `crs tag` would spell out


def time_text(text: str) -> None:
    runs = {"crs": best_run(load_crs, text, 1), "spaCy": best_run(load_spacy, text, 1)}
    rows = [[name, f"{len(tags):,}", f"{speed:,.0f}"] for name, (tags, speed) in runs.items()]
    print_table(["fortunes-cs, as running text", "tokens", "tokens/s"], rows)


def time_training(sentences: list[TreebankSentence]) -> None:
    rows = []
    for share in (4, 2, 1):
        some, texts = sentences[::share], workbench_of(crs.load(installed=False)).texts
        with tempfile.TemporaryDirectory() as folder:
            start = time.process_time()
            texts.train_on(some, Path(folder, "model"))
        seconds = time.process_time() - start
        rows.append([f"{sum(len(each.words) for each in some):,}", f"{seconds:.0f}"])
    print_table(["tokens trained on", "seconds"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebanks", nargs="+", type=Path)
    parser.add_argument("--train", action="store_true", help="time training on them instead")
    parser.add_argument("--fortunes", metavar="FOLDER", type=Path, default=FORTUNES)
    arguments = parser.parse_args()
    read = {
        path.stem: list(treebank_sentences(path.read_text("utf-8").split("\n"), path.name))
        for path in arguments.treebanks
    }
    if arguments.train:
        time_training([sentence for sentences in read.values() for sentence in sentences])
        return
    rows = [row for name, sentences in read.items() for row in treebank_rows(name, sentences)]
    print_table(["treebank", "tagger", "lemma", "UPOS", "features", "tokens/s"], rows)
    official = [[x.stem, *official_scores(x, read[x.stem])] for x in arguments.treebanks]
    print_table(["udeval, from running text", *OFFICIAL], official)
    bands = [[name, *confidence_scores(sentences)] for name, sentences in read.items()]
    print_table(["all right, by confidence from", "0", *map(str, BANDS)], bands)
    texts = {name: text_of(sentences) for name, sentences in read.items()}
    if fortunes := read_fortunes(arguments.fortunes):
        time_text(fortunes)
        texts["fortunes-cs"] = fortunes
    accents = [[name, *accent_scores(text)] for name, text in texts.items()]
    print_table(["accents", "words", "restored", "left alone"], accents)


if __name__ == "__main__":
    main()
