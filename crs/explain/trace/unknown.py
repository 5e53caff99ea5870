"""Why a word has no reading: the entries that would give it one, and what the dictionary has."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

from crs.base.characters import listed
from crs.core.rewriting import State
from crs.core.system import System
from crs.errors import LimitError
from crs.explain.proofs.prover import Derivation
from crs.explain.why.candidates import Likelihood, PossibleEntries
from crs.explain.why.obstacles import clash_text
from crs.explain.why.repairs import Repair, TrialRun
from crs.lookup.interpreter import Interpreter
from crs.lookup.words import Lookup

_MOST_MISSES = 3


class Unknown:
    """One spelling of a word that has no reading. `count` entries would give it one."""

    def __init__(
        self, interpreter: Interpreter, form: str, likelihood: Likelihood | None = None
    ) -> None:
        self._interpreter = interpreter
        self._description = interpreter.description
        self._form = form
        self._search = PossibleEntries(interpreter, form, likelihood=likelihood)
        self._bound = self._search.listed
        self._candidates = self._bound or self._search.entries
        self.count = len(self._candidates)

    @property
    def meets_an_entry(self) -> bool:
        return any(self._description.labels(each.lemma) for each in self.misses)

    @cached_property
    def misses(self) -> list[Derivation]:
        """A failed analysis for each of the likeliest lemmas."""
        likeliest = self._search.analyses(self._candidates[:_MOST_MISSES])
        return [*self._pruned, *likeliest][:_MOST_MISSES]

    @cached_property
    def _pruned(self) -> list[Derivation]:
        """An analysis that would reach an entry of D but for a clash, as far as that clash."""
        system = self._description.system
        if self._bound or not system.category_of:
            return []
        lenient = replace(self._description, system=System(system.rules, {}, system.boundary))
        try:
            hits = Interpreter(lenient).entries(self._form)
        except LimitError:  # clashes may be all that keeps the search small
            return []
        entries = [State(word, label, cell) for word, label, cells in hits for cell in cells]
        if not entries:
            return []
        trial = TrialRun(self._description, min(entries, key=self._search.rank), self._form)
        found = trial.repaired(Repair("meanings clash", allows_clashes=True)).derivation()
        return [self._as_far_as_clash(found.reversed())] if found else []

    def _as_far_as_clash(self, analysis: Derivation) -> Derivation:
        clash = self._description.system.clash
        unified = takewhile(lambda step: not clash(step.state.meanings), analysis.steps)
        return analysis._replace(steps=analysis.steps[: len(list(unified)) + 1])

    def reasons(self) -> list[str]:
        """Why there is no reading, and why it is no underlying form or compound either."""
        if self._bound:
            return [f"{self._form} has no reading: it is bound, and stands only in a compound."]
        return [
            self._main_reason(),
            *self._as_underlying(),
            *self._as_compound(),
            *self._as_hyphenated(),
        ]

    def _main_reason(self) -> str:
        """One sentence: a clash on the way to an entry, or the lemmas that D lacks."""
        opening = f"{self._form or 'The empty word'} has no reading"
        for analysis in self._pruned:
            if clash := self._description.system.clash(analysis.end.meanings):
                cause = clash_text(self._description, clash)
                return f"{opening}: {analysis.lemma} is an entry, but on the way to it {cause}."
        if not self._candidates and self._description.phonology:
            return f"{opening}: the tables and sound rules would give it to no lemma."
        if not self._candidates:
            return f"{opening}: no rules lead back from it to any pattern."
        lemmas = listed((entry.word for entry in self._candidates), "or", 4)
        return f"{opening}: it could come from {lemmas}, but D has none with a fitting pattern."

    def _as_underlying(self) -> list[str]:
        phonology = self._description.phonology
        with suppress(LimitError):
            if phonology and self._interpreter.without_phonology.readings(self._form):
                surface = listed(phonology.surface(self._form), "or")
                return [f"It is an underlying form, which the sound rules turn into {surface}."]
        return []

    def _as_compound(self) -> list[str]:
        if not self._description.settings.compounds:
            return []
        for end in range(len(self._form) - 1, 1, -1):
            first, rest = self._form[:end], self._form[end:]
            if self._interpreter.readings(first):
                return [f"Nor is it a compound: {first} is known, but does not join with {rest}."]
        return ["Nor is it a compound: it starts with no known word."]

    def _as_hyphenated(self) -> list[str]:
        lookup = Lookup(self._interpreter)
        parts = (part for _, part, _ in lookup.hyphen_splits(self._form))
        unknown = [part for part in parts if not lookup.analyze(part)]
        return [f"It would inflect as its part {part}, which has none." for part in unknown[:1]]
