"""Traces: why a word has its readings or its forms, or why it has none.

`trace_search` runs the searches, `trace_rows` folds them into rows, and one module for each format
draws the rows. `trace_proof` does the same for proofs. Each part is imported when it is needed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from crs.characters import counted
from crs.core.rewriting import Dictionary, State
from crs.errors import RequestError
from crs.query.interpreter import Interpreter
from crs.query.proofs import Derivation, Proof, Prover
from crs.query.readings import GUESS, Reading
from crs.query.spellings import spellings
from crs.render.trace_rows import Row, folded_rows, full_rows, remark
from crs.render.trace_search import Analysis, Search, Synthesis
from crs.render.trace_spans import BAD, DIM, Line, plain
from crs.render.trace_text import folded_lines, full_lines

if TYPE_CHECKING:
    from crs.query.why import Explanation

FORMATS = ("text", "json", "latex", "html", "svg", "dot")
VIEWS = ("folded", "full", "proof")
_SCREEN_LINES = 38
_MOST_REMARKS = 4
_MOST_SEARCHES = 5


class Proofs(list[Proof]):
    """A list of proofs that prints and displays them one under another."""

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self)) or "[]"

    def _repr_html_(self) -> str | None:
        return proofs_as("html", self) if self else None


class Trace:
    """The derivation tree of an analysis or a synthesis. It prints folded to about a screen."""

    def __init__(
        self,
        word: str,
        requested: str | None,
        readings: Sequence[Reading],
        prover: Prover,
        searches: Sequence[Search],
        reasons: Sequence[str],
    ) -> None:
        """`requested` is None in an analysis. `reasons` say why there are no readings."""
        self._word = word
        self._requested = requested
        self._readings = readings
        self._prover = prover
        self._searches = searches
        self._reasons = reasons

    @cached_property
    def proofs(self) -> Proofs:
        """A proof for each derivation of each reading."""
        backward = self._requested is None
        each = (self._prover.proofs(reading, backward=backward) for reading in self._readings)
        return Proofs(proof for proofs in each for proof in proofs)

    def render(self, format: str = "text", view: str = "folded") -> str:
        """As text, json, latex, html, svg or dot; the view is folded, full or proof."""
        _require("view", view, VIEWS)
        _require("format", format, FORMATS)
        if format == "text":
            return _text(self._lines(view))
        if view == "proof" and (self.proofs or format == "json"):
            return proofs_as(format, self.proofs)
        if format == "json":
            features = self._prover.description.features
            return str(_writer(format).tree(self._rows(view), self._title, features))
        return str(_writer(format).tree(self._rows(view), self._title))

    def __repr__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_html_(self) -> str:
        return self.render("html")

    @property
    def _title(self) -> str:
        if self._requested is None:
            return f"analysis of {self._word}"
        return f"synthesis of {self._word} {{{self._requested}}}"

    def _lines(self, view: str, *, with_reasons: bool = True) -> list[Line]:
        if view == "proof" and self.proofs:
            from crs.render.trace_proof import proof_lines

            return proof_lines(self.proofs)
        lay_out = full_lines if view == "full" else folded_lines
        return lay_out(self._rows(view, with_reasons=with_reasons))

    def _rows(self, view: str, *, with_reasons: bool = True) -> list[Row]:
        grounds = filter(None, map(self._prover.grounds, self._readings))
        remarks = [remark(text) for text in dict.fromkeys(t for g in grounds for t in g.remarks)]
        reasons = [remark(text, BAD) for text in self._reasons[:1] if with_reasons]
        reasons += [remark(text) for text in self._reasons[1:] if with_reasons]
        if view == "proof":
            return reasons
        if view == "full":
            return [*remarks, *map(full_rows, self._searches), *reasons]
        if len(remarks) > _MOST_REMARKS:
            remarks[_MOST_REMARKS:] = [remark(f"… and {len(remarks) - _MOST_REMARKS} more", DIM)]
        return [*remarks, *self._folded(len(folded_lines([*remarks, *reasons]))), *reasons]

    def _folded(self, taken: int) -> list[Row]:
        """The searches share the lines that are not yet `taken`."""
        rows: list[Row] = []
        for number, search in enumerate(self._searches):
            remaining = len(self._searches) - number
            share = (_SCREEN_LINES - taken) // min(remaining, _MOST_SEARCHES)
            root = folded_rows(search, _fitting(share))
            taken += len(folded_lines([root]))
            if rows and taken > _SCREEN_LINES + 4:
                return [*rows, remark(f"… and {counted(remaining, 'more tree')}", DIM)]
            rows.append(root)
        return rows


def analysis_trace(
    interpreter: Interpreter,
    word: str,
    readings: Sequence[Reading],
    guessed: Sequence[tuple[str, str]],
) -> Trace:
    """`readings` are the final answers. Any `guessed` entries stand in for the dictionary."""
    description = interpreter.description
    dictionary = _dictionary_of(guessed) if guessed else description.labels
    prover = Prover(interpreter, dictionary)
    if not readings:
        from crs.render.trace_unknown import Unknown

        forms = spellings(word, description.settings.capitals)
        unknown = {form: Unknown(interpreter, form) for form in (forms[0], forms[-1])}
        misses = [Analysis(description, f, dictionary, (), u.misses()) for f, u in unknown.items()]
        return Trace(word, None, readings, prover, misses, unknown[forms[-1]].reasons())
    by_form: dict[str, list[Derivation]] = {}
    for derivation in _derivations(prover, readings):
        by_form.setdefault(derivation.form, []).append(derivation)
    searches = [Analysis(description, form, dictionary, each) for form, each in by_form.items()]
    return Trace(word, None, readings, prover, searches, ())


def synthesis_trace(
    interpreter: Interpreter,
    lemma: str,
    requested: frozenset[str],
    readings: Sequence[Reading],
    labels: Sequence[str],
    source: str,
) -> Trace:
    """`labels` are those of the lemma's entries, which `source` may say are guessed."""
    description = interpreter.description
    guessed = _dictionary_of([(lemma, label) for label in labels]) if source == GUESS else None
    prover = Prover(interpreter, guessed)
    entries = [State(lemma, label, interpreter.completed(label, requested)) for label in labels]
    entries += [State(*derivation[:3]) for derivation in _derivations(prover, readings)]
    searches = [Synthesis(description, entry, source) for entry in dict.fromkeys(entries)]
    searches.sort(key=lambda search: not search.goals()[0].is_solution)
    reasons = []
    if not readings:
        from crs.query.why import explain

        reasons.append(explain(interpreter, lemma, requested, None).reason)
    return Trace(lemma, description.features.text(requested), readings, prover, searches, reasons)


