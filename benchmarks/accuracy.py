"""Measure the Czech morphology: its recall on gold data, and the noise that comes with it.

    python benchmarks/accuracy.py TREEBANK.conllu TABLE.unimorph.tsv --learned LEXICON.tsv

LEXICON.tsv comes from `crs learn --hunspell cs_CZ -o LEXICON.tsv`. The module wordfreq, the program
hunspell and its Czech dictionary must be installed. Files of one kind are scored together. The exit
status is 1 if a figure misses its goal.
"""

from __future__ import annotations

import argparse
import random
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import crs
from crs.base.characters import without_accents
from crs.gold.evaluation import Score, score_analysis, score_synthesis
from crs.gold.readers import UD, UNIMORPH, GoldWord, is_ordinary, read_gold
from crs.morphology import workbench_of

# The tags of these rows are shifted in the Czech tables of CoNLL-SIGMORPHON 2017.
UNSCORABLE_TAGS = ("FUT", "V.CVB")
LETTERS = "aábcčdďeéěfghiíjklmnňoóprřsštťuúůvyýzž"
SPELLING = frozenset(f"{LETTERS}qwxäöü-")
COMMONEST = 20_000
BUNDLED, LEARNED = "bundled lexicon", "with the learned lexicon"


class Figure(NamedTuple):
    """A percentage or a mean, which should reach `least` or stay below `under`."""

    title: str
    part: int
    whole: int
    least: float | None = None
    under: float | None = None
    is_mean: bool = False

    @property
    def value(self) -> float:
        return self.part / self.whole * (1 if self.is_mean else 100) if self.whole else float("nan")

    @property
    def is_met(self) -> bool:
        reaches = self.least is None or self.value >= self.least
        return reaches and (self.under is None or self.value < self.under)

    def __str__(self) -> str:
        unit = "" if self.is_mean else "%"
        goal = (
            f"≥ {self.least}{unit}" if self.least else f"< {self.under}{unit}" if self.under else ""
        )
        verdict = "" if not goal else "met" if self.is_met else "MISSED"
        counts = f"{self.part:,} / {self.whole:,}"
        return f"{self.title:66}{self.value:6.2f}{unit:1} {counts:>19}  {goal:8} {verdict}".rstrip()


class Hunspell(NamedTuple):
    dictionary: str

    def rejected(self, words: Iterable[str]) -> set[str]:
        command = ["hunspell", "-d", self.dictionary, "-i", "utf-8", "-L"]
        # Hunspell fails on a letter that its dictionary's encoding lacks.
        words = set(words)
        foreign = {word for word in words if not SPELLING.issuperset(word.lower())}
        text = "".join(f"{word}\n" for word in words - foreign)
        try:
            run = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
        except OSError as error:
            raise crs.CrsError(f"cannot run hunspell: {error.strerror}") from None
        if run.returncode or run.stderr:
            raise crs.CrsError(f"hunspell failed: {run.stderr.strip()[:300]}")
        return foreign.union(run.stdout.splitlines())


def analysis_score(morphology: crs.Morphology, words: list[GoldWord], guess: bool) -> Score:
    return score_analysis(
        words,
        lambda word: morphology.analyze(word, guess=guess),
        lambda reading: morphology.tag(reading, UD),
    )


def recall(setups: dict[str, crs.Morphology], words: list[GoldWord]) -> Iterator[Figure]:
    goals = {(BUNDLED, False): 98, (LEARNED, False): 99, (LEARNED, True): 99.4}
    for name, morphology in setups.items():
        for guess in (False, True):
            counts = analysis_score(morphology, words, guess).counts
            title = f"gold reading among ours, {name}" + (", --guess" if guess else "")
            yield Figure(title, counts["found"], counts["scored"], goals.get((name, guess)))


def ambiguity(setups: dict[str, crs.Morphology], words: list[GoldWord]) -> Iterator[Figure]:
    tokens = [word.form for word in words if is_ordinary(word)]
    for name, morphology in setups.items():
        lemmas = {form: {each.lemma for each in morphology.analyze(form)} for form in tokens}
        for unit, forms in (("token", tokens), ("distinct word", lemmas)):
            sizes = [len(lemmas[form]) for form in forms if lemmas[form]]
            title = f"lemmas a known {unit}, {name}"
            yield Figure(title, sum(sizes), len(sizes), under=1.5, is_mean=True)


