"""Variables, and the strings of letters and variables that rules and cells are made of."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from crs.base import limits
from crs.core.sides import Side, Variable, variables_of
from crs.errors import Place, did_you_mean, fault
from crs.language.reading.declarations import Declarations
from crs.language.reading.lines import Token
from crs.language.reading.problems import Names, Nesting, Problems
from crs.language.reading.variable_scopes import VariableScopes

DASHES = ("-", "–", "—", "−")
_PIECE = re.compile(r'\\(.)|<([^<>\s]+)>|(["\\<])|(.)', re.DOTALL)
_DECLARATION = re.compile(r"(\S+?)(?:\s*(=)|\s+except\s)\s*(.*)")
_REPEAT_COUNT = re.compile(r"\{(\d+)(?:,\d*)?\}")
_MOST_PIECES = 100
_MOST_REPEATS = 100_000
_Hole = TypeVar("_Hole")


class Reference(NamedTuple):
    """`<name|filter|…>`: a variable or a stem, passed through alternations."""

    name: str
    filters: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"<{'|'.join((self.name, *self.filters))}>"


Form = tuple[str | Reference, ...]


def joined(pieces: Iterable[str | _Hole]) -> tuple[str | _Hole, ...]:
    """The pieces with neighbouring letters made one string."""
    result: list[str | _Hole] = []
    for piece in pieces:
        if isinstance(piece, str) and result and isinstance(result[-1], str):
            result[-1] += piece
        elif piece != "":
            result.append(piece)
    return tuple(result)


@lru_cache(maxsize=4096)
def references_of(form: Form) -> tuple[Reference, ...]:
    return tuple(dict.fromkeys(piece for piece in form if isinstance(piece, Reference)))


def require_symmetry(
    left: Side, right: Side, place: Place, advise: Callable[[], str] | None = None
) -> None:
    """Definition 3: both sides hold the same variables, or the rule could not be reversed."""
    on_left, on_right = variables_of(left), variables_of(right)
    for side, own, other in (("right", on_right, on_left), ("left", on_left, on_right)):
        for variable in own:
            if variable not in other:
                rule = " → ".join("".join(map(str, each)) or '""' for each in (left, right))
                message = f"asymmetric rule {rule}: {variable!r} is on the {side} side only"
                remedy = "Use each variable on both sides, so that the rule reverses."
                remedy = advise() if advise else remedy
                if variable.bare:
                    remedy += (
                        f" {variable.name} is declared as a variable: for the character itself,"
                    )
                    remedy += f" write \\{variable.name}."
                if "_" in rule and "/" in place.text:
                    remedy += " A rule with a context belongs in a `phonology` block."
                raise fault(place, message, remedy)


class Variables:
    """The alphabet V of variables with their types (Definition 3), and a parser of forms."""

    def __init__(self, declarations: Declarations, problems: Problems) -> None:
        self.names = Names("variable")
        self.scopes = VariableScopes(declarations, problems)
        self.files = declarations.scopes
        self._written_names: list[str] = []
        self._visible: dict[bool, dict[str, str]] = {}
        self._variables: dict[str, Variable] = {}
        self._excepted: dict[str, Token] = {}
        self._nesting = Nesting("variables", "A variable cannot be excepted from itself.")
        self._forms: dict[tuple[str, bool, bool], Form] = {}
        self._made_count: dict[str, int] = {}
        for declaration in declarations.of("variable"):
            with problems:
                self._declare(declaration.rest)
        for name, sides in self._excepted.items():
            with problems:
                self.variable(name, sides.place)
        self.stem = self.fresh("stem")

    def visible(self, place: Place) -> dict[str, str]:
        """The declared variables that a file sees: each as it is written there, and its name."""
        is_librarys = place.file in self.files.library_of
        if is_librarys not in self._visible:
            self._visible[is_librarys] = {
                name: self.scopes.declared(name, place)
                for name in self._written_names
                if self.scopes.is_visible(name, place)
            }
        return self._visible[is_librarys]

    def fresh(self, name: str, excluded: tuple[Side, ...] = ()) -> Variable:
        """A variable of the expansion's own, for any string that is not excluded."""
        while True:
            count = self._made_count[name] = self._made_count.get(name, 0) + 1
            unique = name if count == 1 else f"{name}-{count}"
            if unique not in self.names.places:
                return Variable(unique, ".*", excluded)

    def variable(self, name: str, place: Place) -> Variable:
        """The variable of this name. C1 has the type of C, and an undeclared one is any string."""
        if name in self._variables:
            return self._variables[name]
        family = name.rstrip("0123456789")
        if name in self._excepted:
            with self._nesting.into(name, place):
                excluded = tuple(self.strict_side(word) for word in self._excepted[name].words())
            variable = Variable(name, ".*", excluded, bare=len(name) == 1)
        elif family != name and family in self.names.places:
            model = self.variable(family, place)
            variable = Variable(name, model.pattern, model.excluded)
        else:
            variable = Variable(name, ".+")
        self._variables[name] = variable
        return variable

    def declared(self, written: str, place: Place) -> Variable:
        """The variable that a file calls so, where it must have been declared."""
        name = self.scopes.resolved(written, place)
        self._require_declared(name, place, "[ptk]")
        return self.variable(name, place)

    def _require_declared(self, name: str, place: Place, example: str) -> None:
        if not {name, name.rstrip("0123456789")} & self.names.places.keys():
            remedy = f"Declare it: variable {name} = {example}"
            remedy = did_you_mean(name, self.visible(place), remedy)
            raise fault(place, f"unknown variable <{name}>", remedy)

    def form(self, token: Token, *, bare_variables: bool = True) -> Form:
        """Parse letters and variables. With `bare_variables`, a declared C needs no brackets."""
        key = (token.text, bare_variables, token.place.file in self.files.library_of)
        if key not in self._forms:
            self._forms[key] = self._parse_form(token, bare_variables)
        return self._forms[key]

    def _parse_form(self, token: Token, bare_variables: bool) -> Form:
        pieces: list[str | Reference] = []
        quotes = 0
        bare = self.visible(token.place) if bare_variables else {}
        for hit in _PIECE.finditer(token.text):
            escaped, reference, stray, letter = hit.groups()
            if reference:
                name, *filters = reference.split("|") if len(reference) > 1 else [reference]
                pieces.append(Reference(name, tuple(filters)))
            elif stray == '"':
                quotes += 1
            elif stray:
                remedy = f"Write a variable as <name>, and the character itself as \\{stray}."
                raise fault(token.place.shifted(hit.start()), f"a stray {stray}", remedy)
            elif letter in bare:
                pieces.append(Reference(letter))
            elif letter in DASHES and "-" in bare:  # word processors turn the paper's - into a dash
                pieces.append(Reference("-"))
            else:
                pieces.append(escaped or letter)
        if quotes % 2:
            remedy = 'Close it, or write \\" for the character itself.'
            raise fault(token.place, "a quotation mark is not closed", remedy)
        form = joined(pieces)
        if len(form) > _MOST_PIECES or len(pieces) > limits.DERIVED_WORD_LENGTH:
            raise fault(token.place, "this side is too long", "Split the rule into several.")
        return self._resolved(form, token.place) if self.files.library_of else form

    def _resolved(self, form: Form, place: Place) -> Form:
        """A form with its variables and alternations as the whole morphology knows them."""
        is_alone = len({piece.name for piece in references_of(form)}) == 1

        def resolved(reference: Reference) -> Reference:
            filters = (self.files.table(Token(name, place)).text for name in reference.filters)
            name = self.scopes.resolved(reference.name, place, is_alone=is_alone)
            return Reference(name, tuple(filters))

        return tuple(piece if isinstance(piece, str) else resolved(piece) for piece in form)

    def side(self, form: Form, place: Place) -> Side:
        """A form as the side of a rule, with a variable for each reference."""
        for reference in references_of(form):
            if reference.filters:
                remedy = "Alternations apply on the right side of a table's cell or stem."
                raise fault(place, f"{reference} cannot stand here", remedy)
        return tuple(p if isinstance(p, str) else self.variable(p.name, place) for p in form)

    def strict_side(self, token: Token) -> Side:
        """A side outside a table, where every variable must be declared."""
        form = self.form(token)
        for name, _ in references_of(form):
            self._require_declared(name, token.place, ".+")
        return self.side(form, token.place)

    def _declare(self, rest: Token) -> None:
        parts = _DECLARATION.fullmatch(rest.text)
        if parts is None or not parts[3]:
            raise fault(rest.place, "expected a name, `=` and a type", "Write: variable L = [lz]")
        name = parts[1][1:-1] if re.fullmatch("<.+>", parts[1]) else parts[1]
        name = "-" if name in DASHES else name
        if len(name) > 1 or name in '<>"\\,':
            Token(name, rest.place).name("variable")
        self._written_names.append(name)
        name = self.scopes.declared(name, rest.place)
        self.names.declare(name, rest.place)
        definition = rest.part(parts.start(3))
        if parts[2]:
            self._variables[name] = typed_variable(name, definition)
        else:
            self._excepted[name] = definition


def typed_variable(name: str, pattern: Token) -> Variable:
    """A variable whose type is known to be a valid `regex` pattern."""
    variable = Variable(name, pattern.text, bare=len(name) == 1)
    if variable.members is not None or pattern.text in (".*", ".+"):
        return variable
    # The library unrolls counted repeats when it compiles, without a timeout.
    repeats = len(pattern.text)
    for count in _REPEAT_COUNT.findall(re.sub(r"\s", "", pattern.text)):
        repeats *= max(int(count[:9]), 1)
    if repeats > _MOST_REPEATS:
        raise fault(pattern.place, "this pattern is too large", "Use * or + for long repeats.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            _ = variable.compiled
    except Exception as error:  # the library raises many kinds for malformed patterns
        place = pattern.place.shifted(getattr(error, "pos", None) or 0)
        message = f"this is not a valid regular expression: {getattr(error, 'msg', error)}"
        remedy = "Any string is .* and a literal ( [ * + or ? takes a backslash."
        raise fault(place, message, remedy) from None
    return variable
