"""The results of `apply` and `sounds`, which print themselves as text, HTML or LaTeX.

              /ʔilk+hin/   /ʔilk+al/
epenthesis    ʔilik+hin    —
              [ʔilikhin]   [ʔilkal]
"""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator, Sequence

from crs.base.characters import display_width, printable
from crs.errors import Problem, RequestError
from crs.explain.sounds.derivations import Derivations
from crs.explain.sounds.listing import ListingPart
from crs.phonology.cascade import SoundDerivation
from crs.phonology.rules import Application
from crs.render import markup
from crs.render.escaping import latex, xml

TABLE_FORMATS = ("text", "tsv", "json", "html", "latex")
NO_CHANGE = "—"
_GAP = 3
_LATEX_WIDTH, _TEXT_WIDTH = 80, 100


class DerivationTable:
    """A column for each form, or for each of its variants, and a row for each sound rule.

    `surface` maps each underlying form to its surface forms. `notes` are warnings about them.
    """

    def __init__(self, derivations: Derivations) -> None:
        self._rules, self._columns, self.notes = derivations
        self.surface: dict[str, list[str]] = {each.underlying: [] for each in self._columns}
        for each in self._columns:
            if each.surface not in self.surface[each.underlying]:
                self.surface[each.underlying].append(each.surface)

    def render(self, format: str = "text", *, width: int | None = None) -> str:
        """As text, tsv, json, html or a LaTeX document. Text wider than `width` goes on below."""
        if format not in TABLE_FORMATS:
            choices = ", ".join(TABLE_FORMATS)
            raise RequestError(f"there is no format {format!r}; choose one of {choices}")
        if format == "tsv":
            pairs = ((each.underlying, each.surface) for each in self._columns)
            return "".join("\t".join(map(printable, pair)) + "\n" for pair in pairs)
        if format == "json":
            return "".join(json.dumps(_record(each)) + "\n" for each in self._columns)
        if format == "html":
            return self._html() + "\n"
        if format == "latex":
            return _document([_tabular(rows) for rows in self._blocks(_LATEX_WIDTH)])
        return "\n".join(_aligned(rows) for rows in self._blocks(width))

    def __repr__(self) -> str:
        notes = [f"{each.severity}: {each.message}. {each.remedy}" for each in self.notes]
        return "\n".join([self.render().rstrip("\n"), *map(printable, notes)])

    def _repr_html_(self) -> str:
        return self._html()

    def _steps(self, column: SoundDerivation) -> list[Application | None]:
        applied = {each.rule: each for each in column.applications}
        return [applied.get(rule) for rule in self._rules]

    def _blocks(self, width: int | None) -> Iterator[list[Sequence[str]]]:
        """The rows of the table, cut between columns into parts that fit the width."""
        headings = ["underlying", *(rule.title for rule in self._rules), "surface"]
        block, used = [headings], _width(headings)
        for each in self._columns:
            cells = ("".join(x.after) or "∅" if x else NO_CHANGE for x in self._steps(each))
            column = [f"/{each.underlying}/", *cells, f"[{each.surface}]"]
            if width and len(block) > 1 and used + _GAP + _width(column) > width:
                yield list(zip(*block, strict=True))
                block, used = [headings], _width(headings)
            block.append(column)
            used += _GAP + _width(column)
        yield list(zip(*block, strict=True))

    def _html(self) -> str:
        steps = list(map(self._steps, self._columns))
        rows = [
            [
                f'<span title="{xml(rule.text)}">{markup.word(rule.title)}</span>',
                *(_changes_html(column[number]) for column in steps),
            ]
            for number, rule in enumerate(self._rules)
        ]
        surface = (f"<b>{markup.word(f'[{each.surface}]')}</b>" for each in self._columns)
        headings = ["underlying", *(markup.word(f"/{x.underlying}/") for x in self._columns)]
        table = markup.grid(headings, [*rows, ["surface", *surface]], has_row_headings=True)
        return markup.display("derivations", table, *map(_note_html, self.notes))


