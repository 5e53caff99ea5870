"""Why a lemma with some meanings gives a form, or where the nearest attempt fails."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from crs.base.characters import listed, printable, without_joiners
from crs.base.display import drawn
from crs.errors import LimitError, RequestError
from crs.explain.cells.projection import label_name
from crs.explain.proofs.prover import Proof, Prover
from crs.explain.why import blame
from crs.explain.why.entry import Attempt, EntryInquiry
from crs.explain.why.nearby import folded, nearby_lemmas
from crs.explain.why.repairs import Repair, TrialRun
from crs.explain.why.underived import why_not_derived
from crs.language.description import Description
from crs.lookup.compounds import JOINER
from crs.lookup.endless import first_forms
from crs.lookup.entries import Entries
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS, LEXICON, Reading, note_on
from crs.lookup.words import Lookup


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """True if the form is derived. `reason` is one line; printing gives the full account."""

    reason: str
    _description: Description
    _is_derived: bool = False
    _proofs: Sequence[Proof] = ()
    _attempt: Attempt | None = None
    _hints: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self._is_derived

    def __repr__(self) -> str:
        return drawn(self, "text").rstrip("\n")

    def _repr_html_(self) -> str:
        return drawn(self, "html")


def explain(
    interpreter: Interpreter,
    lemma: str,
    requested: frozenset[str],
    form: str | None,
    entries: Entries | None = None,
) -> Explanation:
    """Why the lemma gives the form or not; with None for the form, why it gives any or none.

    `entries` may guess a pattern, where the dictionary's give no form.
    """
    inquiry = _Inquiry(interpreter, lemma, requested)
    may_guess = entries and entries.guess and not inquiry.has_forms
    if entries and may_guess and (labels := _guessed_labels(entries, lemma, requested)):
        explanation = _as_guessed(interpreter, lemma, labels, requested, form)
    else:
        explanation = inquiry.explain(form)
    return replace(explanation, reason=printable(explanation.reason))


def no_entry(interpreter: Interpreter, word: str) -> str:
    """That a word is no lemma, with the lemmas that it is a form of or is near to."""
    missing = f"there is no entry {word!r}"
    readings = _readings_of(Lookup(interpreter), word)
    lemmas = [each.lemma for each in readings if each.lemma.casefold() != word.casefold()]
    if lemmas and len(lemmas) == len(readings):
        return f"{missing}; it is a form of {listed(lemmas, most=4)}"
    if obstacle := why_not_derived(interpreter, word):
        return f"{missing}: {obstacle}"
    near = nearby_lemmas(word, interpreter.description.dictionary)
    if near:
        return f"{missing}. Did you mean {listed(map(repr, near), 'or')}?"
    return f"{missing}; add it to a lexicon, or try guessing"


def labels_of(interpreter: Interpreter, lemma: str) -> Sequence[str]:
    """The labels of a lemma that must have an entry."""
    if not interpreter.knows(lemma):
        raise RequestError(no_entry(interpreter, lemma))
    return interpreter.labels(lemma)


def _guessed_labels(entries: Entries, lemma: str, requested: frozenset[str]) -> Sequence[str]:
    """Those that synthesis would guess or, if no pattern has the cell, those for a table."""
    labels, source = entries.labels(lemma, entries.cell(lemma, requested), requested.issubset)
    if not labels:
        labels, source = entries.labels(lemma, partial(entries.first_paradigm, lemma))
    return labels if source == GUESS else ()


def _as_guessed(
    interpreter: Interpreter,
    lemma: str,
    labels: Sequence[str],
    requested: frozenset[str],
    form: str | None,
) -> Explanation:
    """The same inquiry in a dictionary that has just the guessed entries."""
    description = replace(
        interpreter.description, dictionary={lemma: tuple(labels)}, formation=None
    )
    explanation = _Inquiry(Interpreter(description), lemma, requested, GUESS).explain(form)
    patterns = listed((" ".join(description.patterns[each].cells) for each in labels), "or")
    return replace(explanation, reason=f"guessed as {patterns}, {explanation.reason}")


def _readings_of(lookup: Lookup, word: str) -> list[Reading]:
    """A word's readings, or none at a limit, since a hint is not worth an error."""
    try:
        return lookup.analyze(word)
    except LimitError:
        return []


