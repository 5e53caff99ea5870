"""Which of a library's variables a user's files see.

In `lemma <S>-<Ending>` an undeclared <Ending> is any string. It must stay so when a library comes
to declare an Ending of its own, so a library's variables are private, but for those that it lists:

- `shares`: those that it has always had.
- `once-free`: those that one release declared and another did not. A user's file that was written
  for either must work, so its own use of the name decides. `<S><Vowel>` can only want the type:
  as any string it would cut the word everywhere. `lemma <S>-<Ending>` wants any string, and
  `Variables.doubtful` then lets the entries confirm that. What could be either is refused.
- `alone`: a name that stands for another where it is the only variable of a form.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from crs.errors import FileError, Place, fault
from crs.language.reading.declarations import Declaration, Declarations
from crs.language.reading.keywords import BLOCK_KEYWORDS
from crs.language.reading.lines import Token
from crs.language.reading.problems import Problems

_DIGITS = "0123456789"
_PIECE = re.compile(r"\\.|<([^<>\s|]+)[^<>\s]*>|(.)")
_STEM = re.compile(r"^stem\s+<?([^\s=>]+)")
_BINDING = re.compile(r"\s<?([^\s=<>]+)>?=")
_DECLARED = re.compile(r"<?([^\s=>]*)")
# Every table's lemma is <S> unless it says otherwise, so S is one name for all files.
_STEM_VARIABLE = "S"


class VariableScopes:
    """Gives each variable that a file writes the name by which the morphology knows it."""

    def __init__(self, declarations: Declarations, problems: Problems) -> None:
        self._declarations = declarations
        self._scopes = scopes = declarations.scopes
        every = declarations.of("variable") if scopes.library_of else []
        self._users = {_declared_name(each) for each in scopes.of_users(every)}
        self._librarys = {_declared_name(e) for e in every if e.source.name in scopes.library_of}
        self._shared = {*self._listed("shares"), *self._listed("once-free")}
        self._alone = dict(map(_pair, scopes.lines("alone")))
        # The names that are the user's, declared or not, so that a library's needs its prefix.
        self._own = set(self._users)
        # Each once-free name that is taken for any string, and the lemma line that says so.
        self.doubtful: dict[str, Place] = {}
        if scopes.library_of and scopes.of_users(declarations.of(*BLOCK_KEYWORDS, "variable")):
            self._claim_free_names(problems)
            self._own -= {_STEM_VARIABLE, *self._local_names(of_library=True) - self._librarys}
            for name in self._local_names(of_library=False):
                self._alone.pop(name, None)

    @property
    def has_own_names(self) -> bool:
        return bool(self._own)

    def resolved(self, name: str, place: Place, *, is_alone: bool = False) -> str:
        """The name by which the whole morphology knows what a file calls so. C1 goes with C."""
        if not self._scopes.library_of:
            return name
        if name not in self._own:
            self._scopes.require_unchanged(Token(name, place))
            if is_alone and place.file not in self._scopes.library_of:
                name = self._alone.get(name, name)
        is_declared = name in self._own or name in self._librarys
        family = name if is_declared else name.rstrip(_DIGITS) or name
        return self._scopes.resolved_among(self._own, family, place) + name[len(family) :]

    def is_users(self, name: str) -> bool:
        """Whether a user's file declares this variable, or the one that it is numbered after."""
        return name in self._users or name.rstrip(_DIGITS) in self._users

    def declared(self, name: str, place: Place) -> str:
        """The same for the very name that a declaration has."""
        return self._scopes.resolved_among(self._own, name, place)

    def is_visible(self, name: str, place: Place) -> bool:
        """Whether a file sees a declaration of this name, and so may write it without brackets."""
        if not self._scopes.library_of or name == _STEM_VARIABLE:
            return True
        if place.file in self._scopes.library_of:
            return name in self._librarys
        return name in self._users or (name in self._shared and name not in self._own)

    def _listed(self, keyword: str) -> list[str]:
        return [name for rest, _ in self._scopes.lines(keyword) for name in rest.text.split()]

    def _local_names(self, *, of_library: bool) -> set[str]:
        """Stems, and the bindings of partial paradigms: heirs override these by name."""
        return {
            name
            for block in self._declarations.of(*BLOCK_KEYWORDS)
            if (block.source.name in self._scopes.library_of) == of_library
            for line in block.body
            for name in (_BINDING if block.keyword == "partial" else _STEM).findall(
                line.content.text
            )
        }

    def _claim_free_names(self, problems: Problems) -> None:
        """Keep for the user each undeclared name that the user's tables take for any string."""
        once_free = set(self._listed("once-free")) - self._users
        uses: dict[str, list[tuple[Token, bool]]] = {}
        for side, is_lemma in self._left_sides():
            for name in self._names_in(side):
                if name and name not in self._users:
                    uses.setdefault(name, []).append((side, is_lemma))
        for name in sorted((self._librarys - self._shared) & uses.keys()):
            self._own.add(name)
        for name in sorted(once_free - self._strictly_used(once_free)):
            with problems:
                self._decide(name, uses.get(name, []))
        for name in sorted(self._alone.keys() & uses.keys()):
            with problems:
                self._require_plain_use(name, [side for side, _ in uses[name]])

    def _decide(self, name: str, uses: list[tuple[Token, bool]]) -> None:
        """Settle a once-free name, given the left sides that have it."""
        if len(name) == 1 and (not uses or any(_is_dropped(name, side) for side, _ in uses)):
            self._own.add(name)  # only a letter can stand on one side of a rule
        elif not uses or any(self._needs_type(name, side) for side, _ in uses):
            return
        elif all(is_lemma for _, is_lemma in uses) and len(name) > 1:
            self._own.add(name)
            self.doubtful[name] = uses[0][0].place
        else:
            raise self.ambiguity(
                name, next((s for s, lemma in uses if not lemma), uses[0][0]).place
            )

    def ambiguity(self, name: str, place: Place) -> FileError:
        """The error for a once-free variable that two releases would read differently."""
        library = next(iter(self._scopes.library_of.values()))
        message = (
            f"<{name}> is not declared here: in one release of {library} it was any string, "
            f"and in another a type of {library}'s own"
        )
        remedy = (
            f"For any string, declare `variable {name} = .+`. "
            f"For the type, write <{library}.{name}>."
        )
        return fault(place, message, remedy)

    def _require_plain_use(self, name: str, sides: list[Token]) -> None:
        """Refuse a use of an `alone` name that could have either of its types."""
        for side in sides:
            names = self._names_in(side)
            if set(names) - {name, ""}:
                library = next(iter(self._scopes.library_of.values()))
                message = f"<{name}> has had different types in different releases of {library}"
                remedy = (
                    f"Write <{library}.{self._alone[name]}> for the earlier one, "
                    f"or <{library}.{name}> for today's."
                )
                raise fault(side.place, message, remedy)

    def _needs_type(self, name: str, side: Token) -> bool:
        """Whether the name stands beside another free variable, or is a whole side but no lemma."""
        typed = self._users | (self._shared - set(self._listed("once-free")))
        names = self._names_in(side)
        return any(
            name in pair and len(set(pair) - {""} - typed) == 2 for pair in pairwise(names)
        ) or (names == [name] and "->" in side.place.text)

    def _names_in(self, side: Token) -> list[str]:
        """The variable at each place of a side, or "" for a letter."""
        known = self._users | self._shared
        names = []
        for hit in _PIECE.finditer(side.text):
            name = hit[1] or (hit[2] if hit[2] in known else "")
            names.append(name if name in self._librarys else name.rstrip(_DIGITS) or name)
        return names

    def _left_sides(self) -> Iterator[tuple[Token, bool]]:
        """Where the user's tables give variables their values, and whether that is in a lemma."""
        for block in self._scopes.of_users(self._declarations.of(*BLOCK_KEYWORDS)):
            for line in block.body:
                first, *tokens = line.content.cell_tokens()
                if first.text in ("lemma", "takes"):
                    yield from ((token, True) for token in tokens)
                else:
                    pairs = pairwise([first, *tokens])
                    yield from ((left, False) for left, arrow in pairs if arrow.text == "->")

    def _strictly_used(self, names: set[str]) -> set[str]:
        """Those of the names that stand where an undeclared variable has always been an error."""
        strict = self._scopes.of_users(self._declarations.of("(", "variable", "phonology"))
        lines = [each.rest.text for each in strict if " except " in each.rest.text]
        lines += [each.rest.text for each in strict if each.keyword == "("]
        sounds = [line.content.text for each in strict for line in each.body]
        used = {name for name in names if f"<{name}>" in " ".join(lines)}
        return used | {name for name in names if name in " ".join(sounds)}


def _declared_name(declaration: Declaration) -> str:
    hit = _DECLARED.match(declaration.rest.text)
    return hit[1] if hit else ""


def _is_dropped(letter: str, left: Token) -> bool:
    """Whether a rewrite has the letter on its left side only."""
    rest = left.place.text[left.place.column - 1 + len(left.text) :].split("#")[0]
    return "->" in rest and letter not in rest


def _pair(line: tuple[Token, Declaration]) -> tuple[str, str]:
    name, _, other = line[0].text.partition("=")
    return name.strip(), other.strip()