class SoundListing:
    """Features, classes and the effects of rules. `rows` maps each heading to what follows it."""

    def __init__(self, sections: Sequence[ListingPart]) -> None:
        self._sections = sections
        self.rows: dict[str, list[str]] = {}
        for heading, *cells in (row for section in sections for row in section.rows):
            self.rows.setdefault(heading, []).extend(cells)

    def __repr__(self) -> str:
        return "\n".join(map(_section_text, self._sections)).rstrip("\n")

    def _repr_html_(self) -> str:
        return markup.display("sounds", *map(_section_html, self._sections))


def _record(derivation: SoundDerivation) -> dict[str, object]:
    steps = [
        {"rule": each.rule.text, "name": each.rule.name, "word": "".join(each.after)}
        for each in derivation.applications
        if not each.rule.is_implicit
    ]
    return {"underlying": derivation.underlying, "steps": steps, "surface": derivation.surface}


def _width(column: Sequence[str]) -> int:
    return max(display_width(printable(cell)) for cell in column)


def _aligned(rows: Sequence[Sequence[str]], gap: int = _GAP) -> str:
    widths = [_width(column) + gap for column in zip(*rows, strict=True)]
    padded = (
        (x + " " * (n - display_width(x)) for x, n in zip(map(printable, row), widths, strict=True))
        for row in rows
    )
    return "".join("".join(row).rstrip() + "\n" for row in padded)


def _changes_html(step: Application | None) -> str:
    """A rule's output, with what it wrote tinted, and a mark where it deleted."""
    if step is None:
        return NO_CHANGE
    parts, done = [], 0
    for start, end, output in step.sites:
        written = markup.tinted("".join(output) or "\u2009", markup.AMBER)
        parts += [xml("".join(step.before[done:start])), written]
        done = end
    return f'<span dir="auto">{"".join(parts)}{xml("".join(step.before[done:]))}</span>'


def _note_html(note: Problem) -> str:
    return markup.line(markup.aside(f"{note.severity}: {note.message}. {note.remedy}"))


def _tabular(rows: Sequence[Sequence[str]]) -> str:
    cells = (
        [latex(x.replace("->", "→")).replace(NO_CHANGE, "\\textemdash{}") for x in row]
        for row in rows
    )
    first, *middle, last = (" & ".join(row) + " \\\\\n" for row in cells)
    columns = "l" * len(rows[0])
    body = "\\hline\n".join(filter(None, [first, "".join(middle), last]))
    return f"\\noindent\\begin{{tabular}}{{{columns}}}\n{body}\\end{{tabular}}\n"


def _document(tables: list[str]) -> str:
    from crs.render.latex_fonts import font_preamble

    body = "\n\\bigskip\n".join(tables)
    preamble = (
        f"\\documentclass{{article}}\n{font_preamble(body)}\\usepackage[margin=2cm]{{geometry}}\n"
    )
    return f"{preamble}\\pagestyle{{empty}}\n\\begin{{document}}\n{body}\\end{{document}}\n"


def _separator(section: ListingPart) -> str:
    return ", " if any(" " in cell for row in section.rows for cell in row[1:]) else " "


def _section_text(section: ListingPart) -> str:
    title = f"{printable(section.title)}\n" if section.title else ""
    if section.is_chart:
        return title + textwrap.indent(_aligned(section.rows, 2), "  ")
    rows = []
    for heading, *cells in section.rows:
        # A line is never broken inside a change or a feature's name.
        unbroken = [cell.replace(" ", "\0") for cell in cells] if cells[1:] else cells
        text = _separator(section).join(unbroken)
        width = max(_TEXT_WIDTH - 5 - _width([row[0] for row in section.rows]), 40)
        lines = textwrap.wrap(text, width, break_on_hyphens=False) or [""]
        rows += [["" if n else heading, x.replace("\0", " ")] for n, x in enumerate(lines)]
    return title + textwrap.indent(_aligned(rows), "  " if title else "")


def _section_html(section: ListingPart) -> str:
    title = markup.line(f"<b>{markup.word(section.title)}</b>") if section.title else ""
    if section.is_chart:
        headings, *rows = ([markup.word(cell) for cell in row] for row in section.rows)
        return title + markup.grid(headings, rows, has_row_headings=True)
    rows = [
        [markup.word(heading), xml(_separator(section).join(cells))]
        for heading, *cells in section.rows
    ]
    return title + markup.grid([], rows, has_row_headings=True)
