"""Why a phrase, or a loosely worded request, has its forms or has none."""

from __future__ import annotations

from crs.base.characters import listed, printable, without_accents
from crs.explain.why.inquiry import Explanation, explain
from crs.language.reading.features import Cell
from crs.lookup.readings import GUESS
from crs.phrases.requests import Requests


def explain_request(
    requests: Requests, lemma: str, requested: Cell, form: str | None
) -> Explanation:
    """For a phrase or a frozen word, its forms and each word's role; else as for any lemma."""
    interpreter = requests.words.entries(False).rules()
    phrase = requests.phrase(lemma, requested)
    roles = requests.roles(lemma, requested)
    if phrase is None and (not roles or roles[0].forms is not None):
        return _explain_word(requests, lemma, requested, form)
    asked = f"{lemma} {{{interpreter.vocabulary.meanings(requested)}}}"
    forms = [each.form for each in requests.inflect(lemma, requested)]
    is_derived = bool(forms) and form in (None, *forms)
    if phrase and not forms:
        reason = f"{asked} has no form: {phrase.obstacle(requested)}"
    elif is_derived:
        reason = f"{asked} gives {listed(forms)}"
    else:
        reason = f"{asked} gives {listed(forms)}, not {form}"
    hints = tuple(f"{each.word}: {each.role}" for each in roles)
    return Explanation(printable(reason), interpreter.description, is_derived, _hints=hints)


def _explain_word(requests: Requests, lemma: str, requested: Cell, form: str | None) -> Explanation:
    """The explanation for the lemma and the cell that a loosely worded request means."""
    words = requests.words
    entries, readings = words.entries(requests.guess), requests.inflect(lemma, requested)
    if not readings or words.lookup.inflect(lemma, requested):
        meant_lemma = (words.lemmas_of(lemma) or [lemma])[0]
        return explain(entries.rules(), meant_lemma, requested, form, entries)
    meant = next((each for each in readings if each.form == form), readings[0])
    spelt = {words.as_typed(x, lemma): x.form for x in words.known(meant.lemma, meant.meanings)}
    if meant.source == GUESS:  # it may have been found by its accents
        spelt = {without_accents(typed): own for typed, own in spelt.items()}
    wanted = form and spelt.get(form, form)
    return explain(entries.rules(), meant.lemma, meant.meanings, wanted, entries)
