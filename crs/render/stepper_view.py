"""What a stepper shows: the steps so far, how they stand, and the rules that could come next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crs.base.characters import counted
from crs.core.rewriting import State, Step
from crs.core.system import Rule
from crs.explain.cells.projection import CellStep
from crs.explain.moves import Move
from crs.language.notation import rewrite_text, rule_text, state_text
from crs.language.reading.features import Features
from crs.render import markup
from crs.render.escaping import xml
from crs.render.rules import side_html, variable_colours

LETTERS = "abcdefghijklmnopqrst"
_MOST_RULES, _MOST_CELLS = 100, len(LETTERS)
_EMPTY = '""'


class Refusal(NamedTuple):
    number: int
    reason: str

    def __str__(self) -> str:
        return f"rule {self.number} {self.reason}"


class Taken(NamedTuple):
    move: Move
    cell: CellStep


class Offer(NamedTuple):
    """A move, which `step(move.number, way)` makes. A listed cell has a `letter` too."""

    move: Move
    cell: CellStep
    way: int | None
    letter: str = ""

    @property
    def call(self) -> str:
        if self.letter:
            return f'step("{self.letter}")'
        number = self.move.number
        return f"step({number})" if self.way is None else f"step({number}, {self.way})"


class View(NamedTuple):
    features: Features
    is_backward: bool
    starts: Sequence[tuple[State, str]]
    history: Sequence[Taken | Refusal]
    is_solution: bool
    verdict: str
    offers: Sequence[Offer]
    misfits: int

    def lines(self) -> Iterator[str]:
        yield from self._start_lines()
        for event in self.history:
            if isinstance(event, Refusal):
                yield f"✗ {event}"
            else:
                state = state_text(event.cell.step.state, self.features)
                rule = f"{_source(event)}: {rewrite_text(event.cell.step.rule)}"
                yield f"{self._arrow} {state}   {rule}  {_details(event.cell)}".rstrip()
        if self.verdict:
            yield f"{self._outcome}: {self.verdict}"
        if self.offers:
            yield self._prompt
        offers = self.offers[: self._most]
        width = max((len(offer.call) for offer in offers), default=0)
        yield from (f"  {offer.call:<{width}}  {self.offer_text(offer)}" for offer in offers)
        yield from self._remarks()

    def offer_text(self, offer: Offer) -> str:
        if offer.cell.table:
            state = state_text(offer.cell.step.state, self.features)
            rewrite = rewrite_text(offer.cell.step.rule)
            return f"{self._arrow} {state}   {rewrite}  {_names(offer.cell)}".rstrip()
        rule = rule_text(offer.cell.step.rule, self.features)
        return "  ".join(filter(None, [rule, _details(offer.cell), _label(offer)]))

    def html(self, *, with_offers: bool = True) -> str:
        """A page that makes buttons of the offers leaves them out."""
        starts = (markup.fixed(xml(line)) for line in self._start_lines())
        parts = [*map(markup.line, starts), *map(self._event_html, self.history)]
        if self.verdict:
            badge = markup.badge(self._outcome, markup.GREEN if self.is_solution else markup.RED)
            parts.append(markup.line(f"{badge} {xml(self.verdict)}"))
        if self.offers and with_offers:
            rows = map(self._offer_cells, self.offers[: self._most])
            parts += [markup.line(self._prompt), markup.grid([], rows)]
        parts += (markup.line(markup.aside(remark)) for remark in self._remarks() if with_offers)
        return markup.display("stepper", *parts)

    def _start_lines(self) -> Iterator[str]:
        lines = (f"{state_text(x, self.features)}   {note}".rstrip() for x, note in self.starts)
        return iter(dict.fromkeys(lines))

    @property
    def _most(self) -> int:
        return _MOST_CELLS if any(each.cell.table for each in self.offers) else _MOST_RULES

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
        if len(self.offers) > self._most:
            yield f"… and {counted(len(self.offers) - self._most, 'more choice')}"
        if self.misfits:
            rules = counted(self.misfits, "other rule" if self.offers else "rule")
            verb = "does" if self.misfits == 1 else "do"
            yield f"{rules} at this label {verb} not fit; step(N) says why."

    def _event_html(self, event: Taken | Refusal) -> str:
        if isinstance(event, Refusal):
            return markup.line(f"{markup.badge('✗', markup.RED)} {xml(str(event))}")
        how = f"{_rewrite_html(event.cell.step.rule)}  {_details_html(event.cell)}"
        reason = f"{markup.aside(f'{_source(event)}:')} {markup.fixed(how)}"
        return markup.line(f"{markup.fixed(self._state_html(event.cell.step))} &#8195; {reason}")

    def _state_html(self, step: Step) -> str:
        rule, substitution, state = step
        word = side_html(rule.left if self.is_backward else rule.right, rule, substitution)
        return f"{self._arrow} {word}{xml(state_text(state._replace(word=''), self.features))}"

    def _offer_cells(self, offer: Offer) -> list[str]:
        rule = offer.cell.step.rule
        if offer.cell.table:
            state, how = self._state_html(offer.cell.step), xml(_names(offer.cell))
            return list(
                map(markup.fixed, (f"<b>{xml(offer.call)}</b>", state, _rewrite_html(rule), how))
            )
        opening = xml(f"({{{','.join(rule.labels)}}}, {{{self.features.text(rule.meanings)}}}")
        closing = xml(f"{{{','.join(rule.continuations)}}})")
        sides = (side_html(side, rule) for side in (rule.left, rule.right))
        how = f"{_details_html(offer.cell)} {xml(_label(offer))}".strip()
        cells = (f"<b>{offer.call}</b>", ", ".join([opening, *sides, closing]), how)
        return list(map(markup.fixed, cells))


def _rewrite_html(rule: Rule) -> str:
    return " → ".join(side_html(side, rule) for side in (rule.left, rule.right))


def _source(taken: Taken) -> str:
    return f"table {taken.cell.table}" if taken.cell.table else f"rule {taken.move.number}"


def _written_bindings(step: Step) -> list[tuple[str, str]]:
    """Each binding with its colour, in the order of the rule's left side."""
    colours = variable_colours(step.rule).items()
    return [(f"{x.name}={step.substitution[x] or _EMPTY}", colour) for x, colour in colours]


def _names(cell: CellStep) -> str:
    return f"by {', '.join(change.name for change in cell.changes)}" if cell.changes else ""


def _details(cell: CellStep) -> str:
    bindings = (text for text, _ in _written_bindings(cell.step) if not cell.table)
    return " ".join(filter(None, [*bindings, _names(cell)]))


def _details_html(cell: CellStep) -> str:
    bindings = (
        markup.tinted(*binding) for binding in _written_bindings(cell.step) if not cell.table
    )
    return " ".join(filter(None, [*bindings, xml(_names(cell))]))


def _label(offer: Offer) -> str:
    """The labels that tell the ways of one rule apart, where it has a choice of them."""
    rule, _, state = offer.cell.step
    has_choice = len(rule.labels) > 1 or len(rule.continuations) > 1
    return f"from {offer.move.origin.label} to {state.label}" if has_choice else ""
