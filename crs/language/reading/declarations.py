"""Pattern files cut into declarations, with their includes followed."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cached_property

from crs.errors import FileError, did_you_mean, fault
from crs.language.reading.foreign import foreign_format
from crs.language.reading.keywords import KEYWORDS, KEYWORDS_WITH_BODY, RESERVED_KEYWORDS
from crs.language.reading.lines import Declaration as Declaration
from crs.language.reading.lines import Line, Token, lines_of
from crs.language.reading.problems import Nesting, Problems
from crs.language.reading.scopes import Scopes
from crs.language.reading.sources import Reader, Source

QUINTUPLE = "("
# It may start with a parenthesis or a keyword, but is no quintuple and no declaration.
_SOUND_RULE = re.compile(r"(?!\(\s*\{|variable\s)[^#]*->")


class Declarations:
    """All the declarations of a morphology, in written order."""

    def __init__(self, reader: Reader, problems: Problems) -> None:
        self._reader = reader
        self._problems = problems
        self._by_keyword: dict[str, list[tuple[int, Declaration]]] = defaultdict(list)
        self._count = 0
        self._finished: set[str] = set()
        self._nesting = Nesting("includes", "Remove one of these includes.")
        self._library_of: dict[str, str] = {}

    @cached_property
    def scopes(self) -> Scopes:
        """Whose names are whose. Ask for it once all the files are read."""
        return Scopes(self.of, self._library_of, self._problems)

    def of(self, *keywords: str) -> list[Declaration]:
        """The declarations with any of these keywords."""
        numbered = [each for keyword in keywords for each in self._by_keyword[keyword]]
        return [declaration for _, declaration in sorted(numbered)]

    def file_named(self, reference: Token, declaration: Declaration) -> Source:
        """Open the file that a declaration names. A library's file puts it in the library."""
        if not reference.text:
            raise fault(reference.place, "expected the path of a file", "Add it to this line.")
        source = self._reader.open(reference.unquoted(), declaration.source, reference.place)
        library = self._library_of.get(declaration.source.name)
        if library and source.name not in self._finished:
            self._library_of.setdefault(source.name, library)
        return source

    def read(self, source: Source) -> None:
        """Cut a file into declarations, and read each file that it includes at that point."""
        if foreign := foreign_format(source):
            raise FileError([foreign])
        block: list[Line] | None = None
        block_indent, has_sound_rules = 0, False
        for line in lines_of(source):
            first, rest = line.content.first_word()
            keyword = QUINTUPLE if first.text.startswith(QUINTUPLE) else first.text
            starts_anew = keyword == QUINTUPLE or keyword in RESERVED_KEYWORDS
            if has_sound_rules and _SOUND_RULE.match(line.content.text):
                starts_anew = False
            if block is not None and line.indent > block_indent and not starts_anew:
                block.append(line)
                continue
            rest = line.content if keyword == QUINTUPLE else rest
            declaration = Declaration(keyword, rest, [], source)
            is_mistyped = keyword not in (*KEYWORDS, QUINTUPLE)  # one error for its block, not many
            has_body = keyword in KEYWORDS_WITH_BODY or is_mistyped
            block, block_indent = (declaration.body if has_body else None), line.indent
            has_sound_rules = keyword == "phonology"
            with self._problems:
                self._add(declaration, first)
        self._finished.add(source.name)

    def _add(self, declaration: Declaration, first: Token) -> None:
        if declaration.keyword == "include":
            included = self.file_named(declaration.rest, declaration)
            if included.name not in self._finished:
                with self._nesting.into(included.name, declaration.rest.place):
                    self.read(included)
        elif declaration.keyword in (*KEYWORDS, QUINTUPLE):
            if declaration.keyword == "library":
                name = declaration.rest.name("library")
                self._library_of.setdefault(declaration.source.name, name)
            self._count += 1
            self._by_keyword[declaration.keyword].append((self._count, declaration))
        else:
            remedy = (
                "A line starts with a keyword such as meanings, variable or table, or is a rule "
                "in parentheses. The rows of a table are indented."
            )
            remedy = did_you_mean(first.text, KEYWORDS, remedy)
            if _SOUND_RULE.match(first.place.text):
                remedy = "Indent this line under `phonology` if it is a sound rule, or its table."
            raise fault(first.place, f"unknown keyword {first.text!r}", remedy)
