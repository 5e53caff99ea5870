"""Output lines joined straight from an index, with no reading built on the way.

A shortcut takes many lines at once, so that most of the work is done outside Python's loop. It
leaves out any line that needs the general route, which defines the output.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import compress, filterfalse, repeat
from operator import getitem, is_not
from typing import Any, cast
from unicodedata import is_normalized

from crs import limits
from crs.compiled.container import Records
from crs.compiled.index import Index, Layers, Member, decode_group
from crs.errors import CrsError, RequestError
from crs.lookup.spellings import other_spellings
from crs.lookup.words import Lookup
from crs.render.lines import analysis_lines

Shortcut = Callable[[list[str]], dict[str, bytes]]
# In a template of output, this stands for the word as it was typed, a gap, and the word's core.
_FRONT = b"\0"
_replaced: Callable[..., bytes] = bytes.replace
_sliced: Callable[..., Any] = getitem
_MOST_REQUESTS = 100_000
_GENERAL_ROUTE = -1


def analysis_shortcut(lookup: Lookup, style: str, guess: bool) -> Shortcut | None:
    index, added = _indexes(lookup)
    declared = lookup.vocabulary.declared
    if index is None or style == "json" or declared.compounds or declared.bound:
        return None
    return _AnalysisShortcut(lookup, index, added, style, guess).answers


def synthesis_shortcut(lookup: Lookup, style: str) -> Shortcut | None:
    index, added = _indexes(lookup)
    if index is None or style not in ("stream", "flookup"):
        return None
    return _SynthesisShortcut(lookup, index, added, style == "flookup").answers


def _indexes(lookup: Lookup) -> tuple[Index | None, Index | None]:
    engine = lookup.engine
    if isinstance(engine, Layers):
        return engine.base, engine.added
    return (engine if isinstance(engine, Index) else None), None


def _those(lines: list[str], are_fit: Callable[[list[str]], bool]) -> list[str]:
    """The fit lines, found by halving, since nearly all are."""
    if are_fit(lines):
        return lines
    half = len(lines) // 2
    return _those(lines[:half], are_fit) + _those(lines[half:], are_fit) if half else []


def _are_clean(lines: list[str]) -> bool:
    """Whether none of the lines needs cleaning or escaping."""
    text = " ".join(lines)
    return text.replace("\t", " ").isprintable() and is_normalized("NFC", text)


def _are_plain(words: list[str]) -> bool:
    """Whether the words are clean, and none needs trimming or refusing."""
    text = "".join(words)
    is_trimmed = " " not in text and "\t" not in text and "" not in words
    return is_trimmed and _are_clean(words) and max(map(len, words)) <= limits.WORD_LENGTH


class _AnalysisShortcut:
    def __init__(
        self, lookup: Lookup, index: Index, added: Index | None, style: str, guess: bool
    ) -> None:
        self._lookup = lookup
        self._declared = lookup.vocabulary.declared
        self._index = index
        self._added = added
        self._layout = _Layout(style, index.cell_lists.records)
        self._unknown = None if guess else analysis_lines("", [], style).encode()
        # An empty template leaves the word to the general route.
        self._templates: dict[int, bytes] = {_GENERAL_ROUTE: b""}
        self._cores: dict[int, slice] = {_GENERAL_ROUTE: slice(0)}

    def answers(self, words: list[str]) -> dict[str, bytes]:
        words = _those(words, _are_plain)
        forms = list(map(str.encode, words))
        answers = self._found(words, forms, forms)
        absent = list(filterfalse(answers.__contains__, words))
        try:
            self._add_other_spellings(list(filterfalse(str.islower, words)), answers)
            shaped = self._lookup.shaped(absent)
        except CrsError:
            return {}  # the general route will find the word at fault, and report it
        hyphen = self._declared.hyphen
        for word in absent:
            if word in shaped:
                answers[word] = b""
            elif self._unknown and word not in answers and not (hyphen and hyphen in word):
                answers[word] = word.encode() + self._unknown
        return answers if all(answers.values()) else {w: a for w, a in answers.items() if a}

    def _found(self, words: list[str], forms: list[bytes], spelt: list[bytes]) -> dict[str, bytes]:
        """The output for each word whose spelling is in the index."""
        looked_up = self._groups(spelt)
        is_found = list(map(is_not, looked_up, repeat(None)))
        groups = cast(list[int], list(compress(looked_up, is_found)))
        with self._index.container.reading():
            for group in set(groups).difference(self._templates):
                self._cores[group], members = decode_group(self._index.groups.records[group])
                self._templates[group] = self._layout.template(members)
        cores: Iterable[bytes] = map(
            _sliced, compress(spelt, is_found), map(self._cores.__getitem__, groups)
        )
        fronts = map(self._layout.gap.join, zip(compress(forms, is_found), cores, strict=True))
        lines = map(_replaced, map(self._templates.__getitem__, groups), repeat(_FRONT), fronts)
        return dict(zip(compress(words, is_found), lines, strict=True))

    def _add_other_spellings(self, words: list[str], answers: dict[str, bytes]) -> None:
        """Words with capitals also get the readings of their spellings with fewer."""
        for capitalised, lowered in other_spellings(words, self._declared.capitals):
            forms, spelt = (list(map(str.encode, each)) for each in (capitalised, lowered))
            found = self._found(capitalised, forms, spelt)
            for word in found.keys() & answers.keys():
                found[word] = self._layout.concatenated(answers[word], found[word])
            answers.update(found)

    def _groups(self, forms: list[bytes]) -> list[int | None]:
        groups = self._index.groups_of(forms)
        if self._added is None:
            return groups
        above = self._added.groups_of(forms)
        return [g if new is None else _GENERAL_ROUTE for g, new in zip(groups, above, strict=True)]


class _Layout:
    """One format's lines, in bytes."""

    def __init__(self, style: str, cell_lists: Records) -> None:
        self._cell_lists = cell_lists
        self._style = style
        self.gap = b"  " if style == "text" else b"\t"
        self._ending = b"\n" * (style == "flookup")
        self._rests: dict[int, list[bytes]] = {}

    def template(self, members: list[Member]) -> bytes:
        """Empty if anything needs escaping or, seldom, if a lemma starts before the core."""
        lines = b""
        for before, after, cells in members:
            rests = self._rests.get(cells) or self._rests_of(cells)
            if rests is None or before or not after.decode(errors="replace").isprintable():
                return b""
            lines += (_FRONT + after).join(rests)
        return lines + self._ending

    def concatenated(self, first: bytes, second: bytes) -> bytes:
        """Empty if either is, or if they share a reading."""
        first = first.removesuffix(self._ending)
        is_sound = first and second and set(first.splitlines()).isdisjoint(second.splitlines())
        return first + second if is_sound else b""

    def _rests_of(self, number: int) -> list[bytes] | None:
        """What follows the lemma on each line, after an empty string to start the joining."""
        cells = self._cell_lists[number]
        if not cells.replace(b"\n", b"").decode(errors="replace").isprintable():
            return None
        if self._style == "tsv":
            rests = [b"\t%b\tlexicon\n" % cell for cell in cells.split(b"\n")]
        else:
            mark = b"+" if self._style == "flookup" else b"  "
            listed = cells.replace(b",", mark) if self._style == "flookup" else cells
            rests = [mark + cell + b"\n" if cell else b"\n" for cell in listed.split(b"\n")]
        self._rests[number] = [b"", *rests]
        return self._rests[number]


