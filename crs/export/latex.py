"""Inflection tables as a LaTeX document, with the changed part of each form in bold."""

from __future__ import annotations

from collections.abc import Iterator

from crs.export.contents.handout import PrintedParadigm, paradigms, spaced
from crs.export.contents.selection import Selection
from crs.lookup.grids import GridForm, Section
from crs.render.escaping import latex
from crs.render.latex_fonts import font_preamble

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}

\newcommand\heading[2]{{\Large\bfseries #1}\quad{\itshape #2}}
\newenvironment{entry}[2]
  {\par\addpenalty{-200}\addvspace{14pt}\heading{#1}{#2}\par\nobreak}{\par\addvspace{14pt}}
% An entry of one grid is a box, so that several share a line.
\newenvironment{smallentry}[2]
  {\def\gridgap{}\begin{grid}{l}\rule{0pt}{20pt}\heading{#1}{#2}\\[2pt]}
  {\end{grid}\hskip 2.5em\relax}
\newcommand\changed[1]{\textbf{#1}}
\newcommand\meanings[1]{{\small\itshape #1}}
\newcommand\variants[1]{\begin{tabular}[t]{@{}l@{}}#1\end{tabular}}
\newcommand\leftout[1]{\par\addvspace{14pt}{\small\itshape #1}\par}
% Grids stand side by side while they fit, and one that is wider than the page shrinks.
\newsavebox\gridbox
\newcommand\gridgap{\hskip 2.5em\relax}
\newenvironment{grid}[1]
  {\leavevmode\begin{lrbox}{\gridbox}\begin{tabular}[t]{@{}#1@{}}}
  {\end{tabular}\end{lrbox}%
   \ifdim\wd\gridbox>\linewidth\resizebox{\linewidth}{!}{\usebox\gridbox}\else\usebox\gridbox\fi
   \gridgap}
\raggedright
\raggedbottom
\setlength\lineskip{10pt}
\setlength\lineskiplimit{-1pt}
"""


def lines(selection: Selection) -> Iterator[str]:
    entries = paradigms(selection)
    yield from selection.heading("% ")
    yield _PREAMBLE
    yield font_preamble(_alphabet(selection))
    yield "\n\\begin{document}\n\\null\\vspace{-2\\baselineskip}\n"
    for paradigm in entries:
        kind = "smallentry" if len(paradigm.sections) == 1 else "entry"
        yield f"\\begin{{{kind}}}{{{latex(paradigm.lemma)}}}{{{latex(paradigm.about)}}}%\n"
        yield from (_grid(paradigm, section) for section in paradigm.sections)
        yield f"\\end{{{kind}}}%\n"
    for note in selection.notes:
        yield "\n\\leftout{" + latex(note) + "}\n"
    yield "\n\\end{document}\n"


def _alphabet(selection: Selection) -> str:
    """Every letter that the tables can hold, found without making them."""
    description = selection.description
    pieces = (piece for rule in description.system.rules for piece in rule.right)
    texts = [*selection.lemmas, *description.features.position, *description.patterns]
    texts += description.phonology.letters
    return "".join(set().union(*texts, *(piece for piece in pieces if isinstance(piece, str))))


def _grid(paradigm: PrintedParadigm, section: Section) -> str:
    headings = [_meanings(section.title, r"\bfseries "), *map(_meanings, section.columns)]
    rows = [
        [_meanings(heading), *(_cell(paradigm, variants) for variants in cells)]
        for heading, cells in zip(section.rows, section.cells, strict=True)
    ]
    start = 0 if section.title or any(section.rows) else 1
    body = "".join(f"  {' & '.join(row[start:])} \\\\\n" for row in rows)
    head = f"  {' & '.join(headings[start:])} \\\\\n  \\midrule\n" if any(headings) else ""
    return (
        f"\\begin{{grid}}{{{'l' * (len(headings) - start)}}}\n"
        f"  \\toprule\n{head}{body}  \\bottomrule\n\\end{{grid}}%\n"
    )


def _meanings(text: str, style: str = "") -> str:
    return f"\\meanings{{{style}{latex(spaced(text))}}}" if text else ""


def _cell(paradigm: PrintedParadigm, variants: list[GridForm]) -> str:
    written = [
        "".join(
            f"\\changed{{{latex(text)}}}" if is_changed else latex(text)
            for text, is_changed in paradigm.marked[form]
        )
        + (f" {_meanings(f'({style})')}" if style else "")
        for form, style in variants
    ]
    if len(written) > 1:
        return "\\variants{" + r" \\ ".join(written) + "}"
    return written[0] if written else r"\textemdash"
