"""Score and time the tagger beside spaCy's Czech model, in one run.

    python benchmarks/tagging.py TREEBANK.conllu ... [--train]

Needs spacy and cs-core-news-sm from PyPI, and Debian's fortunes-cs for the long text. spaCy runs
without its parser and its recogniser of names. Times are processor time on one thread, after
loading, and each run starts with empty caches;
for a treebank the best of three is shown.
"""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import spacy
from spacy.tokens import Doc
from timing import print_table

import crs
from crs.base.characters import without_accents
from crs.gold.evaluation import FEATURES, differences, scored_features
from crs.gold.readers import GoldWord, ud_features
from crs.morphology import workbench_of
from crs.text.treebank import TreebankSentence, treebank_sentences

FORTUNES = Path("/usr/share/games/fortunes/cs")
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


def scores(gold: Iterable[GoldWord], tags: list[Tags]) -> list[str]:
    """As `crs evaluate --tag` counts them."""
    verdicts = [
        (
            lemma == word.lemma,
            pos == word.tags.partition("|")[0],
            not differences(scored_features(word.tags, FEATURES)[0], ud_features(features)),
        )
        for word, (lemma, pos, features) in zip(gold, tags, strict=True)
        if not word.tags.startswith("PUNCT")
    ]
    return [f"{100 * sum(column) / len(verdicts):.1f}" for column in zip(*verdicts, strict=True)]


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


def time_text() -> None:
    paths = (path for path in sorted(FORTUNES.glob("*.u8")) if not path.stem.endswith("-sk"))
    text = "".join(path.read_text(encoding="utf-8") for path in paths).replace("\n%\n", "\n\n")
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
    if FORTUNES.is_dir():
        time_text()


if __name__ == "__main__":
    main()
