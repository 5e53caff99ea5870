"""The states from which a derivation by hand can start."""

from __future__ import annotations

from contextlib import suppress

from crs.core import rewriting
from crs.core.rewriting import State
from crs.errors import LimitError, RequestError
from crs.explain.why.candidates import PossibleEntries
from crs.explain.why.inquiry import labels_of
from crs.explain.why.obstacles import clash_text
from crs.lookup.interpreter import Interpreter


def starts_of(interpreter: Interpreter, word: str, requested: frozenset[str] | None) -> list[State]:
    """A form's underlying forms or, given meanings, the entries of a lemma that can have them."""
    description = interpreter.description
    system = description.system
    if requested is None:
        return [rewriting.form_state(system, each) for each in _underlying(interpreter, word)]
    starts = [
        rewriting.entry_state(system, own, label, interpreter.completed(label, requested))
        for label in labels_of(interpreter, word)
        for own in interpreter.words(word, label)
    ]
    unifiable = [start for start in starts if not system.clash(start.meanings)]
    clash = system.clash(starts[0].meanings)
    if clash and not unifiable:
        raise RequestError(f"{word} cannot have these meanings: {clash_text(description, clash)}")
    return unifiable


def _underlying(interpreter: Interpreter, form: str) -> list[str]:
    """The underlying forms that entries give a form, or likely ones if no entry does."""
    description, found = interpreter.description, []
    if description.phonology:
        with suppress(LimitError):
            known = interpreter.entries(form)
            entries = [State(word, label, cell) for word, label, cells in known for cell in cells]
            entries = entries or PossibleEntries(interpreter, form).entries[:3]
            found = [x for entry in entries for x in interpreter.underlying_forms(*entry, form)]
    return list(dict.fromkeys(found)) or [form]
