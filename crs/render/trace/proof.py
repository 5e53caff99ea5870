"""Proofs and explanations, as numbered steps and as stacks of inferences."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from crs.core.rewriting import Step
from crs.core.sides import Variable
from crs.explain.cells.projection import has_cells
from crs.explain.cells.routes import route, solution_route, with_twins
from crs.explain.proofs.prover import Derivation, Proof
from crs.explain.proofs.verification import lasting_name
from crs.explain.spans import BAD, DIM, GOOD, STRONG, Line, said
from crs.explain.trace.overview import Tree
from crs.language.description import Description
from crs.language.formation.rules import ChainLink
from crs.language.notation import type_text
from crs.language.reading.features import Features
from crs.lookup.readings import GUESS
from crs.phonology.rules import Application, marked
from crs.render.trace.cells import Detail, tree_rows
from crs.render.trace.formation import formation_rows, lexeme_text, rule_spans
from crs.render.trace.sounds import changes_text, with_sites
from crs.render.trace.spans import (
    binding_spans,
    joined,
    origin_text,
    quintuple_spans,
    rewrite_spans,
    state_spans,
    variable_roles,
    wrapped,
)
from crs.render.trace.text import cell_lines

if TYPE_CHECKING:
    from crs.explain.why.inquiry import Explanation


class Inference(NamedTuple):
    """A formula, and the `reasons` written beside the bar above it. A premise has no bar."""

    formula: Line
    reasons: Sequence[Line] = ()


class Figure(NamedTuple):
    """A proof in inference-rule style: a stack for each derivation, under the captions."""

    captions: list[Line]
    stacks: list[list[Inference]]


def proof_lines(proofs: Sequence[Proof]) -> list[Line]:
    lines: list[Line] = []
    for proof in proofs:
        if lines:
            lines.append([])
        lines.append(_claim(proof))
        lines += [line for text in proof._remarks for line in _item("  ", said(text))]
        number = 1
        for derivation in proof._derivations:
            lines += _derivation_lines(derivation, proof._description.features, number)
            lines += _item(
                "  so ", said(_conclusion(derivation, proof._description.features), GOOD)
            )
            number += len(derivation.steps) + len(_applications(derivation))
    return lines


def explanation_lines(explanation: Explanation) -> list[Line]:
    lines = [said(explanation.reason, GOOD if explanation else BAD)]
    description = explanation._description
    if explanation._attempt:
        lines += [[], said("The nearest attempt", STRONG)]
        lines += _attempt_lines(description, *explanation._attempt)
    if explanation._proofs:
        lines += [[], *authors_lines(explanation._proofs)]
    hints = [line for hint in explanation._hints for line in wrapped(said(hint), [], said("  "))]
    return [*lines, [], *hints] if hints else lines


def authors_lines(proofs: Sequence[Proof]) -> list[Line]:
    """Proofs as the grammar was written: by its cells, or else by its quintuples."""
    description = proofs[0]._description
    if not has_cells(description):
        return proof_lines(proofs)
    derivations = (each for proof in proofs for each in proof._derivations)
    routes = with_twins([solution_route(description, each) for each in derivations])
    remarks = dict.fromkeys(text for proof in proofs for text in proof._remarks)
    lines = [line for text in remarks for line in _item("", said(text))]
    chains = [each.formation for proof in proofs for each in proof._derivations]
    derived = cell_lines(formation_rows(list(dict.fromkeys(filter(None, chains))), description))
    return lines + _route_lines(Tree(routes, []), description.features) + derived


def _attempt_lines(description: Description, derivation: Derivation, stop: str) -> list[Line]:
    if has_cells(description):
        return _route_lines(Tree([], [route(description, derivation, stop)]), description.features)
    lines = _derivation_lines(derivation, description.features, 1)
    return lines + _item("  and there it stops: ", said(stop, BAD))


def _route_lines(tree: Tree, features: Features) -> list[Line]:
    return cell_lines(tree_rows(tree, features, Detail(len(tree.solutions), 1)))


def figure_of(proof: Proof) -> Figure:
    features = proof._description.features
    stacks = [
        stack
        for derivation in proof._derivations
        for stack in (_formation_stack(derivation), _stack(derivation, features))
        if stack
    ]
    return Figure([_claim(proof), *(said(text) for text in proof._remarks)], stacks)


def _claim(proof: Proof) -> Line:
    reading = proof.reading
    guess = said("  (guess)", BAD) if reading.source == GUESS else []
    return said(f"{reading.form} is {reading.lemma} {{{reading.meanings}}}", STRONG) + guess


def _entry(derivation: Derivation) -> str:
    pair = f"({derivation.lemma}, {derivation.label})"
    return f"{pair} is guessed" if derivation.source == GUESS else f"{pair} ∈ D"


def _conclusion(derivation: Derivation, features: Features) -> str:
    """What a derivation shows, in the terms of Definition 10."""
    pair = f"({{{features.text(derivation.meanings)}}}, {derivation.lemma})"
    if derivation.is_backward:
        return f"{pair} ∈ a({derivation.surface})"
    return f"{derivation.surface} ∈ s{pair}"


def _item(key: str, line: Line) -> list[Line]:
    return wrapped(line, said(key, DIM), said(" " * len(key))) if line else []


def _derivation_lines(derivation: Derivation, features: Features, first: int) -> list[Line]:
    """A derivation as steps that are numbered from `first`, with the reasons for each."""
    is_backward = derivation.is_backward
    start = state_spans(derivation.start, features)
    sounds = _applications(derivation)
    lines = _item("  from  ", said(derivation.surface) if sounds and is_backward else start)
    if is_backward:
        lines += _sound_lines(derivation, start, first)
        first += len(sounds)
    if not is_backward:
        lines += _item("  where ", said(f"{_entry(derivation)}; F is the set above"))
        lines += _formation_lines(derivation)
    for number, step in enumerate(derivation.steps, first):
        heading = said(f"{number:>4}. {'⇐' if is_backward else '⇒'} ")
        lines.append(heading + state_spans(step.state, features, step, is_backward))
        lines += _item("        by    ", quintuple_spans(step.rule, features))
        lines += _item("        at    ", said(origin_text(step.rule)))
        lines += _item("        with  ", binding_spans(step))
        lines += _item("        since ", _conditions(step, features, is_backward))
    if is_backward:
        return lines + _item("  where ", said(_entry(derivation))) + _formation_lines(derivation)
    return lines + _sound_lines(derivation, start, first + len(derivation.steps))


def _formation_lines(derivation: Derivation) -> list[Line]:
    """From a derived entry down to the listed one."""
    lines: list[Line] = []
    for link in reversed(derivation.formation):
        ending = ", where it is listed" if link is derivation.formation[0] else ""
        lines += _item("        by    ", rule_spans(link.rule))
        lines += _item("        at    ", said(str(link.rule.place)))
        lines += _item("  since ", said(_base(link) + ending))
    return lines


def _base(link: ChainLink) -> str:
    return f"{lexeme_text(link.base)} ∈ D"


def _applications(derivation: Derivation) -> tuple[Application, ...]:
    """The sound rules that applied, in the derivation's own direction."""
    applied = derivation.sounds.applications if derivation.sounds else ()
    return applied[::-1] if derivation.is_backward else applied


