"""The preamble lines with which a LaTeX document prints all its letters, or else fails.

pdfLaTeX knows only the commoner Latin letters, and stops at any other. So for *ʃaːki* it is told
which signs of the tipa package are ʃ and ː. LuaLaTeX and XeLaTeX take whatever their font has, and
would leave a gap for the rest. They get a font with many letters, and a gap is made an error.
"""

from __future__ import annotations

import unicodedata

_ENGINES = r"""% Compile with pdflatex or, if that lacks a letter, with lualatex or xelatex.
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
LETTERS\else
  \usepackage{fontspec}
  % For another script, name a font that has it.
  \IfFontExistsTF{Noto Serif}{\setmainfont{Noto Serif}[Scale=0.92,Ligatures=TeXOff]}{%
    \IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}[Scale=0.88,Ligatures=TeXOff,
      SmallCapsFont=lmromancaps10-regular.otf,SmallCapsFeatures={Scale=1}]}{}}
\fi
\tracinglostchars=3 % a letter that the font lacks is an error, and not a gap
"""


def _pairs(text: str) -> dict[str, str]:
    """Each word of the text is a character and then its name."""
    return {word[0]: word[1:] for word in text.split()}


# tipa's names, each without its \text.
_PHONETIC = _pairs(
    """
    ɐturna ɑscripta ɒturnscripta ɓhtb ɔopeno ɕctc ɖrtaild ɗhtd ɘreve əschwa ǝschwa ɚrhookschwa
    ɛepsilon ɜrevepsilon ɝrhookrevepsilon ɞcloserevepsilon ɟbardotlessj ɠhtg ɡscriptg ɢscg ɣgamma
    ɤramshorns ɥturnh ɦhth ɧhtheng ħcrh ɨbari ɩiota ɪsci ɫltilde ɬbeltl ɭrtaill ɮlyoghlig ɯturnm
    ɰturnmrleg ɱltailm ɲltailn ɳrtailn ɴscn ɵbaro ɶscoelig ɷcloseomega ɸphi ɹturnr ɺturnlonglegr
    ɻturnrrtail ɽrtailr ɾfishhookr ʀscr ʁinvscr ʂrtails ʃesh ʄhtbardotlessj ʈrtailt ʉbaru ʊupsilon
    ʋscriptv ʌturnv ʍturnw ʎturny ʏscy ʐrtailz ʑctz ʒyogh ʔglotstop ʕrevglotstop ʘbullseye ʙscb
    ʛhtscg ʜsch ʝctj ʟscl ʡbarglotstop ʢbarrevglotstop ʣdzlig ʤdyoghlig ʦtslig ʧteshlig ƙhtk
    ƛcrlambda ǀpipe ǁdoublepipe ǂdoublebarpipe ˈprimstress ˌsecstress ːlengthmark ˑhalflength
    ˞rhoticity ˀraiseglotstop ꜜdownstep ꜛupstep βbeta θtheta χchi
    """
)
_ACCENTS = _pairs(
    "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv "
    "\u0323d \u0327c \u0328k \u0331b"
)
_PHONETIC_ACCENTS = _pairs(
    "\u030fdoublegrave \u0318advancing \u0319retracting \u031draising \u031elowering \u031fsubplus "
    "\u0320subbar \u0324subumlaut \u0325subring \u0329syllabic \u032asubbridge \u032csubwedge "
    "\u032fsubarch \u0330subtilde \u033ainvsubbridge \u033bsubsquare"
)
_TONE_LETTERS = _pairs("˩11 ˨22 ˧33 ˦44 ˥55")
_TIE = "\u0361"
_BUILT = {
    "\u2010": "-",
    "ʼ": r"\textquoteright",
    "ʾ": r"\textquoteright",
    "ʻ": r"\textquoteleft",
    "ʿ": r"\textquoteleft",
    "ḫ": r"\leavevmode\smash{\ooalign{h\cr\hidewidth\raisebox{-1.9ex}{\u{}}\hidewidth\cr}}",
    "ї": r"\crscyrillic{\accent32\char61}",
    "Ї": r"\crscyrillic{\accent32\char4}",
}
# The AMS's Cyrillic fonts come with every TeX. These are the letters at their places in them.
_CYRILLIC = {
    letter: first + number
    for first, letters in (
        (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
        (35, "Ѣ"),
        (43, "ѣ"),
        (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"),
        (94, "ЬЪ"),
        (97, "абцдефгхијклмнопчрстувщшыз"),
        (126, "ьъ"),
    )
    for number, letter in enumerate(letters)
}
_CYRILLIC_FONTS = r"""\DeclareFontFamily{U}{crscyr}{}
\DeclareFontShape{U}{crscyr}{m}{n}{<->wncyr10}{}
\DeclareFontShape{U}{crscyr}{m}{it}{<->wncyi10}{}
\DeclareFontShape{U}{crscyr}{m}{sc}{<->wncysc10}{}
\DeclareFontShape{U}{crscyr}{bx}{n}{<->wncyb10}{}
\newcommand\crscyrillic[1]{{\fontencoding{U}\fontfamily{crscyr}\selectfont#1}}"""
_LAST_KNOWN_LETTER = "\u017f"


def font_preamble(text: str) -> str:
    """The lines to put after `\\documentclass`, for a document with the characters of `text`."""
    characters = sorted(set(text))
    greek = [each for each in characters if _is_greek(each)]
    is_greek = not _PHONETIC.keys() >= set(greek)
    drawings = {x: _drawing(x) for x in characters if not (is_greek and x in greek)}
    commands = "".join(drawings.values())
    lines = []
    if "\\textipa" in commands:
        lines.append("\\usepackage[safe,tone]{tipa}")
    if is_greek:
        lines.append("\\usepackage{textalpha}")
    if "\\crscyrillic" in commands:
        lines += _CYRILLIC_FONTS.splitlines()
    lines += [f"\\DeclareUnicodeCharacter{{{ord(x):04X}}}{{{d}}}" for x, d in drawings.items() if d]
    return _ENGINES.replace("LETTERS", "".join(f"  {line}\n" for line in lines))


def _is_greek(character: str) -> bool:
    return unicodedata.name(character, "").startswith("GREEK")


def _drawing(character: str) -> str:
    """How pdfLaTeX is to draw a character. Empty if it knows that itself, or if we do not."""
    if character in _PHONETIC:
        return f"\\textipa{{\\text{_PHONETIC[character]}}}"
    if character in _TONE_LETTERS:
        return f"\\textipa{{\\tone{{{_TONE_LETTERS[character]}}}}}"
    if character in _CYRILLIC:
        return f"\\crscyrillic{{\\char{_CYRILLIC[character]}}}"
    if character in _BUILT:
        return _BUILT[character]
    if character == _TIE:
        return r"\makebox[0pt]{\textipa{\texttoptiebar{\phantom{ts}}}}"
    if mark := _accented("\\kern.5em" if character in _PHONETIC_ACCENTS else "", character):
        # TeX puts an accent on what follows. This one is set back over the letter before it.
        return f"\\makebox[0pt][r]{{{mark}}}"
    return _composed(character) if character > _LAST_KNOWN_LETTER else ""


def _composed(character: str) -> str:
    """A letter with accents, or a raised or lowered one, from the parts that Unicode gives it."""
    kind = unicodedata.decomposition(character).partition(" ")[0]
    parts = unicodedata.normalize("NFKD" if kind in ("<super>", "<sub>") else "NFD", character)
    base, marks = parts[0], parts[1:]
    if base == character:
        return ""
    drawn = base if base.isalnum() and base <= _LAST_KNOWN_LETTER else _drawing(base)
    for mark in marks:
        drawn = drawn and _accented(drawn, mark)
    return f"\\text{kind.strip('<>')}script{{{drawn}}}" if drawn and not marks else drawn


def _accented(drawn: str, mark: str) -> str:
    if mark in _PHONETIC_ACCENTS and not drawn.isupper():  # to tipa, a capital is another sign
        return f"\\textipa{{\\text{_PHONETIC_ACCENTS[mark]}{{{drawn}}}}}"
    return f"\\{_ACCENTS[mark]}{{{drawn}}}" if mark in _ACCENTS else ""
