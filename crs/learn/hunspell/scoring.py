"""How well a lemma with a label agrees with a spelling dictionary."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from heapq import nlargest
from itertools import compress
from typing import NamedTuple

from crs.learn.guess.cells import marks
from crs.learn.guess.endings import ANY_START, Endings, open_labels
from crs.learn.hunspell.conventions import Habits
from crs.learn.hunspell.paradigms import FreeParadigms
from crs.learn.hunspell.spelling import DicEntry
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.forward import Paradigm

# In the units of a log chance: the worth of a form that is listed, and more if in the same entry.
_LISTED, _OWN = 1.0, 1.5
_UNLIKELY = 1e-5
_MOST_LABELS, _MOST_SHORTLISTED, _ALWAYS_TRIED = 40, 10, 2
_SHORTLIST_ENDING, _PARADIGM_ENDING = 3, 4
_SHORTLIST_MARGIN = 12
# Marked forms are listed or left out all together, so each missing one says less.
_MARKED_LOSS = (1, 0.5, 0.1)


class _Weights(NamedTuple):
    """For each form of a paradigm, what its being listed adds to `base` and to the support."""

    paradigm: Paradigm
    base: float
    gains: list[float]
    supports: list[float]


class Fit(NamedTuple):
    """How well a label suits a lemma. `support` is the listed share of the forms expected there."""

    score: float
    label: str
    paradigm: Paradigm
    forms: list[str]
    support: float


class Scales:
    """Scores labels for a dictionary's words.

    Words that are alike in flags and ending share a shortlist, and each is weighed itself.
    """

    def __init__(self, interpreter: Interpreter, habits: Habits, listed: set[str]) -> None:
        description = interpreter.description
        self._forward = FreeParadigms(interpreter)
        self._patterns = description.patterns
        self._habits = habits
        self._listed = listed
        # No dictionary can list a paradigm that has no end.
        labels = [x for x in open_labels(description) if x not in self._forward.cyclic_labels]
        self._endings = Endings(description.dictionary, labels)
        self._weights: dict[Paradigm, _Weights] = {}
        self._by_ending: dict[tuple[str, str], _Weights | None] = {}
        self._shortlists: dict[Hashable, list[str]] = {}

    def fits(self, lemma: str, route: str, entry: DicEntry, own: frozenset[str]) -> list[Fit]:
        """The labels for one of an entry's forms as a lemma, best first. `own` are its forms."""
        odds = self._habits.table_odds(entry.flags, route, lemma)
        key = (entry.flags, entry.kind, route, lemma[0].isupper(), lemma[-_SHORTLIST_ENDING:])
        if key not in self._shortlists:
            self._shortlists[key] = self._shortlist(lemma, own, odds)
        priors = self._endings.likely(lemma)
        likeliest = nlargest(_ALWAYS_TRIED, priors, key=priors.__getitem__)
        labels = self._taking(lemma, dict.fromkeys([*self._shortlists[key], *likeliest]))
        if not labels:
            labels = self._shortlist(lemma, own, odds)
        log_priors = {x: math.log(priors.get(x, _UNLIKELY)) + odds[x] for x in labels}
        fits = self._weighed(lemma, own, log_priors, self._approximate)
        if fits and self._forward.paradigm(lemma, fits[0].label) is not fits[0].paradigm:
            return self._weighed(lemma, own, log_priors, self._exact)
        return fits

    def unflagged_fits(self, lemma: str, own: frozenset[str]) -> list[Fit]:
        """The same for a word with no flags, which says nothing of its kind."""
        priors = self._endings.likely(lemma)
        likeliest = self._taking(lemma, nlargest(_MOST_LABELS, priors, key=priors.__getitem__))
        return self._weighed(lemma, own, {x: math.log(priors[x]) for x in likeliest}, self._exact)

    def _taking(self, lemma: str, labels: Iterable[str]) -> list[str]:
        return [label for label in labels if self._patterns[label].takes(lemma)]

    def _shortlist(self, lemma: str, own: frozenset[str], odds: Mapping[str, float]) -> list[str]:
        """Go by what all the words of a kind share: the ending and the entry's own forms."""
        priors = self._endings.likely(lemma[0] + ANY_START + lemma[-_SHORTLIST_ENDING:])
        log_priors = {label: math.log(p) + odds[label] for label, p in priors.items()}
        merits: dict[str, float] = {}
        for label in sorted(log_priors, key=log_priors.__getitem__, reverse=True):
            if self._patterns[label].takes(lemma) and (weights := self._approximate(lemma, label)):
                covered = len(own.intersection(weights.paradigm.forms(lemma)))
                merits[label] = log_priors[label] + (_LISTED + _OWN) * covered
                if len(merits) == _MOST_LABELS:
                    break
        enough = max(merits.values(), default=0) - _SHORTLIST_MARGIN
        best = nlargest(_MOST_SHORTLISTED, merits, key=merits.__getitem__)
        return [label for label in best if merits[label] >= enough]

    def _weighed(
        self,
        lemma: str,
        own: frozenset[str],
        log_priors: Mapping[str, float],
        weights_of: Callable[[str, str], _Weights | None],
    ) -> list[Fit]:
        fits = []
        for label, log_prior in log_priors.items():
            if weights := weights_of(lemma, label):
                paradigm, base, gains, supports = weights
                forms = paradigm.forms(lemma)
                found = list(map(self._listed.__contains__, forms))
                score = log_prior + base + sum(compress(gains, found))
                score += _OWN * len(own.intersection(forms))
                fits.append(Fit(score, label, paradigm, forms, sum(compress(supports, found))))
        return sorted(fits, key=lambda fit: -fit.score)

    def _approximate(self, lemma: str, label: str) -> _Weights | None:
        """Those of an earlier lemma with this ending, which rules seldom look beyond."""
        key = (label, lemma[-_PARADIGM_ENDING:])
        if key not in self._by_ending:
            self._by_ending[key] = self._exact(lemma, label)
        weights = self._by_ending[key]
        if weights and not lemma.endswith(weights.paradigm.tail):
            return self._exact(lemma, label)
        return weights

    def _exact(self, lemma: str, label: str) -> _Weights | None:
        paradigm = self._forward.paradigm(lemma, label)
        if not paradigm.cells:
            return None
        weights = self._weights.get(paradigm)
        if weights is None:
            weights = self._weights_of(paradigm)
            if paradigm.tail != lemma:
                self._weights[paradigm] = weights
        return weights

    def _weights_of(self, paradigm: Paradigm) -> _Weights:
        losses, plain = [0.0] * len(paradigm.affixes), [0.0] * len(paradigm.affixes)
        cells = {cell for cell, _ in paradigm.cells}
        filled = set()
        for cell, number in paradigm.cells:
            count = marks(cell, cells)
            # A cell's later variants are less sure than its first.
            chance = self._habits.chance_listed(cell, count) / (2 if cell in filled else 1)
            filled.add(cell)
            loss = -math.log(1 - chance) * _MARKED_LOSS[min(count, 2)]
            losses[number] = max(losses[number], loss)
            plain[number] = max(plain[number], 0 if count else chance)
        expected = sum(plain)
        return _Weights(
            paradigm,
            -sum(losses),
            [loss + _LISTED for loss in losses],
            [chance / expected for chance in plain],
        )
