"""A few words to try first, found in any morphology."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from crs.errors import LimitError
from crs.language.description import Description
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading

_EXAMPLES = 5
_CANDIDATES = 40


def forms_of(interpreter: Interpreter, lemma: str, label: str) -> list[Reading]:
    """An entry's forms. One that has no end goes round its cycles once."""
    laps = 1 if label in interpreter.forward.cyclic_labels else None
    return interpreter.entry_paradigm(lemma, label, laps=laps)


def examples_of(description: Description, lemmas: Iterable[str]) -> list[Reading]:
    """One form each of words with different patterns, the parts of speech taking turns."""
    interpreter = Interpreter(description)
    by_kind: dict[tuple[str, ...], list[tuple[str, str]]] = {}
    for lemma, label in islice(_typical_entries(description, lemmas), _CANDIDATES):
        kind = tuple(description.features.ordered(description.patterns[label].inherent)[:1])
        by_kind.setdefault(kind, []).append((lemma, label))
    turns = [(turn, entry) for kind in by_kind.values() for turn, entry in enumerate(kind)]
    turns.sort(key=lambda pair: pair[0])
    forms = (_telling_form(interpreter, *entry) for _, entry in turns)
    return list(islice(filter(None, forms), _EXAMPLES))


def underlying_forms(description: Description, examples: Iterable[Reading]) -> list[str] | None:
    """What the sound rules start from in these examples; None if the grammar has no sounds."""
    if not description.phonology:
        return None
    interpreter, found = Interpreter(description), list[str]()
    for form, lemma, meanings, *_ in examples:
        for label in description.labels(lemma):
            cell = interpreter.completed(label, meanings)
            with suppress(LimitError):
                found += islice(interpreter.underlying_forms(lemma, label, cell, form), 1)
    return found


def _typical_entries(description: Description, lemmas: Iterable[str]) -> Iterator[tuple[str, str]]:
    """One entry of each pattern, the most used first: its model word if it has one."""
    users: dict[str, list[tuple[str, str]]] = {}
    for lemma in lemmas:
        for label in description.labels(lemma):
            users.setdefault(description.patterns[label].cells[0], []).append((lemma, label))
    for pattern, used in sorted(users.items(), key=lambda pair: -len(pair[1])):
        yield next((entry for entry in used if entry[0] == pattern), used[0])


def _telling_form(interpreter: Interpreter, lemma: str, label: str) -> Reading | None:
    """A long form with few meanings, not marked for style, and without its inherent features."""
    description = interpreter.description
    readings = []
    with suppress(LimitError):
        readings = forms_of(interpreter, lemma, label)
    styles = description.features.styles
    plain = [each for each in readings if each.form != lemma and not each.meanings & styles]
    if not plain:
        return None
    best = min(plain, key=lambda each: (len(each.meanings), -len(each.form)))
    own = best.meanings - description.patterns[label].inherent
    return best._replace(meanings=interpreter.vocabulary.meanings(own))
