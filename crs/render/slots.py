"""A template as the grammar book's chart: a column for each slot, with the affixes that fill it."""

from __future__ import annotations

from itertools import zip_longest

from crs.language.tables.slots import Slot, Template
from crs.render import markup
from crs.render.escaping import latex, xml
from crs.render.layout import Rendered, aligned, require_format, standalone

CHART_FORMATS = ("text", "html", "latex")


class Chart(Rendered):
    """The `slots` of a table from left to right, each with a name, a position and its fillers."""

    def __init__(self, name: str, slots: Template) -> None:
        self.name = name
        self.slots = slots

    def render(self, format: str = "text") -> str:
        """As text, html or latex."""
        require_format(format, CHART_FORMATS)
        if format == "html":
            return self._html()
        positions, names = list(map(_position, self.slots)), list(map(_name, self.slots))
        if format == "text":
            columns = [list(aligned(slot.fillers, " ")) for slot in self.slots]
            rows = [positions, names, *zip_longest(*columns, fillvalue="")]
            return "".join(f"{line}\n" for line in aligned(rows, "   "))
        columns = [
            [f"\\textit{{{latex(affix)}}} {latex(meanings)}" for affix, meanings in slot.fillers]
            for slot in self.slots
        ]
        heading = "".join(" & ".join(map(latex, row)) + " \\\\\n" for row in (positions, names))
        body = "".join(" & ".join(row) + " \\\\\n" for row in zip_longest(*columns, fillvalue=""))
        table = (
            f"\\begin{{tabular}}{{{'l' * len(columns)}}}\n\\toprule\n{heading}\\midrule\n"
            f"{body}\\bottomrule\n\\end{{tabular}}"
        )
        return standalone("\\usepackage{booktabs}\n", [table])

    def _html(self) -> str:
        headings = [f"{markup.aside(_position(x))}<br>{xml(_name(x))}" for x in self.slots]
        cells = [
            "<br>".join(
                f'<span dir="auto">{markup.tinted(affix, markup.BLUE)}</span> {xml(meanings)}'
                for affix, meanings in slot.fillers
            )
            for slot in self.slots
        ]
        title = markup.line(f"<b>{markup.word(self.name)}</b>")
        return markup.display("slots", title, markup.grid(headings, [cells])) + "\n"


def _position(slot: Slot) -> str:
    return f"{slot.position:+}" if slot.position else "0"


def _name(slot: Slot) -> str:
    """In parentheses if the slot may be empty, and with a star if it may be filled again."""
    name = f"({slot.name})" if slot.mark in ("?", "*") else slot.name
    return f"{name}*" if slot.mark in ("*", "+") else name
