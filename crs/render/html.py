"""Readings and morphologies as HTML that needs no script and no style sheet."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from crs.base.characters import counted
from crs.language.description import Description
from crs.lookup.readings import GUESS, Reading
from crs.render import markup
from crs.render.escaping import xml
from crs.render.lines import analysis_lines
from crs.render.meanings import Legend
from crs.render.rules import Rules
from crs.render.slots import Chart

_MOST_ENTRIES = 20
_MOST_CHARTS = 4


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


def morphology_html(description: Description) -> str:
    """A morphology's size, above its meanings, rules and dictionary, which are folded."""
    heading = f"<b>{xml(description.recipe.name)}</b>: {size_text(description)}"
    return markup.display(
        "morphology",
        markup.line(heading),
        *(
            markup.folded(f"slots of {xml(name)}", Chart(name, slots).render("html"), is_open=not n)
            for n, (name, slots) in enumerate(islice(description.templates.items(), _MOST_CHARTS))
        ),
        markup.folded("meanings", Legend(description)._repr_html_()),
        markup.folded("rules", Rules(description)._repr_html_()),
        markup.folded("dictionary", _dictionary(description)),
    )


def size_text(description: Description) -> str:
    rules = counted(len(description.system.rules), "rule")
    if description.phonology.written:
        rules += f", {counted(len(description.phonology.written), 'sound rule')}"
    if description.formation:
        lines = {rule.place for rule in description.formation.rules}
        rules += f", {counted(len(lines), 'derivation')}"
    return f"{rules}, {counted(len(description.dictionary), 'word')}"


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
