"""The states from which a derivation by hand can start."""

from __future__ import annotations

from crs.core import rewriting
from crs.core.rewriting import State
from crs.errors import RequestError
from crs.explain.why.inquiry import labels_of
from crs.explain.why.obstacles import clash_text
from crs.lookup.interpreter import Interpreter


def starts_of(interpreter: Interpreter, word: str, requested: frozenset[str] | None) -> list[State]:
    description = interpreter.description
    system = description.system
    if requested is None:
        return [rewriting.form_state(system, word)]
    starts = [
        rewriting.entry_state(system, word, label, interpreter.completed(label, requested))
        for label in labels_of(interpreter, word)
    ]
    unifiable = [start for start in starts if not system.clash(start.meanings)]
    clash = system.clash(starts[0].meanings)
    if clash and not unifiable:
        raise RequestError(f"{word} cannot have these meanings: {clash_text(description, clash)}")
    return unifiable
