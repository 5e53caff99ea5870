"""The stepper's answer. The server keeps no state: each question replays the steps so far."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from crs.errors import RequestError
from crs.language.description import Description
from crs.language.notation import rewrite_text, rule_text, state_text
from crs.morphology import Morphology, workbench_of
from crs.playground import answers
from crs.playground.refusals import Json
from crs.render.stepper import Stepper
from crs.render.stepper_view import Offer, Refusal, View

_STEP = re.compile(r"([0-9]{1,9})(?:\.([0-9]{1,9}))?")


def step(
    morphology: Morphology,
    word: str,
    meanings: str | None = None,
    steps: Sequence[str] = (),
    html: bool = False,
) -> Json:
    """Forward from a lemma if there are `meanings`, even none; otherwise backward from a form."""
    stepper = morphology.stepper(word, meanings)
    for typed in steps:
        stepper.step(*_move(typed))
    view, state = stepper.view(), stepper.state
    if refusal := next((each for each in view.history if isinstance(each, Refusal)), None):
        raise RequestError(str(refusal))
    answer: Json = {
        "state": {"word": state.word, "label": state.label, "meanings": list(state.meanings)},
        "solution": view.is_solution,
        "verdict": view.verdict,
        "offers": [_offer(view, each) for each in view.offers],
    }
    if html:
        description = workbench_of(morphology).interpreter.description
        answer["html"] = view.html(with_offers=False)
        answer["misfits"] = list(_misfits(description, stepper, view)) if view.misfits else []
        answer["choices"] = [] if meanings is None else answers.choices(morphology, word, False)
    return answer


def _move(typed: str) -> tuple[int, int | None]:
    if not (parts := _STEP.fullmatch(typed)):
        raise RequestError(f"{typed[:80]!r} is no step; give the `step` of an offer, such as 7.1")
    return int(parts[1]), int(parts[2]) if parts[2] else None


def _offer(view: View, offer: Offer) -> Json:
    number, (rule, _, state) = offer.move.number, offer.cell.step
    changes = ", ".join(change.name for change in offer.cell.changes)
    in_table = f"{rewrite_text(rule)}  by {changes}" if changes else rewrite_text(rule)
    return {
        "step": f"{number}" if offer.way is None else f"{number}.{offer.way}",
        "to": state_text(state, view.features),
        "by": in_table if offer.cell.table else view.offer_text(offer),
    }


def _misfits(description: Description, stepper: Stepper, view: View) -> Iterator[Json]:
    """The other quintuples at the state's label, each with the reason why it does not apply."""
    offered, label = {offer.move.number for offer in view.offers}, stepper.state.label
    tried = [
        number
        for number, rule in enumerate(description.system.rules)
        if label in (rule.continuations if view.is_backward else rule.labels)
        and number not in offered
    ]
    for number in tried:
        stepper.step(number)
    for each in stepper.view().history:
        if isinstance(each, Refusal):
            rule = rule_text(description.system.rules[each.number], view.features)
            yield {"rule": rule, "reason": each.reason}
