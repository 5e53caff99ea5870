"""Meanings, their categories and types, and the selectors that name sets of them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from crs.base import limits
from crs.base.memory import BoundedDict
from crs.core.system import NO_MEANINGS, clash
from crs.errors import Place, did_you_mean, fault
from crs.language.reading.declarations import Declaration, Declarations
from crs.language.reading.keywords import ROW_KEYWORDS
from crs.language.reading.lines import Token
from crs.language.reading.problems import Names, Nesting, Problems
from crs.language.reading.scopes import MEANING

Cell = frozenset[str]
# A disjunction of cells. `sg,dat|loc` is ({sg,dat}, {sg,loc}).
Selector = tuple[Cell, ...]
# Each category's name and values, as they were written.
_Categories = dict[str, tuple[Token, list[Token]]]

STYLE = "style"
_LISTED_NAME = re.compile(r"[^\s,]+")

_MOST_REMEMBERED = 10_000

_MOST_LISTED = 20


class Features:
    """The set K of meanings (Definition 1), in declared order, with its categories and types."""

    def __init__(self, declarations: Declarations, problems: Problems) -> None:
        self.scopes = declarations.scopes
        self.names = Names("meaning")
        self.categories: dict[str, tuple[str, ...]] = {}
        self.category_of: dict[str, str] = {}
        self.styles: Cell = NO_MEANINGS
        self.types: dict[str, Selector] = {}
        self._groups = Names("category or type")
        self._type_declarations: dict[str, Declaration] = {}
        self._nesting = Nesting("types", "A type cannot inherit from itself.")
        self._selectors: dict[tuple[str, bool], Selector] = {}
        self._unifies: BoundedDict[Cell, bool] = BoundedDict(_MOST_REMEMBERED)
        self._declare_meanings(declarations, problems)
        self.position = {meaning: number for number, meaning in enumerate(self.names.places)}
        self._declare_types(declarations, problems)

    def ordered(self, meanings: Iterable[str]) -> list[str]:
        return sorted(meanings, key=self.position.__getitem__)

    def text(self, meanings: Iterable[str]) -> str:
        return ",".join(self.ordered(meanings))

    def unifies(self, meanings: Cell) -> bool:
        if (known := self._unifies.get(meanings)) is not None:
            return known
        return self._unifies.remember(meanings, not clash(meanings, self.category_of))

    def overridden(self, inherited: Cell, own: Cell) -> Cell:
        """Both sets, where `own` wins in a category that both have."""
        if not own and self.unifies(inherited):
            return inherited
        return own | {meaning for meaning in inherited if self.unifies(own | {meaning})}

    def resolved(self, name: Token) -> Token:
        """A meaning, category or type as the whole morphology knows it: see `scopes`."""
        return self.scopes.resolved(MEANING, name)

    def category(self, name: Token) -> str:
        known = self.resolved(name).text
        if known not in self.categories:
            remedy = did_you_mean(name.text, self.categories, "Declare it with `category`.")
            raise fault(name.place, f"unknown category {name.text!r}", remedy)
        return known

    def meaning(self, token: Token) -> str:
        if token.text not in self.position:
            line = "on a `meanings` or `category` line"
            remedy = f"Declare it {line}."
            if 0 < len(self.position) <= _MOST_LISTED:
                remedy = f"Use one of {' '.join(self.position)}, or declare it {line}."
            starts_row = token.place.text.split()[:1] == [token.text]
            known = [*self.position, *self._groups.places, *(ROW_KEYWORDS if starts_row else ())]
            if len(token.text) < 3 and len(self.position) <= _MOST_LISTED:  # too short to guess at
                known = [each for each in known if each.casefold() == token.text.casefold()]
            remedy = did_you_mean(token.text, known, remedy)
            raise fault(token.place, f"unknown meaning {token.text!r}", remedy)
        return token.text

    def selector(self, token: Token) -> Selector:
        """The cells that a word such as sg,dat|loc names."""
        key = (token.text, token.place.file in self.scopes.library_of)
        if key not in self._selectors:
            self._selectors[key] = self.unified(self._conjuncts(token), token.place)
        return self._selectors[key]

    def selectors(self, line: Token) -> Selector:
        """The alternatives of all the selectors on a line."""
        if not line.text:
            raise fault(line.place, "expected meanings", "Add some, such as sg,nom|acc.")
        return tuple(cell for word in line.words() for cell in self.selector(word))

    def single_cell(self, line: Token) -> Cell:
        """Features that hold together, as in the header of a table."""
        cells = self.unified([self.selector(word) for word in listed_names(line)], line.place)
        if len(cells) > 1:
            remedy = "Name one value, or put the choice in the rows of a table."
            raise fault(line.place, f"{line.text!r} is a choice of several values", remedy)
        return cells[0]

    def unified(self, selectors: Sequence[Selector], place: Place) -> Selector:
        """Every union of one cell from each selector that has no clash; an error if none has."""
        cells: Selector = (NO_MEANINGS,)
        for selector in selectors:
            if len(cells) * len(selector) > limits.CELLS:
                message = f"this names more cells than the limit of {limits.CELLS:,}"
                raise fault(place, message, "Split it into a sequence of smaller tables.")
            unions = dict.fromkeys(cell | other for cell in cells for other in selector)
            cells = tuple(filter(self.unifies, unions))
            if not cells:
                first, second = clash(next(iter(unions)), self.category_of) or ("", "")
                message = f"this can never unify: {first} and {second} exclude each other"
                raise fault(place, message, f"For either of them, write {first}|{second}.")
        return cells

    def _conjuncts(self, token: Token) -> list[Selector]:
        if token.text.startswith("{") and token.text.endswith("}") and "{" not in token.text[1:]:
            token = token.part(1, -1)
            if not token.text:
                return []
        return [
            tuple(cell for name in _split(conjunct, "|") for cell in self._named(name))
            for conjunct in _split(token, ",")
        ]

    def _named(self, token: Token) -> Selector:
        """The cells that one name stands for: a meaning, any value of a category, or a type."""
        if token.text == "{}":
            return (NO_MEANINGS,)
        if not token.text:
            remedy = "Write meanings without spaces, as in sg,dat|loc, or {} for none."
            raise fault(token.place, "expected a meaning", remedy)
        token = self.resolved(token)
        if token.text not in self.position:
            if token.text in self.categories:
                return tuple(frozenset({value}) for value in self.categories[token.text])
            if token.text in self._type_declarations:
                return self._type(token)
        return (frozenset({self.meaning(token)}),)

    def _declare_meanings(self, declarations: Declarations, problems: Problems) -> None:
        written: _Categories = {}
        for declaration in declarations.of("category"):
            name, values = declaration.rest.split_at("=")
            written[self.resolved(name).text] = (name, listed_names(values) if values else [])
        for keyword, rest, _, _ in declarations.of("meanings", "category", "styles", "feature"):
            with problems:
                if keyword == "meanings":
                    self._add(listed_names(rest), problems)
                elif keyword == "styles":
                    self._add_styles(rest, problems)
                elif keyword == "category":
                    self._add_category(*_definition(rest, "category case = nom acc"), problems)
                else:
                    self._nest(*_definition(rest, "feature poss = number"), written, problems)

    def _add(self, meanings: list[Token], problems: Problems) -> list[str]:
        added = []
        for token in map(self.resolved, meanings):
            with problems:
                self.names.declare(token.name("meaning"), token.place)
                added.append(token.text)
        return added

    def _add_styles(self, line: Token, problems: Problems) -> None:
        """Styles are one category, to which a user's file may add those of its own."""
        name = self.resolved(Token(STYLE, line.place))
        is_librarys = line.place.file in self.scopes.library_of
        earlier = self._groups.places.get(name.text)
        if self.styles and earlier and (earlier.file in self.scopes.library_of) != is_librarys:
            added = self._add(listed_names(line), problems)
            self.categories[name.text] += tuple(added)
            self.category_of.update(dict.fromkeys(added, name.text))
        else:
            self._add_category(name, listed_names(line), problems)
        self.styles = frozenset(self.categories[name.text])

    def _add_category(self, name: Token, values: list[Token], problems: Problems) -> None:
        name = self.resolved(name)
        self._groups.declare(name.name("category"), name.place)
        added = self._add(values, problems)
        if not added:
            raise fault(name.place, f"{name.text} has no values", "List them on this line.")
        self.categories[name.text] = tuple(added)
        self.category_of.update(dict.fromkeys(added, name.text))

    def _nest(
        self, name: Token, parts: list[Token], written: _Categories, problems: Problems
    ) -> None:
        """Copy categories, or earlier nested features, under `name.`."""
        prefix = f"{name.name('feature')}."
        for part in parts:
            wanted = f"{self.resolved(part).text}."
            inner = [each for key, each in written.items() if f"{key}.".startswith(wanted)]
            if not inner:
                remedy = did_you_mean(part.text, written, "Declare it on a `category` line.")
                raise fault(part.place, f"unknown category {part.text!r}", remedy)
            for category, plain in inner:
                if len(self.names.places) > limits.CELLS:
                    message = f"there are more meanings than the limit of {limits.CELLS:,}"
                    raise fault(part.place, message, "Nest fewer features.")
                nested = Token(prefix + category.text, part.place)
                values = [Token(prefix + value.text, part.place) for value in plain]
                written[self.resolved(nested).text] = (nested, values)
                self._add_category(nested, values, problems)

    def _declare_types(self, declarations: Declarations, problems: Problems) -> None:
        names = []
        for declaration in declarations.of("type"):
            with problems:
                name = self.resolved(declaration.rest.split_at("=")[0].split_at(":")[0])
                if name.text in self.position:
                    self.names.declare(name.text, name.place)
                self._groups.declare(name.name("type"), name.place)
                self._type_declarations[name.text] = declaration
                names.append(name)
        for name in names:
            with problems:
                self._type(name)

    def _type(self, name: Token) -> Selector:
        """The cells of a type: its own lines, unified with its parents."""
        if name.text not in self.types:
            declaration = self._type_declarations[name.text]
            header, own = declaration.rest.split_at("=")
            parents = header.split_at(":")[1]
            lines = [own] if own and own.text else []
            lines += [line.content for line in declaration.body]
            with self._nesting.into(name.text, name.place):
                parts = [self.selector(parent) for parent in parents.words()] if parents else []
                if lines:
                    parts.append(tuple(cell for line in lines for cell in self.selectors(line)))
            self.types[name.text] = self.unified(parts, header.place)
        return self.types[name.text]


def selects(selector: Selector, cell: Cell) -> bool:
    return any(map(cell.issuperset, selector))


def listed_names(line: Token) -> list[Token]:
    return line.find_all(_LISTED_NAME)


def _definition(rest: Token, example: str) -> tuple[Token, list[Token]]:
    name, values = rest.split_at("=")
    if values is None:
        raise fault(rest.place, "expected a name, `=` and a list", f"For example: {example}")
    return name, listed_names(values)


def _split(token: Token, separator: str) -> list[Token]:
    parts, start = [], 0
    for text in token.text.split(separator):
        parts.append(token.part(start, start + len(text)))
        start += len(text) + 1
    return parts
