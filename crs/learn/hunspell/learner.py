"""A lexicon from a Hunspell dictionary.

Such a dictionary lists forms and knows no lemmas or meanings. `dutinový/YKRN` accepts an adjective,
its adverb dutinově and the nouns dutinovost and nedutinovost. So each entry's headword, and the
shortest form that each flag adds, is tried as a lemma. It takes the label whose forms agree best
with the whole dictionary (`scoring`), and is kept if it explains forms that nothing has explained.

Three things keep inflected forms from becoming lemmas. Short words go first, so a comparative or
a negative is explained before its turn comes. A form is not tried if the known words that are made
like it are no lemmas (`conventions`). And the entries with no flags go last, the best fit first,
and must explain several forms: pes takes psa, psovi and psy, and leaves nothing for a feminine psa.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

from crs.language.reading.features import Cell
from crs.learn.hunspell.columns import InherentColumns
from crs.learn.hunspell.conventions import NO_LEMMA, Habits
from crs.learn.hunspell.paradigms import FreeParadigms
from crs.learn.hunspell.scoring import Fit, Scales
from crs.learn.hunspell.spelling import DicEntry, SpellingDictionary
from crs.learn.trial_entries import Cells
from crs.learn.writing import is_writable
from crs.lookup.interpreter import Interpreter

_LIKELY_LEMMA = 0.6
_LEAST_SUPPORT, _FIRM_SUPPORT = 0.7, 0.85
# So many new forms make a word, whatever is known of its flags.
_CONVINCING = 3
# The shares of the progress bar.
_EXPANDING, _COMPARING, _FITTING = 0.15, 0.1, 0.75


class Learned(NamedTuple):
    """The new entries, the dictionary's entries that are left over, and counts of its forms."""

    entries: list[tuple[str, Cells]]
    unfitted: list[DicEntry]
    already_known: int
    forms: int
    explained_forms: int


def learn_dictionary(
    interpreter: Interpreter,
    dictionary: SpellingDictionary,
    advance: Callable[[float], None],
) -> Learned:
    """Fit entries to a spelling dictionary's words.

    `advance` is told each share of the work as it is done. The shares add up to 1.
    """
    entries = list(_counted(dictionary, len(dictionary), _EXPANDING, advance))
    listed = {form for entry in entries for form in entry.forms}
    habits = Habits(interpreter, listed)
    habits.count_roles(entries)
    advance(_COMPARING)
    learner = _Learner(interpreter, habits, listed)
    already_known = sum(map(learner.explains, entries))
    flagged = sorted((each for each in entries if len(each.forms) > 1), key=lambda e: len(e.word))
    for entry in _counted(flagged, len(flagged), _FITTING, advance):
        learner.fit_flagged(entry)
    learner.fit_unflagged([entry for entry in entries if len(entry.forms) == 1])
    unfitted = [entry for entry in entries if not learner.explains(entry)]
    return Learned(
        sorted(learner.additions),
        unfitted,
        already_known,
        len(listed),
        len(listed) - len(learner.pending),
    )


def _counted(
    entries: Iterable[DicEntry], count: int, share: float, advance: Callable[[float], None]
) -> Iterator[DicEntry]:
    step = 500
    for number, entry in enumerate(entries, 1):
        yield entry
        if number % step == 0:
            advance(share * step / count)
    advance(share * (count % step) / count if count else share)


