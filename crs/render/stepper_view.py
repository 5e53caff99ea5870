"""What a stepper shows: the steps so far, how they stand, and the rules that could come next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crs.characters import counted
from crs.core.rewriting import State
from crs.explain.moves import Move
from crs.language.notation import rewrite_text, rule_text, state_text
from crs.language.reading.features import Features
from crs.render import markup
from crs.render.escaping import xml
from crs.render.rules import side_html, variable_colours

_MOST_OFFERS = 100
_EMPTY = '""'


class Refusal(NamedTuple):
    number: int
    reason: str

    def __str__(self) -> str:
        return f"rule {self.number} {self.reason}"


class Offer(NamedTuple):
    """A move, and the call that makes it."""

    call: str
    move: Move


class View(NamedTuple):
    features: Features
    is_backward: bool
    starts: Sequence[State]
    history: Sequence[Move | Refusal]
    is_solution: bool
    verdict: str
    offers: Sequence[Offer]
    misfits: int

    def lines(self) -> Iterator[str]:
        yield from (state_text(start, self.features) for start in self.starts)
        for event in self.history:
            if isinstance(event, Refusal):
                yield f"✗ {event}"
            else:
                state = state_text(event.step.state, self.features)
                rule = f"rule {event.number}: {rewrite_text(event.step.rule)}"
                yield f"{self._arrow} {state}   {rule}  {_bindings(event)}".rstrip()
        if self.verdict:
            yield f"{self._outcome}: {self.verdict}"
        if self.offers:
            yield self._prompt
        width = max((len(offer.call) for offer in self.offers[:_MOST_OFFERS]), default=0)
        for call, move in self.offers[:_MOST_OFFERS]:
            parts = [rule_text(move.step.rule, self.features), _bindings(move), _label(move)]
            yield f"  {call:<{width}}  {'  '.join(filter(None, parts))}"
        yield from self._remarks()

    def html(self) -> str:
        starts = (markup.fixed(xml(state_text(each, self.features))) for each in self.starts)
        parts = [*map(markup.line, starts), *map(self._event_html, self.history)]
        if self.verdict:
            badge = markup.badge(self._outcome, markup.GREEN if self.is_solution else markup.RED)
            parts.append(markup.line(f"{badge} {xml(self.verdict)}"))
        if self.offers:
            rows = map(self._offer_cells, self.offers[:_MOST_OFFERS])
            parts += [markup.line(self._prompt), markup.grid([], rows)]
        parts += (markup.line(markup.aside(remark)) for remark in self._remarks())
        return markup.display("stepper", *parts)

    @property
    def _arrow(self) -> str:
        return "⇐" if self.is_backward else "⇒"

    @property
    def _outcome(self) -> str:
        return "SOLUTION" if self.is_solution else "dead end"

    @property
    def _prompt(self) -> str:
        return "Analysis goes on after a solution:" if self.is_solution else "Choose the next rule:"

    def _remarks(self) -> Iterator[str]:
        if len(self.offers) > _MOST_OFFERS:
            yield f"… and {counted(len(self.offers) - _MOST_OFFERS, 'more choice')}"
        if self.misfits:
            rules = counted(self.misfits, "other rule" if self.offers else "rule")
            verb = "does" if self.misfits == 1 else "do"
            yield f"{rules} at this label {verb} not fit; step(N) says why."

    def _event_html(self, event: Move | Refusal) -> str:
        if isinstance(event, Refusal):
            return markup.line(f"{markup.badge('✗', markup.RED)} {xml(str(event))}")
        rule, substitution, state = event.step
        word = side_html(rule.left if self.is_backward else rule.right, rule, substitution)
        rest = xml(state_text(state._replace(word=""), self.features))
        rewrite = " → ".join(side_html(side, rule) for side in (rule.left, rule.right))
        how = f"{rewrite}  {_bindings_html(event)}"
        reason = f"{markup.aside(f'rule {event.number}:')} {markup.fixed(how)}"
        return markup.line(f"{markup.fixed(f'{self._arrow} {word}{rest}')} &#8195; {reason}")

    def _offer_cells(self, offer: Offer) -> list[str]:
        rule = offer.move.step.rule
        opening = xml(f"({{{','.join(rule.labels)}}}, {{{self.features.text(rule.meanings)}}}")
        closing = xml(f"{{{','.join(rule.continuations)}}})")
        sides = (side_html(side, rule) for side in (rule.left, rule.right))
        how = f"{_bindings_html(offer.move)} {xml(_label(offer.move))}".strip()
        cells = (f"<b>{offer.call}</b>", ", ".join([opening, *sides, closing]), how)
        return list(map(markup.fixed, cells))


def _written_bindings(move: Move) -> list[tuple[str, str]]:
    """Each binding with its colour, in the order of the rule's left side."""
    values = move.step.substitution
    colours = variable_colours(move.step.rule).items()
    return [(f"{each.name}={values[each] or _EMPTY}", colour) for each, colour in colours]


def _bindings(move: Move) -> str:
    return " ".join(text for text, _ in _written_bindings(move))


def _bindings_html(move: Move) -> str:
    return " ".join(markup.tinted(*binding) for binding in _written_bindings(move))


def _label(move: Move) -> str:
    """The labels that tell the ways of one rule apart, where it has a choice of them."""
    rule = move.step.rule
    has_choice = len(rule.labels) > 1 or len(rule.continuations) > 1
    return f"from {move.origin.label} to {move.step.state.label}" if has_choice else ""
