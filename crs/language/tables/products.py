"""Partial paradigms, which only bind variables, and their product, which makes cells."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from crs.base import limits
from crs.core.system import NO_MEANINGS
from crs.errors import Place, did_you_mean, fault
from crs.language.reading.blocks import Fill, Header, Product, Variant
from crs.language.reading.declarations import Declaration
from crs.language.reading.features import Cell, Features, Selector, selects
from crs.language.reading.forms import DASHES, Form, Reference, Variables, joined
from crs.language.reading.lines import Token
from crs.language.reading.problems import Nesting, Problems

_FORM = Reference("form")
# A form spelt out as single letters and variables, which is how strings unify.
_Symbols = tuple[str | Reference, ...]
_Equation = tuple[Reference, Form]


class _Row(NamedTuple):
    meanings: Cell
    equations: tuple[_Equation, ...]
    place: Place


class _Partial(NamedTuple):
    form: Form | None = None
    rows: tuple[_Row, ...] = ()
    undefined: Selector = ()


class Partials:
    """The partial paradigms of a morphology, each parsed when it is first needed."""

    def __init__(self, features: Features, variables: Variables, problems: Problems) -> None:
        self._features = features
        self._variables = variables
        self._problems = problems
        self.declared: dict[str, tuple[Declaration, Header]] = {}
        self._parsed: dict[str, _Partial] = {}
        self._nesting = Nesting("inheritance", "A partial paradigm cannot extend itself.")

    def partial(self, name: Token) -> _Partial:
        if name.text not in self.declared:
            remedy = did_you_mean(name.text, self.declared, "Declare it with `partial`.")
            raise fault(name.place, f"unknown partial paradigm {name.text!r}", remedy)
        if name.text not in self._parsed:
            with self._nesting.into(name.text, name.place):
                self._parsed[name.text] = self._parse(*self.declared[name.text])
        return self._parsed[name.text]

    def fills(self, product: Product, constants: set[str]) -> list[Fill]:
        """The cells of a product. `constants` are the lemma's variables and the stems."""
        partials = [self.partial(name) for name in product.partials]
        undefined = tuple(cell for partial in partials for cell in partial.undefined)
        variants: dict[Cell, dict[Form, Variant]] = {}
        for row in self._combinations(partials, product.place):
            if not selects(undefined, row.meanings):
                for form in _Unifier(constants, row.place).forms(row.equations):
                    variants.setdefault(row.meanings, {})[form] = Variant(None, form, row.place)
        if not variants:
            remedy = "Check that the rows agree in their meanings and bindings."
            raise fault(product.place, "this product can never unify", remedy)
        return [
            *([Fill(undefined, (), product.place)] if undefined else []),
            *(Fill((cell,), (*forms.values(),), product.place) for cell, forms in variants.items()),
        ]

    def _combinations(self, partials: list[_Partial], place: Place) -> list[_Row]:
        """A row for each choice of one row from each partial whose meanings unify."""
        rows = [_Row(NO_MEANINGS, (), place)]
        for partial in partials:
            own_rows = partial.rows or (_Row(NO_MEANINGS, (), place),)
            if len(rows) * len(own_rows) > limits.CELLS:
                message = f"this product has more cells than the limit of {limits.CELLS:,}"
                raise fault(place, message, "Split it into a sequence of smaller tables.")
            form = () if partial.form is None else ((_FORM, partial.form),)
            rows = [
                _Row(row.meanings | own.meanings, row.equations + own.equations + form, own.place)
                for row in rows
                for own in own_rows
                if self._features.unifies(row.meanings | own.meanings)
            ]
        return rows

    def _parse(self, declaration: Declaration, header: Header) -> _Partial:
        if header.expression:
            remedy = "Combine partial paradigms on a table's `product` line."
            raise fault(header.expression.place, "a partial paradigm has no expression", remedy)
        partial = _Partial()
        for parent in header.parents:
            partial = _extended(partial, self.partial(parent))
        own = _Partial()
        for line in declaration.body:
            with self._problems:
                own = self._with_line(own, *line.content.first_word())
        partial = _extended(partial, own)
        shared = self._features.single_cell(header.features) if header.features else NO_MEANINGS
        rows = tuple(row._replace(meanings=row.meanings | shared) for row in partial.rows)
        return partial._replace(rows=rows, undefined=tuple(c | shared for c in partial.undefined))

    def _with_line(self, partial: _Partial, first: Token, rest: Token) -> _Partial:
        if first.text == "form" and "=" not in rest.text:
            return partial._replace(form=self._variables.form(rest))
        selector = self._features.selector(first)
        if rest.text in DASHES:
            return partial._replace(undefined=partial.undefined + selector)
        equations = tuple(map(self._equation, rest.words()))
        rows = tuple(_Row(cell, equations, first.place) for cell in selector)
        return partial._replace(rows=partial.rows + rows)

    def _equation(self, binding: Token) -> _Equation:
        name, value = binding.split_at("=")
        if value is None:
            raise fault(binding.place, "expected a binding", "Write V=a, or V= for nil.")
        name = Token(name.text.removeprefix("<").removesuffix(">"), name.place)
        return Reference(name.name("variable")), self._variables.form(value)