class _Learner:
    """Fits the dictionary's entries in turn. `pending` are its forms that have no reading yet."""

    def __init__(self, interpreter: Interpreter, habits: Habits, listed: set[str]) -> None:
        self.additions: set[tuple[str, Cells]] = set()
        self.pending = listed - habits.generated
        self._description = interpreter.description
        self._forward = FreeParadigms(interpreter)
        self._habits = habits
        self._listed = listed
        self._scales = Scales(interpreter, habits, listed)
        self._labels = dict(self._description.dictionary)
        self._possible: dict[Hashable, list[tuple[int, float | None]]] = {}
        self._columns = InherentColumns(self._description)
        self._name_labels = {
            label for lemma, own in self._labels.items() if lemma[:1].isupper() for label in own
        }

    def explains(self, entry: DicEntry) -> bool:
        """Whether most of an entry's forms have a reading."""
        return 2 * len(self.pending.intersection(entry.forms)) < len(entry.forms)

    def fit_flagged(self, entry: DicEntry) -> None:
        own = frozenset(entry.forms)
        tried: set[str] = set()
        # The forms of the best fits, even of those too weak to keep, are not lemmas themselves.
        claimed: set[str] = set()
        for number, chance in self._possible_lemmas(entry):
            lemma, route = entry.forms[number], entry.routes[number]
            is_taken = route and (lemma not in self.pending or lemma in claimed)
            if route in tried or (is_taken and (chance or 0) < _LIKELY_LEMMA):
                continue
            tried.add(route)
            if lemma not in self._labels and self.pending.isdisjoint(own):
                continue
            weighed = self._scales.fits(lemma, route, entry, own)
            fits = self._allowed(lemma, weighed)
            # A town has no plural, but the one that the dictionary gives it is no town either.
            for fit in weighed if lemma[0].isupper() and not route else fits[:1]:
                claimed.update(fit.forms)
            if lemma in self._labels:
                self._add_to_known(lemma, fits, own)
            else:
                self._add_new(lemma, route, entry, fits, chance)

    def fit_unflagged(self, entries: list[DicEntry]) -> None:
        pool = frozenset(entry.forms[0] for entry in entries) & self.pending
        fitted = [
            (word, fits)
            for word in sorted(pool)
            if (fits := self._allowed(word, self._scales.unflagged_fits(word, pool)))
            if fits[0].support >= _FIRM_SUPPORT
        ]
        for word, fits in sorted(fitted, key=lambda pair: -pair[1][0].score):
            new = self._new_forms(fits[0])
            if word in new and len(new) >= _CONVINCING:
                self._add(word, self._columns.cells(word, fits), fits[0], new)

    def _possible_lemmas(self, entry: DicEntry) -> list[tuple[int, float | None]]:
        """The numbers of the forms to try, the headword first, with their chances as lemmas."""
        key = (entry.flags, entry.kind, entry.word[0].isupper(), entry.word[-2:])
        if key not in self._possible:
            chances = {
                number: self._habits.chance_lemma(entry.flags, route, form)
                for number, (form, route) in enumerate(zip(entry.forms, entry.routes, strict=True))
            }
            order = sorted(chances, key=lambda n: (bool(entry.routes[n]), len(entry.forms[n])))
            self._possible[key] = [
                (number, chance)
                for number in order
                if entry.forms[number][0].isupper() == entry.word[0].isupper()
                if (chance := chances[number]) is None or chance >= NO_LEMMA
            ]
        return self._possible[key]

    def _add_new(
        self, lemma: str, route: str, entry: DicEntry, fits: list[Fit], chance: float | None
    ) -> None:
        own = frozenset(entry.forms)
        fits = [fit for fit in fits if fit.support >= _LEAST_SUPPORT]
        if not route and len(own) > _CONVINCING:
            # An indeclinable fits any headword, but this one declines in some way of its own.
            fits = [fit for fit in fits if len(set(fit.forms)) > 1]
        if not fits:
            return
        new = self._new_forms(fits[0])
        if chance is None:
            is_vouched = _route_forms(entry, route) <= set(fits[0].forms)
        else:
            is_vouched = chance >= _LIKELY_LEMMA
        # A lemma that has a reading already may be a chance match of other words' forms.
        is_new = lemma in new or 2 * len(new) >= len(self._listed.intersection(fits[0].forms))
        if len(new & own) >= _CONVINCING or (is_vouched and is_new and new & own):
            self._add(lemma, self._columns.cells(lemma, fits), fits[0], new)
            self._add_homonym(lemma, fits, own)

    def _add_to_known(self, lemma: str, fits: list[Fit], own: frozenset[str]) -> None:
        """Add to a known lemma a part of its paradigm that it lacks, or a homonym."""
        kin = [fit for fit in fits if fit.support >= _LEAST_SUPPORT and self._kin(lemma, fit)]
        if lemma[0].isupper() and lemma in self._description.dictionary:
            return  # the lexicon knows a name better than a flag does
        if kin and not lemma[0].isupper():
            self._extend(lemma, max(kin, key=lambda fit: fit.score + len(self._new_forms(fit))))
        self._add_homonym(lemma, fits, own)

    def _add_homonym(self, lemma: str, fits: list[Fit], own: frozenset[str]) -> None:
        pending = own & self.pending
        for fit in fits if pending else ():
            is_needed = len(pending.intersection(fit.forms)) >= _CONVINCING - 1
            if is_needed and fit.support >= _FIRM_SUPPORT and not self._kin(lemma, fit):
                self._add(lemma, self._columns.cells(lemma, [fit]), fit, self._new_forms(fit))
                return

    def _extend(self, lemma: str, fit: Fit) -> None:
        """Add the cells with meanings that the known entry lacks altogether: `only=comp|sup`."""
        new = self._new_forms(fit)
        if len(new) < _CONVINCING - 1:
            return
        patterns, features = self._description.patterns, self._description.features
        known = self._kin(lemma, fit)
        if patterns[fit.label].inherent not in [patterns[label].inherent for label in known]:
            return
        paradigms = [self._forward.paradigm(lemma, label) for label in known]
        had = features.styles.union(*(cell for each in paradigms for cell, _ in each.cells))
        lacked = [cell - had for cell, number in fit.paradigm.cells if fit.forms[number] in new]
        chosen = frozenset().union(*(cell for cell in lacked if len(cell) == 1))
        if chosen:
            added = {fit.forms[number] for cell, number in fit.paradigm.cells if cell & chosen}
            only = f"only={'|'.join(features.ordered(chosen))}"
            self._add(lemma, (*patterns[fit.label].cells, only), fit, new & added)

    def _kin(self, lemma: str, fit: Fit) -> list[str]:
        """The labels with which a lemma is the same word as with this fit."""
        patterns, unifies = self._description.patterns, self._description.features.unifies
        table, inherent = patterns[fit.label].cells[0], self._inherent(fit)
        return [
            label
            for label in self._labels[lemma]
            if patterns[label].cells[0] == table or unifies(patterns[label].inherent | inherent)
        ]

    def _allowed(self, lemma: str, fits: list[Fit]) -> list[Fit]:
        """Only a word with a capital may be a name, and a lemma must be fit to write.

        A name keeps to the patterns of known names if one will do, though the dictionary may
        decline it as a common word: cs_CZ has the vocative Fuchse for Fuchsi.
        """
        if not is_writable(lemma):
            return []
        if lemma[0].isupper():
            usual = [fit for fit in fits if fit.label in self._name_labels]
            return usual if any(fit.support >= _LEAST_SUPPORT for fit in usual) else fits
        return [fit for fit in fits if not self._columns.is_name(fit.label)]

    def _inherent(self, fit: Fit) -> Cell:
        return self._description.patterns[fit.label].inherent

    def _new_forms(self, fit: Fit) -> set[str]:
        return self.pending.intersection(fit.forms)

    def _add(self, lemma: str, cells: Cells, fit: Fit, new: set[str]) -> None:
        earlier = self._labels.get(lemma, ())
        self.additions.add((lemma, cells))
        self._labels[lemma] = (*earlier, fit.label)
        self.pending -= new


def _route_forms(entry: DicEntry, route: str) -> set[str]:
    """The forms that one route makes; for the headword, all of them."""
    pairs = zip(entry.forms, entry.routes, strict=True)
    return {form for form, own in pairs if own == route or not route}
