"""Many lines answered at once, by filling in the `templates` of an index's groups.

A shortcut leaves out every line that is at all unusual. Those take the general route, through
`Lookup` and the writer, which defines the output.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import repeat
from typing import NamedTuple, cast

from crs.base import limits
from crs.base.memory import BoundedDict
from crs.compiled.index import Index
from crs.compiled.layers import Layers
from crs.compiled.templates import (
    FORM,
    FORM_BLANK,
    LEMMA,
    LEMMA_BLANK,
    GroupTemplates,
    Writer,
    is_plain,
    with_blanks,
)
from crs.errors import CrsError
from crs.lookup.spellings import other_spellings
from crs.lookup.words import Lookup

# The output for each line, or none for a line that must take the general route.
Shortcut = Callable[[list[str]], list[bytes]]
# From a line to its lemma and its meanings as typed.
Parser = Callable[[str], tuple[str, str]]
_Groups = list[int | None]
_MOST_REQUESTS = 20_000
_UNUSUAL = -1
_NO_READING = b"?"


def analysis_shortcut(lookup: Lookup, writer: Writer, guess: bool) -> Shortcut | None:
    indexes = _indexes(lookup)
    if not indexes or (lookup.vocabulary.declared.compounds and lookup.hints.last_parts is None):
        return None
    return _Analyses(lookup, indexes, writer, guess).answers


def synthesis_shortcut(lookup: Lookup, writer: Writer, parse: Parser) -> Shortcut | None:
    """The shortcut for requests. The writer is given the meanings as typed, in place of a word."""
    indexes = _indexes(lookup)
    return _Syntheses(lookup, indexes, writer, parse).answers if indexes else None


def _indexes(lookup: Lookup) -> list[Index]:
    engine = lookup.engine
    if isinstance(engine, Layers):
        return [engine.base, engine.added]
    return [engine] if isinstance(engine, Index) else []


class _Analyses:
    """Answers words as `Lookup.analyze` does, a block at a time."""

    def __init__(self, lookup: Lookup, indexes: list[Index], writer: Writer, guess: bool) -> None:
        self._lookup = lookup
        self._index, *self._added = indexes
        self._longest = min(limits.WORD_LENGTH, lookup.hints.longest)
        by_group = GroupTemplates(self._index, writer, lookup.is_free).by_group
        self._templates = cast(dict[int | None, tuple[slice, bytes]], by_group)
        self._templates.update({None: (slice(0), _NO_READING), _UNUSUAL: (slice(0), b"")})
        self._ending = writer.ending.encode()
        self._unknown = b"" if guess else with_blanks(writer.lines(FORM, []))

    def answers(self, words: list[str]) -> list[bytes]:
        words = self._plain_only(words)
        spelt = list(map(str.encode, words))
        groups = self._groups(words, spelt)
        places = [n for n, word in enumerate(words) if groups[n] is None or not word.islower()]
        answers = self._filled(spelt, spelt, groups)
        unfinished = {words[n]: answers[n] for n in places}
        unfinished.pop("", None)
        try:
            self._finish(unfinished)
        except CrsError:
            return [b""] * len(words)  # the general route will find the word at fault
        for place in places:
            answers[place] = unfinished.get(words[place], b"")
        return answers

    def _plain_only(self, words: list[str]) -> list[str]:
        """The words, with each that is not plain left empty. Those are few: halving finds them."""
        text = "|".join(words)
        if " " not in text and is_plain(text) and max(map(len, words)) <= self._longest:
            return words
        half = len(words) // 2
        return self._plain_only(words[:half]) + self._plain_only(words[half:]) if half else [""]

    def _filled(self, forms: list[bytes], spelt: list[bytes], groups: _Groups) -> list[bytes]:
        """The output for each form, from a spelling of it and that spelling's group."""
        templates = map(self._templates.__getitem__, groups)
        return [
            template.replace(FORM_BLANK, form).replace(LEMMA_BLANK, spelling[core])
            for form, spelling, (core, template) in zip(forms, spelt, templates, strict=True)
        ]

    def _groups(self, spellings: list[str], spelt: list[bytes]) -> _Groups:
        """Each spelling's group. An added word, or one that may end in a clitic, is unusual."""
        groups = self._index.groups_by_form.numbers_of(spelt)
        unusual = [
            [group is not None for group in added.groups_by_form.numbers_of(spelt)]
            for added in self._added
        ]
        if last_parts := self._lookup.hints.last_parts:
            unusual.append([spelling.endswith(last_parts) for spelling in spellings])
        for each in unusual:
            groups = [_UNUSUAL if odd else g for g, odd in zip(groups, each, strict=True)]
        return groups

    def _finish(self, answers: dict[str, bytes]) -> None:
        """Go on with the words that have capitals, or no reading as they are spelt."""
        absent = [word for word, answer in answers.items() if answer == _NO_READING]
        answers.update(dict.fromkeys(self._lookup.shaped(absent), b""))
        capitalised = [word for word, answer in answers.items() if answer and not word.islower()]
        capitals = self._lookup.vocabulary.declared.capitals
        for words, lowered in other_spellings(capitalised, capitals):
            spelt = list(map(str.encode, lowered))
            filled = self._filled(list(map(str.encode, words)), spelt, self._groups(lowered, spelt))
            for word, more in zip(words, filled, strict=True):
                if more != _NO_READING:
                    own = answers[word]
                    answers[word] = more if own == _NO_READING else self._together(own, more)
        absent = [word for word in absent if answers[word] == _NO_READING]
        answers.update({w: self._unknown.replace(FORM_BLANK, w.encode()) for w in absent})
        answers.update(
            dict.fromkeys(self._lookup.perhaps_joined(absent if self._unknown else []), b"")
        )

    def _together(self, first: bytes, second: bytes) -> bytes:
        """Two spellings' outputs as one; empty if either is, or if they share a reading."""
        first = first.removesuffix(self._ending)
        are_apart = set(first.splitlines()).isdisjoint(second.splitlines())
        return first + second if first and second and are_apart else b""


