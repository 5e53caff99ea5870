"""Parsing `name: target -> output , … / left _ right , …`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from crs.base import limits
from crs.core.sides import Variable
from crs.errors import Place, fault
from crs.language.reading.forms import Variables
from crs.language.reading.lines import QUOTED, Token
from crs.language.sounds.tokens import ARROWS, EDGES, SIGNS, SLASHES, rule_tokens
from crs.language.sounds.types import type_pattern
from crs.phonology import patterns
from crs.phonology.patterns import AT_EDGE, AnyOf, Named, OneOf, Pattern, Repeat
from crs.phonology.rules import Change, Context, SoundRule
from crs.phonology.segments import Segmenter

_NOTHING = ("∅", "0", "[..]", '""')
_SHAPE = "A sound rule is: N -> m / _ p. Write ∅ or 0 for nothing, and .#. for the word's edge."
_PIECE = re.compile(rf"\\(.)|({QUOTED})|<([^<>\s]+)>")
_MOST_TOKENS = 400


class RuleParser:
    def __init__(self, variables: Variables, segmenter: Segmenter) -> None:
        self._variables = variables
        self._segmenter = segmenter
        self._types: dict[Variable, Pattern] = {}
        self.used: list[Variable] = []

    def parse(self, content: Token) -> SoundRule:
        name, line, tokens = rule_tokens(content, self._segmenter.declared)
        if len(tokens) > _MOST_TOKENS or len(line.text) > limits.DERIVED_WORD_LENGTH:
            raise fault(line.place, "this rule is too long", "Split it into several.")
        [(_, written), *environments] = _cut(tokens, SLASHES, line)
        if len(environments) > 1:
            remedy = "Separate contexts by commas: / L _ R , L2 _ R2. They hold for all changes."
            raise fault(environments[1][0].place, "a second slash", remedy)
        changes = [self._change(*each) for each in _cut(written, (",",), line)]
        contexts = [
            self._context(*each, line)
            for slash, environment in environments
            for each in _cut(environment, (",",), slash)
        ]
        slashes = [slash.text for slash, _ in environments]
        bound = _bound_names(changes, contexts or [Context()], line.place)
        return SoundRule(
            name,
            " ".join(line.text.split()),
            content.place,
            tuple(c._replace(target=_binding(c.target, bound)) for c in changes),
            tuple(
                c._replace(left=_binding(c.left, bound), right=_binding(c.right, bound))
                for c in contexts or [Context()]
            ),
            spreads="//" in slashes,
            spreads_left="\\\\" in slashes,
            segmenter=self._segmenter if self._segmenter.declared else None,
        )

    def _change(self, start: Token, tokens: list[Token]) -> Change:
        [(_, left), *rights] = _cut(tokens, ARROWS, start)
        if len(rights) != 1:
            place = rights[1][0].place if rights else (tokens or [start])[0].place
            raise fault(place, "expected one arrow in each change", _SHAPE)
        arrow, right = rights[0]
        if not left or not right:
            raise fault(arrow.place, "expected something on each side of the arrow", _SHAPE)
        for token in (*left, *right):
            if token.text in (*EDGES, "_"):
                remedy = (
                    f"Put it after a slash: d -> t / _ .#.  The letter is \\{token.text[-2:][0]}."
                )
                raise fault(token.place, f"{token.text} belongs in a context", remedy)
        target = self._pattern(left)
        if target and patterns.may_be_empty(target):
            remedy = "Make one of its items obligatory. To insert, write ∅ -> a."
            raise fault(left[0].place, "this target can match nothing at all", remedy)
        output = self._output(right)
        if not target and not output:
            raise fault(arrow.place, "this change inserts nothing", _SHAPE)
        return Change(target, output, arrow.text == "(->)")

    def _output(self, tokens: list[Token]) -> tuple[str | Named, ...]:
        output: list[str | Named] = []
        for item in self._pattern(tokens):
            if not isinstance(item, OneOf | Named):
                remedy = "For a change that need not happen, write (->)."
                raise fault(tokens[0].place, "an output has no optional or repeated items", remedy)
            output += [item] if isinstance(item, Named) else item.listed
        return tuple(output)

    def _context(self, start: Token, tokens: list[Token], line: Token) -> Context:
        sides = [side for _, side in _cut(tokens, ("_",), start)]
        if len(sides) != 2:
            remedy = "Write _ where the change happens: / V _ V. A comma separates two contexts."
            raise fault((tokens or [start])[0].place, "expected one _ in each context", remedy)
        left, right = sides
        for token in (*left[1:], *right[:-1]):
            if token.text in EDGES:
                remedy = "It can only start a left context, or end a right one."
                raise fault(token.place, "nothing lies beyond the word's edge", remedy)
        left_text, right_text = (_text_of(side, line) for side in sides)
        return Context(self._pattern(left), self._pattern(right), left_text, right_text)

    def _pattern(self, tokens: list[Token]) -> Pattern:
        if len(tokens) == 1 and tokens[0].text in _NOTHING:
            return ()
        if [token.text for token in tokens] == ["Ø"]:
            remedy = "Write ∅ or 0 for nothing, and \\Ø for the letter."
            raise fault(tokens[0].place, "Ø is a letter, though it looks like ∅", remedy)
        groups: list[list[Pattern]] = [[]]
        for token in tokens:
            if token.text == "(" and len(groups) < limits.NESTING_DEPTH:
                groups.append([])
            elif token.text == ")" and len(groups) > 1:
                inner = _joined(groups.pop())
                groups[-1].append((AnyOf((inner, ())),))
            elif token.text == "*" and groups[-1]:
                repeated = groups[-1].pop()
                groups[-1].append(repeated if _is_repeat(repeated) else (Repeat(repeated),))
            elif token.text in EDGES:
                groups[-1].append((AT_EDGE,))
            elif token.text in SIGNS or "∅" in token.text.replace("\\∅", ""):
                raise fault(token.place, f"unexpected {token.text}", _SHAPE)
            else:
                groups[-1] += self._items(token)
        if len(groups) > 1:
            raise fault(tokens[0].place, "a parenthesis is not closed", "An optional item is (C).")
        return _joined(groups[0])

    def _items(self, token: Token) -> Iterator[Pattern]:
        """The variables of a word, and the runs of letters between them."""
        declared = self._variables.visible(token.place)
        if {token.text, token.text.rstrip("0123456789")} & declared.keys():
            yield (self._variable(token.text, token.place),)
            return
        letters, at = "", 0
        while at < len(token.text):
            hit = _PIECE.match(token.text, at)
            piece = hit[0] if hit else self._segmenter.segment_at(token.text, at)
            name = hit[3] if hit else piece if piece in declared else None
            if name is None:
                letters += re.sub(r"\\(.)", r"\1", Token(piece, token.place).unquoted())
            else:
                yield from [self._letters(letters, token)] if letters else ()
                yield (self._variable(name, token.place.shifted(at)),)
                letters = ""
            at += len(piece)
        yield from [self._letters(letters, token)] if letters else ()

    def _letters(self, letters: str, token: Token) -> Pattern:
        if self._segmenter.attaches(letters[0]):
            remedy = "Write it on its letter, or make it a segment of its own with `segments`."
            raise fault(token.place, "a combining mark is part of the letter before it", remedy)
        return patterns.literal(self._segmenter.split(letters))

    def _variable(self, name: str, place: Place) -> Named:
        return Named(name, self.type_of(name, place))

    def type_of(self, name: str, place: Place) -> Pattern:
        """The type of a declared variable, which from now on counts as `used`."""
        variable = self._variables.declared(name, place)
        if variable not in self._types:
            self._types[variable] = type_pattern(variable, self._segmenter, place)
            self.used.append(variable)
        return self._types[variable]


def _cut(
    tokens: list[Token], signs: Sequence[str], start: Token
) -> list[tuple[Token, list[Token]]]:
    """The stretches between the signs, each with the token that opens it."""
    parts: list[tuple[Token, list[Token]]] = [(start, [])]
    for token in tokens:
        if token.text in signs:
            parts.append((token, []))
        else:
            parts[-1][1].append(token)
    return parts


def _joined(items: list[Pattern]) -> Pattern:
    return tuple(item for each in items for item in each)


def _is_repeat(pattern: Pattern) -> bool:
    return len(pattern) == 1 and isinstance(pattern[0], Repeat)


def _text_of(tokens: list[Token], line: Token) -> str:
    if not tokens:
        return ""
    start, last = (token.place.column - line.place.column for token in (tokens[0], tokens[-1]))
    return " ".join(line.text[start : last + len(tokens[-1].text)].split())


def _bound_names(changes: list[Change], contexts: list[Context], place: Place) -> set[str]:
    """The variables that are one string: those in an output, and numbered ones that recur."""
    bound: dict[str, Named] = {}
    for change in changes:
        for context in contexts:
            pattern = context.left + change.target + context.right
            for each in change.output:
                if isinstance(each, Named):
                    _require_value(each, pattern, place)
                    bound[each.name] = each
            repeated = [
                item.body for item in patterns.items_of(pattern) if isinstance(item, Repeat)
            ]
            inside = patterns.items_of(pattern + _joined(repeated))
            counts = Counter(item for item in inside if isinstance(item, Named))
            bound |= {v.name: v for v, n in counts.items() if n > 1 and v.name[-1].isdigit()}
    for variable in bound.values():
        if patterns.strings_of(variable.body, limits.SOUND_RULE_CASES, alphabet=()) is None:
            message = f"{variable.name} is copied or repeated, so its type must be a finite list"
            remedy = "Give it a type such as [ptk]. A table can copy a longer stretch: <S><S>."
            raise fault(place, message, remedy)
    return set(bound)


def _require_value(variable: Named, pattern: Pattern, place: Place) -> None:
    if variable not in pattern:
        message = f"the output has {variable.name}, but nothing says which {variable.name} it is"
        remedy = (
            f"Put it in the target or in every context, outside parentheses. To pair two classes "
            f"off, list the changes: p -> b , t -> d. For the letter, write \\{variable.name[0]}."
        )
        raise fault(place, message, remedy)


def _binding(pattern: Pattern, names: set[str]) -> Pattern:
    return patterns.substituted(pattern, lambda v: (replace(v, is_bound=v.name in names),))
