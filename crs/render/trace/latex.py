"""Trees and proofs as LaTeX documents, with each figure on a page cut to its size."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from crs.explain.spans import GOOD, STRONG, Line, Span, said
from crs.render.escaping import latex
from crs.render.layout import standalone
from crs.render.trace.proof import Figure, Inference
from crs.render.trace.rows import TraceRow
from crs.render.trace.spans import wrapped
from crs.render.trace.svg import COLOURS
from crs.render.trace.text import Placed, placed

# TeX cannot make a box taller than about 1,000 rows, and nobody can read one.
_ROWS_A_PAGE, _STEPS_A_PAGE = 60, 30
_SYMBOLS = str.maketrans({"…": r"\dots{}", " ": "\\ "})
_BRANCHES = {"│ ": r"\crspass ", "├─": r"\crsfork ", "└─": r"\crslast ", "  ": r"\crsskip "}
_TREE_DEFINITIONS = r"""% The branches of the tree.
\newcommand\crsstem[2]{\rlap{\hspace{.3em}\textcolor{gray}{\rule[#1]{.5pt}{#2}}}}
\newcommand\crsskip{\hspace*{.9em}}
\newcommand\crstwig{\hspace*{.3em}\textcolor{gray}{\rule[.55ex]{.6em}{.5pt}}}
\newcommand\crspass{\crsstem{-.3\normalbaselineskip}{\normalbaselineskip}\crsskip}
\newcommand\crsfork{\crsstem{-.3\normalbaselineskip}{\normalbaselineskip}\crstwig}
\newcommand\crslast{\crsstem{.55ex}{\dimexpr.7\normalbaselineskip-.55ex\relax}\crstwig}
"""


def tree(rows: Sequence[TraceRow], title: str) -> str:
    lines = [line for each in placed(rows) for line in _lines(each)]
    pages = [
        _tabular("l@{\\quad}" * 4 + "l", lines[start : start + _ROWS_A_PAGE])
        for start in range(0, len(lines), _ROWS_A_PAGE)
    ]
    return _document(f"% The {latex(title)}\n{_TREE_DEFINITIONS}", pages)


def figures(drawn: Sequence[Figure]) -> str:
    pages = []
    for captions, stacks in drawn:
        lines = [_spans(caption) for caption in captions]
        for stack in stacks:
            # A long stack goes on from its last formula on the next page.
            for start in range(0, len(stack) - 1, _STEPS_A_PAGE):
                if start:
                    pages.append(_tabular("l", lines))
                    lines = []
                lines += ["", _inferences(stack[start : start + _STEPS_A_PAGE + 1])]
        pages.append(_tabular("l", lines))
    return _document("\\usepackage{bussproofs}\n", pages)


def _lines(each: Placed) -> list[str]:
    notes = (line for note in each.row.notes for line in wrapped(note, [], []))
    return [_row(each), *(_across(_drawn(each.margin) + _spans(note)) for note in notes)]


def _drawn(branches: str) -> str:
    return "".join(_BRANCHES[branches[at : at + 2]] for at in range(0, len(branches), 2))


def _across(content: str) -> str:
    return f"\\multicolumn{{5}}{{@{{}}l@{{}}}}{{{content}}}"


def _row(each: Placed) -> str:
    row, branches = each.row, each.branches
    head = _drawn(branches) + _spans(said(f"{row.arrow} " if branches else "") + row.text)
    if row.state is None:
        return _across(head)
    if not row.rule:
        return f"{head} & \\multicolumn{{4}}{{@{{}}l@{{}}}}{{{_spans(row.verdict)}}}"
    return " & ".join([head, *map(_spans, (row.rule, row.bindings, row.verdict, row.cell))])


def _inferences(stack: Sequence[Inference]) -> str:
    lines = [f"\\AxiomC{{\\strut {_spans(stack[0].formula)}}}"]
    for formula, reasons in stack[1:]:
        label = "\\quad ".join(map(_spans, reasons))
        lines.append(f"\\RightLabel{{\\footnotesize {label}}}")
        lines.append(f"\\UnaryInfC{{\\strut {_spans(formula)}}}")
    return "\n".join([*lines, "\\DisplayProof"])


def _spans(line: Line) -> str:
    return "{}".join(map(_span, line))


def _span(span: Span) -> str:
    text = latex(span.text).translate(_SYMBOLS)
    if span.role in (GOOD, STRONG):
        text = f"\\textbf{{{text}}}"
    return f"\\textcolor{{crs{span.role}}}{{{text}}}" if span.role in COLOURS else text


def _tabular(columns: str, lines: Iterable[str]) -> str:
    body = " \\\\\n".join(lines)
    return f"\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{body}\n\\end{{tabular}}"


def _document(definitions: str, pages: list[str]) -> str:
    colours = "".join(
        f"\\definecolor{{crs{role}}}{{HTML}}{{{colour[1:].upper()}}}\n"
        for role, colour in COLOURS.items()
    )
    return standalone(f"\\usepackage{{xcolor}}\n{colours}{definitions}", pages)