class _Request(NamedTuple):
    """All that follows the lemma on a line, and its template for each cell that it has met."""

    typed: str
    meanings: frozenset[str]
    templates: dict[int, str]


class _Syntheses:
    """Answers the requests that give a form of a known lemma that is all letters."""

    def __init__(self, lookup: Lookup, indexes: list[Index], writer: Writer, parse: Parser) -> None:
        self._vocabulary = lookup.vocabulary
        self._index, *self._added = indexes
        self._writer = writer
        self._parse = parse
        self._requests: BoundedDict[str, _Request | None] = BoundedDict(_MOST_REQUESTS)

    def answers(self, lines: list[str]) -> list[bytes]:
        lemmas = [line.partition("\t" if "\t" in line else "+")[0] for line in lines]
        spelt = [lemma.encode() if lemma.isalpha() else b"" for lemma in lemmas]
        entries = self._index.entries_by_lemma.numbers_of(spelt)
        for added in self._added:
            above = added.entries_by_lemma.numbers_of(spelt)
            entries = [e if new is None else None for e, new in zip(entries, above, strict=True)]
        forms: list[str] = []
        answers = list(map(self._answer, lines, lemmas, entries, repeat(forms)))
        return answers if is_plain(" ".join(forms)) else [b""] * len(lines)

    def _answer(self, line: str, lemma: str, entry: int | None, forms: list[str]) -> bytes:
        if entry is None:
            return b""
        request = self._requests.get(line[len(lemma) :]) or self._request(line, lemma)
        if request is None:
            return b""
        lines = ""
        for form, cell in self._index.made(lemma, self._index.entries[entry], request.meanings):
            template = request.templates.get(cell) or self._template(request, cell)
            written = template.replace(LEMMA, lemma).replace(FORM, form)
            if not lines or written not in lines.splitlines(keepends=True):
                lines += written
            forms.append(form)
        return (lines + self._writer.ending).encode() if lines else b""

    def _request(self, line: str, lemma: str) -> _Request | None:
        if not is_plain(line.replace("\t", " ")):
            return None
        try:
            parsed, typed = self._parse(line)
            request = _Request(typed, self._vocabulary.request(typed), {})
        except CrsError:
            return None
        return self._requests.remember(line[len(lemma) :], request if parsed == lemma else None)

    def _template(self, request: _Request, cell: int) -> str:
        template = self._writer.template(request.typed, self._index.cells[cell])
        return request.templates.setdefault(cell, template)