def proofs_as(format: str, proofs: Sequence[Proof]) -> str:
    from crs.render.trace_proof import figure_of, proof_lines

    _require("format", format, FORMATS)
    if format == "text":
        return _text(proof_lines(proofs))
    if format == "json":
        return str(_writer(format).saved(proofs))
    return str(_writer(format).figures([figure_of(proof) for proof in proofs]))


def explanation_as(format: str, explanation: Explanation) -> str:
    from crs.render.trace_proof import explanation_lines

    lines = explanation_lines(explanation)
    return _text(lines) if format == "text" else str(_writer(format).listing(lines))


def _writer(format: str) -> ModuleType:
    return import_module(f"crs.render.trace_{format}")


def _require(kind: str, name: str, known: Sequence[str]) -> None:
    if name not in known:
        raise RequestError(f"there is no {kind} {name!r}; choose one of {', '.join(known)}")


def _text(lines: list[Line]) -> str:
    return "".join(f"{plain(line)}\n" for line in lines)


def _fitting(lines: int) -> Callable[[Row], bool]:
    return lambda root: len(folded_lines([root])) <= lines


def _dictionary_of(entries: Sequence[tuple[str, str]]) -> Dictionary:
    labels: dict[str, list[str]] = {}
    for lemma, label in dict.fromkeys(entries):
        labels.setdefault(lemma, []).append(label)
    return lambda word: labels.get(word, ())


def _derivations(prover: Prover, readings: Sequence[Reading]) -> list[Derivation]:
    """Each once, though many compounds may share a part."""
    grounds = filter(None, map(prover.grounds, readings))
    found = {id(each): each for ground in grounds for piece in ground.pieces for each in piece}
    return list(found.values())
