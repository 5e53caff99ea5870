"""The sides of a rule: typed variables and substitutions (Definitions 3 to 5)."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product
from math import comb, prod
from typing import TYPE_CHECKING

from crs.base import limits
from crs.errors import LimitError

if TYPE_CHECKING:
    import regex

# A type is plainly a finite list if each alternative is made of letters and [letters].
_LISTED = re.compile(r"(?:\w|\[\w+\])*")
_LETTER_OR_CLASS = re.compile(r"\[(\w+)\]|(\w)")
_MOST_LISTED = 1_000
# What these see changes as a string grows, so a failed partial match of its start proves nothing.
_LOOKS_AROUND = re.compile(r"\(\?(?![:#]|P?<\w|[aisu]+[:)])|\(\*|\\[bBmMX]|[*+?}]\+")
_CLASS_OR_ESCAPE = re.compile(r"\[\^?[^][\\^]+\]|\\[pP]\{\w+\}|\\[wWdDsS.]")


class Variable:
    """A variable and its type t(v): the strings that match `pattern` and none of `excluded`."""

    def __init__(
        self, name: str, pattern: str, excluded: tuple[Side, ...] = (), *, bare: bool = False
    ) -> None:
        self.name = name
        self.pattern = pattern
        self.excluded = excluded
        self.bare = bare
        self.members = _listed_members(pattern)
        self.widths = None if self.members is None else sorted(set(map(len, self.members)))

    def __repr__(self) -> str:
        return self.name if self.bare else f"<{self.name}>"

    def accepts(self, value: str) -> bool:
        """Whether value ∈ t(v)."""
        if self.members is not None:
            return value in self.members
        if self.excluded and any(matches(side, value) for side in self.excluded):
            return False
        if self.pattern in (".*", ".+"):
            return self.pattern == ".*" or value != ""
        return self._fits_pattern(value, partly=False)

    def may_start_with(self, start: str) -> bool:
        """Whether a string of the type could start so. It may say yes when none does."""
        return self._looks_around or self._fits_pattern(start, partly=True)

    @cached_property
    def _looks_around(self) -> bool:
        return bool(_LOOKS_AROUND.search(self.pattern))

    def _fits_pattern(self, value: str, partly: bool) -> bool:
        try:
            return bool(self.compiled.fullmatch(value, partial=partly, timeout=self._timeout))
        except (TimeoutError, MemoryError):
            raise LimitError(
                f"the type of {self!r} took longer than the limit of {limits.REGEX_SECONDS:g} s "
                f"on {value[:40]!r}; simplify its pattern {self.pattern}"
            ) from None

    @cached_property
    def _timeout(self) -> float | None:
        """The seconds that one match may take.

        None for a pattern too simple to run long, since a timeout costs more than its match.
        """
        rest = _CLASS_OR_ESCAPE.sub("", self.pattern)
        is_simple = not re.search(r"[(){}\[\\]", rest) and len(re.findall(r"[*+?]", rest)) <= 2
        return None if is_simple else limits.REGEX_SECONDS

    @cached_property
    def compiled(self) -> regex.Pattern[str]:
        import regex

        return regex.compile(self.pattern, regex.DOTALL)


Side = tuple[str | Variable, ...]
Substitution = dict[Variable, str]


def variables_of(side: Side) -> list[Variable]:
    return list(dict.fromkeys(piece for piece in side if isinstance(piece, Variable)))


def literal_prefix(side: Side) -> str:
    return side[0] if side and isinstance(side[0], str) else ""


def literal_suffix(side: Side) -> str:
    return side[-1] if side and isinstance(side[-1], str) else ""


def substitute(side: Side, substitution: Mapping[Variable, str]) -> str:
    """The generalised substitution d (Definition 5)."""
    return "".join([piece if isinstance(piece, str) else substitution[piece] for piece in side])


def substitutions(side: Side, word: str, *, typed: bool = True) -> Iterator[Substitution]:
    """Every substitution q (Definition 4) with d(side) = word.

    With `typed` off the types are ignored, which shows what a type has refused.
    """
    if not (word.endswith(literal_suffix(side)) and word.startswith(literal_prefix(side))):
        return iter(())
    if not all(piece in word for piece in side[1:-1] if isinstance(piece, str)):
        return iter(())
    if len(side) > 3:
        _refuse_too_many_splits(side, word, typed)
    return _match(side, len(side) - 1, word, {}, typed)


def matches(side: Side, word: str) -> bool:
    return next(substitutions(side, word), None) is not None


def _match(
    side: Side, last: int, word: str, bound: Substitution, typed: bool
) -> Iterator[Substitution]:
    """Match side[:last + 1] from the right, where most rules have their letters."""
    if last < 0:
        if not word:
            yield bound
        return
    piece = side[last]
    if isinstance(piece, str) or piece in bound:
        known = piece if isinstance(piece, str) else bound[piece]
        if word.endswith(known):
            yield from _match(side, last - 1, word[: len(word) - len(known)], bound, typed)
        return
    for width in _possible_widths(side, last, word, piece.widths if typed else None):
        split = len(word) - width
        if split >= 0 and (not typed or piece.accepts(word[split:])):
            yield from _match(side, last - 1, word[:split], {piece: word[split:], **bound}, typed)


def _possible_widths(side: Side, last: int, word: str, widths: list[int] | None) -> list[int]:
    prefix = literal_prefix(side)
    if last == bool(prefix):  # the first variable takes all that is left
        return [len(word) - len(prefix)] if len(word) >= len(prefix) else []
    if widths is not None:
        return widths
    before = literal_suffix(side[:last])
    return [width for width in range(len(word) + 1) if word.endswith(before, 0, len(word) - width)]


def _refuse_too_many_splits(side: Side, word: str, typed: bool) -> None:
    choices = [variable.widths if typed else None for variable in variables_of(side)]
    cuts = max(choices.count(None) - 1, 0)
    ways = comb(len(word) + cuts, cuts)
    for widths in choices:
        ways *= len(widths) if widths else 1
    if ways > limits.SUBSTITUTIONS:
        raise LimitError(
            f"{''.join(map(str, side))} can split a word of {len(word)} characters in more ways "
            f"than the limit of {limits.SUBSTITUTIONS:,}; give its variables narrower types"
        )


def _listed_members(pattern: str) -> frozenset[str] | None:
    members: set[str] = set()
    for alternative in pattern.split("|"):
        choices = [letters or letter for letters, letter in _LETTER_OR_CLASS.findall(alternative)]
        if not _LISTED.fullmatch(alternative) or prod(map(len, choices)) > _MOST_LISTED:
            return None
        members.update(map("".join, product(*choices)))
    return frozenset(members)
