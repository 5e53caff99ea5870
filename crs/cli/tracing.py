"""Printing traces and explanations: in colour on a terminal, and plain anywhere else."""

from __future__ import annotations

import sys
from argparse import Namespace
from typing import TextIO

from crs.cli import console
from crs.errors import CrsError
from crs.explain.spans import BAD, DIM, GOOD, PLAIN, STRONG, Line, said
from crs.explain.trace.tracing import Traced
from crs.render.lines import Tagger, analysis_lines, synthesis_lines
from crs.render.selectors import grouped_lines
from crs.render.trace.results import Drawing
from crs.render.trace.spans import VARIABLES, joined, plain

_STYLES = {
    PLAIN: "",
    DIM: "dim",
    STRONG: "bold",
    GOOD: "bold green",
    BAD: "red",
    **dict(zip(VARIABLES, ("cyan", "magenta", "yellow", "blue"), strict=True)),
}
# Two documents of these kinds in one file would not open.
_ONE_TO_A_FILE = ("latex", "svg")


def show_trace(trace: Traced, arguments: Namespace, tagger: Tagger) -> None:
    """Print the tree or the proofs, and then the results, unless the output is a document."""
    drawing, style, view = Drawing(trace), arguments.format or "text", arguments.trace
    # Given a lemma as an argument, `crs synth` itself says why it has no form.
    with_reasons = getattr(arguments, "lemma", None) is None
    if style in ("text", "tsv", "flookup"):
        _show_text(trace, arguments, tagger, with_reasons)
    elif style == "json":
        sys.stdout.write(drawing.render(style, view))
        if view != "proof":
            sys.stdout.write(_results(trace, style, arguments, tagger))
        elif with_reasons and trace.reasons:
            console.say(f"crs: {trace.reasons[0]}")
    elif style == "html":
        from crs.render.trace.html import page

        results = _results(trace, "text", arguments, tagger)
        sys.stdout.write(page(trace.title, drawing.render(style, view), results))
    else:
        _refuse_second_drawing(arguments)
        sys.stdout.write(drawing.render(style, view))


def _show_text(trace: Traced, arguments: Namespace, tagger: Tagger, with_reasons: bool) -> None:
    drawing, style, view = Drawing(trace), arguments.format or "text", arguments.trace
    stream = sys.stdout if style == "text" else sys.stderr
    results = _results(trace, style, arguments, tagger)
    is_in_cells = view == "folded" and drawing.is_in_cells
    if is_in_cells and style == "text" and trace.requested is None and trace.readings:
        features = trace.prover.description.features
        results = results if tagger else grouped_lines(trace.word, trace.readings, features)
    after = results.count("\n") + 1 if style == "text" else 0
    lines = drawing.lines(view, with_reasons=with_reasons, followed_by=after)
    if stream.isatty() and view != "proof" and (trace.searches or trace.words):
        lines.append(_key(is_backward=trace.requested is None))
    is_apart = bool(lines) and (is_in_cells or (view == "proof" and bool(drawing.proofs)))
    if is_apart:
        lines.append([])
    if is_in_cells and getattr(arguments, "has_drawn", False):
        lines.insert(0, [])
    arguments.has_drawn = True
    show_lines(lines, stream)
    sys.stdout.write(results)


def show_lines(lines: list[Line], stream: TextIO) -> None:
    if not stream.isatty():
        stream.write("".join(f"{plain(line)}\n" for line in lines))
        return
    from rich.console import Console
    from rich.text import Text

    terminal = Console(file=stream, highlight=False, soft_wrap=True)
    for line in lines:
        terminal.print(Text.assemble(*((text, _STYLES[role]) for text, role in line)))


def _key(is_backward: bool) -> Line:
    arrow = "⇐ undoes a step" if is_backward else "⇒ takes a step"
    opening = said(f"Key: {arrow}; D is the dictionary; ", DIM)
    colours = (("letters kept", VARIABLES[0]), ("solution", GOOD), ("dead end", BAD))
    return opening + joined((said(*each) for each in colours), ", ")


def _results(trace: Traced, style: str, arguments: Namespace, tagger: Tagger) -> str:
    if trace.requested is None:
        return analysis_lines(trace.word, trace.readings, style, tagger)
    is_stream = style == "text" and getattr(arguments, "lemma", None) is None
    style = "stream" if is_stream else style
    return synthesis_lines(trace.word, trace.requested, trace.readings, style, tagger)


def _refuse_second_drawing(arguments: Namespace) -> None:
    has_more = len(getattr(arguments, "words", ())) > 1 or getattr(arguments, "has_drawn", False)
    if has_more and arguments.format in _ONE_TO_A_FILE:
        raise CrsError(f"--format {arguments.format} makes one document; trace one word at a time")
    arguments.has_drawn = True
