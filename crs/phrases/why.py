"""Why a phrase, or a loosely worded request, has its forms or has none."""

from __future__ import annotations

from crs.base.characters import listed, printable
from crs.explain.why.inquiry import Explanation, explain
from crs.language.reading.features import Cell
from crs.phrases.requests import Requests


def explain_request(
    requests: Requests, lemma: str, requested: Cell, form: str | None
) -> Explanation:
    entries = requests.words.entries(requests.guess)
    interpreter = entries.rules()
    phrase = requests.phrase(lemma, requested)
    readings = requests.inflect(lemma, requested)
    if phrase is None:
        if not readings or requests.words.lookup.inflect(lemma, requested):
            return explain(
                interpreter,
                (requests.words.lemmas_of(lemma) or [lemma])[0],
                requested,
                form,
                entries,
            )
        meant = next((each for each in readings if each.form == form), readings[0])
        spelt = {
            requests.words.as_typed(each, lemma): each.form
            for each in requests.words.known(meant.lemma, meant.meanings)
        }
        return explain(
            interpreter, meant.lemma, meant.meanings, form and spelt.get(form, form), entries
        )
    asked = f"{lemma} {{{interpreter.vocabulary.meanings(requested)}}}"
    forms = [each.form for each in readings]
    is_derived = bool(forms) and form in (None, *forms)
    if forms:
        reason = f"{asked} gives {listed(forms)}" + f", not {form}" * (not is_derived)
    else:
        reason = f"{asked} has no form: {phrase.obstacle(requested)}"
    roles = tuple(f"{each.word}: {each.role}" for each in phrase.whole.inflected(requested).roles)
    return Explanation(printable(reason), interpreter.description, is_derived, _hints=roles)
