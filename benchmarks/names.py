"""How often the first guessed form is right, for names that are in no lexicon.

It also puts men's full names, typed without accents, in the vocative.

python benchmarks/names.py
"""

from __future__ import annotations

import random
import warnings
from collections import defaultdict
from pathlib import Path

import crs
from crs.base.characters import without_accents
from crs.morphology import workbench_of

NAMES = Path(__file__).with_name("unseen-names.tsv")
FULL_NAMES = 300


def main() -> None:
    warnings.simplefilter("ignore")
    czech = crs.load("czech", installed=False)
    results: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for line in NAMES.read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            continue
        kind, lemma, meanings, right = line.split("\t")
        if not workbench_of(czech).lookup.engine.knows(lemma):
            forms = czech.synth(lemma, meanings, guess=True)
            results[kind, meanings].append(bool(forms) and forms[0] in right.split("/"))
    for kind, surnames in (("bundled", bundled(czech, "surname")), ("unseen", unseen_surnames())):
        results[f"men without accents, {kind} surnames", "voc"] = unaccented(czech, surnames)
    for (kind, meanings), hits in results.items():
        print(f"{kind}\t{meanings}\t{sum(hits)} of {len(hits)}\t{sum(hits) / len(hits):.1%}")


def bundled(czech: crs.Morphology, kind: str) -> list[tuple[str, str]]:
    """The lexicon's men's names of a kind, each with its vocative."""
    description = workbench_of(czech).interpreter.description
    return [
        (lemma, forms[0])
        for lemma, labels in description.dictionary.items()
        if any({kind, "masc"} <= description.patterns[label].inherent for label in labels)
        for forms in [czech.synth(lemma, [kind, "masc", "sg", "voc"])]
        if forms
    ]


def unseen_surnames() -> list[tuple[str, str]]:
    rows = (line.split("\t") for line in NAMES.read_text(encoding="utf-8").splitlines())
    return [(row[1], row[3].split("/")[0]) for row in rows if row[::2] == ["men", "masc,sg,voc"]]


def unaccented(czech: crs.Morphology, surnames: list[tuple[str, str]]) -> list[bool]:
    """Whether each of some seeded full names gets its vocative when it loses its accents."""
    choose, given, hits = random.Random(0), bundled(czech, "given"), list[bool]()
    while len(hits) < FULL_NAMES:
        name, right = map(" ".join, zip(choose.choice(given), choose.choice(surnames), strict=True))
        if without_accents(name) != name:
            forms = czech.synth(without_accents(name), "voc", guess=True)
            hits.append(bool(forms) and without_accents(forms[0]) == without_accents(right))
    return hits


if __name__ == "__main__":
    main()
