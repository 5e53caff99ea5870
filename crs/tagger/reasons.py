"""Why a reading was chosen: the weights that set it above its best rival, in words.

The logarithm of the odds between two candidates is a sum: of each clue's weight for the one less
its weight for the other, and of the support from the words on each side. We add these up by the
word that they speak of, and name the largest.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from crs.base import display
from crs.lookup.readings import GUESS, Reading
from crs.tagger.choosing import Choices, runs_of
from crs.tagger.features import values_of
from crs.tagger.lattice import MARGIN, Beliefs, Lattice
from crs.tagger.model import UNIT, Model
from crs.tagger.weights import Evidence
from crs.tagger.wording import (
    Rivalry,
    of_frequency,
    of_itself,
    of_linked_word,
    of_missing_word,
    of_whole_text,
)
from crs.tagger.words import Candidate, Word

Derivation = Callable[[Reading], str]
_MOST_REASONS = 3
# A reason is named if it has this share of the strongest one's weight.
_WORTH_NAMING = 0.2
_TINY = 1e-300
_FREQUENCY = "frequency"


class Rival(NamedTuple):
    reading: Reading
    probability: float


class Reason(NamedTuple):
    """One thing that spoke for a reading.

    `factor` is how many times likelier this makes the chosen reading than its best rival.
    """

    text: str
    factor: float


class Choice(NamedTuple):
    """Why a word got its reading. `rivals` come likeliest first, so the first is the chosen one."""

    form: str
    rivals: list[Rival]
    reasons: list[Reason]
    derivation: str

    def __repr__(self) -> str:
        return display.drawn(self, "text").rstrip("\n")


def explain(choices: Choices, place: int, derivation: Derivation) -> Choice:
    """Weigh a word's sentence again, and keep the evidence this time."""
    model, favour = choices.model, choices.favours.get(place)
    for words, _ in runs_of(choices.words):
        if place < len(words):
            break
        place -= len(words)
    lattice = Lattice([words])
    evidence, beliefs = model.judge(lattice)
    at, word = place + MARGIN, words[place]
    own = range(lattice.first[at], lattice.first[at] + len(word.readings))
    if favour:
        beliefs.probability[own] = favour.applied(word, beliefs.probability[own].tolist())
    chosen = lattice.likeliest(beliefs.probability)
    ranked = sorted(own, key=lambda each: (each != chosen[at], -beliefs.probability[each]))
    candidates = [word.candidates[each - own.start] for each in ranked]
    rivals = [
        Rival(candidate.reading, float(beliefs.probability[each]))
        for candidate, each in zip(candidates, ranked, strict=True)
    ]
    reasons = []
    if len(ranked) > 1:
        weights = _weights(model, evidence, beliefs, ranked[0], ranked[1])
        ranks = chosen - lattice.first
        others = [(x, x.candidates[r]) for x, r in zip(words, ranks[MARGIN:], strict=False)]
        reasons = _worded(weights, Rivalry(*candidates[:2]), at, others)
        if favour and rivals[1].reading.lemma != favour.lemma:
            reasons.insert(0, Reason(of_whole_text(favour.lemma), favour.factor))
    reading = rivals[0].reading
    return Choice(word.form, rivals, reasons, derivation(reading))


def _weights(
    model: Model, evidence: Evidence, beliefs: Beliefs, winner: int, loser: int
) -> dict[int | str, dict[str, float]]:
    """Log-odds by the word that they come from, or the link that found none; then by link."""
    lattice = evidence.lattice
    at = int(lattice.word_of[winner])
    pair = np.searchsorted(lattice.rivals, [winner, loser])
    weights: dict[int | str, dict[str, float]] = defaultdict(lambda: defaultdict(float))

    def add(link: str, weight: float) -> None:
        linked = int(evidence.links[link][at])
        source = linked if lattice.words[linked].readings else link
        weights[source][link] += weight / model.temperature

    ours, theirs = evidence.priors()[pair].tolist()
    weights[_FREQUENCY]["it"] = (ours - theirs) / model.temperature
    for clue, slots in zip(evidence.clues, evidence.slots(), strict=True):
        ours, theirs = model.second.take(slots[pair]).tolist()
        links = [term.partition(".")[0] for term in clue.split() if "." in term]
        found = [link for link in links if evidence.links[link][at]]
        add((found or links or ["it"])[0], (ours - theirs) * UNIT)
    for link, support in (("last", beliefs.left), ("next", beliefs.right)):
        add(link, math.log(support[winner] + _TINY) - math.log(support[loser] + _TINY))
    return weights


def _worded(
    weights: dict[int | str, dict[str, float]],
    rivalry: Rivalry,
    at: int,
    chosen: list[tuple[Word, Candidate]],
) -> list[Reason]:
    """The strongest weights as reasons. Those that read alike are added up."""
    totals: dict[str, float] = defaultdict(float)
    for source, by_link in weights.items():
        if source == _FREQUENCY:
            text = of_frequency(rivalry)
        elif isinstance(source, str):
            text = of_missing_word(rivalry, source)
        elif source == at:
            text = of_itself(rivalry, rivalry.winner.reading.source == GUESS)
        else:
            links = sorted(by_link, key=lambda link: -by_link[link])
            word, other = chosen[source - MARGIN]
            cases = {values_of(x.tags).get("Case") for x in word.candidates if x.upos == other.upos}
            text = of_linked_word(rivalry, other, len(cases) > 1, links, source < at)
        totals[text] += sum(by_link.values())
    strongest = sorted(totals.items(), key=lambda item: -item[1])[:_MOST_REASONS]
    least = max(_WORTH_NAMING * strongest[0][1], 0.05)
    return [Reason(text, math.exp(weight)) for text, weight in strongest if weight >= least]
