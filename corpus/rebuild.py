"""Rebuild patterns/czech/tagger.model: python corpus/rebuild.py FOLDER

FOLDER holds cs_cac-ud-dev.conllu and cs_cltt-ud-{train,dev,test}.conllu from the UD treebanks.
It needs the package wordfreq, and takes about four minutes.
"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import wordfreq
from frequencies import estimated
from labels import NOT_GIVEN, Labels

import crs
from crs.morphology import workbench_of
from crs.tagger.spelling import learn_speller
from crs.tagger.training import train
from crs.text.treebank import TreebankSentence, treebank_sentences

HERE = Path(__file__).resolve().parent
MODEL = HERE.parent / "patterns" / "czech" / "tagger.model"
TREEBANKS = ("cs_cac-ud-dev", "cs_cltt-ud-train", "cs_cltt-ud-dev", "cs_cltt-ud-test")
# Rarer forms of the list are mostly slips.
RAREST_FORM = 3e-8
# How many of the forms that our lexicon makes teach the accents of unknown words.
SPELLER_WORDS = 90_000
UNINFLECTED = {"ADV", "PART", "CCONJ", "SCONJ", "INTJ"}
# PDT-C has these where the older treebanks have rok, člověk, dítě and datum.
PLURAL_LEMMAS = {"léta", "lidé", "děti", "data"}


def without_old_conventions(morphology: crs.Morphology, path: Path) -> Iterator[str]:
    """CAC and CLTT, silent where PDT-C decides otherwise. There our own sentences decide."""
    for line in path.read_text(encoding="utf-8").splitlines():
        columns = line.split("\t")
        if columns[0].isdigit():
            columns[2:6] = _opened(morphology, *columns[1:6])
        yield "\t".join(columns) + "\n"


def _opened(
    morphology: crs.Morphology, form: str, lemma: str, pos: str, xpos: str, features: str
) -> list[str]:
    if pos == "X" and "Foreign=Yes" not in features:  # CLTT leaves quoted headings unanalysed
        return [NOT_GIVEN] * 4
    readings = [(r.lemma, morphology.tag(r, "ud").split("|")) for r in morphology.analyze(form)]
    classes = {tags[0] for _, tags in readings}
    if pos in UNINFLECTED and len(classes & UNINFLECTED) > 1:
        return [NOT_GIVEN, ",".join(sorted(classes & UNINFLECTED)), xpos, NOT_GIVEN]
    lemmas = {other for other, tags in readings if tags[0] == pos}
    if pos == "NOUN":
        is_disputed = not lemmas.isdisjoint(PLURAL_LEMMAS)
    else:  # such as já or my for `nás`, and dobrý or lepší for `lepší`
        is_disputed = len(lemmas) > 1 and pos != "PROPN" and "VerbForm=" not in features
    return [NOT_GIVEN if is_disputed else lemma, pos, xpos, features]


def training_sentences(morphology: crs.Morphology, treebanks: Path) -> list[TreebankSentence]:
    labels = Labels(morphology, HERE / "czech" / "contractions.tsv")
    texts = {x: without_old_conventions(morphology, treebanks / f"{x}.conllu") for x in TREEBANKS}
    texts |= {path.stem: labels.conllu(path) for path in sorted((HERE / "czech").glob("*.txt"))}
    texts["contractions"] = labels.listed_contractions()
    texts["unusual"] = labels.preferences(HERE / "czech" / "unusual.tsv")
    lines = {name: "".join(texts[name]).split("\n") for name in sorted(texts)}
    print(labels.report(), file=sys.stderr)
    return [sentence for name in lines for sentence in treebank_sentences(lines[name], name)]


def rebuild(treebanks: Path, path: Path) -> None:
    morphology = crs.load(installed=False)
    bench = workbench_of(morphology)
    bench.backend.compile_to_cache()
    sentences = training_sentences(morphology, treebanks)
    listed = wordfreq.get_frequency_dict("cs", "large").items()
    frequencies, known = estimated(morphology, {x: own for x, own in listed if own >= RAREST_FORM})
    speller = learn_speller(random.Random(0).sample(sorted(known), SPELLER_WORDS))
    lexicons = bench.texts.lexicon(), bench.texts.lexicon(ignore_accents=True)
    model = train(sentences, *lexicons, lambda _: None, frequencies, speller)
    model._replace(notice=MODEL.with_name("tagger-licence.txt").read_text("utf-8")).save(path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", metavar="FOLDER", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=MODEL)
    arguments = parser.parse_args()
    rebuild(arguments.treebanks, arguments.output)