def _extended(parent: _Partial, child: _Partial) -> _Partial:
    replaced = {row.meanings for row in child.rows}
    return _Partial(
        parent.form if child.form is None else child.form,
        tuple(row for row in parent.rows if row.meanings not in replaced) + child.rows,
        tuple(cell for cell in parent.undefined if cell not in replaced) + child.undefined,
    )


class _Unifier:
    """String unification, for equations that come to have unknowns on one side only."""

    def __init__(self, constants: set[str], place: Place) -> None:
        self._constants = constants
        self._place = place
        self._steps = 0

    def forms(self, equations: tuple[_Equation, ...]) -> Iterator[Form]:
        if all(name != _FORM for name, _ in equations):
            remedy = "Give a partial a `form` line, or let it extend one that has it."
            raise fault(self._place, "this cell has no form", remedy)
        pending = [((name,), _spelt(value)) for name, value in equations]
        for solution in self._solve(list(pending), {}):
            yield joined(solution[_FORM])

    def _solve(
        self, pending: list[tuple[_Symbols, _Symbols]], known: dict[Reference, _Symbols]
    ) -> Iterator[dict[Reference, _Symbols]]:
        """Each binding of the unknowns that satisfies all the pending equations."""
        pending = [(_filled(left, known), _filled(right, known)) for left, right in pending]
        self._count_step(sum(len(left) + len(right) for left, right in pending))
        for number, sides in enumerate(pending):
            for pattern, value in (sides, sides[::-1]):
                if not self._unknowns(value):
                    rest = pending[:number] + pending[number + 1 :]
                    for bindings in self._match(pattern, value):
                        yield from self._solve(rest, {**known, **bindings})
                    return
        if pending:
            unknown = self._unknowns(pending[0][1])[0]
            remedy = f"Bind it in a row ({unknown.name}= is nil), or put it in the lemma."
            raise fault(self._place, f"nothing binds {unknown} in this cell", remedy)
        yield known

    def _match(self, pattern: _Symbols, value: _Symbols) -> Iterator[dict[Reference, _Symbols]]:
        """Each way to bind the unknowns of a pattern so that it spells the value."""
        self._count_step(1)
        unknowns = self._unknowns(pattern)
        if not unknowns:
            if pattern == value:
                yield {}
            return
        start = pattern.index(unknowns[0])
        if pattern[:start] == value[:start]:
            for end in range(len(value) if len(pattern) == 1 else start, len(value) + 1):
                binding = {unknowns[0]: value[start:end]}
                for rest in self._match(_filled(pattern[start + 1 :], binding), value[end:]):
                    yield {**binding, **rest}

    def _unknowns(self, symbols: _Symbols) -> list[Reference]:
        return [s for s in symbols if isinstance(s, Reference) and s.name not in self._constants]

    def _count_step(self, size: int) -> None:
        self._steps += size
        if self._steps > limits.CELLS:
            remedy = "Bind more of the variables outright."
            raise fault(self._place, "these strings unify in too many ways", remedy)


def _spelt(form: Form) -> _Symbols:
    symbols: list[str | Reference] = []
    for piece in form:
        symbols.extend(piece if isinstance(piece, str) else [piece])
    return tuple(symbols)


def _filled(symbols: _Symbols, known: dict[Reference, _Symbols]) -> _Symbols:
    filled: list[str | Reference] = []
    for symbol in symbols:
        filled.extend([symbol] if isinstance(symbol, str) else known.get(symbol, (symbol,)))
    return tuple(filled)
