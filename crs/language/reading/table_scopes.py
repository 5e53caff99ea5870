"""The names in a parsed table, made those by which the whole morphology knows them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from crs.core.sides import substitutions
from crs.core.system import Rule
from crs.language.reading.blocks import Block, Fill, Header, Product
from crs.language.reading.expressions import Expression
from crs.language.reading.forms import Variables
from crs.language.reading.lines import Token
from crs.language.reading.scopes import TABLE, Scopes


def with_resolved_header(header: Header, scopes: Scopes) -> Header:
    """A block's name and parents as the whole morphology knows them."""
    parents = list(map(scopes.table, header.parents))
    return header._replace(name=scopes.resolved(TABLE, header.name), parents=parents)


def resolve_names_in(block: Block, variables: Variables) -> None:
    """Rename a block's stems and the tables that it goes on to. Forms resolve their own names."""
    scopes = variables.files
    if not scopes.library_of:
        return
    block.stems = {variables.scopes.declared(k, block.place): v for k, v in block.stems.items()}
    block.then = block.then and _resolved(block.then, scopes)
    for number, row in enumerate(block.statements):
        if isinstance(row, Fill) and row.then:
            block.statements[number] = row._replace(then=_resolved(row.then, scopes))
        elif isinstance(row, Product):
            block.statements[number] = row._replace(partials=tuple(map(scopes.table, row.partials)))


def require_one_reading(
    variables: Variables, rules: Iterable[Rule], dictionary: Mapping[str, Sequence[str]]
) -> None:
    """Refuse an entry that a once-free variable cuts one way by its type, and more ways without."""
    for name, place in variables.scopes.doubtful.items():
        free = variables.variable(name, place)
        library = next(iter(variables.files.library_of.values()))
        typed = variables.variable(f"{library}.{name}", place)
        lefts = {(rule.labels[0], rule.left) for rule in rules if free in rule.left}
        sides = {label: {left for own, left in lefts if own == label} for label, _ in lefts}
        for lemma, labels in dictionary.items():
            for left in (left for label in labels for left in sides.get(label, ())):
                if len({typed.accepts(each[free]) for each in substitutions(left, lemma)}) > 1:
                    raise variables.scopes.ambiguity(name, place)


def _resolved(expression: Expression, scopes: Scopes) -> Expression:
    if isinstance(expression, Token):
        return scopes.table(expression)
    return expression._replace(operands=tuple(_resolved(x, scopes) for x in expression.operands))
