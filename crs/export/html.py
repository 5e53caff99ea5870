"""Inflection tables as one HTML page, for the screen and for print."""

from __future__ import annotations

from collections.abc import Iterator

from crs.export.contents.handout import PrintedParadigm, paradigms, spaced
from crs.export.contents.selection import Selection
from crs.lookup.grids import MISSING, GridForm, Section
from crs.render.escaping import xml

_STYLE = """\
:root { color-scheme: light dark; }
body { font: 16px/1.4 "Noto Serif", Georgia, serif; max-width: 62em; margin: 2em auto;
  padding: 0 1em; }
section { margin-bottom: 1.2em; overflow-x: auto; }
section.small { display: inline-block; vertical-align: top; max-width: 100%; }
section.small h2 { margin-inline-end: 1.5em; }
h2 { font-size: 1.4em; margin: 0 0 .35em; break-after: avoid; }
h2 small { font-size: .7em; font-style: italic; font-weight: normal; margin-inline-start: .6em; }
table { display: inline-table; vertical-align: top; border-collapse: collapse;
  border-block: 1.5px solid; margin: 0 2.5em 1em 0; break-inside: avoid; }
thead { border-bottom: 1px solid; }
th, td { padding: .1em .6em; text-align: start; vertical-align: baseline; white-space: pre; }
tr > :first-child { padding-inline-start: 0; }
tr > :last-child { padding-inline-end: 0; }
th, i, .note { font-size: .9em; font-style: italic; font-weight: normal; }
th.title { font-weight: bold; }
@page { margin: 2cm; }
@media print {
  body { font-size: 9pt; max-width: none; margin: 0; padding: 0; }
  section { overflow: visible; }
}
"""


def lines(selection: Selection) -> Iterator[str]:
    entries = paradigms(selection)
    named = [] if selection.is_whole or len(selection.lemmas) > 5 else selection.lemmas
    yield (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{xml(', '.join(named) or selection.name)}: inflection tables</title>\n"
        f"<style>\n{_STYLE}</style>\n</head>\n<body>\n"
    )
    for paradigm in entries:
        heading = f"<bdi>{xml(paradigm.lemma)}</bdi> <small>{xml(paradigm.about)}</small>"
        size = ' class="small"' if len(paradigm.sections) == 1 else ""
        yield f"<section{size}>\n<h2>{heading}</h2>\n"
        yield from (_grid(paradigm, section) for section in paradigm.sections)
        yield "</section>\n"
    yield from (f'<p class="note">{xml(note)}</p>\n' for note in selection.notes)
    yield "</body>\n</html>\n"


def _grid(paradigm: PrintedParadigm, section: Section) -> str:
    has_headings = bool(section.title) or any(section.rows)
    title = f'<th class="title">{xml(spaced(section.title))}</th>' if has_headings else ""
    columns = "".join(f'<th scope="col">{xml(spaced(each))}</th>' for each in section.columns)
    head = f"<thead><tr>{title}{columns}</tr></thead>\n"
    rows = (
        "<tr>"
        + (f'<th scope="row">{xml(spaced(heading))}</th>' if has_headings else "")
        + "".join(f"<td>{_cell(paradigm, variants)}</td>" for variants in cells)
        + "</tr>\n"
        for heading, cells in zip(section.rows, section.cells, strict=True)
    )
    has_head = bool(section.title) or any(section.columns)
    return f"<table>\n{head if has_head else ''}{''.join(rows)}</table>\n"


def _cell(paradigm: PrintedParadigm, variants: list[GridForm]) -> str:
    written = (
        f"<bdi>{_form(paradigm, form)}</bdi>" + (f" <i>({xml(style)})</i>" if style else "")
        for form, style in variants
    )
    return "<br>".join(written) or MISSING


def _form(paradigm: PrintedParadigm, form: str) -> str:
    pieces = paradigm.marked[form]
    return "".join(f"<b>{xml(text)}</b>" if changed else xml(text) for text, changed in pieces)