def acceptance(morphology: crs.Morphology, hunspell: Hunspell) -> Iterator[Figure]:
    """Every distinct standard form, but for names and abbreviations, which hunspell lacks."""
    interpreter = workbench_of(morphology).interpreter
    styles = interpreter.description.features.styles
    patterns = interpreter.description.patterns
    nouns, finite = set(), set()
    for lemma, labels in interpreter.description.dictionary.items():
        wanted = [x for x in labels if patterns[x].inherent.isdisjoint(("adj", "adv", "prop"))]
        for reading in (x for label in wanted for x in interpreter.entry_paradigm(lemma, label)):
            if not styles.isdisjoint(reading.meanings):
                continue
            if "noun" in reading.meanings and reading.meanings.isdisjoint(("prop", "abbr")):
                nouns.add(reading.form)
            elif "verb" in reading.meanings and "VerbForm=Fin" in morphology.tag(reading, UD):
                finite.add(reading.form)
    # The dictionary lacks kupuju, though it is as standard as kupuji.
    finite -= {form[:-1] + "u" for form in finite if form.endswith("ji")}
    for name, forms in (("noun", nouns), ("finite verb", finite)):
        accepted = forms - hunspell.rejected(forms)
        yield Figure(f"standard {name} forms that hunspell accepts", len(accepted), len(forms), 98)


def commonest(morphology: crs.Morphology, hunspell: Hunspell) -> Iterator[Figure]:
    """The commonest forms that hunspell accepts, which the frequency list has in lower case."""
    import wordfreq

    listed = wordfreq.top_n_list("cs", 3 * COMMONEST, "large")
    rejected = hunspell.rejected(listed)
    forms = [word for word in listed if word.isalpha() and word not in rejected][:COMMONEST]
    unknown = [word for word in forms if not morphology.analyze(word)]
    yield Figure("commonest forms that are unknown", len(unknown), len(forms))
    unknown = [
        word
        for word in unknown
        if not morphology.analyze(word.upper())
        and wordfreq.word_frequency(word, "en") < wordfreq.word_frequency(word, "cs") / 2
    ]
    title = "the same without known names and English words"
    yield Figure(title, len(unknown), len(forms), under=0.3)


def misspelt(word: str, chance: random.Random) -> str:
    """One slip: a letter lost, added, changed, swapped with the next, or robbed of its accent."""
    at = chance.randrange(len(word))
    before, letter, after = word[:at], word[at], word[at + 1 :]
    other = chance.choice(LETTERS)
    slips = (after, other + letter + after, other + after, after[:1] + letter + after[1:])
    return before + chance.choice([*slips, without_accents(letter) + after])


def misspellings(
    setups: dict[str, crs.Morphology], words: list[GoldWord], hunspell: Hunspell, seed: int
) -> Iterator[Figure]:
    """Three slips in each distinct ordinary word, of which hunspell's rejects are kept."""
    chance = random.Random(seed)
    forms = sorted({word.form.lower() for word in words if is_ordinary(word)})
    slips = {misspelt(form, chance) for form in forms for _ in range(3)}
    rejected = sorted(hunspell.rejected(slips.difference(forms)))
    for name, morphology in setups.items():
        read = sum(bool(morphology.analyze(word)) for word in rejected)
        yield Figure(f"misspellings with a reading, {name}", read, len(rejected), under=2)


def synthesis(setups: dict[str, crs.Morphology], rows: list[GoldWord]) -> Iterator[Figure]:
    def inflecting(morphology: crs.Morphology) -> Callable[[str, str], list[crs.Reading]]:
        return lambda lemma, tags: workbench_of(morphology).inflect(lemma, tags, True, UNIMORPH)

    for name, morphology in setups.items():
        knows = workbench_of(morphology).interpreter.knows
        counts = score_synthesis(rows, inflecting(morphology), knows, UNSCORABLE_TAGS).counts
        scored = counts["scored"]
        yield Figure(f"gold form among ours, {name}, --guess", counts["found"], scored, 95)
        title = f"forms a row, {name}, --guess"
        yield Figure(title, counts["forms"], scored, under=1.5, is_mean=True)


def figures(arguments: argparse.Namespace) -> Iterator[Figure]:
    gold: dict[str, list[GoldWord]] = {UD: [], UNIMORPH: []}
    for path in arguments.files:
        file = read_gold(path)
        gold[file.scheme] += file.words
    setups = {BUNDLED: crs.load("czech", installed=False)}
    if arguments.learned:
        setups[LEARNED] = setups[BUNDLED].with_lexicon(arguments.learned)
    hunspell = Hunspell(arguments.dictionary)
    if gold[UD]:
        yield from recall(setups, gold[UD])
        yield from ambiguity(setups, gold[UD])
        yield from misspellings(setups, gold[UD], hunspell, arguments.seed)
    yield from commonest(setups[BUNDLED], hunspell)
    yield from acceptance(setups[BUNDLED], hunspell)
    if gold[UNIMORPH]:
        yield from synthesis(setups, gold[UNIMORPH])


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", metavar="FILE", nargs="+", help="CoNLL-U or UniMorph")
    parser.add_argument("--learned", metavar="LEXICON", help="a lexicon from `crs learn`")
    parser.add_argument("--dictionary", default="cs_CZ", help="hunspell's name for its dictionary")
    parser.add_argument("--seed", type=int, default=1, help="of the misspellings")
    status = 0
    try:
        for figure in figures(parser.parse_args()):
            print(figure, flush=True)
            status = status if figure.is_met else 1
    except crs.CrsError as error:
        print(error, file=sys.stderr)
        return 2
    return status


if __name__ == "__main__":
    sys.exit(main())
