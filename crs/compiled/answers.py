"""Many lines answered at once, by filling in the `templates` of an index's groups.

A shortcut leaves out every line that is at all unusual. Those take the general route, through
`Lookup` and the writer, which defines the output.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import filterfalse
from typing import NamedTuple

from crs import limits
from crs.compiled.index import Index, Layers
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

Shortcut = Callable[[list[str]], dict[str, bytes]]
# From a line to its lemma and its meanings as typed.
Parser = Callable[[str], tuple[str, str]]
_MOST_REQUESTS = 20_000
_GENERAL_ROUTE = -1


def analysis_shortcut(lookup: Lookup, writer: Writer, guess: bool) -> Shortcut | None:
    indexes = _indexes(lookup)
    if not indexes or (lookup.vocabulary.declared.compounds and lookup.hints.last_parts is None):
        return None
    return _Analyses(lookup, indexes, writer, guess).answers


def synthesis_shortcut(lookup: Lookup, writer: Writer, parse: Parser) -> Shortcut | None:
    """The writer is given the meanings as typed, in place of a word."""
    indexes = _indexes(lookup)
    return _Syntheses(lookup, indexes, writer, parse).answers if indexes else None


def _indexes(lookup: Lookup) -> list[Index]:
    engine = lookup.engine
    if isinstance(engine, Layers):
        return [engine.base, engine.added]
    return [engine] if isinstance(engine, Index) else []


def _those(lines: list[str], are_fit: Callable[[list[str]], bool]) -> list[str]:
    """The fit lines, found by halving, since nearly all are."""
    if not lines or are_fit(lines):
        return lines
    half = len(lines) // 2
    return _those(lines[:half], are_fit) + _those(lines[half:], are_fit) if half else []


class _Analyses:
    """Follows `Lookup.analyze`. On the way, an empty answer sends a word by the general route."""

    def __init__(self, lookup: Lookup, indexes: list[Index], writer: Writer, guess: bool) -> None:
        self._lookup = lookup
        self._declared = lookup.vocabulary.declared
        self._index, *self._added = indexes
        self._longest = min(limits.WORD_LENGTH, *(index.longest for index in indexes))
        self._templates = GroupTemplates(self._index, writer, lookup.is_free).by_group
        self._templates[_GENERAL_ROUTE] = slice(0), b""
        self._ending = writer.ending.encode()
        self._unknown = b"" if guess else with_blanks(writer.lines(FORM, []))

    def answers(self, words: list[str]) -> dict[str, bytes]:
        words = _those(words, self._are_plain)
        answers = self._found(words, words)
        absent = list(filterfalse(answers.__contains__, words))
        try:
            self._add_other_spellings(list(filterfalse(str.islower, words)), answers)
            answers.update(dict.fromkeys(self._lookup.shaped(absent), b""))
            absent = list(filterfalse(answers.__contains__, absent))
            answers.update(dict.fromkeys(self._lookup.perhaps_affixed(absent), b""))
        except CrsError:
            return {}  # the general route will find the word at fault, and report it
        hyphen = self._declared.hyphen
        for word in filterfalse(answers.__contains__, absent):
            if not (hyphen and hyphen in word):
                answers[word] = self._unknown.replace(FORM_BLANK, word.encode())
        for word in [word for word, answer in answers.items() if not answer]:
            del answers[word]
        return answers

    def _are_plain(self, words: list[str]) -> bool:
        text = "|".join(words)
        is_trimmed = " " not in text and all(words)
        return is_trimmed and is_plain(text) and max(map(len, words)) <= self._longest

    def _found(self, words: list[str], spellings: list[str]) -> dict[str, bytes]:
        """The output for each word whose spelling is in the index."""
        spelt = list(map(str.encode, spellings))
        written = spelt if spellings is words else map(str.encode, words)
        templates, groups = self._templates, self._groups(spellings, spelt)
        return {
            word: template.replace(FORM_BLANK, form).replace(LEMMA_BLANK, spelling[core])
            for word, form, spelling, group in zip(words, written, spelt, groups, strict=True)
            if group is not None
            for core, template in [templates[group]]
        }

    def _groups(self, spellings: list[str], spelt: list[bytes]) -> Sequence[int | None]:
        """An added word, and one that may end in a clitic, has readings that no group holds."""
        groups = self._index.groups_by_form.numbers_of(spelt)
        unusual = [added.may_be_forms(spellings) for added in self._added]
        if last_parts := self._lookup.hints.last_parts:
            unusual.append([spelling.endswith(last_parts) for spelling in spellings])
        for each in unusual:
            groups = [_GENERAL_ROUTE if odd else g for g, odd in zip(groups, each, strict=True)]
        return groups

    def _add_other_spellings(self, words: list[str], answers: dict[str, bytes]) -> None:
        """Words with capitals also get the readings of their spellings with fewer."""
        for capitalised, lowered in other_spellings(words, self._declared.capitals):
            found = self._found(capitalised, lowered)
            for word in found.keys() & answers.keys():
                first, second = answers[word].removesuffix(self._ending), found[word]
                are_apart = set(first.splitlines()).isdisjoint(second.splitlines())
                found[word] = first + second if first and second and are_apart else b""
            answers.update(found)


class _Request(NamedTuple):
    """All that follows the lemma on a line, and its template for each cell that it has met."""

    typed: str
    meanings: frozenset[str]
    templates: dict[int, str]


class _Syntheses:
    """For a known lemma that is all letters. A request that gives no form is left out."""

    def __init__(self, lookup: Lookup, indexes: list[Index], writer: Writer, parse: Parser) -> None:
        self._vocabulary = lookup.vocabulary
        self._index, *self._added = indexes
        self._writer = writer
        self._parse = parse
        self._requests: dict[str, _Request | None] = {}

    def answers(self, lines: list[str]) -> dict[str, bytes]:
        lines = _those(lines, lambda some: is_plain(" ".join(some).replace("\t", " ")))
        lemmas = [line.partition("\t" if "\t" in line else "+")[0] for line in lines]
        answers: dict[str, bytes] = {}
        forms = []
        for line, lemma, entry in zip(lines, lemmas, self._entries(lemmas), strict=True):
            if entry is None or not lemma.isalpha():
                continue
            request = self._requests.get(line[len(lemma) :]) or self._request(line, lemma)
            if request and (made := self._index.made(lemma, entry, request.meanings)):
                written = {}
                for form, cell in made:
                    template = request.templates.get(cell) or self._template(request, cell)
                    written[template.replace(LEMMA, lemma).replace(FORM, form)] = None
                    forms.append(form)
                answers[line] = ("".join(written) + self._writer.ending).encode()
        return answers if is_plain(" ".join(forms)) else {}

    def _entries(self, lemmas: list[str]) -> Sequence[int | None]:
        spelt = list(map(str.encode, lemmas))
        entries = self._index.entries_by_lemma.numbers_of(spelt)
        for added in self._added:
            above = added.entries_by_lemma.numbers_of(spelt)
            entries = [e if new is None else None for e, new in zip(entries, above, strict=True)]
        return entries

    def _request(self, line: str, lemma: str) -> _Request | None:
        try:
            parsed, typed = self._parse(line)
            request = _Request(typed, self._vocabulary.request(typed), {})
        except CrsError:
            return None
        if len(self._requests) > _MOST_REQUESTS:
            self._requests.clear()
        return self._requests.setdefault(line[len(lemma) :], request if parsed == lemma else None)

    def _template(self, request: _Request, cell: int) -> str:
        template = self._writer.template(request.typed, self._index.cells[cell])
        return request.templates.setdefault(cell, template)
