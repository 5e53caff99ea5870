"""Whose name a name is, where a user's files build on a library such as a bundled grammar.

A file that declares `library NAME` is a library, with all the files that it names. A user's
file may then declare `table ev` again. In the user's files ev is the user's, and in the library's
files it is still the library's, which is renamed `NAME.ev`. So a name that a library gains later
can neither collide with a user's, nor change what one means.

That is enough for tables and meanings, since using an undeclared one is an error. A variable needs
no declaration, so a library's variables are private unless it lists them: see `variable_scopes`.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator

from crs.errors import Place, did_you_mean, fault
from crs.language.reading.keywords import BLOCK_KEYWORDS
from crs.language.reading.lines import Declaration, Token
from crs.language.reading.problems import Problems

# Gives a morphology's declarations with any of some keywords.
_Declarations = Callable[..., list[Declaration]]

TABLE, MEANING = "table", "meaning"
_NAME = re.compile(r"[^\s,=:]+")
_LABELS = re.compile(r"\(\s*\{([^{}]*)\}")
_EXAMPLES = {
    "shares": "shares V C",
    "once-free": "once-free Ending",
    "alone": "alone back = last-back",
    "changed": "changed soften = It no longer changes t.",
    "underlying": "underlying + A I = Write a sound rule instead.",
    "models": "models retired.tsv",
}


class Scopes:
    """The library of each file that is in one, and the names that the other files declare."""

    def __init__(
        self, declarations_of: _Declarations, library_of: dict[str, str], problems: Problems
    ) -> None:
        self.library_of = library_of
        self.own: dict[str, set[str]] = {TABLE: set(), MEANING: set()}
        self._lines: list[tuple[str, Token, Declaration]] = []
        self._nested: set[str] = set()
        for declaration in declarations_of("library"):
            for line in declaration.body:
                with problems:
                    self._read_line(declaration, line.content)
        self._changed = {
            name.text: remedy.text
            for rest, _ in self.lines("changed")
            for name, remedy in [rest.split_at("=")]
            if remedy
        }
        if library_of:
            self._find_own_names(declarations_of)

    def lines(self, keyword: str) -> Iterator[tuple[Token, Declaration]]:
        """The rest of each line of a `library` block that starts with this keyword."""
        return ((rest, block) for first, rest, block in self._lines if first == keyword)

    def of_users(self, declarations: Iterable[Declaration]) -> list[Declaration]:
        return [each for each in declarations if each.source.name not in self.library_of]

    def note_installed(self, lexicon: str) -> None:
        """Count a lexicon in with a library if it was installed for that, in lexicons/LIBRARY/."""
        for library in set(self.library_of.values()):
            if os.path.dirname(lexicon).endswith(os.path.join("crs", "lexicons", library)):
                self.library_of[lexicon] = library

    def is_own(self, kind: str, name: Token) -> bool:
        """Whether a user's file names something of this kind that a user's file declares."""
        return name.text in self.own[kind] and name.place.file not in self.library_of

    def resolved(self, kind: str, name: Token) -> Token:
        """The one name by which the whole morphology knows what a file calls so."""
        if not self.library_of:
            return name
        text = self.resolved_among(self.own[kind], name.text, name.place)
        library = self.library_of.get(name.place.file)
        if library and kind == MEANING and name.text.partition(".")[0] in self._nested:
            text = f"{library}.{name.text}"
        return name if text == name.text else Token(text, name.place)

    def resolved_among(self, own: set[str], name: str, place: Place) -> str:
        """The same for any kind of name, of which the user's files have these."""
        if library := self.library_of.get(place.file):
            return f"{library}.{name}" if name in own else name
        if name in own:
            return name
        library, _, bare = name.partition(".")
        if bare and bare not in own and library in self.library_of.values():
            return bare
        return name

    def require_unchanged(self, name: Token) -> None:
        """Refuse a user's use of a library's name that has not always meant the same."""
        if name.text in self._changed and name.place.file not in self.library_of:
            library = next(iter(self.library_of.values()))
            message = f"{name.text} has meant different things in different releases of {library}"
            remedy = f"{self._changed[name.text]} For today's, write {library}.{name.text}"
            raise fault(name.place, message, remedy)

    def table(self, name: Token) -> Token:
        """A table, exception, alternation or partial paradigm that a file uses."""
        if name.text not in self.own[TABLE]:
            self.require_unchanged(name)
        return self.resolved(TABLE, name)

    def _read_line(self, declaration: Declaration, line: Token) -> None:
        keyword, rest = line.first_word()
        if keyword.text not in _EXAMPLES:
            remedy = f"A line of a library block starts with one of: {' '.join(_EXAMPLES)}."
            remedy = did_you_mean(keyword.text, _EXAMPLES, remedy)
            raise fault(keyword.place, f"unknown keyword {keyword.text!r}", remedy)
        example = _EXAMPLES[keyword.text]
        if not rest.text or ("=" in example and not all(rest.text.partition("="))):
            raise fault(line.place, "this line is incomplete", f"For example: {example}")
        self._lines.append((keyword.text, rest, declaration))

    def _find_own_names(self, declarations_of: _Declarations) -> None:
        def first_name(declaration: Declaration) -> list[str]:
            return _NAME.findall(declaration.rest.text)[:1]

        for each in self.of_users(declarations_of(*BLOCK_KEYWORDS, "inherent")):
            self.own[TABLE].update(first_name(each))
        for each in self.of_users(declarations_of("(")):
            for labels in _LABELS.findall(each.rest.text):
                self.own[TABLE].update(_NAME.findall(labels))
        for each in self.of_users(declarations_of("meanings", "category", "styles")):
            self.own[MEANING].update(_NAME.findall(each.rest.text))
        for each in self.of_users(declarations_of("type", "feature")):
            self.own[MEANING].update(first_name(each))
        for each in self.of_users(declarations_of("feature")):
            self._nested.update(first_name(each))
        # A user's quintuples may add to those of a library's label, as they always could.
        for each in declarations_of("("):
            if each.source.name in self.library_of:
                for labels in _LABELS.findall(each.rest.text):
                    self.own[TABLE].difference_update(_NAME.findall(labels))
