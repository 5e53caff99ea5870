"""Rebuild patterns/czech/tagger.model: python corpus/rebuild.py FOLDER

FOLDER holds cs_cac-ud-dev.conllu and cs_cltt-ud-{train,dev,test}.conllu from the UD treebanks.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from labels import NOT_GIVEN, Labels

import crs
from crs.cli.main import main

HERE = Path(__file__).resolve().parent
MODEL = HERE.parent / "patterns" / "czech" / "tagger.model"
TREEBANKS = ("cs_cac-ud-dev", "cs_cltt-ud-train", "cs_cltt-ud-dev", "cs_cltt-ud-test")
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


def write_training_data(treebanks: Path, folder: Path) -> list[Path]:
    morphology = crs.load(installed=False)
    labels = Labels(morphology, HERE / "czech" / "contractions.tsv")
    texts = {x: without_old_conventions(morphology, treebanks / f"{x}.conllu") for x in TREEBANKS}
    texts |= {path.stem: labels.conllu(path) for path in sorted((HERE / "czech").glob("*.txt"))}
    texts["contractions"] = labels.listed_contractions()
    texts["unusual"] = labels.preferences(HERE / "czech" / "unusual.tsv")
    for name, lines in texts.items():
        (folder / f"{name}.conllu").write_text("".join(lines), encoding="utf-8")
    print(labels.report(), file=sys.stderr)
    return [folder / f"{name}.conllu" for name in texts]


def rebuild(treebanks: Path, model: Path) -> int:
    notice = MODEL.with_name("tagger-licence.txt").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        data = map(str, write_training_data(treebanks, Path(folder)))
        return main(["train", *data, "--no-installed", "--notice", notice, "-o", str(model)])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", metavar="FOLDER", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=MODEL)
    arguments = parser.parse_args()
    sys.exit(rebuild(arguments.treebanks, arguments.output))
