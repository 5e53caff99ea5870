"""Output lines joined straight from an index, with no reading built on the way.

Each function returns None for a line that needs the general route, which defines the output.
"""

from __future__ import annotations

from collections.abc import Callable

from crs import limits
from crs.characters import printable
from crs.compiled.index import Index, Layers
from crs.errors import RequestError
from crs.query.lookup import Lookup
from crs.query.readings import Reading
from crs.query.spellings import spellings
from crs.render.lines import after_lemma, analysis_lines

Shortcut = Callable[[str], bytes | None]
# The lemma is form[start:end] + tail. Joining the last with "form, gap, lemma" gives the lines.
_Template = tuple[int, int | None, bytes, list[bytes]]
_MOST_REQUESTS = 100_000


def _indexes(lookup: Lookup) -> tuple[Index | None, Index | None]:
    engine = lookup.engine
    if isinstance(engine, Layers):
        return engine.base, engine.added
    return (engine if isinstance(engine, Index) else None), None


def analysis_shortcut(lookup: Lookup, style: str, guess: bool) -> Shortcut | None:
    index, added = _indexes(lookup)
    declared = lookup.vocabulary.declared
    if index is None or style == "json" or declared.compounds or declared.bound:
        return None
    return _AnalysisShortcut(lookup, index, added, style, guess).answer


class _AnalysisShortcut:
    def __init__(
        self, lookup: Lookup, index: Index, added: Index | None, style: str, guess: bool
    ) -> None:
        self._lookup = lookup
        self._index = index
        self._style = style
        self._gap = b"  " if style == "text" else b"\t"
        self._ending = b"\n" * (style == "flookup")
        self._unknown = None if guess else analysis_lines("", [], style).encode()
        self._templates: dict[int, list[_Template] | None] = {-1: None}
        self._lines: dict[int, list[bytes]] = {}
        self._rests: dict[frozenset[str], bytes] = {}
        self._group_of = index.group_of
        if added is not None:
            above, below = added.group_of, index.group_of
            self._group_of = lambda form: below(form) if above(form) is None else -1

    def answer(self, word: str) -> bytes | None:
        if not word.isprintable() or len(word) > limits.WORD_LENGTH:
            return None
        form = word.encode()
        group = self._group_of(form) if word.islower() else None
        if group is None or word != word.strip():
            return self._answer_otherwise(word, form)
        templates = self._templates.get(group) or self._templates_of(group)
        if templates is None:
            return None
        front, lines = form + self._gap, b""
        for start, end, tail, rests in templates:
            lines += (front + form[start:end] + tail).join(rests)
        return lines + self._ending

    def _answer_otherwise(self, word: str, form: bytes) -> bytes | None:
        """For a word with capitals, or one that the index lacks."""
        if word != word.strip() or not word:
            return None
        declared = self._lookup.vocabulary.declared
        front, lines = form + self._gap, b""
        lemmas: list[bytes] = []
        has_own_spelling = False
        for spelling in () if word.islower() else spellings(word, declared.capitals):
            spelt = spelling.encode()
            if (group := self._group_of(spelt)) is None:
                continue
            has_own_spelling = has_own_spelling or spelt == form
            templates = self._templates.get(group) or self._templates_of(group)
            for start, end, tail, rests in templates or ():
                lemmas.append(spelt[start:end] + tail)
                lines += (front + lemmas[-1]).join(rests)
            if templates is None or len(set(lemmas)) < len(lemmas):
                return None
        if not has_own_spelling and self._lookup.by_shape(word):
            return None
        if lines:
            return lines + self._ending
        if self._unknown is None or (declared.hyphen and declared.hyphen in word):
            return None
        return form + self._unknown

    def _templates_of(self, group: int) -> list[_Template] | None:
        if group not in self._templates:
            templates = []
            for start, end, tail, cells in self._index.groups[group]:
                if not tail.decode(errors="replace").isprintable():
                    return None
                templates.append(
                    (start, end, tail, self._lines.get(cells) or self._lines_of(cells))
                )
            self._templates[group] = templates
        return self._templates[group]

    def _lines_of(self, cells: int) -> list[bytes]:
        lines = self._lines[cells] = [b""]
        for meanings in self._index.cell_lists[cells]:
            if meanings not in self._rests:
                self._rests[meanings] = after_lemma(Reading("", "", meanings), self._style).encode()
            lines.append(self._rests[meanings])
        return lines


def synthesis_shortcut(lookup: Lookup, style: str) -> Shortcut | None:
    index, added = _indexes(lookup)
    if index is None or style not in ("stream", "flookup"):
        return None
    return _SynthesisShortcut(lookup, index, added, style == "flookup").answer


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

    def answer(self, line: str) -> bytes | None:
        spelt = line.encode(errors="replace")
        lemma, tab, typed = spelt.partition(b"\t")
        if not tab and self._splits_at_plus:
            lemma, _, typed = spelt.partition(b"+")
        entry = self._index.entry_of(lemma)
        request = self._requests.get(typed) or self._request(typed)
        if entry is None or request is None or (self._added and self._added.knows(lemma.decode())):
            return None
        edits = self._index.edits(entry, request[0])
        if len(edits) == 1:
            prefix, end, suffix, _ = edits[0]
            forms = [prefix + lemma[:end] + suffix]
        else:
            forms = list(
                dict.fromkeys([before + lemma[:end] + after for before, end, after, _ in edits])
            )
        if not forms or not b"".join([lemma, *forms]).decode(errors="replace").isprintable():
            return None
        front = lemma + request[1]
        return front + (b"\n" + front).join(forms) + b"\n" + self._ending

    def _request(self, typed: bytes) -> tuple[frozenset[str], bytes] | None:
        """The meanings, and what stands between the lemma and a form."""
        text = typed.decode()
        if text != text.strip() or printable(text) != text or "++" in f"+{text}+" * bool(text):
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
