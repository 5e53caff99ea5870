"""Common errors of notation, which a parser meets only by their effects.

`loc <S add-ě>` is a row with a cell too many, and the parser would advise a / between variants.
"""

from __future__ import annotations

import re

from crs.errors import Problem

_LONGEST_LINE = 200
_CELLS = "cells, but the grid|expected one form"
# What the message and its remedy have, what the line has, and the remedy that fits then.
_REMEDIES = (
    (
        f"{_CELLS}|unknown table|a stray <|asymmetric",
        r"<\w[^<>]*[\s,:;][^<>]*>|<<\w+\||\|S>",
        "Write the variable, and each alternation after a bar, with no spaces: <S|first|second>.",
    ),
    (
        f"{_CELLS}|unknown meaning",
        r"^\s+[\w,|]+(\s+\|\s|[/;]\w|\s\w+\|\w+\s)",
        "Write meanings with no spaces, with a comma for and, and a bar for or: sg,dat|loc.",
    ),
    (_CELLS, r"\w> (?!then|except)\w+(\s|$)", "Put no space between a stem and its ending: <S>em."),
    ("", r"^word\s.*[,|]\w+(\s+=|=\s)", "Write no spaces around =, as in pl,gen=form."),
    (
        "unknown keyword",
        r"^((stem|lemma|only|cells|form|product)\s|\w+[,|]|\S+\s+(\+\s+)?\w*<\w)",
        "The rows of a table are indented.",
    ),
    (
        "<S> is on the left",
        r"^\s+stem\s",
        "To pass the stem through an alternation, write <S|NAME>.",
    ),
    (
        "<S> is on the left side only",
        r"^\s+\S+\s(.*\s)?(-\w|[(\[{]?S)",
        "Write <S> where the stem stands, in angle brackets: <S>em.",
    ),
    (
        "one arrow in each change|a stray \\[",
        r"(\w\s*,\s*\w+|\[\w+\])\s*->\s*(\w+\s*,\s*\w+\s*(/|$)|\[\w+\])",
        "Give each letter a change of its own: t -> d , p -> b.",
    ),
    ("unexpected _|a stray", r"->[^/]*\s[|\\]\s[^/]*_", "A context follows /, // or \\\\."),
    (
        "unknown table(?!.*Did you mean)",
        r"<\w+\|",
        "After a bar stands an alternation, which this grammar must declare or inherit.",
    ),
    ("expected one form|cells, but", r"\s(;|//|--|%)[\w\s]+$", "A comment starts with #."),
    ("expected one form", r"\sthen\s.*<", "`then` and its table come last, after the form."),
    (
        "expected one form",
        r">\S*\s\s+\S*<",
        "Columns need a heading above, indented deeper, and no empty line. Variants take /.",
    ),
    (r"unknown table '\w+,", r"\sthen\s", "Meanings stand at the start of a row."),
    ("expected one form", r"^\s+\S+\s+-\s+\S*<", "+ adds a variant, and - alone is no form."),
    (
        r"unknown pattern '\{|unknown pattern '\w+,\w",
        "^word",
        "An entry has one label, with no braces.",
    ),
    (r"unknown meaning '\w*<", "", "A row starts with its meanings, before the form."),
    ("unknown feature 'alpha", "", "For a variable, write the Greek letter: [αplace]."),
)


def with_fitting_remedy(problem: Problem) -> Problem:
    """The problem, with another remedy if its line shows one of these errors."""
    line = problem.place.text[:_LONGEST_LINE].partition(" #")[0]
    for message, sign, remedy in _REMEDIES:
        if re.search(message, f"{problem.message} {problem.remedy}") and re.search(sign, line):
            return problem._replace(remedy=remedy)
    return problem
