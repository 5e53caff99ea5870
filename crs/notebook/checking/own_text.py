"""The cell or file that the student wrote, apart from those that it extends."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from crs.errors import Place
from crs.language.colouring import ColouredToken, lines_of_tokens
from crs.language.description import Description
from crs.language.reading.sources import BUNDLE, Source

_NAMING = ("name", "meaning", "variable", "keyword")
_LETTERS = re.compile(r"[^\W\d_]+")
_OPENING = re.compile(r"\s*\((?=\s*\{)|[a-z]+")
# A word loses about so many letters of its ending to its table.
_ENDING = 2
_SHORTEST_STEM = 3


class OwnLine(NamedTuple):
    """A line without its comment. Its `block` is the keyword of line number `head`.

    That is the line itself, or the one below which it is indented. A quintuple's keyword is `(`.
    """

    place: Place
    tokens: list[ColouredToken]
    head: int
    block: str

    @property
    def keyword(self) -> str:
        return self.block if self.head == self.place.line else ""

    @property
    def code(self) -> str:
        return "".join(text for _, text in self.tokens)

    @property
    def is_entry(self) -> bool:
        return self.keyword == "word"


class InducedSource(Source):
    """A grammar that the student did not write. What they wrote is its `forms`."""

    def __init__(self, forms: Source, grammar: str) -> None:
        super().__init__(forms.name, f"\n{grammar}".encode())
        self.forms = forms


class OwnText:
    """The last source of a morphology. A bundled file is nobody's own, and has no lines here."""

    def __init__(self, description: Description) -> None:
        source = description.recipe.patterns[-1]
        self.name = source.name
        self._description = description
        self.is_bundled = source.name.startswith("patterns/") and (source.path or "").startswith(
            BUNDLE
        )
        self._text = "" if self.is_bundled else source.text

    @property
    def lines(self) -> list[OwnLine]:
        return list(self._lines.values())

    def line(self, number: int) -> Place | None:
        return self._lines[number].place if number in self._lines else None

    def among(self, places: Iterable[Place]) -> list[Place]:
        """The student's lines at which some of these places are, each once."""
        lines = (self.line(each.line) for each in places if each.file == self.name)
        return list(dict.fromkeys(filter(None, lines)))

    def entries(self, lemma: str) -> list[Place]:
        return self.among(place for place, cells in self._description.words if cells[0] == lemma)

    def declaring(self, name: str, kind: str = "name") -> list[Place]:
        """The line that declares the table, alternation or the like with this name, or variable."""
        named = ColouredToken(kind, name)
        heads = (each for each in self.lines if each.keyword and not each.is_entry)
        return [each.place for each in heads if each.tokens[2:3] == [named]][:1]

    def lemma_lines(self, heads: Iterable[Place]) -> list[Place]:
        """The `lemma` line of each table that starts at one of these lines."""
        numbers = {each.line for each in heads}
        body = (each for each in self.lines if each.head in numbers)
        return [x.place for x in body if ColouredToken("keyword", "lemma") in x.tokens]

    def derivations_in(self, brackets: Iterable[str]) -> list[Place]:
        """The `derive` lines that add an affix of these structures."""
        affixes = {x for each in brackets for x in _LETTERS.findall(each)}
        lines = (each for each in self.lines if each.keyword == "derive")
        return [each.place for each in lines if affixes.intersection(self._letters(each))]

    def derivations_within(self, word: str) -> list[Place]:
        """The `derive` lines whose affix the word has."""
        lines = (each for each in self.lines if each.keyword == "derive")
        return [x.place for x in lines if any(y in word for y in self._letters(x))]

    def mentions(self, text: str, meanings: Collection[str]) -> list[Place]:
        """A line for each time that the text is written, other than in a name.

        A keyword or one of the exercise's `meanings` counts too, where the text is the whole of it.
        """
        found = []
        for line in self._lines.values():
            count = line.code.count(text)
            for kind, word in self._names(line):
                is_asked_for = word == text and (kind == "keyword" or text in meanings)
                if not is_asked_for:
                    count -= word.count(text)
            found += [line.place] * count
        return found

    def has(self, text: str) -> bool:
        """Whether a line has the text, however it is spaced and whichever arrow it has."""
        return any(_squeezed(text) in _squeezed(line.code) for line in self._lines.values())

    @property
    def size(self) -> int:
        """Its characters, without spaces and comments. An entry counts from its third column on."""
        words = (x.code.split()[3 if x.is_entry else 0 :] for x in self._lines.values())
        return sum(len(word) for line in words for word in line)

    def spelling_out(self, lemma: str, forms: Collection[str], given: str) -> list[Place]:
        """The lines that have a word's own letters: a form, or all of the lemma but its ending.

        Letters that are in the text `given` are no sign of it.
        """
        shortest = min(len(lemma), max(_SHORTEST_STEM, len(lemma) - _ENDING))
        return [
            line.place
            for line in self._lines.values()
            if any(
                run not in given and (run in forms or (run in lemma and len(run) >= shortest))
                for run in self._letters(line)
            )
        ]

    @cached_property
    def _lines(self) -> dict[int, OwnLine]:
        lines, head, block = {}, 0, ""
        texts = zip(self._text.split("\n"), lines_of_tokens(self._text), strict=True)
        for number, (text, tokens) in enumerate(texts, 1):
            if opening := _OPENING.match(text):
                head, block = number, opening[0].strip()
            code = [each for each in tokens if each.kind != "comment"]
            line = OwnLine(Place(self.name, number, 0, text), code, head, block)
            if line.code.strip():
                lines[number] = line
        return lines

    @cached_property
    def _bare_variables(self) -> set[str]:
        """A sound rule names these without brackets."""
        return {each.name for each in self._description.phonology.variables if each.name[1:]}

    def _names(self, line: OwnLine) -> Iterator[ColouredToken]:
        for token in line.tokens:
            if token.kind in _NAMING:
                yield ColouredToken(token.kind, token.text.strip("<>"))
            elif not token.kind:
                words = re.findall(r"[\w-]+", token.text)
                yield from (
                    ColouredToken("variable", x) for x in words if x in self._bare_variables
                )

    def _letters(self, line: OwnLine) -> Iterator[str]:
        """The runs of letters in a line's forms and types. A plain entry has none."""
        if line.is_entry and not re.search(r"\S=", line.code):
            return
        for kind, text in line.tokens:
            if kind in ("", "string"):
                runs = _LETTERS.findall(re.sub(r"\[[^\]]*\]", " ", text))
                yield from (run for run in runs if run not in self._bare_variables)


def _squeezed(text: str) -> str:
    return "".join(text.split()).replace("→", "->")
