"""An xfst script: a definition for each class, which leaves the transducer on the stack.

A definition cannot name itself. So classes that lead to each other are solved as equations, by
Arden's rule: X = A X | B is A* B.

With sound rules the classes spell underlying forms, and the rules are composed below them.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import count, islice

from crs.base.characters import printable
from crs.export.contents.selection import Selection
from crs.export.transducers.classes import END, ROOT, Arc
from crs.export.transducers.components import components, leading_to
from crs.export.transducers.network import Network
from crs.export.transducers.replace_rules import ReplaceRules
from crs.export.transducers.symbols import Symbols, quoted
from crs.phonology.cascade import Phonology
from crs.phonology.rule_stage import rule_stage
from crs.phonology.rules import SoundRule
from crs.phonology.segments import EDGE, is_mark

# A class as a union of terms. Under the name of each class that follows is what comes before it.
_Equation = dict[str, list[str]]

_STEMS_AT_ONCE = 100_000
# Both tools take time quadratic in the length of a union.
_LONGEST_UNION = 40
_NOTHING = "[a - a]"


def lines(selection: Selection) -> Iterator[str]:
    """The script: a definition for each class and each sound rule, and then their composition."""
    has_rules = _takes_rules(selection)
    network = Network(selection.underlying() if has_rules else selection, has_rules)
    script = _Script(network.symbols)
    yield from selection.heading("# ")
    yield "\n"
    equations = {name: script.equation(arcs) for name, arcs in network.classes.items()}
    for name, stems in network.stems():
        equation = equations[name] = {}
        while some := list(islice(stems, _STEMS_AT_ONCE)):
            for target, heads in script.equation(some).items():
                equation.setdefault(target, []).append((yield from script.named(heads)))
    yield from script.definitions(equations, ROOT)
    rules = (yield from _cascade(selection.description.phonology, script)) if has_rules else []
    yield f"regex {' .o. '.join([ROOT, *rules])};\n"


def _takes_rules(selection: Selection) -> bool:
    phonology, obstacle = selection.description.phonology, ""
    if selection.description.settings.compounds:
        obstacle = "they would reach from one part of a compound into the next"
    elif any(is_mark(segment[0]) for segment in phonology.segmenter.declared):
        obstacle = "foma cannot take a combining mark from its letter"
    if phonology.rules and obstacle:
        selection.notes.append(
            f"The sound rules have been applied, and are not listed: {obstacle}."
        )
    return bool(phonology.rules) and not obstacle


def _cascade(phonology: Phonology, script: _Script) -> Generator[str, None, list[str]]:
    """Define the sound rules, and return their names in order."""
    writer = ReplaceRules(phonology, script.lower_symbols)
    names = [f"RULE{number}" for number, _ in enumerate(phonology.rules, 1)]
    for name, rule in zip(names, phonology.rules, strict=True):
        yield f"\n# {printable(f'{rule.name}: {rule.text}' if rule.name else rule.text)}\n"
        expression = writer.expression(rule)
        yield from writer.new_definitions()
        if expression:
            yield f"define {name} {expression};\n"
        else:
            yield "# No replace rule means just this, so its states are spelt out.\n"
            yield from script.definitions(_spelt_out(rule, name, writer), name)
    if writer.joining():
        yield f"\n# Segments of several letters\ndefine JOIN {writer.joining()};\n"
        yield f"define SPLIT {writer.splitting()};\n"
        names = ["JOIN", *names, "SPLIT"]
    yield "\n"
    return names


def _spelt_out(rule: SoundRule, name: str, writer: ReplaceRules) -> dict[str, _Equation]:
    """A sound rule's transducer as an equation for each state."""
    states = [rule_stage(rule, writer.alphabet).start]
    names = {states[0]: name}
    equations: dict[str, _Equation] = {}
    for state in states:
        equation = equations[names[state]] = {}
        for segment in writer.alphabet:
            for output, to in state[segment]:
                if to not in names:
                    names[to] = f"{name}S{len(states)}"
                    states.append(to)
                pair = f"[{writer.symbol(segment)} .x. {writer.string(output)}]"
                term = writer.symbol(segment) if output == (segment,) else pair
                equation.setdefault(names[to], []).append(term)
        for output, _ in state[EDGE]:
            equation.setdefault(END, []).append(f"[0 .x. {writer.string(output[:-1])}]")
    alive = leading_to(equations, [END])
    return {
        name: {target: terms for target, terms in equation.items() if target in alive}
        for name, equation in equations.items()
        if name in alive
    }


class _Script:
    """Writes classes as xfst definitions, and notes the symbols of their lower sides."""

    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._numbers = count(1)
        self.lower_symbols: set[str] = set()

    def equation(self, arcs: Iterable[Arc]) -> _Equation:
        equation: _Equation = {}
        for upper, lower, target in arcs:
            equation.setdefault(target, []).append(self._expression(upper, lower))
        return equation

    def definitions(self, equations: dict[str, _Equation], start: str) -> Iterator[str]:
        for members in reversed(components(equations)):
            if len(members) == 1 and members[0] not in equations[members[0]]:
                yield from self.definition(members[0], _terms(equations[members[0]]))
            else:
                outside = equations.keys() - set(members)
                entries = {start, *(target for name in outside for target in equations[name])}
                yield from self.solution({name: equations[name] for name in members}, entries)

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
            self.lower_symbols.update(lower)
            return f"{{{upper}}}"
        paired = self._symbols.pairs(upper, lower)
        self.lower_symbols.update(other for _, other in paired)
        pairs = (
            quoted(one) if one == other else f"{quoted(one)}:{quoted(other)}"
            for one, other in paired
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
