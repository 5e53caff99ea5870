"""What the author wrote, where a description keeps only what it expands to."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

from crs.core.sides import Side, Variable, variables_of
from crs.core.system import Rule
from crs.errors import FileError, Place
from crs.language.description import Description
from crs.language.reading.blocks import Block, BlockParser, parse_header
from crs.language.reading.declarations import Declarations
from crs.language.reading.forms import Variables
from crs.language.reading.problems import Problems
from crs.language.reading.sources import Reader
from crs.language.reading.table_scopes import resolve_names_in, with_resolved_header


class WrittenGrammar:
    """A grammar's lines, variables and blocks, each worked out or parsed again on first use."""

    def __init__(self, description: Description) -> None:
        self.description = description
        self._problems = Problems()

    @cached_property
    def lines(self) -> dict[Place, list[Rule]]:
        """The rules that each quintuple, cell or rewrite has become."""
        lines: dict[Place, list[Rule]] = {}
        for rule in self.description.system.rules:
            if not is_filler(rule):
                lines.setdefault(rule.origin.place, []).append(rule)
        return lines

    @cached_property
    def variables(self) -> Variables:
        return Variables(self._declarations, self._problems)

    @cached_property
    def blocks(self) -> list[Block]:
        parser = BlockParser(self.description.features, self.variables, self._problems)
        blocks = []
        for declaration in self._declarations.of("table", "exception", "alternation"):
            with suppress(FileError):
                header = with_resolved_header(parse_header(declaration), self.variables.files)
                blocks.append(parser.parse(declaration, header))
                resolve_names_in(blocks[-1], self.variables)
        return blocks

    @cached_property
    def introduced_letters(self) -> set[str]:
        """The letters that some rule adds to a word."""
        sides = {(rule.left, rule.right) for rule in self.description.system.rules}
        return {x for left, right in sides for x in set(letters_of(right)) - set(letters_of(left))}

    def is_declared(self, name: str) -> bool:
        """Whether a variable is declared, under this name or without its number."""
        return not {name, name.rstrip("0123456789")}.isdisjoint(self.variables.names.places)

    def declaration_of(self, variable: Variable) -> tuple[str, Place]:
        """The name and place under which a typed variable is declared: C's, for <C1>."""
        places = self.variables.names.places
        name = variable.name if variable.name in places else variable.name.rstrip("0123456789")
        return name, places[name]

    def place_of_left_side(self, rule: Rule) -> Place:
        """Where a rule's left side is written, which for a table's row is the `lemma` line."""
        place = rule.origin.place
        above = [
            x for x in self.blocks if x.place.file == place.file and x.place.line <= place.line
        ]
        for lemma in above[-1].lemmas if above and rule.origin.note else ():
            if str(self.variables.side(lemma.right, lemma.place)) == str(rule.left):
                return lemma.place
        return place

    @cached_property
    def _declarations(self) -> Declarations:
        recipe = self.description.recipe
        declarations = Declarations(Reader(recipe, may_read_files=False), self._problems)
        for source in recipe.patterns:
            declarations.read(source)
        return declarations


def letters_of(side: Side) -> str:
    return "".join(piece for piece in side if isinstance(piece, str))


def is_filler(rule: Rule) -> bool:
    """A step of the expansion's own, which passes a word on: past an option, or an alternation."""
    if not rule.origin.note or rule.meanings or len(variables_of(rule.left)) != len(rule.left):
        return False
    is_guard = any(variable.excluded for variable in variables_of(rule.left))
    return rule.origin.note.startswith("no ") or (is_guard and ": no " in rule.origin.note)
