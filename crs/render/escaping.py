"""Users' text made to stay text in LaTeX, XML, HTML and dot.

Control characters, which none of these formats can show, are spelt out as `\\x07`.
"""

from __future__ import annotations

import re
import unicodedata

from crs.base.characters import printable

_LATEX = str.maketrans(
    {
        **{character: f"\\{character}" for character in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        # After \\ these would be read as its arguments.
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        # Few text fonts have these.
        "∈": r"\ensuremath{\in}",
        "⊆": r"\ensuremath{\subseteq}",
        "⇒": r"\ensuremath{\Rightarrow}",
        "⇐": r"\ensuremath{\Leftarrow}",
        "→": r"\ensuremath{\rightarrow}",
        "∅": r"\ensuremath{\emptyset}",
        "−": r"\ensuremath{-}",
    }
)
_LIGATURE = re.compile(r"([-,])(?=\1)")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030c\u0323\u0331",
        "`'^~=u.\"vdb",
        strict=True,
    )
)
# Phonetic letters that transliterations use, as the tipa package spells them.
_PHONETIC = dict(zip("ʔʕəɛɔʃʒθɣχɨ", "PQ@EOSZTGX1", strict=True))
# Letters of transliterations that are not a letter and one of TeX's accents.
_BUILT_LETTERS = {
    "ʲ": r"\textsuperscript{j}",
    "ʰ": r"\textsuperscript{h}",
    "ˈ": r"\textquotesingle",
    "ʾ": r"\textquoteright",
    "ʿ": r"\textquoteleft",
    "ḫ": r"\leavevmode\smash{\ooalign{h\cr\hidewidth\raisebox{-1.9ex}{\u{}}\hidewidth\cr}}",
}
_XML = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "'": "&#39;",
        "\ufffe": "\\ufffe",
        "\uffff": "\\uffff",
    }
)
# What makes a spreadsheet run a cell, and the apostrophe, so that a reader can undo ours.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", " ", "'")
_DOT = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def latex(text: str) -> str:
    """For text mode, in the T1 or a Unicode font encoding."""
    return _LIGATURE.sub(r"\1{}", printable(text).translate(_LATEX))


def pdflatex_letters(text: str) -> str:
    """Preamble lines that teach pdfLaTeX the text's rarer accented and phonetic letters."""
    lines = ["\\usepackage[safe]{tipa}"] if _PHONETIC.keys() & set(text) else []
    for letter in sorted(set(text)):
        base, *marks = list(unicodedata.normalize("NFD", letter))
        if letter in _PHONETIC:
            drawn = f"\\textipa{{{_PHONETIC[letter]}}}"
        elif letter in _BUILT_LETTERS:
            drawn = _BUILT_LETTERS[letter]
        elif letter > "\u017f" and base.isascii() and marks and _ACCENTS.keys() >= set(marks):
            drawn = "".join(f"\\{_ACCENTS[m]}{{" for m in reversed(marks)) + base + "}" * len(marks)
        else:
            continue
        lines.append(f"\\DeclareUnicodeCharacter{{{ord(letter):04X}}}{{{drawn}}}")
    return "".join(f"{line}\n" for line in lines)


def xml(text: str) -> str:
    """For the content or a quoted attribute of an XML or HTML element."""
    return printable(text).translate(_XML)


def spreadsheet(cell: str) -> str:
    """For a cell of a CSV file."""
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell


def dot(text: str) -> str:
    """A dot string, with its quotes, that shows as the text in a label."""
    return f'"{printable(text).translate(_DOT)}"'
