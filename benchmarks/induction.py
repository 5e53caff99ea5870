"""How well induced grammars predict, how large they are, and how long they take.

    python benchmarks/induction.py FOLDER_OR_TRAINING_FILE ...
    python benchmarks/induction.py --again latin german french turkish

The first form needs pairs of UniMorph files, X-train.tsv and X-dev.tsv. `crs induce` writes a
grammar from the one, which inflects and analyses the other with guessing. Every row counts, also
one with several words or an unknown tag. The peer is an analogy that copies the change of affixes
from the known lemma with the longest same ending in that cell. The second form exports bundled
grammars, induces them again, and compares the sizes of rules and lexicon, less comments and
padding.
"""

from __future__ import annotations

import re
import sys
import tempfile
from collections import Counter, defaultdict
from difflib import SequenceMatcher
from pathlib import Path
from statistics import mean

from timing import Run, print_table, timed

import crs
from crs.gold.readers import GoldWord, read_gold
from crs.morphology import workbench_of

ANALYSED_STEP = 5


def induce(tables: Path, folder: str) -> tuple[crs.Morphology, Run]:
    path = Path(folder, f"{tables.stem}.crs")
    command = [sys.executable, "-m", "crs", "induce", tables, "-o", path, "--force"]
    run = timed(command, cores=None)
    return crs.load(path), run


def size(morphology: crs.Morphology) -> int:
    """Characters of rules and lexicon. Tags and glossaries describe no forms, and are left out."""
    recipe = workbench_of(morphology).interpreter.description.recipe
    sources = [*recipe.patterns, *(source for _, source in recipe.referenced)]
    texts = (x.text for x in sources if not re.search("tags|glossary", Path(x.name).name))
    return sum(len(" ".join(re.sub(r"(?<!\S)#.*", "", text).split())) for text in texts)


def is_right(morphology: crs.Morphology, row: GoldWord) -> bool:
    try:
        return morphology.synth(row.lemma, row.tags, tags="unimorph", guess=True)[:1] == [row.form]
    except crs.RequestError:
        return False


def analysed_share(morphology: crs.Morphology, rows: list[GoldWord]) -> float:
    """Of a sample of the single words, the share whose first reading has the right lemma."""
    words = [row for row in rows if " " not in row.form][::ANALYSED_STEP]
    readings = ((row, morphology.analyze(row.form, guess=True)) for row in words)
    return mean(any(x.lemma == row.lemma for x in found[:1]) for row, found in readings)


def analogy_score(training: list[GoldWord], tested: list[GoldWord]) -> float:
    changes: dict[tuple[str, str], Counter[tuple[str, ...]]] = defaultdict(Counter)
    for form, lemma, tags, _ in training:
        at, to, length = SequenceMatcher(None, lemma, form).find_longest_match()
        change = lemma[:at], lemma[at + length :], form[:to], form[to + length :]
        for start in range(at + length + 1):
            changes[tags, lemma[start:]][change] += 1

    def guess(lemma: str, tags: str) -> str:
        for start in range(len(lemma) + 1):
            for (head, tail, prefix, suffix), _ in changes[tags, lemma[start:]].most_common():
                if lemma.startswith(head):
                    return prefix + lemma[len(head) : len(lemma) - len(tail)] + suffix
        return lemma

    return mean(guess(row.lemma, row.tags) == row.form for row in tested)


def predict(paths: list[Path], folder: str) -> None:
    rows, scores = [], []
    for path in paths:
        morphology, run = induce(path, folder)
        tested = list(read_gold(path.with_name(path.name.replace("-train", "-dev"))).words)
        ours = mean(is_right(morphology, row) for row in tested)
        peer = analogy_score(list(read_gold(path).words), tested)
        scores.append((ours, peer, analysed_share(morphology, tested)))
        lines = Path(folder, f"{path.stem}.crs").read_text("utf-8").count("\n")
        figures = [
            f"{lines:,}",
            f"{size(morphology):,}",
            f"{run.seconds:.0f}",
            f"{run.megabytes:.0f}",
        ]
        rows.append([path.stem.removesuffix("-train"), *(f"{x:.1%}" for x in scores[-1]), *figures])
        print(*rows[-1], file=sys.stderr)
    rows.append(
        ["mean", *(f"{mean(each):.1%}" for each in zip(*scores, strict=True)), "", "", "", ""]
    )
    scored = ["First form right", "Analogy", "First lemma right"]
    print_table(["Language", *scored, "Lines", "Characters", "Seconds", "MB"], rows)


def again(names: list[str], folder: str) -> None:
    rows = []
    for name in names:
        written, tables = crs.load(name, installed=False), Path(folder, f"{name}.tsv")
        lemmas = list(workbench_of(written).interpreter.description.dictionary)
        written.export("unimorph", tables, lemmas=lemmas, depth=0)
        induced, run = induce(tables, folder)
        counts = (sum(1 for _ in read_gold(tables).words), size(written), size(induced))
        figures = [f"{counts[2] / counts[1]:.1f}", f"{run.seconds:.0f}", f"{run.megabytes:.0f}"]
        rows.append([name, *(f"{count:,}" for count in counts), *figures])
        print(*rows[-1], file=sys.stderr)
    print_table(["Grammar", "Rows", "Written", "Induced", "Ratio", "Seconds", "MB"], rows)


def main(arguments: list[str]) -> None:
    if not arguments:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        if arguments[0] == "--again":
            again(arguments[1:], folder)
            return
        for path in map(Path, arguments):
            predict(sorted(path.glob("*-train.tsv")) if path.is_dir() else [path], folder)


if __name__ == "__main__":
    main(sys.argv[1:])
