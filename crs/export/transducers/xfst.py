"""An xfst script: a definition for each class, which leaves the transducer on the stack.

A definition cannot name itself. So classes that lead to each other are solved as equations, by
Arden's rule: X = A X | B is A* B.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import count, islice

from crs.export.contents.selection import Selection
from crs.export.transducers.classes import END, ROOT, Arc
from crs.export.transducers.components import components
from crs.export.transducers.network import Network
from crs.export.transducers.symbols import Symbols

# A class as a union of terms. Under the name of each class that follows is what comes before it.
_Equation = dict[str, list[str]]

_STEMS_AT_ONCE = 100_000
# Both tools take time quadratic in the length of a union.
_LONGEST_UNION = 40
_NOTHING = "[a - a]"


def lines(selection: Selection) -> Iterator[str]:
    network = Network(selection)
    script = _Script(network.symbols)
    yield from selection.heading("# ")
    yield "\n"
    equations = {name: script.equation(arcs) for name, arcs in network.classes.items()}
    for name, stems in network.stems():
        equation = equations[name] = {}
        while some := list(islice(stems, _STEMS_AT_ONCE)):
            for target, heads in script.equation(some).items():
                equation.setdefault(target, []).append((yield from script.named(heads)))
    for members in reversed(components(equations)):
        if len(members) == 1 and members[0] not in equations[members[0]]:
            yield from script.definition(members[0], _terms(equations[members[0]]))
        else:
            outside = equations.keys() - set(members)
            entries = {target for name in outside for target in equations[name]}
            yield from script.solution({name: equations[name] for name in members}, entries)
    yield f"regex {ROOT};\n"


class _Script:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._numbers = count(1)

    def equation(self, arcs: Iterable[Arc]) -> _Equation:
        equation: _Equation = {}
        for upper, lower, target in arcs:
            equation.setdefault(target, []).append(self._expression(upper, lower))
        return equation

    def definition(self, name: str, terms: list[str]) -> Iterator[str]:
        while len(terms) > _LONGEST_UNION:
            shorter = []
            for start in range(0, len(terms), _LONGEST_UNION):
                shorter.append((yield from self.named(terms[start : start + _LONGEST_UNION])))
            terms = shorter
        separator = "\n  | " if sum(map(len, terms)) > 70 else " | "
        yield f"define {name} {separator.join(terms) or _NOTHING};\n"

    def named(self, terms: list[str]) -> Generator[str, None, str]:
        """Define a union under a new name, unless it is short enough to repeat."""
        if len(terms) <= 3 and sum(map(len, terms)) < 60:
            return _union(terms)
        # No class has a name that starts with two capitals.
        name = f"UN{next(self._numbers)}"
        yield from self.definition(name, terms)
        return name

    def solution(self, equations: dict[str, _Equation], entries: set[str]) -> Iterator[str]:
        """Define those of the classes in a cycle that are entered from outside it."""
        solved: dict[str, _Equation] = {}
        while equations:
            name = min(equations, key=lambda each: (each in entries, len(equations[each])))
            own = solved[name] = yield from self._without_itself(name, equations)
            for other in equations.values():
                if name in other:
                    before = yield from self.named(other.pop(name))
                    for target, [term] in own.items():
                        other.setdefault(target, []).append(f"{before} {term}")
        needed = set(entries)
        for name, equation in solved.items():
            if name in needed:
                needed.update(equation)
        for name in reversed(solved):
            if name in needed:
                yield from self.definition(name, _terms(solved[name]))

    def _without_itself(
        self, name: str, equations: dict[str, _Equation]
    ) -> Generator[str, None, _Equation]:
        """Take an equation out, with one term for each other class in the cycle and one for END."""
        equation = equations.pop(name)
        loop = f"[{(yield from self.named(equation.pop(name)))}]* " if name in equation else ""
        terms = {target: equation.pop(target) for target in list(equation) if target in equations}
        if equation:
            terms[END] = _terms(equation)
        for target, alternatives in terms.items():
            terms[target] = [loop + (yield from self.named(alternatives))]
        return terms

    def _expression(self, upper: str, lower: str) -> str:
        if upper == lower and upper.isalpha():
            return f"{{{upper}}}"
        pairs = (
            _symbol(one) if one == other else f"{_symbol(one)}:{_symbol(other)}"
            for one, other in self._symbols.pairs(upper, lower)
        )
        return " ".join(pairs) or "0"


def _terms(equation: _Equation) -> list[str]:
    return [
        term if target == END else f"{term} {target}"
        for target, terms in equation.items()
        for term in terms
    ]


def _union(terms: list[str]) -> str:
    return terms[0] if len(terms) == 1 else f"[{' | '.join(terms)}]"


def _symbol(symbol: str) -> str:
    if symbol.isascii() and symbol.isalpha():
        return symbol
    if symbol != "0" and not any(character in symbol for character in '"\\'):
        return f'"{symbol}"' if symbol else "0"
    return "".join(each if each.isalpha() else f"%{each}" for each in symbol)
