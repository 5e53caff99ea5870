"""Scoring a morphology on gold data: analysis on a treebank, synthesis on UniMorph's tables.

The scorers see only what a user sees, lemmas, forms and printed tags, and forgive nothing that a
mapping merely understands.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from crs.base.characters import without_accents
from crs.errors import LimitError, RequestError
from crs.gold.readers import GoldWord, ud_features, why_not_ordinary
from crs.lookup.readings import GUESS, Reading
from crs.tags.notations import Notation

FEATURES = ("Case", "Number", "Gender", "Person", "Degree", "Polarity", "VerbForm")
PART_OF_SPEECH = "UPOS"
UNKNOWN_WORD, OTHER_LEMMA, OTHER_FEATURES = "unknown word", "lemma", "features"
UNKNOWN_LEMMA, NO_FORM, OTHER_FORM, REFUSED = "unknown lemma", "no form", "form", "refused"
_REMEMBERED = 100_000


class Miss(NamedTuple):
    """A gold item that is not among our answers, and what we have instead."""

    kind: str
    form: str
    lemma: str
    tags: str
    ours: str


@dataclass
class Score:
    """Counts that add up over files. `counts` has the tallies that each scorer names."""

    counts: Counter[str] = field(default_factory=Counter)
    left_out: Counter[str] = field(default_factory=Counter)
    misses: Counter[Miss] = field(default_factory=Counter)

    def __add__(self, other: Score) -> Score:
        return Score(
            self.counts + other.counts, self.left_out + other.left_out, self.misses + other.misses
        )

    def ratio(self, part: str, whole: str = "scored") -> float | None:
        return self.counts[part] / self.counts[whole] if self.counts[whole] else None

    def misses_by_kind(self) -> dict[str, list[tuple[Miss, int]]]:
        """The commonest kind first, and in each kind the commonest miss."""
        kinds: dict[str, list[tuple[Miss, int]]] = {}
        for miss, count in sorted(self.misses.items(), key=lambda item: (-item[1], item[0])):
            kinds.setdefault(miss.kind, []).append((miss, count))
        return dict(sorted(kinds.items(), key=lambda item: -sum(n for _, n in item[1])))


class _Verdict(NamedTuple):
    counts: dict[str, int]
    miss: Miss | None = None


def score_analysis(
    words: Iterable[GoldWord],
    analyze: Callable[[str], Sequence[Reading]],
    write: Callable[[Reading], str],
    features: Sequence[str] = FEATURES,
    ignore_accents: bool = False,
) -> Score:
    """How often a treebank's reading of an ordinary word is among those that `analyze` lists."""
    spelt = without_accents if ignore_accents else str
    analyze = lru_cache(_REMEMBERED)(analyze)

    @lru_cache(_REMEMBERED)
    def judge(form: str, lemma: str, tags: str) -> _Verdict:
        gold, scored_tags = scored_features(tags, features)
        try:
            readings = analyze(form)
        except LimitError as error:
            return _Verdict({}, Miss(REFUSED, form, lemma, scored_tags, str(error)))
        lemmas = list(dict.fromkeys(reading.lemma for reading in readings))
        distances = [
            differences(gold, ud_features(write(reading)))
            for reading in readings
            if spelt(reading.lemma) == spelt(lemma)
        ]
        counts = {"covered": int(bool(readings)), "lemma found": int(bool(distances))}
        if readings and readings[0].source == GUESS:
            counts |= {"guessed": 1, "guessed lemmas": len(lemmas)}
        elif readings:
            counts |= {"known": 1, "lemmas": len(lemmas), "readings": len(readings)}
        if not all(distances):
            return _Verdict({**counts, "found": 1})
        if distances:
            kind, ours = OTHER_FEATURES, min(distances, key=len)
        else:
            kind, ours = OTHER_LEMMA if readings else UNKNOWN_WORD, lemmas
        return _Verdict(counts, Miss(kind, form, lemma, scored_tags, ", ".join(ours)))

    return _tally(words, why_not_ordinary, judge)


def score_synthesis(
    rows: Iterable[GoldWord],
    inflect: Callable[[str, str], Sequence[Reading]],
    knows: Callable[[str], bool],
    skipped_tags: Sequence[str] = (),
    ignore_accents: bool = False,
    *,
    has_phrases: bool = False,
) -> Score:
    """How often a row's form is among those that `inflect` gives for its lemma and tags.

    Forms of several words count only for a morphology that `has_phrases` in its cells.
    """
    spelt = without_accents if ignore_accents else str

    def why_unscorable(row: GoldWord) -> str:
        if not row.form:
            return "gaps"
        if len(row.form.split()) > 1 and not has_phrases:
            return "of several words"
        tags = {tag for choice in Notation().split(row.tags.upper()) for tag in choice}
        return next((f"tagged {tag}" for tag in skipped_tags if tag.upper() in tags), "")

    def judge(form: str, lemma: str, tags: str) -> _Verdict:
        try:
            readings = inflect(lemma, tags)
        except (RequestError, LimitError) as error:
            return _Verdict({}, Miss(REFUSED, form, lemma, tags, str(error)))
        forms = list(dict.fromkeys(reading.form for reading in readings))
        matches = [spelt(each) == spelt(form) for each in forms]
        counts = {
            "covered": int(bool(forms)),
            "guessed": int(bool(forms) and readings[0].source == GUESS),
            "forms": len(forms),
            "found": int(any(matches)),
            "found first": int(any(matches[:1])),
        }
        kind = OTHER_FORM if forms else NO_FORM if knows(lemma) else UNKNOWN_LEMMA
        miss = None if any(matches) else Miss(kind, form, lemma, tags, ", ".join(forms))
        return _Verdict(counts, miss)

    return _tally(rows, why_unscorable, judge)


def _tally(
    words: Iterable[GoldWord],
    why_left_out: Callable[[GoldWord], str],
    judge: Callable[[str, str, str], _Verdict],
) -> Score:
    score = Score()
    for word in words:
        if reason := why_left_out(word):
            score.left_out[reason] += 1
            continue
        verdict = judge(word.form, word.lemma, word.tags)
        score.counts.update(verdict.counts, scored=1)
        if verdict.miss:
            score.misses[verdict.miss] += 1
    return score


def scored_features(tags: str, features: Sequence[str]) -> tuple[dict[str, frozenset[str]], str]:
    """Those of a word's features that must agree, and the same as text."""
    names = ["" if name == PART_OF_SPEECH else name for name in features]
    gold = {name: values for name, values in ud_features(tags).items() if name in names}
    return gold, "|".join(_spelt(name, values) for name, values in gold.items())


def differences(gold: dict[str, frozenset[str]], ours: dict[str, frozenset[str]]) -> list[str]:
    """Our value of each gold feature that we lack, or in which none of gold's values is ours."""
    return [
        _spelt(name, ours[name]) if name in ours else f"no {name or PART_OF_SPEECH}"
        for name, values in gold.items()
        if values.isdisjoint(ours.get(name, ()))
    ]


def _spelt(name: str, values: frozenset[str]) -> str:
    return f"{name}={','.join(sorted(values))}".removeprefix("=")
