"""Guessing Czech forms by analogy and by search, with a fifth of the lexicon withheld.

    python benchmarks/guessing.py TREEBANK.conllu ...

A guess is right if it has the treebank's lemma, part of speech, case and number, and for a noun its
gender. Lemmas that begin alike are withheld together, so that no word is guessed from its own kin.
"""

from __future__ import annotations

import sys
import time
import zlib
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from timing import print_table

import crs
from crs.learn.guess.analogy import by_analogy
from crs.learn.guess.ending_index import precedents_of
from crs.learn.guess.forms import FormGuesser
from crs.learn.guess.model import GuessModel
from crs.learn.guess.search import by_search
from crs.morphology import workbench_of

OPEN_CLASSES = {"NOUN": "NOUN", "PROPN": "NOUN", "ADJ": "ADJ", "VERB": "VERB", "ADV": "ADV"}


class Word(NamedTuple):
    form: str
    lemma: str
    tags: frozenset[str]


def words_of(path: Path) -> list[Word]:
    words = []
    for row in (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()):
        if row[0].isdigit() and row[3] in OPEN_CLASSES and row[1].isalpha():
            names = ("Case=", "Number=", "Gender=") if "N" in row[3] else ("Case=", "Number=")
            tags = [tag for tag in row[5].split("|") if tag.startswith(names) and "," not in tag]
            if "Foreign" not in row[5] and "Abbr" not in row[5]:
                words.append(Word(row[1], row[2], frozenset([OPEN_CLASSES[row[3]], *tags])))
    return words


def is_withheld(lemma: str) -> bool:
    return zlib.crc32(lemma.lower()[:4].encode()) % 5 == 0


def scores(czech: crs.Morphology, guesser: FormGuesser, words: list[Word]) -> list[str]:
    start = time.process_time()
    guesses = [guesser.readings(word.form) for word in words]
    seconds = time.process_time() - start
    found = first = 0
    for word, readings in zip(words, guesses, strict=True):
        own = [each for each in readings if each.lemma.lower() == word.lemma.lower()]
        tags = (czech.tag(each, "ud").replace("PROPN", "NOUN").split("|") for each in own)
        found += any(map(word.tags.issubset, tags))
        first += bool(own) and own[0] is readings[0]
    count, size = len(words), sum(map(len, guesses))
    shares = [f"{found / count:.1%}", f"{first / count:.1%}"]
    return [*shares, f"{size / count:.1f}", f"{1000 * seconds / count:.2f}"]


def main() -> None:
    czech = crs.load(installed=False)
    counts = Counter(word for path in sys.argv[1:] for word in words_of(Path(path)))
    lemmas = {word: {each.lemma for each in czech.analyze(word.form)} for word in counts}
    unknown = [word for word in counts if not lemmas[word]]
    rare = [word for word, count in counts.items() if count == 1 and len(word.form) > 4]
    withheld = [w for w in rare if w.lemma in lemmas[w] and all(map(is_withheld, lemmas[w]))]
    interpreter = workbench_of(czech).interpreter
    for lemma in list(filter(is_withheld, interpreter.description.dictionary)):
        del interpreter.description.dictionary[lemma]
    precedents = precedents_of(interpreter)
    assert precedents is not None
    proposers = {
        "analogy": by_analogy(precedents),
        "search": by_search(interpreter, GuessModel(interpreter.description)),
    }
    rows = [
        [f"{len(words):,} {kind}", name, *scores(czech, FormGuesser(proposer, {}), words)]
        for kind, words in (("unknown", unknown), ("withheld", withheld))
        for name, proposer in proposers.items()
    ]
    print_table(["Words", "by", "right among them", "first lemma right", "readings", "ms"], rows)


if __name__ == "__main__":
    main()