class _SynthesisShortcut:
    def __init__(self, lookup: Lookup, index: Index, added: Index | None, is_flookup: bool) -> None:
        self._vocabulary = lookup.vocabulary
        self._index = index
        self._added = added
        self._is_flookup = is_flookup
        # A plus sign separates meanings from the lemma only in flookup's own notation.
        self._splits_at_plus = is_flookup and not lookup.vocabulary.declared.compounds
        self._ending = b"\n" * is_flookup
        self._requests: dict[bytes, tuple[frozenset[str], bytes] | None] = {}

    def answers(self, lines: list[str]) -> dict[str, bytes]:
        lines = _those(lines, _are_clean)
        parts = [
            spelt.partition(b"+" if self._splits_at_plus and b"\t" not in spelt else b"\t")
            for spelt in map(str.encode, lines)
        ]
        lemmas = [lemma for lemma, _, _ in parts]
        entries = self._index.entries_of(lemmas)
        if self._added is not None:
            above = self._added.entries_of(lemmas)
            entries = [e if new is None else None for e, new in zip(entries, above, strict=True)]
        answers: dict[str, bytes] = {}
        for line, (lemma, _, typed), entry in zip(lines, parts, entries, strict=True):
            request = self._requests.get(typed) or self._request(typed)
            if (
                entry is not None
                and request
                and (forms := self._index.made(lemma, entry, request[0]))
            ):
                front, output = lemma + request[1], b""
                for form in forms if len(forms) == 1 else dict.fromkeys(forms):
                    output += front + form + b"\n"
                answers[line] = output + self._ending
        return answers if self._index.has_only_printable_affixes() else {}

    def _request(self, typed: bytes) -> tuple[frozenset[str], bytes] | None:
        """The meanings, and what stands between the lemma and a form."""
        text = typed.decode()
        if text != text.strip().strip('"') or "\t" in text or (text and "++" in f"+{text}+"):
            return None
        try:
            requested = self._vocabulary.request(text)
        except RequestError:
            return None
        between = f"\t{text}\t"
        if self._is_flookup:
            between = f"+{text.replace(',', '+')}\t" if text else "\t"
        if len(self._requests) > _MOST_REQUESTS:
            self._requests.clear()
        self._requests[typed] = (requested, between.encode())
        return self._requests[typed]