def _sound_steps(derivation: Derivation, start: Line) -> list[tuple[Line, Application]]:
    """Each with the word that it leads to. Undoing the last leads to the quintuples' `start`."""
    applied = _applications(derivation)
    words = [said("".join(x.before if derivation.is_backward else x.after)) for x in applied]
    if words and derivation.is_backward:
        words[-1] = start
    return list(zip(words, applied, strict=True))


def _sound_lines(derivation: Derivation, start: Line, first: int) -> list[Line]:
    lines = []
    for number, (word, each) in enumerate(_sound_steps(derivation, start), first):
        rule = each.rule
        lines.append(said(f"{number:>4}. {'⇐' if derivation.is_backward else '⇒'} ") + word)
        lines += _item("        by    ", said(rule.text))
        lines += _item("        at    ", said(f"{rule.place} {rule.name}".strip()))
        lines += _item(
            "        with  ", said(f"{marked(each.before, each.sites)} → ") + with_sites(each)
        )
    return lines


def _conditions(step: Step, features: Features, is_backward: bool) -> Line:
    """The side conditions of Definitions 6 and 11, beside the labels that the rule shows."""
    conditions = [
        _in_type(variable, step.substitution[variable], role)
        for variable, role in variable_roles(step.rule).items()
    ]
    used = step.rule.meanings
    if used and not is_backward:
        conditions.append(said(f"{{{features.text(used)}}} ⊆ F"))
    elif used and features.category_of and used != step.state.meanings:
        conditions.append(said(f"{{{features.text(used)}}} clashes with nothing"))
    return joined(conditions, "; ")


def _in_type(variable: Variable, value: str, role: str) -> Line:
    return said(value or '""', role) + said(
        f" ∈ t({lasting_name(variable)}) = {type_text(variable)}"
    )


def _formation_stack(derivation: Derivation) -> list[Inference]:
    """That a derived entry is in D, which the stack for its form then takes as given."""
    links = derivation.formation
    steps = (Inference(said(f"{lexeme_text(x.derived)} ∈ D"), [rule_spans(x.rule)]) for x in links)
    return [Inference(said(_base(links[0]))), *steps] if links else []


def _stack(derivation: Derivation, features: Features) -> list[Inference]:
    """A derivation as inferences, from its premise down to its conclusion."""
    is_backward, entry = derivation.is_backward, said(_entry(derivation))
    start, conclusion = state_spans(derivation.start, features), _conclusion(derivation, features)
    steps = [
        Inference(
            state_spans(step.state, features, step, is_backward),
            [
                joined([rewrite_spans(step.rule), binding_spans(step)]),
                said(origin_text(step.rule, is_brief=True), DIM),
            ],
        )
        for step in derivation.steps
    ]
    sounds = [
        Inference(word, [said(changes_text(each)), said(each.rule.title, DIM)])
        for word, each in _sound_steps(derivation, start)
    ]
    if is_backward:
        top = Inference(said(derivation.surface) if sounds else start)
        return [top, *sounds, *steps, Inference(said(conclusion, GOOD), [entry])]
    opening = [Inference(entry), Inference(start, [said("entry", DIM)])]
    closing = Inference(said(conclusion, GOOD), [said("all of F is used", DIM)])
    return [*opening, *steps, *sounds, closing]
