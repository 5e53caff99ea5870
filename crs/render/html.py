"""Readings, paradigms and morphologies as HTML that needs no script and no style sheet."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, islice

from crs.characters import counted
from crs.language.description import Description
from crs.query.grids import Section, Variant
from crs.query.interpreter import Interpreter
from crs.query.readings import GUESS, Reading
from crs.render import markup
from crs.render.changes import stem_of, stretches
from crs.render.escaping import xml
from crs.render.lines import analysis_lines
from crs.render.rules import Rules
from crs.render.table import MISSING, EntryTable

# A larger paradigm starts with only its first grids unfolded.
_MOST_OPEN_GRIDS = 6
_MOST_ENTRIES = 20


def readings_html(readings: Sequence[Reading]) -> str:
    if not readings:
        return markup.display("readings", markup.line(markup.aside("no readings")))
    rows = [
        [markup.word(each.form), markup.word(each.lemma), xml(str(each.meanings) or "{}")]
        for each in readings
    ]
    notes = list(map(_note, readings))
    headings = ["form", "lemma", "meanings"]
    if any(notes):
        headings.append("source")
        rows = [[*row, note] for row, note in zip(rows, notes, strict=True)]
    return markup.display("readings", markup.grid(headings, rows))


def readings_text(readings: Sequence[Reading]) -> str:
    """What stands in for `readings_html` where HTML cannot be shown."""
    lines = (analysis_lines(each.form, [each], "text") for each in readings)
    return "".join(lines).rstrip("\n") or "no readings"


def table_html(lemma: str, entries: Sequence[EntryTable]) -> str:
    """Each entry's grids, with the changed part of each form marked."""
    parts = [_entry(lemma, entry) for entry in entries]
    return markup.display("table", *parts or [markup.line(markup.aside(f"no forms of {lemma}"))])


def morphology_html(interpreter: Interpreter) -> str:
    """A morphology's size, above its meanings, rules and dictionary, which are folded."""
    description = interpreter.description
    heading = f"<b>{xml(description.recipe.name)}</b>: {size_text(description)}"
    return markup.display(
        "morphology",
        markup.line(heading),
        markup.folded("meanings", _meanings(description)),
        markup.folded("rules", Rules(description)._repr_html_()),
        markup.folded("dictionary", _dictionary(description)),
    )


def size_text(description: Description) -> str:
    rules = counted(len(description.system.rules), "rule")
    return f"{rules}, {counted(len(description.dictionary), 'word')}"


def _meanings(description: Description) -> str:
    features = description.features
    rows = [
        [xml(category or ""), xml(" ".join(meanings))]
        for category, meanings in groupby(features.position, features.category_of.get)
    ]
    return markup.grid([], rows, has_row_headings=True) if rows else markup.aside("none")


def _dictionary(description: Description) -> str:
    if description.recipe.start is not None:
        return markup.line(f"Every word has the label {xml(description.recipe.start)}.")
    rows = [
        [markup.word(word), xml("; ".join(" ".join(description.patterns[x].cells) for x in labels))]
        for word, labels in islice(description.dictionary.items(), _MOST_ENTRIES)
    ]
    if not rows:
        return markup.aside("none")
    rest = len(description.dictionary) - len(rows)
    more = markup.line(markup.aside(f"… and {counted(rest, 'more word')}")) if rest else ""
    return markup.grid(["word", "pattern"], rows) + more


def _note(reading: Reading) -> str:
    parts = " + ".join(markup.word(part.form) for part in reading.parts)
    guess = markup.badge(GUESS, markup.AMBER) if reading.source == GUESS else ""
    return " ".join(filter(None, [parts, guess]))


def _entry(lemma: str, entry: EntryTable) -> str:
    stem = stem_of(lemma, (reading.form for reading in entry.readings))
    about = entry.heading.removeprefix(lemma)
    heading = markup.line(f"<b>{markup.word(lemma)}</b>{xml(about)}")
    grids = [_section(stem, section) for section in entry.sections]
    shown, rest = _side_by_side(grids[:_MOST_OPEN_GRIDS]), grids[_MOST_OPEN_GRIDS:]
    if rest:
        shown += markup.folded(counted(len(rest), "more grid"), _side_by_side(rest))
    return heading + shown + (markup.line(markup.aside(entry.left_out)) if entry.left_out else "")


def _side_by_side(grids: Sequence[str]) -> str:
    style = "display:inline-block;vertical-align:top;margin:0 1.5em .6em 0"
    return "".join(f'<div style="{style}">{each}</div>' for each in grids)


def _section(stem: str, section: Section) -> str:
    rows = [
        [xml(heading), *(_cell(stem, variants) for variants in cells)]
        for heading, cells in zip(section.rows, section.cells, strict=True)
    ]
    title = f"<i>{xml(section.title)}</i>" if section.title else ""
    return markup.grid([title, *map(xml, section.columns)], rows, has_row_headings=True)


def _cell(stem: str, variants: Sequence[Variant]) -> str:
    written = (
        _marked(stem, form) + (f" {markup.aside(f'[{style}]')}" if style else "")
        for form, style in variants
    )
    return ", ".join(written) or MISSING


def _marked(stem: str, form: str) -> str:
    pieces = (
        markup.tinted(text, markup.BLUE) if is_changed else xml(text)
        for text, is_changed in stretches(stem, form)
    )
    return f'<span dir="auto">{"".join(pieces)}</span>'
