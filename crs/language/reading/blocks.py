"""Parsing tables, named exceptions and alternations into what their lines say."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from crs.base.characters import counted
from crs.core.sides import Side
from crs.core.system import NO_MEANINGS
from crs.errors import Place, fault
from crs.language.reading.declarations import Declaration
from crs.language.reading.expressions import Expression, parse_expression
from crs.language.reading.features import Cell, Features, Selector
from crs.language.reading.forms import DASHES, Form, Reference, Variables
from crs.language.reading.lines import Line, Token
from crs.language.reading.problems import Problems

LEMMA = Reference("lemma")
_MARKS = re.compile(r"(?<!\\)\[([^\[\]\s]+)\]$")
_THEN = re.compile(r"\sthen(\s|$)")
_KEYWORDS = ("lemma", "stem", "then", "only", "cells", "product")
# These came later, so a file may use them as the names of types and categories too.
_USAGE_KEYWORDS = ("takes", "seldom")


class Variant(NamedTuple):
    """One way to make a form. With no left side of its own it starts from the table's lemma."""

    left: Form | None
    right: Form
    place: Place
    marks: Cell = NO_MEANINGS


class Fill(NamedTuple):
    """A row that gives cells their forms. With no variants, the cells are missing."""

    selector: Selector
    variants: tuple[Variant, ...]
    place: Place
    is_extra: bool = False
    then: Expression | None = None


class Only(NamedTuple):
    selector: Selector
    place: Place


class Product(NamedTuple):
    partials: tuple[Token, ...]
    place: Place


class Takes(NamedTuple):
    """The lemmas that match one of `sides`, if there are any, and none of `excepted`."""

    sides: tuple[Side, ...]
    excepted: tuple[Side, ...]
    written: Token


@dataclass(eq=False)
class Block:
    """A table, an exception or an alternation, or the columns of a lexicon entry."""

    kind: str
    name: str
    place: Place
    parents: list[Token] = field(default_factory=list)
    features: Cell = NO_MEANINGS
    lemmas: tuple[Variant, ...] = ()
    stems: dict[str, tuple[Variant, ...]] = field(default_factory=dict)
    statements: list[Fill | Only | Product] = field(default_factory=list)
    has_expression: bool = False
    then: Expression | None = None
    cancels_then: bool = False
    promised: Selector | None = None
    takes: Takes | None = None
    seldom: Selector = ()
    rewrites: list[tuple[Form, tuple[Variant, ...], Place]] = field(default_factory=list)

    @property
    def expression(self) -> Expression | None:
        """What follows the `=` of the header, which is kept as the first row."""
        first = self.statements[0] if self.has_expression else None
        return first.then if isinstance(first, Fill) else None


class Header(NamedTuple):
    """NAME [extends PARENT…] [: FEATURES] [= EXPRESSION]"""

    name: Token
    parents: list[Token]
    features: Token | None
    expression: Token | None


def parse_header(declaration: Declaration) -> Header:
    rest, expression = declaration.rest.split_at("=")
    rest, features = rest.split_at(":")
    name, rest = rest.first_word()
    name.name(declaration.keyword)
    keyword, parents = rest.first_word()
    if keyword.text and (keyword.text != "extends" or not parents.text):
        remedy = f"Write: {declaration.keyword} NAME extends PARENT : FEATURES"
        raise fault(keyword.place, f"unexpected {keyword.text!r}", remedy)
    return Header(name, parents.words(), features, expression)


