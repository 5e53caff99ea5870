"""A lemma's known forms, and the cells in which an entry gives them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from crs.core.sides import Side
from crs.language.reading.features import Cell
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading

Filter = Callable[[Sequence[Reading]], list[Reading]]
# For each example, the cells in which an entry gives it.
Matches = tuple[frozenset[Cell], ...]

_SAMPLE = 8
_FEW_LABELS = 5


class KnownForm(NamedTuple):
    """A known form. If its meanings are known too, two filters stand for them.

    `narrow` keeps the readings that have those meanings, and `choose` the ones in a whole paradigm
    that a request for them would get.
    """

    form: str
    narrow: Filter | None = None
    choose: Filter | None = None


class KnownLemma(NamedTuple):
    """With `has_phrases`, the grammar itself makes forms of several words."""

    lemma: str
    examples: tuple[KnownForm, ...]
    has_phrases: bool = False

    def is_phrase(self, example: KnownForm) -> bool:
        """Whether a form has more words than its lemma, and so belongs to syntax."""
        return not self.has_phrases and example.form.count(" ") > self.lemma.count(" ")


def writes_spaces(interpreter: Interpreter) -> bool:
    """Whether some rule adds a word."""

    def spaces(side: Side) -> int:
        return sum(piece.count(" ") for piece in side if isinstance(piece, str))

    return any(spaces(x.right) > spaces(x.left) for x in interpreter.description.system.rules)


def matches_of(
    interpreter: Interpreter, word: KnownLemma, labels: Sequence[str]
) -> dict[str, Matches]:
    """For each label that gives any of the examples, the cells in which it gives each.

    Few forms are rewritten backward, for all labels at once. Of a whole table only a sample is,
    and the labels that do well on the sample are then run forward.
    """
    forms = list(dict.fromkeys(example.form for example in word.examples))
    cyclic = interpreter.forward.cyclic_labels
    if len(forms) <= _SAMPLE or not cyclic.isdisjoint(labels):
        found = _backward(interpreter, word.lemma, forms, labels)
    else:
        if len(labels) > _FEW_LABELS:
            sampled = _backward(interpreter, word.lemma, forms[:: len(forms) // _SAMPLE], labels)
            most = max(map(len, sampled.values()), default=0)
            labels = [label for label in labels if 2 * len(sampled.get(label, ())) >= max(1, most)]
        found = {label: _by_form(interpreter.entry_paradigm(word.lemma, label)) for label in labels}
    matches = {label: _matched(word, by_form) for label, by_form in found.items()}
    return {label: matches[label] for label in labels if any(matches.get(label, ()))}


def _backward(
    interpreter: Interpreter, lemma: str, forms: Sequence[str], labels: Sequence[str]
) -> dict[str, dict[str, list[Reading]]]:
    found: dict[str, list[Reading]] = {}
    meanings, dictionary = interpreter.vocabulary.meanings, {lemma: labels}
    for form in forms:
        for _, label, cells in interpreter.backward.entries(form, dictionary):
            found.setdefault(label, []).extend(Reading(form, lemma, meanings(c)) for c in cells)
    return {label: _by_form(readings) for label, readings in found.items()}


def _by_form(readings: list[Reading]) -> dict[str, list[Reading]]:
    by_form: dict[str, list[Reading]] = {}
    for reading in readings:
        by_form.setdefault(reading.form, []).append(reading)
    return by_form


def _matched(word: KnownLemma, forms: Mapping[str, list[Reading]]) -> Matches:
    return tuple(
        frozenset(reading.meanings for reading in (narrow or list)(forms.get(form, [])))
        for form, narrow, _ in word.examples
    )
