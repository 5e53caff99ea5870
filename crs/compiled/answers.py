"""Output lines joined straight from an index, with no reading built on the way.

A shortcut takes many lines at once, so that most of the work is done outside Python's loop. It
leaves out any line that needs the general route, which defines the output.
"""

from __future__ import annotations

from collections.abc import Callable

from crs import limits
from crs.compiled.index import Index, Layers
from crs.errors import CrsError, RequestError
from crs.query.lookup import Lookup
from crs.query.readings import Reading
from crs.query.spellings import spellings
from crs.render.lines import after_lemma, analysis_lines

Shortcut = Callable[[list[str]], dict[str, bytes]]
# The lemma is form[kept] + tail. Joining the last with "form, gap, lemma" gives its lines.
_Template = tuple[slice, bytes, list[bytes]]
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


def _are_plain(words: list[str]) -> bool:
    """Whether none of the words needs trimming, escaping or refusing."""
    text = "".join(words)
    return text.isprintable() and " " not in text and max(map(len, words)) <= limits.WORD_LENGTH


class _AnalysisShortcut:
    def __init__(
        self, lookup: Lookup, index: Index, added: Index | None, style: str, guess: bool
    ) -> None:
        self._lookup = lookup
        self._declared = lookup.vocabulary.declared
        self._index = index
        self._added = added
        self._style = style
        self._gap = b"  " if style == "text" else b"\t"
        self._ending = b"\n" * (style == "flookup")
        self._unknown = None if guess else analysis_lines("", [], style).encode()
        self._templates: dict[int, list[_Template]] = {_GENERAL_ROUTE: []}
        self._lines: dict[int, list[bytes]] = {}
        self._rests: dict[frozenset[str], bytes] = {}

    def answers(self, words: list[str]) -> dict[str, bytes]:
        if not _are_plain(words):
            words = [word for word in words if _are_plain([word])]
        forms = list(map(str.encode, words))
        answers: dict[str, bytes] = {}
        others: list[tuple[str, int | None]] = []
        known, gap, ending = self._templates, self._gap, self._ending
        for word, form, group in zip(words, forms, self._groups(forms), strict=True):
            if group is None or not word.islower():
                others.append((word, group))
            elif templates := known.get(group) or self._templates_of(group):
                lines = b""
                for kept, tail, rests in templates:
                    lines += (form + gap + form[kept] + tail).join(rests)
                answers[word] = lines + ending
        for word, group in others:
            try:
                if word and (answer := self._answer_otherwise(word, group)):
                    answers[word] = answer
            except CrsError:
                pass  # the general route will report it
        return answers

    def _groups(self, forms: list[bytes]) -> list[int | None]:
        groups = self._index.groups_of(forms)
        if self._added is None:
            return groups
        above = self._added.groups_of(forms)
        return [g if new is None else _GENERAL_ROUTE for g, new in zip(groups, above, strict=True)]

    def _answer_otherwise(self, word: str, group: int | None) -> bytes | None:
        """For a word with capitals, or one that the index lacks."""
        if group is None and self._lookup.by_shape(word):
            return None
        form = word.encode()
        found = [(form, group)]
        if not word.islower():
            lowered = list(map(str.encode, spellings(word, self._declared.capitals)[1:]))
            found += zip(lowered, self._groups(lowered), strict=True)
        front, lines = form + self._gap, b""
        lemmas: list[bytes] = []
        for spelt, number in found:
            if number is not None:
                templates = self._templates.get(number) or self._templates_of(number)
                if not templates:
                    return None
                for kept, tail, rests in templates:
                    lemma = spelt[kept] + tail
                    if lemma in lemmas:
                        return None
                    lemmas.append(lemma)
                    lines += (front + lemma).join(rests)
        if lines:
            return lines + self._ending
        if self._unknown is None or (self._declared.hyphen and self._declared.hyphen in word):
            return None
        return form + self._unknown

    def _templates_of(self, group: int) -> list[_Template]:
        """None at all if a lemma needs escaping."""
        if group not in self._templates:
            templates = []
            for kept, tail, cells in self._index.groups[group]:
                if not tail.decode(errors="replace").isprintable():
                    return []
                templates.append((kept, tail, self._lines.get(cells) or self._lines_of(cells)))
            self._templates[group] = templates
        return self._templates[group]

    def _lines_of(self, cells: int) -> list[bytes]:
        lines = self._lines[cells] = [b""]
        for meanings in self._index.cell_lists[cells]:
            if meanings not in self._rests:
                self._rests[meanings] = after_lemma(Reading("", "", meanings), self._style).encode()
            lines.append(self._rests[meanings])
        return lines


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
        if not "".join(lines).replace("\t", "").isprintable():
            lines = [line for line in lines if line.replace("\t", "").isprintable()]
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
