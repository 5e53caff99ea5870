"""Parsing a rule under `sounds`: its name, comment, changes and contexts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from crs.base import limits
from crs.errors import Place, fault
from crs.language.reading.lines import QUOTED, Token
from crs.language.sounds.counterparts import SHAPE, Resolver
from crs.language.sounds.matrices import CLASS_LETTERS, Spellings
from crs.language.sounds.symbols import ARROW, FOCUS, SLASH, SymbolReader
from crs.language.sounds.tokens import NAME
from crs.phonology import features
from crs.phonology.patterns import Pattern
from crs.phonology.sound_system import SoundSystem
from crs.phonology.textbook import (
    ItemGroup,
    Items,
    WrittenChange,
    WrittenContext,
    WrittenRule,
)

_OPTIONAL = r"\((?:opt\.?|optional|optionally)\)"
_NAME_WITHOUT_SPACE = re.compile(r"([^\W\d_][\w -]{3,}):(?=[\[{∅CV])")


class TextbookParser:
    """`system` need know only the rows. `type_of` gives the type of a `visible` variable."""

    def __init__(
        self,
        system: SoundSystem,
        spellings: Spellings,
        visible: Callable[[Place], Iterable[str]],
        type_of: Callable[[str, Place], Pattern],
    ) -> None:
        self._system = system
        self._spellings = spellings
        self._visible = visible
        self._type_of = type_of

    def parse(self, content: Token) -> WrittenRule:
        declared = set(self._visible(content.place))
        name, line = self._named(content, declared)
        line = line.part(0, _comment_start(line))
        if len(line.text) > limits.DERIVED_WORD_LENGTH:
            raise fault(line.place, "this rule is too long", "Split it into several.")
        optional = re.search(rf"{_OPTIONAL}$", line.text)
        rule = line.part(0, optional.start()) if optional else line
        reader = SymbolReader(rule, self._system, self._spellings, declared, self._type_of)
        changes = _changes(reader, bool(optional or re.search(_OPTIONAL, name)))
        slash = reader.take(SLASH)
        contexts = _contexts(reader) if slash else [WrittenContext()]
        if not reader.take("$"):
            if reader.take(SLASH):
                remedy = "Separate contexts by commas: / L __ R , L2 __ R2."
                raise fault(reader.place.shifted(-1), "a second slash", remedy)
            raise reader.stray(SHAPE)
        text, slashed = " ".join(line.text.split()), slash[0] if slash else "/"
        written = WrittenRule(name, text, content.place, tuple(changes), tuple(contexts), slashed)
        return Resolver(written, self._system).resolved()

    def _named(self, content: Token, declared: set[str]) -> tuple[str, Token]:
        """The name, and the rest of the line. In `a: i → e:` the first colon is a length mark."""
        line = Token(content.place.text[content.place.column - 1 :], content.place)
        named = NAME.match(line.text) or _NAME_WITHOUT_SPACE.match(line.text)
        if named is None:
            return "", line.part(0)
        words = named[1].split()
        classes = {*declared, *CLASS_LETTERS, "Ṽ", "V́"}

        def is_class(word: str) -> bool:
            return len(word) < 4 and re.sub(r"[\dᵢⱼ₁-₉]$", "", word) in classes

        def bundle(word: str) -> features.Bundle:
            is_one = len(self._system.segmenter.split(word)) == 1
            return (self._system.features(word) if is_one else None) or {}

        ends_in_vowel = is_class(words[-1]) or bundle(words[-1]).get("syllabic") == "+"
        if ends_in_vowel and all(is_class(each) or bundle(each) for each in words):
            return "", line.part(0)
        return named[1].strip(), line.part(named.end())


def _comment_start(line: Token) -> int | None:
    """Where a comment starts. A # is a word's edge wherever a comment would make no sense."""
    text = re.sub(rf"\\[^\\\s]|{QUOTED}", lambda hit: "x" * len(hit[0]), line.text)
    for hit in re.finditer(r"(?<=\s)#", text):
        before, rest = text[: hit.start()], text[hit.end() :].strip()
        change_and_context = re.split(rf"(?:{ARROW}).*?(?:{SLASH})", before, maxsplit=1)
        if not re.search(ARROW, before):
            continue
        if len(change_and_context) == 1 or re.search(rf"(#|#\.|{_OPTIONAL})\s*$", before):
            return hit.start()
        context = change_and_context[1]
        is_open = sum(map(context.count, "({")) > sum(map(context.count, ")}"))
        last = re.sub(r"\{[^{}_]*\}|\[[^\[\]]*\]", "", context).rpartition(",")[2]
        is_after_focus = re.search(FOCUS, last) or "}" in last
        if is_open or not is_after_focus or re.match(rf"$|,|#|or\s|{_OPTIONAL}", rest):
            continue
        if not re.search(r"\S $", before):
            return hit.start()
        if re.search(r"[^\W\d_CV]{2}", re.sub(r"\[[^\]]*\]|  #.*", "", rest)):
            remedy = "Write .#. for the edge of the word, or put two spaces before a comment."
            message = "this # could be the word's edge, or start a comment"
            raise fault(line.place.shifted(hit.start()), message, remedy)
    return None


def _changes(reader: SymbolReader, is_optional: bool) -> list[WrittenChange]:
    """`p → b, t → d`, or the same as `p, t → b, d`."""
    changes: list[WrittenChange] = []
    targets = [_side(reader)]
    while targets:
        while reader.take(","):
            targets.append(_side(reader))
        arrow = reader.take(ARROW)
        if arrow is None:
            raise fault(reader.place, "expected an arrow", SHAPE)
        outputs = [_side(reader)]
        while len(outputs) < len(targets) and reader.take(","):
            outputs.append(_side(reader))
        may_stay = is_optional or arrow[0] == "(->)"
        changes.append(WrittenChange(_either(targets), _either(outputs), may_stay))
        targets = [_side(reader)] if reader.take(",") else []
    return changes


def _side(reader: SymbolReader) -> Items:
    """A target or an output, which may stand between a phoneme's slashes."""
    side = reader.listed("/") if reader.take(r"/(?=[^\s/][^/_]*/)") else reader.items()
    if not side:
        raise fault(reader.place, "expected something on each side of the arrow", SHAPE)
    return side


def _either(options: list[Items]) -> Items:
    text = ", ".join(" ".join(each.text for each in option) for option in options)
    return (ItemGroup(text, options[0][0].place, tuple(options)),) if options[1:] else options[0]


def _contexts(reader: SymbolReader) -> list[WrittenContext]:
    has_braces = reader.take(rf"\{{(?=(?:[^{{}}]|\{{[^{{}}]*\}})*(?:{FOCUS}))")
    contexts: list[WrittenContext] = []
    while not contexts or reader.take(r",|or\s"):
        reader.take("")
        place, left = reader.place, reader.items()
        has_focus, right = reader.take(FOCUS), reader.items()
        if not has_focus or reader.take(FOCUS):
            remedy = (
                "Write __ where the change happens: / V __ V. Alternatives go in braces: {p, t}."
            )
            raise fault(place, "expected one __ in each context", remedy)
        contexts.append(WrittenContext(left, right))
    if has_braces and not reader.take(r"\}"):
        raise fault(reader.place, "a brace is not closed", "For example: / {__ C, __ #}")
    return contexts