class _Inquiry:
    """One request. `source` says where the dictionary's entries for the lemma come from."""

    def __init__(
        self, interpreter: Interpreter, lemma: str, requested: frozenset[str], source: str = LEXICON
    ) -> None:
        self._source = source
        self._interpreter = interpreter
        self._description = interpreter.description
        self._lookup = Lookup(interpreter)
        self._lemma = lemma if interpreter.knows(lemma) else without_joiners(lemma)
        self._requested = requested
        self._request = f"{self._lemma} {{{self._description.features.text(requested)}}}"

    @property
    def has_forms(self) -> bool:
        try:
            return bool(self._lookup.inflect(self._lemma, self._requested))
        except LimitError:
            return True

    def explain(self, form: str | None) -> Explanation:
        try:
            readings = self._lookup.inflect(self._lemma, self._requested)
        except LimitError as limit:
            if form is None:
                return self._endless()
            return self._by_analysis(form, limit)
        wanted = [reading for reading in readings if form in (None, reading.form)]
        if wanted:
            return self._derived(wanted)
        if readings and form is not None:
            return self._other_form(readings, form)
        failed = self._no_form(form)
        return replace(failed, _hints=(*failed._hints, *self._hints_on(form)))

    def _endless(self) -> Explanation:
        """The first forms of a cell that has no last one."""
        readings = first_forms(self._interpreter, self._lemma, self._requested, None)
        if not readings:
            return self._no_form(None)
        return replace(self._derived(readings), _hints=(note_on(readings),))

    def _by_analysis(self, form: str, limit: LimitError) -> Explanation:
        """Decide on one form by analysing it, where synthesis has too many to list."""
        labels = self._interpreter.labels(self._lemma)
        if not labels:
            raise limit
        cells = {self._interpreter.completed(label, self._requested) for label in labels}
        pairs = self._interpreter.readings(form)
        readings = [Reading(form, *p) for p in pairs if p[0] == self._lemma and p[1] in cells]
        if readings:
            return self._derived(readings)
        with suppress(LimitError):
            first = first_forms(self._interpreter, self._lemma, self._requested, None)
            if not first:
                return self._no_form(form)
            failed = self._other_form(first, form)
            return replace(failed, _hints=(*failed._hints, note_on(first)))
        reason = f"{self._request} does not give {form}, whose analysis lacks that reading"
        return Explanation(reason, self._description, _hints=self._hints_on(form))

    def _entries(self, form: str | None) -> list[EntryInquiry]:
        return [
            EntryInquiry(self._interpreter, word, label, self._requested, form)
            for word, label in self._interpreter.lexemes(self._lemma)
        ]

    def _proofs(self, readings: list[Reading]) -> list[Proof]:
        prover = Prover(self._interpreter)
        readings = [each._replace(source=self._source) for each in readings]
        return [proof for each in readings for proof in prover.proofs(each, backward=False)]

    def _gives(self, readings: list[Reading]) -> str:
        return f"{self._request} gives {listed(reading.form for reading in readings)}"

    def _derived(self, readings: list[Reading]) -> Explanation:
        """The form comes out: its proofs, and the rules that had the last word."""
        proofs = self._proofs(readings)
        reason = self._gives(readings)
        derivations = proofs[0]._derivations if proofs and len(readings) == 1 else ()
        is_last = not self._description.phonology.rules  # or else a sound rule may be to blame
        if len(derivations) == 1 and (sounds := derivations[0].sounds) and sounds.applications:
            titles = ", then ".join(each.rule.title for each in sounds.applications)
            reason += f" from {sounds.underlying}, by {titles}"
        elif is_last and len(derivations) == 1 and derivations[0].steps:
            reason += f", last by the rule at {derivations[0].steps[-1].rule.origin.place}"
        return Explanation(reason, self._description, True, proofs)

    def _other_form(self, readings: list[Reading], form: str) -> Explanation:
        """The request has forms, and the wanted one is not among them."""
        reason = f"{self._gives(readings)}, not {form or 'the empty word'}"
        own = [each for each in _readings_of(self._lookup, form) if each.lemma == self._lemma]
        differs_in_case = any(each.form.casefold() == form.casefold() for each in readings)
        # Where the form itself tells what is wrong, a far-fetched repair would only mislead.
        search = blame.for_rule_left_out if own or differs_in_case else blame.for_other_form
        repairs, attempt = self._repairs(form, search)
        if differs_in_case:
            reason += ", which differs in its capitals"
        elif own:
            nearest = min(own, key=lambda each: len(each.meanings ^ readings[0].meanings))
            reason += f", which is {{{nearest.meanings}}}"
        elif not repairs and any(folded(each.form) == folded(form) for each in readings):
            reason += ", which differs in its accents"
        if repairs:
            reason += f": {repairs[0].reason}"
        hints = tuple(f"Also, {each.reason}." for each in repairs[1:])
        hints += self._hints_on(form) if len(own) != 1 else ()
        return Explanation(reason, self._description, False, self._proofs(readings), attempt, hints)

    def _repairs(
        self, form: str, search: Callable[[TrialRun], list[Repair]]
    ) -> tuple[list[Repair], Attempt | None]:
        """Those of the first entry that has any, and the derivation that the best would save."""
        trials = (each.trial for each in self._entries(form))
        for trial in sorted(trials, key=lambda each: not each.outcomes):
            if repairs := search(trial):
                stop = repairs[0].stop
                return repairs, Attempt(trial.as_far_as(stop[0]), stop[1]) if stop else None
        return [], None

    def _hints_on(self, form: str | None) -> tuple[str, ...]:
        """What the wanted form is instead, if it has a reading."""
        readings = _readings_of(self._lookup, form) if form else []
        readings = [each for each in readings if each.lemma == self._lemma] or readings
        readings.sort(key=lambda each: len(each.meanings ^ self._requested))
        names = listed((f"{each.lemma} {{{each.meanings}}}" for each in readings), "or", 4)
        return (f"{form} is {names}.",) if readings else ()

    def _no_form(self, form: str | None) -> Explanation:
        """The failure of the entry that came nearest, with those of the others as hints."""
        failures = sorted((x.failure() for x in self._entries(form)), key=lambda x: x.distance)
        if not failures:
            return self._unlisted()
        nearest, *others = failures
        names = (label_name(self._description, each.attempt.derivation.label) for each in others)
        hints = [f"As pattern {n}: {each.reason}." for n, each in zip(names, others, strict=True)]
        failed = self._failed(nearest.reason)
        return replace(failed, _attempt=nearest.attempt, _hints=(*nearest.hints, *hints))

    def _unlisted(self) -> Explanation:
        """Why a lemma that has no entry of its own gives no form."""
        for attempt in (self._shape, self._compound, self._hyphenated):
            if (explanation := attempt()) is not None:
                return explanation
        return Explanation(no_entry(self._interpreter, self._lemma), self._description)

    def _failed(self, reason: str) -> Explanation:
        return Explanation(f"{self._request} has no form: {reason}", self._description)

    def _shape(self) -> Explanation | None:
        shaped = self._lookup.by_shape(self._lemma)
        if not shaped:
            return None
        meanings = listed((f"{{{each.meanings}}}" for each in shaped), "or")
        return self._failed(f"it has no entry, and by its shape it is only {meanings}")

    def _compound(self) -> Explanation | None:
        """Why a lemma written with + has no form: a part is unknown, or the parts do not join."""
        parts = self._lemma.split(JOINER)
        rules = self._description.settings.compounds
        if not rules or len(parts) < 2 or not all(parts):
            return None
        for part in parts:
            if not self._interpreter.knows(part):
                return self._failed(no_entry(self._interpreter, part))
        bound = self._description.settings.bound
        free = [part for part in parts if not self._is_always(part, bound)]
        head = _Inquiry(self._interpreter, (free or parts)[-1], self._requested).explain(None)
        if not head:
            return replace(head, reason=f"{self._lemma} inflects as its head, and {head.reason}")
        text = self._description.features.text
        allowed = (
            f"{'|'.join(f'{{{text(cell)}}}' for cell in first)}"
            f"{'+' if repeats else ''} followed by "
            f"{'|'.join(f'{{{text(cell)}}}' for cell in last)}"
            for first, repeats, last in rules
        )
        return self._failed(f"its parts make no compound, which is {listed(allowed, 'or')}")

    def _is_always(self, lemma: str, selector: Sequence[frozenset[str]]) -> bool:
        patterns = (self._description.patterns[each] for each in self._interpreter.labels(lemma))
        return all(any(cell <= each.inherent for cell in selector) for each in patterns)

    def _hyphenated(self) -> Explanation | None:
        """Why a hyphenated lemma has no form, by the part that would inflect."""
        parts = [part for _, part, _ in self._lookup.hyphen_splits(self._lemma)]
        if not parts:
            return None
        last, first = parts
        readings = _readings_of(self._lookup, last)
        is_last = not readings or any(map(self._lookup.is_open, readings))
        part = last if is_last else first
        inner = _Inquiry(self._interpreter, part, self._requested).explain(None)
        if inner:
            return self._failed(f"its part {part} has one, but the whole word is read another way")
        return replace(inner, reason=f"{self._lemma} inflects as {part}, and {inner.reason}")