class BlockParser:
    """Reads the lines of a block. A faulty line is reported, and the others are still read."""

    def __init__(self, features: Features, variables: Variables, problems: Problems) -> None:
        self._features = features
        self._variables = variables
        self._problems = problems

    def parse(self, declaration: Declaration, header: Header) -> Block:
        block = Block(declaration.keyword, header.name.text, header.name.place, header.parents)
        if block.kind == "alternation":
            self._parse_alternation(block, header, declaration.body)
            return block
        with self._problems:
            if header.features:
                block.features = self._features.single_cell(header.features)
            if header.expression:
                place = header.expression.place
                whole = (Variant(None, (LEMMA,), place),)
                then = parse_expression(header.expression)
                block.statements.append(Fill((NO_MEANINGS,), whole, place, then=then))
                block.has_expression = True
        self._parse_body(block, declaration.body)
        return block

    def variants(self, tokens: list[Token], *, bare_variables: bool = True) -> tuple[Variant, ...]:
        """The variants of one cell: `a / b`, `left -> a / b`, or `-` for none."""
        if len(tokens) == 1 and tokens[0].text in DASHES:
            return ()
        variants = []
        left: Form | None = None
        for parts in _separated(tokens):
            if len(parts) == 3 and parts[1].text == "->":
                left = self._variables.form(parts[0], bare_variables=bare_variables)
            elif len(parts) != 1 or parts[0].text == "->":
                remedy = 'A cell is FORM, FORM / FORM or LEFT -> FORM. Quote spaces: "a b".'
                if any("_" in token.text for token in tokens):
                    remedy = "A rule with a context belongs in a `phonology` block."
                raise fault(parts[min(1, len(parts) - 1)].place, "expected one form", remedy)
            written, marks = parts[-1], NO_MEANINGS
            if marked := _MARKS.search(written.text):
                marks = self._features.single_cell(written.part(*marked.span(1)))
                written = written.part(0, marked.start())
            right = self._variables.form(written, bare_variables=bare_variables)
            variants.append(Variant(left, right, written.place, marks))
        return tuple(variants)

    def _parse_alternation(self, block: Block, header: Header, body: list[Line]) -> None:
        with self._problems:
            if header.parents or header.features or header.expression:
                remedy = "Write its rules on the indented lines below."
                raise fault(block.place, "an alternation has only a name", remedy)
        for line in body:
            with self._problems:
                tokens = line.content.cell_tokens()
                if len(tokens) < 3 or tokens[1].text != "->":
                    raise fault(tokens[0].place, "expected a rewrite", "Write: <S>k -> <S>c")
                left = self._variables.form(tokens[0])
                is_kept = tokens[0].text in DASHES and tokens[2].text in DASHES
                variants = self.variants(tokens if is_kept else tokens[2:])
                block.rewrites.append((left, variants, tokens[0].place))

    def _parse_body(self, block: Block, body: list[Line]) -> None:
        columns: list[Selector] | None = None
        for number, line in enumerate(body):
            first, rest = line.content.first_word()
            below = body[number + 1] if number + 1 < len(body) else None
            is_keyword = self._is_keyword(first.text)
            if line.after_gap or is_keyword:
                columns = None
            with self._problems:
                if is_keyword:
                    self._parse_keyword(block, first.text, rest)
                elif self._is_heading(line, below):
                    columns = [(NO_MEANINGS,)] * len(line.content.words())  # stands if one is bad
                    columns = [self._features.selector(word) for word in line.content.words()]
                elif columns is not None:
                    self._parse_grid_row(block, first, rest, columns)
                else:
                    block.statements.append(self._plain_row(first, rest))

    def _is_keyword(self, word: str) -> bool:
        features = self._features
        if word in _USAGE_KEYWORDS:
            return not any(
                word in each for each in (features.position, features.types, features.categories)
            )
        return word in _KEYWORDS and word not in features.position

    def _is_heading(self, line: Line, below: Line | None) -> bool:
        if below is None or below.after_gap or line.indent <= below.indent:
            return False
        last = line.content.words()[-1].text
        return not re.search(r'[<>/"\[]|(^|\s)[-.+](\s|$)', line.content.text) and (
            line.indent > below.indent + 1 or last in self._features.position
        )

    def _parse_keyword(self, block: Block, keyword: str, rest: Token) -> None:
        if not rest.text:
            raise fault(rest.place, f"expected more after `{keyword}`", "Complete the line.")
        if keyword == "lemma":
            forms = [_one_form(parts) for parts in _separated(rest.cell_tokens())]
            block.lemmas += tuple(
                Variant(None, self._variables.form(form), form.place) for form in forms
            )
        elif keyword == "stem":
            name, definition = rest.split_at("=")
            if definition is None or not definition.text:
                raise fault(rest.place, "expected a name, `=` and a form", "Write: stem S = <S>k")
            name = name.part(1, -1) if re.fullmatch("<.+>", name.text) else name
            if name.name("stem") in block.stems:
                remedy = "Give its variants on one line: a / b"
                raise fault(name.place, f"duplicate stem {name.text!r}", remedy)
            block.stems[name.text] = self.variants(definition.cell_tokens())
        elif keyword == "then":
            if block.then or block.cancels_then:
                raise fault(rest.place, "a second `then` line", "Write one: then first second")
            block.cancels_then = rest.text in DASHES
            block.then = None if block.cancels_then else parse_expression(rest)
        elif keyword == "only":
            block.statements.append(Only(self._features.selectors(rest), rest.place))
        elif keyword == "cells":
            block.promised = self._features.selectors(rest)
        elif keyword == "takes":
            block.takes = self._takes(block, rest)
        elif keyword == "seldom":
            block.seldom += self._features.selectors(rest)
        else:
            block.statements.append(Product(tuple(rest.words()), rest.place))

    def _takes(self, block: Block, rest: Token) -> Takes:
        words = rest.words()
        texts = [word.text for word in words]
        end = texts.index("except") if "except" in texts else len(words)
        if block.takes or texts[-1] == "except" or "except" in texts[end + 1 :]:
            remedy = "Write one line: takes <S>a <S>o except <S>ia"
            raise fault(rest.place, "expected lemmas, and at most one list of exceptions", remedy)
        sides, excepted = (
            tuple(self._small_side(word) for word in part if word.text != "/")
            for part in (words[:end], words[end + 1 :])
        )
        return Takes(sides, excepted, rest)

    def _small_side(self, word: Token) -> Side:
        side = self._variables.side(self._variables.form(word), word.place)
        return tuple(piece.lower() if isinstance(piece, str) else piece for piece in side)

    def _plain_row(self, first: Token, rest: Token) -> Fill:
        selector = self._features.selector(first)
        then = None
        if keyword := _THEN.search(rest.text):
            then = parse_expression(rest.part(keyword.end()))
            rest = rest.part(0, keyword.start())
        cells = cells_of(rest.cell_tokens())
        if len(cells) != 1:
            place = cells[1][0].place if cells else rest.place
            remedy = (
                "A row is MEANINGS FORM, with / between variants and - for no form. "
                "A grid's heading is indented deeper than its rows, and an empty line ends it. "
                'Quote a form with a space: "a b".'
            )
            raise fault(
                place, f"expected one form, found {len(cells)}", _as_variants(cells) or remedy
            )
        return self._fill(selector, cells[0])._replace(then=then)

    def _parse_grid_row(
        self, block: Block, first: Token, rest: Token, columns: list[Selector]
    ) -> None:
        selector = self._features.selector(first)
        cells = cells_of(rest.cell_tokens())
        if len(cells) != len(columns):
            message = f"this row has {counted(len(cells), 'cell')}"
            message += f", but the grid has {counted(len(columns), 'column')}"
            remedy = "Write - for no form and . to say nothing. An empty line ends the grid."
            if len(cells) > len(columns):
                remedy = "Put / between the variants of one cell. An empty line ends the grid."
            raise fault(rest.place, message, _as_variants(cells) or remedy)
        for column, cell in zip(columns, cells, strict=True):
            if [token.text for token in cell] != ["."]:
                both = self._features.unified([selector, column], cell[0].place)
                block.statements.append(self._fill(both, cell))

    def _fill(self, selector: Selector, cell: list[Token]) -> Fill:
        is_extra = len(cell) > 1 and cell[0].text == "+"
        return Fill(selector, self.variants(cell[is_extra:]), cell[0].place, is_extra)


