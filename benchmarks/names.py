"""How often the first guessed form is right, for names that are in no lexicon.

python benchmarks/names.py
"""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

import crs
from crs.morphology import workbench_of

NAMES = Path(__file__).with_name("unseen-names.tsv")


def main() -> None:
    czech = crs.load("czech", installed=False)
    results: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for line in NAMES.read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            continue
        kind, lemma, meanings, right = line.split("\t")
        if not workbench_of(czech).lookup.engine.knows(lemma):
            forms = czech.synth(lemma, meanings, guess=True)
            results[kind, meanings].append(bool(forms) and forms[0] in right.split("/"))
    for (kind, meanings), hits in results.items():
        print(f"{kind}\t{meanings}\t{sum(hits)} of {len(hits)}\t{sum(hits) / len(hits):.1%}")


if __name__ == "__main__":
    main()