def cells_of(tokens: list[Token]) -> list[list[Token]]:
    """Group a row's tokens into cells: `/`, `->` and a leading `+` hold tokens together."""
    cells: list[list[Token]] = []
    for token in tokens:
        if cells and (token.text in ("/", "->") or cells[-1][-1].text in ("/", "->", "+")):
            cells[-1].append(token)
        else:
            cells.append([token])
    return cells


def _as_variants(cells: list[list[Token]]) -> str:
    """A remedy for variants that are listed with a comma or `or`, and so read as several cells."""
    texts = [" ".join(token.text for token in cell) for cell in cells]
    for number, text in enumerate(texts[:-1]):
        is_word = text in ("or", ",", "~") and number > 0
        if is_word or text.endswith((",", ";")):
            first = texts[number - 1] if is_word else text[:-1]
            return f"Put / between the variants of one cell: {first} / {texts[number + 1]}"
    return ""


def _separated(tokens: list[Token]) -> list[list[Token]]:
    groups: list[list[Token]] = [[]]
    for token in tokens:
        if token.text != "/":
            groups[-1].append(token)
        elif groups[-1] and token is not tokens[-1]:
            groups.append([])
        else:
            remedy = 'Write "" for an empty form, and \\/ for the character.'
            raise fault(token.place, "expected a form on each side of /", remedy)
    return groups


def _one_form(tokens: list[Token]) -> Token:
    if len(tokens) > 1:
        raise fault(tokens[1].place, "expected one form", "Write / between alternatives.")
    return tokens[0]
